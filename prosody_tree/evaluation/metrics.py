"""The figures of the three evaluations in the papers, from a table of strength against strength."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from prosody_tree.phonology.junctures import Marks, breaks

#: How many junctures have each pair of strengths: people's, then the system's. 0 is no boundary.
Confusion = Counter[tuple[int, int]]


def confusion(human: Marks, system: Marks, junctures: Iterable[int]) -> Confusion:
    """Count the pairs of strengths at the junctures given, and at any other that is marked."""
    return Counter((human.get(j, 0), system.get(j, 0)) for j in {*human, *system, *junctures})


def closest(references: Sequence[Marks], system: Marks) -> Marks:
    """Return the reference with the fewest differing breaks, and then the fewest other marks."""
    return min(
        references,
        key=lambda human: (
            len(breaks(human) ^ breaks(system)),
            len(human.items() ^ system.items()),
        ),
    )


@dataclass(frozen=True)
class BreakCounts:
    """How many breaks people made, the system made, and both made. Counts can be added."""

    hits: int = 0
    human: int = 0
    system: int = 0

    @classmethod
    def of(cls, human: Marks, system: Marks, sentence_end: bool = False) -> "BreakCounts":
        """Count one sentence. With `sentence_end`, its end is one more break that both made."""
        wanted, made = breaks(human), breaks(system)
        return cls(*(len(found) + sentence_end for found in (wanted & made, wanted, made)))

    def __add__(self, other: "BreakCounts") -> "BreakCounts":
        return BreakCounts(
            self.hits + other.hits, self.human + other.human, self.system + other.system
        )

    @property
    def errors(self) -> int:
        """The breaks missed and the breaks inserted."""
        return self.human + self.system - 2 * self.hits

    @property
    def precision(self) -> float:
        """The percentage of the system's breaks that people made too."""
        return 100 * self.hits / max(self.system, 1)

    @property
    def recall(self) -> float:
        """The percentage of people's breaks that the system made too."""
        return 100 * self.hits / max(self.human, 1)

    @property
    def f1(self) -> float:
        """The harmonic mean of precision and recall; 0 where there is no break at all."""
        return 200 * self.hits / max(self.human + self.system, 1)


def paper_counts(table: Confusion, strength: int) -> dict[str, int]:
    """Count as Bachenko & Fitzpatrick do (section 3.3), for primary or secondary boundaries.

    The other strength of break is an approximate match. A tertiary boundary is counted apart.
    """
    return {
        "human": sum(table[strength, system] for system in range(4)),
        "exact": table[strength, strength],
        "approximate": table[strength, 3 if strength == 2 else 2],
        "tertiary": table[strength, 1],
        "missed": table[strength, 0],
        "overgenerated": table[0, strength],
    }


def absolute_agreement(sentences: Sequence[BreakCounts]) -> float:
    """The percentage of sentences with just the reference's breaks (Romportl & Matoušek)."""
    return 100 * sum(not counts.errors for counts in sentences) / max(len(sentences), 1)


def mean_epsilon(sentences: Sequence[BreakCounts]) -> float:
    """The mean Euclidean distance between the rows of breaks, over the sentences that differ."""
    distances = [math.sqrt(counts.errors) for counts in sentences if counts.errors]
    return sum(distances) / max(len(distances), 1)


def reference_pairs(references: Iterable[Sequence[Marks]]) -> list[BreakCounts]:
    """Set each reference of a sentence against each other one."""
    return [BreakCounts.of(a, b) for group in references for a, b in combinations(group, 2)]


def uncrossed(
    human: Marks, junctures: Sequence[int], nodes: Iterable[tuple[int, int]]
) -> list[bool]:
    """Say of each of people's phrases whether no node of a tree cuts across it.

    `junctures` are those of the tree's words. A sentence with no break has no phrase to judge.
    """
    if not (inner := breaks(human)):
        return []
    phrases = list(pairwise([0, *sorted(inner), junctures[-1]]))
    kept = [start in junctures and end in junctures for start, end in phrases]
    starts = [start for start, _ in phrases]
    for start, end in nodes:
        first, last = bisect_right(starts, start) - 1, bisect_left(starts, end) - 1
        if first < last:  # it spans several phrases, so it must take in the outer two whole
            kept[first] &= phrases[first][0] == start
            kept[last] &= phrases[last][1] == end
    return kept
