"""Tableaux as text, LaTeX, HTML, CSV and JSON.

The first three follow the custom of the field: ☞ for a winner, a star for each violation, ! after
the one that is fatal, and shading from there on.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from html import escape
from itertools import chain

from prosody_tree.base import display
from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.base.language import load_language
from prosody_tree.formats.spreadsheet import write_rows
from prosody_tree.phonology.tableau import Cell, Tableau
from prosody_tree.text import latex
from prosody_tree.text.characters import printable

VERSION = 1
#: More violations than this are written as a number.
_MOST_STARS = 5
#: Past these, LaTeX wraps the candidates and turns the names of the constraints on end.
_LONGEST_UNWRAPPED, _MOST_UPRIGHT = 55, 4
#: Past so many columns, text has numbers over the constraints, and a key.
_WIDEST_TEXT = 95
_CELL_STYLE = "border:1px solid #78716c;padding:.2em .55em;text-align:"
_SHADE = ";background:rgba(128,128,128,.25)"


def marks_of(cell: Cell) -> str:
    """Return a cell's stars, with ! after the one that is fatal."""
    if cell.violations > _MOST_STARS:
        return f"{cell.violations}{'!' * bool(cell.fatal)}"
    return "*" * cell.fatal + "!" * bool(cell.fatal) + "*" * (cell.violations - cell.fatal)


def summary_of(tableau: Tableau) -> str:
    """Say how many candidates there are, and whether any that matter are not listed."""
    listed, total = len(tableau.candidates), _roughly(tableau.total)
    if tableau.winners is None:
        beaten = f" One that is not listed does better: {tableau.better}" if tableau.better else ""
        return f"{listed} of {total} candidates, as given.{beaten}"
    summary = (
        f"The best {listed:,} of {total} candidates."
        if listed < tableau.total
        else f"All {total} candidates."
    )
    if tableau.winners > listed:
        return (
            f"{summary} {_roughly(tableau.winners)} tie as optimal, so not all of those are listed."
        )
    return f"{summary} {tableau.winners} tie as optimal." if tableau.winners > 1 else summary


def _roughly(number: int) -> str:
    return f"{number:,}" if number < 10**12 else f"about {number:.1e}".replace("e+", "e")


@display.as_text.register
def as_text(tableau: Tableau) -> str:
    """Return the table with its columns aligned. A shaded cell is in round brackets."""
    from rich.cells import cell_len

    names, key = list(tableau.ranking), []
    if cell_len(tableau.candidates[0].structure) + len(" | ".join(names)) > _WIDEST_TEXT:
        key = ["  ".join(f"{number}: {name}" for number, name in enumerate(names, 1))]
        names = [str(number) for number in range(1, len(names) + 1)]
    rows = [["", *names]]
    for candidate, cells in zip(tableau.candidates, tableau.cells(), strict=True):
        marks = (f"({marks_of(c)})" if c.shaded and c.violations else marks_of(c) for c in cells)
        rows.append([f"{'☞' if candidate.optimal else ' '} {candidate.structure}", *marks])
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = (
        " | ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)
        )
        for row in rows
    )
    return "\n".join([tableau.syntax, *key, *map(str.rstrip, lines), summary_of(tableau)]) + "\n"


@display.as_html.register
def as_html(tableau: Tableau) -> str:
    """Return a table that carries its own style, so that it can stand in any page."""

    def cell(tag: str, text: str, align: str = "center", shaded: bool = False) -> str:
        style = _CELL_STYLE + align + _SHADE * shaded + ";font-weight:400"
        return f'<{tag} style="{style}">{escape(printable(text))}</{tag}>'

    names = (cell("th", name) for name in tableau.ranking)
    rows = [cell("th", "") + cell("th", tableau.syntax, "left") + "".join(names)]
    for candidate, cells in zip(tableau.candidates, tableau.cells(), strict=True):
        marks = "".join(cell("td", marks_of(c), shaded=c.shaded) for c in cells)
        rows.append(
            cell("td", "☞" * candidate.optimal) + cell("td", candidate.structure, "left") + marks
        )
    summary = escape(printable(summary_of(tableau)))
    caption = f'<caption style="caption-side:bottom;text-align:left">{summary}</caption>'
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return f'<table style="border-collapse:collapse;margin:1em 0">{caption}\n{body}</table>\n'


