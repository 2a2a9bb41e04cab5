"""Counts of the agreements and errors between a system's boundaries and a person's.

These are the counts behind the three evaluations in the papers.
"""

from collections import Counter
from dataclasses import dataclass

from prosody_tree.phonology.juncture_marks import Marks, breaks
from prosody_tree.text.marks import BREAK

#: A confusion matrix: the number of junctures with each pair of strengths. The key is people's
#: strength and then the system's, and strength 0 means no boundary.
Confusion = Counter[tuple[int, int]]


def distance(reading: Marks, system: Marks) -> tuple[int, int]:
    """Return two counts of the places where a system's boundaries differ from a person's.

    The first counts the places where only one of them has a break. The second counts the marks that
    only one of them has, strength included. The pair is a sort key for finding the nearest reading.
    """
    return len(breaks(reading) ^ breaks(system)), len(reading.items() ^ system.items())


@dataclass(frozen=True)
class BreakCounts:
    """The numbers of breaks that people made, that a system made, and that both made (the hits).

    The counts of several sentences can be added with `+`.
    """

    hits: int = 0
    people: int = 0
    system: int = 0

    @classmethod
    def of(cls, reading: Marks, system: Marks, sentence_end: bool = False) -> "BreakCounts":
        """Count the breaks of one reading and of a system's phrasing of the same sentence.

        With `sentence_end`, the end of the sentence counts as one more break that both made.
        """
        wanted, made = breaks(reading), breaks(system)
        end = int(sentence_end)
        return cls(len(wanted & made) + end, len(wanted) + end, len(made) + end)

    def __add__(self, other: "BreakCounts") -> "BreakCounts":
        return BreakCounts(
            self.hits + other.hits, self.people + other.people, self.system + other.system
        )

    @property
    def errors(self) -> int:
        """The number of breaks that the system missed, plus the number that it inserted."""
        return self.people + self.system - 2 * self.hits

    @property
    def f1(self) -> float:
        """The harmonic mean of precision and recall, as a percentage. It is 0 with no breaks."""
        return 200 * self.hits / max(self.people + self.system, 1)


def paper_counts(table: Confusion, strength: int) -> dict[str, int]:
    """Count how a system treated people's boundaries of one strength, primary or secondary.

    The categories are those of Bachenko & Fitzpatrick (section 3.3). A match is *exact* if the
    system has the same strength, and *approximate* if it has the other strength of break. A
    tertiary boundary is counted separately. *Overgenerated* boundaries are the system's boundaries
    of this strength where people have none.
    """
    return {
        "human": sum(table[strength, system] for system in range(4)),
        "exact": table[strength, strength],
        "approximate": table[strength, 3 if strength == 2 else 2],
        "tertiary": table[strength, 1],
        "missed": table[strength, 0],
        "overgenerated": table[0, strength],
    }


def verdict(reading: int, system: int) -> str:
    """Name the system's error at a juncture, given the reading's strength and the system's.

    The result is "missed", "inserted" or "strength differs", or the empty string for no error. A
    tertiary boundary is not a break, so it counts as no boundary here.
    """
    if (reading >= BREAK) != (system >= BREAK):
        return "missed" if reading >= BREAK else "inserted"
    return "strength differs" if reading >= BREAK and reading != system else ""
