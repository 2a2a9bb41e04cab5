"""Finds the trees in a file, in round or square brackets, and passes over what stands around them.

    (S (NP (DT the) (NN dog)) (VP (VBD barked)))        [S [NP the dog] [VP [V barked]]]

A tree may have an id before it, on its line or in an SGML tag.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import COMMENT, WRAPPING
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.trees import square_brackets
from prosody_tree.formats.trees.builder import NOTES, TreeBuilder
from prosody_tree.formats.trees.labels import is_phrasal
from prosody_tree.formats.trees.latex_source import trees_only
from prosody_tree.formats.trees.recognition import PREFIX, opens_with_a_tree
from prosody_tree.formats.trees.typed_tree import TypedTree
from prosody_tree.syntax.categories import ROOTS
from prosody_tree.syntax.tagging import tagset

_LEXEMES = {
    # A bracket can be a word or a tag too: NLTK prints "(/(", and the German tag set has "$(".
    "(": regex(
        r"(?P<bare>[()]/(?:[()]|-[LR]RB-)|(?<=\(\$\( )[()](?=\)))"
        r"|(?P<open>\(\s*(?P<label>\$\((?:-\S*)?(?=\s)|[^\s()]*))|(?P<close>\))|[^\s()]+"
    ),
    # Here they only show where a tree ends. `square_brackets.py` reads it.
    "[": regex(
        r"(?P<open>\[(?=\s*[.^_]?(?P<label>[^\s[\]]*)))|(?P<close>\](?:\\.|[^\s[\]])*)"
        r"|(?:\\.|[^\s[\]])+"
    ),
}
_SGML_ID = regex(r"<(?:s|su|seg|segment)\s+id=[\"']?([^\s\"'>]+)", re.IGNORECASE)
_AS_SQUARE = str.maketrans("()", "[]")


class _Event(NamedTuple):
    """`open` with a label, `word` with its text, or `close`; and where it stands."""

    kind: str
    text: str
    place: Place
    line: str


class _Tree:
    """One tree being read."""

    def __init__(self, language: Language, name: str, is_forest: bool) -> None:
        self._language, self._id, self._is_forest = language, name, is_forest
        self.events: list[_Event] = []
        self.depth = self._end = 0

    def feed(self, lexeme: re.Match[str], place: Place) -> None:
        kind = "open" if lexeme["open"] else "close" if lexeme["close"] else "word"
        self.depth += (kind == "open") - (kind == "close")
        text = lexeme["label"] if kind == "open" else lexeme[0]
        self.events.append(_Event(kind, text, place, lexeme.string))
        self._end = lexeme.end()

    def results(self) -> Iterator[Record]:
        """Yield the sentence, or its first fault; or nothing, for a note of the treebank's own."""
        _, _, place, line = self.events[0]
        is_square = line[place.column - 1] == "["
        is_typed = is_square or self._has_no_labels()
        builder = TreeBuilder(self._language, place, self._id, is_typed)
        try:
            for event in () if is_typed else self.events:
                _build(builder, event)
            if self.depth:
                cause = f"this tree lacks {self.depth} closing bracket{'s' * (self.depth > 1)}"
                raise ProsodyError(cause, place, line)
            if is_typed:
                lines = self._lines()
                text = "\n".join(lines)
                whole = square_brackets.parse(
                    text if is_square else text.translate(_AS_SQUARE), place
                )
                TypedTree(whole, self._language, place, lines, self._is_forest).build(builder)
            if not builder.is_only_a_note:
                yield builder.sentence()
        except ProsodyError as error:
            yield error

    def _has_no_labels(self) -> bool:
        """Whether round brackets only group words, as in `((the pilot) (left))`."""
        labels = (event.text for event in self.events if event.kind == "open" and event.text)
        known = {*tagset(self._language), *ROOTS, *NOTES}
        return not self.events[0].text and not any(
            label in known
            or is_phrasal(label, self._language)
            or (label[:2].isupper() and label[1:2])
            for label in labels
        )

    def _lines(self) -> list[str]:
        """Return the tree's own text, each character in the column that it had."""
        first, last = self.events[0].place, self.events[-1].place
        by_number = {event.place.line: event.line for event in self.events}
        lines = [by_number.get(number, "") for number in range(first.line, last.line + 1)]
        lines[-1] = lines[-1][: self._end]
        lines[0] = " " * (first.column - 1) + lines[0][first.column - 1 :]
        return lines


def _build(builder: TreeBuilder, event: _Event) -> None:
    try:
        if event.kind == "open":
            builder.open(event.text, event.place)
        elif event.kind == "close":
            builder.close()
        else:
            builder.word(event.text)
    except ProsodyError as error:
        excerpt = event.line if error.place.line == event.place.line else ""
        raise ProsodyError(error.cause, error.place, excerpt) from None


def read(lines: Iterable[str], source: Source, first_line: int = 1) -> Iterator[Record]:
    """Yield each tree, or its first fault. A tree that is never closed spoils only itself."""
    tree: _Tree | None = None
    bracket, name = "(", ""
    after_blank = after_close = False
    for number, (line, is_latex, is_forest) in enumerate(trees_only(lines), first_line):
        prefix, start = PREFIX.match(line), 0
        assert prefix  # every part of it is optional
        if tree and (prefix["id"] or WRAPPING.match(line)) and after_close:
            yield from tree.results()
            tree = None
        if not tree:
            tagged = _SGML_ID.search(prefix[0])
            name = prefix["id"] or prefix["number"] or (tagged[1] if tagged else name)
            if COMMENT.match(line) or WRAPPING.match(line):
                continue
            start = prefix.end()
            bracket = line[start : start + 1] if line[start : start + 1] in _LEXEMES else bracket
        for lexeme in _LEXEMES[bracket].finditer(line, start):
            place = source.at(number, lexeme.start() + 1)
            # A root at the left margin starts a tree, even if the last one was never closed.
            at_margin = lexeme["open"] and lexeme.start() == 0 and after_close and not is_latex
            is_root = lexeme["label"] in (*ROOTS, "S", tree.events[0].text if tree else "")
            if (
                tree
                and at_margin
                and (after_blank or (is_root and (lexeme["label"] or bracket == "(")))
            ):
                yield from tree.results()
                tree = None
            if not (tree or lexeme["open"]):
                if not WRAPPING.match(line, lexeme.start()):
                    what = "closes nothing" if lexeme["close"] else "stands outside any tree"
                    yield ProsodyError(f"{lexeme[0][:40]!r} {what}", place, line)
                break
            if not tree:
                tree, name = _Tree(source.language, name, is_forest), ""
            tree.feed(lexeme, place)
            after_close = bool(lexeme["close"])
            if not tree.depth:
                yield from tree.results()
                tree = None
        after_blank = not line.strip()
    if tree:
        yield from tree.results()


FORMAT = TextFormat(
    name="ptb",
    extensions=(".mrg", ".ptb", ".tree", ".trees", ".penn", ".psd", ".fid"),
    recognises=opens_with_a_tree,
    read=read,
)
