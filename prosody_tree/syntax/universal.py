"""Supplies universal part-of-speech tags for tokens that came without them.

A language's own tag often covers several: Penn's VBZ is an AUX in "is late" and a VERB in "there
is". The patterns of the `[universal]` section tell them apart.
"""

import unicodedata
from collections.abc import Sequence
from functools import cache

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Token
from prosody_tree.syntax.classes import classifier
from prosody_tree.syntax.patterns import Context
from prosody_tree.text.characters import has_letter

_UNIVERSAL = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()  # noqa: SIM905
)
_SPOKEN_SIGNS = frozenset("%‰#§@％")


def universal_tags(
    tokens: Sequence[Token], classes: Sequence[str], language: Language
) -> list[str]:
    """Return a universal tag for each tagged token. One that the input gave is kept."""
    names = classifier(language).names
    words = (names(token.text, token.tag, c) for token, c in zip(tokens, classes, strict=True))
    row = [frozenset("^"), *words, frozenset("$")]
    tags = []
    for at, token in enumerate(tokens, 1):
        fitting = (tag for c, tag in _rules(language) if c.focus[row[at]] and c.surrounds(row, at))
        if token.given_tag in _UNIVERSAL:
            tags.append(token.given_tag)
        elif token.relation:  # it came with a dependency tree
            tags.append(token.upos)
        else:
            tags.append(next(fitting, "") or _tag_of_sign(token) or token.upos)
    return tags


def _tag_of_sign(token: Token) -> str:
    """Return the universal tag of a token that has no letter or digit: PUNCT or SYM.

    The result is empty for any other token, and for a sign that is tagged PART or CCONJ.
    """
    if has_letter(token.text) or token.upos in ("PART", "CCONJ"):
        return ""
    kinds = {unicodedata.category(character)[0] for character in token.text}
    return "PUNCT" if kinds == {"P"} and token.text not in _SPOKEN_SIGNS else "SYM"


@cache
def _rules(language: Language) -> list[tuple[Context, str]]:
    """Return the patterns of a language's `[universal]` section, each with its universal tag."""
    rules = language.sections.get("universal", {}).get("rules", ())
    return [(Context(pattern), tag) for pattern, tag in rules]