def _as_latex(tableau: Tableau) -> str:
    names = [f"\\textsc{{{name}}}" for name in tableau.ranking]
    if len(names) > _MOST_UPRIGHT:
        names = [f"\\rotatebox{{90}}{{{name}~}}" for name in names]
    rows = [["", latex.escape(tableau.syntax), *names]]
    for candidate, cells in zip(tableau.candidates, tableau.cells(), strict=True):
        marks = ("\\cellcolor{black!15}" * cell.shaded + marks_of(cell) for cell in cells)
        rows.append(["\\ding{43}" * candidate.optimal, latex.escape(candidate.structure), *marks])
    is_long = max(len(row[1]) for row in rows) > _LONGEST_UNWRAPPED
    column = ">{\\raggedright\\arraybackslash}b{9cm}" if is_long else "l"
    heading, *body = (" & ".join(row) + " \\\\ \\hline\n" for row in rows)
    return (
        f"\\begin{{tableau}}\n% {summary_of(tableau)}\n"
        f"\\begin{{tabular}}{{|r{column}||{'c|' * len(names)}}} \\hline\n"
        f"{heading}\\hline\n{''.join(body)}\\end{{tabular}}\n\\end{{tableau}}\n"
    )


def _text(tableaux: Iterator[Tableau]) -> Iterator[str]:
    for number, tableau in enumerate(tableaux):
        yield "\n" * bool(number) + as_text(tableau)


def _json(tableaux: Iterator[Tableau]) -> Iterator[str]:
    for tableau in tableaux:
        yield json.dumps({"version": VERSION, **asdict(tableau)}, ensure_ascii=False) + "\n"


def records(tableaux: Iterable[Tableau]) -> Iterator[dict[str, object]]:
    """Yield a row for each candidate. A sentence with no id has its number."""
    for number, tableau in enumerate(tableaux, 1):
        for candidate in tableau.candidates:
            yield {
                "sentence": tableau.id or number,
                "input": tableau.syntax,
                "candidate": candidate.structure,
                "optimal": int(candidate.optimal),
                **candidate.violations,
            }


def _csv(tableaux: Iterator[Tableau]) -> Iterator[str]:
    for number, record in enumerate(records(tableaux)):
        yield write_rows([record.values()] if number else [record.keys(), record.values()])


def _latex(tableaux: Iterator[Tableau]) -> Iterator[str]:
    if (first := next(tableaux, None)) is None:
        return
    body = "".join(map(_as_latex, chain([first], tableaux)))
    yield (
        "\\documentclass[border=4pt, multi=tableau]{standalone}\n"
        f"{latex.font_packages(load_language(first.language), body)}"
        "% Each tabular can be pasted into a paper that has these packages.\n"
        "\\usepackage{array, colortbl, graphicx, pifont, xcolor}\n"
        "\\newenvironment{tableau}{}{}\n\\begin{document}\n"
    )
    yield body
    yield "\\end{document}\n"


def _html(tableaux: Iterator[Tableau]) -> Iterator[str]:
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>Tableaux</title>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<body style="font:15px/1.4 Georgia,serif;margin:2rem">\n'
    )
    yield from map(as_html, tableaux)
    yield "</body>\n</html>\n"


WRITERS: dict[str, Callable[[Iterator[Tableau]], Iterator[str]]] = {
    "text": _text,
    "json": _json,
    "csv": _csv,
    "latex": _latex,
    "html": _html,
}


def write(tableaux: Iterable[Tableau], form: str) -> Iterator[str]:
    """Yield a whole document in one of the `WRITERS`' formats."""
    if form not in WRITERS:
        raise ProsodyError(unknown("format for a tableau", form, WRITERS))
    return WRITERS[form](iter(tableaux))
