"""Guesses the pronunciation of a word that the dictionary lacks, by analogy with those that it has.

Every stretch of the word's letters is looked up inside the dictionary's words. Each match says
which phones its letters stand for, and each letter then takes a vote, in which a longer stretch
counts for much more. So *woodcutters* is put together from *woodcut* and *cutters*.

To see what its letters stand for, a dictionary word is lined up with its phones by the table
`[letter_sounds]` of the language file, which lists what each letter may stand for.
"""

import heapq
import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import islice

from prosody_tree.base.language import Language

#: The phones of a word, or those that one letter stands for.
Phones = tuple[str, ...]
_MOST_MATCHES = 24  # that are consulted for one stretch
_LONGEST_STRETCH = 9  # letters
#: A stretch counts this many times as much as one that is a letter shorter.
_LENGTH_FACTOR = 4
#: A letter is settled when stretches of this many different lengths have voted on it.
_LENGTHS_CONSULTED = 3
_GUESSES = 4


class LetterToSound:
    """Pronunciation by analogy, from a dictionary that gives each word's pronunciations."""

    def __init__(self, dictionary: Mapping[str, Sequence[str]], language: Language) -> None:
        self._dictionary = dictionary
        # In the order of their length, the matches that are consulted are not all alike.
        self._text = f"#{'#'.join(sorted(dictionary, key=len))}#"
        self._sounds = {
            letter: [tuple(filter(None, sound.strip("-").split("+"))) for sound in sounds.split()]
            for letter, sounds in language.sections["letter_sounds"].items()
        }
        self._lined_up = lru_cache(20_000)(self._line_up)

    def guesses(self, word: str) -> list[str]:
        """Return a few likely pronunciations of a word in lower case, with the likeliest first."""
        best: list[tuple[float, Phones]] = [(0, ())]
        for votes in self._votes(f"#{word}#")[1:-1]:
            shares = [(math.log(count / votes.total()), sound) for sound, count in votes.items()]
            longer = ((a + b, start + sound) for a, start in best for b, sound in shares)
            best = heapq.nlargest(_GUESSES, longer) or best
        return list(dict.fromkeys(" ".join(phones) for _, phones in best if phones))

    def _votes(self, word: str) -> list[Counter[Phones]]:
        """Return, for each letter of a word, a `Counter` that scores the phones it could stand for.

        The scores come from dictionary words that share a run of letters with this one. `word` has
        `#` at each end.
        """
        votes: list[Counter[Phones]] = [Counter() for _ in word]
        lengths_consulted = [_LENGTHS_CONSULTED if letter == "#" else 0 for letter in word]
        for length in range(min(len(word), _LONGEST_STRETCH), 0, -1):
            covered: set[int] = set()
            for start in range(len(word) - length + 1):
                if min(lengths_consulted[start : start + length]) >= _LENGTHS_CONSULTED:
                    continue
                matches = self._sounds_of_stretch(word[start : start + length])
                for sounds in matches:
                    for k, sound in enumerate(sounds):
                        # A letter at the edge of a stretch has been matched on one side only.
                        context = min(k, length - 1 - k, 2) + 0.1
                        weight = _LENGTH_FACTOR**length * context / math.sqrt(len(matches))
                        votes[start + k][sound] += math.ceil(10 * weight)
                        covered.add(start + k)
            for k in covered:
                lengths_consulted[k] += 1
        return votes

    def _sounds_of_stretch(self, stretch: str) -> list[Sequence[Phones]]:
        """Find a run of letters inside dictionary words, and return how each match is said.

        A match is a list with the phones of each letter. At most `_MOST_MATCHES` are returned.
        """
        matches = []
        for match in islice(re.finditer(re.escape(stretch), self._text), _MOST_MATCHES):
            start = self._text.rfind("#", 0, match.start() + 1)
            if sounds := self._lined_up(self._text[start + 1 : self._text.find("#", start + 1)]):
                offset = match.start() - start
                matches.append([(), *sounds, ()][offset : offset + len(stretch)])
        return list(matches)

    def _line_up(self, word: str) -> list[Phones] | None:
        """Return the phones that each letter of a dictionary word stands for, if the table allows.

        Where there are several ways, each letter takes the earliest of its sounds that can work.
        """
        phones = tuple(self._dictionary[word][0].split())
        # For each number of phones that the letters so far can stand for, the best way to do so.
        ways: dict[int, list[Phones]] = {0: []}
        for letter in word:
            longer: dict[int, list[Phones]] = {}
            for used, way in ways.items():
                for sound in self._sounds.get(letter, [()]):
                    if phones[used : used + len(sound)] == sound:
                        longer.setdefault(used + len(sound), [*way, sound])
            ways = longer
        return ways.get(len(phones))
