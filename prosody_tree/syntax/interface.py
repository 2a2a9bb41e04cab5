"""What the three parsers have in common."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, Self

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.syntax.classes import classifier
from prosody_tree.text.words import Word, written_words


class Syntax(NamedTuple):
    """A tagged sentence, with its written words and the word class of each token."""

    sentence: Sentence
    words: tuple[Word, ...]
    classes: list[str]

    @classmethod
    def of(cls, tagged: Sentence, language: Language) -> Self:
        """Find the words and classes of a sentence whose tokens all have tags."""
        words = written_words(tagged.tokens, language)
        return cls(tagged, words, classifier(language)(tagged.tokens, words))


class Parser(Protocol):
    """A tagger and parser for one language. It keeps the user's tokens, and any tags they have."""

    name: str

    def tag(self, sentence: Sentence) -> tuple[Token, ...]:
        """Supply the tags that a sentence with a parse of its own lacks."""

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Tag and parse sentences that have tokens and no parse. Every sentence has a result."""
