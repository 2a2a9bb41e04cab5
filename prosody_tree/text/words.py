"""Groups tokens into written words, the smallest things that a boundary can separate.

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
from prosody_tree.text.characters import (
    LONG_DASHES,
    OPENING,
    UNSPACED_SCRIPT,
    has_letter,
    is_spoken,
)
from prosody_tree.text.silent_marks import mark_tokens

_SEPARATOR = regex(rf"[{LONG_DASHES},;]+|-{{2,}}|[.…]{{2,}}|…")
_LEANS_RIGHT = OPENING | set("&#§@")
_CURRENCIES = set("$£€")


class Word(NamedTuple):
    """A written word, as a span of tokens.

    The tokens from `start` up to `end` include its punctuation. `first` and `last` are its first
    and last spoken tokens.
    """

    start: int
    end: int
    first: int
    last: int


def spoken_tokens(tokens: Sequence[Token], language: Language) -> list[int]:
    """Return the indices of the tokens that are words, and not punctuation or a note's number."""
    spoken = [i for i, token in enumerate(tokens) if is_spoken(token.text)]
    if any(
        not tokens[i].text[0].isalpha() and tokens[i - 1].end == tokens[i].start for i in spoken
    ):
        marks = mark_tokens(tokens, language)
        return [i for i in spoken if i not in marks]
    return spoken


def written_words(tokens: Sequence[Token], language: Language) -> tuple[Word, ...]:
    """Group a sentence's tokens into written words.

    Every token belongs to one word. A sentence that has only punctuation is a single word.
    """
    spoken = spoken_tokens(tokens, language) or [0]
    words = []
    start, first = 0, spoken[0]
    for left, right in pairwise(spoken):
        only_a_space = right == left + 1 and tokens[left].end < tokens[right].start
        cut = right if only_a_space else _next_word_start(tokens, left, right, language)
        if cut:
            words.append(Word(start, cut, first, left))
            start, first = cut, right
    return (*words, Word(start, len(tokens), first, spoken[-1]))


def _next_word_start(tokens: Sequence[Token], left: int, right: int, language: Language) -> int:
    """Return the token at which a new written word starts, between two spoken tokens.

    The result is 0 if the tokens `left` and `right` belong to the same word. Opening punctuation
    goes with the word after it.
    """
    spaced = language.spaced
    if language.is_neutral:  # nothing is known of the language, so the tokens' script must tell
        spaced = not any(UNSPACED_SCRIPT.search(token.text) for token in tokens[left : right + 1])
    gaps = [i for i in range(left + 1, right + 1) if tokens[i - 1].end < tokens[i].start]
    between = range(left + 1, right)
    after_separators = [i + 1 for i in between if _SEPARATOR.fullmatch(tokens[i].text)]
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
