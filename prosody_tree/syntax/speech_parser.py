"""The speech parser (B&F section 3.1): deterministic, linear in time, and with no S or VP.

The grammar of each language is in `grammars/`. Its terminals are word classes, and each rule whose
name has no leading underscore builds a constituent with that name. The rule `_word` lists the
classes that can stand outside any phrase.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

import lark
from lark.lexer import Lexer

from prosody_tree.base.language import Language
from prosody_tree.base.resources import GRAMMARS
from prosody_tree.base.sentence import Constituent, Sentence, Token, in_preorder
from prosody_tree.syntax import tagging
from prosody_tree.syntax.classes import SILENT, classifier
from prosody_tree.syntax.interface import ParserDeclaration, Syntax
from prosody_tree.text.words import written_words


class _ClassLexer(Lexer):
    """A lexer for Lark that gives each spoken token's word class as a terminal."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, classes: Sequence[str]) -> Iterator[lark.Token]:  # type: ignore[override]
        """Yield a terminal for each word class that is not silent, with its position."""
        for position, word_class in enumerate(classes):
            if word_class != SILENT:
                yield lark.Token(word_class.upper(), "", position)


class _ClassParser:
    """Parses a row of word classes into constituents, by a language's speech grammar."""

    def __init__(self, language: Language) -> None:
        grammar = (GRAMMARS / f"{language.code}.lark").read_text("utf-8")
        self._lark = lark.Lark(grammar, parser="lalr", lexer=_ClassLexer)
        # A class that no phrase can hold divides a sentence into runs that parse independently.
        # The same short runs come up again and again, so their parses are kept.
        self._in_phrases = {SILENT} | {
            symbol.name.lower()
            for rule in self._lark.rules
            for symbol in rule.expansion
            if rule.origin.name != "_word"
        }
        self._parse_run = lru_cache(20_000)(self._constituents)

    def __call__(self, classes: Sequence[str]) -> tuple[Constituent, ...]:
        constituents: list[Constituent] = []
        at = 0
        for in_phrase, group in groupby(classes, self._in_phrases.__contains__):
            run = tuple(group)
            if in_phrase:
                constituents += [
                    Constituent(label, a + at, b + at) for label, a, b in self._parse_run(run)
                ]
            at += len(run)
        return tuple(constituents)

    def _constituents(self, classes: tuple[str, ...]) -> tuple[Constituent, ...]:
        """Parse one run of word classes with Lark, and return its constituents in preorder."""
        nodes: list[Any] = list(self._lark.parse(classes).iter_subtrees())
        built: dict[int, Constituent] = {}
        for node in nodes[:-1]:  # daughters come before their mother, and the root is last
            first, last = node.children[0], node.children[-1]
            start = built[id(first)].start if isinstance(first, lark.Tree) else first.start_pos
            end = built[id(last)].end if isinstance(last, lark.Tree) else last.start_pos + 1
            built[id(node)] = Constituent(node.data.upper(), start, end)
        return in_preorder(reversed(built.values()))


_parser = cache(_ClassParser)


def parse(classes: Sequence[str], language: Language) -> tuple[Constituent, ...]:
    """Parse a sentence, given as the word class of each token, and return its constituents.

    Every sequence of classes has a parse, so this never fails.
    """
    return _parser(language)(classes)


class SpeechParser:
    """The `speech` parser: the language's tagger, and a grammar that builds only small phrases."""

    name = "speech"

    def __init__(self, language: Language) -> None:
        self._language = language

    def tag(self, sentence: Sentence) -> tuple[Token, ...]:
        """Return a sentence's tokens, with any missing part-of-speech tags filled in."""
        return tagging.tag(sentence.tokens, self._language)

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Tag each sentence, and parse its word classes.

        All go through one step before any takes the next, which suits the processor's caches.
        """
        language = self._language
        tagged = list(map(self.tag, sentences))
        words = [written_words(tokens, language) for tokens in tagged]
        classes = list(map(classifier(language), tagged, words))
        parsed = [
            replace(sentence, tokens=tokens, constituents=parse(row, language), parser=self.name)
            for sentence, tokens, row in zip(sentences, tagged, classes, strict=True)
        ]
        return list(map(Syntax, parsed, words, classes))


DECLARATION = ParserDeclaration(
    SpeechParser.name,
    lambda language, _model: SpeechParser(language),
    supports=lambda language: not language.is_neutral,
    is_bundled=True,
)
