"""Notices a tree or a treebank that is plainly not in the language that was assumed for it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from prosody_tree.base.errors import warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.text.characters import is_han, letters
from prosody_tree.text.vocabulary import words_of

_T = TypeVar("_T")
#: After so many words with no doubt raised, the rest are taken on trust.
_ENOUGH = 60
_ENDINGS = ("", "s", "es", "d", "ed", "ing")


def watched(records: Iterable[_T], language: Language) -> Iterator[_T]:
    """Pass records through, and warn once if those that came analysed are in another language."""
    signs, remaining = language.names("text", "sure_signs"), iter(records)
    words: list[str] = []
    for record in remaining:
        is_settled = False
        if isinstance(record, Sentence) and _came_analysed(record):
            words += [token.text for token in record.tokens if not letters(token.text).isdigit()]
            words = list(filter(letters, words))
            is_settled = len(words) > _ENOUGH or any(word.lower() in signs for word in words)
            if signs.isdisjoint(map(str.lower, words)) and _look_foreign(words, language):
                codes = "zh, ja" if any(map(is_han, words)) else "ga, it"
                cause = Message(
                    f"this does not look like {language.name}, whose tagger and function words are "
                    "being used; give its language ",
                    Flag("lang", lead="with"),
                    f", as in {codes} or und",
                )
                warn(cause, record.place)
                is_settled = True
        yield record
        if is_settled:
            yield from remaining


def _came_analysed(sentence: Sentence) -> bool:
    has_tree = sentence.constituents is not None and not sentence.parser
    return has_tree or any(token.upos for token in sentence.tokens)


def _look_foreign(words: Sequence[str], language: Language) -> bool:
    """A name could be anyone's. Of a few words, most must be strange; of many, a third."""
    if 2 * sum(not letters(word).isascii() for word in words) > len(words):
        return True
    common = [word.lower() for k, word in enumerate(words) if not (k and word[0].isupper())]
    if len(common) < 3:
        return False
    strange = sum(not _is_known(word, language) for word in common) / len(common)
    return strange >= (2 / 3 if len(common) < 8 else 1 / 3)


def _is_known(word: str, language: Language) -> bool:
    """Almost any two letters are in the parser's vocabulary, so those must be in a list."""
    if len(word) < 3 or "'" in word or "’" in word:
        return word in language.names("text", "short_words") or len(word) > 2 or "'" in word
    stems = (part.removesuffix(ending) for part in word.split("-")[-1:] for ending in _ENDINGS)
    return not words_of("parser", language).isdisjoint(stem for stem in stems if len(stem) > 2)
