"""The prosodic constituents that salience rules match, and what a rule can ask about them."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

from prosody_tree.analysis import Analysis
from prosody_tree.syntax.patterns import Names


class Material:
    """One sentence, with the look-ups that rules make on it."""

    def __init__(self, analysis: Analysis, unit: str) -> None:
        self.analysis, self.unit = analysis, unit
        self._running: dict[Names, list[int]] = {}
        #: The labels of the pruned tree, by the stretch of φ-phrases whose heads each contains.
        self.constituents: dict[tuple[int, int], Names] = {}
        phis = analysis.phi_phrases
        heads = [phi.head for phi in phis]
        for label, start, end in reversed(analysis.pruned):  # so that inner ones come first
            first, last = bisect_left(heads, start), bisect_left(heads, end) - 1
            if first <= last:
                span = phis[first].start, phis[last].end
                self.constituents[span] = self.constituents.pop(span, frozenset()) | {label}

    def length(self, start: int, end: int, unit: str = "") -> int:
        totals = self.analysis.lengths(unit or self.unit)
        return totals[end] - totals[start]

    def stretch(self, start: int, end: int, labels: Names = frozenset()) -> "Phrase":
        """Return a phrase that is worth its length, as a φ-phrase is."""
        return self.phrase(start, end, self.length(start, end), labels)

    def phrase(self, start: int, end: int, index: int, labels: Names) -> "Phrase":
        syntactic = self.constituents.get((start, end))
        return Phrase(self, start, end, index, labels | syntactic if syntactic else labels)

    def token_is(self, token: int, labels: Names) -> bool:
        word = self.analysis.sentence.tokens[token].text.lower().replace("’", "'")
        return f'"{word}"' in labels or not labels.isdisjoint(self.analysis.names(token))

    def punctuation_is(self, position: int, labels: Names) -> bool:
        kind = self.analysis.punctuation[position]
        return bool(kind) and (kind in labels or "punctuation" in labels)

    def count(self, start: int, end: int, labels: Names) -> int:
        """Count the words in a stretch that have one of the labels."""
        if labels not in self._running:
            hits = (
                any(self.token_is(token, labels) for token in range(word.start, word.end))
                for word in self.analysis.words
            )
            self._running[labels] = [0, *accumulate(hits)]
        return self._running[labels][end] - self._running[labels][start]


@dataclass(slots=True)
class Phrase:
    """A φ-phrase, or a prosodic phrase that a rule has built."""

    material: Material
    start: int
    end: int
    index: int
    labels: Names

    def is_a(self, labels: Names) -> bool:
        return not labels.isdisjoint(self.labels)

    def starts_with(self, labels: Names) -> bool:
        """Punctuation counts as the start of the phrase on its right (section 2.2.3)."""
        material = self.material
        first = material.analysis.words[self.start].first
        return material.punctuation_is(self.start, labels) or material.token_is(first, labels)

    def ends_with(self, labels: Names) -> bool:
        material = self.material
        last = material.analysis.words[self.end - 1].last
        return material.punctuation_is(self.end, labels) or material.token_is(last, labels)

    def has(self, labels: Names) -> bool:
        return self.material.count(self.start, self.end, labels) > 0
