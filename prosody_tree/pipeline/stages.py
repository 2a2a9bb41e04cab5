"""Takes a `Sentence` to its `Analysis`: it tags, parses and prunes, and finds ω and φ-phrases."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from prosody_tree.base import limits
from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence, Token, parents
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phi import phi_rules
from prosody_tree.phonology.strong_forms import focused_tokens, stranded_tokens
from prosody_tree.phonology.words import Juncture, word_rules
from prosody_tree.syntax import tagging
from prosody_tree.syntax.categories import CLAUSE_LABELS, categories_of
from prosody_tree.syntax.dependencies import constituents_of
from prosody_tree.syntax.hidden_marks import parse_without_marks
from prosody_tree.syntax.interface import Parser, Syntax
from prosody_tree.syntax.leaning import leaning_classes
from prosody_tree.syntax.parse_classes import parse_classes
from prosody_tree.syntax.parsers import build_parser, declaration_of
from prosody_tree.syntax.pruning import prune_for_phi_phrases
from prosody_tree.text.words import written_words


class Conventions(NamedTuple):
    """Two choices of the user's that affect how a parse is analysed.

    They are whether a function word joins its neighbour in one phonological word, and which node
    labels count as clauses.
    """

    #: Whether a function word leans on a host. If not, every word is an ω. None is not chosen.
    leaning: bool | None = None
    clauses: frozenset[str] = CLAUSE_LABELS


_DEFAULT_CONVENTIONS = Conventions()


class Stages:
    """The steps that take a sentence to its `Analysis`, for one language and one parser.

    With `heed_parse`, a full parse settles the word classes, and nothing is joined across the end
    of a clause. A focused function word is then an ω of its own. Without `heed_parse`, the location
    rules are those of 1990, which see only the pruned tree.

    With `strong_stranding`, a stranded preposition is an ω of its own too.
    """

    def __init__(
        self,
        language: Language,
        parser: Parser | None = None,
        heed_parse: bool = False,
        conventions: Conventions = _DEFAULT_CONVENTIONS,
        strong_stranding: bool = False,
    ) -> None:
        self.language, self._heed_parse = language, heed_parse
        self.parser = parser or build_parser(None, language)
        self._conventions, self._strong_stranding = conventions, strong_stranding

    @property
    def key(self) -> Hashable:
        """A cache key: stages of one language that have the same key give the same analyses."""
        return self.parser.name, self._heed_parse, self._conventions, self._strong_stranding

    @property
    def leans(self) -> bool:
        """Whether function words lean on a host."""
        return self._conventions.leaning is not False

    def tokenised(self, sentence: Sentence) -> Sentence:
        """Return a sentence with its text split into tokens, if it has none yet.

        A sentence that is empty or too long is an error.
        """
        limits.check_sentence(len(sentence.text), "characters", sentence.place)
        if sentence.parser != self.parser.name and declaration_of(sentence.parser).is_replaceable:
            sentence = _without_parse(sentence)
        if not sentence.tokens:
            tokens = tagging.tokenise(sentence.text, self.language)
            sentence = replace(sentence, tokens=tuple(tokens))
        if not sentence.tokens:
            raise ProsodyError("this sentence is empty", sentence.place)
        limits.check_sentence(len(sentence.tokens), "tokens", sentence.place)
        if len(sentence.tokens) > limits.SENTENCE["words"]:
            words = written_words(sentence.tokens, self.language)
            limits.check_sentence(len(words), "words", sentence.place)
        return sentence

    def analyse(self, sentence: Sentence) -> Analysis:
        """Take one sentence through every stage."""
        return self.analyse_batch([self.tokenised(sentence)])[0]

    def analyse_batch(self, tokenised: Sequence[Sentence]) -> list[Analysis]:
        """Analyse sentences that have tokens. The parser gets those with no parse, all at once."""
        unparsed = [sentence for sentence in tokenised if not _has_parse(sentence)]
        parsed = iter(parse_without_marks(self.parser, unparsed, self.language))
        syntax = (self._use_given_parse(s) if _has_parse(s) else next(parsed) for s in tokenised)
        return list(map(self._find_phonology, syntax))

    def _use_given_parse(self, sentence: Sentence) -> Syntax:
        """Tag a sentence that came with a parse, and turn any dependencies into constituents."""
        tokens = tuple(map(_with_provenance, self.parser.tag(sentence), sentence.tokens))
        if (parse := sentence.constituents) is None:
            parse = constituents_of(tokens, full=self._heed_parse or self.language.is_neutral)
        return Syntax.of(replace(sentence, tokens=tokens, constituents=parse), self.language)

    def _find_phonology(self, syntax: Syntax) -> Analysis:
        """Prune a parsed sentence, and find its phonological words and φ-phrases."""
        sentence, words, classes = syntax
        clauses = self._conventions.clauses
        parse = pruned = categories_of(sentence, self.language)
        clause_ends: set[int] = set()
        if not sentence.shallow:
            pruned = prune_for_phi_phrases(parse, self.language)
            _reclass_coordinators(classes, pruned)
            if self.language.is_neutral:  # where a particle may well lean on a clause before it
                classes = leaning_classes(sentence.tokens, parse, classes, self.language)
            elif self._heed_parse:
                classes = parse_classes(self.language)(sentence.tokens, parse, classes)
                clause_ends = {c.end for c in parse if c.label in (*clauses, "VP")}
        rules = word_rules(self.language)
        strong: set[int] = set()
        if self._heed_parse:
            strong |= focused_tokens(sentence, classes, rules.weak_classes)
        if self._strong_stranding:
            strong |= stranded_tokens(sentence, parse)
        junctures = rules.junctures(classes, words, sentence.traces, clause_ends, strong)
        word_ends = list(range(1, len(junctures)))
        if self.leans:
            word_ends = [k for k in word_ends if junctures[k] is not Juncture.ADJOINED]
        phi_phrases = phi_rules(self.language).phrases(classes, pruned, words, junctures)
        return Analysis(
            sentence,
            self.language,
            tuple(classes),
            parse,
            pruned,
            words,
            tuple(word_ends),
            phi_phrases,
            clauses,
        )


def _with_provenance(tagged: Token, original: Token) -> Token:
    """Return a tagged token, marked with the input's own tag or else as our guess.

    A picture can then leave our guesses out.
    """
    if original.guessed or original.given_tag or original.tag == tagged.tag != "":
        return tagged
    if original.tag or original.upos:
        return tagged._replace(given_tag=original.upos or original.tag)
    return tagged._replace(guessed=True)


def _without_parse(saved: Sentence) -> Sentence:
    """Remove a parser's tags and parse from a saved sentence, so that another can start afresh."""
    tokens = (t._replace(tag=t.given_tag, upos="", given_tag="") for t in saved.tokens)
    return replace(saved, tokens=tuple(tokens), constituents=None, parser="")


def _has_parse(sentence: Sentence) -> bool:
    """Whether the sentence has a full parse or dependencies, which no parser may replace."""
    has_heads = any(token.head is not None for token in sentence.tokens)
    return (sentence.constituents is not None or has_heads) and not sentence.shallow


def _reclass_coordinators(classes: list[str], pruned: Sequence[Constituent]) -> None:
    """Set the class of each coordinator by whether the parse has it join words or phrases.

    The distinction is that of Bachenko & Fitzpatrick's note 11.
    """
    _, owner = parents(pruned, len(classes))
    for i in range(1, len(classes) - 1):
        if classes[i] in ("coordinator", "word_coordinator") and owner[i] >= 0:
            sisters = owner[i - 1] == owner[i] == owner[i + 1] and classes[i - 1] != "comma"
            classes[i] = "word_coordinator" if sisters else "coordinator"
