"""The phrases that conditions test, and the tables of one sentence that answer those tests."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import Protocol, TypeVar

from prosody_tree.models.conditions.brackets import Brackets, constituents_of
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import Pruning

NO_LABELS: Names = frozenset()
_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Weighing(Protocol):
    """The interface through which conditions get the points of a file's reasons at a juncture.

    `Weigher` in `salience/weights.py` implements it.
    """

    def total(self, bindings: Mapping[str, "Phrase"]) -> int:
        """Return the total points at the juncture of X and Y."""

    def explain(self, bindings: Mapping[str, "Phrase"]) -> tuple[str, list[tuple[str, int]]]:
        """Return the name of the chief reason at the juncture, and each reason with its points."""


class Material:
    """One analysed sentence, with the look-up tables that conditions need in order to test it.

    It also makes the `Phrase` objects of that sentence. `unit` is what `length` is measured in, and
    `pruning` says which constituents are seen. With `own_labels`, a constituent also keeps the
    label that it had in the input. Positions count written words.
    """

    def __init__(
        self,
        analysis: Analysis,
        unit: str,
        pruning: Pruning,
        weigher: Weighing | None = None,
        own_labels: bool = False,
    ) -> None:
        self._weigher = weigher
        self.analysis = analysis
        #: For each unit, such as syllables, the running length of the sentence at each position.
        self.totals = _LazyDict(analysis.lengths)
        self._lengths = self.totals["length"] = analysis.lengths(unit)
        #: For any set of labels, the running count of the tokens that have none of them.
        self.tokens_without = _LazyDict(partial(_count_tokens_without, analysis))
        #: The labels of the pruned tree, by span, innermost first.
        self.constituents = constituents_of(analysis, pruning, own_labels)
        #: For any set of categories, the constituents that have one of them.
        self.brackets = _LazyDict(partial(Brackets, self.constituents, len(analysis.words)))
        #: The labels of all that starts, and of all that ends, at each edge of a φ-phrase.
        self.starting, self.ending = self._at_edges(0), self._at_edges(1)

    @property
    def weigher(self) -> Weighing:
        """The object that adds up the points of the rule file's reasons in this sentence.

        Only a rule file's conditions can ask for it, since a ranking file has no reasons.
        """
        assert self._weigher
        return self._weigher

    def stretch(self, start: int, end: int, labels: Names = NO_LABELS) -> "Phrase":
        """Return a span of words as a `Phrase` whose index is its length, as a φ-phrase's is."""
        return self.phrase(start, end, self._lengths[end] - self._lengths[start], labels)

    def phrase(self, start: int, end: int, index: int, labels: Names) -> "Phrase":
        """Return a span of words as a `Phrase` with this index and these labels.

        It also gets the labels of any constituent that has exactly the same span.
        """
        syntactic = self.constituents.get((start, end))
        if syntactic:
            labels = labels | syntactic if labels else syntactic
        return Phrase(self, start, end, index, labels)

    def _at_edges(self, side: int) -> dict[int, Names]:
        """Return the labels of all that starts (side 0) or ends (side 1) at the edge of a φ-phrase.

        Punctuation starts the phrase on its right (section 2.2.3), and ends the one on its left.
        """
        analysis = self.analysis
        by_position = {}
        for phi in analysis.phi_phrases:
            position = phi[side]
            token = analysis.words[position - 1].last if side else analysis.words[position].first
            kind = analysis.punctuation[position]
            names = analysis.names[token]
            by_position[position] = names | {kind, "punctuation"} if kind else names
        for span, labels in self.constituents.items():
            by_position[span[side]] |= labels
        return by_position


def _count_tokens_without(analysis: Analysis, labels: Names) -> list[int]:
    """Return, for each token, how many of the tokens before it have none of the labels."""
    return [0, *accumulate(map(labels.isdisjoint, analysis.names))]


class _LazyDict(dict[_Key, _Value]):
    """A dictionary that computes and stores the value of a key when that is first looked up.

    Compiled conditions read it at every juncture, where a look-up is quicker than a cached call.
    """

    def __init__(self, compute: Callable[[_Key], _Value]) -> None:
        self._compute = compute

    def __missing__(self, key: _Key) -> _Value:
        return self.setdefault(key, self._compute(key))


@dataclass(slots=True)
class Phrase:
    """A span of a sentence that a condition can test, such as a φ-phrase or one that a rule built.

    `start` and `end` count written words, and `index` is its salience index.
    """

    material: Material
    start: int
    end: int
    index: int
    labels: Names

    def has(self, labels: Names) -> bool:
        """Whether the phrase contains a token, or a whole constituent, with one of the labels."""
        return self.count(labels) > 0 or self.material.brackets[labels].has(self.start, self.end)

    def count(self, labels: Names) -> int:
        """Count the phrase's tokens that have one of the labels."""
        words, others = self.material.analysis.words, self.material.tokens_without[labels]
        start, end = words[self.start].start, words[self.end - 1].end
        return end - start - (others[end] - others[start])

    def lies_in(self, categories: Names) -> bool:
        """Whether a constituent of one of the categories contains the whole phrase."""
        return self.material.brackets[categories].around(self.start, self.end) is not None

    def starts_inside(self, categories: Names) -> bool:
        """Whether the phrase starts in the middle of a constituent of the categories, and outlasts
        it.
        """
        cut = self.material.brackets[categories].across[self.start]
        return cut is not None and cut[1] < self.end

    def ends_inside(self, categories: Names) -> bool:
        """Whether the phrase ends in the middle of a constituent of the categories, and began
        before it.
        """
        cut = self.material.brackets[categories].across[self.end]
        return cut is not None and self.start < cut[0]
