"""Which way each function word leans, in a language whose word order we are not told.

With dependencies it leans towards its head, and in a tree towards its sister:

    [PP [P a] [NP Roma]]     a+Roma            [PP [NP Kyoto] [P ni]]     Kyoto+ni

A hyphen or an equals sign at its edge says so outright, whatever its tag: `=ga`, `al-`. Only a
noun or a verb after a prefix is a host all the same: `-li- -soma`.
"""

from collections.abc import Sequence
from functools import cache
from itertools import takewhile

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Constituent, Token, parents
from prosody_tree.text.characters import is_spoken

_LEFT, _ALONE, _RIGHT = -1, 0, 1
_ENCLITIC, _PROCLITIC = regex(r"[-=][^\W\d]"), regex(r".*[^\W\d][-=]$")


class Leaning:
    """The `[leaning]` section of a language. It revises the classes of a parsed sentence."""

    def __init__(self, language: Language) -> None:
        section = language.sections["leaning"]
        self._classes: dict[int, dict[str, str]] = {
            _LEFT: section["left"],
            _ALONE: section["alone"],
        }
        self._proclitic: str = section["right"]
        self._weak = language.names("words", "adjoin_right")
        self._relations = language.names("leaning", "relations")

    def __call__(
        self, tokens: Sequence[Token], parse: Sequence[Constituent], classes: Sequence[str]
    ) -> list[str]:
        weak = [
            i
            for i, token in enumerate(tokens)
            if is_spoken(token.text)
            and (classes[i] in self._weak or token.relation.partition(":")[0] in self._relations)
        ]
        has_heads = any(token.head is not None for token in tokens)
        sides = _to_heads(tokens, weak) if has_heads else _to_sisters(tokens, parse, weak, classes)
        for i, token in enumerate(tokens):
            if _ENCLITIC.match(token.text) or _PROCLITIC.match(token.text):
                sides[i] = _LEFT if _ENCLITIC.match(token.text) else _RIGHT
        for stem in (i for i, own in enumerate(classes) if own in ("noun", "verb")):
            prefixes = takewhile(lambda i: _PROCLITIC.match(tokens[i].text), reversed(range(stem)))
            if stem in sides and (found := dict.fromkeys(prefixes, _RIGHT)):
                sides |= found
                del sides[stem]
        return [self._class(own, sides[i]) if i in sides else own for i, own in enumerate(classes)]

    def _class(self, own: str, side: int) -> str:
        if side == _RIGHT:
            return own if own in self._weak else self._proclitic
        return self._classes[side].get(own) or self._classes[side]["other"]


def _to_heads(tokens: Sequence[Token], weak: Sequence[int]) -> dict[int, int]:
    """The rest of a fixed expression, such as *a causa di*, goes the way of its first word."""
    sides = {}
    for i in weak:
        head = tokens[i].head
        sides[i] = _ALONE if head is None or head < 0 else _RIGHT if head > i else _LEFT
    for i, token in enumerate(tokens):
        if token.relation == "fixed" and token.head in sides and is_spoken(token.text):
            sides[i] = sides[token.head] or _LEFT
    return sides


def _to_sisters(
    tokens: Sequence[Token],
    parse: Sequence[Constituent],
    weak: Sequence[int],
    classes: Sequence[str],
) -> dict[int, int]:
    """Between two sisters, a word leans as most others of its class do, or else to the right."""
    mothers, owners = parents(parse, len(tokens))
    spoken = [is_spoken(token.text) for token in tokens]
    found = {}
    for i in weak:
        k, sides = owners[i], (False, False)
        while not any(sides):
            start, end = parse[k][1:] if k >= 0 else (0, len(tokens))
            sides = any(spoken[start:i]), any(spoken[i + 1 : end])
            if k < 0:
                break
            k = mothers[k]
        found[i] = sides
    plain = {i: right - left for i, (left, right) in found.items() if not (left and right)}
    usual = {own: sum(plain[i] for i in plain if classes[i] == own) for own in set(classes)}
    return {i: plain.get(i, _LEFT if usual[classes[i]] < 0 else _RIGHT) for i in found}


@cache
def leaning(language: Language) -> Leaning:
    """Return a language's rules, compiled once."""
    return Leaning(language)
