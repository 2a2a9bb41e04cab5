"""Chooses the language of a run from what Whisper says of its own transcripts."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, collect_warnings, warn
from prosody_tree.base.files import size_of
from prosody_tree.base.language import language_codes, load_language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.formats.folders import visible_files
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.json_document import parse_json
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings import aligner_json, whisper_variants


def transcribed_language(paths: Iterable[str]) -> str | None:
    """Return the code of the language that some files or folders of transcripts say they are in.

    It is None unless they all agree on a language of ours other than English, which is the default
    in any case. A pipe is not looked at, since it can be read only once.
    """
    names = list(paths)
    found = {code for name in names for code in set(_languages_in(Path(name))) or {""}}
    if len(found) != 1 or (code := found.pop()) == "en" or code not in language_codes():
        return None
    cause = f"this is read as {load_language(code).name}, which Whisper says it is; if it is not, "
    warn(Message(cause, "name its language ", Flag("lang", lead="with")), Place(names[0]))
    return code


def _languages_in(path: Path) -> Iterator[str]:
    """Yield the language of a transcript, or of each one in a folder. Other files have none."""
    for file in visible_files(path) if os.path.isdir(path) else [path]:  # noqa: PTH112
        is_json = file.suffix.lower() == ".json" and size_of(file) is not None
        if is_json and (code := _language_of(file)):
            yield code


def _language_of(file: Path) -> str:
    """Return the language that a JSON file names. Its faults are left for its reader to report."""
    try:
        with collect_warnings():
            lines, source = open_file(Source(str(file), load_language("en")))
            form, lines = detect(lines, source)
            top = parse_json("\n".join(lines), source) if form is aligner_json.FORMAT else None
    except ProsodyError:
        return ""
    return whisper_variants.language_of(top) if isinstance(top, dict) else ""
