"""The neural parser as a `Parser`: given tags go in, and long sentences are put together."""

from collections.abc import Sequence
from dataclasses import replace

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence, Token
from prosody_tree.syntax import tagging
from prosody_tree.syntax.interface import Syntax
from prosody_tree.syntax.neural.given_verbs import with_clauses
from prosody_tree.syntax.neural.windows import windows
from prosody_tree.text.tokens import plain_words


class NeuralParser:
    """It builds clauses and VP. Its network is loaded when a sentence first needs it."""

    name = "neural"
    batch_size = 1

    def __init__(self, language: Language) -> None:
        self._language = language
        self._openers = language.names("parser", "divide_before")
        self._verbs = language.names("parser", "clause_heads")

    def tag(self, sentence: Sentence) -> tuple[Token, ...]:
        """Supply the tags that a sentence with a parse of its own lacks."""
        allowed = [tagging.allowed(token, self._language) for token in sentence.tokens]
        if all(len(tags) == 1 for tags in allowed):
            return tagging.tag(sentence.tokens, self._language)
        return self._tagged(sentence, self._predict(sentence, allowed)[0])

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Tag and parse each sentence by itself."""
        return list(map(self._parse, sentences))

    def _parse(self, sentence: Sentence) -> Syntax:
        allowed = [tagging.allowed(token, self._language) for token in sentence.tokens]
        tags, parse = self._predict(sentence, allowed)
        if any(len(choice) > 1 for choice in allowed):
            # A coarse tag has now been made exact, and only an exact tag can steer the parse.
            exact = [(tag,) if choice else () for tag, choice in zip(tags, allowed, strict=True)]
            tags, parse = self._predict(sentence, exact)
        tokens = tuple(
            ours._replace(given_tag=given.tag or given.upos) if given.tag or given.upos else ours
            for ours, given in zip(self._tagged(sentence, tags), sentence.tokens, strict=True)
        )
        verbs = (i for i, tag in enumerate(tags) if allowed[i] and tag in self._verbs)
        constituents = with_clauses(parse, verbs)
        parsed = replace(sentence, tokens=tokens, constituents=constituents, parser=self.name)
        return Syntax.of(parsed, self._language)

    def _tagged(self, sentence: Sentence, tags: list[str]) -> tuple[Token, ...]:
        return tagging.tag(sentence.tokens, self._language, guesses=tags)

    def _predict(
        self, sentence: Sentence, allowed: Sequence[Sequence[str]]
    ) -> tuple[list[str], list[Constituent]]:
        """Return each token's likeliest tag among those allowed, if any are, and the parse."""
        from prosody_tree.syntax.neural.network import bundled  # its libraries are slow to load

        network = bundled(self._language)
        names = list(network.tags)
        words = plain_words(sentence.tokens)
        given = [choice[0] if len(choice) == 1 else "" for choice in allowed]
        spans = windows(words, [len(network.vocabulary.split(w)) for w in words], self._openers)
        tags = []
        parse = [Constituent("S", 0, len(words))] if len(spans) > 1 else []
        for start, end in spans:
            tag_chances, constituents = network.predict(words[start:end], given[start:end])
            parse += [Constituent(label, start + a, start + b) for label, a, b in constituents]
            likeliest = tag_chances[:, 1:].argmax(axis=1) + 1
            for chances, best, choice in zip(
                tag_chances, likeliest, allowed[start:end], strict=True
            ):
                ranked = [(chances[network.tags[tag]], tag) for tag in choice]
                tags.append(max(ranked)[1] if choice else names[best])
        return tags, parse
