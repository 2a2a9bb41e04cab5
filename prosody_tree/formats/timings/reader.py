"""Reads a TextGrid, or what else an aligner wrote."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import PurePath

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Reader, Record, Source
from prosody_tree.formats.timings import aligner_json, ctm, textgrid, word_table
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.formats.timings.sentences import sentences_in

#: The formats of timed words: Praat's, and all the others.
TIMED = ("textgrid", "timings")


def grids_in(lines: Sequence[str], source: Source, form: str) -> list[Grid]:
    """Return a grid for each recording in a file."""
    if not (first := next(filter(None, map(str.strip, lines)), "")):
        return []
    if form == "textgrid":
        return [textgrid.parse("\n".join(lines), source)]
    extension = PurePath(source.name).suffix.lower()
    if extension == ".json" or first[0] in "{[":
        return list(aligner_json.grids(lines, source))
    is_ctm = extension == ".ctm" or ctm.COMMENT.match(first) or ctm.LINE.match(first)
    return list((ctm if is_ctm else word_table).grids(lines, source))


def _read(form: str, lines: Iterable[str], source: Source) -> Iterator[Record]:
    try:
        for grid in grids_in(list(lines), source, form):
            yield from sentences_in(grid, source)
    except ProsodyError as error:
        yield error


READERS: dict[str, Reader] = {form: partial(_read, form) for form in TIMED}
