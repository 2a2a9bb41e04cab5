"""A recording's tiers of timed labels, as Praat has them and as every other format is read."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import normalise

LATEST = 1e12  # seconds
_LONGEST_USUAL_WORD = 10  # seconds; where most are longer, the unit is another
#: A missing time, as JSON, a spreadsheet, R and Python have it.
_NO_TIME = {"none", "", "na", "nan"}


class Annotation(NamedTuple):
    """An interval, or a point, which starts where it ends."""

    start: float
    end: float
    label: str
    line: int = 0
    #: False for a word that the aligner could not place. Its times then only keep it in order.
    is_timed: bool = True


class Tier(NamedTuple):
    """A named row of intervals, or of points."""

    name: str
    entries: list[Annotation]
    has_points: bool = False


class Grid(NamedTuple):
    """The tiers over a recording that runs from `start` to `end`, in seconds."""

    start: float
    end: float
    tiers: Sequence[Tier]
    #: The recording's name, where the file itself gives one.
    name: str = ""


def seconds(value: object, place: Place) -> float:
    """Read a time, which may be text with a decimal comma."""
    try:
        if 0 <= (time := float(str(value).replace(",", "."))) < LATEST:
            return time
    except ValueError:
        pass
    raise ProsodyError(f"expected a time in seconds, but found {str(value)[:30]!r}", place)


def interval(start: object, end: object, label: object, place: Place) -> Annotation:
    """Check what a file says of one word, which may have no times."""
    if not isinstance(label, str):
        raise ProsodyError(f"expected a word, but found {str(label)[:30]}", place)
    if {str(start).lower(), str(end).lower()} & _NO_TIME:
        return Annotation(0, 0, normalise(label), place.line, is_timed=False)
    begins, ends = seconds(start, place), seconds(end, place)
    if ends < begins:
        raise ProsodyError(f"{label.strip()[:30]!r} ends before it starts", place)
    return Annotation(begins, ends, normalise(label), place.line)


def tier_name(speaker: str, content: str = "words") -> str:
    """Name a speaker's tier as aligners do."""
    return f"{speaker} - {content}" if speaker else content


def with_gaps_filled(speakers: Sequence[str]) -> list[str]:
    """Give a word that has no speaker that of the word before it, or else the first."""
    first = next(filter(None, speakers), "")
    return list(accumulate(speakers, lambda before, own: own or before, initial=first))[1:]


def make_grid(
    entries: Iterable[tuple[str, Annotation]],
    source: Source,
    name: str = "",
    as_spoken: bool = False,
) -> Grid:
    """Make a grid from intervals, each with the name of its tier. It ends with the last of them.

    Words that are `as_spoken`, as in a transcript, keep their order whatever their times say.
    """
    tiers: dict[str, list[Annotation]] = {}
    clock = 0.0
    for tier, entry in entries:
        placed = entry if entry.is_timed or entry.end else entry._replace(start=clock, end=clock)
        tiers.setdefault(tier, []).append(placed)
        clock = placed.end
    timed = [entry for tier in tiers.values() for entry in tier if entry.is_timed]
    lengths = [entry.end - entry.start for entry in timed if " " not in entry.label]
    if 2 * sum(length > _LONGEST_USUAL_WORD for length in lengths) > len(lengths):
        raise ProsodyError("these words are too long; times must be in seconds", source.at(0))
    in_order = [
        Tier(tier, found if as_spoken else _in_order(found)) for tier, found in tiers.items()
    ]
    end = max((entry.end for entry in timed), default=0)
    return Grid(0, end, in_order or [Tier("words", [])], name)


def _in_order(entries: list[Annotation]) -> list[Annotation]:
    """Rows may have been sorted by another column. Words that only overlap keep their order."""
    pairs = pairwise(entries)
    if all(e.is_timed for e in entries) and any(b.end <= a.start != b.start for a, b in pairs):
        return sorted(entries, key=lambda entry: entry.start)
    return entries
