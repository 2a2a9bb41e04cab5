"""Tags to word classes, which are the terminals of the speech grammar.

A tag does not tell an auxiliary from a copula, or a preposition from a subordinator. So each token
takes a first class from its tag and form, and the language's context rules then revise it.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Token
from prosody_tree.syntax.patterns import Context, Names, Test
from prosody_tree.text.characters import (
    PUNCTUATION,
    has_letter,
    is_spoken,
    plain_letters,
    punctuation_kind,
)
from prosody_tree.text.words import Word

#: The class of what speech passes over: quotation marks, symbols, and the inside of a compound.
SILENT = "silent"
#: The name of a word that keeps its full stop: an initial, an abbreviation or an ordinal.
DOTTED = "dotted"


class Classifier:
    """Called with a sentence's tagged tokens and written words, it gives each token's class."""

    def __init__(self, language: Language) -> None:
        sections = language.sections
        self._lists: Names = frozenset(sections["lists"])
        self._lists_of: dict[str, list[str]] = {}
        for name in sections["lists"]:
            for word in language.names("lists", name):
                self._lists_of.setdefault(word, []).append(name)
        self._groups = {name: Test(test) for name, test in sections["groups"].items()}
        self._groups["punctuation"] = Test("|".join(PUNCTUATION))
        self._first = {name: Test(test) for name, test in sections["classes"].items()}
        self._symbols: dict[str, str] = sections.get("symbols", {})
        self._context = [(Context(pattern), name) for pattern, name in sections["context"]["rules"]]
        revised = (name for _, name in self._context)
        leaning = sections.get("leaning", {}).get("left", {}).values()
        self.classes = frozenset(
            {*self._first, *revised, *leaning, *self._symbols.values(), *PUNCTUATION}
        )
        self._grouped: Callable[[tuple[str, ...]], Names] = lru_cache(10_000)(self._with_groups)
        self._revisers = lru_cache(10_000)(self._rules_for)
        self.names_and_word = lru_cache(30_000)(self._names_and_word)
        self._start = lru_cache(30_000)(self._starting_point)

    @property
    def vocabulary(self) -> frozenset[str]:
        """Every name that can describe a word, apart from tags."""
        return self.classes | self._lists | self._groups.keys() | {DOTTED}

    def names(self, text: str, tag: str, word_class: str) -> Names:
        """Return all that a pattern can call a word: its tag, class, lists and groups."""
        dotted = (DOTTED,) if text[-1:] == "." and has_letter(text) else ()
        return self._grouped((tag, word_class, *dotted, *self._lists_of.get(plain(text), ())))

    def _with_groups(self, given: tuple[str, ...]) -> Names:
        names = frozenset(given)
        for group, test in self._groups.items():
            if test[names]:
                names |= {group}
        return names

    def _names_and_word(self, text: str, tag: str, word_class: str) -> Names:
        return self.names(text, tag, word_class) | {f'"{plain(text)}"'}

    def _starting_point(self, text: str, tag: str) -> tuple[str, Names, tuple[int, ...]]:
        """Return a token's first class, its names, and the context rules that could revise it."""
        if is_spoken(text):
            bare = self.names(text, tag, "")
            word_class = next(name for name, test in self._first.items() if test[bare])
        else:
            word_class = self._symbols.get(text) or punctuation_kind(text) or SILENT
        names = self.names(text, tag, word_class)
        return word_class, names, self._revisers(names)

    def _rules_for(self, names: Names) -> tuple[int, ...]:
        return tuple(k for k, (context, _) in enumerate(self._context) if context.focus[names])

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


def plain(word: str) -> str:
    """Return a word as lists and rules spell it."""
    return plain_letters(word).lower().replace("’", "'")


@cache
def classifier(language: Language) -> Classifier:
    """Return a language's classifier, compiled once."""
    return Classifier(language)
