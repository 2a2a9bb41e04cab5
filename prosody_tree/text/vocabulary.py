"""The words that a language's bundled models have seen, for questions of spelling."""

from functools import cache

from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.text.characters import plain_letters

#: Each kind of model, and its member that lists words.
_LISTS = {"tagger": "lexicon.json", "parser": "subwords.json"}
_SHORTEST_STEM = 3


def is_listed(word: str, language: Language) -> bool:
    """Whether just this word has been seen, in any case. A language with no models has none."""
    return plain_letters(word).lower() in _words(language)


def is_known(word: str, language: Language) -> bool:
    """Whether the word has been seen, or its stem without one of the language's endings."""
    lower = plain_letters(word).lower()
    stems = (lower.removesuffix(ending) for ending in language.names("text", "endings"))
    return is_listed(lower, language) or any(
        len(stem) > _SHORTEST_STEM and is_listed(stem, language) for stem in stems
    )


@cache
def _words(language: Language) -> frozenset[str]:
    words: set[str] = set()
    for kind, member in _LISTS.items():
        if (path := MODELS / f"{language.code}-{kind}.model").exists():
            words.update(ModelFile.load(path, only=member).json(member))
    return frozenset(words)
