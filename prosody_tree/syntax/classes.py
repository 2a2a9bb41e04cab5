"""Gives each token a word class.

The classes are the terminals of the speech grammar.

A tag does not tell an auxiliary from a copula, or a preposition from a subordinator. So each token
takes a first class from its tag and form, and the language's context rules then revise it.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Token
from prosody_tree.syntax.patterns import Context, Names, Test
from prosody_tree.text import characters
from prosody_tree.text.characters import PUNCTUATION, has_letter
from prosody_tree.text.words import Word

#: The class of what speech passes over: quotation marks, symbols, and the inside of a compound.
SILENT = "silent"
#: The name of a word that keeps its full stop: an initial, an abbreviation or an ordinal.
DOTTED = "dotted"


class Classifier:
    """Assigns word classes, such as `auxiliary` or `preposition`, by the rules of a language file.

    Call it with a sentence's tagged tokens and written words.
    """

    def __init__(self, language: Language) -> None:
        sections = language.sections
        self._lists: Names = frozenset(sections["lists"])
        self._lists_of: dict[str, list[str]] = {}
        for name in sections["lists"]:
            for word in language.names("lists", name):
                self._lists_of.setdefault(word, []).append(name)
        self._groups = {name: Test(test) for name, test in sections["groups"].items()}
        self._groups["punctuation"] = Test("|".join(PUNCTUATION))
        self._class_tests = {name: Test(test) for name, test in sections["classes"].items()}
        self._symbols: dict[str, str] = sections.get("symbols", {})
        self._context = [(Context(pattern), name) for pattern, name in sections["context"]["rules"]]
        revised = (name for _, name in self._context)
        leaning = sections.get("leaning", {}).get("left", {}).values()
        self.classes = frozenset(
            {*self._class_tests, *revised, *leaning, *self._symbols.values(), *PUNCTUATION}
        )
        self._grouped: Callable[[tuple[str, ...]], Names] = lru_cache(10_000)(self._with_groups)
        self._cached_rules_for = lru_cache(10_000)(self._rules_for)
        self.names_and_word = lru_cache(30_000)(self._names_and_word)
        self._cached_first_class = lru_cache(30_000)(self._first_class)

    @property
    def vocabulary(self) -> frozenset[str]:
        """The names of all the language's word classes, word lists and groups.

        These, and the tags, are what a pattern can match a word by.
        """
        return self.classes | self._lists | self._groups.keys() | {DOTTED}

    def names(self, text: str, tag: str, word_class: str) -> Names:
        """Return the set of labels that a pattern can match a word by.

        They are its tag, its word class, and the names of the word lists and groups that it is in.
        """
        dotted = (DOTTED,) if text.endswith(".") and has_letter(text) else ()
        return self._grouped((tag, word_class, *dotted, *self._lists_of.get(lookup_form(text), ())))

    def _with_groups(self, base_names: tuple[str, ...]) -> Names:
        """Return a word's names, together with the name of every group whose test they pass."""
        names = frozenset(base_names)
        for group, test in self._groups.items():
            if test[names]:
                names |= {group}
        return names

    def _names_and_word(self, text: str, tag: str, word_class: str) -> Names:
        """Return a word's `names`, together with the word itself in double quotes."""
        return self.names(text, tag, word_class) | {f'"{lookup_form(text)}"'}

    def _first_class(self, text: str, tag: str) -> tuple[str, Names, tuple[int, ...]]:
        """Classify a token by its text and tag alone, without looking at its neighbours.

        Return its word class, the labels that patterns can match it by, and the indices of the
        context rules that could change that class.
        """
        if characters.is_spoken(text):
            bare = self.names(text, tag, "")
            word_class = next(name for name, test in self._class_tests.items() if test[bare])
        else:
            word_class = self._symbols.get(text) or characters.punctuation_kind(text) or SILENT
        names = self.names(text, tag, word_class)
        return word_class, names, self._cached_rules_for(names)

    def _rules_for(self, names: Names) -> tuple[int, ...]:
        """Return the indices of the context rules that could apply to a word with these names."""
        return tuple(k for k, (context, _) in enumerate(self._context) if context.focus[names])

    def __call__(self, tokens: Sequence[Token], words: Sequence[Word]) -> list[str]:
        """Return the word class of each token.

        The context rules apply in order, and the first that fits a word revises its class.
        """
        classes = [SILENT] * len(tokens)
        compounds = (word for word in words if word.first < word.last)
        inside = {i for word in compounds for i in _compound_interior(tokens, word)}
        inside.update(i for word in words if word.last + 1 < word.end for i in _notes(tokens, word))
        row, positions, pending = [self.names("", "", "^")], [0], []
        for i, token in enumerate(tokens):
            word_class, names, rules = self._cached_first_class(token.text, token.tag)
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


def _compound_interior(tokens: Sequence[Token], word: Word) -> range:
    """Return the indices of a compound's tokens before its last part.

    The last part alone decides the compound's class. The range is empty for a word that is no
    compound.
    """
    joints = [i for i in range(word.first, word.last) if not has_letter(tokens[i].text)]
    return range(word.first, joints[-1] + 1) if joints else range(0)


def _notes(tokens: Sequence[Token], word: Word) -> list[int]:
    """Return the indices of the references to notes after a word, such as the `1` of `noon.1`."""
    return [i for i in range(word.last + 1, word.end) if has_letter(tokens[i].text)]


def lookup_form(word: str) -> str:
    """Return a word as lists and rules spell it: in lower case, with a straight apostrophe."""
    return characters.plain_letters(word).lower().replace("’", "'")


#: Returns the `Classifier` of a language, which is built only once.
classifier = cache(Classifier)
