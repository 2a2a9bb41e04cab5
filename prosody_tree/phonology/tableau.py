"""A tableau of Optimality Theory: candidates for one sentence, against ranked constraints."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from prosody_tree.base.display import as_html, as_text


@dataclass(frozen=True)
class Candidate:
    """One row of a tableau."""

    #: The prosodic structure, as in `{(the+cats (dogs)) birds}`.
    structure: str
    #: How often it violates each constraint, in the order of the ranking.
    violations: Mapping[str, int]
    optimal: bool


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

    def cells(self) -> list[list[Cell]]:
        """Return the rows, marked by custom. A winner is shaded after the last fatal mark."""
        rows = [list(candidate.violations.values()) for candidate in self.candidates]
        best, columns = rows[0], range(len(self.ranking))
        fatal = [next((k for k in columns if row[k] != best[k]), None) for row in rows]
        decisive = max((k for k in fatal if k is not None), default=len(columns))
        if sum(k is None for k in fatal) > 1:  # a tie is never settled
            decisive = len(columns)
        return [
            [
                Cell(row[k], best[k] + 1 if k == at else 0, k > (decisive if at is None else at))
                for k in columns
            ]
            for row, at in zip(rows, fatal, strict=True)
        ]

    def __str__(self) -> str:
        return as_text(self).rstrip("\n")

    def _repr_html_(self) -> str:
        """Show the table in Jupyter."""
        return as_html(self)
