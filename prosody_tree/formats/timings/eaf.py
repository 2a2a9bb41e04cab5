"""Reads ELAN's own file, `.eaf`. Each of its tiers becomes a tier of the grid.

An annotation has two time slots, or else it refers to an annotation of a parent tier:

    utterance   |  the ferry sank  |     two slots, both aligned
    words       | the | ferry | sank |   several refer to one parent, and have no times of their own
    gloss       | DEF | boat  | sink |   each refers to a word, and has that word's times
"""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings import grid
from prosody_tree.formats.timings.grid import Annotation, Grid
from prosody_tree.formats.timings.tiers import with_speakers

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_ROOT = "ANNOTATION_DOCUMENT"
_ID = regex(r"""\b(?:ANNOTATION_ID|TIME_SLOT_ID)\s*=\s*["']([^"']*)""")
_SLOTS = ("TIME_SLOT_REF1", "TIME_SLOT_REF2")


def read(lines: Sequence[str], source: Source) -> list[Grid]:
    """Return the one grid in an ELAN file. A tier's participant is its speaker."""
    root = _parse(lines, source)
    annotations = _Annotations(root, lines, source)
    entries, participants = list[tuple[str, Annotation]](), dict[str, str]()
    for tier in _parents_first(root.findall("TIER"), source):
        name, inherited = tier.get("TIER_ID", ""), participants.get(tier.get("PARENT_REF", ""), "")
        participants[name] = tier.get("PARTICIPANT") or inherited
        entries += [(name, annotation) for annotation in annotations.of(tier)]
    return [with_speakers(grid.make_grid(entries, source), participants)]


def _parse(lines: Sequence[str], source: Source) -> "Element":
    """Parse the XML, and check that it is an ELAN file whose times are in milliseconds."""
    from xml.etree.ElementTree import ParseError, fromstring

    text = "\n".join(lines)
    try:
        root = fromstring(text.lstrip())
    except ParseError as error:
        blank_lines = text.count("\n", 0, len(text) - len(text.lstrip()))
        cause = f"this is not valid XML: {error.msg.partition(':')[0]}"
        raise ProsodyError(cause, source.at(blank_lines + error.position[0])) from None
    if root.tag != _ROOT:
        raise ProsodyError(f"this is not an ELAN file, which starts with <{_ROOT}>", source.at(0))
    for header in root.iterfind("HEADER"):
        if (unit := header.get("TIME_UNITS", "milliseconds")) != "milliseconds":
            raise ProsodyError(f"its times are in {unit}, and must be milliseconds", source.at(0))
    return root


def _parents_first(tiers: list["Element"], source: Source) -> list["Element"]:
    """Return the tiers in an order in which each comes after its parent."""
    ordered: list[Element] = []
    while tiers:
        waiting = {tier.get("TIER_ID", "") for tier in tiers}
        if not (ready := [tier for tier in tiers if tier.get("PARENT_REF") not in waiting]):
            raise ProsodyError("a tier of this file depends on itself", source.at(0))
        ordered += ready
        tiers = [tier for tier in tiers if tier.get("PARENT_REF") in waiting]
    return ordered


