"""A tableau of Optimality Theory: candidates for one sentence, against ranked constraints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from prosody_tree.base.display import as_html, as_text

#: The most candidates that a tableau lists.
MOST_ROWS = 1000


@dataclass(frozen=True)
class Candidate:
    """One row of a tableau."""

    #: The prosodic structure, as in `{(the+cats (dogs)) birds}`.
    structure: str
    #: How often it violates each constraint, in the order of the ranking.
    violations: Mapping[str, int]
    optimal: bool
    #: With weights: minus the weighted sum of its violations, and its share of all GEN.
    harmony: float | None = None
    probability: float | None = None


class Cell(NamedTuple):
    """A candidate's violations of one constraint."""

    violations: int
    #: Which of the violations rules the candidate out, counting from 1; 0 if none here does.
    fatal: int
    #: Whether the candidate's fate was settled by a higher constraint.
    shaded: bool


@dataclass(frozen=True)
class Tableau:
    """The best candidates for one sentence, best first. `str()` gives it as text.

    >>> import prosody_tree
    >>> (one,) = prosody_tree.tableau("[S [NP cats] [VP purr]]", "match-xp >> star-phi", top=2)
    >>> [(c.structure, c.optimal) for c in one.candidates], one.total
    ([('{(cats) (purr)}', True), ('{((cats) (purr))}', False)], 7)
    """

    id: str
    text: str
    language: str
    #: The input: the sentence's ω in the brackets of its XPs and clauses.
    syntax: str
    ranking: tuple[str, ...]
    candidates: tuple[Candidate, ...]
    #: How many candidates the sentence has, and how many of all those are optimal, if that is
    #: known.
    total: int
    winners: int | None
    #: Where the candidates are the user's own: one of the others that beats them all, if any does.
    better: str = ""
    #: The ranking again, with the constraints together that are not ranked against each other.
    strata: tuple[tuple[str, ...], ...] = ()
    gen: tuple[str, ...] = ()
    #: Where the candidates are those that some ranking makes optimal: how many such there are.
    contenders: int | None = None
    weights: tuple[float, ...] = ()
    #: Whether the rows are sets of breaks, which have a probability and no violations.
    phrasings: bool = False

    def cells(self) -> list[list[Cell]]:
        """Return the rows, marked by custom. A winner is shaded after the last fatal mark."""
        if self.weights:
            return [[Cell(n, 0, False) for n in c.violations.values()] for c in self.candidates]
        strata = self.strata or tuple((name,) for name in self.ranking)
        rows = [[[c.violations[name] for name in own] for own in strata] for c in self.candidates]
        best, ranks = list(map(sum, rows[0])), range(len(strata))
        fatal = [next((k for k in ranks if sum(row[k]) != best[k]), None) for row in rows]
        decisive = max((k for k in fatal if k is not None), default=len(ranks))
        if sum(k is None for k in fatal) > 1:  # a tie is never settled
            decisive = len(ranks)
        return [
            [
                Cell(count, mark if k == at else 0, k > (decisive if at is None else at))
                for k in ranks
                for count, mark in zip(row[k], _fatal_marks(row[k], best[k]), strict=True)
            ]
            for row, at in zip(rows, fatal, strict=True)
        ]

    def __str__(self) -> str:
        return as_text(self).rstrip("\n")

    def _repr_html_(self) -> str:
        """Show the table in Jupyter."""
        return as_html(self)


def _fatal_marks(counts: Sequence[int], least: int) -> list[int]:
    """Find, among a stratum's cells, the first violation beyond the winner's."""
    before = accumulate(counts, initial=0)
    marks = (least + 1 - earlier for earlier in before)
    return [mark if 0 < mark <= count else 0 for count, mark in zip(counts, marks, strict=False)]
