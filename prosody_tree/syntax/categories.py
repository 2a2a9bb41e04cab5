"""Maps the labels of treebanks to the syntactic categories that the rules know."""

import re
from functools import lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Constituent, Sentence

PHRASES = ("NP", "PP", "ADJP", "ADVP")
CLAUSES = frozenset({"S", "SBAR", "SBARQ", "SINV", "SQ", "VP", "RRC", "CP", "IP", "TP"})
#: The other categories of the Penn Treebank.
MINOR = frozenset({"CONJP", "FRAG", "INTJ", "LST", "NAC", "NML", "NX", "PRN", "PRT", "QP", "UCP"})
ROOTS = ("", "ROOT", "TOP", "S1", "VROOT")
#: The category of a bracket that has no label.
XP = "XP"
#: The labels that are clauses, unless the user lists others.
CLAUSE_LABELS = CLAUSES - {"VP"}
_SYNONYMS = {"DP": "NP", "AP": "ADJP", **{f"WH{label}": label for label in PHRASES}}
_SUFFIXES = regex(r"(?<=.)[-=_:#^\[+₀-₉ᵢⱼₖ].*|(?<=[PS])[\d*]+$|(?<=.P)[./].+")
_DOUBLE_BAR = regex(r"(?<=.)(''|′′|’’|″|\")$")
#: A phrase's label is its head's name and a capital P, as in NP, vP, FocP, ΣP and &P.
_PHRASE = regex(r"(?:[^\W\d_]|[&√#]){1,12}P")
#: Labels that end in P and are heads, in capitals or as a treebank's tags.
_HEADS = regex("ADP|ASP|COMP|COP|NNP|POSTP|PREP|PRP|PSP|RP|TOP|VBP|WP")
_FUNCTIONAL = regex("DP|[vnap]P")


@lru_cache(1024)
def bare_label(label: str) -> str:
    """Return a label without function tags, features and indices.

    `NP-SBJ-1`, `NP2` and `N''` all become `NP`.
    """
    return _DOUBLE_BAR.sub("P", _SUFFIXES.sub("", _SUFFIXES.sub("", label.replace("v*", "v"))))


def category(label: str) -> str:
    """Return the category by which the rules know a label. `WHNP-1` and `DP` are both NP."""
    name = bare_label(label).upper()
    return _SYNONYMS.get(name, name)


@lru_cache(1024)
def is_phrase(label: str) -> bool:
    """Whether a label is that of a phrase or a clause, by the conventions of the field."""
    if category(label) in (*PHRASES, *CLAUSES, "SC"):
        return True
    return bool(_PHRASE.fullmatch(bare_label(label)) and not _HEADS.fullmatch(bare_label(label)))


def is_functional(label: str) -> bool:
    """Whether a label is the shell around a lexical phrase of its own category: DP, or vP."""
    return _FUNCTIONAL.fullmatch(bare_label(label)) is not None


def features_in(label: str) -> list[str]:
    """Return the features that follow a label's name, such as the `FOC` of `NP-FOC`."""
    suffixes = label[len(_SUFFIXES.sub("", label)) :]
    return re.findall(r"[^\W_]+", suffixes.lstrip("0123456789₀₁₂₃₄₅₆₇₈₉ᵢⱼₖ"))


def feature_name(feature: str) -> str:
    """Return a feature as a condition names it: `+F` and `f` are `[f]`, but `-F` is `[-f]`."""
    return f"[{feature.strip('[] ').removeprefix('+').replace('−', '-').lower()}]"


@lru_cache(1024)
def category_in(label: str, language: Language) -> str:
    """Return a label's category, by what it means in the language's own treebanks."""
    categories: dict[str, str] = language.sections.get("treebank", {}).get("categories", {})
    return categories.get(bare_label(label).upper()) or category(label)


def categories_of(sentence: Sentence, language: Language) -> tuple[Constituent, ...]:
    """Return a sentence's parse with each label replaced by its category.

    The speech parser's labels are categories already.
    """
    parse = sentence.constituents or ()
    if sentence.shallow:
        return parse
    return tuple(Constituent(category_in(label or XP, language), a, b) for label, a, b in parse)
