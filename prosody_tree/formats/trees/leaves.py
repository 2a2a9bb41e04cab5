"""Which leaves of a tree are not spoken, and what is marked on those that are.

(-NONE- *T*-1)   (NP *T*-1)   (C 0)            a treebank's null elements
[NP ∅]   [NP t_i]   [DP pro]   [T PAST]        a linguist's
<Mary>                                         an unspoken copy
"""

import re

from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees.labels import head_of
from prosody_tree.syntax.categories import is_phrase

#: The grammatical features that people write where a word would stand.
FEATURES = frozenset(
    """PAST PST PRES PRS FUT NPST NONPAST PERF PFV IPFV PROG IMP SBJV IND INF PASS CAUS DECL NEG
    SG PL DU NOM ACC GEN DAT ERG ABS OBL LOC DEF INDEF EPP WH Q F FOC FOCUS TOP CT G GIVEN
    PRESENT FUTURE AOR HAB APPL MASC FEM NEUT ACCENT ACCENTED UNACCENTED""".split()  # noqa: SIM905
)
_TREEBANK_NULL = regex(
    r"\*(?:[A-Za-z?]+\*)?[-=]\d+|\*(?:T|U|\?|ICH|EXP|RNR|PPA|NOT|OP|PRO|pro|con|exp|arb)\*"
)
#: The nodes in which the Penn-Helsinki corpora write a null element as a bare 0 or star.
_MAY_BE_EMPTY = regex(r"C|P|W[A-Z]+P(-.*)?|(VB|BE|HV|DO|MD|NP|PP|ADVP|ADJP|IP|CP)\b.*")
_NEVER_WORDS = regex(r"[∅Øø]|PRO|t[\d₀-₉'′]*|t_\w+|t(?:[A-Z]P?|wh)|_{2,}|[<⟨].+[>⟩]|\\trace|\$t\$")
#: These are words in some languages, so they are silent only alone, or with an index.
_MAY_BE_WORDS = regex(r"e|ec|pro|Op|OP|[…]|\.\.\.")
#: The heads that such a word is likelier to be silent under, as it is under any phrase.
_OF_NULLS = regex(r"(?:[NDTICvn]|Infl|Tns|Agr|Comp|Det|Spec|Subj|Obj|Pro|Pron)['′’]?")
_TENSE = regex(r"(?i)(T|I|Infl|Tns|Tense) ((non-?)?past|pres(ent)?|fut(ure)?|pst|prs)")
_MARK = regex(
    rf"""(?: \$? [_^] (?: \{{ (?P<braced> [^{{}}]{{1,24}} ) \}}
                        | (?P<bare> [a-z] | \d | [A-Z]{{1,2}} | (?i:{"|".join(FEATURES)}) ) ) \$?
          | (?P<index> [ᵢⱼₖ] ) )
        (?= (?:['’]s)? [.,;:?!]* $ )""",
    re.VERBOSE,
)
_BRACKETED = regex(
    r"[+±]\s?[^\W\d].*|[-−]([A-Z]+|wh|past|pl|def|fin|foc|acc(ent)?)(\W.*)?|[ui]([A-Z]\w*|φ|wh)\W*\w*"
    r"|\w+:\s?[\w+-]{1,9}(, ?\w+:\s?\w+)*"
)


def is_treebank_null(text: str) -> bool:
    """Whether it is one of the Penn Treebank's null elements, and no word between stars."""
    return _TREEBANK_NULL.fullmatch(text) is not None


def is_feature(text: str) -> bool:
    """Whether something is made of grammatical features in capitals, as `PAST` and `3SG.F` are."""
    parts = re.findall(r"[^\W\d]+", text)
    return not FEATURES.isdisjoint(parts) and (FEATURES | {"M", "N"}).issuperset(parts)


def is_feature_bracket(text: str) -> bool:
    """Whether a bracket with just this in it holds features, as `[+Q]` and `[uφ]` do."""
    return is_feature(text) or _BRACKETED.fullmatch(text) is not None


def is_null(text: str, label: str, is_alone: bool, under_exact_tag: bool) -> bool:
    """Whether a leaf is unspoken. `is_alone` says that its mother has no other daughter."""
    if label == "-NONE-":
        return True
    if text in ("0", "*"):
        return _MAY_BE_EMPTY.fullmatch(label) is not None and (text, label) != ("0", "NP")
    if under_exact_tag:
        return text == "∅"
    word, marks = without_marks(text)
    if is_treebank_null(text) or _NEVER_WORDS.fullmatch(word):
        return True
    if is_feature(word) or word[0] in "+±":
        is_lexical = re.fullmatch(r"N|V|A|Adj|Adv|[NVAD]P|XP|", label) is not None
        return is_alone and not is_lexical and is_feature_bracket(word)
    is_subject = word == "pro" and re.match(r"[VvTIS]", label) is not None and not is_alone
    if is_alone and _TENSE.fullmatch(f"{head_of(label)} {word}"):
        return True
    may_be_empty = is_phrase(label) or _OF_NULLS.fullmatch(head_of(label))
    return bool(
        (marks or is_subject or (is_alone and may_be_empty)) and _MAY_BE_WORDS.fullmatch(word)
    )


def without_marks(text: str) -> tuple[str, tuple[str, ...]]:
    """Take the subscripts and superscripts off a word, and return them: `boat_F`, `her_{i/*j}`."""
    marks: list[str] = []
    while (found := _MARK.search(text)) and found.start():
        marks.insert(0, found["braced"] or found["bare"] or "ijk"["ᵢⱼₖ".index(found["index"])])
        text = text[: found.start()] + text[found.end() :]
    return text, tuple(marks)
