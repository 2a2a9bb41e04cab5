"""Reads timed words in CTM, the format of Kaldi and NIST's tools. A file may hold many recordings.

;; recording  channel  start  duration  word  [confidence  [type  speaker]]
s01_early     1        0.30   0.42      crew  0.98
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings import grid
from prosody_tree.formats.timings.grid import Annotation, Grid

LINE = regex(r"\s*\S+\s+\w+\s+\d+[.,]\d+\s+\d+[.,]\d+\s+\S+(\s+([-\d.,e]+|NA)(\s+\S+){0,2})?\s*$")
COMMENT = regex(r"\s*;;")
#: The number of a pronunciation, or the brackets of a word that scoring may ignore.
_DECORATED = regex(r"(.+)\(\d+\)|\((.+)\)")
_CONFIDENCE = regex(r"[-+\d.,eE]+|<?NA>?|nan")
#: The type of a cough or a laugh. Fragments, filled pauses and the other types are speech.
_NO_WORD = "non-lex"
_NO_SPEAKER = ("NA", "<NA>", "null", "unknown")


def read(lines: Sequence[str], source: Source) -> Iterator[Grid]:
    """Yield a grid for each recording in a CTM file.

    Its channels are its speakers, unless a field names them.
    """
    recordings: dict[str, list[tuple[str, str, Annotation]]] = {}
    for number, line in enumerate(lines, 1):
        if line.strip() and not COMMENT.match(line):
            fields = line.partition(" ;;")[0].split()
            word = _word(fields, source.at(number))
            if fields[6:7] == [_NO_WORD]:
                word = word._replace(label="")
            speaker = fields[7] if len(fields) > 7 and fields[7] not in _NO_SPEAKER else ""
            recordings.setdefault(fields[0], []).append((fields[1], speaker, word))
    for name, rows in recordings.items():
        has_channels = len({channel for channel, _, _ in rows}) > 1
        words = []
        for channel, speaker, word in rows:
            unnamed = channel if has_channels else ""
            words.append((grid.tier_name(speaker or unnamed), word))
        yield grid.make_grid(words, source, name)


def _word(fields: Sequence[str], place: Place) -> Annotation:
    """Return the timed word that the fields of one CTM line describe."""
    if len(fields) < 5 or (len(fields) > 5 and not _CONFIDENCE.fullmatch(fields[5])):
        cause = "expected a recording, a channel, a start, a duration and one word"
        raise ProsodyError(cause, place)
    if fields[4].upper().startswith("<ALT"):
        raise ProsodyError("this CTM has alternative words, and we cannot choose", place)
    start, duration = (grid.seconds(field, place) for field in fields[2:4])
    bare = _DECORATED.fullmatch(fields[4])
    word = bare[1] or bare[2] if bare else fields[4]
    return grid.interval(start, round(start + duration, 6), word, place)


def _recognises(opening: Opening) -> bool:
    """Return whether the first two lines after any comments have the fields of CTM."""
    if opening.is_named:
        return bool(COMMENT.match(opening.line(0)) or LINE.match(opening.line(0)))
    lines = (line for line in opening.lines() if not COMMENT.match(line))
    return bool(LINE.match(next(lines, ""))) and all(map(LINE.match, islice(lines, 1)))


FORMAT = TimedFormat(name="timings", extensions=(".ctm",), recognises=_recognises, read=read)
