"""The interface of a parser: how it is called, what it returns, and how it is declared."""

from collections.abc import Callable, Sequence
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
        """Return a sentence's tokens, with any missing part-of-speech tags filled in.

        It is called for a sentence that came with a parse of its own.
        """

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Tag and parse sentences that have tokens and no parse. Every sentence has a result."""


class ParserDeclaration(NamedTuple):
    """The description of a parser: its name, how it is built, and where it can be used.

    Every start-up reads all the declarations, so a parser imports its slow libraries only when it
    is built or used.
    """

    name: str
    #: Makes the parser for a language. The second argument is the value of `--parser-model`.
    build: Callable[[Language, str | None], Parser]
    #: Says whether the parser can work for a language.
    supports: Callable[[Language], bool] = lambda _language: True
    #: Whether all that the parser needs comes with the package. Only such a parser is a default.
    is_bundled: bool = False
    #: Says whether the explorer offers the parser. An optional one can check that it is installed.
    in_explorer: Callable[[], bool] = lambda: True
    #: Whether `--parser-model` applies to the parser.
    takes_model: bool = False
    #: Whether it takes so much memory that only one process runs it, unless `--jobs` is set.
    is_heavy: bool = False
    #: Returns the name of its trained model for the signature of a comparison, if it has one.
    model_name: Callable[[Language], str] = lambda _language: ""
    #: Whether another parser starts afresh on a saved sentence that this one parsed. If so, this
    #: parser must keep the input's own tags in `Token.given_tag`. If not, its parse is kept.
    is_replaceable: bool = False
