"""The way from a `Sentence` to its `Analysis`: tag, parse, prune, words, φ-phrases."""

from collections.abc import Sequence
from dataclasses import replace

from prosody_tree.base import limits
from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence, parents
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phi import phi_rules
from prosody_tree.phonology.words import Juncture, word_rules
from prosody_tree.syntax import speech_parser, tagging
from prosody_tree.syntax.classes import classifier
from prosody_tree.syntax.dependencies import constituents_of
from prosody_tree.syntax.pruning import prune
from prosody_tree.text.words import written_words


def tokenised(sentence: Sentence, language: Language) -> Sentence:
    """Return the sentence with tokens, or refuse it if it is over the limits."""
    limits.check_sentence(len(sentence.text), "characters", sentence.place)
    if not sentence.tokens:
        sentence = replace(sentence, tokens=tuple(tagging.tokenise(sentence.text, language)))
    if not sentence.tokens:
        raise ProsodyError("this sentence is empty", sentence.place)
    limits.check_sentence(len(sentence.tokens), "tokens", sentence.place)
    return sentence


def is_parsed(sentence: Sentence) -> bool:
    """Whether the sentence has a full parse or dependencies, which no parser may replace."""
    given = sentence.constituents is not None or any(t.head is not None for t in sentence.tokens)
    return given and not sentence.shallow


def analyse(sentence: Sentence, language: Language) -> Analysis:
    """Take a sentence through every stage before the model."""
    sentence = tokenised(sentence, language)
    words = written_words(sentence.tokens, language.spaced)
    limits.check_sentence(len(words), "words", sentence.place)
    tokens = tagging.tag(sentence.tokens, language)
    classes = classifier(language)(tokens, words)
    if parsed := is_parsed(sentence):
        parse = constituents_of(tokens) if sentence.constituents is None else sentence.constituents
        pruned = prune(parse)
        _reclass_coordinators(classes, pruned)
    else:
        parse = pruned = speech_parser.parse(classes, language)
    junctures = word_rules(language).junctures(classes, words, sentence.traces)
    return Analysis(
        replace(sentence, tokens=tokens, constituents=parse, shallow=not parsed),
        language,
        tuple(classes),
        pruned,
        words,
        tuple(k for k, juncture in enumerate(junctures) if k and juncture is not Juncture.ADJOINED),
        phi_rules(language).phrases(classes, pruned, words, junctures),
    )


def _reclass_coordinators(classes: list[str], pruned: Sequence[Constituent]) -> None:
    """Let a given parse say which coordinators join words, not phrases (B&F note 11)."""
    _, owner = parents(pruned, len(classes))
    for i in range(1, len(classes) - 1):
        if classes[i] in ("coordinator", "word_coordinator") and owner[i] >= 0:
            sisters = owner[i - 1] == owner[i] == owner[i + 1] and classes[i - 1] != "comma"
            classes[i] = "word_coordinator" if sisters else "coordinator"
