"""The explorer's workbench: a grammar in parts that a page can edit, and what follows from it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import NEUTRAL, load_language
from prosody_tree.formats.tableaux.tableau_writers import layout_of
from prosody_tree.library.phrasing import Phraser, stream_of
from prosody_tree.library.tableaux import DEFAULT_TOP, TOP
from prosody_tree.models.optimality import learning, learning_data, tabulation
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.definitions import read_definitions
from prosody_tree.models.optimality.gen import OPTIONS, read_options
from prosody_tree.models.optimality.model import Optimality
from prosody_tree.models.optimality.rankings import (
    VERSION_LINE,
    Ranking,
    bundled_rankings,
    constraint_meanings,
    load_ranking,
    read_ranking,
    settings,
)
from prosody_tree.phonology.grammars import Hierarchy
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.phonology.tableau import MOST_ROWS, Tableau
from prosody_tree.pipeline.options import clause_labels
from prosody_tree.text.decoding import split_lines

#: What messages call the user's own definitions.
SOURCE = "constraints"
LISTINGS = ("best", "contenders", "phrasings", "own")
#: With more ω than this, contenders may take longer than anyone waits for a page.
_MOST_WORDS = 16


class Draft(NamedTuple):
    """A ranking file, in parts."""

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
        """Take a ranking apart."""
        gen, own = tuple(sorted(ranking.gen)), ranking.own_constraints
        clauses = "" if ranking.clauses is None else ", ".join(sorted(ranking.clauses)) or "none"
        return cls(ranking.strata, ranking.weights, gen, clauses, own, ranking.leaning)

    @classmethod
    def of_file(cls, text: str) -> "Draft":
        """Take a ranking file apart."""
        return cls.of(read_ranking(split_lines(text), "the file", "own"))

    def own_meanings(self) -> dict[str, str]:
        """Return what each of the user's own constraints counts, where they have said."""
        if not self.definitions.strip():
            return {}
        defined = read_definitions(self.definitions, SOURCE, load_language(NEUTRAL), True)
        return {name: constraint.meaning for name, constraint in defined.constraints.items()}

    def file(self) -> str:
        """Write the ranking file."""
        heading = "\n".join([VERSION_LINE, *self._settings()])
        definitions = re.sub(r"(?m)^\s*version\s.*\n?", "", self.definitions).strip()
        return "\n\n".join(filter(None, [heading, definitions, self._ranked()])) + "\n"

    def lines_to_read(self) -> list[str]:
        """Return the same with the definitions first, so that an error names their own line."""
        return [*split_lines(self.definitions), *self._settings(), *self._ranked().split("\n")]

    def _settings(self) -> Iterator[str]:
        clauses = clause_labels(self.clauses) if self.clauses.strip(" ,") else None
        return settings(read_options(self.gen), clauses, self.leaning)

    def _ranked(self) -> str:
        """A name whose definition has been taken away is left out, or gives way to new ones."""
        defined = self.own_meanings()
        known = constraint_meanings() | defined
        strata = [[x for x in own if x.partition(":")[0] in known] for own in self.strata]
        if not any(strata):
            strata = [list(defined)]
        if not any(strata):
            raise ProsodyError("the ranking has no constraint; add one")
        if not self.weights:
            return "\n  >> ".join(", ".join(own) for own in strata if own)
        weights = dict(zip((x for own in self.strata for x in own), self.weights, strict=False))
        return "\n".join(f"{x} = {weights.get(x, 1):.12g}" for own in strata for x in own)


@lru_cache(32)
def ranking_of(draft: Draft) -> Ranking:
    """Read a draft as its file would be read."""
    return read_ranking(draft.lines_to_read(), SOURCE, "own")


class Listing(NamedTuple):
    """Which rows a tableau has: those of one of the `LISTINGS`, and the user's own."""

    kind: str = "best"
    top: int = DEFAULT_TOP
    typed: Sequence[str] = ()
    #: The candidate that is drawn, which always has a row; empty for the model's own.
    drawn: str = ""


def menus() -> dict[str, object]:
    """List the grammars, the constraints and the options of GEN that ship."""
    drafts = {name: Draft.of(load_ranking(name)) for name in bundled_rankings()}
    return {
        "rankings": {name: sum(own.strata, ()) for name, own in drafts.items() if not own.weights},
        "grammars": {name: draft._asdict() for name, draft in drafts.items()},
        "constraints": list(constraint_meanings()),
        "gen": OPTIONS,
        "constraints_source": SOURCE,
    }


