"""Reads a Praat TextGrid in its long or short form, and writes one in the long form."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import LATEST, Annotation, Grid, Tier
from prosody_tree.formats.unreadable import PRAAT_TEXT, check_praat_object
from prosody_tree.text.characters import normalise

# As in Praat, only strings and free-standing numbers count; labels and comments are passed over.
_VALUE = regex(r'"((?:[^"]++|"")*+)"|![^\n]*|(?<![^\s=])(-?[\d.]++(?:[eE][-+]?\d+)?)(?!\S)')


class _ValueReader:
    """Reads the strings and numbers of a TextGrid one at a time, and keeps track of the line."""

    def __init__(self, text: str, source: Source) -> None:
        self._matches = (m for m in _VALUE.finditer(text) if not m[0].startswith("!"))
        self._text, self._source = text, source
        self._offset, self.line = 0, 1

    def _next(self, group: int, kind: str) -> str:
        """Read the next string or number of the TextGrid, and return its text.

        It must match the group `group` of `_VALUE`. If not, the error says that `kind` was
        expected.
        """
        if (match := next(self._matches, None)) is None:
            raise self.error("the TextGrid ends too early")
        self.line += self._text.count("\n", self._offset, match.start())
        self._offset = match.start()
        if match[group] is None:
            raise self.error(f"expected {kind}, but found {match[0][:40]}")
        return match[group]

    def string(self) -> str:
        """Read the next value of the TextGrid, which must be text in double quotes."""
        return self._next(1, "text in double quotes").replace('""', '"')

    def number(self) -> float:
        """Read the next value of the TextGrid, which must be a number."""
        with suppress(ValueError):
            if abs(value := float(self._next(2, "a number"))) < LATEST:
                return value
        raise self.error("this is not a usable number")

    def error(self, cause: str) -> ProsodyError:
        """Return an error that names the line of the last value that was read."""
        return ProsodyError(cause, self._source.at(self.line))


def read(lines: Sequence[str], source: Source) -> list[Grid]:
    """Return the one grid in the lines of a TextGrid. An error names the line that is faulty."""
    check_praat_object(lines, source)
    values = _ValueReader("\n".join(lines), source)
    if not values.string().startswith("ooTextFile") or values.string() != "TextGrid":
        raise values.error("this is not a Praat TextGrid")
    begins, ends, count = values.number(), values.number(), values.number()
    tiers = []
    for _ in range(int(count)):
        has_points, name = values.string() != "IntervalTier", normalise(values.string())
        _, _, size = values.number(), values.number(), values.number()
        entries = []
        for _ in range(int(size)):
            start = values.number()
            end = start if has_points else values.number()
            entries.append(Annotation(start, end, normalise(values.string()), values.line))
        tiers.append(Tier(name, entries, has_points))
    return [Grid(begins, ends, tiers)]


def long_form(grid: Grid) -> Iterator[str]:
    """Yield the text of a TextGrid in Praat's long form, with a blank interval in each gap."""
    yield 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'
    yield f"xmin = {grid.start or 0}\nxmax = {grid.end}\n"
    yield f"tiers? <exists>\nsize = {len(grid.tiers)}\nitem []:\n"
    for number, tier in enumerate(grid.tiers, 1):
        yield from _tier_text(number, tier, grid)


def _tier_text(number: int, tier: Tier, grid: Grid) -> Iterator[str]:
    """Yield the text of one tier of a TextGrid, in Praat's long form."""
    entries, first = tier.entries, grid.start or 0
    if not tier.has_points:
        edges = [Annotation(first, first, ""), *entries, Annotation(grid.end, grid.end, "")]
        gaps = [Annotation(a.end, b.start, "") for a, b in pairwise(edges) if a.end < b.start]
        entries = sorted(entries + gaps)
    kind, items = ("TextTier", "points") if tier.has_points else ("IntervalTier", "intervals")
    yield (
        f'    item [{number}]:\n        class = "{kind}"\n        name = {_quoted(tier.name)}\n'
        f"        xmin = {first}\n        xmax = {grid.end}\n"
        f"        {items}: size = {len(entries)}\n"
    )
    for k, (start, end, label, *_) in enumerate(entries, 1):
        values = [f"xmin = {start}", f"xmax = {end}", f"text = {_quoted(label)}"]
        if tier.has_points:
            values = [f"number = {start}", f"mark = {_quoted(label)}"]
        yield f"        {items} [{k}]:\n" + "".join(f"            {value}\n" for value in values)


def _quoted(text: str) -> str:
    """Put text in double quotes as Praat does, with each quote inside it doubled."""
    return '"' + text.replace('"', '""') + '"'


def _recognises(opening: Opening) -> bool:
    """Return whether the input opens as Praat's text files do."""
    return bool(PRAAT_TEXT.match(opening.start))


FORMAT = TimedFormat(name="textgrid", extensions=(".textgrid",), recognises=_recognises, read=read)
