"""Converts to and from `nltk.Tree`.

A syntactic parse can be read as a sentence. A phrasing can be written as a tree and read back.
"""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from prosody_tree.base.errors import NOWHERE, Place, ProsodyError
from prosody_tree.base.language import Language, load_language
from prosody_tree.base.sentence import Sentence, Token, in_preorder
from prosody_tree.formats.trees.builder import TreeBuilder
from prosody_tree.formats.trees.escapes import unescape
from prosody_tree.phonology import structure
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, fold, structure_of
from prosody_tree.text.tokens import with_offsets
from prosody_tree.text.words import Word

_CLOSE = object()
#: The paper's lowest indices for a secondary and a primary boundary. They give the strengths in a
#: tree that has been through text and kept only its indices.
_CUT_OFFS = (4, 8)


def _walk(tree: Any) -> Iterator[Any]:
    """Walk an `nltk.Tree` from left to right, without recursion.

    This yields each subtree as it opens, each leaf, and `_CLOSE` as a subtree closes.
    """
    if not hasattr(tree, "label"):
        raise ProsodyError(f"expected text or an nltk.Tree, not {type(tree).__name__}")
    stack = [tree]
    while stack:
        item = stack.pop()
        yield item
        if hasattr(item, "label"):
            stack += [_CLOSE, *reversed(item)]


def parsed_sentence(tree: Any, language: Language, place: Place = NOWHERE) -> Sentence:
    """Return the sentence of a syntactic `nltk.Tree`, just as its bracketed text would be read."""
    builder = TreeBuilder(language, place)
    for item in _walk(tree):
        if item is _CLOSE:
            builder.close()
        elif hasattr(item, "label"):
            builder.open(str(item.label()), place)
        elif isinstance(item, tuple):  # NLTK's chunkers have (word, tag) for a leaf
            builder.open(str(item[1]), place)
            builder.add_word(str(item[0]))
            builder.close()
        else:
            builder.add_word(str(item))
    return builder.sentence()


def to_nltk(phrasing: Phrasing) -> Any:
    """Return the indexed tree as an `nltk.Tree`, labelled as in `--to brackets`.

    Each indexed node has its `Boundary` as the attribute `boundary`, and the root has `text`. The
    `optimality` model gives its own tree of ι, φ and ω instead, with σ for a stray syllable.

    >>> import prosody_tree
    >>> (phrasing,) = prosody_tree.phrase("The old ferry sank.", rules="bf1990")
    >>> print(to_nltk(phrasing))
    (4 (φ (ω The old) (ω ferry)) (φ (ω sank.)))
    """
    from nltk.tree import Tree

    def leaf(label: str, start: int, end: int) -> Any:
        """Return the NLTK node over the words from `start` up to `end`, or else the bare word."""
        words = analysis_of(phrasing).written[start:end]
        return Tree(label, words) if label else words[0]

    def join(mother: structure.Domain, daughters: list[Any]) -> Any:
        """Return the NLTK node of a domain, given the nodes of its daughters."""
        tree = Tree(mother.label, daughters)
        if mother.boundary:
            tree.boundary = mother.boundary
        return tree

    tree = fold(phrasing, leaf, join)
    if structure.lists_omegas(structure_of(phrasing)):
        tree.lists_omegas = True
    tree.text = phrasing.text
    return tree