class Workbench:
    """One sentence under a grammar. The model still has the chart that it was phrased with."""

    def __init__(self, phrasing: Phrasing, phraser: Phraser) -> None:
        if not isinstance(model := stream_of(phraser).model, Optimality):
            raise ProsodyError("only the optimality model has a tableau")
        self._phrasing, self._analysis, self._model = phrasing, analysis_of(phrasing), model

    @property
    def _candidate_set(self) -> CandidateSet:
        return self._model.candidate_set(self._analysis)

    def drawn(self, candidate: str) -> Phrasing:
        """Return a candidate as a phrasing; the model's own, if it is no candidate any more."""
        if not candidate or self.fault_in(candidate):
            return self._phrasing
        return replace(self._model, candidate=candidate)(self._analysis)

    def fault_in(self, typed: str) -> str:
        """Say why this is no candidate; the empty string if it is one."""
        try:
            self._candidate_set.read(typed)
        except ProsodyError as error:
            return error.cause
        return ""

    def tableau(self, listing: Listing) -> Tableau:
        """Return the tableau. A typed row that is no candidate is left out."""
        candidate_set, top = self._candidate_set, TOP.accept(listing.top)
        typed = [own for own in (*listing.typed, listing.drawn) if own and not self.fault_in(own)]
        if listing.kind == "phrasings" and candidate_set.ranking.weights:
            return tabulation.of_phrasings(candidate_set, top)
        if listing.kind == "own" and typed:
            return tabulation.of_typed(candidate_set, typed)
        if listing.kind == "contenders":
            found = tabulation.of_contenders(self._small_candidate_set(), None)
        else:
            found = tabulation.of_best(candidate_set, top)
        listed = [candidate.structure for candidate in found.candidates]
        has_all = set(map(self._spelt, typed)) <= set(listed)
        return found if has_all else tabulation.of_typed(candidate_set, [*listed, *typed])

    def for_the_page(self, listing: Listing) -> dict[str, Any]:
        """Return the tableau as data for the page, or why there is none."""
        ranking = self._model.ranking
        about = {
            "ranking": ranking.constraints,
            "strata": ranking.strata,
            "meanings": {own.name: own.meaning for own in self._model.constraints},
            "sources": {own.name: own.source for own in self._model.constraints},
            "probabilities": self._phrasing.probabilities,
        }
        try:
            tableau = self.tableau(listing)
        except ProsodyError as error:
            return about | {"input": "", "note": error.cause}
        faults = {typed: self.fault_in(typed) for typed in listing.typed}
        if not (drawn := listing.drawn) or self.fault_in(drawn):
            drawn = "" if ranking.weights else self._candidate_set.spelt(self._candidate_set.best)
        exhibit = layout_of(tableau)
        return about | {
            "input": tableau.syntax,
            "columns": exhibit.strata,
            "rows": [
                {
                    "structure": row.texts[0],
                    "optimal": row.wins,
                    "cells": [{"marks": mark.text, "shaded": mark.shaded} for mark in row.marks],
                }
                for row in exhibit.rows
            ],
            "note": exhibit.after[0],
            "are_candidates": not tableau.phrasings,
            "has_more": listing.kind in ("best", "phrasings") and _has_more(tableau, listing.top),
            "drawn": drawn and self._spelt(drawn),
            "typed": {typed: self._spelt(typed) for typed, cause in faults.items() if not cause},
            "refused": {typed: cause for typed, cause in faults.items() if cause},
        }

    def rankings_for(self, candidate: str) -> Hierarchy:
        """Find the rankings under which a candidate wins, or why there is none."""
        competition = learning_data.for_structure(self._small_candidate_set(), candidate)
        return learning.hierarchy(self._model.theory, [competition])

    def _spelt(self, typed: str) -> str:
        return self._candidate_set.spelt(self._candidate_set.read(typed))

    def _small_candidate_set(self) -> CandidateSet:
        if (size := len(self._analysis.phonological_words)) > _MOST_WORDS:
            cause = (
                f"this sentence has {size} ω, and the explorer finds contenders for {_MOST_WORDS}"
            )
            raise ProsodyError(f"{cause}; the commands 'tableau' and 'rank' take more")
        return self._candidate_set


def _has_more(tableau: Tableau, top: int) -> bool:
    return top <= len(tableau.candidates) < tableau.total and top < MOST_ROWS
