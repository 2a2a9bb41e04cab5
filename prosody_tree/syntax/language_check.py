"""Notices a tree or a treebank that is plainly not in the language that was assumed for it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from prosody_tree.base.errors import warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.text.characters import is_han, letters
from prosody_tree.text.vocabulary import model_vocabulary

_T = TypeVar("_T")
#: The check stops after this many words, if they have raised no doubt.
_MOST_WORDS_CHECKED = 60
_ENDINGS = ("", "s", "es", "d", "ed", "ing")


def warn_if_foreign(records: Iterable[_T], language: Language) -> Iterator[_T]:
    """Yield the records unchanged, with one warning if they seem to be in another language.

    Only sentences that came with a tree or with universal tags are examined.
    """
    signs, remaining = language.names("text", "sure_signs"), iter(records)
    words: list[str] = []
    for record in remaining:
        is_settled = False
        if isinstance(record, Sentence) and _came_analysed(record):
            texts = (token.text for token in record.tokens)
            words += [text for text in texts if letters(text) and not letters(text).isdigit()]
            has_sure_sign = any(word.lower() in signs for word in words)
            is_foreign = not has_sure_sign and _look_foreign(words, language)
            if is_foreign:
                codes = "zh, ja" if any(map(is_han, words)) else "ga, it"
                cause = Message(
                    f"this does not look like {language.name}, whose tagger and function words are "
                    "being used; give its language ",
                    Flag("lang", lead="with"),
                    f", as in {codes} or und",
                )
                warn(cause, record.place)
            is_settled = is_foreign or has_sure_sign or len(words) > _MOST_WORDS_CHECKED
        yield record
        if is_settled:
            yield from remaining


def _came_analysed(sentence: Sentence) -> bool:
    """Whether a sentence had a tree or universal tags in the input."""
    has_tree = sentence.constituents is not None and not sentence.parser
    return has_tree or any(token.upos for token in sentence.tokens)


def _look_foreign(words: Sequence[str], language: Language) -> bool:
    """Whether some words seem not to be in a language, because too many of them are unknown.

    Capitalised words after the first are passed over, since a name could be in any language. Of a
    few words, two thirds must be unknown, and of many, a third. Words that mostly have letters
    beyond ASCII are foreign too. A schematic tree such as `[XP a [XP b]]` is in no language.
    """
    if all(len(word) == 1 and word.isascii() for word in words):
        return False
    if 2 * sum(not letters(word).isascii() for word in words) > len(words):
        return True
    common = [word.lower() for k, word in enumerate(words) if not (k and word[0].isupper())]
    if len(common) < 3:
        return False
    strange = sum(not _is_known(word, language) for word in common) / len(common)
    return strange >= (2 / 3 if len(common) < 8 else 1 / 3)


def _is_known(word: str, language: Language) -> bool:
    """Whether a word, or its stem, is in the vocabulary of the language's parser.

    Almost any two letters are in that vocabulary, so such a word must be in the list of short
    words. A word with an apostrophe is generally taken as known.
    """
    if len(word) < 3 or "'" in word or "’" in word:
        return word in language.names("text", "short_words") or len(word) > 2 or "'" in word
    stems = (word.rpartition("-")[2].removesuffix(ending) for ending in _ENDINGS)
    return any(len(stem) > 2 and stem in model_vocabulary("parser", language) for stem in stems)
