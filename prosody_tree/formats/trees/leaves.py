"""Decides which leaves of a tree are not spoken, and finds the marks on those that are.

(-NONE- *T*-1)   (NP *T*-1)   (C 0)            a treebank's null elements
[NP ∅]   [NP t_i]   [DP pro]   [T PAST]        a linguist's
<Mary>                                         an unspoken copy
"""

import re

from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees.labels import head_of
from prosody_tree.syntax.categories import is_phrase

#: The grammatical features that people write where a word would stand.
_FEATURES = frozenset(
    """PAST PST PRES PRS FUT NPST NONPAST PERF PFV IPFV PROG IMP SBJV IND INF PASS CAUS DECL NEG
    SG PL DU NOM ACC GEN DAT ERG ABS OBL LOC DEF INDEF EPP WH Q F FOC FOCUS TOP CT G GIVEN
    PRESENT FUTURE AOR HAB APPL MASC FEM NEUT ACCENT ACCENTED UNACCENTED""".split()  # noqa: SIM905
)
_TREEBANK_NULL = regex(
    r"\*(?:[A-Za-z?]+\*)?[-=]\d+|\*(?:T|U|\?|ICH|EXP|RNR|PPA|NOT|OP|PRO|pro|con|exp|arb)\*"
)
#: The nodes in which the Penn-Helsinki corpora write a null element as a bare 0 or star.
_MAY_BE_EMPTY = regex(r"C|P|W[A-Z]+P(-.*)?|(VB|BE|HV|DO|MD|NP|PP|ADVP|ADJP|IP|CP)\b.*")
#: Leaves that are silent in any language: `∅`, `PRO`, traces, gaps, and copies in angle brackets.
_NEVER_WORDS = regex(r"[∅Øø]|PRO|t[\d₀-₉'′]*|t_\w+|t(?:[A-Z]P?|wh)|_{2,}|[<⟨].+[>⟩]|\\trace|\$t\$")
#: Leaves that are words in some languages. They are silent only alone, with an index, or as the
#: subject `pro`.
_MAY_BE_WORDS = regex(r"e|ec|pro|Op|OP|[…]|\.\.\.")
_INDEX = regex(r"[i-n]|\d+")
#: The heads under which such a leaf is more likely silent than spoken, as it is under any phrase.
_OFTEN_SILENT_HEAD = regex(r"(?:[NDTICvn]|Infl|Tns|Agr|Comp|Det|Spec|Subj|Obj|Pro|Pron)['′’]?")
#: A tense head, a space and the name of a tense, such as `T past`.
_TENSE = regex(r"(?i)(T|I|Infl|Tns|Tense) ((non-?)?past|pres(ent)?|fut(ure)?|pst|prs)")
#: A subscript or superscript at the end of a word, before any `'s` or punctuation.
_MARK = regex(
    rf"""(?: \$? [_^] (?: \{{ (?P<braced> [^{{}}]{{1,24}} ) \}}
                        | (?P<bare> [a-z] | \d | [A-Z]{{1,2}} | (?i:{"|".join(_FEATURES)}) ) ) \$?
          | (?P<index> [ᵢⱼₖ] ) )
        (?= (?:['’]s)? [.,;:?!]* $ )""",
    re.VERBOSE,
)
#: A feature as it is written in square brackets, such as `+Q`, `-wh`, `uφ` or `case: nom`.
_BRACKETED = regex(
    r"[+±]\s?[^\W\d].*|[-−]([A-Z]+|wh|past|pl|def|fin|foc|acc(ent)?)(\W.*)?|[ui]([A-Z]\w*|φ|wh)\W*\w*"
    r"|\w+:\s?[\w+-]{1,9}(, ?\w+:\s?\w+)*"
)


def is_treebank_null(text: str) -> bool:
    """Return whether a text is a null element of the Penn Treebank, such as `*T*-1` or `*PRO*`.

    An ordinary word between stars is not one.
    """
    return _TREEBANK_NULL.fullmatch(text) is not None


def is_trace(text: str) -> bool:
    """Return whether a leaf is plainly a trace or an empty category, wherever it stands.

    Such leaves are `t`, `pro`, `∅`, `*T*-1`, `<Mary>` and `e_i`. A lone `e` is not one.
    """
    word, marks = split_marks(text)
    is_indexed = _MAY_BE_WORDS.fullmatch(word) and any(map(_INDEX.fullmatch, marks))
    is_marked = is_treebank_null(text) or word in ("pro", "0", "*")
    return bool(is_indexed or is_marked or _NEVER_WORDS.fullmatch(word))


def is_feature(text: str) -> bool:
    """Return whether a text is made of grammatical features in capitals, like `PAST` or `3SG.F`."""
    parts = re.findall(r"[^\W\d]+", text)
    return not _FEATURES.isdisjoint(parts) and (_FEATURES | {"M", "N"}).issuperset(parts)


def is_feature_bracket(text: str) -> bool:
    """Return whether the text inside a bracket is features, as in `[+Q]` and `[uφ]`."""
    return is_feature(text) or _BRACKETED.fullmatch(text) is not None


def is_null(text: str, label: str, is_alone: bool, under_exact_tag: bool) -> bool:
    """Return whether a leaf of a tree is unspoken, as a trace or an empty head is.

    `label` is that of the leaf's mother. `is_alone` says that the mother has no other daughter.
    `under_exact_tag` says that the label stands for a tag of the language's own tag set.
    """
    if label == "-NONE-":
        return True
    if text in ("0", "*"):
        return _MAY_BE_EMPTY.fullmatch(label) is not None and (text, label) != ("0", "NP")
    if under_exact_tag:
        return text == "∅"
    word, marks = split_marks(text)
    if is_treebank_null(text) or _NEVER_WORDS.fullmatch(word):
        return True
    if is_feature(word) or word[0] in "+±":
        is_lexical = re.fullmatch(r"N|V|A|Adj|Adv|[NVAD]P|XP|", label) is not None
        return is_alone and not is_lexical and is_feature_bracket(word)
    if is_alone and _TENSE.fullmatch(f"{head_of(label)} {word}"):
        return True
    if not _MAY_BE_WORDS.fullmatch(word):
        return False
    if is_alone:
        return bool(marks or is_phrase(label) or _OFTEN_SILENT_HEAD.fullmatch(head_of(label)))
    return bool(marks or (word == "pro" and re.match(r"[VvTIS]", label)))  # `pro` as a subject


def split_marks(text: str) -> tuple[str, tuple[str, ...]]:
    """Split a word from its subscripts and superscripts, and return both.

    For example, `boat_F` gives `("boat", ("F",))`, and `her_{i/*j}` gives `("her", ("i/*j",))`.
    """
    marks: list[str] = []
    while (match := _MARK.search(text)) and match.start():
        marks.insert(0, match["braced"] or match["bare"] or "ijk"["ᵢⱼₖ".index(match["index"])])
        text = text[: match.start()] + text[match.end() :]
    return text, tuple(marks)
