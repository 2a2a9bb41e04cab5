"""Splits tokens into the encoder's lower-case subwords (WordPiece), and records their case.

    token      Okoye              did     n't
    subwords   ok     ##oy  ##e   did     n      '   t
    shapes     TITLE  LATER LATER LOWER   LOWER  LATER LATER

A sentence in a single case says nothing by its case, so all its tokens have the shape `CASELESS`.
"""

import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from prosody_tree.base.regexes import regex

START, END, UNKNOWN = "[CLS]", "[SEP]", "[UNK]"
#: A longer token keeps its first and last subwords, which are those that show its part of speech.
MOST_SUBWORDS = 8

_PLAIN = str.maketrans(
    {"’": "'", "‘": "'", "“": '"', "”": '"', "„": '"', "—": "--", "–": "-", "…": "..."}
)
_RUN = regex(r"[^\W_]{1,40}|\S")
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

    `START` and `END` count as its first and last token.
    """

    subwords: list[int]
    shapes: list[int]
    #: The position of each token's first subword, and of its last.
    firsts: list[int]
    lasts: list[int]


class Vocabulary:
    """The encoder's numbered list of subwords.

    `split(token)` returns the numbers of one token's subwords.
    """

    def __init__(self, subwords: Sequence[str]) -> None:
        self.numbers = {subword: number for number, subword in enumerate(subwords)}
        self.split = lru_cache(30_000)(self._split)

    def encode(self, tokens: Sequence[str]) -> Encoded:
        """Return a sentence's subwords, with their shapes and the edges of its tokens."""
        text = "".join(tokens)
        cased = not (text.islower() or text.isupper())
        encoded = Encoded([self.numbers[START]], [Shape.LATER], [0], [0])
        rows = [(self.split(t), _shape(t) if cased else Shape.CASELESS) for t in tokens]
        for subwords, shape in [*rows, ((self.numbers[END],), Shape.LATER)]:
            encoded.firsts.append(len(encoded.subwords))
            encoded.subwords.extend(subwords)
            encoded.shapes.extend([shape] + [Shape.LATER] * (len(subwords) - 1))
            encoded.lasts.append(len(encoded.subwords) - 1)
        return encoded

    def _split(self, token: str) -> tuple[int, ...]:
        """Return the numbers of a token's subwords.

        There is at least one, whatever the characters.
        """
        decomposed = unicodedata.normalize("NFD", token.lower().translate(_PLAIN))
        bare = "".join(c for c in decomposed if unicodedata.category(c) not in ("Mn", "Cf"))
        numbers = [number for run in _RUN.findall(bare) for number in self._split_run(run)]
        if len(numbers) > MOST_SUBWORDS:
            numbers = numbers[: MOST_SUBWORDS // 2] + numbers[-MOST_SUBWORDS // 2 :]
        return tuple(numbers) or (self.numbers[UNKNOWN],)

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
