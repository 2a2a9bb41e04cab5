"""Reads the sentences of an input, in whichever format it has."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import Format, TextFormat, TimedFormat
from prosody_tree.formats.folders import files_in
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.prose import stray_markup
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.formats.timings.sentences import sentences_in
from prosody_tree.formats.timings.sound_files import sound_of
from prosody_tree.text.characters import is_han, letters


def read(lines: Iterable[str], source: Source, format_name: str | None = None) -> Iterator[Record]:
    """Detect the format of some lines, and yield each sentence that they hold.

    An item is a `Sentence`, or a `Phrasing` if the input is our own saved JSON. A malformed
    sentence yields a `ProsodyError` in its place. `format_name` is the value of `--from`.
    """
    form, lines = detect(lines, source, format_name)
    if format_name is None and form.warns_of_markup:
        lines = stray_markup.watched(lines, source, is_prose=not form.has_rows)
    _check_settings(source, form)
    records = (
        form.read(lines, source) if isinstance(form, TextFormat) else _timed(lines, source, form)
    )
    for number, record in enumerate(records):
        if number == 0 and isinstance(record, Sentence):
            _warn_if_chinese(record, source.language)
        yield record


def read_file(source: Source, format_name: str | None = None) -> Iterator[Record]:
    """Read a file, or each file in a folder, and yield its sentences as `read` does.

    An item is a `Sentence`, a saved `Phrasing`, or a `ProsodyError` for a malformed sentence.

    In a folder, a sentence with no id of its own is named after its file: `s01/a`, `s01/a-2`.
    """
    if not (folder := Path(source.name)).is_dir():
        yield from read(*open_file(source), format_name)
        return
    for path in files_in(source):
        stem = path.relative_to(folder).with_suffix("").as_posix()
        for number, record in enumerate(read_file(replace(source, name=str(path)), format_name), 1):
            name = stem if number == 1 else f"{stem}-{number}"
            yield replace(record, id=record.id or name) if isinstance(record, Sentence) else record


def read_grids(lines: Iterable[str], source: Source, form: TimedFormat) -> list[Grid]:
    """Read a file of timed words, and return each recording in it as a `Grid` of tiers.

    A blank file gives none.
    """
    _check_settings(source, form)
    text = list(lines)
    grids = list(form.read(text, source)) if any(map(str.strip, text)) else []
    return [
        grid._replace(sound=sound_of(source.name, grid.name, len(grids) == 1)) for grid in grids
    ]


def _timed(lines: Iterable[str], source: Source, form: TimedFormat) -> Iterator[Record]:
    """Yield the sentences of a file of timed words, as far as its first error."""
    try:
        for grid in read_grids(lines, source, form):
            yield from sentences_in(grid, source)
    except ProsodyError as error:
        yield error


def _check_settings(source: Source, form: Format) -> None:
    """Raise an error if `--tier` or `--column` was given for a format that has no such thing."""
    if source.tiers and not isinstance(form, TimedFormat):
        cause = Message(Flag("tier"), " applies only to TextGrids and word timings")
        raise ProsodyError(cause, source.at(0))
    if source.column and not form.has_columns:
        cause = Message(Flag("column"), f" applies only to tables, and this is {form.name}")
        raise ProsodyError(cause, source.at(0))


def _warn_if_chinese(sentence: Sentence, language: Language) -> None:
    """Warn if the text is mostly Chinese characters, but its language is written with spaces."""
    if language.is_neutral or not language.spaced:
        return
    if language.code == "en" and (sentence.constituents is not None or sentence.record):
        return  # `syntax/language_check.py` warns about a tree or a treebank
    sample = letters(sentence.text[:200])
    if sum(map(is_han, sample)) > len(sample) / 2:
        advice = Flag("lang", "zh", "add")
        warn(Message("this looks like Chinese; if so, ", advice), sentence.place)
