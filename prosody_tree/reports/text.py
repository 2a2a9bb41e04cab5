"""The comparison for a terminal: the appendix, word under word, and then the tables.

H:  The ferry  | from the island || was late.
S:  The ferry  ! from the island  | was late.
               -                  ~
"""

from collections.abc import Iterator

import click
from rich.cells import cell_len

from prosody_tree.evaluation.appendix import Entry, entries, legend
from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.tables import Table, tables
from prosody_tree.text.marks import MARKS, escape

_SIGNS = {"missed": "-", "inserted": "+", "strength differs": "~", "": ""}
_COLOURS = {"missed": "red", "inserted": "blue", "strength differs": "yellow"}


def write(comparison: Comparison, sentences: bool, width: int, colour: bool) -> Iterator[str]:
    if sentences:
        yield f"{legend(comparison)}\nUnder S: - missed, + inserted, ~ strength differs\n\n"
        yield from (_entry(entry, width, colour) for entry in entries(comparison))
    yield from map(_table, tables(comparison))
    yield f"Signature: {comparison.signature}\n"


def _entry(entry: Entry, width: int, colour: bool) -> str:
    def painted(text: str, verdict: str, room: int) -> str:
        padding = " " * (room - len(text))
        return (
            click.style(text, _COLOURS[verdict], bold=True) if colour and verdict else text
        ) + padding

    words = [escape(word) for word in entry.words]
    rooms = [
        max(len(MARKS.get(line.strengths[k], "")) for line in entry.lines)
        for k in range(len(words))
    ]
    rows = [entry.id]
    for block in _blocks(
        [cell_len(w) + 1 + r + bool(r) for w, r in zip(words, rooms, strict=True)], width - 6
    ):
        for label, strengths, verdicts in entry.lines:
            marks, signs = f"  {label + ':':<4}", " " * 6
            for k in block:
                gap = " " * bool(rooms[k])
                marks += (
                    f"{words[k]} {painted(MARKS.get(strengths[k], ''), verdicts[k], rooms[k])}{gap}"
                )
                signs += f"{' ' * cell_len(words[k])} {painted(_SIGNS[verdicts[k]], verdicts[k], rooms[k])}{gap}"
            rows += [row.rstrip() for row in (marks, signs) if row.strip()]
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


def _table(table: Table) -> str:
    rows = [[str(cell) for cell in row] for row in (table.headings, *table.rows)]
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ("  ".join([row[0].ljust(first), *map(str.rjust, row[1:], others)]) for row in rows)
    return "\n  ".join([table.title, *lines]) + "\n\n"
