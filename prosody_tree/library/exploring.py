"""What the explorer needs of the package beyond the public API. It may change with the page."""

from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.language import NEUTRAL, load_language
from prosody_tree.formats.tableaux import marks_of, summary_of
from prosody_tree.library.phrasing import Phraser, records_of, stream_of
from prosody_tree.models import DECLARATIONS
from prosody_tree.models.optimality.model import Optimality
from prosody_tree.models.optimality.rankings import (
    bundled_rankings,
    constraint_meanings,
    load_ranking,
)
from prosody_tree.models.salience import TEXT_SOURCE
from prosody_tree.models.salience.reader import bundled_rule_sets, rule_text
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.pipeline.options import bundled_models, models_for
from prosody_tree.pipeline.tableaux import DEFAULT_TOP
from prosody_tree.syntax.parsers import bundled_parsers


class Chosen(NamedTuple):
    """One sentence of a text, its number from 0, and how many the text has."""

    phrasing: Phrasing | None
    number: int
    sentences: int


def menus() -> dict[str, object]:
    """List what ships."""
    models = bundled_models() | {NEUTRAL: models_for(load_language(NEUTRAL))}
    meanings, rankings = constraint_meanings(), map(load_ranking, bundled_rankings())
    return {
        "models": models,
        "rated": [
            x for x, model in DECLARATIONS.items() if model.takes("rate") and x != "optimality"
        ],
        "parsers": {code: bundled_parsers(load_language(code)) for code in models},
        "rules": {name: rule_text(name) for name in bundled_rule_sets()},
        "rules_source": TEXT_SOURCE,
        "rankings": {own.name: own.constraints for own in rankings if not own.weights},
        "constraints": list(meanings),
        "meanings": meanings,
    }


def chosen(phraser: Phraser, text: str, number: int) -> Chosen:
    """Read the whole text, so that any fault in it shows, but phrase only the one sentence."""
    stream = stream_of(phraser)
    ready = list(or_raise(stream.prepared(records_of(text, stream, None))))
    number = max(min(number, len(ready) - 1), 0)
    return Chosen(stream.phrased(ready[number]) if ready else None, number, len(ready))


def tableau_behind(phrasing: Phrasing, phraser: Phraser) -> Tableau:
    """Return the tableau of a phrasing. The model still has the chart that it won in."""
    if not isinstance(model := stream_of(phraser).model, Optimality):
        raise ProsodyError("only the optimality model has a tableau")
    return model.tableau(analysis_of(phrasing), DEFAULT_TOP)


def table_of(tableau: Tableau) -> dict[str, object]:
    """Return a tableau as data for the page, with its cells marked."""
    rows = [
        {
            "structure": candidate.structure,
            "optimal": candidate.optimal,
            "cells": [{"marks": marks_of(cell), "shaded": cell.shaded} for cell in cells],
        }
        for candidate, cells in zip(tableau.candidates, tableau.cells(), strict=True)
    ]
    note = summary_of(tableau)
    return {"input": tableau.syntax, "ranking": tableau.ranking, "rows": rows, "note": note}
