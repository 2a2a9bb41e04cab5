"""Tells apart the recordings of one table, and names each as a folder of them would.

participant  item  condition  word   start
s1           7     early      While  0.3        s1/7_early
s1           7     early      the    0.5
s1           7     late       While  0.2        s1/7_late
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Annotation, with_gaps_filled

#: A row's cells, by the kinds of their headings.
Cells = Mapping[str, str]


def recordings_of(
    rows: Sequence[Cells], speakers: Sequence[str], words: Sequence[Annotation]
) -> list[str]:
    """Return each row's recording. Speakers share one, unless each reads an item."""
    headed = rows[0].keys() if rows else ()
    items = with_gaps_filled([row.get("item", "") for row in rows])
    if "recording" in headed or len(set(zip(speakers, items, strict=True))) == len(rows):
        items = [""] * len(rows)  # a file says more, or else each word has a number of its own
    folders = [""] * len(rows)
    if "participant" in headed:
        folders = with_gaps_filled([row["participant"] for row in rows])
    elif any(items):
        folders = list(speakers)
    if "recording" in headed:
        files = [re.sub(r"(?i)\.(wav|flac|mp3|textgrid)$", "", row["recording"]) for row in rows]
    else:
        files = list(_trials(rows, folders, items, words))
        files = files if any(items) or len(set(files)) > 1 else items
    return ["/".join(filter(None, path)) for path in zip(folders, files, strict=True)]


def _trials(
    rows: Sequence[Cells], folders: Sequence[str], items: Sequence[str], words: Sequence[Annotation]
) -> Iterator[str]:
    """A condition may be that of one word, so it starts a trial only where the clock goes back."""
    trial, reading, clock = "", None, 0.0
    for row, folder, item, word in zip(rows, folders, items, words, strict=True):
        if (folder, item) != reading or (word.is_timed and word.start < clock):
            take = row.get("take") and f"take{row['take']}"
            trial = "_".join(filter(None, [item, row.get("condition"), take]))
        reading, clock = (folder, item), word.start if word.is_timed else clock
        yield trial


def check_one_voice(entries: Sequence[Annotation], source: Source) -> None:
    """Where recordings have been run together, their words lie on top of each other."""
    timed = [entry for entry in entries if entry.is_timed]
    clashes = [b for a, b in pairwise(timed) if b.start < (a.start + a.end) / 2 < a.end]
    if len(clashes) > max(len(timed) / 5, 1):
        cause = "one speaker's words overlap; if this has several recordings, head a column 'file'"
        raise ProsodyError(cause, source.at(clashes[0].line))
