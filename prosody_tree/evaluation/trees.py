"""Scores the shape of a tree against people's phrases, and builds the trivial tree as a baseline.

    H     the crew painted | the hull | at dawn
    tree  ((the crew) (painted (the hull))) (at dawn)

"The crew painted" is crossed, by the node over "painted the hull". The other two phrases are
uncrossed, and are also found: each is a constituent. A flat tree crosses none, but finds none.

The leaves of an indexed tree can be found, but they never count as crossing a phrase. The
constituents of an `optimality` structure are its own ι and φ.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, Self

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision, bundled_boundaries
from prosody_tree.phonology.juncture_marks import Marks, breaks, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, structure_of
from prosody_tree.phonology.structure import OMEGA, indexed_tree, is_indexed

TRIVIAL = "trivial tree"
_Span = tuple[int, int]


class TreeShape(NamedTuple):
    """The constituents that a model built for one sentence, as spans of junctures."""

    #: The juncture at each position, both ends included.
    junctures: list[int]
    domains: list[_Span]
    #: The leaves of an indexed tree. They can find a phrase, but never count as crossing one.
    leaves: list[_Span]

    @classmethod
    def of(cls, phrasing: Phrasing) -> Self:
        """Return the shape of a phrasing's tree: the span of each constituent, in junctures."""
        junctures, structure = word_junctures(analysis_of(phrasing)), structure_of(phrasing)
        shape = cls(junctures, [], [])
        for _, start, end, boundary, _ in (d for d in structure if d.label != OMEGA):
            spans = shape.leaves if is_indexed(structure) and not boundary else shape.domains
            spans.append((junctures[start], junctures[end]))
        return shape

    def count_phrases(self, reading: Marks) -> tuple[int, int, int]:
        """Count a reading's phrases, and those that this tree leaves uncrossed and finds.

        A phrase is *uncrossed* if no constituent partly overlaps it. It is *found* if it is itself
        a constituent.

        The phrases are the stretches between the reading's breaks. A reading with no break has no
        phrase to judge. A phrase that starts or ends inside a written word counts as crossed.
        """
        if not breaks(reading):
            return 0, 0, 0
        phrases = list(pairwise([0, *sorted(breaks(reading)), self.junctures[-1]]))
        uncrossed = [start in self.junctures and end in self.junctures for start, end in phrases]
        starts = [start for start, _ in phrases]
        for start, end in self.domains:
            first, last = bisect_right(starts, start) - 1, bisect_left(starts, end) - 1
            if first < last:  # it spans several phrases, so it must take in the outer two whole
                uncrossed[first] &= phrases[first][0] == start
                uncrossed[last] &= phrases[last][1] == end
        found = {*self.domains, *self.leaves}.intersection(phrases)
        return len(phrases), sum(uncrossed), len(found)


def trivial_tree(analysis: Analysis, positions: Iterable[int]) -> Phrasing:
    """Build the baseline tree, which uses no syntax and has a boundary at each of `positions`.

    Each stretch between punctuation marks is cut at the position nearest its middle, counted in
    phonological words. Each half is then cut in the same way. The stretches themselves are bundled
    from the left.
    """
    words_before, inner = analysis.lengths("words"), sorted(positions)
    ranks = {position: (1, 0.0) for position in inner if analysis.punctuation[position]}
    waiting = [(start, end, 0) for start, end in pairwise([0, *ranks, len(analysis.words)])]
    while waiting:
        start, end, depth = waiting.pop()
        if candidates := inner[bisect_right(inner, start) : bisect_left(inner, end)]:
            middle = (words_before[start] + words_before[end]) / 2
            _, cut = min((abs(words_before[k] - middle), k) for k in candidates)
            ranks[cut] = (-depth, 0.0)
            waiting += [(start, cut, depth + 1), (cut, end, depth + 1)]
    decisions = dict.fromkeys(inner, Decision(1, "halving", ""))
    boundaries = bundled_boundaries(analysis, decisions, ranks)
    return Phrasing(analysis, indexed_tree(boundaries, analysis), TRIVIAL)
