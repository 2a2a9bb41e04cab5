"""The constraints. Each is defined once, and serves both for counting and for the chart.

A candidate's violations are a sum over its parts, of which there are two kinds:

    a `Daughter`    each ι, φ and ω, with its span and its mother's label
    a `Joint`   each place in a row of sisters: before the first, between two, and after the last

Some constraints count what is absent, such as an XP with no φ. Those start with one violation for
each XP (`at_first`), and a part that satisfies one counts -1.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.phonology.mapping import (
    Relation,
    Span,
    left_aligned_with,
    matched_by,
    right_aligned_with,
    wrapped_by,
)
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, Structure, families, strength_between
from prosody_tree.text.marks import BREAK

#: No constraint can count more sisters than this.
MANY = 3
_LEVELS = {OMEGA: 1, PHI: 2, IOTA: 3}


class Input:
    """What the constraints know of a sentence. Positions count its ω."""

    def __init__(
        self, size: int, xps: Iterable[Span], clauses: Iterable[Span], punctuation: Iterable[int]
    ) -> None:
        self.size, self.punctuation = size, frozenset(punctuation)
        self.xps, self.clauses = list(xps), frozenset(clauses)
        self.is_an_xp = matched_by(self.xps)

    def related(self, relation: Relation, start: int, end: int) -> int:
        """Count the XPs that have a relation to one domain."""
        return sum(map(relation([(start, end)]), self.xps))


class Daughter(NamedTuple):
    """A constituent. The root's mother is the empty string."""

    label: str
    start: int
    end: int
    mother: str


class Joint(NamedTuple):
    """A place among the daughters of a constituent. At either end, a label is the empty string."""

    mother: str
    position: int
    #: How many sisters stand before it, up to `MANY`.
    passed: int
    left: str
    right: str


@dataclass(frozen=True)
class Constraint:
    """One violation for each of what `counts` says."""

    counts: str
    of_node: Callable[[Daughter, Input], int] | None = None
    of_joint: Callable[[Joint, Input], int] | None = None
    at_first: Callable[[Input], int] = lambda _: 0
    #: Whether it looks at XPs, and so can be limited to those with a lexical head.
    sees_xps: bool = False
    #: Whether naming it lets ι nest.
    nests: bool = False


def _every_xp(syntax: Input) -> int:
    return len(syntax.xps)


CONSTRAINTS = {
    "match-xp": Constraint(
        "XP with no φ over exactly its ω",
        of_node=lambda n, s: -s.related(matched_by, n.start, n.end) if n.label == PHI else 0,
        at_first=_every_xp,
        sees_xps=True,
    ),
    "match-phi": Constraint(
        "φ with no XP over exactly its ω",
        of_node=lambda n, s: n.label == PHI and not s.is_an_xp((n.start, n.end)),
        sees_xps=True,
    ),
    "match-clause": Constraint(
        "clause with no ι over exactly its ω",
        of_node=lambda n, s: -(n.label == IOTA and (n.start, n.end) in s.clauses),
        at_first=lambda s: len(s.clauses),
        nests=True,
    ),
    "match-iota": Constraint(
        "ι, other than the whole, with no clause over exactly its ω",
        of_node=lambda n, s: n.label == IOTA == n.mother and (n.start, n.end) not in s.clauses,
    ),
    "align-left": Constraint(
        "XP whose left edge is not the left edge of a φ",
        of_joint=lambda j, s: (
            -s.related(left_aligned_with, j.position, j.position)
            if (j.mother, j.left, j.right) == (PHI, "", OMEGA)
            else 0
        ),
        at_first=_every_xp,
        sees_xps=True,
    ),
    "align-right": Constraint(
        "XP whose right edge is not the right edge of a φ",
        of_joint=lambda j, s: (
            -s.related(right_aligned_with, j.position, j.position)
            if (j.mother, j.left, j.right) == (PHI, OMEGA, "")
            else 0
        ),
        at_first=_every_xp,
        sees_xps=True,
    ),
    "align-punctuation": Constraint(
        "punctuation mark with no break",
        of_joint=lambda j, s: (
            bool(j.left and j.right)
            and j.position in s.punctuation
            and strength_between(j.left, j.right, j.mother) < BREAK
        ),
    ),
    "wrap": Constraint(
        "XP that no φ contains",
        of_node=lambda n, s: (
            -s.related(wrapped_by, n.start, n.end) if (n.label, n.mother) == (PHI, IOTA) else 0
        ),
        at_first=_every_xp,
        sees_xps=True,
    ),
    "bin-min": Constraint(
        "φ with fewer than two daughters",
        of_joint=lambda j, _: j.mother == PHI and not j.right and j.passed < 2,
    ),
    "bin-max": Constraint(
        "φ with more than two daughters",
        of_joint=lambda j, _: j.mother == PHI and not j.right and j.passed > 2,
    ),
    "bin-min-words": Constraint(
        "φ with fewer than two ω", of_node=lambda n, _: n.label == PHI and n.end - n.start < 2
    ),
    "bin-max-words": Constraint(
        "φ with more than two ω", of_node=lambda n, _: n.label == PHI and n.end - n.start > 2
    ),
    "strong-start": Constraint(
        "φ or ι whose first daughter is of a lower level than its second",
        of_joint=lambda j, _: j.passed == 1 and _LEVELS[j.left] < _LEVELS.get(j.right, 0),
    ),
    "equal-sisters": Constraint(
        "pair of adjacent sisters of different levels",
        of_joint=lambda j, _: bool(j.left and j.right) and j.left != j.right,
    ),
    "non-recursivity": Constraint(
        "φ whose mother is a φ", of_node=lambda n, _: n.label == PHI == n.mother
    ),
    "exhaustivity": Constraint(
        "ω whose mother is an ι", of_node=lambda n, _: (n.label, n.mother) == (OMEGA, IOTA)
    ),
    "star-phi": Constraint("φ", of_node=lambda n, _: n.label == PHI),
}

#: A constraint of a ranking, with the sentence as it sees it.
Judge = tuple[Constraint, Input]


def violations(structure: Structure, judges: Sequence[Judge]) -> list[int]:
    """Count a candidate's violations of each constraint."""
    nodes, joints = [Daughter(*structure[0][:3], "")], []
    for mother, daughters, _ in families(structure, range(structure[0].end + 1)):
        nodes += [Daughter(*daughter[:3], mother.label) for daughter in daughters]
        labels = pairwise(["", *(daughter.label for daughter in daughters), ""])
        positions = [mother.start, *(daughter.end for daughter in daughters)]
        for passed, (position, sides) in enumerate(zip(positions, labels, strict=True)):
            joints.append(Joint(mother.label, position, min(passed, MANY), *sides))
    return [
        constraint.at_first(syntax)
        + sum(constraint.of_node(node, syntax) for node in nodes if constraint.of_node)
        + sum(constraint.of_joint(joint, syntax) for joint in joints if constraint.of_joint)
        for constraint, syntax in judges
    ]
