"""The stretches of a sentence that conditions are about, and what can be asked of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Protocol

from prosody_tree.models.conditions.brackets import Brackets, Span, constituents_of
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import Pruning

NO_LABELS: Names = frozenset()


class Weighing(Protocol):
    """What `weights.Scales` does for a sentence."""

    def total(self, bindings: Mapping[str, "Phrase"]) -> int:
        """Return the sum of all the weights at the juncture of X and Y."""

    def shares(self, bindings: Mapping[str, "Phrase"]) -> list[tuple[str, int]]:
        """Return each weight that counts there, with its amount, heaviest first."""

    def chief(self, shares: Sequence[tuple[str, int]]) -> str:
        """Name the heaviest of them that is for a boundary and does not count everywhere."""


class Material:
    """One sentence, with the look-ups that rules make on it."""

    def __init__(
        self,
        analysis: Analysis,
        unit: str,
        pruning: Pruning,
        scales: Weighing | None = None,
        own_labels: bool = False,
    ) -> None:
        self._scales = scales
        self.analysis, self.totals = analysis, _Totals(analysis, unit)
        self._lengths = self.totals["length"]
        self._others: dict[Names, list[int]] = {}  # running counts of the tokens without the labels
        #: The labels of the pruned tree, by span, innermost first.
        self.constituents = constituents_of(analysis, pruning, own_labels)
        self.brackets = _BracketsOf(self.constituents, len(analysis.words))
        self.starting, self.ending = self._at_edges(0), self._at_edges(1)

    @property
    def scales(self) -> Weighing:
        """The weights of the rule file, which only a rule file's conditions can ask for."""
        assert self._scales
        return self._scales

    @cached_property
    def head_at(self) -> dict[int, int]:
        """The head of each φ-phrase, by where that starts."""
        return {phi.start: phi.head for phi in self.analysis.phi_phrases}

    def stretch(self, start: int, end: int, labels: Names = NO_LABELS) -> "Phrase":
        """Return a phrase that is worth its length, as a φ-phrase is."""
        return self.phrase(start, end, self._lengths[end] - self._lengths[start], labels)

    def phrase(self, start: int, end: int, index: int, labels: Names) -> "Phrase":
        """Return a phrase with these labels, and those of any constituent that it covers."""
        syntactic = self.constituents.get((start, end))
        if syntactic:
            labels = labels | syntactic if labels else syntactic
        return Phrase(self, start, end, index, labels)

    def _at_edges(self, side: int) -> dict[int, Names]:
        """Return the labels of all that starts (side 0) or ends (side 1) at the edge of a φ-phrase.

        Punctuation starts the phrase on its right (section 2.2.3), and ends the one on its left.
        """
        analysis = self.analysis
        found = {}
        for phi in analysis.phi_phrases:
            position = phi[side]
            token = analysis.words[position - 1].last if side else analysis.words[position].first
            kind = analysis.punctuation[position]
            names = analysis.names[token]
            found[position] = names | {kind, "punctuation"} if kind else names
        for span, labels in self.constituents.items():
            found[span[side]] |= labels
        return found

    def count(self, start: int, end: int, labels: Names) -> int:
        """Count the tokens from `start` up to `end` that have one of the labels."""
        if labels not in self._others:
            self._others[labels] = [0, *accumulate(map(labels.isdisjoint, self.analysis.names))]
        return end - start - (self._others[labels][end] - self._others[labels][start])


class _BracketsOf(dict[Names, Brackets]):
    """The constituents that have one of some categories, found when a rule first asks for them."""

    def __init__(self, constituents: Mapping[Span, Names], size: int) -> None:
        self._constituents, self._size = constituents, size

    def __missing__(self, categories: Names) -> Brackets:
        spans = [s for s, labels in self._constituents.items() if not categories.isdisjoint(labels)]
        return self.setdefault(categories, Brackets(spans, self._size))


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

    def has(self, labels: Names) -> bool:
        """Whether such a token, or the whole of such a constituent, is in the phrase."""
        return self.count(labels) > 0 or self.material.brackets[labels].has(self.start, self.end)

    def count(self, labels: Names) -> int:
        """Count its tokens that have one of the labels."""
        words = self.material.analysis.words
        return self.material.count(words[self.start].start, words[self.end - 1].end, labels)

    def lies_in(self, categories: Names) -> bool:
        """Whether such a constituent holds the whole phrase."""
        return self.material.brackets[categories].around(self.start, self.end) is not None

    def starts_inside(self, categories: Names) -> bool:
        """Whether it starts in the middle of such a constituent, and goes on after that ends."""
        cut = self.material.brackets[categories].across[self.start]
        return cut is not None and cut[1] < self.end

    def ends_inside(self, categories: Names) -> bool:
        """Whether it ends in the middle of such a constituent, having begun before that began."""
        cut = self.material.brackets[categories].across[self.end]
        return cut is not None and self.start < cut[0]
