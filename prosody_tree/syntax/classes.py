"""Tags to word classes, which are the terminals of the speech grammar.

A tag does not tell an auxiliary from a copula, or a preposition from a subordinator. So each token
takes a first class from its tag and form, and the language's context rules then revise it.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

from prosody_tree.language import Language
from prosody_tree.sentence import Token
from prosody_tree.syntax.patterns import Context, Names, Test
from prosody_tree.text.characters import PUNCTUATION, has_letter, punctuation_kind
from prosody_tree.text.words import Word

#: The class of what speech passes over: quotation marks, symbols, and the inside of a compound.
SILENT = "silent"


class Classifier:
    def __init__(self, language: Language) -> None:
        sections = language.sections
        self._spaced = language.spaced
        self._lists = {name: language.names("lists", name) for name in sections["lists"]}
        self._groups = {name: Test(test) for name, test in sections["groups"].items()}
        self._groups["punctuation"] = Test("|".join(PUNCTUATION))
        self._first = {name: Test(test) for name, test in sections["classes"].items()}
        self._symbols: dict[str, str] = sections.get("symbols", {})
        self._context = [(Context(pattern), name) for pattern, name in sections["context"]["rules"]]
        revised = (name for _, name in self._context)
        self.classes = frozenset({*self._first, *revised, *self._symbols.values(), *PUNCTUATION})
        self.names = lru_cache(30_000)(self._names)
        self._start = lru_cache(30_000)(self._starting_point)

    @property
    def vocabulary(self) -> frozenset[str]:
        """Every name that can describe a word, apart from tags."""
        return self.classes | self._lists.keys() | self._groups.keys()

    def _names(self, text: str, tag: str, word_class: str) -> Names:
        word = text.lower().replace("’", "'")
        names = {tag, word_class, *(name for name, words in self._lists.items() if word in words)}
        for group, test in self._groups.items():
            if test[frozenset(names)]:
                names.add(group)
        return _shared(frozenset(names))

    def _starting_point(self, text: str, tag: str) -> tuple[str, Names, tuple[int, ...]]:
        """Return a token's first class, its names, and the context rules that could revise it."""
        if has_letter(text):
            bare = self.names(text, tag, "")
            word_class = next(name for name, test in self._first.items() if test[bare])
        else:
            word_class = self._symbols.get(text) or punctuation_kind(text) or SILENT
        names = self.names(text, tag, word_class)
        rules = tuple(k for k, (context, _) in enumerate(self._context) if context.focus[names])
        return word_class, names, rules

    def __call__(self, tokens: Sequence[Token], words: Sequence[Word]) -> list[str]:
        classes = [SILENT] * len(tokens)
        inside = {i for word in words if word.first < word.last for i in _inside(tokens, word)}
        row, positions, pending = [self.names("", "", "^")], [0], []
        for i, token in enumerate(tokens):
            word_class, names, rules = self._start(token.text, token.tag)
            if word_class != SILENT and i not in inside:
                classes[i] = word_class
                pending += [(rule, len(row)) for rule in rules]
                row.append(names)
                positions.append(i)
        row.append(self.names("", "", "$"))
        revised = set()
        for rule, at in sorted(pending):
            context, word_class = self._context[rule]
            if at not in revised and context.surrounds(row, at):
                revised.add(at)
                token = tokens[positions[at]]
                classes[positions[at]] = word_class
                row[at] = self.names(token.text, token.tag, word_class)
        return classes


def _inside(tokens: Sequence[Token], word: Word) -> range:
    """Return the tokens of a compound up to its last part, which alone decides its class."""
    joints = [i for i in range(word.first, word.last) if not has_letter(tokens[i].text)]
    return range(word.first, joints[-1] + 1) if joints else range(0)


@cache
def _shared(names: Names) -> Names:
    """Return one object for equal sets, which makes looking them up cheap."""
    return names


@cache
def classifier(language: Language) -> Classifier:
    return Classifier(language)
