"""Writes tableaux as text, LaTeX, HTML, CSV, JSON and OTSoft's layout.

The first three follow the custom of the field: ☞ for a winner, a star for each violation, ! after
the one that is fatal, and shading from there on. They also show the features that the constraints
test for, and LaTeX and HTML have the constraints' printed names.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from prosody_tree.base import display
from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.base.messages import Flag, Message
from prosody_tree.formats.tableaux import latex_tables, layout, listed_tableaux
from prosody_tree.formats.tableaux.layout import Mark, TableauRow, TableLayout
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.annotation import annotated
from prosody_tree.phonology.tableau import Cell, Tableau, data_fields
from prosody_tree.text import styled

VERSION = 3
#: More violations than this are written as a number.
_MOST_STARS = 5


def _stars(cell: Cell) -> str:
    """Return a star for each violation in a cell, with ! after the one that is fatal.

    Many violations are written as a number, as in `7!`.
    """
    fatal = "!" if cell.fatal else ""
    if cell.violations > _MOST_STARS:
        return f"{cell.violations}{fatal}"
    return "*" * cell.fatal + fatal + "*" * (cell.violations - cell.fatal)


def _summary(tableau: Tableau) -> str:
    """Return the line under a tableau, which counts its candidates and any that are not listed."""
    shown, total = len(tableau.candidates), _roughly(tableau.total)
    if tableau.phrasings:
        share = sum(row.probability or 0 for row in tableau.candidates)
        return f"These phrasings have {share:.1%} of the probability."
    if tableau.contenders is not None:
        cut = " Of those that tie, not all are listed." if shown < tableau.contenders else ""
        count = _roughly(tableau.contenders)
        return f"Some ranking makes {count} of {total} candidates optimal.{cut}"
    if tableau.winners is None:
        return f"{shown} of {total} candidates, as given."
    if tableau.total == 1:
        return "The only candidate."
    summary = f"The best {shown:,} of" if shown < tableau.total else "All"
    summary += f" {total} candidates."
    if tableau.winners > shown:
        winners = _roughly(tableau.winners)
        return f"{summary} {winners} tie as optimal, so not all of those are listed."
    return f"{summary} {tableau.winners} tie as optimal." if tableau.winners > 1 else summary


def _gen_line(tableau: Tableau) -> str:
    """Return the line under a tableau that states its GEN, and any constraint that changed it."""
    implied = dict(tableau.implied_gen)
    options = (f"{x} (switched on by {implied[x]})" if x in implied else x for x in tableau.gen)
    return f"GEN: {', '.join(options) or 'the default'}."


def _roughly(number: int) -> str:
    """Write a number in full, or from a million million upwards as in `about 1.2e15`."""
    return f"{number:,}" if number < 10**12 else f"about {number:.1e}".replace("e+", "e")


def _framed(
    tableau: Tableau, strata: Sequence[Sequence[str]], rows: list[TableauRow]
) -> TableLayout:
    """Return a tableau's layout, with its input above the rows and its summary and GEN below."""
    summary = _summary(tableau)
    if tableau.better and not tableau.phrasings:
        better = annotated(tableau.better, tableau.features)
        summary = styled.concat(summary, " One that is not listed does better: ", better)
    rows = [row._replace(texts=[annotated(row.texts[0], tableau.features)]) for row in rows]
    return TableLayout(
        [tableau.syntax], strata, rows, after=[summary], caption=[_gen_line(tableau)]
    )


def _printed(tableau: Tableau, name: str) -> str:
    """Return the name of one of a tableau's constraints, with its printed form."""
    return styled.printed_name(name, tableau.printed_names.get(name))


def _weighted_layout(tableau: Tableau) -> TableLayout:
    """Lay out the tableau of a weighted grammar, with each candidate's harmony and probability."""
    weights = zip(tableau.ranking, tableau.weights, strict=True)
    names: list[str] = [styled.concat(_printed(tableau, name), f"={w:g}") for name, w in weights]
    rows = []
    for row in tableau.candidates:
        counts = [str(count or "") for count in row.violations.values()]
        harmony = [] if row.harmony is None else [f"{row.harmony:z.2f}"]
        marks = [*counts, *harmony, f"{row.probability:#.3g}"]
        rows.append(TableauRow([row.structure], list(map(Mark, marks)), row.optimal))
    strata = [["p"]] if tableau.phrasings else [names, ["H"], ["p"]]
    return _framed(tableau, strata, rows)


