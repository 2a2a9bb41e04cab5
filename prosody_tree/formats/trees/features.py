"""Tells a list of features from a constituent, where a bracket touches the text before it.

[DP[topic] Ida]     [DP[+wh, nom] who]       features
[NP[N dog]]         [VP[V] [NP Ida]]         constituents
"""

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees import leaves
from prosody_tree.formats.trees.labels import Likeness, is_symbol, likeness, projects
from prosody_tree.formats.trees.square_brackets import Bracket

#: What divides two features: a comma, a semicolon, or a space before a sign.
_SEPARATOR = regex(r"\s*[,;]\s*|(?<=\w)\s+(?=[-+−±]\w)")
#: One feature: a name, a name and a value, or a kind of topic or focus.
_FEATURE = regex(r"[^\s:=]+(\s?[:=]\s?\S+)?|[a-z]+ (topic|focus)")
_PLAIN_WORD = regex(r"[^\W\d_]{2,}")
#: The names of information structure, which are also ordinary words.
_USUAL = regex(r"(?i)topic|contrast(ive)?|background|comment|new|emph(asis)?|stress(ed)?")


def split_features(text: str) -> list[str]:
    """Split the text of a bracket into its features.

    >>> split_features("+wh -foc, case: nom")
    ['+wh', '-foc', 'case: nom']
    """
    return list(filter(None, _SEPARATOR.split(text)))


def could_be_features(text: str, mother: str, language: Language) -> bool:
    """Return whether the text of a bracket has the form of a list of features.

    It has not if it is a label and a word, an empty category, or a silent leaf such as `t`.
    `mother` is the label of the bracket above.
    """
    features = split_features(text)
    if not (features and all(map(_FEATURE.fullmatch, features))):
        return False
    if len(features) > 1:
        return True
    is_category = likeness(text, language) is Likeness.PHRASE or projects(text, mother)
    return not (is_category or is_symbol(text) or leaves.is_null(text, "D", True, False))


def could_be_a_word(feature: str) -> bool:
    """Return whether a feature is spelled as a word is, and is not one of the usual names."""
    is_usual = _USUAL.fullmatch(feature) or leaves.is_feature(feature.upper())
    return _PLAIN_WORD.fullmatch(feature) is not None and not is_usual


def has_bare_words(whole: Bracket) -> bool:
    """Return whether a tree has a word straight after a label, as `[NP dog]` has.

    A tree that has none gives each word a bracket, as in `[NP[dog]]`.
    """
    brackets = [whole]
    for bracket in brackets:  # grows as it goes
        brackets += [part for part in bracket.parts if isinstance(part, Bracket)]
    texts = (" ".join(part for part in b.parts if isinstance(part, str)) for b in brackets)
    return any(len(text.split()) > 1 for text in texts)
