"""Writes hierarchies and typologies as text, JSON, CSV, HTML and LaTeX."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import chain

from prosody_tree.base import display
from prosody_tree.base.errors import ProsodyError, counted, unknown_name_message
from prosody_tree.formats.tableaux import layout
from prosody_tree.formats.tableaux.layout import Mark, TableauRow, TableLayout, letter
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.grammars import Dominance, Form, Hierarchy, Strata, Typology
from prosody_tree.phonology.tableau import data_fields

VERSION = 1
FORMATS = ("text", "json", "csv", "latex", "html")


def _ranking_text(strata: Strata) -> str:
    """Write strata of constraints as a ranking, such as `wrap, align-right >> star-phi`."""
    return " >> ".join(map(", ".join, strata))


def _needed_text(needed: Sequence[Dominance]) -> str:
    """Write the dominance relations that the data need, or `nothing` if there are none."""
    return "; ".join(map(str, needed)) or "nothing"


def _tied_structures(form: Form, skipped: int = 0) -> str:
    """Write the structures that tie as one form, with `~` between them.

    The first `skipped` are left out. Any that the form does not list are counted at the end.
    """
    more = form.count - len(form.structures)
    listed = " ~ ".join(form.structures[skipped:])
    return f"{listed} and {more:,} more" if more > 0 else listed


def _comparative_tableau(result: Hierarchy) -> TableLayout:
    """Lay out a hierarchy as a comparative tableau, with a row for each winner and loser."""
    strata = result.strata or (result.constraints,)
    before = [f"No ranking gives the data. {result.failure}"]
    after = []
    if result.strata:
        before = [f"Strata: {_ranking_text(strata)}", f"Needed: {_needed_text(result.needed)}"]
        tied = [form for form in result.forms if form.count > 1]
        ties = (f"{form.structures[0]} ties with {_tied_structures(form, 1)}" for form in tied)
        after = [f"Under any ranking, {tie}" for tie in dict.fromkeys(ties)]
    if result.analyses > 1:
        after.append(
            f"{result.analyses:,} choices of structure fit the breaks. The strata and rows are for "
            "one. What is needed holds for all, but may not be enough."
        )
    rows = [
        TableauRow([p.input, p.winner, p.loser], [Mark(p.prefers[name]) for name in chain(*strata)])
        for p in result.pairs
    ]
    gen = [f"GEN: {', '.join(result.gen)}."] if result.gen else []
    return TableLayout(["input", "winner", "loser"], strata, rows, before, after, gen)


def _tables(result: Hierarchy | Typology) -> Iterator[TableLayout]:
    """Yield the tables that show a hierarchy, or a typology's summary and each of its languages."""
    if isinstance(result, Hierarchy):
        yield _comparative_tableau(result)
        return
    gen = f", with GEN {', '.join(result.gen)}" if result.gen else ""
    languages = counted(len(result.languages), "language")
    yield TableLayout([], [], [], [f"{languages} under {', '.join(result.constraints)}{gen}."])
    for number, language in enumerate(result.languages, 1):
        rows = [TableauRow([form.input, _tied_structures(form)]) for form in language.forms]
        title = f"Language {number}: {_ranking_text(language.strata)}"
        needed = f"Needed: {_needed_text(language.needed)}"
        yield TableLayout(["input", "form"], [], rows, [title, needed])


@display.as_text.register
def _as_text(result: Hierarchy | Typology) -> str:
    """Return a hierarchy or a typology as plain text."""
    return "\n".join(map(layout.as_text, _tables(result)))


@display.as_html.register
def _as_html(result: Hierarchy | Typology) -> str:
    """Return a hierarchy or a typology as HTML tables. A ranking also gets its Hasse diagram."""
    has_diagram = isinstance(result, Hierarchy) and result.strata is not None
    svg = display.as_svg(result) if has_diagram else ""
    return "".join(map(layout.as_html, _tables(result))) + svg[max(svg.find("<svg"), 0) :]


def _csv_rows(result: Hierarchy | Typology) -> Iterator[Sequence[object]]:
    """Yield a CSV header, and a row for each pair of a hierarchy or each form of a typology."""
    if isinstance(result, Hierarchy):
        table = _comparative_tableau(result)
        yield "row", *table.headings, *table.names
        for k, row in enumerate(table.rows):
            yield letter(k), *row.texts, *(mark.text for mark in row.marks)
        return
    yield "language", "strata", "needed", "row", "input", "form", "tied", *result.constraints
    for number, language in enumerate(result.languages, 1):
        about = number, _ranking_text(language.strata), _needed_text(language.needed)
        for k, form in enumerate(language.forms):
            texts = letter(k), form.input, _tied_structures(form)
            yield *about, *texts, form.count, *form.violations.values()


def write(result: Hierarchy | Typology, form: str) -> str:
    """Return a hierarchy or a typology as a whole document, in one of the `FORMATS`."""
    kind = type(result).__name__
    match form:
        case "text":
            return _as_text(result)
        case "json":
            record = {"version": VERSION, **asdict(result, dict_factory=data_fields)}
            return json.dumps(record, ensure_ascii=False) + "\n"
        case "csv":
            return write_rows(_csv_rows(result))
        case "latex":
            return layout.latex_document(list(_tables(result)), result.language)
        case "html":
            return "".join(layout.html_document(kind, [_as_html(result)]))
    raise ProsodyError(unknown_name_message(f"format for a {kind.lower()}", form, FORMATS))