def layout_of(tableau: Tableau) -> TableLayout:
    """Return a tableau's rows and columns as text, HTML and LaTeX all show them."""
    if tableau.weights:
        return _weighted_layout(tableau)
    rows = [
        TableauRow(
            [candidate.structure], [Mark(_stars(c), c.shaded) for c in cells], candidate.optimal
        )
        for candidate, cells in zip(tableau.candidates, tableau.cells(), strict=True)
    ]
    strata = tableau.strata or [[name] for name in tableau.ranking]
    return _framed(tableau, [[_printed(tableau, name) for name in s] for s in strata], rows)


@display.as_text.register
def as_text(tableau: Tableau) -> str:
    """Return a tableau as plain text, under its input. Only a tableau of contenders is lettered."""
    table = layout_of(tableau)._replace(headings=[""], before=[tableau.syntax])
    return layout.as_text(table, lettered=tableau.contenders is not None)


@display.as_html.register
def as_html(tableau: Tableau) -> str:
    """Return a tableau as an HTML table that can stand in any page."""
    return layout.as_html(layout_of(tableau))


def _text(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield tableaux as plain text, with a blank line between them."""
    for number, tableau in enumerate(tableaux):
        yield ("\n" if number else "") + as_text(tableau)


def _json(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield a line of JSON for each tableau."""
    for tableau in tableaux:
        record: dict[str, Any] = {"version": VERSION, **asdict(tableau, dict_factory=data_fields)}
        record["candidates"] = [_without_none(row) for row in record["candidates"]]
        yield json.dumps(record, ensure_ascii=False) + "\n"


def _without_none(fields: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value is not None}


def records(tableaux: Iterable[Tableau]) -> Iterator[dict[str, object]]:
    """Yield a dictionary for each candidate of each tableau, as a row of the CSV output.

    A sentence that has no id is given its number.
    """
    for number, tableau in enumerate(tableaux, 1):
        for candidate in tableau.candidates:
            scores = {"harmony": candidate.harmony, "probability": candidate.probability}
            yield {
                "sentence": tableau.id or number,
                "input": tableau.syntax,
                "candidate": candidate.structure,
                "optimal": int(candidate.optimal and not tableau.better),
                **candidate.violations,
                **_without_none(scores),
                "GEN": " ".join(tableau.gen) or "none",
            }


def _csv(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield tableaux as CSV: a header, and then a row for each candidate."""
    for number, record in enumerate(records(tableaux)):
        yield write_rows([record.values()] if number else [record.keys(), record.values()])


def _latex(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield one LaTeX document for all the tableaux, or nothing if there are none."""
    if every := list(tableaux):
        tables = list(map(layout_of, every))
        yield latex_tables.document(tables, every[0].language, prose_shown=False)


def _html(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield one HTML page for all the tableaux."""
    return layout.html_document("Tableaux", map(as_html, tableaux))


def _otsoft(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield tableaux in OTSoft's layout."""
    for number, tableau in enumerate(tableaux):
        if tableau.phrasings:
            cause = Message("OTSoft's layout is for candidates, not for ", Flag("phrasings"))
            raise ProsodyError(cause)
        if not number:
            yield listed_tableaux.write_header(
                tableau.ranking, _gen_line(tableau) if tableau.gen else ""
            )
        rows = (
            (row.structure, row.optimal and not tableau.better, row.violations)
            for row in tableau.candidates
        )
        yield listed_tableaux.write_tableau(tableau.syntax, rows)


WRITERS: dict[str, Callable[[Iterator[Tableau]], Iterator[str]]] = {
    "text": _text,
    "json": _json,
    "csv": _csv,
    "latex": _latex,
    "html": _html,
    "otsoft": _otsoft,
}


def write(tableaux: Iterable[Tableau], form: str) -> Iterator[str]:
    """Yield tableaux as a whole document, in the format that `form` names among the `WRITERS`."""
    if form not in WRITERS:
        raise ProsodyError(unknown_name_message("format for a tableau", form, WRITERS))
    return WRITERS[form](iter(tableaux))
