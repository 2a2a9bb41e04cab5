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
    return any(plain_letters(word).lower() in words_of(kind, language) for kind in _LISTS)


def is_known(word: str, language: Language) -> bool:
    """Whether the word has been seen, or its stem without one of the language's endings."""
    lower = plain_letters(word).lower()
    stems = (lower.removesuffix(ending) for ending in language.names("text", "endings"))
    return is_listed(lower, language) or any(
        len(stem) > _SHORTEST_STEM and is_listed(stem, language) for stem in stems
    )


@cache
def words_of(kind: str, language: Language) -> frozenset[str]:
    """Return the words of a language's `tagger` or `parser`; none if it has no such model."""
    path, member = MODELS / f"{language.code}-{kind}.model", _LISTS[kind]
    return frozenset(ModelFile.load(path, only=member).json(member) if path.exists() else ())
