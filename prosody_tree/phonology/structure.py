"""Prosodic structure: domains over phonological words, listed in preorder like a parse.

Ranked constraints choose among ι and φ, with any branching and either of them recursive. The other
models build an *indexed tree*, whose leaves are φ and whose other nodes each join two daughters:

    {(cats (dogs)) birds}                    ι 0-3, φ 0-2, φ 1-2
    (5 (3 (φ cats) (φ dogs)) (φ birds))      5 0-3, 3 0-2, φ 0-1, φ 1-2, φ 2-3

The ω are left implicit. The boundaries follow from either kind.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple, TypeVar

from prosody_tree.base.sentence import in_preorder
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.bundling import Decision, bundled_boundaries

IOTA, PHI, OMEGA = "ι", "φ", "ω"
_T = TypeVar("_T")
_RULES = {3: "iota_edge", 2: "maximal_phi_edge", 1: "phi_edge"}
_REASONS = {
    3: "the edge of an ι",
    2: "the edge of a φ directly under an ι",
    1: "the edge of a φ in a φ",
}


class Domain(NamedTuple):
    """A prosodic constituent: an ι, a φ, an ω, or a node that is labelled with its index."""

    label: str
    start: int
    end: int
    #: For a node, the boundary between its two daughters.
    boundary: Boundary | None = None


Structure = tuple[Domain, ...]


def indexed_tree(boundaries: Iterable[Boundary], analysis: Analysis) -> Structure:
    """Return the tree that has a node for each boundary, and a φ between each two."""
    nodes = [Domain(str(b.index), b.start, b.end, b) for b in boundaries]
    positions = sorted(node.boundary.position for node in nodes if node.boundary)
    leaves = (Domain(PHI, *span) for span in pairwise([0, *positions, len(analysis.words)]))
    return in_preorder([*nodes, *leaves])


def is_indexed(structure: Structure) -> bool:
    """Whether it is an indexed tree, which has no ι."""
    return structure[0].label != IOTA


class Family(NamedTuple):
    """A domain with its daughters, ω included, and how many domains stand above it."""

    mother: Domain
    daughters: list[Domain]
    depth: int


def families(structure: Structure, word_edges: Sequence[int]) -> Iterator[Family]:
    """Yield each domain's family, daughters first. `word_edges` are those of the ω."""
    stack: list[Family] = []
    waiting = list(reversed(structure))
    for start, end in pairwise(word_edges):
        while waiting and waiting[-1].start == start:
            if stack:
                stack[-1].daughters.append(waiting[-1])
            stack.append(Family(waiting.pop(), [], len(stack)))
        stack[-1].daughters.append(Domain(OMEGA, start, end))
        while stack and stack[-1].mother.end == end:
            yield stack.pop()


def fold_structure(
    structure: Structure,
    word_edges: Sequence[int],
    word: Callable[[int, int], _T],
    join: Callable[[Domain, list[_T]], _T],
) -> _T:
    """Build a value for the structure from its ω up, without recursion."""
    built: list[_T] = []
    for mother, daughters, _ in families(structure, word_edges):
        below = [word(d.start, d.end) if d.label == OMEGA else built.pop() for d in daughters[::-1]]
        built.append(join(mother, below[::-1]))
    return built[0]


def fault_in(structure: Structure, word_edges: Sequence[int]) -> str:
    """Say why nested domains are no prosodic structure; the empty string if they are one."""
    if not structure or structure[0] != Domain(IOTA, word_edges[0], word_edges[-1]):
        return "the whole must be one ι, in { }"
    for mother, daughters, _ in families(structure, word_edges):
        labels = [daughter.label for daughter in daughters]
        if labels == [mother.label]:
            return (
                f"{'an' if mother.label == IOTA else 'a'} {mother.label} cannot hold just another"
            )
        if mother.label == PHI and IOTA in labels:
            return "a φ cannot hold an ι"
        if mother.label == IOTA and set(labels) == {OMEGA}:
            return "an ι must hold a φ, in ( )"
    return ""


def strength_between(left: str, right: str, mother: str) -> int:
    """Return the strength of the boundary between two sisters, by their labels; 0 for none."""
    if IOTA in (left, right):
        return 3
    if PHI in (left, right):
        return 2 if mother == IOTA else 1
    return 0


def boundaries_of(structure: Structure, analysis: Analysis) -> tuple[Boundary, ...]:
    """Return the boundaries from left to right.

    Each stands in a binary tree. So the sisters under an ι or a φ are bundled from the left, the
    weakest edges first, but the nodes that this makes are no part of the structure.
    """
    if is_indexed(structure):
        own = (domain.boundary for domain in structure if domain.boundary)
        return tuple(sorted(own, key=attrgetter("position")))
    decisions, ranks = {}, {}
    for mother, daughters, depth in families(structure, analysis.word_edges):
        for left, right in pairwise(daughters):
            if strength := strength_between(left.label, right.label, mother.label):
                decisions[left.end] = Decision(strength, _RULES[strength], _REASONS[strength])
                ranks[left.end] = (-depth, float(strength))
    return bundled_boundaries(analysis, decisions, ranks)
