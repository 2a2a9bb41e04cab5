"""Chooses a reader for an input, and runs it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from prosody_tree.base.errors import ProsodyError, unknown, warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.detection import detect
from prosody_tree.formats.folders import files_in
from prosody_tree.formats.prose import (
    appendix,
    mandarin,
    markdown,
    marked_text,
    plain_text,
    stray_markup,
    subtitles,
    tagged_text,
)
from prosody_tree.formats.source import Reader, Record, Source
from prosody_tree.formats.tables import id_list, sheet
from prosody_tree.formats.timings import reader as timings
from prosody_tree.formats.trees import conllu, corenlp
from prosody_tree.formats.trees import json_reader as json_lines
from prosody_tree.formats.trees import ptb_reader as ptb
from prosody_tree.text.characters import is_han, letters
from prosody_tree.text.decoding import read_lines

#: The formats that carry a phrasing of their own.
GOLD_READERS: dict[str, Reader] = {
    "conllu": conllu.read,
    "json": json_lines.read,
    **timings.READERS,
    "marked": marked_text.read,
    "appendix": appendix.read,
    "mandarin": mandarin.read,
    "table": sheet.read,
    "list": id_list.read,
}
READERS: dict[str, Reader] = {
    "text": plain_text.read_prose,
    "lines": plain_text.read_lines,
    "tagged": tagged_text.read,
    "ptb": ptb.read,
    "corenlp": corenlp.read,
    "markdown": markdown.read,
    "subtitles": subtitles.read,
    **GOLD_READERS,
}


def read(lines: Iterable[str], source: Source, form: str | None = None) -> Iterator[Record]:
    """Yield each record of an input, or the error that stands for it."""
    if form is None:
        form, lines = detect(lines, source)
        if form in ("text", "table", "list"):
            lines = stray_markup.watched(lines, source, is_prose=form == "text")
    check_settings(source, form)
    for number, record in enumerate(READERS[form](lines, source)):
        if number == 0 and isinstance(record, Sentence):
            _check_script(record, source.language)
        yield record


def check_settings(source: Source, form: str) -> None:
    """Refuse an unknown format, or a setting that the format has no use for."""
    if form not in READERS:
        raise ProsodyError(unknown("format", form, READERS))
    if source.tiers and form not in timings.TIMED:
        cause = Message(Flag("tier"), " applies only to TextGrids and word timings")
        raise ProsodyError(cause, source.at(0))
    if source.column and form != "table":
        cause = Message(Flag("column"), f" applies only to tables, and this is {form}")
        raise ProsodyError(cause, source.at(0))


def _check_script(sentence: Sentence, language: Language) -> None:
    if language.is_neutral or not language.spaced:
        return
    if language.code == "en" and (sentence.constituents is not None or sentence.record):
        return  # `syntax/identification.py` speaks of a tree or a treebank
    sample = letters(sentence.text[:200])
    if sum(map(is_han, sample)) > len(sample) / 2:
        advice = Flag("lang", "zh", "add")
        warn(Message("this looks like Chinese; if so, ", advice), sentence.place)


def read_file(
    source: Source, form: str | None = None, encoding: str | None = None
) -> Iterator[Record]:
    """Yield the records of a file as it is read. Format and encoding default to detected.

    In a folder, a sentence with no id of its own is named after its file: `s01/a`, `s01/a-2`.
    """
    if not (folder := Path(source.name)).is_dir():
        yield from read(read_lines(source.name, source.language.code_page, encoding), source, form)
        return
    for path in files_in(source, encoding):
        stem = path.relative_to(folder).with_suffix("").as_posix()
        for number, record in enumerate(
            read_file(replace(source, name=str(path)), form, encoding), 1
        ):
            name = stem if number == 1 else f"{stem}-{number}"
            yield replace(record, id=record.id or name) if isinstance(record, Sentence) else record
