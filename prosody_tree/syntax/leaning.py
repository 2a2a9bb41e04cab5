"""Decides which way each function word leans, in a language whose word order is not known.

With dependencies it leans towards its head, and in a tree towards its sister:

    [PP [P a] [NP Roma]]     a+Roma            [PP [NP Kyoto] [P ni]]     Kyoto+ni

A hyphen or an equals sign at its edge says so outright, whatever its tag: `=ga`, `al-`. Only a
noun or a verb after a prefix is a host all the same: `-li- -soma`.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Constituent, Token, parents
from prosody_tree.text.characters import is_spoken

_LEFT, _ALONE, _RIGHT = -1, 0, 1
#: The way that a word leans, by whether it has a sister on its left and one on its right.
_SIDE_OF_SISTERS = {(True, False): _LEFT, (False, True): _RIGHT, (False, False): _ALONE}
_ENCLITIC, _PROCLITIC = regex(r"[-=][^\W\d]"), regex(r".*[^\W\d][-=]$")


def leaning_classes(
    tokens: Sequence[Token], parse: Sequence[Constituent], classes: list[str], language: Language
) -> list[str]:
    """Return the class of each token, revised so that a function word leans the right way.

    The new classes come from the `[leaning]` section of the language file.
    """
    weak_classes = language.names("words", "adjoin_right")
    relations = language.names("leaning", "relations")
    weak = [
        i
        for i, token in enumerate(tokens)
        if is_spoken(token.text)
        and (classes[i] in weak_classes or token.relation.partition(":")[0] in relations)
    ]
    if any(token.head is not None for token in tokens):
        sides = _sides_by_heads(tokens, weak)
    else:
        sides = _sides_by_sisters(tokens, parse, weak, classes)
    for i, token in enumerate(tokens):
        if _ENCLITIC.match(token.text) or _PROCLITIC.match(token.text):
            sides[i] = _LEFT if _ENCLITIC.match(token.text) else _RIGHT
    # A noun or a verb after a prefix is a host, and all its prefixes lean on it.
    for stem in range(1, len(tokens)):
        is_stem = stem in sides and classes[stem] in ("noun", "verb")
        if is_stem and _PROCLITIC.match(tokens[stem - 1].text):
            prefixes = takewhile(lambda i: _PROCLITIC.match(tokens[i].text), reversed(range(stem)))
            sides |= dict.fromkeys(prefixes, _RIGHT)
            del sides[stem]
    return [_class_for(c, sides[i], language) if i in sides else c for i, c in enumerate(classes)]


def _class_for(word_class: str, side: int, language: Language) -> str:
    """Return the word class to give a function word, so that it joins its neighbour on `side`.

    `word_class` is its present class. If `side` is neither left nor right, the result is a class
    that stands alone.
    """
    section = language.sections["leaning"]
    if side == _RIGHT:
        leans_right = word_class in language.names("words", "adjoin_right")
        return word_class if leans_right else str(section["right"])
    classes: dict[str, str] = section["left" if side == _LEFT else "alone"]
    return classes.get(word_class) or classes["other"]


def _sides_by_heads(tokens: Sequence[Token], weak: Sequence[int]) -> dict[int, int]:
    """Map each function word to the side on which its dependency head stands.

    The rest of a fixed expression, such as *a causa di*, goes the way of its first word.
    """
    sides = dict.fromkeys(weak, _ALONE)
    for i in weak:
        if (head := tokens[i].head) is not None and head >= 0:
            sides[i] = _RIGHT if head > i else _LEFT
    for i, token in enumerate(tokens):
        if token.relation == "fixed" and token.head in sides and is_spoken(token.text):
            sides[i] = sides[token.head] or _LEFT
    return sides


def _sides_by_sisters(
    tokens: Sequence[Token], parse: Sequence[Constituent], weak: list[int], classes: list[str]
) -> dict[int, int]:
    """Map each function word to the side on which it has a spoken sister in the tree.

    A word with sisters on both sides leans as most others of its class do, or else to the right.
    """
    mothers, owners = parents(parse, len(tokens))
    spoken = [is_spoken(token.text) for token in tokens]
    sides = {}
    votes = Counter[str]()  # for each class, how many more of its words lean right than left
    for i in weak:
        k = owners[i]
        while k >= 0 and spoken[parse[k].start : parse[k].end].count(True) == 1:
            k = mothers[k]
        start, end = (parse[k].start, parse[k].end) if k >= 0 else (0, len(tokens))
        side = _SIDE_OF_SISTERS.get((any(spoken[start:i]), any(spoken[i + 1 : end])))
        if side is not None:
            sides[i] = side
            votes[classes[i]] += side
    return {i: sides.get(i, _LEFT if votes[classes[i]] < 0 else _RIGHT) for i in weak}
