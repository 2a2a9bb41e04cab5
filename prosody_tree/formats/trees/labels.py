"""Classifies labels, to help decide whether the first word in a typed bracket is its label.

[NP the dog]        a phrase's name, a bar level or a tag in capitals always is
[the dog]           a word in lower case is not
[A boat]  [Mary]    anything else could be either, so its place and the rest of the tree decide
"""

import re
from enum import Enum, auto

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.syntax import categories
from prosody_tree.syntax.tagging import is_tag

#: The usual names of heads and of grammatical functions, which are not tags of any language.
_NAMES = frozenset(
    """Adj Adv Agr AgrO AgrS Appl Art Asp Aux Case Cl Clause Comp Conj Coord Cop Deg Dem Det Fin Foc
    Force Infl Mod Modal Mood Name Neg Nom Noun Num Obj Object Part Perf Pol Poss Pred Predicate
    Prep Pro Prog Pron Pronoun Prt Quant Rel Root Sentence Spec Subj Subject Tense Tns Top Verb
    Voice""".split()  # noqa: SIM905
)
_BAR = regex(r"(.+?)(?:['′’]|-?[Bb]ar)")
_ZERO_LEVEL = regex(r"(?<=\D)[0⁰°]$")
#: A part of a complex head that is the verb or a head that it raised to, as `+V` is in `T+V`.
_VERBAL_HEAD = regex(r"\+(?:[VvTCI]|Agr[OS]?|Appl|Asp|Aux|Fin|Infl|Tns|Voice)[0⁰°]?(?![^\W_])")
#: A symbol that names a head: one capital other than `A` and `I`, `&`, or a root such as `√row`.
_SYMBOL = regex(r"[B-HJ-NP-Z]|[Α-Ω]|&|√\w*")
#: A Latin or Greek letter with any number or primes, which stands for a word in a schematic tree.
_LETTER = regex(r"[A-Za-zΑ-Ωα-ω][\d₀-₉]{0,2}['′]*")


class Likeness(Enum):
    """How much a word in a typed tree looks like a label, from surely a phrase to surely a word."""

    PHRASE = auto()
    HEAD = auto()
    #: A tag that is also a word, such as `A`, `I` and `det`.
    HEAD_OR_WORD = auto()
    #: Any other word that starts with a capital, or is in a script that has no capitals.
    NAME_OR_WORD = auto()
    WORD = auto()


def head_of(label: str) -> str:
    """Return a head's label without its indices or its zero: `V` for `V⁰` and `V_i`."""
    return _ZERO_LEVEL.sub("", categories.bare_label(label))


def is_symbol(text: str) -> bool:
    """Return whether a text is one letter, with any number or primes: `a`, `N2` or `ω′`."""
    return _LETTER.fullmatch(text) is not None


def is_raised_verb(label: str) -> bool:
    """Return whether a label is that of a complex head with a verb in it, such as `T+V`."""
    return "+" in label and "V" in map(head_of, label.split("+"))


def features_of(label: str) -> list[str]:
    """Return the features that are written in a label, such as `F` in `DP_F`.

    The heads that a verb has raised to are not features, so `T+V` has none.
    """
    if is_raised_verb(label):
        label = _VERBAL_HEAD.sub("", label)
    return categories.features_in(label)


def is_phrasal(label: str, language: Language) -> bool:
    """Return whether a label is that of a phrase or a clause, even over a single word."""
    kind = categories.category_in(label, language)
    is_treebank_phrase = kind != categories.category(label) and categories.is_phrase(kind)
    return (categories.is_phrase(label) or is_treebank_phrase) and not is_tag(label, language)


def likeness(word: str, language: Language) -> Likeness:
    """Classify a word by how much it looks like a node's label, without regard to its context.

    `NP` is a phrase, `Det` is a head, `Mary` is a name or a word, and `dog` is a word.
    """
    name = head_of(word)
    if word in categories.ROOTS or (is_phrasal(word, language) and name != "s"):
        return Likeness.PHRASE
    if (bar := _BAR.fullmatch(name)) and (bar[1] in "vnapAI" or _is_head(bar[1], language)):
        return Likeness.PHRASE
    if _is_head(name, language):
        return Likeness.HEAD
    if is_tag(name, language) or name == "s":
        return Likeness.HEAD_OR_WORD
    return Likeness.NAME_OR_WORD if word[0].isalpha() and not word[0].islower() else Likeness.WORD


def _is_head(name: str, language: Language) -> bool:
    """Return whether a name can only be the label of a head, as `Det`, `NN` and `T` can."""
    is_in_capitals = name.isupper() and len(name) > 1 and is_tag(name, language)
    return name in _NAMES or is_in_capitals or _SYMBOL.fullmatch(name) is not None


def projects(head: str, mother: str) -> bool:
    """Return whether `mother` is the phrase or bar level of `head`, as `vP` is of `v`.

    `v'` is a projection of `v` too.
    """
    return bool(
        re.fullmatch(rf"{re.escape(head_of(head))}(P|['′’])", categories.bare_label(mother))
    )
