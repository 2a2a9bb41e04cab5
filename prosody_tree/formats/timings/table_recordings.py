"""Tells apart the recordings of one table, and names each as a folder of them would.

participant  item  condition  word   start
s1           7     early      While  0.3        s1/7_early
s1           7     early      the    0.5
s1           7     late       While  0.2        s1/7_late
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.table import Table
from prosody_tree.formats.timings.grid import Annotation, Grid, with_gaps_filled

_TAKE = headings.identifier("take|rep|repetition")


def recording_names(
    table: Table, speakers: Sequence[str], words: Sequence[Annotation]
) -> list[str]:
    """Return, for each row of a table of timed words, the name of its recording: `s1/7_early`.

    Speakers share a recording, unless each reads an item or they are headed as participants.
    """
    file, participant = table.column(headings.FILE), table.column(headings.PARTICIPANT)
    blank = [""] * len(words)
    items = with_gaps_filled(table.cells(table.column(headings.ITEM)))
    if file is not None or len(set(zip(speakers, items, strict=True))) == len(words):
        items = blank  # a file says more, or else each word has a number of its own
    folders = with_gaps_filled(table.cells(participant))
    if participant is None and any(items):
        folders = list(speakers)
    if file is not None:
        files = [re.sub(r"(?i)\.(wav|flac|mp3|textgrid)$", "", name) for name in table.cells(file)]
    else:
        trials = list(_trials(table, folders, items, words))
        files = trials if any(items) or len(set(trials)) > 1 else blank
    return ["/".join(filter(None, path)) for path in zip(folders, files, strict=True)]


def _trials(
    table: Table, folders: Sequence[str], items: Sequence[str], words: Sequence[Annotation]
) -> Iterator[str]:
    """Yield, for each row of a table of timed words, a name for the trial that it belongs to.

    A trial is one reading of one item. Its name joins the item, the condition and the take, as in
    `7_early_take2`. A condition may change from word to word, so within an item a new trial starts
    only where the clock goes back.
    """
    conditions, takes = table.column(headings.CONDITION), table.column(_TAKE)
    trial, reading, clock = "", None, 0.0
    for row, folder, item, word in zip(table.rows, folders, items, words, strict=True):
        if (folder, item) != reading or (word.is_timed and word.start < clock):
            take = f"take{row.cell(takes)}" if row.cell(takes) else ""
            trial = "_".join(filter(None, [item, row.cell(conditions), take]))
        reading, clock = (folder, item), word.start if word.is_timed else clock
        yield trial


def check_no_overlap(grid: Grid, source: Source, advice: str) -> None:
    """Refuse a grid in which many words of one tier overlap, as where recordings ran together."""
    for tier in grid.tiers:
        timed = [entry for entry in tier.entries if entry.is_timed]
        clashes = [b for a, b in pairwise(timed) if b.start < (a.start + a.end) / 2 < a.end]
        if len(clashes) > max(len(timed) / 5, 1):
            raise ProsodyError(f"one speaker's words overlap; {advice}", source.at(clashes[0].line))
