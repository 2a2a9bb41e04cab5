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
from prosody_tree.syntax.categories import as_label, bare, features_in
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import Pruning, prune_each

Span = tuple[int, int]
#: The two labels that stand for several categories: all of them, and the clauses without VP.
ANY, CLAUSE = "any", "clause"
#: Joins a category to its mother's, as in the label `NP under S`.
UNDER = " under "


def constituents_of(analysis: Analysis, pruning: Pruning, own_labels: bool) -> dict[Span, Names]:
    """Return the labels of each span, innermost first. With `own_labels`, a DP is a DP too."""
    left = analysis.pruned if pruning.drops_heads else prune_each(analysis.parse, pruning)
    numbers = [number for number, constituent in enumerate(left) if constituent]
    kept = list(filter(None, left))
    mothers, _ = parents(kept, len(analysis.classes))
    has_more = own_labels or (bool(analysis.sentence.features) and not pruning.drops_heads)
    phis = analysis.phi_phrases
    heads = [phi.head for phi in phis]
    found: dict[Span, Names] = {}
    for k in reversed(range(len(kept))):
        label, start, end = kept[k]
        first, last = bisect_left(heads, start), bisect_left(heads, end) - 1
        if first <= last:
            span = phis[first].start, phis[last].end
            labels = _labels(
                label, kept[mothers[k]].label if mothers[k] >= 0 else "", analysis.clauses
            )
            if has_more:
                labels |= _as_given(analysis, numbers[k], own_labels)
            found[span] = found.pop(span, frozenset()) | labels
    return found


def labels_of(analysis: Analysis, number: int) -> Names:
    """Return every label that finds one constituent of the whole parse."""
    own = analysis.parse[number]
    above = (c.label for c in reversed(analysis.parse[:number]) if c.end >= own.end)
    return _labels(own.label, next(above, ""), analysis.clauses) | _as_given(analysis, number, True)


def _as_given(analysis: Analysis, number: int, with_label: bool) -> Names:
    sentence = analysis.sentence
    label = (sentence.constituents or ())[number].label
    features = (*features_in(label), *(sentence.features[number] if sentence.features else ()))
    return frozenset([*map(as_label, features), *[bare(label)] * with_label])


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
