"""The figures of the three evaluations in the papers, from a table of strength against strength."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from prosody_tree.phonology.juncture_marks import Marks, breaks
from prosody_tree.text.marks import BREAK

#: How many junctures have each pair of strengths: people's, then the system's. 0 is no boundary.
Confusion = Counter[tuple[int, int]]


def confusion(reading: Marks, system: Marks, junctures: Iterable[int]) -> Confusion:
    """Count the pairs of strengths at the junctures given, and at any other that is marked."""
    return Counter((reading.get(j, 0), system.get(j, 0)) for j in {*reading, *system, *junctures})


def nearest(readings: Iterable[Marks], system: Marks) -> Marks:
    """Return the reading with the fewest differing breaks, and then the fewest other marks."""
    return min(
        readings,
        key=lambda reading: (
            len(breaks(reading) ^ breaks(system)),
            len(reading.items() ^ system.items()),
        ),
    )


@dataclass(frozen=True)
class BreakCounts:
    """How many breaks people made, the system made, and both made. Counts can be added."""

    hits: int = 0
    people: int = 0
    system: int = 0

    @classmethod
    def of(cls, reading: Marks, system: Marks, sentence_end: bool = False) -> "BreakCounts":
        """Count one sentence. With `sentence_end`, its end is one more break that both made."""
        wanted, made = breaks(reading), breaks(system)
        return cls(*(len(found) + sentence_end for found in (wanted & made, wanted, made)))

    def __add__(self, other: "BreakCounts") -> "BreakCounts":
        return BreakCounts(
            self.hits + other.hits, self.people + other.people, self.system + other.system
        )

    @property
    def errors(self) -> int:
        """The breaks missed and the breaks inserted."""
        return self.people + self.system - 2 * self.hits

    @property
    def precision(self) -> float:
        """The percentage of the system's breaks that people made too."""
        return 100 * self.hits / max(self.system, 1)

    @property
    def recall(self) -> float:
        """The percentage of people's breaks that the system made too."""
        return 100 * self.hits / max(self.people, 1)

    @property
    def f1(self) -> float:
        """The harmonic mean of precision and recall; 0 where there is no break at all."""
        return 200 * self.hits / max(self.people + self.system, 1)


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


def verdict(reading: int, system: int) -> str:
    """Name the system's error at a juncture; the empty string if it made none."""
    if (reading >= BREAK) != (system >= BREAK):
        return "missed" if reading >= BREAK else "inserted"
    return "strength differs" if BREAK <= reading != system else ""
