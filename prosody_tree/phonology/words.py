"""Forms phonological words by adjunction (Bachenko & Fitzpatrick 1990, section 2.2.1).

A function word adjoins to the host on its left or right. The paper writes `+` for that:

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

#: A stand-in for the class of a word that no adjunction rule names.
_HOST = "host"


class Juncture(Enum):
    """The three ways that a written word can be bound to the one before it.

    The two are in one phonological word, or they are free to share a φ-phrase, or they must be in
    different φ-phrases.
    """

    #: Adjunction has put the two words in one phonological word.
    ADJOINED = auto()
    #: Two phonological words, which the φ rules may put in one phrase.
    FREE = auto()
    #: Punctuation, a phrasal coordinator or the end of a clause. No location rule applies across
    #: such a juncture. This is the paper's prosodic left corner constraint (section 2.2.3).
    LEFT_CORNER = auto()


class WordRules:
    """The adjunction rules, which join function words to their hosts in phonological words.

    The word classes that they name come from the `[words]` section of a language file.
    """

    def __init__(self, language: Language) -> None:
        self._adjoin_right = language.names("words", "adjoin_right")
        self._adjoin_left = language.names("words", "adjoin_left")
        self._strandable = language.names("words", "strandable")
        self._left_corners = language.names("words", "left_corners") | PUNCTUATION.keys()
        self.weak_classes = self._adjoin_right | self._adjoin_left | {SILENT}

    def is_weak(self, classes: Sequence[str], word: Word) -> bool:
        """Whether a written word is made of function words alone."""
        return self.weak_classes.issuperset(classes[word.first : word.last + 1])

    def junctures(
        self,
        classes: Sequence[str],
        words: Sequence[Word],
        traces: Sequence[int],
        clause_ends: Set[int],
        strong: Set[int],
    ) -> list[Juncture]:
        """Return the `Juncture` before each written word, and one after the last.

        `traces` and `clause_ends` are the tokens that a wh-trace, or the end of a clause, precedes.
        The `strong` tokens are function words that do not lean, though others may lean on them.
        """
        if strong:
            classes = [_HOST if i in strong else word_class for i, word_class in enumerate(classes)]
        traced, junctures = set(traces), [Juncture.LEFT_CORNER]
        for left, right in pairwise(words):
            start, end = left.last + 1, right.first + 1
            ends_clause = clause_ends and not clause_ends.isdisjoint(range(start, end))
            if ends_clause or not self._left_corners.isdisjoint(classes[start:end]):
                junctures.append(Juncture.LEFT_CORNER)
            elif traced and not traced.isdisjoint(range(start, end)):
                junctures.append(Juncture.FREE)
            elif classes[right.first] in self._adjoin_left or self._adjoins_right(classes, left):
                junctures.append(Juncture.ADJOINED)
            else:
                junctures.append(Juncture.FREE)
        junctures.append(Juncture.LEFT_CORNER)
        # A stranded preposition has no host on its right, so it adjoins to the left.
        for k, word in enumerate(words):
            if classes[word.first] in self._strandable and word.first == word.last:
                is_stranded = junctures[k + 1] is not Juncture.ADJOINED
                if is_stranded and junctures[k] is Juncture.FREE:
                    junctures[k] = Juncture.ADJOINED
        return junctures

    def _adjoins_right(self, classes: Sequence[str], word: Word) -> bool:
        """Whether a written word is a function word that adjoins to the word after it."""
        return classes[word.first] in self._adjoin_right and self.is_weak(classes, word)


#: Returns the `WordRules` of a language, which are built only once.
word_rules = cache(WordRules)
