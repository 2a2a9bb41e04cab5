"""Tokens to written words, the smallest things that a boundary can separate.

A written word is what a reader sees between spaces, with its punctuation: `didn't`, `(so-so),`.
Only a dash, an ellipsis, a comma or a semicolon divides it. In a script with no spaces, each
token is a word.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Token
from prosody_tree.text.characters import OPENING, has_letter, is_spoken, runs_on

_SEPARATOR = regex(r"[—―,;]+|-{2,}|[.…]{2,}|…")
_LEANS_RIGHT = OPENING | set("&#§@")
_CURRENCIES = set("$£€")


class Word(NamedTuple):
    """The tokens from `start` up to `end`; those from `first` to `last` are within its letters."""

    start: int
    end: int
    first: int
    last: int


def written_words(tokens: Sequence[Token], language: Language) -> tuple[Word, ...]:
    """Group tokens into words that cover them all. Bare punctuation is one word."""
    spoken = [i for i, token in enumerate(tokens) if is_spoken(token.text)] or [0]
    words = []
    start, first = 0, spoken[0]
    for left, right in pairwise(spoken):
        if right == left + 1 and tokens[left].end < tokens[right].start:
            cut = right
        elif not (cut := _cut(tokens, left, right, _is_spaced(tokens[left : right + 1], language))):
            continue
        words.append(Word(start, cut, first, left))
        start, first = cut, right
    return (*words, Word(start, len(tokens), first, spoken[-1]))


def _is_spaced(tokens: Sequence[Token], language: Language) -> bool:
    """Where nothing is known of the language, the script of the tokens themselves must tell."""
    if language.is_neutral:
        return not any(runs_on(token.text) for token in tokens)
    return language.spaced


def _cut(tokens: Sequence[Token], left: int, right: int, spaced: bool) -> int:
    """Return the token that starts a new word between two spoken ones, or 0 if there is none."""
    gaps = [i for i in range(left + 1, right + 1) if tokens[i - 1].end < tokens[i].start]
    after_separators = [
        i + 1 for i in range(left + 1, right) if _SEPARATOR.fullmatch(tokens[i].text)
    ]
    if spaced and not gaps and not after_separators:
        return 0
    cut = max(gaps[-1:] + after_separators[-1:]) if spaced else right
    leaning = _LEANS_RIGHT | _CURRENCIES if tokens[right].text[0].isdigit() else _LEANS_RIGHT
    while cut - 1 > left and tokens[cut - 1].text[0] in leaning:
        glued_to_the_left = spaced and tokens[cut - 2].end == tokens[cut - 1].start
        if glued_to_the_left or has_letter(tokens[cut - 1].text):  # it closes, or is a citation
            break
        cut -= 1
    return cut
