"""A tableau of Optimality Theory: candidates for one sentence, against ranked constraints."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from prosody_tree.base.display import as_html, as_text
from prosody_tree.phonology.annotation import WordFeatures

#: The most candidates that a tableau lists.
MOST_ROWS = 1000
#: The fields of a result that only say how to show it. JSON leaves them out.
_FOR_DISPLAY = ("printed_names", "features")


def data_fields(fields: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Turn a dataclass's (name, value) pairs into a dictionary, without the fields for display.

    It is a `dict_factory` for `dataclasses.asdict`.
    """
    return {name: value for name, value in fields if name not in _FOR_DISPLAY}


class Displayable:
    """A result that shows itself as text in `print`, and as a table in Jupyter."""

    def __str__(self) -> str:
        return as_text(self).rstrip("\n")

    def _repr_html_(self) -> str:
        return as_html(self)


@dataclass(frozen=True)
class Candidate:
    """One row of a tableau: a prosodic structure with its violations of each constraint."""

    #: The prosodic structure, as in `{(the+cats (dogs)) birds}`.
    structure: str
    #: How often the candidate violates each constraint, in the order of the ranking.
    violations: Mapping[str, int]
    optimal: bool
    #: With weighted constraints, the harmony is minus the weighted sum of the violations, and the
    #: probability is the candidate's share among all the candidates of GEN.
    harmony: float | None = None
    probability: float | None = None


class Cell(NamedTuple):
    """One cell of a tableau: a candidate's violations of one constraint, and how to show them."""

    violations: int
    #: Which of the violations rules the candidate out, counting from 1; 0 if none here does.
    fatal: int
    #: Whether the candidate's fate was settled by a higher constraint.
    shaded: bool


@dataclass(frozen=True)
class Tableau(Displayable):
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
    #: If the user supplied the candidates, this is another candidate that beats them all, if any.
    better: str = ""
    #: The ranking as groups of constraints. Those in one group are not ranked against each other.
    strata: tuple[tuple[str, ...], ...] = ()
    #: The options of GEN that were in force, whether they were chosen or switched on.
    gen: tuple[str, ...] = ()
    #: The number of contenders (candidates that some ranking makes optimal), if the rows are those.
    contenders: int | None = None
    weights: tuple[float, ...] = ()
    #: Whether the rows are sets of breaks, which have a probability and no violations.
    phrasings: bool = False
    #: The options of GEN that a constraint switched on, each with the name of that constraint.
    implied_gen: tuple[tuple[str, str], ...] = ()
    #: The names that a paper prints for the constraints, such as `Match(XP, φ)` for `match-xp`.
    printed_names: Mapping[str, str] = field(default_factory=dict, repr=False)
    #: The words, with those of their features that the constraints test for.
    features: WordFeatures = field(default=(), repr=False)

    def cells(self) -> list[list[Cell]]:
        """Return a row of cells for each candidate, with its fatal violation and its shading.

        A loser is shaded after its own fatal violation. A winner is shaded after the last fatal
        violation of any row.
        """
        if self.weights:
            return [[Cell(n, 0, False) for n in c.violations.values()] for c in self.candidates]
        strata = self.strata or tuple((name,) for name in self.ranking)
        counts = [[[c.violations[name] for name in s] for s in strata] for c in self.candidates]
        best, levels = list(map(sum, counts[0])), range(len(strata))
        # The stratum at which each candidate loses, or None for a winner.
        loses_at = [next((k for k in levels if sum(row[k]) != best[k]), None) for row in counts]
        decisive = max((k for k in loses_at if k is not None), default=len(strata))
        if loses_at.count(None) > 1:  # a tie is never settled
            decisive = len(strata)
        rows: list[list[Cell]] = [[] for _ in counts]
        for cells, row, fatal_level in zip(rows, counts, loses_at, strict=True):
            last_unshaded = decisive if fatal_level is None else fatal_level
            for k in levels:
                for count, mark in zip(row[k], _fatal_marks(row[k], best[k]), strict=True):
                    cells.append(Cell(count, mark if k == fatal_level else 0, k > last_unshaded))
        return rows


def _fatal_marks(counts: Sequence[int], least: int) -> list[int]:
    """Return, for each cell of a stratum, which of its violations is fatal, or 0 if none is.

    The fatal violation is the first one beyond `least`, the winner's total for the stratum.
    """
    before = accumulate(counts, initial=0)
    marks = (least + 1 - earlier for earlier in before)
    return [mark if 0 < mark <= count else 0 for count, mark in zip(counts, marks, strict=False)]
