"""Prosodic structure: domains over phonological words, listed in preorder like a parse.

Ranked constraints choose among ι and φ, with any branching and either of them recursive. The other
models build an *indexed tree*, whose leaves are φ and whose other nodes each join two daughters:

    {(cats (dogs)) birds}                    ι 0-3, φ 0-2, φ 1-2
    (5 (3 (φ cats) (φ dogs)) (φ birds))      5 0-3, 3 0-2, φ 0-1, φ 1-2, φ 2-3

The ω are usually left implicit, since they are settled before any model runs. Under `--gen clitics`
the constraints choose them too. They are then listed like any other domain, and the leaves are
words. A word that is in no ω is a *stray syllable*:

    {(to [John])}                            ι 0-2, φ 0-2, ω 1-2

The boundaries follow from any of these kinds.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple, TypeVar

from prosody_tree.base.sentence import in_preorder
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.bundling import Decision, bundled_boundaries

IOTA, PHI, OMEGA, SYLLABLE, WORD = "ι", "φ", "ω", "σ", "word"
#: The height of each label in the prosodic hierarchy.
LEVELS = {WORD: 0, OMEGA: 1, PHI: 2, IOTA: 3}
_T = TypeVar("_T")
#: For each strength, the decision that is reported for a boundary between two sisters.
_DECISIONS = {
    3: Decision(3, "iota_edge", "the edge of an ι"),
    2: Decision(2, "maximal_phi_edge", "the edge of a φ directly under an ι"),
    1: Decision(1, "phi_edge", "the edge of a φ in a φ"),
}


class Domain(NamedTuple):
    """A prosodic constituent: an ι, a φ, an ω, or a node that is labelled with its index."""

    label: str
    start: int
    end: int
    #: For a node, the boundary between its two daughters.
    boundary: Boundary | None = None
    #: For the root of a candidate in which words have moved, the input position of each word.
    order: tuple[int, ...] = ()


#: A prosodic structure: its domains in preorder.
Structure = tuple[Domain, ...]


def indexed_tree(boundaries: Iterable[Boundary], analysis: Analysis) -> Structure:
    """Build a sentence's binary prosodic tree from its boundaries, and return it in preorder.

    Each `Boundary` becomes a node over the words from its `start` up to its `end`, so those spans
    decide the shape. The tree is *indexed* because each such node is labelled with a number, its
    boundary's salience index. The leaves are φ, one for each run of words between boundaries. For
    example, one boundary with the index 3 in "cats purr" gives `(3 (φ cats) (φ purr))`.
    """
    nodes = [Domain(str(b.index), b.start, b.end, b) for b in boundaries]
    positions = sorted(node.boundary.position for node in nodes if node.boundary)
    leaves = (Domain(PHI, *span) for span in pairwise([0, *positions, len(analysis.words)]))
    return in_preorder([*nodes, *leaves])


def is_indexed(structure: Structure) -> bool:
    """Whether a structure is a binary tree with salience indices, as opposed to one of ι and φ."""
    return structure[0].label != IOTA


def lists_omegas(structure: Structure) -> bool:
    """Whether a structure lists its own ω, so that its leaves are words."""
    return any(domain.label == OMEGA for domain in structure)


def omegas_and_strays(structure: Structure) -> list[Domain]:
    """Return the outermost ω and the stray syllables of a structure that lists its ω, in order."""
    parts = (
        daughter._replace(label=leaf_label(daughter, mother))
        for mother, daughters, _ in families(structure, range(structure[0].end + 1))
        for daughter in daughters
        if LEVELS[daughter.label] <= LEVELS[OMEGA] < LEVELS[mother.label]
    )
    return sorted(parts, key=attrgetter("start"))


def leaf_label(leaf: Domain, mother: Domain) -> str:
    """Return the label to show over a leaf: ω, σ for a stray syllable, or "" for a word in an ω."""
    if leaf.label != WORD:
        return leaf.label
    return "" if mother.label == OMEGA else SYLLABLE


class Family(NamedTuple):
    """One node of a prosodic tree, with its daughters (leaves included) and its depth."""

    mother: Domain
    daughters: list[Domain]
    depth: int


def families(structure: Structure, word_edges: Sequence[int]) -> Iterator[Family]:
    """Yield each domain of a structure with its daughters and its depth, from the bottom up.

    `word_edges` are the positions of the edges of the leaves. The leaves are ω, unless the
    structure lists its own ω. They are then words.
    """
    leaf = WORD if lists_omegas(structure) else OMEGA
    stack: list[Family] = []
    waiting = list(reversed(structure))
    for start, end in pairwise(word_edges):
        while waiting and waiting[-1].start == start:
            if stack:
                stack[-1].daughters.append(waiting[-1])
            stack.append(Family(waiting.pop(), [], len(stack)))
        stack[-1].daughters.append(Domain(leaf, start, end))
        while stack and stack[-1].mother.end == end:
            yield stack.pop()


def fold_structure(
    structure: Structure,
    word_edges: Sequence[int],
    leaf: Callable[[str, int, int], _T],
    join: Callable[[Domain, list[_T]], _T],
) -> _T:
    """Compute a value for a structure from the bottom up, without recursion.

    `leaf(label, start, end)` gives the value of a leaf, whose label is that of `leaf_label`.
    `join(domain, values)` gives the value of a domain, from the values of its daughters.
    """
    built: list[_T] = []
    lowest = WORD if lists_omegas(structure) else OMEGA
    for mother, daughters, _ in families(structure, word_edges):
        below = [
            leaf(leaf_label(d, mother), d.start, d.end) if d.label == lowest else built.pop()
            for d in reversed(daughters)
        ]
        built.append(join(mother, below[::-1]))
    return built[0]


def fault_in(structure: Structure, word_edges: Sequence[int]) -> str:
    """Return the reason why a structure of ι, φ and ω is ill-formed, or else the empty string."""
    if not structure or structure[0][:3] != (IOTA, word_edges[0], word_edges[-1]):
        return "the whole must be one ι, in { }"
    for mother, daughters, _ in families(structure, word_edges):
        labels = [daughter.label for daughter in daughters]
        if labels == [mother.label]:
            article = "a" if mother.label == PHI else "an"
            return f"{article} {mother.label} cannot hold just another"
        if mother.label == OMEGA and not {WORD, OMEGA}.issuperset(labels):
            return "an ω can hold only words and other ω"
        if mother.label == PHI and labels == [IOTA]:
            return "a φ cannot hold just an ι"
        if mother.label == PHI and set(labels) == {WORD}:
            return "a φ must hold an ω, in [ ]"
        if mother.label == IOTA and {WORD, OMEGA}.issuperset(labels):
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
    """Return the boundaries that a prosodic structure implies, from left to right.

    Every `Boundary` describes a node of a binary tree. So the sisters under an ι or a φ are bundled
    from the left, the weakest edges first. The nodes that this makes are no part of the structure.
    """
    if is_indexed(structure):
        boundaries = (domain.boundary for domain in structure if domain.boundary)
        return tuple(sorted(boundaries, key=attrgetter("position")))
    decisions, ranks = {}, {}
    for mother, daughters, depth in families(structure, analysis.word_edges):
        for left, right in pairwise(daughters):
            if strength := strength_between(left.label, right.label, mother.label):
                decisions[left.end] = _DECISIONS[strength]
                ranks[left.end] = (-depth, float(strength))
    return bundled_boundaries(analysis, decisions, ranks)
