"""Lets a full parse overrule the word classes, which are only guesses from the neighbouring words.

Each word is given more names, for its place in the tree. *Up*, in

    [VP looked [PP up [NP the street]]]

is `in_PP`, `under_VP`, `first` and `with_NP`. The patterns of the language file can test those.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Token, parents
from prosody_tree.syntax.classes import SILENT, classifier
from prosody_tree.syntax.patterns import Context, Names
from prosody_tree.text.characters import PUNCTUATION

_UNSPOKEN = {SILENT, *PUNCTUATION}


class ParseClasses:
    """Revises the classes of a sentence's words by where they stand in a full parse.

    Its rules come from the `[parse_classes]` section of a language file.
    """

    def __init__(self, language: Language) -> None:
        self._names = classifier(language).names
        rules = language.sections.get("parse_classes", {}).get("rules", ())
        self._rules = [(Context(pattern), name) for pattern, name in rules]
        self._rules_for = lru_cache(10_000)(self._rules_with_focus)
        # Only the names that some rule mentions are kept, so that few sets of them ever arise.
        self._mentioned = frozenset(re.findall(r"[\w$]+|\^", " ".join(p for p, _ in rules)))

    def __call__(
        self, tokens: Sequence[Token], parse: Sequence[Constituent], classes: Sequence[str]
    ) -> list[str]:
        """Return the revised class of each token. The first rule that fits a word decides."""
        places = _place_names(parse, classes)
        spoken = [i for i, word_class in enumerate(classes) if word_class != SILENT]
        row = [frozenset("^")]
        for i in spoken:
            token = tokens[i]
            names = self._names(token.text, token.tag, classes[i]).union(places.get(i, ()))
            row.append(names & self._mentioned)
        row.append(frozenset("$"))
        revised = list(classes)
        for position, i in enumerate(spoken, 1):
            if i in places and (rules := self._rules_for(row[position])):
                fitting = (name for context, name in rules if context.surrounds(row, position))
                revised[i] = next(fitting, classes[i])
        return revised

    def _rules_with_focus(self, names: Names) -> list[tuple[Context, str]]:
        """Return the rules that could apply to a word with these names, ignoring its neighbours."""
        return [(context, name) for context, name in self._rules if context.focus[names]]


def _place_names(parse: Sequence[Constituent], classes: Sequence[str]) -> dict[int, list[str]]:
    """Map each spoken token to names for its place in the tree, such as `in_PP` and `first`.

    The names give its mother, its grandmother and the sisters after it.
    """
    mother_of, owner = parents(parse, len(classes))
    categories = {-1: "", **{k: c.label for k, c in enumerate(parse)}}
    # Each constituent's daughters: where one starts, its category or class, and if it is a word.
    daughters: dict[int, list[tuple[int, str, bool]]] = {k: [] for k in categories}
    for k, mother in enumerate(mother_of):
        daughters[mother].append((parse[k].start, categories[k], False))
    for i, mother in enumerate(owner):
        if classes[i] not in _UNSPOKEN:
            daughters[mother].append((i, classes[i], True))

    places = {}
    for mother, row in daughters.items():
        if mother < 0:
            continue
        row.sort()
        above = [f"in_{categories[mother]}", f"under_{categories[mother_of[mother]]}"]
        later: set[str] = set()
        for k in reversed(range(len(row))):
            start, kind, is_word = row[k]
            if is_word:
                first, last = k == 0, k == len(row) - 1
                between_words = not (first or last) and row[k - 1][2] and row[k + 1][2]
                flags = {"first": first, "last": last, "between_words": between_words}
                places[start] = [*above, *later, *(name for name in flags if flags[name])]
            later.add(f"with_{kind}")
    return places


#: Returns the `ParseClasses` of a language, which are built only once.
parse_classes = cache(ParseClasses)
