"""The `neural` parser, which runs the bundled network.

Tags from the input steer the network. A long sentence is parsed in parts, which are then joined.
"""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.model_file import model_name
from prosody_tree.base.resources import MODELS
from prosody_tree.base.sentence import Constituent, Sentence, Token, in_preorder
from prosody_tree.syntax import tagging
from prosody_tree.syntax.interface import ParserDeclaration, Syntax
from prosody_tree.text.characters import punctuation_kind
from prosody_tree.text.tokens import plain_words

if TYPE_CHECKING:
    from prosody_tree.syntax.neural.network import Network

#: The tags that the input allows each token; none if it says nothing.
_Allowed = Sequence[Sequence[str]]
#: The most subwords that the network reads at once. It learned from no longer sentence.
WINDOW = 150
_SHORTEST = WINDOW // 4
_CUT_SCORES = {"stop": 6, "dash": 3, "comma": 2}


class _Guess(NamedTuple):
    """The network's tags and constituents for one sentence."""

    tags: list[str]
    parse: list[Constituent]


def model_path(language: Language) -> Path:
    """Return the file of the network that ships for a language."""
    return MODELS / f"{language.code}-parser.model"


class NeuralParser:
    """The bundled neural parser, which gives a full parse with clauses and VP.

    Its network is loaded when a sentence first needs it.
    """

    name = "neural"

    def __init__(self, language: Language) -> None:
        self._language = language
        self._openers = language.names("parser", "divide_before")
        self._verbs = language.names("parser", "clause_heads")

    def tag(self, sentence: Sentence) -> tuple[Token, ...]:
        """Supply the tags that a sentence with a parse of its own lacks."""
        allowed = [tagging.allowed_tags(token, self._language) for token in sentence.tokens]
        if all(len(tags) == 1 for tags in allowed):
            return tagging.tag(sentence.tokens, self._language)
        ((tags, _),) = self._predict([(sentence, allowed)])
        return tagging.tag(sentence.tokens, self._language, guesses=tags)

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Tag and parse the sentences. None has any bearing on another."""
        allowed = [[tagging.allowed_tags(t, self._language) for t in s.tokens] for s in sentences]
        guesses = self._predict(list(zip(sentences, allowed, strict=True)))
        # A coarse tag has now been made exact, and only an exact tag can steer the parse.
        coarse = [k for k, row in enumerate(allowed) if any(len(choice) > 1 for choice in row)]
        exact = [(sentences[k], _as_exact(guesses[k].tags, allowed[k])) for k in coarse]
        for k, guess in zip(coarse, self._predict(exact), strict=True):
            guesses[k] = guess
        return list(map(self._syntax, sentences, allowed, guesses))

    def _network(self) -> "Network":
        """Return the network, which is loaded on first use."""
        from prosody_tree.syntax.neural.network import load_network

        return load_network(model_path(self._language))

    def _words(self, sentence: Sentence) -> Sequence[str]:
        """Return a sentence's tokens as the network reads them."""
        return plain_words(sentence.tokens)

    def _corrected(
        self, parse: Sequence[Constituent], _tags: Sequence[str]
    ) -> Sequence[Constituent]:
        """Return the parse unchanged. A subclass can correct its network's regular errors here."""
        return parse

    def _syntax(self, sentence: Sentence, allowed: _Allowed, guess: _Guess) -> Syntax:
        """Return a sentence with the network's tags and parse, and a VP for each verb the user
        tagged.
        """
        tagged = tagging.tag(sentence.tokens, self._language, guesses=guess.tags)
        given = [token.tag or token.upos for token in sentence.tokens]
        pairs = zip(tagged, given, strict=True)
        tokens = tuple(token._replace(given_tag=tag) if tag else token for token, tag in pairs)
        verbs = (i for i, tag in enumerate(guess.tags) if allowed[i] and tag in self._verbs)
        constituents = with_clauses(self._corrected(guess.parse, guess.tags), verbs)
        parsed = replace(sentence, tokens=tokens, constituents=constituents, parser=self.name)
        return Syntax.of(parsed, self._language)

    def _predict(self, sentences: Sequence[tuple[Sentence, _Allowed]]) -> list[_Guess]:
        """Run the network, and return each sentence's tags and parse.

        Where the input allows a token only some tags, it gets the likeliest of those.
        """
        if not sentences:
            return []
        from prosody_tree.syntax.neural.network import Window  # slow to load

        network = self._network()
        all_spans, all_windows = [], []
        for sentence, allowed in sentences:
            words = self._words(sentence)
            known_tags = [choice[0] if len(choice) == 1 else "" for choice in allowed]
            spans = windows(words, [len(network.vocabulary.split(w)) for w in words], self._openers)
            all_spans.append(spans)
            all_windows += [Window(words[start:end], known_tags[start:end]) for start, end in spans]
        predictions, guesses = iter(network.predict(all_windows)), []
        for (_, allowed), spans in zip(sentences, all_spans, strict=True):
            tags, parse = [], [Constituent("S", 0, len(allowed))] if len(spans) > 1 else []
            for (start, end), (chances, constituents) in zip(spans, predictions, strict=False):
                tags += network.likeliest_tags(chances, allowed[start:end])
                parse += [Constituent(label, start + a, start + b) for label, a, b in constituents]
            guesses.append(_Guess(tags, parse))
        return guesses


