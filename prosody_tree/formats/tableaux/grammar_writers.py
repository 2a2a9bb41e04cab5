"""Writes hierarchies and typologies as text, JSON, CSV, HTML, LaTeX and OTSoft's layout."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import chain

from prosody_tree.base import display
from prosody_tree.base.errors import ProsodyError, counted, unknown_name_message, warn
from prosody_tree.formats.tableaux import latex_tables, layout, listed_tableaux
from prosody_tree.formats.tableaux.layout import Mark, TableauRow, TableLayout, letter
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.annotation import WordFeatures, annotated
from prosody_tree.phonology.grammars import Dominance, Form, Hierarchy, Strata, Typology
from prosody_tree.phonology.tableau import data_fields
from prosody_tree.text.styled import Run, Styled, concat, join, printed_name

VERSION = 1
_FORMATS = ("text", "json", "csv", "latex", "html")
#: The formats of each kind of result. `tikz` is the Hasse diagram.
HIERARCHY_FORMATS, TYPOLOGY_FORMATS = (*_FORMATS, "tikz"), (*_FORMATS, "otsoft")
_PAIR_HEADINGS = ("input", "winner", "loser")
_DOMINATES, _TIES = Styled(" >> ", [Run(" ≫ ")]), Styled(" ~ ", [Run(" ∼ ")])


def _printed(result: Hierarchy | Typology, names: Iterable[str]) -> list[str]:
    """Return the names of some of a result's constraints, with their printed forms."""
    return [printed_name(name, result.printed_names.get(name)) for name in names]


def _ranking_text(result: Hierarchy | Typology, strata: Strata) -> str:
    """Write strata of constraints as a ranking, such as `wrap, align-right >> star-phi`."""
    return join(_DOMINATES, (join(", ", _printed(result, stratum)) for stratum in strata))


def _needed_text(result: Hierarchy | Typology, needed: Sequence[Dominance]) -> str:
    """Write the dominance relations that the data need, or `nothing` if there are none."""
    texts = []
    for dominance in needed:
        above = join(" or ", _printed(result, dominance.above))
        if len(dominance.above) > 1:
            above = concat("(", above, ")")
        texts.append(concat(above, _DOMINATES, join(", ", _printed(result, dominance.below))))
    return join("; ", texts) or "nothing"


def _tied_structures(form: Form, features: WordFeatures, skipped: int = 0) -> str:
    """Write the structures that tie as one form, with `~` between them.

    The first `skipped` are left out. Any that the form does not list are counted at the end.
    """
    more = form.count - len(form.structures)
    listed = join(_TIES, (annotated(text, features) for text in form.structures[skipped:]))
    return concat(listed, f" and {more:,} more") if more > 0 else listed


def _comparative_tableau(result: Hierarchy) -> TableLayout:
    """Lay out a hierarchy as a comparative tableau, with a row for each winner and loser."""
    strata = result.strata or (result.constraints,)
    before: list[str] = [f"No ranking gives the data. {result.failure}"]
    after: list[str] = []
    if result.strata:
        ranking, needed = _ranking_text(result, strata), _needed_text(result, result.needed)
        before = [concat("Strata: ", ranking), concat("Needed: ", needed)]
        after = list(dict.fromkeys(_tie_line(form) for form in result.forms if form.count > 1))
    if result.analyses > 1:
        after.append(
            f"{result.analyses:,} choices of structure fit the breaks. The strata and rows show "
            "one choice. Every choice requires the rankings under Needed, and may require more."
        )
    features, rows = {form.input: form.features for form in result.forms}, []
    for pair in result.pairs:
        candidates = (annotated(text, features[pair.input]) for text in (pair.winner, pair.loser))
        marks = [Mark(pair.prefers[name]) for name in chain(*strata)]
        rows.append(TableauRow([pair.input, *candidates], marks))
    gen = [f"GEN: {', '.join(result.gen)}."] if result.gen else []
    names = [_printed(result, stratum) for stratum in strata]
    return TableLayout(_PAIR_HEADINGS, names, rows, before, after, gen)


def _tie_line(form: Form) -> str:
    """Return the line that says which structures the constraints cannot tell from a form."""
    attested = annotated(form.structures[0], form.features)
    others = _tied_structures(form, form.features, 1)
    return concat("Under any ranking, ", attested, " ties with ", others)


def _tables(result: Hierarchy | Typology) -> Iterator[TableLayout]:
    """Yield the tables that show a hierarchy, or a typology's summary and each of its languages."""
    if isinstance(result, Hierarchy):
        yield _comparative_tableau(result)
        return
    gen = f", with GEN {', '.join(result.gen)}" if result.gen else ""
    languages = counted(len(result.languages), "language")
    names = join(", ", _printed(result, result.constraints))
    yield TableLayout([], [], [], [concat(f"{languages} under ", names, f"{gen}.")])
    for number, language in enumerate(result.languages, 1):
        rows = [TableauRow([f.input, _tied_structures(f, f.features)]) for f in language.forms]
        title = concat(f"Language {number}: ", _ranking_text(result, language.strata))
        needed = concat("Needed: ", _needed_text(result, language.needed))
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
        names = list(chain(*(result.strata or [result.constraints])))
        yield "row", *_PAIR_HEADINGS, *names
        for k, pair in enumerate(result.pairs):
            yield letter(k), pair.input, pair.winner, pair.loser, *map(pair.prefers.get, names)
        return
    yield "language", "strata", "needed", "row", "input", "form", "tied", *result.constraints
    for number, language in enumerate(result.languages, 1):
        about = (
            number,
            _ranking_text(result, language.strata),
            _needed_text(result, language.needed),
        )
        for k, form in enumerate(language.forms):
            texts = letter(k), form.input, _tied_structures(form, ())
            yield *about, *texts, form.count, *form.violations.values()


def _otsoft(result: Typology) -> Iterator[str]:
    """Yield the tableaux from which OTSoft or OTWorkplace can work out the same typology.

    Each input has the forms that it takes in some language, which are its contenders.
    """
    gen = f"GEN: {', '.join(result.gen)}." if result.gen else ""
    yield listed_tableaux.write_header(result.constraints, gen)
    unlisted = 0
    for forms in zip(*(language.forms for language in result.languages), strict=True):
        by_profile = {tuple(form.violations.values()): form for form in forms}
        contenders = [by_profile[profile] for profile in sorted(by_profile)]
        unlisted += sum(form.count - len(form.structures) for form in contenders)
        rows = ((text, False, form.violations) for form in contenders for text in form.structures)
        yield listed_tableaux.write_tableau(forms[0].input, rows)
    if unlisted:
        left_out = counted(unlisted, "candidate")
        warn(f"left out {left_out} that only tie with listed ones; the languages are the same")


def write(result: Hierarchy | Typology, form: str) -> str:
    """Return a hierarchy or a typology as a whole document, in one of its formats.

    The format `tikz` is not written here, since it is a picture.
    """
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
            return latex_tables.document(list(_tables(result)), result.language)
        case "html":
            return "".join(layout.html_document(kind, [_as_html(result)]))
        case "otsoft" if isinstance(result, Typology):
            return "".join(_otsoft(result))
    known = HIERARCHY_FORMATS if isinstance(result, Hierarchy) else TYPOLOGY_FORMATS
    raise ProsodyError(unknown_name_message(f"format for a {kind.lower()}", form, known))
