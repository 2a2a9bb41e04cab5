"""Makes a `Sentence` of a tree's nodes and leaves, keeping only what is spoken.

A word that is not alone under a tag is left for the tagger. These leaves are not words:

    (-NONE- *T*-1)   (NP *T*-1)   (C 0)   [NP ∅]   [NP t_i]        null elements
    (CODE <P_12>)   (ID LETTERS,12.3)                              notes of the treebank's own
"""

import re
from dataclasses import dataclass, field

from prosody_tree.base import limits
from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Null, Sentence, Token
from prosody_tree.formats.ptb.escapes import unescape
from prosody_tree.syntax.categories import CLAUSES, category_in, is_xp
from prosody_tree.syntax.tagging import is_tag, tagset
from prosody_tree.text.characters import normalise
from prosody_tree.text.tokens import lay_out, tokeniser

_NOTES = ("CODE", "ID", "METADATA")
_WH_INDEX = re.compile(r"W\w+.*-(\d+)")
_TRACE = re.compile(r"\*T\*(?:-(\d+))?")
_STARRED = re.compile(r"\*(?:[A-Za-z?]+\*)?[-=]\d+|\*[A-Za-z?]+\*")
#: The nodes in which the Penn-Helsinki corpora write a null element as a bare 0 or star.
_MAY_BE_EMPTY = re.compile(r"C|P|W[A-Z]+P(-.*)?|(VB|BE|HV|DO|MD|NP|PP|ADVP|ADJP|IP|CP)\b.*")
_SUBSCRIPT = re.compile(
    r"""(?: \$? _ (?: [a-z] | \d | \{[\w*/,?]{1,9}\} ) \$?
          | \\textsubscript\{\w+\} | <sub>\w+</sub> | [ᵢⱼₖ] )
        (?= (?:['’]s)? [.,;:?!]* $ )""",
    re.VERBOSE,
)
_TYPED_NULL = re.compile(r"[∅Ø]|PRO|\$?t(_\w+|\d+|[₀-₉])?\$?|\\trace|\$\\(emptyset|varnothing)\$")
_CHUNK_LEAF = re.compile(r"(.+)/([^/]+)")
#: What a treebank adds to a tag: a grammatical function, or features.
_TAG_SUFFIX = re.compile(r"(?<=.)(##.*|[-:]{1,2}[A-Z]*\d?)$")


@dataclass(slots=True)
class _Open:
    label: str
    place: Place
    start: int
    #: Whether the node is a note, or inside one.
    unspoken: bool
    words: int = 0
    nodes: int = 0
    #: The null elements that hang from it, each with its number among the leaves.
    nulls: list[tuple[int, Null]] = field(default_factory=list)