def _as_exact(tags: Sequence[str], allowed: _Allowed) -> _Allowed:
    """Narrow the allowed tags of each token that has any to the one that the network chose."""
    return [(tag,) if choice else () for tag, choice in zip(tags, allowed, strict=True)]


def windows(
    tokens: Sequence[str], sizes: Sequence[int], openers: Collection[str]
) -> list[tuple[int, int]]:
    """Divide a sentence into spans of tokens that are each short enough for the encoder.

    Each cut is made where the least syntax is likely to cross it: at a semicolon if there is one in
    reach, else at a comma, else before a word that opens a clause.

    `sizes` has the number of subwords in each token. `openers` are the words that open a clause.
    """
    before = [0, *accumulate(sizes)]

    def fitness(cut: int) -> tuple[int, int]:
        """Score a cut before a token. The higher score is better, and the later cut wins a tie."""
        weight = _CUT_SCORES.get(punctuation_kind(tokens[cut - 1]), 0)
        if tokens[cut].lower() in openers:
            weight += 1
        return (weight - 1 if punctuation_kind(tokens[cut]) else weight), cut

    cuts = [0]
    while before[-1] - (start := before[cuts[-1]]) > WINDOW:
        earliest = bisect_right(before, start + _SHORTEST)
        latest = bisect_right(before, min(start + WINDOW, before[-1] - _SHORTEST)) - 1
        cuts.append(max(range(earliest, latest + 1), key=fitness))
    return list(pairwise([*cuts, len(tokens)]))


def with_clauses(parse: Sequence[Constituent], verbs: Iterable[int]) -> tuple[Constituent, ...]:
    """Return a parse in which the given verbs head VPs, adding clauses where that is needed.

    Given tags are only evidence to the network, and familiar words can outweigh them:

        [NP the boat race/VB]   becomes   [S [NP the boat] [VP race]]

    A verb gets a clause if it is inside an NP, or follows another verb's object. A verb that stands
    bare in a clause gets only a VP.
    """
    revised = in_preorder(parse)
    for verb in verbs:
        around = [c for c in revised if c.start <= verb < c.end]
        if not around or (mother := around[-1]).start == verb:
            continue
        if mother.label == "S":
            end = max([verb + 1, *(c.end for c in revised if verb < c.start < mother.end)])
            revised = in_preorder([*revised, Constituent("VP", verb, end)])
            continue
        before = next((c for c in revised if (c.label, c.end) == ("NP", verb)), None)
        if mother.label == "NP":
            subject = Constituent("NP", mother.start, verb)
            revised = tuple(c for c in revised if c != mother)
        elif mother.label == "VP" and before:
            subject = before
        else:
            continue
        clause = Constituent("S", subject.start, mother.end), Constituent("VP", verb, mother.end)
        revised = in_preorder(dict.fromkeys([*revised, *clause, subject]))
    return revised


DECLARATION = ParserDeclaration(
    NeuralParser.name,
    lambda language, _model: NeuralParser(language),
    supports=lambda language: language.sections.get("parser", {}).get("neural", False),
    is_bundled=True,
    model_name=lambda language: model_name(model_path(language)),
    is_replaceable=True,
)
