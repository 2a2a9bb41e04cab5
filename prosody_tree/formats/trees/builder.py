"""Makes a `Sentence` of a tree's nodes and leaves, keeping only what is spoken.

A word that is not alone under a tag is left for the tagger. Null elements are no words (see
`leaves.py`), and neither are a treebank's own notes, such as `(CODE <P_12>)`.
"""

from dataclasses import dataclass, field

from prosody_tree.base import limits
from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Constituent, Null, Sentence, Token
from prosody_tree.formats.trees import leaves
from prosody_tree.formats.trees.escapes import unescape
from prosody_tree.formats.trees.labels import head_of, is_phrasal, is_raised_verb
from prosody_tree.syntax.tagging import is_tag, tagset
from prosody_tree.text.characters import normalise
from prosody_tree.text.tokens import lay_out, tokeniser

NOTES = ("CODE", "ID", "METADATA")
_WH_INDEX = regex(r"W\w+.*-(\d+)")
_TRACE = regex(r"\*T\*(?:-(\d+))?")
_CHUNK_LEAF = regex(r"(.+)/([^/]+)")
#: What a treebank adds to a tag: a grammatical function, or features.
_TAG_SUFFIX = regex(r"(?<=.)(##.*|[-:]{1,2}[A-Z]*\d?)$")


@dataclass(slots=True)
class _Open:
    label: str
    place: Place
    start: int
    #: Whether the node is a note, or inside one.
    unspoken: bool
    features: tuple[str, ...]
    words: int = 0
    nodes: int = 0
    #: The null elements that hang from it, each with its number among the leaves.
    nulls: list[tuple[int, Null]] = field(default_factory=list)


class TreeBuilder:
    """Takes the events of one tree, from left to right."""

    def __init__(
        self, language: Language, place: Place, name: str = "", typed: bool = False
    ) -> None:
        #: In a typed tree, a bracket with no label is a phrase; in a treebank, only wrapping.
        self._typed = typed
        #: The leaf that was last given. Whether it is spoken may depend on what follows it.
        self._leaf: tuple[str, tuple[str, ...], bool] | None = None
        self._features: list[tuple[str, ...]] = []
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

    def open(self, label: str, place: Place, features: tuple[str, ...] = ()) -> None:
        """Start a node below the one that is open."""
        self._settle()
        if len(self._stack) == limits.TREE_DEPTH:
            cause = f"this tree is deeper than the limit of {limits.TREE_DEPTH:,} levels"
            raise ProsodyError(cause, place)
        unspoken = label in NOTES
        self._has_note |= unspoken
        if self._stack:
            self._stack[-1].nodes += 1
            unspoken |= self._stack[-1].unspoken
        if moved := _WH_INDEX.fullmatch(label):
            self._wh_indices.add(moved[1])
        self._stack.append(_Open(label, place, len(self._tokens), unspoken, features))

    def word(self, text: str, features: tuple[str, ...] = (), is_spoken: bool = False) -> None:
        """Add a leaf to the open node. Unless it `is_spoken` for sure, it may be a null element."""
        self._settle()
        self._stack[-1].words += 1
        self._leaf = text, features, is_spoken

    def null(self, text: str) -> None:
        """Add a leaf that is surely unspoken."""
        self._settle()
        self._stack[-1].words += 1
        self._add_null(text)

    def _settle(self, is_last: bool = False) -> None:
        if self._leaf is None:
            return
        (text, features, is_spoken), self._leaf, parent = self._leaf, None, self._stack[-1]
        tag = self._tag(parent.label)
        is_exact = tag in tagset(self._language)
        is_alone = is_last and parent.words + parent.nodes == 1
        may_be_null = not is_spoken and (unescape(text) == text or parent.label == "-NONE-")
        if parent.unspoken:
            self._id = text if parent.label == "ID" else self._id
        elif may_be_null and leaves.is_null(text, parent.label, is_alone, is_exact):
            self._add_null(text)
        elif not tag and (leaf := _CHUNK_LEAF.fullmatch(text)) and self._is_chunk_tag(leaf[2]):
            self._add(leaf[1], leaf[2], features)
        else:
            word, marks = (text, ()) if is_exact or is_spoken else leaves.without_marks(text)
            self._add(word, tag, (*marks, *features))

    def _add_null(self, text: str) -> None:
        self._leaves += 1
        self._stack[-1].nulls.append(
            (self._leaves, Null(len(self._tokens), -1, "", normalise(text)))
        )
        if trace := _TRACE.fullmatch(text):
            self._traces.append((len(self._tokens), trace[1]))

    def _tag(self, label: str) -> str:
        """Return the tag that a label stands for, or the empty string. A raised verb is a verb."""
        if is_raised_verb(label):
            label = "V"
        for spelling in label, unescape(label), _TAG_SUFFIX.sub("", label):
            if is_tag(spelling, self._language):
                return spelling
        return head_of(label) if self._typed and is_tag(head_of(label), self._language) else ""

    def _is_chunk_tag(self, tag: str) -> bool:
        """NLTK prints a chunk's words as `ferry/NN`. A short coarse tag could be part of a word."""
        known = tagset(self._language)
        return tag in known or tag in known.values() or tag in ("(", ")")

    def _add(self, text: str, tag: str, features: tuple[str, ...]) -> None:
        if word := normalise(unescape(text)):
            first, *rest = [word] if tag else tokeniser(self._language).split_leaf(word)
            self._tokens += [Token(first, 0, tag, features=features), *(Token(x, 0) for x in rest)]

    def close(self) -> None:
        """End the open node, which must have something under it."""
        self._settle(is_last=True)
        node = self._stack.pop()
        if not (node.words or node.nodes or node.unspoken):
            raise ProsodyError(f"{node.label or 'this bracket'} has no word under it", node.place)
        if node.start == len(self._tokens):
            if node.nulls and self._stack:
                text = " ".join(null.text for _, null in node.nulls)
                label = "" if node.label == "-NONE-" else node.label
                self._stack[-1].nulls.append((self._leaves, Null(node.start, -1, label, text)))
        elif not (node.label or self._typed):
            self._nulls += [(number, null, -1) for number, null in node.nulls]
        elif (
            node.nodes or node.words > 1 or not node.label or is_phrasal(node.label, self._language)
        ):
            self._nulls += [(number, null, len(self._constituents)) for number, null in node.nulls]
            self._constituents.append(Constituent(node.label, node.start, len(self._tokens)))
            self._features.append(node.features)
        elif node.label not in tagset(self._language) or node.features:
            token = self._tokens[node.start]
            features = (*node.features, *token.features)
            self._tokens[node.start] = token._replace(given_tag=node.label, features=features)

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
        return Sentence(
            text,
            tokens,
            parse,
            traces,
            id=self._id,
            nulls=nulls,
            features=tuple(self._features[k] for k in order) if any(self._features) else (),
            typed=self._typed or not all(token.tag for token in tokens),
            place=self._place,
        )
