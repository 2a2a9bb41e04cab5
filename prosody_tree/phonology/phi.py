"""Forms phonological phrases, or φ-phrases (Bachenko & Fitzpatrick 1990, section 2.2.1).

A φ-phrase is a syntactic head and the material between it and the head before.

    A+British expedition | launched | the+first serious attempt                  (example 21a)

A word that modifies a head to its right is not a head itself, so the tree decides which words are.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, parents
from prosody_tree.phonology.words import Juncture
from prosody_tree.text.words import Word


class PhiPhrase(NamedTuple):
    """A φ-phrase: the written words from `start` up to `end`. `head` is its head token's index."""

    start: int
    end: int
    head: int


class PhiRules:
    """The rules that group a sentence's words into φ-phrases.

    The word classes that they name come from the `[phi]` section of a language file.
    """

    def __init__(self, language: Language) -> None:
        self._heads = language.names("phi", "heads")
        self._phrase_heads = self._heads | language.names("phi", "heads_if_last")
        self._governors = self._phrase_heads | language.names("phi", "governors")
        self._join_left = language.names("phi", "join_left")
        self._join_right = language.names("phi", "join_right")

    def heads(self, classes: Sequence[str], pruned: Sequence[Constituent]) -> list[bool]:
        """Return, for each token, whether it is the head of a φ-phrase.

        Outside any constituent, the token's class decides. Inside one, the head is the last word
        that could be one, unless the whole constituent is a prehead modifier.
        """
        parent_of, owner = parents(pruned, len(classes))
        last = [-1] * len(pruned)  # each constituent's own last word that could be its head
        for i, word_class in enumerate(classes):
            if owner[i] >= 0 and word_class in self._governors:
                last[owner[i]] = i
        prehead = [False] * len(pruned)
        for k, parent in enumerate(parent_of):
            prehead[k] = parent >= 0 and (prehead[parent] or pruned[k].end <= last[parent])
        is_head = [k < 0 and c in self._heads for c, k in zip(classes, owner, strict=True)]
        for i, is_prehead in zip(last, prehead, strict=True):
            if i >= 0 and not is_prehead:
                is_head[i] = classes[i] in self._phrase_heads
        return is_head

    def phrases(
        self,
        classes: Sequence[str],
        pruned: Sequence[Constituent],
        words: Sequence[Word],
        junctures: Sequence[Juncture],
    ) -> tuple[PhiPhrase, ...]:
        """Divide a sentence's written words into φ-phrases.

        A phrase ends at the first free juncture after its head, and always at a left corner. A
        phrase with no head takes its last word as one.
        """
        heads = self.heads(classes, pruned)
        phi_phrases = []
        start, head = 0, None
        for k, word in enumerate(words, 1):
            if head is None and True in heads[word.first : word.last + 1]:
                head = heads.index(True, word.first)
            if classes[word.end - 1] in self._join_right:
                head = None
            may_end = head is not None and junctures[k] is Juncture.FREE
            if junctures[k] is Juncture.LEFT_CORNER or (
                may_end and self._join_left.isdisjoint(classes[word.end : words[k].first + 1])
            ):
                phi_phrases.append(PhiPhrase(start, k, word.last if head is None else head))
                start, head = k, None
        return tuple(phi_phrases)


#: Returns the `PhiRules` of a language, which are built only once.
phi_rules = cache(PhiRules)
