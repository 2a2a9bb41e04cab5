"""The categories that the rules know, and the labels of treebanks that stand for them."""

import re
from functools import lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence

PHRASES = ("NP", "PP", "ADJP", "ADVP")
CLAUSES = frozenset({"S", "SBAR", "SBARQ", "SINV", "SQ", "VP", "RRC", "CP", "IP", "TP"})
#: The other categories of the Penn Treebank.
MINOR = frozenset({"CONJP", "FRAG", "INTJ", "LST", "NAC", "NML", "NX", "PRN", "PRT", "QP", "UCP"})
ROOTS = ("", "ROOT", "TOP", "S1", "VROOT")
_OTHER_XP = re.compile("[A-Z]{1,6}P")
_SYNONYMS = {"DP": "NP", "AP": "ADJP", **{f"WH{label}": label for label in PHRASES}}
_FUNCTION_TAGS = re.compile(r"(?<=.)[-=_:#₀-₉ᵢⱼₖ].*")


@lru_cache(1024)
def category(label: str) -> str:
    """Strip function tags and indices: `WHNP-SBJ-1` is an NP."""
    bare = _FUNCTION_TAGS.sub("", label).upper()
    return _SYNONYMS.get(bare, bare)


def is_xp(kind: str) -> bool:
    """Whether a category is a phrase and no clause: ours, or a syntactician's XP, vP or FocP."""
    if kind in PHRASES or kind == "VP":
        return True
    return _OTHER_XP.fullmatch(kind) is not None and kind not in (*CLAUSES, *MINOR, *ROOTS)


@lru_cache(1024)
def category_in(label: str, language: Language) -> str:
    """Return a label's category, by what it means in the language's own treebanks."""
    own: dict[str, str] = language.sections.get("treebank", {}).get("categories", {})
    bare = _FUNCTION_TAGS.sub("", label).upper()
    return own.get(bare) or category(label)


def categories_of(sentence: Sentence, language: Language) -> tuple[Constituent, ...]:
    """Return the parse with each label replaced by its category, as the speech parser's are."""
    parse = sentence.constituents or ()
    if sentence.shallow:
        return parse
    return tuple(Constituent(category_in(label, language), a, b) for label, a, b in parse)
