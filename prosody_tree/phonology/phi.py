"""φ-phrases: a syntactic head and the material between it and the head before.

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
    """The written words from `start` up to `end`, and the position of their head token."""

    start: int
    end: int
    head: int


class PhiRules:
    """The `[phi]` section of a language."""

    def __init__(self, language: Language) -> None:
        self._heads = language.names("phi", "heads")
        self._phrase_heads = self._heads | language.names("phi", "heads_if_last")
        self._governors = self._phrase_heads | language.names("phi", "governors")
        self._join_left = language.names("phi", "join_left")
        self._join_right = language.names("phi", "join_right")

    def heads(self, classes: Sequence[str], pruned: Sequence[Constituent]) -> list[bool]:
        """Say of each token whether it heads a φ-phrase."""
        parent_of, owner = parents(pruned, len(classes))
        last = [-1] * len(pruned)  # each constituent's own last word that could be its head
        for i, word_class in enumerate(classes):
            if owner[i] >= 0 and word_class in self._governors:
                last[owner[i]] = i
        prehead = [False] * len(pruned)
        for k, parent in enumerate(parent_of):
            prehead[k] = parent >= 0 and (prehead[parent] or pruned[k].end <= last[parent])
        return [
            word_class in self._heads
            if k < 0
            else i == last[k] and not prehead[k] and word_class in self._phrase_heads
            for i, (word_class, k) in enumerate(zip(classes, owner, strict=True))
        ]

    def phrases(
        self,
        classes: Sequence[str],
        pruned: Sequence[Constituent],
        words: Sequence[Word],
        junctures: Sequence[Juncture],
    ) -> tuple[PhiPhrase, ...]:
        """Return φ-phrases that cover the sentence. One with no head takes its last word."""
        heads = self.heads(classes, pruned)
        found = []
        start, head = 0, None
        for k, word in enumerate(words, 1):
            if head is None and True in heads[word.first : word.last + 1]:
                head = heads.index(True, word.first)
            if classes[word.end - 1] in self._join_right:
                head = None
            if junctures[k] is Juncture.LEFT_CORNER or (
                junctures[k] is Juncture.FREE
                and head is not None
                and self._join_left.isdisjoint(classes[word.end : words[k].first + 1])
            ):
                found.append(PhiPhrase(start, k, word.last if head is None else head))
                start, head = k, None
        return tuple(found)


@cache
def phi_rules(language: Language) -> PhiRules:
    """Return a language's rules, compiled once."""
    return PhiRules(language)
