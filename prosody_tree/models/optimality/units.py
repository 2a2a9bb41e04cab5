"""A candidate as a tree of *units*, which are its domains and its leaves."""

from dataclasses import dataclass
from typing import NamedTuple

from prosody_tree.phonology.structure import LEVELS, OMEGA, WORD, Structure, lists_omegas


class Kind(NamedTuple):
    """The kind of a prosodic domain or a leaf: its own label and its mother's.

    The root's mother is the empty string.
    """

    label: str
    mother: str
    #: Whether it holds nothing of its own level. In the chart, False if no constraint asks.
    minimal: bool = False


@dataclass(slots=True, eq=False)
class Unit:
    """A domain or a leaf of one candidate, with what a constraint can ask about it."""

    kind: Kind
    start: int
    end: int
    daughters: list["Unit"]
    #: How many ω it has. An ω inside another is not counted again.
    omegas: int = 0

    def dominates(self, other: "Unit") -> bool:
        """Whether another unit of the same candidate is inside this one, at any depth."""
        if (self.start, self.end) == (other.start, other.end):
            return LEVELS[self.kind.label] > LEVELS[other.kind.label]
        return self.start <= other.start and other.end <= self.end


def units_of(structure: Structure) -> list[Unit]:
    """Return the units of a candidate whose positions count its leaves, daughters first."""
    leaf = WORD if lists_omegas(structure) else OMEGA
    units: list[Unit] = []
    # The domains are taken from the right, so each finds its daughters finished on this stack.
    finished: list[Unit] = []
    mothers = _mothers(structure)
    for (label, start, end, _, _), mother in zip(structure[::-1], mothers[::-1], strict=True):
        daughters, position, omegas, is_minimal = [], start, 0, True
        while position < end:
            if finished and finished[-1].start == position:
                daughter = finished.pop()
                is_minimal &= LEVELS[daughter.kind.label] < LEVELS[label]
            else:
                daughter = Unit(Kind(leaf, label, True), position, position + 1, [])
                daughter.omegas = int(leaf == OMEGA)
                units.append(daughter)
            daughters.append(daughter)
            position, omegas = daughter.end, omegas + daughter.omegas
        kind = Kind(label, mother, is_minimal)
        finished.append(Unit(kind, start, end, daughters, 1 if label == OMEGA else omegas))
        units.append(finished[-1])
    return units


def _mothers(structure: Structure) -> list[str]:
    """Return the label of each domain's mother."""
    labels, above = [""], [structure[0]]
    for domain in structure[1:]:
        while above[-1].end < domain.end:
            above.pop()
        labels.append(above[-1].label)
        above.append(domain)
    return labels