class TreeBuilder:
    """Takes the events of one tree, from left to right."""

    def __init__(self, language: Language, place: Place, name: str = "") -> None:
        self._language, self._place, self._id = language, place, name
        self._stack: list[_Open] = []
        self._tokens: list[Token] = []
        self._constituents: list[Constituent] = []
        self._traces: list[tuple[int, str | None]] = []
        self._wh_indices: set[str | None] = {None}
        #: Each null element's number, itself, and its mother's place in the order of closing.
        self._nulls: list[tuple[int, Null, int]] = []
        self._leaves, self._has_note = 0, False

    @property
    def is_only_a_note(self) -> bool:
        """Whether the tree is the treebank's own remark, such as a page number, and no sentence."""
        return self._has_note and not self._tokens

    def open(self, label: str, place: Place) -> None:
        """Start a node below the one that is open."""
        if len(self._stack) == limits.TREE_DEPTH:
            cause = f"this tree is deeper than the limit of {limits.TREE_DEPTH:,} levels"
            raise ProsodyError(cause, place)
        unspoken = label in _NOTES
        self._has_note |= unspoken
        if self._stack:
            self._stack[-1].nodes += 1
            unspoken |= self._stack[-1].unspoken
        if moved := _WH_INDEX.fullmatch(label):
            self._wh_indices.add(moved[1])
        self._stack.append(_Open(label, place, len(self._tokens), unspoken))

    def word(self, text: str) -> None:
        """Add a leaf to the open node. A null element adds no token."""
        parent = self._stack[-1]
        parent.words += 1
        self._leaves += 1
        tag = self._tag(parent.label)
        is_exact = tag in tagset(self._language)
        if parent.unspoken:
            self._id = text if parent.label == "ID" else self._id
        elif self._is_null(text, parent.label, is_exact):
            parent.nulls.append((self._leaves, Null(len(self._tokens), -1, "", normalise(text))))
            if trace := _TRACE.fullmatch(text):
                self._traces.append((len(self._tokens), trace[1]))
        elif not tag and (leaf := _CHUNK_LEAF.fullmatch(text)) and self._is_chunk_tag(leaf[2]):
            self._add(leaf[1], leaf[2])
        else:
            self._add(text if is_exact else _without_subscript(text), tag)

    def _tag(self, label: str) -> str:
        """Return the tag that a label stands for, or the empty string."""
        for spelling in label, unescape(label), _TAG_SUFFIX.sub("", label):
            if is_tag(spelling, self._language):
                return spelling
        return ""

    def _is_null(self, text: str, label: str, under_exact_tag: bool) -> bool:
        if label == "-NONE-":
            return True
        if text in ("0", "*"):
            return _MAY_BE_EMPTY.fullmatch(label) is not None and (text, label) != ("0", "NP")
        if under_exact_tag or unescape(text) != text:
            return False
        return bool(_STARRED.fullmatch(text) or _TYPED_NULL.fullmatch(_without_subscript(text)))

    def _is_chunk_tag(self, tag: str) -> bool:
        """NLTK prints a chunk's words as `ferry/NN`. A short coarse tag could be part of a word."""
        known = tagset(self._language)
        return tag in known or tag in known.values() or tag in ("(", ")")

    def _add(self, text: str, tag: str) -> None:
        if word := normalise(unescape(text)):
            pieces = [word] if tag else tokeniser(self._language).split_leaf(word)
            self._tokens += [Token(piece, 0, tag) for piece in pieces]

    def close(self) -> None:
        """End the open node, which must have something under it."""
        node = self._stack.pop()
        if not (node.words or node.nodes or node.unspoken):
            raise ProsodyError(f"{node.label or 'this bracket'} has no word under it", node.place)
        if node.start == len(self._tokens):
            if node.nulls and self._stack:
                text = " ".join(null.text for _, null in node.nulls)
                label = "" if node.label == "-NONE-" else node.label
                self._stack[-1].nulls.append((self._leaves, Null(node.start, -1, label, text)))
        elif not node.label:
            self._nulls += [(number, null, -1) for number, null in node.nulls]
        elif node.nodes or node.words > 1 or is_phrasal(node.label, self._language):
            self._nulls += [(number, null, len(self._constituents)) for number, null in node.nulls]
            self._constituents.append(Constituent(node.label, node.start, len(self._tokens)))
        elif node.label not in tagset(self._language):
            self._tokens[node.start] = self._tokens[node.start]._replace(given_tag=node.label)

    def sentence(self) -> Sentence:
        """Return the result, once every node is closed."""
        if not self._tokens:
            raise ProsodyError("this tree has no words, only null elements", self._place)
        text, tokens = lay_out(self._tokens, self._language.spaced)
        traces = tuple(position for position, index in self._traces if index in self._wh_indices)
        closed = self._constituents
        order = sorted(range(len(closed)), key=lambda k: (closed[k].start, -closed[k].end, -k))
        place_of = {-1: -1, **{k: place for place, k in enumerate(order)}}
        nulls = tuple(null._replace(mother=place_of[k]) for _, null, k in sorted(self._nulls))
        parse = tuple(closed[k] for k in order)
        return Sentence(text, tokens, parse, traces, id=self._id, nulls=nulls, place=self._place)


def is_phrasal(label: str, language: Language) -> bool:
    """Whether a label is that of a phrase or a clause, even over a single word."""
    kind = category_in(label, language)
    return (is_xp(kind) or kind in CLAUSES) and not is_tag(label, language)


def _without_subscript(word: str) -> str:
    return _SUBSCRIPT.sub("", word) or word
