"""The prosodic constituents that salience rules match, and what a rule can ask about them."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.patterns import Names


class Material:
    """One sentence, with the look-ups that rules make on it."""

    def __init__(self, analysis: Analysis, unit: str) -> None:
        self.analysis, self.totals = analysis, _Totals(analysis, unit)
        self._others: dict[Names, list[int]] = {}  # running counts of the tokens without the labels
        #: The labels of the pruned tree, by the stretch of φ-phrases whose heads each contains.
        self.constituents: dict[tuple[int, int], Names] = {}
        phis = analysis.phi_phrases
        heads = [phi.head for phi in phis]
        for label, start, end in reversed(analysis.pruned):  # so that inner ones come first
            first, last = bisect_left(heads, start), bisect_left(heads, end) - 1
            if first <= last:
                span = phis[first].start, phis[last].end
                self.constituents[span] = self.constituents.pop(span, frozenset()) | {label}

    def stretch(self, start: int, end: int, labels: Names = frozenset()) -> "Phrase":
        """Return a phrase that is worth its length, as a φ-phrase is."""
        totals = self.totals["length"]
        return self.phrase(start, end, totals[end] - totals[start], labels)

    def phrase(self, start: int, end: int, index: int, labels: Names) -> "Phrase":
        """Return a phrase with these labels, and those of any constituent that it covers."""
        syntactic = self.constituents.get((start, end))
        return Phrase(self, start, end, index, labels | syntactic if syntactic else labels)

    def edge_is(self, position: int, token: int, labels: Names) -> bool:
        """Whether the punctuation at a position, or a token beside it, has one of the labels."""
        if (kind := self.analysis.punctuation[position]) and (
            kind in labels or "punctuation" in labels
        ):
            return True
        return not labels.isdisjoint(self.analysis.names[token])

    def any_is(self, start: int, end: int, labels: Names) -> bool:
        """Whether any token from `start` up to `end` has one of the labels."""
        if labels not in self._others:
            self._others[labels] = [0, *accumulate(map(labels.isdisjoint, self.analysis.names))]
        return self._others[labels][end] - self._others[labels][start] < end - start


class _Totals(dict[str, list[int]]):
    """The running length of a sentence in each unit, worked out when a rule first asks for it."""

    def __init__(self, analysis: Analysis, unit: str) -> None:
        super().__init__(length=analysis.lengths(unit))
        self._analysis = analysis

    def __missing__(self, unit: str) -> list[int]:
        return self.setdefault(unit, self._analysis.lengths(unit))


@dataclass(slots=True)
class Phrase:
    """A φ-phrase, or a prosodic phrase that a rule has built."""

    material: Material
    start: int
    end: int
    index: int
    labels: Names

    def is_a(self, labels: Names) -> bool:
        """Whether the phrase itself has one of the labels."""
        return not labels.isdisjoint(self.labels)

    def starts_with(self, labels: Names) -> bool:
        """Punctuation counts as the start of the phrase on its right (section 2.2.3)."""
        first = self.material.analysis.words[self.start].first
        return self.material.edge_is(self.start, first, labels)

    def ends_with(self, labels: Names) -> bool:
        """Punctuation counts as the end of the phrase on its left as well."""
        last = self.material.analysis.words[self.end - 1].last
        return self.material.edge_is(self.end, last, labels)

    def has(self, labels: Names) -> bool:
        """Whether any token in the phrase has one of the labels."""
        words = self.material.analysis.words
        return self.material.any_is(words[self.start].start, words[self.end - 1].end, labels)
