"""Splits tokens into an encoder's subwords, and records their case. The bundled encoder has:

    token      Okoye              did     n't
    subwords   ok     ##oy  ##e   did     n      '   t
    shapes     TITLE  LATER LATER LOWER   LOWER  LATER LATER

A sentence in a single case says nothing by its case, so all its tokens have the shape `CASELESS`.
"""

import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from prosody_tree.base.regexes import regex

START, END, UNKNOWN = "[CLS]", "[SEP]", "[UNK]"
#: A longer token keeps its first and last subwords, which are those that show its part of speech.
MOST_SUBWORDS = 8

#: Typography must not change a result, so curly quotes and the like become plain ones.
PLAIN_MARKS = str.maketrans(
    {"’": "'", "‘": "'", "“": '"', "”": '"', "„": '"', "—": "--", "–": "-", "…": "..."}
)
_RUN = regex(r"[^\W_]{1,40}|\S")
_UNSPACED = regex(r"[.,;:!?%)\]]+|n't|'(s|re|ve|ll|d|m)")
_LONGEST_SUBWORD = 20


class Shape(IntEnum):
    """The capitalisation of a token, which its first subword carries.

    Other subwords are `LATER`.
    """

    LATER = 0
    CASELESS = 1
    LOWER = 2
    TITLE = 3
    UPPER = 4


class Encoded(NamedTuple):
    """A sentence as the numbers of its subwords, ready for the network.

    The subwords that start and end every sentence count as its first and last token.
    """

    subwords: list[int]
    shapes: list[int]
    #: The position of each token's first subword, and of its last.
    firsts: list[int]
    lasts: list[int]


class Vocabulary(ABC):
    """An encoder's way to divide tokens into numbered subwords.

    `split(token)` returns the numbers of one token's subwords. There is at least one, whatever the
    characters.
    """

    def __init__(self, start: int, end: int, unknown: int) -> None:
        self._start, self._end, self._unknown = start, end, unknown
        self.split = lru_cache(30_000)(self._split)

    def encode(self, tokens: Sequence[str]) -> Encoded:
        """Return a sentence's subwords, with their shapes and the edges of its tokens."""
        text = "".join(tokens)
        cased = not (text.islower() or text.isupper())
        encoded = Encoded([self._start], [Shape.LATER], [0], [0])
        rows = [(self.split(t), _shape(t) if cased else Shape.CASELESS) for t in tokens]
        for subwords, shape in [*rows, ((self._end,), Shape.LATER)]:
            encoded.firsts.append(len(encoded.subwords))
            encoded.subwords.extend(subwords)
            encoded.shapes.extend([shape] + [Shape.LATER] * (len(subwords) - 1))
            encoded.lasts.append(len(encoded.subwords) - 1)
        return encoded

    def _split(self, token: str) -> tuple[int, ...]:
        """Return the numbers of a token's subwords, of which there are 1 to `MOST_SUBWORDS`."""
        numbers = self._all_subwords(token.translate(PLAIN_MARKS))
        if len(numbers) > MOST_SUBWORDS:
            numbers = [*numbers[: MOST_SUBWORDS // 2], *numbers[-MOST_SUBWORDS // 2 :]]
        return tuple(numbers) or (self._unknown,)

    @abstractmethod
    def _all_subwords(self, token: str) -> Sequence[int]:
        """Return the numbers of a token's subwords, however many or few they are."""


class BytePairs(Vocabulary):
    """RoBERTa's subwords, which keep their case and include the space before a word.

    `numbers_of` is the encoder's own tokeniser. A token is given to it after a space, unless print
    has none there, as before a comma or `n't`.
    """

    def __init__(self, numbers_of: Callable[[str], Sequence[int]]) -> None:
        super().__init__(start=0, end=2, unknown=3)
        self._numbers_of = numbers_of

    def _all_subwords(self, token: str) -> Sequence[int]:
        composed = unicodedata.normalize("NFC", token).replace("``", '"').replace("''", '"')
        visible = "".join(c for c in composed if unicodedata.category(c) not in ("Cf", "Cs"))
        return self._numbers_of(visible if _UNSPACED.fullmatch(visible.lower()) else f" {visible}")


class WordPieces(Vocabulary):
    """The bundled encoder's subwords, which are in lower case and have no accents."""

    def __init__(self, subwords: Sequence[str]) -> None:
        self.numbers = {subword: number for number, subword in enumerate(subwords)}
        super().__init__(self.numbers[START], self.numbers[END], self.numbers[UNKNOWN])

    def _all_subwords(self, token: str) -> list[int]:
        decomposed = unicodedata.normalize("NFD", token.lower())
        bare = "".join(c for c in decomposed if unicodedata.category(c) not in ("Mn", "Cf"))
        return [number for run in _RUN.findall(bare) for number in self._split_run(run)]

    def _split_run(self, run: str) -> list[int]:
        """Split a run of characters into subwords, and return their numbers.

        The longest subword that fits is always taken. A run that cannot be split is the one subword
        `UNKNOWN`.
        """
        numbers: list[int] = []
        start = 0
        while start < len(run):
            prefix = "##" if numbers else ""
            for end in range(min(len(run), start + _LONGEST_SUBWORD), start, -1):
                if (number := self.numbers.get(prefix + run[start:end])) is not None:
                    break
            else:
                return [self.numbers[UNKNOWN]]
            numbers.append(number)
            start = end
        return numbers


def _shape(token: str) -> Shape:
    """Return whether a token is in lower case, title case or capitals."""
    if not token[:1].isupper():
        return Shape.LOWER
    return Shape.UPPER if len(token) > 1 and token.isupper() else Shape.TITLE
