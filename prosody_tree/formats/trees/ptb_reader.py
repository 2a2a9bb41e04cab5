"""Finds the trees in a file, in round or square brackets, and passes over what stands around them.

    (S (NP (DT the) (NN dog)) (VP (VBD barked)))        [S [NP the dog] [VP [V barked]]]

A tree may have an id before it, on its line or in an SGML tag.
"""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import Place, ProsodyError, counted
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import COMMENT, WRAPPING
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.trees import square_brackets
from prosody_tree.formats.trees.builder import NOTES, TreeBuilder
from prosody_tree.formats.trees.labels import is_phrasal, is_symbol
from prosody_tree.formats.trees.latex_source import mask_latex
from prosody_tree.formats.trees.recognition import PREFIX, opens_with_a_tree
from prosody_tree.formats.trees.schematic import Schema
from prosody_tree.formats.trees.typed_tree import TypedTree
from prosody_tree.syntax.categories import ROOTS
from prosody_tree.syntax.tagging import tagset

#: For each kind of bracket, a pattern that finds the next opening bracket, closing bracket or word.
_LEXEMES = {
    # A bracket can be a word or a tag too: NLTK prints "(/(", and the German tag set has "$(".
    "(": regex(
        r"(?P<bare>[()]/(?:[()]|-[LR]RB-)|(?<=\(\$\( )[()](?=\)))"
        r"|(?P<open>\(\s*(?P<label>\$\((?:-\S*)?(?=\s)"
        r"|(?:(?<=\w)\[[^][()]*\]|[^\s()])*))|(?P<close>\))|[^\s()]+"
    ),
    # Square brackets only show where a tree ends here. `square_brackets.py` parses the tree.
    "[": regex(
        r"(?P<open>\[(?=\s*[.^_]?(?P<label>[^\s[\]]*)))|(?P<close>\](?:\\.|[^\s[\]])*)"
        r"|(?:\\.|[^\s[\]])+"
    ),
}
_SGML_ID = regex(r"<(?:s|su|seg|segment)\s+id=[\"']?([^\s\"'>]+)", re.IGNORECASE)
_AS_SQUARE = str.maketrans("()", "[]")


class _Tree:
    """Collects the brackets and words of one tree as they are read, and makes a sentence of them.

    `root_label` is the label after its first bracket, and `depth` counts the brackets still open.
    """

    def __init__(self, language: Language, name: str, root_label: str, is_forest: bool) -> None:
        self._language, self._id, self._is_forest = language, name, is_forest
        self.root_label, self.depth = root_label, 0
        self._lexemes: list[tuple[re.Match[str], Place]] = []

    def add(self, lexeme: re.Match[str], place: Place) -> None:
        """Add the next opening bracket, word or closing bracket to the tree."""
        self._lexemes.append((lexeme, place))
        if lexeme["open"]:
            self.depth += 1
        elif lexeme["close"]:
            self.depth -= 1

    def finish(self) -> Iterator[Record]:
        """Yield the tree's sentence, or its first error.

        Nothing is yielded if the tree is only a note of the treebank's own.
        """
        first, place = self._lexemes[0]
        is_square = first[0].startswith("[")
        is_typed = is_square or self._has_no_labels() or self._is_schematic()
        builder = TreeBuilder(self._language, place, self._id, is_typed)
        try:
            if not is_typed:
                self._build_treebank_tree(builder)
            if self.depth:
                cause = f"this tree lacks {counted(self.depth, 'closing bracket')}"
                raise ProsodyError(cause, place, first.string)
            if is_typed:
                lines = self._lines()
                text = "\n".join(lines) if is_square else "\n".join(lines).translate(_AS_SQUARE)
                whole = square_brackets.parse(text, place)
                TypedTree(whole, self._language, place, lines, self._is_forest).build(builder)
            if not builder.is_only_a_note:
                yield builder.sentence()
        except ProsodyError as error:
            yield error

    def _build_treebank_tree(self, builder: TreeBuilder) -> None:
        """Give the builder each bracket and word in turn, and quote the line in any error."""
        for lexeme, place in self._lexemes:
            try:
                if lexeme["open"]:
                    builder.open(lexeme["label"], place)
                elif lexeme["close"]:
                    builder.close()
                else:
                    builder.add_word(lexeme[0])
            except ProsodyError as error:
                excerpt = lexeme.string if error.place.line == place.line else ""
                raise ProsodyError(error.cause, error.place, excerpt) from None

    def _has_no_labels(self) -> bool:
        """Return whether the round brackets only group words, as in `((the pilot) (left))`."""
        labels = (lexeme["label"] for lexeme, _ in self._lexemes if lexeme["label"])
        usual = {*tagset(self._language), *ROOTS, *NOTES}
        return not self.root_label and not any(
            label in usual
            or is_phrasal(label, self._language)
            or (len(label) > 1 and label[:2].isupper())
            for label in labels
        )

    def _is_schematic(self) -> bool:
        """Return whether the tree has symbols for words and no tags, as `(XP a (XP e))` has."""
        words = [
            lexeme[0] for lexeme, _ in self._lexemes if not (lexeme["open"] or lexeme["close"])
        ]
        if not (words and all(map(is_symbol, words))):
            return False
        labels = [lexeme["label"] for lexeme, _ in self._lexemes if lexeme["label"]]
        has_tags = any(label in tagset(self._language) and len(label) > 1 for label in labels)
        return not has_tags and Schema([*labels, *words], self._language).is_schematic

    def _lines(self) -> list[str]:
        """Return the lines of the tree's own text, with each character in its original column."""
        (first, start), (last, end) = self._lexemes[0], self._lexemes[-1]
        by_number = {place.line: lexeme.string for lexeme, place in self._lexemes}
        lines = [by_number.get(number, "") for number in range(start.line, end.line + 1)]
        lines[-1] = lines[-1][: last.end()]
        lines[0] = " " * first.start() + lines[0][first.start() :]
        return lines


def read(lines: Iterable[str], source: Source, first_line: int = 1) -> Iterator[Record]:
    """Yield a sentence for each bracketed tree in an input, or the tree's first error.

    A tree that is never closed spoils only itself. `first_line` is the number that the first of the
    lines has in the source.
    """
    tree: _Tree | None = None
    bracket, name = "(", ""
    after_blank = after_close = False
    for number, (line, is_latex, is_forest) in enumerate(mask_latex(lines), first_line):
        prefix, start = PREFIX.match(line), 0
        assert prefix  # every part of it is optional
        if tree and (prefix["id"] or WRAPPING.match(line)) and after_close:
            yield from tree.finish()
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
            is_root = lexeme["label"] in (*ROOTS, "S", tree.root_label if tree else "")
            starts_anew = after_blank or (is_root and (lexeme["label"] or bracket == "("))
            if tree and at_margin and starts_anew:
                yield from tree.finish()
                tree = None
            if not (tree or lexeme["open"]):
                if not WRAPPING.match(line, lexeme.start()):
                    what = "closes nothing" if lexeme["close"] else "stands outside any tree"
                    yield ProsodyError(f"{lexeme[0][:40]!r} {what}", place, line)
                break
            if not tree:
                tree, name = _Tree(source.language, name, lexeme["label"], is_forest), ""
            tree.add(lexeme, place)
            after_close = bool(lexeme["close"])
            if not tree.depth:
                yield from tree.finish()
                tree = None
        after_blank = not line.strip()
    if tree:
        yield from tree.finish()


FORMAT = TextFormat(
    name="ptb",
    extensions=(".mrg", ".ptb", ".tree", ".trees", ".penn", ".psd", ".fid"),
    recognises=opens_with_a_tree,
    read=read,
)
