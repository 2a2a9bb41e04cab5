"""Looks words up in the vocabularies of a language's bundled models, as if in a dictionary."""

from functools import cache

from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.text.characters import plain_letters

#: For each kind of model, the member of its file that lists its words.
_LISTS = {"tagger": "lexicon.json", "parser": "subwords.json"}
_SHORTEST_STEM = 3


def is_in_vocabulary(word: str, language: Language) -> bool:
    """Whether a bundled model has seen exactly this word, ignoring case.

    It is always false for a language that has no models.
    """
    return any(plain_letters(word).lower() in model_vocabulary(kind, language) for kind in _LISTS)


def is_known_word(word: str, language: Language) -> bool:
    """Whether a bundled model has seen a word, or its stem without an inflectional ending."""
    lower = plain_letters(word).lower()
    stems = (lower.removesuffix(ending) for ending in language.names("text", "endings"))
    forms = [lower, *(stem for stem in stems if len(stem) > _SHORTEST_STEM)]
    return any(is_in_vocabulary(form, language) for form in forms)


@cache
def model_vocabulary(kind: str, language: Language) -> frozenset[str]:
    """Return the words that a language's `tagger` or `parser` knows.

    The set is empty if the language has no such model.
    """
    path, member = MODELS / f"{language.code}-{kind}.model", _LISTS[kind]
    return frozenset(ModelFile.load(path, only=member).json(member) if path.exists() else ())
