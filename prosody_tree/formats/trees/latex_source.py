"""Finds the trees in LaTeX, whether a whole document or a fragment, and blanks all the rest."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.regexes import regex

#: A LaTeX command that announces a tree.
OPENING = regex(r"\\begin\{forest\}|\\Forest\*?\s*\{|\\Tree\b")
_ENVIRONMENT = regex(r"\\(begin|end)\{(?!minipage)")
_SIGN = regex(rf"(?P<opening>{OPENING.pattern})|\\end\{{forest\}}|\\.|[%\[\]{{}}]")
#: The text that touches a tree's last bracket, such as qtree's label in `].S`.
_AFTER_TREE = regex(r"\.?[^\s;}%\\]*")


class MaskedLine(NamedTuple):
    """A line of input in which all LaTeX but the trees is blanked. The trees keep their columns."""

    text: str
    #: Whether the line is LaTeX at all.
    is_latex: bool
    #: Whether the line's tree is for the forest package.
    is_forest: bool


def mask_latex(lines: Iterable[str]) -> Iterator[MaskedLine]:
    """Yield each line of an input, with the LaTeX around its trees blanked.

    A line that stands outside any command or environment is left as it is.
    """
    scanner, environments = _Scanner(), 0
    for line in lines:
        is_command = line.lstrip().startswith("\\") or OPENING.search(line) is not None
        if not (scanner.is_in_tree or environments or is_command):
            yield MaskedLine(line, False, False)
            continue
        for match in _ENVIRONMENT.finditer(re.sub(r"(?<!\\)%.*", "", line)):
            environments = max(environments + (1 if match[1] == "begin" else -1), 0)
        yield MaskedLine(scanner.mask(line), True, scanner.is_forest)


class _Scanner:
    """Follows LaTeX from line to line, and tracks whether the text is inside a tree's brackets."""

    def __init__(self) -> None:
        self.is_forest = self._is_announced = False
        self._braces = self._brackets = 0

    @property
    def is_in_tree(self) -> bool:
        """Whether a command has announced a tree whose last bracket has not yet closed."""
        return self._is_announced or self._brackets > 0

    def mask(self, line: str) -> str:
        """Return the next line of LaTeX with everything but its trees blanked.

        A bracket inside the braces of forest's preamble does not start a tree.
        """
        kept, start = "", 0
        for sign in _SIGN.finditer(line):
            if self._brackets and sign[0] == "\\end{forest}":
                self._brackets = 0
                return kept + line[start : sign.start()]
            if sign[0] == "%":
                return kept + line[start : sign.start()] if self._brackets else kept
            if self._brackets:
                self._brackets += {"[": 1, "]": -1}.get(sign[0], 0)
                if not self._brackets and (after := _AFTER_TREE.match(line, sign.end())):
                    kept += line[start : after.end()]
            elif sign["opening"]:
                self.is_forest, self._is_announced, self._braces = "orest" in sign[0], True, 0
            elif self._is_announced and sign[0] == "[" and self._braces <= 0:
                kept, start = kept.ljust(sign.start()), sign.start()
                self._is_announced, self._brackets = False, 1
            else:
                self._braces += {"{": 1, "}": -1}.get(sign[0], 0)
        return kept + line[start:] if self._brackets else kept
