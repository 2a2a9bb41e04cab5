"""Places a sentence's words in a row, with room for the labels that stand over each."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from prosody_tree.base.sentence import Token, with_features
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.render.figure import SIZES, Figure, Node, text_width
from prosody_tree.syntax.categories import XP
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import BREAK, MARKS

_GAP, _MARK_GAP = 9, 16
_LINE, _BREAK_GAP = 15, 4  # between the words of a sideways figure
_BOX = 4  # more than its label, for the box around a mismatch


def shown_tag(token: Token) -> str:
    """Return the tag to draw over a token, with any features.

    It is the user's own label, or else a parser's tag. A tag that we only guessed for a word in the
    user's tree is not shown.
    """
    tag = "" if token.guessed else token.given_tag or token.tag
    return printable(with_features(tag, token.features))


class Baseline:
    """The row of words at the foot of a figure.

    Creating it adds the words and the boundary marks to the figure. The words are tokens if a parse
    is drawn, and otherwise written words.

    A sideways figure is laid out as an upright one whose words are all one line wide, and is turned
    afterwards. To save lines, its prosody view has a whole ω in each.
    """

    def __init__(self, figure: Figure, phrasing: Phrasing, view: str, any_font: bool) -> None:
        self._figure, self._any_font, self._x = figure, any_font, 0.0
        self.analysis = analysis = analysis_of(phrasing)
        #: The node of each token and of each null element, where the parse is drawn.
        self.tokens: list[int] = []
        self.nulls: list[int] = []
        #: The nodes of each written word, without its punctuation.
        self.spoken: list[list[int]] = []
        #: The x of each boundary, by position.
        self.marks: dict[int, float] = {}
        strengths = {b.position: b.strength for b in phrasing.boundaries if view != "syntax"}
        if view != "prosody":
            self._add_tokens(strengths)
            return
        edges = analysis.word_edges if figure.sideways else range(len(analysis.words))
        starts = sorted({*edges, *strengths, len(analysis.words)})
        for start, end in pairwise(starts):
            self._add_mark(start, strengths)
            node = self._add_column(analysis.text_of(start, end))
            self.spoken += [[node]] * (end - start)

    def _add_tokens(self, strengths: dict[int, int]) -> None:
        """Add a column for each token and null element, with the boundary marks between words."""
        sentence = self.analysis.sentence
        parse = sentence.constituents or ()
        above: defaultdict[int, list[str]] = defaultdict(list)
        for k, (_, start, end) in enumerate(parse):
            if end - start == 1:
                above[start].append(sentence.shown_label(k) or XP)
        waiting = list(reversed(sentence.nulls))

        def add_nulls(position: int, only_closing: bool) -> None:
            """Add the null elements that stand before a token.

            With `only_closing`, stop at the first one whose mother does not end there.
            """
            while waiting and waiting[-1].position == position:
                mother = waiting[-1].mother
                if only_closing and not (mother >= 0 and parse[mother].end == position):
                    return
                null = waiting.pop()
                self.nulls.append(self._add_column(null.text, [null.label], "null"))

        for k, word in enumerate(self.analysis.words):
            add_nulls(word.start, only_closing=True)
            self._add_mark(k, strengths)
            for i in range(word.start, word.end):
                add_nulls(i, only_closing=False)
                token = sentence.tokens[i]
                self.tokens.append(self._add_column(token.text, [shown_tag(token), *above[i]]))
            self.spoken.append(self.tokens[word.first : word.last + 1])
        add_nulls(len(sentence.tokens), only_closing=False)

    def _add_column(self, text: str, above: Sequence[str] = (), style: str = "word") -> int:
        """Add a word at the right end of the baseline, and return the index of its node.

        `above` has the labels that will stand straight over the word, which need room too.
        """
        width, gap = float(_LINE), 0
        if not self._figure.sideways:
            widths = [text_width(label, SIZES["phrase"], self._any_font) + _BOX for label in above]
            width, gap = max([text_width(text, any_font=self._any_font), *widths]), _GAP
        node = Node(self._x + width / 2, 0, printable(text), style)
        self._x += width + gap
        return self._figure.add(node)

    def _add_mark(self, position: int, strengths: dict[int, int]) -> None:
        """Add the mark for the boundary at a position, if there is one, and record its x.

        A sideways figure has no marks, and leaves only a small gap at a break.
        """
        if position not in strengths:
            return
        if self._figure.sideways:
            gap = _BREAK_GAP if strengths[position] >= BREAK else 0
            self.marks[position] = self._x + gap / 2
            self._x += gap
            return
        self.marks[position] = x = self._x + (_MARK_GAP - _GAP) / 2
        self._figure.add(Node(x, 0, MARKS[strengths[position]], "mark", f"mark-{position}"))
        self._x += _MARK_GAP