class _Annotations:
    """Converts the XML elements of an ELAN file to `Annotation`s, with times in seconds.

    A tier may take its times from its parent tier, so the parent must be converted first.
    """

    def __init__(self, root: "Element", lines: Sequence[str], source: Source) -> None:
        numbered = enumerate(lines, 1)
        self._places = {id: source.at(k) for k, line in numbered for id in _ID.findall(line)}
        self._source = source
        self._by_id: dict[str, Annotation] = {}
        #: The time of each slot in seconds, or None if the slot is not aligned.
        self._slots: dict[str, float | None] = {}
        for slot in root.iterfind("TIME_ORDER/TIME_SLOT"):
            name, value = slot.get("TIME_SLOT_ID", ""), slot.get("TIME_VALUE")
            place = self._places.get(name, source.at(0))
            self._slots[name] = None if value is None else grid.seconds(value, place) / 1000

    def of(self, tier: "Element") -> Iterator[Annotation]:
        """Yield an `Annotation`, a label with its times, for each entry of an ELAN tier element."""
        yield from self._aligned(tier.findall("ANNOTATION/ALIGNABLE_ANNOTATION"))
        by_parent: dict[str, list[Element]] = {}
        for element in tier.iterfind("ANNOTATION/REF_ANNOTATION"):
            if (parent := element.get("ANNOTATION_REF", "")) not in self._by_id:
                raise self._error(element, "refers to one that is not there")
            by_parent.setdefault(parent, []).append(element)
        for parent in sorted(by_parent, key=lambda parent: self._by_id[parent].start):
            yield from self._dependent(by_parent[parent], self._by_id[parent])

    def _aligned(self, elements: Sequence["Element"]) -> Iterator[Annotation]:
        """Yield an `Annotation` for each ELAN element that has its own start and end time slots.

        If either slot has no time, that time is interpolated, and the result is marked as untimed.
        """
        for element in elements:
            if any(element.get(end) not in self._slots for end in _SLOTS):
                raise self._error(element, "refers to a time slot that is not there")
        slots = list(dict.fromkeys(e.attrib[end] for e in elements for end in _SLOTS))
        times = dict(zip(slots, _interpolated([self._slots[s] for s in slots]), strict=True))
        for element in elements:
            first, last = (element.attrib[end] for end in _SLOTS)
            is_timed = None not in (self._slots[first], self._slots[last])
            end = times[last] if is_timed else max(times[first], times[last])
            yield self._annotation(element, times[first], end, is_timed)

    def _dependent(self, elements: list["Element"], parent: Annotation) -> Iterator[Annotation]:
        """Yield an `Annotation` for each ELAN element that takes its times from `parent`.

        Several elements share the parent's time equally, and are then marked as untimed.
        """
        after = {element.get("PREVIOUS_ANNOTATION"): element for element in elements}
        chain, previous = [], None
        while previous in after:
            chain.append(after.pop(previous))
            previous = chain[-1].get("ANNOTATION_ID")
        in_order = chain if len(chain) == len(elements) else elements
        edges = _interpolated([parent.start, *[None] * (len(elements) - 1), parent.end])
        for element, (start, end) in zip(in_order, pairwise(edges), strict=True):
            yield self._annotation(element, start, end, parent.is_timed and len(elements) == 1)

    def _annotation(
        self, element: "Element", start: float, end: float, is_timed: bool
    ) -> Annotation:
        """Return the annotation of an element, and remember it for the tiers that refer to it."""
        name, label = element.get("ANNOTATION_ID", ""), element.findtext("ANNOTATION_VALUE", "")
        annotation = grid.interval(start, end, label, self._places.get(name, self._source.at(0)))
        self._by_id[name] = annotation._replace(is_timed=is_timed)
        return self._by_id[name]

    def _error(self, element: "Element", fault: str) -> ProsodyError:
        """Return an error that names an annotation, and its line."""
        name = element.get("ANNOTATION_ID", "")
        place = self._places.get(name, self._source.at(0))
        return ProsodyError(f"the annotation {name!r} {fault}", place)


def _interpolated(times: Sequence[float | None]) -> list[float]:
    """Space unknown times evenly between the known ones. At either end, repeat the nearest.

    >>> _interpolated([None, 1, None, None, 4, None])
    [1, 1, 2.0, 3.0, 4, 4]
    """
    known = [(k, time) for k, time in enumerate(times) if time is not None] or [(0, 0.0)]
    filled = [known[0][1]] * (known[0][0] + 1)
    for (a, start), (b, end) in pairwise(known):
        filled += [*(start + (end - start) * k / (b - a) for k in range(1, b - a)), end]
    return (filled + filled[-1:] * len(times))[: len(times)]


def _recognises(opening: Opening) -> bool:
    """Return whether the input is XML whose root is that of an ELAN file."""
    is_xml = opening.line(0).lstrip().startswith(("<?xml", f"<{_ROOT}"))
    return is_xml and any(f"<{_ROOT}" in line for line in islice(opening.lines(), 5))


FORMAT = TimedFormat(name="timings", extensions=(".eaf",), recognises=_recognises, read=read)
