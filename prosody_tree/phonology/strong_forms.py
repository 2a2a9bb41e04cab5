"""Finds the function words that are strong, and so do not lean on a host (Selkirk 1996).

[S [NP she]F [VP saw Ida]]          she  saw  Ida        focused
[VP look [PP [P at] [NP t]]]        look  at             stranded
"""

from collections.abc import Sequence, Set

from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Constituent, Sentence, parents
from prosody_tree.syntax.categories import features_in
from prosody_tree.text.characters import is_spoken

_FOCUS = regex(r"\+?(F\d?|(?i:foc|(\w+ )?focus(ed)?))")
#: Beside one of these features, `F` is the feminine gender.
_AGREEMENT = regex(r"(?i)[123]?(sg|pl|du)")
#: The universal tags that a tagger may give to a preposition with no object.
_ADPOSITIONS = ("ADP", "SCONJ", "PART", "ADV")


def focused_tokens(sentence: Sentence, classes: Sequence[str], weak: Set[str]) -> set[int]:
    """Return the tokens that carry a focus that is marked in the input.

    A focus on a constituent falls on a content word, if it has one. That word is strong already.
    So only a constituent of function words adds a token, which is its last. `classes` has the class
    of each token, and `weak` has the classes of function words.
    """
    if sentence.parser:
        return set()
    tokens = sentence.tokens
    focused = {
        i for i, t in enumerate(tokens) if _has_focus([*t.features, *features_in(t.given_tag)])
    }
    for k, (label, start, end) in reversed(list(enumerate(sentence.constituents or ()))):
        features = sentence.features[k] if sentence.features else ()
        if _has_focus([*features, *features_in(label)]) and focused.isdisjoint(range(start, end)):
            words = _spoken(sentence, start, end)
            if all(classes[i] in weak for i in words):
                focused.update(words[-1:])
    return focused


def stranded_tokens(sentence: Sentence, parse: Sequence[Constituent]) -> set[int]:
    """Return the prepositions that the input's tree shows to have no spoken object.

    Such a preposition ends its PP and has a trace after it, or else it is the PP's only word. In a
    treebank, that PP must have a trace too. `parse` has the categories of the constituents.
    """
    if not (sentence.nulls or sentence.typed):
        return set()
    _, owners = parents(parse, len(sentence.tokens))
    stranded = set()
    for k, (label, start, end) in enumerate(parse):
        if label in ("PP", "P'", "P′", "P’") and (words := _spoken(sentence, start, end)):
            last, gaps = words[-1], [null.position for null in sentence.nulls if null.mother == k]
            is_alone = len(words) == 1 and (gaps or sentence.typed)
            is_head = owners[last] == k and sentence.tokens[last].upos in _ADPOSITIONS
            if is_head and (is_alone or last + 1 in gaps):
                stranded.add(last)
    return stranded


def _has_focus(features: Sequence[str]) -> bool:
    """Return whether one of a node's features marks it as focused."""
    if any(map(_AGREEMENT.fullmatch, features)):
        features = [feature for feature in features if feature != "F"]
    return any(map(_FOCUS.fullmatch, features))


def _spoken(sentence: Sentence, start: int, end: int) -> list[int]:
    """Return the tokens of a span that are words, and not punctuation."""
    return [i for i in range(start, end) if is_spoken(sentence.tokens[i].text)]
