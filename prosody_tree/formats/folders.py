"""Chooses which of a folder's files are read."""

from pathlib import Path

from prosody_tree.base.errors import ProsodyError, collect_warnings, list_a_few, warn
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.registry import BINARY_FORMATS, FORMATS, detect
from prosody_tree.formats.source import Source

_TIMED_FORMATS = [form for form in FORMATS if isinstance(form, TimedFormat)]
#: The extensions that a file of timed words can have, in the order of preference.
TIMED_EXTENSIONS = [x for form in _TIMED_FORMATS for x in form.extensions + form.shared_extensions]
_ALWAYS_TIMED = {x for form in _TIMED_FORMATS for x in form.extensions} - {
    x for form in FORMATS if form not in _TIMED_FORMATS for x in form.extensions
}
_MFA_REPORT = "alignment_analysis.csv"


def files_in(source: Source) -> list[Path]:
    """Return the paths of the files to read in a folder, at any depth.

    They are its files of timed words, such as TextGrids. If it has none, they are all its files
    with the extension of an input format. A folder with neither is an error.
    """
    known = {x for form in FORMATS for x in form.extensions + form.shared_extensions}
    known.update(x for binary in BINARY_FORMATS for x in binary.extensions)
    others = (path for path in visible_files(Path(source.name)) if path.suffix.lower() in known)
    if not (found := recordings_in(source) or list(others)):
        cause = "this folder has no TextGrid, and no file of text or of word timings"
        raise ProsodyError(cause, source.at(0))
    return found


def recordings_in(source: Source) -> list[Path]:
    """Return a folder's files of timed words, all with one extension.

    An aligner may write each recording in several formats, so only the first of the
    `TIMED_EXTENSIONS` that the folder has is read. A warning names any recording that this omits.
    """

    def is_timed(path: Path) -> bool:
        if path.suffix.lower() in _ALWAYS_TIMED:
            return True  # even if it cannot be read, which is then an error
        try:
            with collect_warnings():  # they are given when the file is read, if it is
                opened = open_file(Source(str(path), source.language, source.encoding))
                return detect(*opened)[0] in _TIMED_FORMATS
        except ProsodyError:  # it is no text
            return False

    paths = [p for p in visible_files(Path(source.name)) if p.suffix.lower() in TIMED_EXTENSIONS]
    for extension in TIMED_EXTENSIONS:
        if found := [path for path in paths if path.suffix.lower() == extension and is_timed(path)]:
            names = {path.with_suffix("") for path in found}
            others = (p for p in paths if p.with_suffix("") not in names and p.name != _MFA_REPORT)
            if left := [p.name for p in others if p.suffix.lower() == extension or is_timed(p)]:
                cause = f"only the timed words in {found[0].suffix} files are read, and not"
                warn(f"{cause} {list_a_few(left, 4)}", source.at(0))
            return found
    return []


def visible_files(folder: Path) -> list[Path]:
    """Return a folder's files at any depth, in order, except hidden ones and Office's locks."""

    def is_hidden(path: Path) -> bool:
        return any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)

    return sorted(path for path in folder.rglob("*") if path.is_file() and not is_hidden(path))
