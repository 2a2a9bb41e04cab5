"""Finds the times in rows that have no headings, or only ELAN's.

ELAN's export may have a begin time, an end time and a duration, each in up to four notations:

    words   s1   00:00:00.200   0.2   200   00:00:00.500   0.5   500   the
"""

from collections.abc import Iterable, Sequence
from itertools import dropwhile, pairwise, takewhile
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables.delimited import Row
from prosody_tree.formats.tables.table import Table
from prosody_tree.formats.timings import grid

#: The notations of a time, from the one that we would rather read.
_NOTATIONS = {
    "clock": regex(r"\d+:\d\d:\d\d([.,]\d+)?"),
    "seconds": regex(r"\d+([.,]\d+)?([eE]-\d+)?"),
    "milliseconds": regex(r"\d+"),
    "frames": regex(r"\d+:\d\d:\d\d[:;]\d\d"),
}
#: ELAN rounds each time to the millisecond.
_ROUNDING = 0.0025
EXPORT_AGAIN = "export it from ELAN with the begin time and the end time, as ss.msec"
Span = tuple[float, float]


def is_time(cell: str) -> bool:
    """Return whether a cell is a time in any notation."""
    return any(pattern.fullmatch(cell) for pattern in _NOTATIONS.values())


class TimeColumns(NamedTuple):
    """The indices of the columns of a table that hold times.

    ELAN can export each time in several notations. `all` has every column of times, and `read` has
    only those in the one `notation` that we use.
    """

    all: list[int]
    read: list[int]
    notation: str

    def values(self, table: Table, row: Row) -> list[float]:
        """Return a row's begin time, end time and duration in seconds, or those that it has."""
        unit = 1000 if self.notation == "milliseconds" else 1
        return [grid.seconds(row.cell(k), table.place(row)) / unit for k in self.read]


def find_time_columns(table: Table, among: Iterable[int]) -> TimeColumns | None:
    """Find the first neighbouring columns of a table that hold times, or return None.

    Only the columns with the indices `among` are considered.
    """
    notations = {k: _notation(table.filled(k)) for k in among}

    def is_before_the_times(k: int) -> bool:
        """Return whether column `k` holds names of tiers or participants, and not times.

        A participant's name may be a number, which is then the same all through a tier.
        """
        pairs = {(row.cell(0), row.cell(k)) for row in table.rows}
        is_constant = len(pairs) == len(dict(pairs)) < len(table.rows)
        return not notations[k] or (k == 1 and notations[k] == "milliseconds" and is_constant)

    run = list(takewhile(notations.get, dropwhile(is_before_the_times, notations)))
    for notation in _NOTATIONS:
        if read := [k for k in run if notations[k] == notation]:
            is_lone = notation == "seconds" and len(read) == 1 and len(run) == 2
            return TimeColumns(run, run if is_lone else read, notation)  # whole seconds beside it
    return None


def _notation(cells: Sequence[str]) -> str:
    """Return the notation that most cells of a column have, or the empty string."""
    for name, pattern in _NOTATIONS.items():
        matching = list(filter(pattern.fullmatch, cells))
        if 2 * len(matching) > len(cells):
            return "milliseconds" if all(map(str.isdigit, matching)) else name
    return ""


def meanings_of(table: Table, columns: TimeColumns) -> list[str]:
    """Return the possible meanings of a table's first two columns of times.

    A meaning is `begin end`, `begin duration` or `end duration`. Headings settle it. Otherwise the
    second column is an end if it is seldom less than the first. If it is a duration, the meanings
    are those under which the fewest labels overlap.
    """
    if columns.notation == "frames" or len(columns.read) not in (2, 3):
        fault = "are in frames" if columns.notation == "frames" else "are not a begin and an end"
        raise ProsodyError(f"these times {fault}; {EXPORT_AGAIN}", table.place())
    if table.header.cells:
        return [" ".join(table.header.cell(k).split()[0].lower() for k in columns.read[:2])]
    values = [columns.values(table, row) for row in table.rows]
    if len(columns.read) == 3 or 5 * sum(b < a for a, b in values) < len(values):
        return ["begin end"]
    counts = {name: overlaps(table, columns, name) for name in ("begin duration", "end duration")}
    return [name for name, count in counts.items() if count == min(counts.values())]


def spans(table: Table, columns: TimeColumns, meaning: str) -> list[Span]:
    """Return the (start, end) in seconds of each row of a table.

    `meaning` says what its first two times are: `begin end`, `begin duration` or `end duration`.
    """
    values = [columns.values(table, row) for row in table.rows]
    if meaning == "begin end":
        return [(a, b) for a, b, *_ in values]
    if meaning == "begin duration":
        return [(a, round(a + b, 6)) for a, b, *_ in values]
    return [(round(a - b, 6), a) for a, b, *_ in values]


def overlaps(table: Table, columns: TimeColumns, meaning: str) -> int:
    """Count the rows whose times are impossible, if they are read as `meaning` says.

    `meaning` says what the times are, such as `begin duration`. A row is counted if it starts
    before 0, or inside the row before it in the same tier.
    """
    tiers = [row.cells[: columns.all[0]] for row in table.rows]
    labels = sorted(zip(tiers, spans(table, columns, meaning), strict=True))
    inside = sum(s == t and b[0] < a[1] - _ROUNDING for (s, a), (t, b) in pairwise(labels))
    return inside + sum(start < 0 for _, (start, _) in labels)


def has_durations(values: Iterable[Sequence[float]]) -> bool:
    """Return whether each row has a begin time, an end time, and the difference between them."""
    return all(len(v) == 3 and abs(v[1] - v[0] - v[2]) < _ROUNDING for v in values)