def from_nltk(tree: Any, *, lang: str = "en") -> Phrasing:
    """Return the phrasing that an indexed tree stands for; the inverse of `to_nltk`.

    A node with no `boundary` attribute takes its strength from the paper's cut-offs.

    >>> from nltk import Tree
    >>> print(from_nltk(Tree.fromstring("(4 (φ (ω The old) (ω ferry)) (φ (ω sank.)))")))
    The old ferry | sank.
    """
    language = load_language(lang)
    words: list[str] = []
    word_ends: list[int] = []
    phis: list[PhiPhrase] = []
    nodes: list[tuple[Any, int, int, int]] = []  # each with its start, boundary and end
    stack: list[tuple[Any, int]] = []
    domains: list[structure.Domain] = []
    is_structure = hasattr(tree, "label") and tree.label() == structure.IOTA
    lists_omegas = is_structure and _lists_omegas(tree)
    last_start = 0
    for item in _walk(tree):
        if hasattr(item, "label"):
            _check_node(item, is_structure)
            stack.append((item, len(words)))
        elif item is not _CLOSE:
            words.append(item if hasattr(tree, "text") else unescape(item))
        else:
            node, start = stack.pop()
            if lists_omegas and node.label() == structure.SYLLABLE:
                continue
            if node.label() == "ω" and not lists_omegas:
                word_ends.append(len(words))
            elif is_structure:
                domains.append(structure.Domain(node.label(), start, len(words)))
            elif node.label() == "φ":
                phis.append(PhiPhrase(start, len(words), len(words) - 1))
            else:
                nodes.append((node, start, last_start, len(words)))
            last_start = start
    if lists_omegas:
        word_ends = list(range(1, len(words) + 1))
    if is_structure:
        domains = list(in_preorder(reversed(domains)))
        if cause := structure.fault_in(tuple(domains), [0, *word_ends]):
            raise ProsodyError(f"this is not a prosodic structure: {cause}")
        phrasal = (domain for domain in domains if domain.label != structure.OMEGA)
        edges = sorted({edge for domain in phrasal for edge in (domain.start, domain.end)})
        phis = [PhiPhrase(start, end, end - 1) for start, end in pairwise(edges)]
    if not phis:
        raise ProsodyError("this is not an indexed tree: it has no φ-phrase")
    tokens = [Token(word, 0) for word in words]
    text = getattr(tree, "text", "")
    if not with_offsets(text, tokens):
        text = (" " if language.spaced else "").join(words)
    analysis = Analysis(
        Sentence(text, with_offsets(text, tokens), ()),
        language,
        ("",) * len(words),
        (),
        (),
        tuple(Word(k, k + 1, k, k) for k in range(len(words))),
        tuple(word_ends),
        tuple(phis),
    )
    boundaries = [_boundary(analysis, step, *node) for step, node in enumerate(nodes, 1)]
    prosodic_tree = tuple(domains) or structure.indexed_tree(boundaries, analysis)
    return Phrasing(analysis, prosodic_tree, "nltk")


def _lists_omegas(tree: Any) -> bool:
    """Whether a tree's ω were chosen by constraints, as a stray σ or an ω inside an ω shows."""
    nodes = [item for item in _walk(tree) if hasattr(item, "label")]
    return hasattr(tree, "lists_omegas") or any(
        node.label() == structure.SYLLABLE or (node.label() == "ω" and node.height() > 2)
        for node in nodes
    )


def _check_node(node: Any, is_structure: bool) -> None:
    """Raise an error unless an NLTK node has a label and daughters that fit a prosodic tree.

    `is_structure` says that the tree is one of ι, φ and ω, and not an indexed tree.
    """
    label = str(node.label())
    below = [str(child.label()) if hasattr(child, "label") else "" for child in node]
    words = sum(isinstance(child, str) and child == child.strip() != "" for child in node)
    if label == "ω":
        well_formed = words + (below.count("ω") if is_structure else 0) == len(node)
    elif is_structure and label == structure.SYLLABLE:
        well_formed = words == len(node) == 1
    elif is_structure:
        well_formed = label in (structure.IOTA, structure.PHI) and "" not in below
    elif label == "φ":
        well_formed = set(below) == {"ω"}
    else:
        well_formed = label.isdecimal() and len(node) == 2 and not {"ω", ""} & set(below)
    if not (well_formed and below):
        raise ProsodyError(
            f"this is not an indexed tree, at the node {label!r}: an index has two daughters, "
            "φ holds ω, and ω holds words. To phrase a parse, give it to phrase()"
        )


def _boundary(
    analysis: Analysis, step: int, node: Any, start: int, position: int, end: int
) -> Boundary:
    """Return the boundary at `position` that a node of an indexed NLTK tree stands for.

    A node that `to_nltk` made keeps its strength, rule, reason and step. Any other takes its
    strength from its index.
    """
    fields: dict[str, Any] = {"index": int(node.label()), "start": start, "end": end}
    fields |= {"position": position, "offset": analysis.offset(position)}
    if isinstance(saved := getattr(node, "boundary", None), Boundary):
        return replace(saved, **fields)
    strength = 1 + bisect(_CUT_OFFS, fields["index"])
    return Boundary(strength=strength, rule="given", reason="read from a tree", step=step, **fields)
