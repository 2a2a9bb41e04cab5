"""The first lines of an input, which the formats look at to recognise themselves."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice

from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source

_MOST_LINES = 200
#: A line of comment, as treebanks and other files have above their content.
COMMENT = regex(r"\s*(#|%|;;|\*x\*)")
#: Whole lines that tools put between trees: SGML, and typed dependencies.
WRAPPING = regex(
    r"\s*(?:(?:<[^<>]+>\s*)+|<(\w+)>[^<>()]*</\1>"
    r"|[\w:]+\(\S+-\d+'*, \S+-\d+'*\)|Parsing \[sent\..*)\s*$"
)
_ONLY_OPENS_BRACKETS = regex(r"[\s(\[{]+([A-Z][\w-]*)?")


class Opening:
    """A look at the first lines of an input, which leaves them to be read again.

    Each input format is given one, to say whether the input is in that format.

    A line is read only when a format asks for it, so that a pipe is answered line by line.
    `is_named` says that the user gave `--from`, so that only the formats of that name compete.
    """

    def __init__(self, lines: Iterable[str], source: Source, is_named: bool = False) -> None:
        self.source, self.is_named = source, is_named
        self._unread, self._read = iter(lines), list[str]()

    def all_lines(self) -> Iterator[str]:
        """Return every line of the input, including those that were looked at."""
        return chain(self._read, self._unread)

    def lines(self, longest: int | None = 2000) -> Iterator[str]:
        """Yield the first lines that are not blank, each cut to `longest` characters."""
        for k in range(_MOST_LINES):
            if k == len(self._read):
                self._read += islice(self._unread, 1)
            if k == len(self._read):
                return
            if self._read[k].strip():
                yield self._read[k][:longest]

    def line(self, number: int) -> str:
        """Return one of `lines()`, counting from 0, or the empty string if there are too few."""
        return next(islice(self.lines(), number, None), "")

    @cached_property
    def start(self) -> str:
        """The input's first line that is not blank or a comment.

        If that line has only opening brackets, the next line is joined to it.
        """
        start = ""
        for line in self.lines():
            if start or not (COMMENT.match(line) or WRAPPING.match(line)):
                start = f"{start} {line}".strip()
            if start and not _ONLY_OPENS_BRACKETS.fullmatch(start):
                break
        return start
