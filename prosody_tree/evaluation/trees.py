"""Judges the shape of a tree by people's phrases, and builds the trivial tree to set beside it.

    H     the crew painted | the hull | at dawn
    tree  ((the crew) (painted (the hull))) (at dawn)

"The crew painted" is crossed, by the node over "painted the hull". The other two phrases are
uncrossed, and are also found: each is a constituent. A flat tree crosses none, but finds none.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, Self

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision, bundled_boundaries
from prosody_tree.phonology.juncture_marks import Marks, breaks, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, structure_of
from prosody_tree.phonology.structure import indexed_tree, is_indexed

TRIVIAL = "trivial tree"
_Span = tuple[int, int]


class PhraseCounts(NamedTuple):
    """How many phrases a reading has, and how many of them a tree leaves uncrossed, and finds."""

    phrases: int
    uncrossed: int
    found: int


class TreeShape(NamedTuple):
    """The constituents that a model built for one sentence, as spans of junctures."""

    #: The juncture at each position, both ends included.
    junctures: list[int]
    domains: list[_Span]
    #: The leaves of an indexed tree. They stand apart, since they are not held against it.
    leaves: list[_Span]

    @classmethod
    def of(cls, phrasing: Phrasing) -> Self:
        """Take the spans of a phrasing's structure."""
        at, structure = word_junctures(analysis_of(phrasing)), structure_of(phrasing)
        shape = cls(at, [], [])
        for _, start, end, boundary in structure:
            is_leaf = is_indexed(structure) and not boundary
            (shape.leaves if is_leaf else shape.domains).append((at[start], at[end]))
        return shape

    def judged_by(self, reading: Marks) -> PhraseCounts:
        """Count the stretches between a reading's breaks. With no break, there is none to judge."""
        if not (inner := breaks(reading)):
            return PhraseCounts(0, 0, 0)
        phrases = list(pairwise([0, *sorted(inner), self.junctures[-1]]))
        kept = [start in self.junctures and end in self.junctures for start, end in phrases]
        starts = [start for start, _ in phrases]
        for start, end in self.domains:
            first, last = bisect_right(starts, start) - 1, bisect_left(starts, end) - 1
            if first < last:  # it spans several phrases, so it must take in the outer two whole
                kept[first] &= phrases[first][0] == start
                kept[last] &= phrases[last][1] == end
        found = {*self.domains, *self.leaves}.intersection(phrases)
        return PhraseCounts(len(phrases), sum(kept), len(found))


def trivial_tree(analysis: Analysis, positions: Iterable[int]) -> Phrasing:
    """Return a tree with a boundary at each of the positions, built with no syntax.

    Each stretch between punctuation marks is halved, as nearly as it can be in phonological words,
    and so is each half. The stretches are bundled from the left.
    """
    words, inner = analysis.lengths("words"), sorted(positions)
    ranks = {position: (1, 0.0) for position in inner if analysis.punctuation[position]}
    waiting = [(start, end, 0) for start, end in pairwise([0, *ranks, len(analysis.words)])]
    while waiting:
        start, end, depth = waiting.pop()
        if places := inner[bisect_right(inner, start) : bisect_left(inner, end)]:
            _, cut = min((abs(2 * words[k] - words[start] - words[end]), k) for k in places)
            ranks[cut] = (-depth, 0.0)
            waiting += [(start, cut, depth + 1), (cut, end, depth + 1)]
    decisions = dict.fromkeys(inner, Decision(1, "halving", ""))
    boundaries = bundled_boundaries(analysis, decisions, ranks)
    return Phrasing(analysis, indexed_tree(boundaries, analysis), TRIVIAL)
