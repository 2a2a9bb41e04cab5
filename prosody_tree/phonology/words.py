"""Phonological words: a function word adjoins to the host on its left or right.

We + saw    a + sudden    light    spring + up    among + the + trees        (Figure 1)
"""

from collections.abc import Sequence, Set
from enum import Enum, auto
from functools import cache
from itertools import pairwise

from prosody_tree.base.language import Language
from prosody_tree.syntax.classes import SILENT
from prosody_tree.text.characters import PUNCTUATION
from prosody_tree.text.words import Word


class Juncture(Enum):
    """How tightly a written word is bound to the one before it."""

    ADJOINED = auto()
    #: Two phonological words, which the φ rules may put in one phrase.
    FREE = auto()
    #: Punctuation or a phrasal coordinator (section 2.2.3), or the end of a clause. No location
    #: rule applies across it.
    LEFT_CORNER = auto()


class WordRules:
    """The `[words]` section of a language."""

    def __init__(self, language: Language) -> None:
        self._right = language.names("words", "adjoin_right")
        self._left = language.names("words", "adjoin_left")
        self._strandable = language.names("words", "strandable")
        self._corners = language.names("words", "left_corners") | PUNCTUATION.keys()
        self.weak_classes = self._right | self._left | {SILENT}

    def is_weak(self, classes: Sequence[str], word: Word) -> bool:
        """Whether a written word is made of function words alone."""
        return self.weak_classes.issuperset(classes[word.first : word.last + 1])

    def junctures(
        self,
        classes: Sequence[str],
        words: Sequence[Word],
        traces: Sequence[int],
        clause_ends: Set[int],
    ) -> list[Juncture]:
        """Return the juncture before each word, and one after the last.

        `traces` and `clause_ends` are the tokens that a wh-trace, or the end of a clause, precedes.
        """
        traced = set(traces)
        found = [Juncture.LEFT_CORNER]
        for left, right in pairwise(words):
            if not self._corners.isdisjoint(classes[left.last + 1 : right.first + 1]) or (
                clause_ends and not clause_ends.isdisjoint(range(left.last + 1, right.first + 1))
            ):
                found.append(Juncture.LEFT_CORNER)
            elif traced and not traced.isdisjoint(range(left.last + 1, right.first + 1)):
                found.append(Juncture.FREE)
            elif classes[right.first] in self._left or self._leans_right(classes, left):
                found.append(Juncture.ADJOINED)
            else:
                found.append(Juncture.FREE)
        found.append(Juncture.LEFT_CORNER)
        for k, word in enumerate(words):
            stranded = classes[word.first] in self._strandable and word.first == word.last
            if stranded and found[k] is Juncture.FREE and found[k + 1] is not Juncture.ADJOINED:
                found[k] = Juncture.ADJOINED
        return found

    def _leans_right(self, classes: Sequence[str], word: Word) -> bool:
        return classes[word.first] in self._right and self.is_weak(classes, word)


@cache
def word_rules(language: Language) -> WordRules:
    """Return a language's rules, compiled once."""
    return WordRules(language)
