"""The parse as the salience rules see it: pruned, and measured in whole φ-phrases.

A constituent stands over the φ-phrases whose heads it contains. So a function word that leans out
of it, or into it, does not move its edges:

    [S [NP we] [VP rowed [PP to [NP the quay]]]]        S, VP:   we+rowed | to+the+quay
                                                        PP, NP:             to+the+quay
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, product

from prosody_tree.base.sentence import parents
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import Pruning, prune

Span = tuple[int, int]
#: The two labels that stand for several categories: all of them, and the clauses without VP.
ANY, CLAUSE = "any", "clause"
#: Joins a category to its mother's, as in the label `NP under S`.
UNDER = " under "


def constituents_of(analysis: Analysis, pruning: Pruning) -> dict[Span, Names]:
    """Return the labels of each span, innermost first."""
    kept = analysis.pruned if pruning.drops_heads else prune(analysis.parse, pruning)
    mothers, _ = parents(kept, len(analysis.classes))
    phis = analysis.phi_phrases
    heads = [phi.head for phi in phis]
    found: dict[Span, Names] = {}
    for k in reversed(range(len(kept))):
        label, start, end = kept[k]
        first, last = bisect_left(heads, start), bisect_left(heads, end) - 1
        if first <= last:
            span = phis[first].start, phis[last].end
            mother = kept[mothers[k]].label if mothers[k] >= 0 else ""
            found[span] = found.pop(span, frozenset()) | _labels(label, mother, analysis.clauses)
    return found


@lru_cache(1024)
def _labels(category: str, mother: str, clauses: Names) -> Names:
    """Return every label that finds a constituent: `SBAR`, `clause`, `any under NP`..."""
    own = _with_groups(category, clauses)
    return frozenset(
        [*own, *map(UNDER.join, product(own, _with_groups(mother, clauses) if mother else ()))]
    )


def _with_groups(category: str, clauses: Names) -> list[str]:
    return [category, ANY, CLAUSE] if category in clauses else [category, ANY]


class Brackets:
    """The constituents of some categories, innermost first, indexed by position."""

    def __init__(self, spans: Sequence[Span], size: int) -> None:
        self._spans, self._size = spans, size
        #: The largest constituent that starts, and that ends, at each position where one does.
        self.starting = {span[0]: span for span in spans}
        self.ending = {span[1]: span for span in spans}

    @cached_property
    def across(self) -> list[Span | None]:
        """For each position, the smallest constituent that has words on both sides of it."""
        found: list[Span | None] = [None] * (self._size + 1)
        for start, end in reversed(self._spans):
            found[start + 1 : end] = [(start, end)] * (end - start - 1)
        return found

    @cached_property
    def _earliest_end(self) -> list[int]:
        """For each position, the earliest end of a constituent that starts there or later."""
        ends = [self._size + 1] * (self._size + 1)
        for start, end in self._spans:
            ends[start] = min(ends[start], end)
        return list(accumulate(reversed(ends), min))[::-1]

    def has(self, start: int, end: int) -> bool:
        """Whether a whole constituent lies within a span."""
        return bool(self._spans) and self._earliest_end[start] <= end

    def around(self, start: int, end: int) -> Span | None:
        """Return the smallest constituent that holds all the words of a span."""
        return next((span for span in self._spans if span[0] <= start and end <= span[1]), None)
