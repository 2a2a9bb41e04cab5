"""SRT and WebVTT subtitles. A sentence may run over several cues, and takes the id of its first.

A new speaker starts a new sentence. So does every cue, in a file that has no full stops.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import unescape
from itertools import groupby
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.splitting import split_sentences

TIMING = re.compile(r"\s*(\d+:)?\d\d?:\d\d[.,]\d+\s*-->\s*(\d+:)?\d\d?:\d\d[.,]\d+")
_NO_CUE = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)\b")
_VOICE = re.compile(r"<v(?:\.\S+)? ([^<>]+)>")
_TURN = re.compile(r"^(?:[-–—]\s*(?!\d)|>>\s*)")
_MARKUP = re.compile(r"</?(?:[biuvc]|font|lang|ruby|rt)\b[^<>]*>|<[\d:.]+>|\{\\[^{}]*\}|[♪♫]")
_SOUND = re.compile(r"\[[^][]*\]|^\([^()]*\)$")
_STOP = re.compile("[.?!。？！]")


class _Line(NamedTuple):
    """A line of speech; an empty one ends a sentence."""

    text: str
    number: int = 0
    cue: str = ""
    speaker: str = ""


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield the sentences. The whole file is read first."""
    cues: list[list[_Line]] = []
    for filled, group in groupby(enumerate(lines, 1), lambda pair: bool(pair[1].strip())):
        block = list(group)
        if not filled:
            continue
        timed = [k for k, (_, line) in enumerate(block) if TIMING.match(line)]
        if not timed and not _NO_CUE.match(block[0][1]):
            yield ProsodyError("this cue has no line of times, with -->", source.at(block[0][0]))
        for at, following in zip(timed, [*timed[1:], len(block) + 1], strict=False):
            name = block[at - 1][1].strip() if at and not _NO_CUE.match(block[at - 1][1]) else ""
            # With no blank line between two cues, the second one's number ends the first.
            is_numbered = following > len(block) or block[following - 1][1].strip().isdigit()
            cues.append(list(_speech(block[at + 1 : following - is_numbered], name)))
    yield from _sentences(cues, source)


def _speech(lines: list[tuple[int, str]], cue: str) -> Iterator[_Line]:
    speaker = ""
    for number, line in lines:
        speaker = voice[1].strip() if (voice := _VOICE.search(line)) else speaker
        text = unescape(_MARKUP.sub("", line)).strip()
        if _TURN.match(text):
            yield _Line("")
        if text := _SOUND.sub("", _TURN.sub("", text)).strip():
            yield _Line(text, number, cue, speaker)


def _sentences(cues: list[list[_Line]], source: Source) -> Iterator[Sentence]:
    punctuated = any(_STOP.search(line.text) for cue in cues for line in cue)
    lines: list[_Line] = []
    for cue in cues:
        for line in cue:
            if lines and line.speaker and line.speaker != lines[-1].speaker:
                lines.append(_Line(""))
            lines.append(line)
        lines += [] if punctuated else [_Line("")]
    started: Counter[str] = Counter()
    for text, at, _ in split_sentences([line.text for line in lines], source.language):
        _, number, name, speaker = lines[at - 1]
        started[name] += 1
        name += f"-{started[name]}" if name and started[name] > 1 else ""
        yield Sentence(text, id=name, speaker=speaker, place=source.at(number))
