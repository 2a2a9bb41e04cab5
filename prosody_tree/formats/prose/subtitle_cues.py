"""The lines of a subtitle file to its cues.

As in the WebVTT specification, only an empty line or the next line of times ends a cue: a line of
spaces does not. Where a player would silently drop a block that it cannot read, we report it.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source

_CLOCK = r"(?:\d{1,6}:)?\d\d?:\d\d[.,]\d+"
_TIME = rf"{_CLOCK}|\d+\.\d+s"
TIMING = regex(rf"\s*({_CLOCK})\s*-->\s*({_CLOCK})")
#: What Whisper prints: the times and the text on one line.
TIMED_LINE = regex(rf"\s*\[({_TIME})\s*--?>\s*({_TIME})\](.*)")
#: What it prints before that, and the heading of its TSV, which has milliseconds.
PREAMBLE = regex(r"Detect(ing|ed) language")
TSV_HEADING = "start\tend\ttext"
TSV_ROW = regex(r"(\d{1,12})\t(\d{1,12})\t(.*)")
SIGNATURE = regex(r"\s*WEBVTT(\s|$)")
_NO_CUE = regex(r"\s*(WEBVTT|NOTE|STYLE|REGION)(\s|$)")

#: A line's number and its text.
Line = tuple[int, str]


class Cue(NamedTuple):
    """Some lines, with their markup, and the seconds between which they are shown."""

    name: str
    start: float
    end: float
    lines: list[Line]


def cues_in(lines: Sequence[str], source: Source) -> Iterator[Cue | ProsodyError]:
    """Yield each cue, and an error for each block that should be one and is not."""
    numbered = list(enumerate(lines, 1))
    is_tsv = next(filter(None, map(str.strip, lines)), "") == TSV_HEADING
    if is_tsv or (any(map(TIMED_LINE.match, lines)) and not any(map(TIMING.match, lines))):
        return _of_single_lines(numbered, source, is_tsv)
    return _of_blocks(numbered, source)


def seconds(time: str) -> float:
    """Read `01:02:03.5`, `02:03,5` or `3.5s`."""
    parts = time.removesuffix("s").replace(",", ".").split(":")
    return sum(float(part) * 60.0**k for k, part in enumerate(reversed(parts)))


def _of_single_lines(lines: Sequence[Line], source: Source, is_tsv: bool) -> Iterator[Cue]:
    for number, line in lines:
        if found := (TSV_ROW if is_tsv else TIMED_LINE).match(line):
            start, end = (int(t) / 1000 if is_tsv else seconds(t) for t in found.groups()[:2])
            yield Cue("", start, end, [(number, found[3])])
        elif line.strip() not in ("", TSV_HEADING) and not PREAMBLE.match(line):
            warn("this line has no times, so it is passed over", source.at(number))


def _of_blocks(lines: Sequence[Line], source: Source) -> Iterator[Cue | ProsodyError]:
    found: list[Cue | ProsodyError] = []
    for is_filled, group in groupby(lines, lambda line: bool(line[1])):
        block = list(group)
        if not (is_filled and any(text.strip() for _, text in block)):
            continue
        head, *cues = _divided(block)
        stray = [line for line in head.lines if line[1].strip()]
        if stray and not _NO_CUE.match(stray[0][1]):
            if found and isinstance(found[-1], Cue) and _is_its_text(found[-1], stray):
                found[-1].lines.extend(stray)
            else:
                cause = "this cue has no line of times, with -->"
                found.append(ProsodyError(cause, source.at(stray[0][0])))
        found += cues
    return iter(found)


def _is_its_text(cue: Cue, stray: Sequence[Line]) -> bool:
    """An editor may have emptied the line of one space with which YouTube starts a cue."""
    return not cue.lines and not any("->" in text for _, text in stray)


def _divided(block: Sequence[Line]) -> list[Cue]:
    """Return what stands above the first line of times, as a cue with no times, and each cue."""
    cues = [Cue("", 0, 0, [])]
    for number, text in block:
        if timing := TIMING.match(text):
            name = _name_taken_from(cues[-1].lines, is_first=len(cues) == 1)
            cues.append(Cue(name, seconds(timing[1]), seconds(timing[2]), []))
        else:
            cues[-1].lines.append((number, text))
    return cues


def _name_taken_from(above: list[Line], is_first: bool) -> str:
    """The line above the times names the cue, unless it is the text of the cue before."""
    name = above[-1][1].strip() if above else ""
    stands_apart = is_first and not any(text.strip() for _, text in above[:-1])
    if not name or _NO_CUE.match(name) or not (stands_apart or name.isdigit()):
        return ""
    above.pop()
    return name
