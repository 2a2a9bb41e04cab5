"""Prosodic structure with any branching: ι and φ over phonological words, either of them recursive.

    {(cats (dogs)) birds}            ι 0-3, φ 0-2, φ 1-2

Like a parse, it is the list of its constituents in preorder. The ω are left implicit.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from prosody_tree.base.sentence import Constituent
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision, bundled_boundaries
from prosody_tree.phonology.phrasing import Boundary

IOTA, PHI, OMEGA = "ι", "φ", "ω"
Structure = tuple[Constituent, ...]
_T = TypeVar("_T")
_RULES = {3: "iota_edge", 2: "maximal_phi_edge", 1: "phi_edge"}
_REASONS = {
    3: "the edge of an ι",
    2: "the edge of a φ directly under an ι",
    1: "the edge of a φ in a φ",
}


class Family(NamedTuple):
    """A constituent with its daughters, ω included, and how many constituents stand above it."""

    mother: Constituent
    daughters: list[Constituent]
    depth: int


def families(structure: Structure, word_edges: Sequence[int]) -> Iterator[Family]:
    """Yield each constituent's family, daughters first. `word_edges` are those of the ω."""
    stack: list[Family] = []
    waiting = list(reversed(structure))
    for start, end in pairwise(word_edges):
        while waiting and waiting[-1].start == start:
            if stack:
                stack[-1].daughters.append(waiting[-1])
            stack.append(Family(waiting.pop(), [], len(stack)))
        stack[-1].daughters.append(Constituent(OMEGA, start, end))
        while stack and stack[-1].mother.end == end:
            yield stack.pop()


def fold_structure(
    structure: Structure,
    word_edges: Sequence[int],
    word: Callable[[int, int], _T],
    join: Callable[[Constituent, list[_T]], _T],
) -> _T:
    """Build a value for the structure from its ω up, without recursion."""
    built: dict[Constituent, _T] = {}
    for mother, daughters, _ in families(structure, word_edges):
        below = [word(d.start, d.end) if d.label == OMEGA else built.pop(d) for d in daughters]
        built[mother] = join(mother, below)
    return built[structure[0]]


def fault_in(structure: Structure, word_edges: Sequence[int]) -> str:
    """Say why nested constituents are no prosodic structure; the empty string if they are one."""
    if not structure or structure[0] != (IOTA, word_edges[0], word_edges[-1]):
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
    """Return the structure as a binary tree. Sisters bundle from the left, weakest edge first."""
    decisions, ranks = {}, {}
    for mother, daughters, depth in families(structure, analysis.word_edges):
        for left, right in pairwise(daughters):
            if strength := strength_between(left.label, right.label, mother.label):
                decisions[left.end] = Decision(strength, _RULES[strength], _REASONS[strength])
                ranks[left.end] = (-depth, float(strength))
    return bundled_boundaries(analysis, decisions, ranks)
