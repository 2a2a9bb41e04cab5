"""Reads a TextGrid, or what else an aligner wrote."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import PurePath

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Reader, Record, Source
from prosody_tree.formats.textgrid import notation
from prosody_tree.formats.timings import ctm, in_csv, in_json
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.formats.timings.sentences import sentences_in

#: The formats of timed words: Praat's, and all the others.
TIMED = ("textgrid", "timings")


def grids_in(lines: Sequence[str], source: Source, form: str) -> list[Grid]:
    """Return a grid for each recording in a file."""
    if not (first := next(filter(None, map(str.strip, lines)), "")):
        return []
    if form == "textgrid":
        return [notation.parse("\n".join(lines), source)]
    extension = PurePath(source.name).suffix.lower()
    if extension == ".json" or first[0] in "{[":
        return list(in_json.grids(lines, source))
    is_ctm = extension == ".ctm" or ctm.COMMENT.match(first) or ctm.LINE.match(first)
    return list((ctm if is_ctm else in_csv).grids(lines, source))


def _read(form: str, lines: Iterable[str], source: Source) -> Iterator[Record]:
    try:
        for grid in grids_in(list(lines), source, form):
            yield from sentences_in(grid, source)
    except ProsodyError as error:
        yield error


READERS: dict[str, Reader] = {form: partial(_read, form) for form in TIMED}
