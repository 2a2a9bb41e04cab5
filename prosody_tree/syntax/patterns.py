"""The patterns that a language file uses to pick out words.

A word is described by a set of names: its tag, its class, and the lists and groups that it is in.

    noun|number       either name           VBN&!be      the first name and not the second
    adverb*  not?     any number; at most one            ^  $     the ends of the sentence
    be [VBN] noun     the word in brackets, when it stands between the others
    [be|have verb]    in the brackets, a word that passes each of several tests
"""

from collections.abc import Sequence

Names = frozenset[str]

#: How many words a pattern can see on each side. The bound keeps matching linear.
_WINDOW = 24


class Test(dict[Names, bool]):
    """A condition on one word, such as `noun|VBG&!be`: a noun, or a VBG that is no form of *be*.

    `test[names]` says whether a word passes, given the set of its tag, class, lists and groups.
    Each answer is computed once and cached.
    """

    def __init__(self, source: str) -> None:
        self._parts = [[option.split("&") for option in part.split("|")] for part in source.split()]

    def __missing__(self, names: Names) -> bool:
        def fits(terms: list[str]) -> bool:
            return all(term[1:] not in names if term[0] == "!" else term in names for term in terms)

        self[names] = all(any(map(fits, options)) for options in self._parts)
        return self[names]


class Context:
    """A pattern that picks out a word by its neighbours, such as `be adverb* [VBN]`.

    `focus` is the test in square brackets, for the word itself.
    """

    def __init__(self, source: str) -> None:
        before, rest = source.split("[")
        focus, after = rest.split("]")
        self.focus = Test(focus)
        self._before = [_parse_step(element) for element in reversed(before.split())]
        self._after = [_parse_step(element) for element in after.split()]

    def surrounds(self, row: Sequence[Names], position: int) -> bool:
        """Whether the words before and after a position match the pattern.

        The focus is not tested. `row` has the names of each word, from `^` to `$`.
        """
        start = max(position - _WINDOW, 0)
        if self._before and not _matches(self._before, 0, row[start:position][::-1], 0):
            return False
        return _matches(self._after, 0, row[position + 1 : position + 1 + _WINDOW], 0)


def _parse_step(element: str) -> tuple[Test, str]:
    """Split an element of a pattern, such as `adverb*`, into its test and its `*` or `?`."""
    repeat = element[-1] if element[-1] in "*?" else ""
    return Test(element.removesuffix(repeat)), repeat


def _matches(steps: Sequence[tuple[Test, str]], step: int, words: Sequence[Names], at: int) -> bool:
    """Whether a pattern's steps, from number `step` on, match the words from index `at` on."""
    while step < len(steps):
        test, repeat = steps[step]
        if repeat and _matches(steps, step + 1, words, at):
            return True
        if at == len(words) or not test[words[at]]:
            return False
        at += 1
        if repeat != "*":
            step += 1
    return True
