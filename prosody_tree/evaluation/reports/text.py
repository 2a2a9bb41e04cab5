"""The comparison for a terminal: the appendix, word under word, and then the tables.

H:  The ferry  | from the island || was late.
S:  The ferry  ! from the island  | was late.
               -                  ~
"""

import textwrap
from collections.abc import Iterator

import click
from rich.cells import cell_len

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.reports.appendix import Entry, entries, legend
from prosody_tree.evaluation.reports.tables import Table, tables
from prosody_tree.text.marks import MARKS, escape

_SIGNS = {"missed": "-", "inserted": "+", "strength differs": "~", "": ""}
_MARGIN = 6
_WIDEST_NOTE = 100
_COLOURS = {"missed": "red", "inserted": "blue", "strength differs": "yellow"}


def write(comparison: Comparison, sentences: bool, width: int, colour: bool) -> Iterator[str]:
    """Yield the report, with its sentences wrapped to `width` columns."""
    if sentences:
        yield f"{legend(comparison)}\nUnder S: - missed, + inserted, ~ strength differs\n\n"
        yield from (_entry(entry, width, colour) for entry in entries(comparison))
    yield from (_table(table, width) for table in tables(comparison))
    yield f"Signature: {comparison.signature}\n"


def _entry(entry: Entry, width: int, colour: bool) -> str:
    words = [escape(word) for word in entry.words]
    # After each word, every line leaves room for the widest mark there.
    marks = [[MARKS.get(strength, "") for strength in line.strengths] for line in entry.lines]
    rooms = [max(len(mark) + bool(mark) for mark in column) for column in zip(*marks, strict=True)]
    blanks = [" " * cell_len(word) for word in words]

    def row(block: list[int], texts: list[str], signs: list[str], verdicts: list[str]) -> str:
        cells = []
        for k in block:
            painted = click.style(signs[k], _COLOURS.get(verdicts[k]), bold=True)
            shown = painted if colour and verdicts[k] else signs[k]
            cells.append(f"{texts[k]} {shown}{' ' * (rooms[k] - len(signs[k]))}")
        return "".join(cells).rstrip()

    rows = [entry.id]
    margin = max(_MARGIN, *(len(f"  {line.label}: ") for line in entry.lines))
    widths = [len(blank) + 1 + room for blank, room in zip(blanks, rooms, strict=True)]
    for block in _blocks(widths, width - margin):
        for (label, _, verdicts), own in zip(entry.lines, marks, strict=True):
            rows.append(f"  {label}:".ljust(margin) + row(block, words, own, verdicts))
            if errors := row(block, blanks, [_SIGNS[verdict] for verdict in verdicts], verdicts):
                rows.append(" " * margin + errors)
        rows.append("")
    return "\n".join(rows) + "\n"


def _blocks(widths: list[int], limit: int) -> list[list[int]]:
    """Wrap all the lines of a sentence at the same words."""
    blocks: list[list[int]] = [[]]
    used = 0
    for k, width in enumerate(widths):
        if used and used + width > limit:
            blocks.append([])
            used = 0
        blocks[-1].append(k)
        used += width
    return blocks


def _table(table: Table, width: int) -> str:
    def room(cell: str, column: int) -> str:
        return " " * (widths[column] - cell_len(cell))

    rows = [[str(cell) for cell in row] for row in (table.headings, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(room(cell, k) + cell if k else cell + room(cell, k) for k, cell in enumerate(row))
        for row in rows
    )
    note = textwrap.wrap(table.note, max(min(width, _WIDEST_NOTE) - 2, 20))
    return "\n  ".join([table.title, *map(str.rstrip, lines), *note]) + "\n\n"
