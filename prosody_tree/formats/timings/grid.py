"""The grid: a recording's tiers of timed labels, as in Praat. All timed words are read into one."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import normalise

_T = TypeVar("_T")
#: Every time must be below this many seconds.
LATEST = 1e12
#: If most words last more seconds than this, the times must be in another unit.
_LONGEST_USUAL_WORD = 10
#: A missing time, as JSON, a spreadsheet, R and Python have it.
_NO_TIME = {"none", "", "na", "nan"}
_CLOCK = regex(r"(\d{1,3}):(\d\d):(\d\d(?:\.\d+)?)")


class Annotation(NamedTuple):
    """A label with its times in seconds, and its line in the file. A point starts where it ends."""

    start: float
    end: float
    label: str
    line: int = 0
    #: False for a word that the aligner could not place. Its times then only keep it in order.
    is_timed: bool = True


class Tier(NamedTuple):
    """A named row of annotations in a grid, which are all intervals or all points."""

    name: str
    entries: list[Annotation]
    has_points: bool = False
    #: Whose tier it is, where the file says so apart from the tier's name.
    speaker: str = ""


class Grid(NamedTuple):
    """All the timed labels of one recording, in named tiers, like a Praat TextGrid.

    The recording runs from `start` to `end`, in seconds.
    """

    start: float
    end: float
    tiers: Sequence[Tier]
    #: The recording's name, where the file itself gives one.
    name: str = ""
    #: The path of its sound file, if that is known.
    sound: str = ""


def seconds(value: object, place: Place) -> float:
    """Convert a value from a file to a time in seconds. It may have a decimal comma, or hours.

    >>> [seconds(value, Place()) for value in (1.5, "1,5", "00:01:02.500")]
    [1.5, 1.5, 62.5]
    """
    with suppress(ValueError):
        text = str(value).replace(",", ".")
        clock = _CLOCK.fullmatch(text)
        time = 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3]) if clock else float(text)
        if 0 <= time < LATEST:
            return time
    raise ProsodyError(f"expected a time in seconds, but found {str(value)[:30]!r}", place)


def interval(start: object, end: object, label: object, place: Place) -> Annotation:
    """Check the start, end and label that a file gives for a word, and return its annotation.

    If a time is missing, the word is marked as untimed.
    """
    if not isinstance(label, str):
        raise ProsodyError(f"expected a word, but found {str(label)[:30]}", place)
    if {str(start).lower(), str(end).lower()} & _NO_TIME:
        return Annotation(0, 0, normalise(label), place.line, is_timed=False)
    begins, ends = seconds(start, place), seconds(end, place)
    if ends < begins:
        raise ProsodyError(f"{label.strip()[:30]!r} ends before it starts", place)
    return Annotation(begins, ends, normalise(label), place.line)


def tier_name(speaker: str, content: str = "words") -> str:
    """Return the name of a speaker's tier as aligners write it, such as `s01 - words`."""
    return f"{speaker} - {content}" if speaker else content


def with_gaps_filled(values: Sequence[_T]) -> list[_T]:
    """Replace each empty value with the one before it. At the start, use the first filled one.

    This gives a speaker, an item or a time to the words that have none.
    """
    first = list(filter(None, values))[:1]
    filled: Iterable[_T] = accumulate([*first, *values], lambda before, value: value or before)
    return list(filled)[len(first) :]


def make_grid(
    entries: Iterable[tuple[str, Annotation]],
    source: Source,
    name: str = "",
    as_spoken: bool = False,
) -> Grid:
    """Group (tier name, annotation) pairs into tiers, and return them as a `Grid`.

    The grid ends where the last timed annotation does.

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
        raise ProsodyError("these words last too long; times must be in seconds", source.at(0))
    in_order = [Tier(tier, row if as_spoken else _in_order(row)) for tier, row in tiers.items()]
    end = max((entry.end for entry in timed), default=0)
    return Grid(0, end, in_order or [Tier("words", [])], name)


def _in_order(entries: list[Annotation]) -> list[Annotation]:
    """Return annotations in order of time, since rows may have been sorted by another column.

    Words that only overlap keep their order. So does a tier that has an untimed word.
    """
    pairs = pairwise(entries)
    if all(e.is_timed for e in entries) and any(b.end <= a.start != b.start for a, b in pairs):
        return sorted(entries, key=lambda entry: entry.start)
    return entries
