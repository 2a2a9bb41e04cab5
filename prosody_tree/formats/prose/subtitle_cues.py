"""Divides the lines of a subtitle file into cues, each with its times and its text.

As in the WebVTT specification, only an empty line or the next line of times ends a cue: a line of
spaces does not. Where a player would silently drop a block that it cannot read, we report it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source

_CLOCK = r"(?:\d{1,6}:)?\d\d?:\d\d[.,]\d+"
_TIME = rf"{_CLOCK}|\d+\.\d+s"
#: The line of times in SRT and WebVTT, such as `00:01.000 --> 00:02.500`.
_TIMING = regex(rf"\s*({_CLOCK})\s*-->\s*({_CLOCK})")
#: A line of Whisper's printout, which has the times and the text on one line.
_TIMED_LINE = regex(rf"\s*\[({_TIME})\s*--?>\s*({_TIME})\](.*)")
#: The lines that Whisper prints before its first cue.
_PREAMBLE = regex(r"Detect(ing|ed) language")
#: The heading of Whisper's TSV, whose times are in milliseconds.
_TSV_HEADING = "start\tend\ttext"
_TSV_ROW = regex(r"(\d{1,12})\t(\d{1,12})\t(.*)")
#: The line that a WebVTT file starts with.
SIGNATURE = regex(r"\s*WEBVTT(\s|$)")
#: The start of a WebVTT block that is not a cue.
_NO_CUE = regex(r"\s*(WEBVTT|NOTE|STYLE|REGION)(\s|$)")
#: The time at which a word starts, inside the text of a WebVTT cue.
_TIMESTAMP = regex(r"<((?:\d{1,6}:)?\d\d:\d\d\.\d+)>")

#: A line's number and its text.
Line = tuple[int, str]


class Cue(NamedTuple):
    """One subtitle: its lines, with their markup, and the times in seconds at which it is shown."""

    name: str
    start: float
    end: float
    lines: list[Line]

    @property
    def last_word_duration(self) -> float:
        """The seconds from the start of the cue's last word to its end; 0 if words are untimed."""
        starts = [time for _, text in self.lines for time in _TIMESTAMP.findall(text)]
        return self.end - _parse_time(starts[-1]) if starts else 0


def cues_in(lines: Sequence[str], source: Source) -> Iterator[Cue | ProsodyError]:
    """Yield each cue of a subtitle file, and an error for each block that is a malformed cue."""
    numbered = list(enumerate(lines, 1))
    is_tsv = next(filter(None, map(str.strip, lines)), "") == _TSV_HEADING
    if is_tsv or (any(map(_TIMED_LINE.match, lines)) and not any(map(_TIMING.match, lines))):
        return _one_line_cues(numbered, source, is_tsv)
    return _block_cues(numbered, source)


def _parse_time(time: str) -> float:
    """Return the number of seconds in a time such as `01:02:03.5`, `02:03,5` or `3.5s`."""
    parts = time.removesuffix("s").replace(",", ".").split(":")
    return sum(float(part) * 60.0**k for k, part in enumerate(reversed(parts)))


def _one_line_cues(lines: Sequence[Line], source: Source, is_tsv: bool) -> Iterator[Cue]:
    """Yield a cue for each line of Whisper's printout or TSV, and warn of a line with no times."""
    for number, line in lines:
        if match := (_TSV_ROW if is_tsv else _TIMED_LINE).match(line):
            start, end = (int(t) / 1000 if is_tsv else _parse_time(t) for t in match.groups()[:2])
            yield Cue("", start, end, [(number, match[3])])
        elif line.strip() not in ("", _TSV_HEADING) and not _PREAMBLE.match(line):
            warn("this line has no times, so it is passed over", source.at(number))


def _block_cues(lines: Sequence[Line], source: Source) -> Iterator[Cue | ProsodyError]:
    """Return the cues of an SRT or WebVTT file, with an error for each block that has no times."""
    results: list[Cue | ProsodyError] = []
    for _, block in groupby(lines, lambda line: bool(line[1])):
        head, *cues = _split_block(block)
        stray = [line for line in head.lines if line[1].strip()]
        if stray and not _NO_CUE.match(stray[0][1]):
            if results and isinstance(results[-1], Cue) and _is_detached_text(results[-1], stray):
                results[-1].lines.extend(stray)
            else:
                cause = "this cue has no line of times, such as 00:00:01,000 --> 00:00:02,500"
                results.append(ProsodyError(cause, source.at(stray[0][0])))
        results += cues
    return iter(results)


def _is_detached_text(cue: Cue, stray: Sequence[Line]) -> bool:
    """Return whether a block with no times is the text of the empty cue before it.

    YouTube starts a cue with a line of one space. If an editor empties that line, the text is cut
    off from its times.
    """
    return not cue.lines and not any("->" in text for _, text in stray)


def _split_block(block: Iterable[Line]) -> list[Cue]:
    """Split a block of lines into cues, starting a new one at each line of times.

    The first item has no times. It holds whatever stands above the first real cue.
    """
    cues = [Cue("", 0, 0, [])]
    for number, text in block:
        if timing := _TIMING.match(text):
            name = _pop_cue_name(cues[-1].lines, is_first=len(cues) == 1)
            cues.append(Cue(name, _parse_time(timing[1]), _parse_time(timing[2]), []))
        else:
            cues[-1].lines.append((number, text))
    return cues


def _pop_cue_name(above: list[Line], is_first: bool) -> str:
    """Remove a cue's name from the end of the lines above its times, and return it.

    The last of those lines is the name if it is a number, or if it stands alone at the top of the
    block. Otherwise it is the text of the cue before, and the name is the empty string.
    """
    name = above[-1][1].strip() if above else ""
    stands_apart = is_first and not any(text.strip() for _, text in above[:-1])
    if not name or _NO_CUE.match(name) or not (stands_apart or name.isdigit()):
        return ""
    above.pop()
    return name


def opens_with_a_cue(opening: Opening) -> bool:
    """Return whether an input opens as subtitles do: WebVTT, SRT, or Whisper's printout or TSV."""
    first = opening.line(0).strip()
    if SIGNATURE.match(first) or _TIMED_LINE.match(first):
        return True
    if _PREAMBLE.match(first):
        return any(map(_TIMED_LINE.match, islice(opening.lines(), 3)))
    if first == _TSV_HEADING and not opening.source.gold:
        return bool(_TSV_ROW.match(opening.line(1)))
    return bool(_TIMING.match(opening.line(1) if first.isdigit() else first))
