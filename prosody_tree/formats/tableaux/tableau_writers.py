"""Tableaux as text, LaTeX, HTML, CSV, JSON and OTSoft's layout.

The first three follow the custom of the field: ☞ for a winner, a star for each violation, ! after
the one that is fatal, and shading from there on.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict

from prosody_tree.base import display
from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.formats.tableaux import layout, listed_tableaux
from prosody_tree.formats.tableaux.layout import Mark, Row, TableLayout
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.tableau import Cell, Tableau

VERSION = 2
#: More violations than this are written as a number.
_MOST_STARS = 5


def _marks(cell: Cell) -> str:
    """Return a cell's stars, with ! after the one that is fatal."""
    if cell.violations > _MOST_STARS:
        return f"{cell.violations}{'!' * bool(cell.fatal)}"
    return "*" * cell.fatal + "!" * bool(cell.fatal) + "*" * (cell.violations - cell.fatal)


def _summary(tableau: Tableau) -> str:
    """Say how many candidates there are, and whether any that matter are not listed."""
    shown, total = len(tableau.candidates), _roughly(tableau.total)
    beaten = f" One that is not listed does better: {tableau.better}" if tableau.better else ""
    if tableau.phrasings:
        share = sum(row.probability or 0 for row in tableau.candidates)
        return f"These phrasings have {share:.1%} of the probability."
    if tableau.contenders is not None:
        cut = " Of those that tie, not all are listed." * (shown < tableau.contenders)
        count = _roughly(tableau.contenders)
        return f"Some ranking makes {count} of {total} candidates optimal.{cut}{beaten}"
    if tableau.winners is None:
        return f"{shown} of {total} candidates, as given.{beaten}"
    if tableau.total == 1:
        return "The only candidate."
    summary = f"The best {shown:,} of" if shown < tableau.total else "All"
    summary += f" {total} candidates."
    if tableau.winners > shown:
        return (
            f"{summary} {_roughly(tableau.winners)} tie as optimal, so not all of those are listed."
        )
    return f"{summary} {tableau.winners} tie as optimal." if tableau.winners > 1 else summary


def _roughly(number: int) -> str:
    return f"{number:,}" if number < 10**12 else f"about {number:.1e}".replace("e+", "e")


def _weighted(tableau: Tableau) -> TableLayout:
    names = [f"{name}={w:g}" for name, w in zip(tableau.ranking, tableau.weights, strict=True)]
    rows = []
    for row in tableau.candidates:
        counts = [str(count or "") for count in row.violations.values()]
        harmony = [] if row.harmony is None else [f"{row.harmony:z.2f}"]
        marks = [*counts, *harmony, f"{row.probability:#.3g}"]
        rows.append(Row([row.structure], list(map(Mark, marks)), row.optimal))
    strata = [["p"]] if tableau.phrasings else [names, ["H"], ["p"]]
    return TableLayout([tableau.syntax], strata, rows, after=[_summary(tableau)])


def layout_of(tableau: Tableau) -> TableLayout:
    """Return the rows and columns, as every format for people shows them."""
    if tableau.weights:
        return _weighted(tableau)
    rows = [
        Row([candidate.structure], [Mark(_marks(c), c.shaded) for c in cells], candidate.optimal)
        for candidate, cells in zip(tableau.candidates, tableau.cells(), strict=True)
    ]
    strata = tableau.strata or [[name] for name in tableau.ranking]
    return TableLayout([tableau.syntax], strata, rows, after=[_summary(tableau)])


@display.as_text.register
def as_text(tableau: Tableau) -> str:
    """Return the table under its input. Only contenders are lettered."""
    table = layout_of(tableau)._replace(headings=[""], before=[tableau.syntax])
    return layout.as_text(table, lettered=tableau.contenders is not None)


@display.as_html.register
def as_html(tableau: Tableau) -> str:
    """Return a table that can stand in any page."""
    return layout.as_html(layout_of(tableau))


def _text(tableaux: Iterator[Tableau]) -> Iterator[str]:
    for number, tableau in enumerate(tableaux):
        yield "\n" * bool(number) + as_text(tableau)


def _json(tableaux: Iterator[Tableau]) -> Iterator[str]:
    for tableau in tableaux:
        record = {"version": VERSION, **asdict(tableau)}
        record["candidates"] = [_known(asdict(candidate)) for candidate in tableau.candidates]
        yield json.dumps(record, ensure_ascii=False) + "\n"


def _known(fields: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value is not None}


def records(tableaux: Iterable[Tableau]) -> Iterator[dict[str, object]]:
    """Yield a row for each candidate. A sentence with no id has its number."""
    for number, tableau in enumerate(tableaux, 1):
        for candidate in tableau.candidates:
            yield {
                "sentence": tableau.id or number,
                "input": tableau.syntax,
                "candidate": candidate.structure,
                "optimal": int(candidate.optimal and not tableau.better),
                **candidate.violations,
                **_known({"harmony": candidate.harmony, "probability": candidate.probability}),
            }


def _csv(tableaux: Iterator[Tableau]) -> Iterator[str]:
    for number, record in enumerate(records(tableaux)):
        yield write_rows([record.values()] if number else [record.keys(), record.values()])


def _latex(tableaux: Iterator[Tableau]) -> Iterator[str]:
    if every := list(tableaux):
        yield layout.latex_document(
            list(map(layout_of, every)), every[0].language, prose_shown=False
        )


def _html(tableaux: Iterator[Tableau]) -> Iterator[str]:
    return layout.html_document("Tableaux", map(as_html, tableaux))


WRITERS: dict[str, Callable[[Iterator[Tableau]], Iterator[str]]] = {
    "text": _text,
    "json": _json,
    "csv": _csv,
    "latex": _latex,
    "html": _html,
    "otsoft": listed_tableaux.write,
}


def write(tableaux: Iterable[Tableau], form: str) -> Iterator[str]:
    """Yield a whole document in one of the `WRITERS`' formats."""
    if form not in WRITERS:
        raise ProsodyError(unknown("format for a tableau", form, WRITERS))
    return WRITERS[form](iter(tableaux))
