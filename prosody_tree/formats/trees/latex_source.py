"""Finds the trees in LaTeX, whether a whole document or a fragment, and blanks all the rest."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.regexes import regex

#: What announces a tree.
OPENING = regex(r"\\begin\{forest\}|\\Forest\*?\s*\{|\\Tree\b")
_ENVIRONMENT = regex(r"\\(begin|end)\{(?!minipage)")
_SIGN = regex(rf"(?P<opening>{OPENING.pattern})|\\end\{{forest\}}|\\.|[%\[\]{{}}]")
_AFTER_TREE = regex(r"\.?[^\s;}%\\]*")


class SourceLine(NamedTuple):
    """A line with only its trees left, in their own columns."""

    text: str
    #: Whether it is LaTeX at all, and whether its tree is for the forest package.
    is_latex: bool
    is_forest: bool


def trees_only(lines: Iterable[str]) -> Iterator[SourceLine]:
    """Yield each line. One that stands outside any command or environment is left as it is."""
    scanner, environments = _Scanner(), 0
    for line in lines:
        is_command = line.lstrip().startswith("\\") or OPENING.search(line) is not None
        if not (scanner.is_busy or environments or is_command):
            yield SourceLine(line, False, False)
            continue
        for found in _ENVIRONMENT.finditer(re.sub(r"(?<!\\)%.*", "", line)):
            environments = max(environments + (1 if found[1] == "begin" else -1), 0)
        yield SourceLine(scanner.kept(line), True, scanner.is_forest)


class _Scanner:
    def __init__(self) -> None:
        self.is_forest = self._is_announced = False
        self._braces = self._brackets = 0

    @property
    def is_busy(self) -> bool:
        return self._is_announced or self._brackets > 0

    def kept(self, line: str) -> str:
        """Blank all but the trees. A bracket in the braces of forest's preamble starts none."""
        kept, start = "", 0
        for sign in _SIGN.finditer(line):
            if sign[0] == "%" or (self._brackets and sign[0] == "\\end{forest}"):
                kept += line[start : sign.start()] * bool(self._brackets)
                self._brackets *= sign[0] == "%"
                return kept
            if self._brackets:
                self._brackets += (sign[0] == "[") - (sign[0] == "]")
                if not self._brackets and (after := _AFTER_TREE.match(line, sign.end())):
                    kept += line[start : after.end()]
            elif sign["opening"]:
                self.is_forest, self._is_announced, self._braces = "orest" in sign[0], True, 0
            elif self._is_announced and sign[0] == "[" and self._braces <= 0:
                kept, start = kept.ljust(sign.start()), sign.start()
                self._is_announced, self._brackets = False, 1
            else:
                self._braces += (sign[0] == "{") - (sign[0] == "}")
        return kept + line[start:] * bool(self._brackets)
