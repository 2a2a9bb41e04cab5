r"""Reads and writes marked text, which is Bachenko & Fitzpatrick's notation for boundaries.

The marks are `||` for a primary boundary (strength 3), `|` for a secondary one (2) and `!` for a
tertiary one (1).

A backslash keeps the user's own characters from being read as a mark:

>>> line = join_marked(["Stop ! Use", "a | pipe"], [3])
>>> print(line)
Stop \! Use || a \| pipe
>>> split_marked(line)
(['Stop ! Use', 'a | pipe'], [3])
"""

import re
from collections.abc import Iterable, Sequence

from prosody_tree.base.regexes import regex

MARKS = {3: "||", 2: "|", 1: "!"}
STRENGTH_NAMES = {3: "primary", 2: "secondary", 1: "tertiary"}
STRENGTHS = {name: strength for strength, name in STRENGTH_NAMES.items()}
#: The weakest boundary that counts as a break.
BREAK = 2

_STRENGTH_OF_MARK = {"||": 3, "‖": 3, "｜｜": 3, "//": 3, "|": 2, "｜": 2, "/": 2, "!": 1}
_MARK_CHARACTERS = frozenset("".join(_STRENGTH_OF_MARK))
# Bars are marks anywhere. The others must stand free; or, for slashes, follow punctuation.
_FREE = r"(?<![^\s,;])(?P<escape>\\*+)(?P<mark>(?<![,;])!|//?)(?!\S)"
_BARS = r"(?<!\\)(?P<bar_escape>\\*+)(?P<bar>\|\|?|｜｜?|‖)"
_MARK = regex(f"{_FREE}|{_BARS}")


def join_marked(stretches: Iterable[str], strengths: Sequence[int]) -> str:
    """Join pieces of text into one line, with the mark for a boundary between each pair.

    `["We left", "at noon"]` with the strengths `[2]` gives `We left | at noon`.
    """
    # A slash can only be taken for a mark on a line that has no bars.
    slashes = all(strength < BREAK for strength in strengths)
    marks = [*(f" {MARKS[strength]} " for strength in strengths), ""]
    pairs = zip(stretches, marks, strict=True)
    return "".join(escape(stretch, slashes) + mark for stretch, mark in pairs)


def escape(text: str, slashes: bool = False) -> str:
    """Put a backslash before anything in a text that would be read as a boundary mark.

    A slash is escaped only if `slashes` is true.
    """
    if _MARK_CHARACTERS.isdisjoint(text):
        return text

    def escaped(match: re.Match[str]) -> str:
        backslashes, mark = _backslashes_and_mark(match)
        if not backslashes and _is_literal_slash(match, slashes):
            return mark
        return f"{backslashes * 2}\\{mark}"

    return _MARK.sub(escaped, text)


def has_bars(line: str) -> bool:
    """Whether a line has `|` or `||` as a mark, so that its slashes are text."""
    return any(match["bar"] and not match["bar_escape"] for match in _MARK.finditer(line))


def split_marked(line: str, slashes: bool = True) -> tuple[list[str], list[int]]:
    """Split a line at its boundary marks, into stretches of text and the marks' strengths.

    With `slashes`, `/` and `//` are marks too, unless the line has bars.
    """
    stretches, strengths = [""], []
    position = 0
    slashes = slashes and not has_bars(line)
    for match in _MARK.finditer(line):
        backslashes, mark = _backslashes_and_mark(match)
        stretches[-1] += line[position : match.start()] + backslashes[: len(backslashes) // 2]
        position = match.end()
        if len(backslashes) % 2 or _is_literal_slash(match, slashes):
            stretches[-1] += mark
        else:
            stretches.append("")
            strengths.append(_STRENGTH_OF_MARK[mark])
    stretches[-1] += line[position:]
    return [stretch.strip() for stretch in stretches], strengths


def _backslashes_and_mark(match: re.Match[str]) -> tuple[str, str]:
    """Return the two parts of a match of `_MARK`: any backslashes, and the mark after them."""
    return match["escape"] or match["bar_escape"] or "", match["mark"] or match["bar"]


def _is_literal_slash(match: re.Match[str], slashes: bool) -> bool:
    """Whether a matched mark is a slash on a line where slashes are ordinary text."""
    return not slashes and match[0].endswith("/")
