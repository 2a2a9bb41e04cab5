"""Matches the words that a speaker said to the words of an item, or says where they differ.

Letters are matched one by one, so case, punctuation and the division into words do not count. A
word that is not written as it is said may stand for several words, on either side:

    item   Dr.     Ng   left  at  9     &    we  cheered
    said   doctor  ng   left  at  nine  and  we  cheered

In English, saying another whole number for one that is written in digits is a misreading. In other
languages, any few words pass for a number.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.text.characters import letters
from prosody_tree.text.spoken_forms import SpokenForms, spoken_forms
from prosody_tree.text.transcripts import UNKNOWN_WORD

#: A state of the search: how many letters of the item, and of what was said, have been matched.
_State = tuple[int, int]
#: A word in a script with spaces. An amount keeps the word after it, since "$5 million" is said as
#: "five million dollars".
_SPACED = re.compile(r"[$£€][\d.,]+ \w+illion\S*|(?:[^\s\-–—/]|(?<=\d)[-–/](?=\d))+")
#: A word in a script without spaces: a number, a tag such as `<unk>`, or a single character.
_UNSPACED = re.compile(r"[\d.,:]*\d%?|<\w+>|\S")


class _Words(NamedTuple):
    """The words of an item or of a transcript, prepared for matching letter by letter."""

    words: list[str]
    #: The letters and digits of all the words, in lower case.
    spelling: str
    #: The number of letters before each word, and lastly the total.
    edges: list[int]
    #: The number of letters up to the end of each word, with hyphenated words kept whole. It is
    #: empty where the script has no spaces to show this.
    whole_word_ends: list[int]

    @classmethod
    def of(cls, text: str, language: Language) -> "_Words":
        """Split a text into words, and count the letters before each."""
        words = (_SPACED if language.spaced else _UNSPACED).findall(text)
        spelling = "".join(letter.lower()[0] for letter in letters(text))
        whole_words = text.split() if language.spaced else []
        return cls(words, spelling, [0, *_word_ends(words)], _word_ends(whole_words))

    def starting_at(self, at: int) -> list[int]:
        """Return the indices of the words that start after `at` letters.

        There can be several, since a symbol such as `&` has no letters of its own.
        """
        return [k for k, edge in enumerate(self.edges[:-1]) if edge == at]

    def word_at(self, at: int) -> int | None:
        """Return the index of the word that holds the letter at offset `at`, or None at the end."""
        return next((k for k, edge in enumerate(self.edges[1:]) if edge > at), None)


def junctures_in(item: Sentence, said: Sentence, language: Language) -> dict[int, int]:
    """Map the junctures of what a speaker said to the junctures of the written item.

    A juncture with no counterpart is left out, such as the one inside "twenty one" for "21". If the
    speaker did not say the item's words, the error says where they differ. The search is
    depth-first, and tries the likeliest step first.
    """
    written, heard = _Words.of(item.text, language), _Words.of(said.text, language)
    goal = len(written.spelling), len(heard.spelling)
    forms = spoken_forms(language)
    reached_from: dict[_State, _State] = {}
    waiting = [((0, 0), (0, 0))]
    while waiting and goal not in reached_from:
        state, before = waiting.pop()
        if state not in reached_from:
            reached_from[state] = before
            steps = list(_next_states(state, written, heard, forms))
            waiting += [(step, state) for step in reversed(steps)]
    if goal not in reached_from:
        raise ProsodyError(_describe_mismatch(max(reached_from), written, heard))
    junctures, state = {}, goal
    while state != (0, 0):
        junctures[state[1]] = state[0]
        state = reached_from[state]
    return junctures


def _word_ends(words: Iterable[str]) -> list[int]:
    """Return the number of letters up to the end of each word."""
    return list(accumulate(len(letters(word)) for word in words))


def _next_states(
    state: _State, written: _Words, heard: _Words, forms: SpokenForms
) -> Iterator[_State]:
    """Yield each state that matching a transcript to an item can reach next, the likeliest first.

    A state is a pair: the numbers of letters matched so far in `written` and in `heard`.

    A step matches one letter, or a word with its spoken form, or an aligner's unknown word. An
    unknown word stands for one word of the item, or for any number in a script without spaces.
    """
    at, at_heard = state
    if at < len(written.spelling) and heard.spelling.startswith(written.spelling[at], at_heard):
        yield at + 1, at_heard + 1
    yield from _spelt_out(written, at, heard, at_heard, forms)
    yield from (step[::-1] for step in _spelt_out(heard, at_heard, written, at, forms))
    for k in heard.starting_at(at_heard):
        if UNKNOWN_WORD.fullmatch(heard.words[k]):
            ends = [end for end in written.whole_word_ends or written.edges if end > at]
            if written.whole_word_ends:
                ends = ends[:1]
            yield from ((end, heard.edges[k + 1]) for end in ends)


def _spelt_out(
    short: _Words, at: int, long: _Words, at_long: int, forms: SpokenForms
) -> Iterator[_State]:
    """Yield the states reached by matching a word such as `21` to its spoken form, "twenty one".

    The word starts after `at` letters of `short`, and its spoken form after `at_long` letters of
    `long`. Each state has the number of letters matched in `short` and then in `long`.
    """
    for k in short.starting_at(at):
        for first in long.starting_at(at_long)[-1:]:
            for count in forms.lengths(short.words[k], long.words[first:]):
                yield short.edges[k + 1], long.edges[first + count]


def _describe_mismatch(furthest: _State, written: _Words, heard: _Words) -> str:
    """Describe, for a message, where a reading departs from its item.

    `furthest` is the furthest state that the matching reached.
    """
    written_word, heard_word = written.word_at(furthest[0]), heard.word_at(furthest[1])
    wanted = "ended" if written_word is None else repr(written.words[written_word][:30])
    if heard_word is None:
        return f"it stops before {wanted}"
    return f"it has {heard.words[heard_word][:30]!r} where the item has {wanted}"
