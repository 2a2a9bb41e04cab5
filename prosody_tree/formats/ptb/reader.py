"""Finds the trees in a file, in round or square brackets, and passes over what stands around them.

    (S (NP (DT the) (NN dog)) (VP (VBD barked)))        [S [NP the dog] [VP [V barked]]]

A tree may have an id before it, on its line or in an SGML tag.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.formats.ptb.builder import TreeBuilder, is_phrasal
from prosody_tree.formats.source import Record, Source
from prosody_tree.syntax.categories import ROOTS
from prosody_tree.syntax.tagging import is_tag

_LEXEMES = {
    # A bracket can be a word or a tag too: NLTK prints "(/(", and the German tag set has "$(".
    "(": re.compile(
        r"(?P<bare>[()]/(?:[()]|-[LR]RB-)|(?<=\(\$\( )[()](?=\)))"
        r"|(?P<open>\(\s*(?P<label>\$\((?:-\S*)?(?=\s)|[^\s()]*))|(?P<close>\))|[^\s()]+"
    ),
    "[": re.compile(r"(?P<open>\[\s*[.^_]?(?P<label>[^\s[\]]*))|(?P<close>\])|[^\s[\]]+"),
}
COMMENT = re.compile(r"\s*(#|%|;;|\*x\*)")
#: What may stand before a tree on its line: SGML tags, an id and a tab, or an example's number.
PREFIX = re.compile(
    r"\s*(?:<[^<>]+>\s*)*(?:(?:(?P<id>[^\s()[\]<>]+)\t|\(?(?P<number>\d+[a-z]?)[.)]\s)\s*(?=[(\[]))?"
)
#: Whole lines that tools put between trees: SGML, LaTeX's environment, typed dependencies.
WRAPPING = re.compile(
    r"\s*(?:(?:<[^<>]+>\s*)+|<(\w+)>[^<>()]*</\1>|\\(?:begin|end)\{forest\}|\\Tree"
    r"|[\w:]+\(\S+-\d+'*, \S+-\d+'*\)|Parsing \[sent\..*)\s*$"
)
_SGML_ID = re.compile(r"<(?:s|su|seg|segment)\s+id=[\"']?([^\s\"'>]+)", re.IGNORECASE)
_DRAWING_OPTION = re.compile(r"roof|triangle|\w+=\S*")


class _Event(NamedTuple):
    """`open` with a label, `word` with its text, or `close`; and where it stands."""

    kind: str
    text: str
    place: Place
    line: str


class _Tree:
    """One tree being read."""

    def __init__(self, language: Language, name: str, square: bool) -> None:
        self._language, self._id, self._square = language, name, square
        self.events: list[_Event] = []
        self.depth = 0

    def feed(self, lexeme: re.Match[str], place: Place) -> None:
        kind = "open" if lexeme["open"] else "close" if lexeme["close"] else "word"
        self.depth += (kind == "open") - (kind == "close")
        text = lexeme["label"] if kind == "open" else lexeme[0]
        self.events.append(_Event(kind, text, place, lexeme.string))

    def results(self) -> Iterator[Record]:
        """Yield the sentence, or its first fault; or nothing, for a note of the treebank's own."""
        _, _, place, line = self.events[0]
        builder = TreeBuilder(self._language, place, self._id)
        events = _with_bare_leaves(self.events, self._language) if self._square else self.events
        try:
            for event in events:
                _build(builder, event)
            if self.depth:
                cause = f"this tree lacks {self.depth} closing bracket{'s' * (self.depth > 1)}"
                raise ProsodyError(cause, place, line)
            if not builder.is_only_a_note:
                yield builder.sentence()
        except ProsodyError as error:
            yield error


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


def _with_bare_leaves(events: list[_Event], language: Language) -> list[_Event]:
    """Take the brackets off leaves that have their own, as in forest's `[Det [the]]`.

    A bracket with no bracket in it is a leaf if it does not start with a label. Where one bracket
    holds a single word the whole tree is in that style, and only a phrase's name is then a label.
    """
    innermost: dict[int, int] = {}  # where each such bracket opens, and where it closes
    opened = 0
    for k, event in enumerate(events):
        if event.kind == "open":
            opened = k
        elif event.kind == "close" and opened and opened not in innermost:
            innermost[opened] = k

    def is_label(start: int, forest_style: bool) -> bool:
        first = events[start].text
        if not first or is_phrasal(first, language):
            return True
        is_alone_in_its_mother = events[start - 1].kind == "open"
        if forest_style or innermost[start] == start + 1:
            return is_tag(first, language) and first.isupper() and not is_alone_in_its_mother
        is_article = first == "a" and is_alone_in_its_mother
        return not is_article and (is_tag(first, language) or not first.lstrip("{").islower())

    forest_style = any(end == k + 1 and not is_label(k, True) for k, end in innermost.items())
    changed = list[_Event | None](events)
    for start, end in innermost.items():
        if not is_label(start, forest_style):
            changed[start : end + 1] = _leaf(events[start:end])
    return [event for event in changed if event]


def _leaf(events: list[_Event]) -> list[_Event | None]:
    """Return a leaf's words without braces and drawing options, with None for what is left out."""
    texts = [event.text for event in events]
    while (
        len(texts) > 1
        and _DRAWING_OPTION.fullmatch(texts[-1].rstrip(","))
        and texts[-2][-1:] == ","
    ):
        texts.pop()
        if len(texts) == 1 or not _DRAWING_OPTION.fullmatch(texts[-1].rstrip(",")):
            texts[-1] = texts[-1].removesuffix(",")
    if texts[0].startswith("{") and texts[-1].endswith("}"):
        texts[0] = texts[0].removeprefix("{")
        texts[-1] = texts[-1].removesuffix("}")
    words = [
        event._replace(kind="word", text=text) for event, text in zip(events, texts, strict=False)
    ]
    return [*words, *[None] * (len(events) + 1 - len(words))]


def read(lines: Iterable[str], source: Source, first_line: int = 1) -> Iterator[Record]:
    """Yield each tree, or its first fault. A tree that is never closed spoils only itself."""
    tree: _Tree | None = None
    bracket, name = "(", ""
    after_blank = after_close = False
    for number, line in enumerate(lines, first_line):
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
            start = prefix.end() + 6 * line.startswith("\\Tree ", prefix.end())
            bracket = line[start : start + 1] if line[start : start + 1] in _LEXEMES else bracket
        for lexeme in _LEXEMES[bracket].finditer(line, start):
            place = source.at(number, lexeme.start() + 1)
            # A root at the left margin starts a tree, even if the last one was never closed.
            at_margin = lexeme["open"] and lexeme.start() == 0 and after_close
            if (
                tree
                and at_margin
                and (after_blank or lexeme["label"] in (*ROOTS, "S", tree.events[0].text))
            ):
                yield from tree.results()
                tree = None
            if not (tree or lexeme["open"]):
                if not WRAPPING.match(line, lexeme.start()):
                    what = "closes nothing" if lexeme["close"] else "stands outside any tree"
                    yield ProsodyError(f"{lexeme[0][:40]!r} {what}", place, line)
                break
            if not tree:
                tree, name = _Tree(source.language, name, square=bracket == "["), ""
            tree.feed(lexeme, place)
            after_close = bool(lexeme["close"])
            if not tree.depth:
                yield from tree.results()
                tree = None
        after_blank = not line.strip()
    if tree:
        yield from tree.results()
