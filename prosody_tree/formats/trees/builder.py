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
from prosody_tree.text.tokens import detokenise, tokeniser

#: The labels of the nodes that hold a treebank's own notes, and no speech.
NOTES = ("CODE", "ID", "METADATA")
#: The label of a moved wh-phrase, such as `WHNP-1`. Its trace, `*T*-1`, has the same index.
_WH_INDEX = regex(r"W\w+.*-(\d+)")
_TRACE = regex(r"\*T\*(?:-(\d+))?")
_CHUNK_LEAF = regex(r"(.+)/([^/]+)")
#: The suffix that a treebank adds to a tag: a grammatical function, or features.
_TAG_SUFFIX = regex(r"(?<=.)(##.*|[-:]{1,2}[A-Z]*\d?)$")


@dataclass(slots=True)
class _OpenNode:
    """A node of a tree whose opening bracket has been read, but not yet its closing bracket."""

    label: str
    place: Place
    start: int
    #: Whether the node is a note, or inside one.
    unspoken: bool
    features: tuple[str, ...]
    words: int = 0
    nodes: int = 0
    #: The null elements that hang from the node, each after a number that gives their order.
    nulls: list[tuple[int, Null]] = field(default_factory=list)


class TreeBuilder:
    """Builds a `Sentence` from the nodes and leaves of one tree, given from left to right.

    For `(NP (NN rain))`, the calls are `open`, `open`, `add_word`, `close`, `close` and then
    `sentence`.
    """

    def __init__(
        self, language: Language, place: Place, name: str = "", typed: bool = False
    ) -> None:
        #: Whether a person typed the tree. If so, a bracket with no label is a phrase. In a
        #: treebank, such a bracket only wraps the tree.
        self._typed = typed
        #: The arguments of the last `add_word`. The leaf waits here, because whether it is spoken
        #: may depend on what follows it.
        self._pending_leaf: tuple[str, tuple[str, ...], bool] | None = None
        self._features: list[tuple[str, ...]] = []
        self._language, self._place, self._id = language, place, name
        self._stack: list[_OpenNode] = []
        self._tokens: list[Token] = []
        self._constituents: list[Constituent] = []
        self._traces: list[tuple[int, str | None]] = []
        self._wh_indices: set[str | None] = {None}
        #: For each null element: its number, the element, and its mother's index in
        #: `_constituents`.
        self._nulls: list[tuple[int, Null, int]] = []
        self._null_count, self._has_note = 0, False
        self._doubts: list[str] = []

    @property
    def is_only_a_note(self) -> bool:
        """Whether the tree is the treebank's own remark, such as a page number, and no sentence."""
        return self._has_note and not self._tokens

    def open(self, label: str, place: Place, features: tuple[str, ...] = ()) -> None:
        """Start a new node of the tree, as a daughter of the node that is open."""
        self._flush_leaf()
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
        self._stack.append(_OpenNode(label, place, len(self._tokens), unspoken, features))

    def add_word(self, text: str, features: tuple[str, ...] = (), is_spoken: bool = False) -> None:
        """Add a leaf to the open node.

        The leaf may turn out to be a null element, unless `is_spoken` says that it is a word.
        """
        self._flush_leaf()
        self._stack[-1].words += 1
        self._pending_leaf = text, features, is_spoken

    def add_symbol(self, text: str, features: tuple[str, ...] = ()) -> None:
        """Add a leaf of a schematic tree, such as the `N` of `[NP N]`, to the open node.

        It is a content word unless its label says otherwise. No tagger takes `a` for an article.
        """
        self._flush_leaf()
        self._stack[-1].words += 1
        (symbol, marks), tag = leaves.split_marks(text), self._tag_for(self._stack[-1].label)
        self._tokens.append(
            Token(symbol, 0, tag or "X", guessed=not tag, features=marks + features)
        )

    def add_null(self, text: str, guessed_from: str = "") -> None:
        """Add a null element, a leaf that is not spoken, to the open node.

        If its silence is only a guess, `guessed_from` is the leaf as the user typed it.
        """
        self._flush_leaf()
        self._stack[-1].words += 1
        self._record_null(text, guessed_from)

    def _flush_leaf(self, is_last: bool = False) -> None:
        """Store the pending leaf, if there is one, as a word, a null element or the sentence's id.

        Other text inside a note is dropped. `is_last` says that the leaf's mother is about to
        close.
        """
        if self._pending_leaf is None:
            return
        text, features, is_spoken = self._pending_leaf
        self._pending_leaf, parent = None, self._stack[-1]
        tag = self._tag_for(parent.label)
        is_exact = tag in tagset(self._language)
        is_alone = is_last and parent.words + parent.nodes == 1
        may_be_null = not is_spoken and (unescape(text) == text or parent.label == "-NONE-")
        if parent.unspoken:
            self._id = text if parent.label == "ID" else self._id
        elif may_be_null and leaves.is_null(text, parent.label, is_alone, is_exact):
            is_obvious = parent.label == "-NONE-" or leaves.is_trace(text)
            self._record_null(text, "" if is_obvious else text)
        elif not tag and (leaf := _CHUNK_LEAF.fullmatch(text)) and self._is_chunk_tag(leaf[2]):
            self._add_tokens(leaf[1], leaf[2], features)
        else:
            word, marks = (text, ()) if is_exact or is_spoken else leaves.split_marks(text)
            self._add_tokens(word, tag, (*marks, *features))

    def _record_null(self, text: str, guessed_from: str) -> None:
        """Store an unspoken leaf under the open node, and note its position if it is a `*T*` trace.

        If its silence is only a guess, `guessed_from` is the leaf as typed, and a warning is saved.
        """
        if guessed_from:
            self._doubts.append(
                f"the leaf {guessed_from} was taken to be silent; if it is spoken, write "
                f'"{guessed_from}" in double quotes. If it is silent, write ∅ to stop this warning'
            )
        self._null_count += 1
        null = Null(len(self._tokens), -1, "", normalise(text))
        self._stack[-1].nulls.append((self._null_count, null))
        if trace := _TRACE.fullmatch(text):
            self._traces.append((len(self._tokens), trace[1]))

    def _tag_for(self, label: str) -> str:
        """Return the part-of-speech tag that a node's label stands for, or the empty string.

        A raised verb, such as `T+V`, is a verb.
        """
        if is_raised_verb(label):
            label = "V"
        for spelling in label, unescape(label), _TAG_SUFFIX.sub("", label):
            if is_tag(spelling, self._language):
                return spelling
        return head_of(label) if self._typed and is_tag(head_of(label), self._language) else ""

    def _is_chunk_tag(self, tag: str) -> bool:
        """Return whether the text after a slash in a leaf is a tag, as in NLTK's chunk `ferry/NN`.

        A short coarse tag does not count, because it could be part of a word, as in `A/C`.
        """
        tags = tagset(self._language)
        return tag in tags or tag in tags.values() or tag in ("(", ")")

    def _add_tokens(self, text: str, tag: str, features: tuple[str, ...]) -> None:
        """Add a spoken leaf to the sentence: as one token if it has a tag, or else tokenised."""
        if word := normalise(unescape(text)):
            first, *rest = [word] if tag else tokeniser(self._language).split_leaf(word)
            self._tokens.append(Token(first, 0, tag, features=features))
            self._tokens += [Token(part, 0) for part in rest]

    def close(self) -> None:
        """End the open node, and store it as a constituent, a word's label or a null element.

        A node with nothing under it is an error.
        """
        self._flush_leaf(is_last=True)
        node = self._stack.pop()
        if not (node.words or node.nodes or node.unspoken):
            raise ProsodyError(f"{node.label or 'this bracket'} has no word under it", node.place)
        is_constituent = node.nodes or node.words > 1 or not node.label
        if node.start == len(self._tokens):  # nothing under it is spoken
            if node.nulls and self._stack:
                text = " ".join(null.text for _, null in node.nulls)
                label = "" if node.label == "-NONE-" else node.label
                self._stack[-1].nulls.append((self._null_count, Null(node.start, -1, label, text)))
        elif not (node.label or self._typed):  # a treebank's outer bracket
            self._nulls += [(number, null, -1) for number, null in node.nulls]
        elif is_constituent or is_phrasal(node.label, self._language):
            self._nulls += [(number, null, len(self._constituents)) for number, null in node.nulls]
            self._constituents.append(Constituent(node.label, node.start, len(self._tokens)))
            self._features.append(node.features)
        elif node.label not in tagset(self._language) or node.features:  # a word's label
            token = self._tokens[node.start]
            features = (*node.features, *token.features)
            self._tokens[node.start] = token._replace(given_tag=node.label, features=features)

    def sentence(self) -> Sentence:
        """Return the sentence, with its tokens and its parse. Every node must have been closed."""
        if not self._tokens:
            raise ProsodyError("this tree has no words, only null elements", self._place)
        text, tokens = detokenise(self._tokens, self._language.spaced)
        traces = tuple(position for position, index in self._traces if index in self._wh_indices)
        closed = self._constituents
        order = sorted(range(len(closed)), key=lambda k: (closed[k].start, -closed[k].end, -k))
        place_of = {-1: -1, **{k: place for place, k in enumerate(order)}}
        nulls = tuple(null._replace(mother=place_of[k]) for _, null, k in sorted(self._nulls))
        return Sentence(
            text,
            tokens,
            tuple(closed[k] for k in order),
            traces,
            id=self._id,
            nulls=nulls,
            features=tuple(self._features[k] for k in order) if any(self._features) else (),
            typed=self._typed or not all(token.tag for token in tokens),
            place=self._place,
            doubts=tuple(self._doubts),
        )
