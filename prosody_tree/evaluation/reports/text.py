"""Writes a comparison as plain text for a terminal: the sentences, and then the tables.

Each sentence has a line for each reading (H) and each system (S), aligned word under word. Signs
under a system's line show its errors:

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
from prosody_tree.evaluation.reports.tables import ReportTable, tables
from prosody_tree.text.marks import MARKS, escape

_SIGNS = {"missed": "-", "inserted": "+", "strength differs": "~", "": ""}
_MARGIN = 6
_WIDEST_NOTE = 100
_COLOURS = {"missed": "red", "inserted": "blue", "strength differs": "yellow"}


def write(comparison: Comparison, sentences: bool, width: int, colour: bool) -> Iterator[str]:
    """Yield the text report, with or without the sentences, wrapped to `width` columns."""
    if sentences:
        yield f"{legend(comparison)}\nUnder S: - missed, + inserted, ~ strength differs\n\n"
        yield from (_entry(entry, width, colour) for entry in entries(comparison))
    yield from (_table(table, width) for table in tables(comparison))
    yield from (f"{sentence}\n" for sentence in comparison.design.sentences())
    yield f"Signature: {comparison.signature}\n"


def _entry(entry: Entry, width: int, colour: bool) -> str:
    """Return one sentence as aligned lines of text, with signs under each system's errors."""
    words = [escape(word) for word in entry.words]
    # After each word, every line leaves room for the widest mark there.
    marks = [[MARKS.get(strength, "") for strength in line.strengths] for line in entry.lines]
    widest = [max(column, key=len) for column in zip(*marks, strict=True)]
    rooms = [len(mark) + 1 if mark else 0 for mark in widest]
    blanks = [" " * cell_len(word) for word in words]

    def row(block: list[int], texts: list[str], signs: list[str], verdicts: list[str]) -> str:
        """Return one line of the words with the indices in `block`, each followed by its sign.

        A sign, such as a boundary mark, is padded so that the lines of a sentence stay aligned.
        """
        cells = []
        for k in block:
            painted = click.style(signs[k], _COLOURS.get(verdicts[k]), bold=True)
            shown = painted if colour and verdicts[k] else signs[k]
            cells.append(f"{texts[k]} {shown}{' ' * (rooms[k] - len(signs[k]))}")
        return "".join(cells).rstrip()

    rows = [entry.id]
    margin = max(_MARGIN, *(len(f"  {line.label}: ") for line in entry.lines))
    widths = [len(blank) + 1 + room for blank, room in zip(blanks, rooms, strict=True)]
    for block in _wrap(widths, width - margin):
        for (label, _, verdicts), line_marks in zip(entry.lines, marks, strict=True):
            rows.append(f"  {label}:".ljust(margin) + row(block, words, line_marks, verdicts))
            if errors := row(block, blanks, [_SIGNS[verdict] for verdict in verdicts], verdicts):
                rows.append(" " * margin + errors)
        rows.append("")
    return "\n".join(rows) + "\n"


def _wrap(widths: list[int], limit: int) -> list[list[int]]:
    """Divide a sentence's words into rows no wider than `limit`, and return each row's indices.

    All the lines of the sentence use the result, so that they wrap at the same words.
    """
    blocks: list[list[int]] = [[]]
    used = 0
    for k, width in enumerate(widths):
        if used and used + width > limit:
            blocks.append([])
            used = 0
        blocks[-1].append(k)
        used += width
    return blocks


def _table(table: ReportTable, width: int) -> str:
    """Return a table as aligned text, with the names to the left and the figures to the right."""
    rows = [[str(cell) for cell in row] for row in (table.headings, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for name, *figures in rows:
        cells = [" " * (widths[k] - cell_len(cell)) + cell for k, cell in enumerate(figures, 1)]
        lines.append("  ".join([name + " " * (widths[0] - cell_len(name)), *cells]).rstrip())
    note = textwrap.wrap(table.note, max(min(width, _WIDEST_NOTE) - 2, 20))
    return "\n  ".join([table.title, *lines, *note]) + "\n\n"
