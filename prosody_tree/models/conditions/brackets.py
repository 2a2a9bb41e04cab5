"""The parse as the salience rules see it: pruned, and measured in whole φ-phrases.

A constituent stands over the φ-phrases whose heads it contains. So a function word that leans out
of it, or into it, does not move its edges:

    [S [NP we] [VP rowed [PP to [NP the quay]]]]        S, VP:   we+rowed | to+the+quay
                                                        PP, NP:             to+the+quay
"""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property, lru_cache
from itertools import accumulate, product

from prosody_tree.base.sentence import parents
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.categories import bare_label, feature_name, features_in
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import Pruning, prune_each

Span = tuple[int, int]
#: The two labels that stand for several categories: all of them, and the clauses without VP.
ANY, CLAUSE = "any", "clause"
#: Joins a category to its mother's, as in the label `NP under S`.
UNDER = " under "


def constituents_of(analysis: Analysis, pruning: Pruning, own_labels: bool) -> dict[Span, Names]:
    """Return the labels of the pruned parse's constituents by their span, innermost first.

    With `own_labels`, a constituent also keeps the label that it had in the input, so a DP is found
    as `DP` too.
    """
    pruned = analysis.pruned if pruning.drops_heads else prune_each(analysis.parse, pruning)
    numbers = [number for number, constituent in enumerate(pruned) if constituent]
    kept = list(filter(None, pruned))
    mothers, _ = parents(kept, len(analysis.classes))
    adds_input_labels = own_labels or (bool(analysis.sentence.features) and not pruning.drops_heads)
    phis = analysis.phi_phrases
    heads = [phi.head for phi in phis]
    by_span: dict[Span, Names] = {}
    for k in reversed(range(len(kept))):
        label, start, end = kept[k]
        first, last = bisect_left(heads, start), bisect_left(heads, end) - 1
        if first <= last:
            span = phis[first].start, phis[last].end
            mother = kept[mothers[k]].label if mothers[k] >= 0 else ""
            labels = _labels(label, mother, analysis.clauses)
            if adds_input_labels:
                labels |= _input_labels(analysis, numbers[k], own_labels)
            by_span[span] = by_span.pop(span, frozenset()) | labels
    return by_span


def labels_of(analysis: Analysis, number: int) -> Names:
    """Return every label by which a condition can find one constituent of the unpruned parse."""
    node = analysis.parse[number]
    mother = next((c.label for c in reversed(analysis.parse[:number]) if c.end >= node.end), "")
    return _labels(node.label, mother, analysis.clauses) | _input_labels(analysis, number, True)


def _input_labels(analysis: Analysis, number: int, with_label: bool) -> Names:
    """Return the features that the input gave a constituent, as labels.

    If `with_label` is set, the constituent's own label in the input is included.
    """
    sentence = analysis.sentence
    label = (sentence.constituents or ())[number].label
    features = (*features_in(label), *(sentence.features[number] if sentence.features else ()))
    labels = frozenset(map(feature_name, features))
    return labels | {bare_label(label)} if with_label else labels


@lru_cache(1024)
def _labels(category: str, mother: str, clauses: Names) -> Names:
    """Return every label that matches a constituent of this category under this mother.

    For an SBAR under an NP, they include `SBAR`, `clause`, `any` and `clause under NP`.
    """
    names = _with_groups(category, clauses)
    mother_names = _with_groups(mother, clauses) if mother else []
    return frozenset([*names, *map(UNDER.join, product(names, mother_names))])


def _with_groups(category: str, clauses: Names) -> list[str]:
    """Return a category with the group labels that cover it: `any`, and `clause` if it is one."""
    return [category, ANY, CLAUSE] if category in clauses else [category, ANY]


class Brackets:
    """An index of a sentence's constituents of some categories, for finding them by position.

    `constituents` must be innermost first, and `size` is the number of written words.
    """

    def __init__(self, constituents: Mapping[Span, Names], size: int, categories: Names) -> None:
        spans = [span for span, labels in constituents.items() if not categories.isdisjoint(labels)]
        self._spans, self._size = spans, size
        #: The largest constituent that starts, and that ends, at each position where one does.
        self.starting = {span[0]: span for span in spans}
        self.ending = {span[1]: span for span in spans}

    @cached_property
    def across(self) -> list[Span | None]:
        """For each position, the smallest constituent that has words on both sides of it."""
        smallest: list[Span | None] = [None] * (self._size + 1)
        for start, end in reversed(self._spans):
            smallest[start + 1 : end] = [(start, end)] * (end - start - 1)
        return smallest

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
