"""The text of a TextGrid to its tiers, from the long or the short form, and back to the long."""

import re
from collections.abc import Iterator
from itertools import pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import LATEST, Annotation, Grid, Tier
from prosody_tree.text.characters import normalise

# As in Praat, only strings and free-standing numbers count; labels and comments are passed over.
_VALUE = regex(r'"((?:[^"]++|"")*+)"|![^\n]*|(?<![^\s=])(-?[\d.]++(?:[eE][-+]?\d+)?)(?!\S)')


class _Values:
    def __init__(self, text: str, source: Source) -> None:
        self._matches = (m for m in _VALUE.finditer(text) if not m[0].startswith("!"))
        self._text, self._source = text, source
        self._offset, self.line = 0, 1

    def _next(self, group: int, kind: str) -> str:
        if (match := next(self._matches, None)) is None:
            raise self.error("the TextGrid ends too early")
        self.line += self._text.count("\n", self._offset, match.start())
        self._offset = match.start()
        if match[group] is None:
            raise self.error(f"expected {kind}, but found {match[0][:40]}")
        return match[group]

    def string(self) -> str:
        return self._next(1, "text in double quotes").replace('""', '"')

    def number(self) -> float:
        try:
            if abs(value := float(self._next(2, "a number"))) < LATEST:
                return value
        except ValueError:
            pass
        raise self.error("this is not a usable number")

    def error(self, cause: str) -> ProsodyError:
        return ProsodyError(cause, self._source.at(self.line))


def parse(text: str, source: Source) -> Grid:
    """Return the grid, or say on which line it goes wrong."""
    values = _Values(text, source)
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
    return Grid(begins, ends, tiers)


def spell(grid: Grid) -> Iterator[str]:
    """Yield the grid in Praat's long form, with a blank interval in each gap."""
    yield 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'
    yield f"xmin = {grid.start or 0}\nxmax = {grid.end}\n"
    yield f"tiers? <exists>\nsize = {len(grid.tiers)}\nitem []:\n"
    for number, tier in enumerate(grid.tiers, 1):
        yield from _spell_tier(number, tier, grid)


def _spell_tier(number: int, tier: Tier, grid: Grid) -> Iterator[str]:
    entries, first = tier.entries, grid.start or 0
    if not tier.has_points:
        edges = pairwise(
            [Annotation(first, first, ""), *entries, Annotation(grid.end, grid.end, "")]
        )
        entries = sorted(
            [*entries, *(Annotation(a.end, b.start, "") for a, b in edges if a.end < b.start)]
        )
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
    return '"' + text.replace('"', '""') + '"'


def _recognises(opening: Opening) -> bool:
    """Whether the input opens as Praat's text files do."""
    return bool(re.match(r'(File type\s*=\s*)?"ooTextFile', opening.start))


FORMAT = TimedFormat(
    name="textgrid",
    extensions=(".textgrid",),
    recognises=_recognises,
    read=lambda lines, source: [parse("\n".join(lines), source)],
)
