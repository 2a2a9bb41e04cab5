"""The explorer's workbench: a grammar in parts that a page can edit, and what follows from it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import NEUTRAL, load_language
from prosody_tree.formats.tableaux.tableau_writers import layout_of
from prosody_tree.library.phrasing import Phraser, stream_of
from prosody_tree.library.tableaux import DEFAULT_TOP, TOP
from prosody_tree.models.optimality import learning, learning_data, rankings, tabulation
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.definitions import read_definitions
from prosody_tree.models.optimality.gen import OPTIONS, read_options
from prosody_tree.models.optimality.learning import LearningInput
from prosody_tree.models.optimality.model import Optimality
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.violations import implied_options
from prosody_tree.phonology.annotation import WordFeatures, annotated
from prosody_tree.phonology.grammars import Hierarchy
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.phonology.tableau import MOST_ROWS, Tableau
from prosody_tree.pipeline.options import clause_labels
from prosody_tree.text import styled
from prosody_tree.text.decoding import split_lines

#: What messages call the user's own definitions.
SOURCE = "constraints"
LISTINGS = ("best", "contenders", "phrasings", "own")
#: With more ω than this, contenders may take longer than anyone waits for a page.
_MOST_WORDS = 16


class Draft(NamedTuple):
    """A ranking file that is being edited on the page, held as its separate parts."""

    strata: tuple[tuple[str, ...], ...]
    #: One for each constraint, in a weighted grammar.
    weights: tuple[float, ...] = ()
    gen: tuple[str, ...] = ()
    #: The labels that are clauses; empty for the usual ones.
    clauses: str = ""
    definitions: str = ""
    leaning: bool = True

    @classmethod
    def of(cls, ranking: Ranking) -> "Draft":
        """Return the draft that has the parts of a ranking."""
        gen, definitions = tuple(sorted(ranking.gen)), ranking.own_constraints
        clauses = "" if ranking.clauses is None else ", ".join(sorted(ranking.clauses)) or "none"
        return cls(ranking.strata, ranking.weights, gen, clauses, definitions, ranking.leaning)

    @classmethod
    def of_file(cls, text: str) -> "Draft":
        """Read the text of a ranking file into a draft."""
        return cls.of(rankings.read_ranking(split_lines(text), "the file", "own"))

    def own_meanings(self) -> dict[str, str]:
        """Return the description of each constraint that the user has defined, by name."""
        defined = read_definitions(self.definitions, SOURCE, load_language(NEUTRAL), True)
        return {name: constraint.meaning for name, constraint in defined.constraints.items()}

    def file_text(self) -> str:
        """Return the draft as the text of a ranking file."""
        heading = "\n".join([rankings.VERSION_LINE, *self._setting_lines()])
        definitions = re.sub(r"(?m)^\s*version\s.*\n?", "", self.definitions).strip()
        return "\n\n".join(filter(None, [heading, definitions, self._ranking_text()])) + "\n"

    def lines_to_read(self) -> list[str]:
        """Return the draft as the lines of a ranking file, with the definitions first.

        An error in a definition then has the line number that the user sees.
        """
        ranking = self._ranking_text().split("\n")
        return [*split_lines(self.definitions), *self._setting_lines(), *ranking]

    def _setting_lines(self) -> Iterator[str]:
        """Yield the lines of a ranking file that set GEN, the clause labels and leaning."""
        clauses = clause_labels(self.clauses) if self.clauses.strip(" ,") else None
        return rankings.settings(read_options(self.gen), clauses, self.leaning)

    def _ranking_text(self) -> str:
        """Return the part of a ranking file that ranks or weights the constraints.

        A constraint whose definition has been deleted is left out. If none is left, the constraints
        that are now defined take their place.
        """
        defined = self.own_meanings()
        known = rankings.constraint_meanings() | defined
        strata = [
            [name for name in stratum if name.partition(":")[0] in known] for stratum in self.strata
        ]
        if not any(strata):
            strata = [list(defined)]
        if not any(strata):
            raise ProsodyError("the ranking has no constraint; add one")
        if not self.weights:
            return "\n  >> ".join(", ".join(stratum) for stratum in strata if stratum)
        weights = dict(zip(chain(*self.strata), self.weights, strict=False))
        return "\n".join(f"{name} = {weights.get(name, 1):.12g}" for name in chain(*strata))


@lru_cache(32)
def ranking_of(draft: Draft) -> Ranking:
    """Return the `Ranking` that a draft stands for, read just as its file would be."""
    return rankings.read_ranking(draft.lines_to_read(), SOURCE, "own")


class Listing(NamedTuple):
    """The page's choice of rows for a tableau: one of the `LISTINGS`, and any typed candidates."""

    kind: str = "best"
    top: int = DEFAULT_TOP
    typed: Sequence[str] = ()
    #: The candidate that is drawn, which always has a row; empty for the model's own.
    drawn: str = ""


def menus() -> dict[str, object]:
    """List the grammars, the constraints and the options of GEN that ship."""
    bundled = {name: rankings.load_ranking(name) for name in rankings.bundled_rankings()}
    return {
        "rankings": {name: each.constraints for name, each in bundled.items() if not each.weights},
        "grammars": {name: Draft.of(each)._asdict() for name, each in bundled.items()},
        "constraints": list(rankings.constraint_meanings()),
        "gen": OPTIONS,
        "constraints_source": SOURCE,
    }


def model_of(phraser: Phraser) -> Optimality:
    """Return a phraser's model, which must be the one that has constraints."""
    if not isinstance(model := stream_of(phraser).model, Optimality):
        raise ProsodyError("only the optimality model has a tableau")
    return model


