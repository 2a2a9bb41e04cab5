"""Finds an item's words in what a speaker said, or else where the two differ.

Letters are matched one by one, so case, punctuation and the division into words do not count. What
is not written as it is said may stand for several words, on either side:

    item   Dr.     Ng   left  at  9     &    we  cheered
    said   doctor  ng   left  at  nine  and  we  cheered
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.text.characters import letters
from prosody_tree.text.spoken_forms import SpokenForms, spoken_forms
from prosody_tree.text.transcripts import UNKNOWN_WORD

#: How many letters of the item, and of what was said, have been matched.
_State = tuple[int, int]
#: An amount keeps the word after it, since "$5 million" is said as "five million dollars".
_SPACED = re.compile(r"[$£€][\d.,]+ \w+illion\S*|(?:[^\s\-–—/]|(?<=\d)[-–/](?=\d))+")
_UNSPACED = re.compile(r"[\d.,:]*\d%?|<\w+>|\S")


class _Words(NamedTuple):
    """One side's words, the letters of them all, and how many letters stand before each word."""

    words: list[str]
    spelling: str
    edges: list[int]

    @classmethod
    def of(cls, text: str, language: Language) -> "_Words":
        words = (_SPACED if language.spaced else _UNSPACED).findall(text)
        spelling = "".join(letter.lower()[0] for letter in letters(text))
        return cls(words, spelling, [0, *accumulate(len(letters(word)) for word in words)])

    def starting(self, at: int) -> list[int]:
        """Return the words that start after so many letters; a symbol has none of its own."""
        return [k for k, edge in enumerate(self.edges[:-1]) if edge == at]

    def around(self, at: int) -> int | None:
        """Return the word that has the letter after so many others."""
        return next((k for k, edge in enumerate(self.edges[1:]) if edge > at), None)


def junctures_in(item: Sentence, said: Sentence, language: Language) -> dict[int, int]:
    """Return the item's juncture for each juncture of a reading that has one there."""
    written, heard = _Words.of(item.text, language), _Words.of(said.text, language)
    goal = len(written.spelling), len(heard.spelling)
    forms, whole_words = spoken_forms(language), _whole_words(item.text, language)
    reached_from: dict[_State, _State] = {}
    waiting = [((0, 0), (0, 0))]
    while waiting and goal not in reached_from:
        state, before = waiting.pop()
        if state not in reached_from:
            reached_from[state] = before
            steps = list(_steps(state, written, heard, forms, whole_words))
            waiting += [(step, state) for step in reversed(steps)]
    if goal not in reached_from:
        raise ProsodyError(_difference(max(reached_from), written, heard))
    junctures, state = {}, goal
    while state != (0, 0):
        junctures[state[1]] = state[0]
        state = reached_from[state]
    return junctures


def _whole_words(text: str, language: Language) -> list[int] | None:
    """Return where each word ends, hyphens aside; None where the script does not show it."""
    return list(accumulate(len(letters(w)) for w in text.split())) if language.spaced else None


def _steps(
    state: _State,
    written: _Words,
    heard: _Words,
    forms: SpokenForms,
    whole_words: Sequence[int] | None,
) -> Iterator[_State]:
    """Yield each state that can follow, the likeliest first."""
    at, at_heard = state
    if written.spelling[at : at + 1] == heard.spelling[at_heard : at_heard + 1] != "":
        yield at + 1, at_heard + 1
    yield from _spelt_out(written, at, heard, at_heard, forms)
    yield from (step[::-1] for step in _spelt_out(heard, at_heard, written, at, forms))
    for k in heard.starting(at_heard):
        if UNKNOWN_WORD.fullmatch(heard.words[k]):
            later = [end for end in whole_words or written.edges if end > at]
            yield from ((end, heard.edges[k + 1]) for end in (later[:1] if whole_words else later))


def _spelt_out(
    short: _Words, at: int, long: _Words, at_long: int, forms: SpokenForms
) -> Iterator[_State]:
    """Yield the ends of a word such as `9`, and of each run of words that could say it."""
    for k in short.starting(at):
        for first in long.starting(at_long)[-1:]:
            for count in forms.lengths(short.words[k], long.words[first:]):
                yield short.edges[k + 1], long.edges[first + count]


def _difference(furthest: _State, written: _Words, heard: _Words) -> str:
    ours, theirs = written.around(furthest[0]), heard.around(furthest[1])
    wanted = "ended" if ours is None else repr(written.words[ours][:30])
    if theirs is None:
        return f"it stops before {wanted}"
    return f"it has {heard.words[theirs][:30]!r} where the item has {wanted}"
