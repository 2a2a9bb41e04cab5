"""Lays out tables in the style of a tableau, as text and HTML. Rows are lettered.

Any text of a table may be `Styled`. `latex_tables.py` writes the same tables as LaTeX.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate
from operator import add
from string import ascii_lowercase
from typing import NamedTuple

from prosody_tree.text import styled

#: Past so many columns, text has numbers over the constraints, and a key.
_WIDEST_TEXT = 95
_CELL_STYLE = "border:1px solid #78716c;padding:.2em .55em;font-weight:400;text-align:"
_SHADE = ";background:rgba(128,128,128,.25)"


class Mark(NamedTuple):
    """A tableau's cell under one constraint: its text, such as `*!`, and whether it is shaded."""

    text: str
    shaded: bool = False


class TableauRow(NamedTuple):
    """A row of a tableau: some cells of text, a mark for each constraint, and whether it wins."""

    texts: Sequence[str]
    marks: Sequence[Mark] = ()
    wins: bool = False


class TableLayout(NamedTuple):
    """A tableau or a similar table, ready to be written in any format.

    It has the headings of its columns of text, its constraints and its rows. `before` and `after`
    are lines of prose to go around it. The `caption` comes last, and no format leaves it out.
    """

    headings: Sequence[str]
    #: The constraints. Those of one stratum have dashed lines between them.
    strata: Sequence[Sequence[str]]
    rows: Sequence[TableauRow]
    before: Sequence[str] = ()
    after: Sequence[str] = ()
    caption: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        """The names of the table's constraints, from left to right."""
        return [name for stratum in self.strata for name in stratum]

    @property
    def below(self) -> list[str]:
        """All the lines that stand under the table."""
        return [*self.after, *self.caption]

    @property
    def dashed(self) -> Collection[int]:
        """The indices of the constraints that have a dashed line to their left."""
        return set(range(len(self.names))) - {0, *accumulate(map(len, self.strata))}


def letter(number: int) -> str:
    """Return a row's letter, counting from 0: a to z, and then aa, ab..."""
    prefix = letter(number // 26 - 1) if number >= 26 else ""
    return prefix + ascii_lowercase[number % 26]


def as_text(table: TableLayout, lettered: bool = True) -> str:
    """Return a table as plain text, with its columns aligned.

    A shaded cell is in round brackets, and a dashed line is a colon.
    """
    from rich.cells import cell_len

    if not table.rows:
        return "".join(f"{line}\n" for line in [*table.before, *table.below])
    names, key = table.names, []
    if names and cell_len(table.rows[0].texts[-1]) + len(" | ".join(names)) > _WIDEST_TEXT:
        key = ["  ".join(f"{number}: {name}" for number, name in enumerate(names, 1))]
        names = [str(number) for number in range(1, len(names) + 1)]
    no_hand = "  " if any(row.wins for row in table.rows) else ""
    margin = len(letter(len(table.rows) - 1)) + 2 if lettered else 0
    rows = [[" " * margin + table.headings[0], *table.headings[1:], *names]]
    for k, (texts, marks, wins) in enumerate(table.rows):
        label = f"{letter(k)}.".ljust(margin) if lettered else ""
        lead = label + ("☞ " if wins else no_hand)
        shown = (f"({text})" if shaded and text else text for text, shaded in marks)
        rows.append([lead + texts[0], *texts[1:], *shown])
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    dashed = {k + len(table.headings) for k in table.dashed}
    rules = ["", *(" : " if k in dashed else " | " for k in range(1, len(widths)))]
    lines = []
    for row in rows:
        if "".join(row).strip():
            padded = (cell + " " * (widths[k] - cell_len(cell)) for k, cell in enumerate(row))
            lines.append("".join(map(add, rules, padded)).rstrip())
    return "".join(f"{line}\n" for line in [*table.before, *key, *lines, *table.below])


def as_html(table: TableLayout) -> str:
    """Return a table as HTML that carries its own style, so that it can stand in any page."""

    def cell(tag: str, text: str, style: str = "left") -> str:
        return f'<{tag} style="{_CELL_STYLE}{style}">{styled.as_html(text)}</{tag}>'

    def mark_cells(tag: str, marks: Iterable[Mark]) -> Iterator[str]:
        """Yield the HTML cells under the constraints, with their shading and dashed borders."""
        for k, (text, shaded) in enumerate(marks):
            sides = (side for side, at in (("left", k), ("right", k + 1)) if at in dashed)
            dashes = "".join(f";border-{side}-style:dashed" for side in sides)
            yield cell(tag, text, "center" + dashes + (_SHADE if shaded else ""))

    def prose(lines: Sequence[str]) -> str:
        text = "<br>".join(map(styled.as_html, lines))
        return f'<p style="margin:.4em 0">{text}</p>\n' if text else ""

    dashed = table.dashed
    headings = [cell("th", heading) for heading in ["", *table.headings]]
    rows = [[*headings, *mark_cells("th", map(Mark, table.names))]]
    for k, (texts, marks, wins) in enumerate(table.rows):
        lead = f"{letter(k)}.\N{NO-BREAK SPACE}☞" if wins else f"{letter(k)}."
        rows.append([*(cell("td", text) for text in [lead, *texts]), *mark_cells("td", marks)])
    body = "".join(f"<tr>{''.join(row)}</tr>\n" for row in rows)
    grid = f'<table style="border-collapse:collapse">\n{body}</table>\n' if table.rows else ""
    return f'<div style="margin:1.2em 0">\n{prose(table.before)}{grid}{prose(table.below)}</div>\n'


def html_document(title: str, parts: Iterable[str]) -> Iterator[str]:
    """Yield a whole HTML page that has this title and holds these pieces of HTML."""
    yield (
        f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<body style="font:15px/1.4 Georgia,serif;margin:2rem">\n'
    )
    yield from parts
    yield "</body>\n</html>\n"
