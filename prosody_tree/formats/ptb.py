"""Bracketed parses: Penn trees, and the square brackets of tree-drawing tools.

    (S (NP (DT the) (NN dog)) (VP (VBD barked)))        [S [NP the dog] [VP [V barked]]]

A word that is not alone under a tag is left for the tagger.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from prosody_tree.base import limits
from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence, Token, in_preorder
from prosody_tree.formats.source import Record, Source
from prosody_tree.syntax.pruning import CLAUSES, PHRASES, ROOTS, category
from prosody_tree.syntax.tagging import is_tag, tagset
from prosody_tree.text.characters import normalise
from prosody_tree.text.tokens import lay_out, tokeniser

BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPES = {**BRACKETS, r"\/": "/", r"\*": "*"}
_ESCAPE = re.compile("|".join(map(re.escape, _ESCAPES)))
_LEXEMES = {
    "(": re.compile(r"(?P<open>\(\s*(?P<label>[^\s()]*))|(?P<close>\))|[^\s()]+"),
    "[": re.compile(r"(?P<open>\[\s*[.^]?(?P<label>[^\s[\]]*))|(?P<close>\])|[^\s[\]]+"),
}
COMMENT = re.compile(r"\s*(#|%|;;|\*x\*)")
_WH_INDEX = re.compile(r"WH\w+.*-(\d+)")
_TYPED_NULL = re.compile(r"[∅Ø]|PRO|t(_\w+|\d+)?")  # as syntacticians type them
_TRACE = re.compile(r"\*T\*(?:-(\d+))?")


def escape(word: str) -> str:
    """Return a word or label as it can stand in round brackets."""
    # NLTK would take a backslash at the end of a word to escape the bracket after it.
    return word.replace("(", "-LRB-").replace(")", "-RRB-") + " " * word.endswith("\\")


def unescape(word: str) -> str:
    """Return the characters that a treebank's `-LRB-`, `''` and their kin stand for."""
    return '"' if word in ("``", "''") else _ESCAPE.sub(lambda match: _ESCAPES[match[0]], word)


@dataclass(slots=True)
class _Open:
    label: str
    place: Place
    start: int
    words: int = 0
    nodes: int = 0


class TreeBuilder:
    """Makes a `Sentence` from the events of a tree, read from left to right."""

    def __init__(self, language: Language, place: Place) -> None:
        self._language, self._place = language, place
        self._stack: list[_Open] = []
        self._tokens: list[Token] = []
        self._constituents: list[Constituent] = []
        self._traces: list[tuple[int, str | None]] = []
        self._wh_indices: set[str | None] = {None}

    def open(self, label: str, place: Place) -> None:
        """Start a node below the one that is open."""
        if len(self._stack) == limits.TREE_DEPTH:
            cause = f"this tree is deeper than the limit of {limits.TREE_DEPTH:,} levels"
            raise ProsodyError(cause, place)
        if self._stack:
            self._stack[-1].nodes += 1
        if moved := _WH_INDEX.fullmatch(label):
            self._wh_indices.add(moved[1])
        self._stack.append(_Open(label, place, len(self._tokens)))

    def word(self, text: str) -> None:
        """Add a leaf to the open node. A null element adds no token."""
        parent = self._stack[-1]
        parent.words += 1
        if parent.label == "-NONE-":
            if trace := _TRACE.fullmatch(text):
                self._traces.append((len(self._tokens), trace[1]))
        elif _TYPED_NULL.fullmatch(text) and parent.label not in tagset(self._language):
            return
        elif word := normalise(unescape(text)):
            tagged = is_tag(parent.label, self._language)
            pieces = [word] if tagged else tokeniser(self._language).split_leaf(word)
            self._tokens += [Token(piece, 0, parent.label if tagged else "") for piece in pieces]

    def close(self) -> None:
        """End the open node, which must have something under it."""
        node = self._stack.pop()
        if not (node.words or node.nodes):
            raise ProsodyError(f"{node.label or 'this bracket'} has no word under it", node.place)
        is_leaf = not node.nodes and node.words == 1 and not _is_phrasal(node.label)
        if node.label and not is_leaf and node.start < len(self._tokens):
            self._constituents.append(Constituent(node.label, node.start, len(self._tokens)))

    def sentence(self) -> Sentence:
        """Return the result, once every node is closed."""
        if not self._tokens:
            raise ProsodyError("this tree has no words, only null elements", self._place)
        text, tokens = lay_out(self._tokens, self._language.spaced)
        traces = tuple(position for position, index in self._traces if index in self._wh_indices)
        parse = in_preorder(reversed(self._constituents))
        return Sentence(text, tokens, parse, traces, place=self._place)


def _is_phrasal(label: str) -> bool:
    return category(label) in PHRASES or category(label) in CLAUSES


class _Tree:
    """One tree being read. After its first fault, it only counts brackets until it ends."""

    def __init__(self, language: Language, label: str, place: Place, line: str) -> None:
        self.label, self.depth = label, 0
        self._builder = TreeBuilder(language, place)
        self._place, self._line = place, line
        self._fault: ProsodyError | None = None

    def feed(self, lexeme: re.Match[str], place: Place) -> None:
        self.depth += bool(lexeme["open"]) - bool(lexeme["close"])
        if self._fault:
            return
        try:
            if lexeme["open"]:
                self._builder.open(lexeme["label"], place)
            elif lexeme["close"]:
                self._builder.close()
            else:
                self._builder.word(lexeme[0])
        except ProsodyError as error:
            excerpt = lexeme.string if error.place.line == place.line else ""
            self._fault = ProsodyError(error.cause, error.place, excerpt)

    def result(self) -> Record:
        if self._fault:
            return self._fault
        if self.depth:
            cause = f"this tree lacks {self.depth} closing bracket{'s' * (self.depth > 1)}"
            return ProsodyError(cause, self._place, self._line)
        try:
            return self._builder.sentence()
        except ProsodyError as error:
            return error


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each tree, or its first fault. A tree that is never closed spoils only itself."""
    tree: _Tree | None = None
    lexemes = _LEXEMES["("]
    after_blank = after_close = False
    for number, line in enumerate(lines, 1):
        if not tree:
            if COMMENT.match(line):
                continue
            lexemes = _LEXEMES.get(line.lstrip()[:1], lexemes)
        for lexeme in lexemes.finditer(line):
            place = source.at(number, lexeme.start() + 1)
            # A root at the left margin starts a tree, even if the last one was never closed.
            at_margin = lexeme["open"] and lexeme.start() == 0 and after_close
            if tree and at_margin and (after_blank or lexeme["label"] in (*ROOTS, "S", tree.label)):
                yield tree.result()
                tree = None
            if not (tree or lexeme["open"]):
                what = "closes nothing" if lexeme["close"] else "stands outside any tree"
                yield ProsodyError(f"{lexeme[0][:40]!r} {what}", place, line)
                break
            tree = tree or _Tree(source.language, lexeme["label"], place, line)
            tree.feed(lexeme, place)
            after_close = bool(lexeme["close"])
            if not tree.depth:
                yield tree.result()
                tree = None
        after_blank = not line.strip()
    if tree:
        yield tree.result()