def check_length(candidate_set: CandidateSet) -> CandidateSet:
    """Return the candidates, or raise an error if finding contenders would take too long."""
    if (size := candidate_set.sentence.size) > _MOST_WORDS:
        leaves = candidate_set.gen.leaves
        cause = f"this sentence has {size} {leaves}, and the explorer finds contenders for at most "
        raise ProsodyError(f"{cause}{_MOST_WORDS}; the commands 'tableau' and 'rank' take more")
    return candidate_set


def runs_of(candidate: str, features: WordFeatures) -> Sequence[styled.Run]:
    """Return a candidate as the page shows it, with the features of its words as subscripts."""
    return styled.runs_of(annotated(candidate, features))


class Workbench:
    """One sentence under a grammar, for which the page can ask for tableaux and rankings.

    The model still has the chart that the sentence was phrased with.
    """

    def __init__(self, phrasing: Phrasing, phraser: Phraser) -> None:
        self._phrasing, self._analysis = phrasing, analysis_of(phrasing)
        self._model = model_of(phraser)

    @property
    def input(self) -> str:
        """The sentence's syntax, as its tableau shows it."""
        return self._candidate_set.syntax

    @property
    def _candidate_set(self) -> CandidateSet:
        """The candidates for the sentence, under the grammar."""
        return self._model.candidate_set(self._analysis)

    def phrasing_of(self, candidate: str) -> Phrasing:
        """Return a typed candidate as a phrasing, or the model's own if it is not valid."""
        if not candidate or self.fault_in(candidate):
            return self._phrasing
        return replace(self._model, candidate=candidate)(self._analysis)

    def fault_in(self, typed: str) -> str:
        """Return why a typed structure is no candidate, or the empty string if it is one."""
        try:
            self._candidate_set.read(typed)
        except ProsodyError as error:
            return error.cause
        return ""

    def tableau(self, listing: Listing) -> Tableau:
        """Return the sentence's tableau, with the rows that `listing` asks for.

        A typed row that is no candidate is left out.
        """
        candidate_set, top = self._candidate_set, TOP.accept(listing.top)
        rows = filter(None, [*listing.typed, listing.drawn])
        typed = [self._normalised(row) for row in rows if not self.fault_in(row)]
        if listing.kind == "phrasings" and candidate_set.ranking.weights:
            return tabulation.of_phrasings(candidate_set, top)
        if listing.kind == "own" and typed:
            return tabulation.of_typed(candidate_set, typed)
        if listing.kind == "contenders":
            tableau = tabulation.of_contenders(check_length(candidate_set), None)
        else:
            tableau = tabulation.of_best(candidate_set, top)
        listed = [candidate.structure for candidate in tableau.candidates]
        has_all = set(typed) <= set(listed)
        return tableau if has_all else tabulation.of_typed(candidate_set, [*listed, *typed])

    def tableau_data(self, listing: Listing) -> dict[str, Any]:
        """Return the tableau as JSON data for the page, or a note that says why there is none."""
        ranking, constraints = self._model.ranking, self._model.constraints
        about = {
            "ranking": ranking.constraints,
            "strata": ranking.strata,
            "meanings": {constraint.name: constraint.meaning for constraint in constraints},
            "sources": {constraint.name: constraint.source for constraint in constraints},
            "implied_gen": implied_options(constraints, ranking.gen),
            "probabilities": self._phrasing.probabilities,
        }
        try:
            tableau = self.tableau(listing)
        except ProsodyError as error:
            return about | {"input": "", "note": error.cause}
        faults = {typed: self.fault_in(typed) for typed in listing.typed}
        winner = self._candidate_set.write(self._candidate_set.best)
        if not (drawn := listing.drawn) or self.fault_in(drawn):
            drawn = "" if ranking.weights else winner
        layout = layout_of(tableau)
        return about | {
            "input": tableau.syntax,
            "winner": winner,
            "gen": tableau.gen,
            "columns": layout.strata,
            "rows": [
                {
                    "structure": candidate.structure,
                    "shown": runs_of(candidate.structure, tableau.features),
                    "optimal": row.wins,
                    "cells": [{"marks": mark.text, "shaded": mark.shaded} for mark in row.marks],
                }
                for candidate, row in zip(tableau.candidates, layout.rows, strict=True)
            ],
            "note": layout.after[0],
            "gen_note": layout.caption[0],
            "are_candidates": not tableau.phrasings,
            "has_more": listing.kind in ("best", "phrasings") and _has_more(tableau, listing.top),
            "drawn": drawn and self._normalised(drawn),
            "typed": {typed: self._normalised(typed) for typed in faults if not faults[typed]},
            "refused": {typed: cause for typed, cause in faults.items() if cause},
        }

    def rankings_for(self, candidate: str, others: Iterable[LearningInput] = ()) -> Hierarchy:
        """Find the rankings under which a candidate wins, or why there is none.

        The attested forms of the `others` must win under them too.
        """
        form = learning_data.for_structure(check_length(self._candidate_set), candidate)
        return learning.hierarchy(self._model.theory, [form, *others])

    def _normalised(self, typed: str) -> str:
        """Return a typed candidate in the spelling that a tableau gives it."""
        return self._candidate_set.write(self._candidate_set.read(typed))


def _has_more(tableau: Tableau, top: int) -> bool:
    """Return whether asking for more than `top` rows would add any to the tableau."""
    return top <= len(tableau.candidates) < tableau.total and top < MOST_ROWS
