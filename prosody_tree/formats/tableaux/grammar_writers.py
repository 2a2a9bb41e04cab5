"""Hierarchies and typologies as text, JSON, CSV, HTML and LaTeX."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from prosody_tree.base import display
from prosody_tree.base.errors import ProsodyError, counted, unknown
from prosody_tree.formats.tableaux import layout
from prosody_tree.formats.tableaux.layout import Mark, Row, TableLayout, letter
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.grammars import Dominance, Form, Hierarchy, Strata, Typology

VERSION = 1
FORMATS = ("text", "json", "csv", "latex", "html")


def _ranking(strata: Strata) -> str:
    return " >> ".join(map(", ".join, strata))


def _needs(needed: Sequence[Dominance]) -> str:
    return "; ".join(map(str, needed)) or "nothing"


def _tied(form: Form, skipped: int = 0) -> str:
    more = form.count - len(form.structures)
    return " ~ ".join(form.structures[skipped:]) + f" and {more:,} more" * (more > 0)


def _comparative(found: Hierarchy) -> TableLayout:
    strata = found.strata or (found.constraints,)
    before = [f"No ranking gives the data. {found.failure}"]
    after = []
    if found.strata:
        before = [f"Strata: {_ranking(strata)}", f"Needed: {_needs(found.needed)}"]
        ties = (f"{f.structures[0]} ties with {_tied(f, 1)}" for f in found.forms if f.count > 1)
        after = [f"Under any ranking, {tie}" for tie in dict.fromkeys(ties)]
    if found.analyses > 1:
        after.append(
            f"{found.analyses:,} choices of structure fit the breaks. The strata and rows are for "
            "one. What is needed holds for all, but may not be enough."
        )
    rows = [
        Row([p.input, p.winner, p.loser], [Mark(p.prefers[x]) for own in strata for x in own])
        for p in found.pairs
    ]
    return TableLayout(["input", "winner", "loser"], strata, rows, before, after)


def _tables(found: Hierarchy | Typology) -> Iterator[TableLayout]:
    if isinstance(found, Hierarchy):
        yield _comparative(found)
        return
    gen = f", with GEN {', '.join(found.gen)}" * bool(found.gen)
    summary = (
        f"{counted(len(found.languages), 'language')} under {', '.join(found.constraints)}{gen}."
    )
    yield TableLayout([], [], [], [summary])
    for number, language in enumerate(found.languages, 1):
        rows = [Row([form.input, _tied(form)]) for form in language.forms]
        title = f"Language {number}: {_ranking(language.strata)}"
        yield TableLayout(
            ["input", "form"], [], rows, [title, f"Needed: {_needs(language.needed)}"]
        )


@display.as_text.register
def _as_text(found: Hierarchy | Typology) -> str:
    return "\n".join(map(layout.as_text, _tables(found)))


@display.as_html.register
def _as_html(found: Hierarchy | Typology) -> str:
    has_diagram = isinstance(found, Hierarchy) and found.strata is not None
    svg = display.as_svg(found) if has_diagram else ""
    return "".join(map(layout.as_html, _tables(found))) + svg[max(svg.find("<svg"), 0) :]


def _csv_rows(found: Hierarchy | Typology) -> Iterator[Sequence[object]]:
    if isinstance(found, Hierarchy):
        table = _comparative(found)
        yield "row", *table.headings, *table.names
        for k, row in enumerate(table.rows):
            yield letter(k), *row.texts, *(mark.text for mark in row.marks)
        return
    yield "language", "strata", "needed", "row", "input", "form", "tied", *found.constraints
    for number, language in enumerate(found.languages, 1):
        about = number, _ranking(language.strata), _needs(language.needed)
        for k, form in enumerate(language.forms):
            yield *about, letter(k), form.input, _tied(form), form.count, *form.violations.values()


def write(found: Hierarchy | Typology, form: str) -> str:
    """Return a whole document in one of the `FORMATS`."""
    kind = type(found).__name__
    match form:
        case "text":
            return _as_text(found)
        case "json":
            return json.dumps({"version": VERSION, **asdict(found)}, ensure_ascii=False) + "\n"
        case "csv":
            return write_rows(_csv_rows(found))
        case "latex":
            return layout.latex_document(list(_tables(found)), found.language)
        case "html":
            return "".join(layout.html_document(kind, [_as_html(found)]))
    raise ProsodyError(unknown(f"format for a {kind.lower()}", form, FORMATS))
