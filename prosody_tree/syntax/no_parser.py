"""A stand-in parser that returns each tagged sentence with an empty parse.

It serves a language for which we have no tagger and no grammar, such as one with no
`rules/<code>.toml`. Words that the user has tagged can then still be phrased. Raw text is an error
that asks for a tree or CoNLL-U.
"""

from collections.abc import Sequence
from dataclasses import replace

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.syntax import tagging
from prosody_tree.syntax.interface import ParserDeclaration, Syntax


class NoParser:
    """A stand-in parser for a language that has none. It returns sentences with no constituents.

    It keeps the tags that came with the input. A sentence with no tags is an error, unless
    `takes_raw_text` is true.
    """

    name = "none"

    def __init__(self, language: Language, takes_raw_text: bool = False) -> None:
        self._language, self._takes_raw_text = language, takes_raw_text

    def tag(self, sentence: Sentence) -> tuple[Token, ...]:
        """Return the sentence's tokens, each with the universal tag that its own tag stands for."""
        return tagging.tag(sentence.tokens, self._language)

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Return each sentence as a `Syntax`, with tags and word classes but an empty parse."""
        return list(map(self._parse, sentences))

    def _parse(self, sentence: Sentence) -> Syntax:
        """Return one sentence with its tags and an empty parse, or refuse it if it is raw text."""
        tokens = self.tag(sentence)
        if not (self._takes_raw_text or any(token.tag for token in tokens)):
            raise ProsodyError(
                f"there is no parser for {self._language.name}, so raw text cannot be phrased. "
                "Give a tree, such as '[S [NP ka] [VP lo]]', or CoNLL-U, which UDPipe and Stanza "
                "make for many languages",
                sentence.place,
            )
        if not self._takes_raw_text:
            warn("the input has tags but no tree, so each function word leans to the right")
        return Syntax.of(replace(sentence, tokens=tokens, constituents=()), self._language)


DECLARATION = ParserDeclaration(NoParser.name, lambda language, _model: NoParser(language))
