"""What is said in a cue, and by whom: its text without tags, ruby, music or sounds."""

from collections.abc import Iterator
from html import unescape
from typing import NamedTuple

from prosody_tree.base.regexes import regex
from prosody_tree.formats.subtitles.cues import Cue, seconds
from prosody_tree.text.characters import normalise

_TAG = regex(r"<(?P<name>/?[A-Za-z]\w*)(?:\.[^\s<>]*)?(?P<note>[\s/][^<>]*)?>|<[\d:.]+>")
#: SRT has no way to escape a bracket, so there anything else in brackets is text.
_KNOWN_TAGS = frozenset(("b", "i", "u", "s", "v", "c", "br", "font", "span", "lang", "ruby", "rt"))
_TIMESTAMP = regex(r"<((?:\d{1,6}:)?\d\d:\d\d\.\d+)>")
_UNSPOKEN = regex(r"\{\\[^{}]*\}|[♪♫\u200e\u200f\u202a-\u202e]")
_TURN = regex(r"^(?:[-–—]\s*(?!\d)|>>\s*)")
_SPEAKER = regex(r"\s*\[([^][]+)\]:\s*")  # as WhisperX writes it
_LATER_TURN = regex(r" (?=>> )")
_SOUND = regex(r"\[[^][]*\]|^\([^()]*\)$")


class Said(NamedTuple):
    """One speaker's part of a line."""

    text: str
    line: int
    speaker: str = ""
    #: Whether a dash or `>>` shows that someone else starts to speak.
    is_turn: bool = False


def said_in(cue: Cue, is_webvtt: bool) -> Iterator[Said]:
    """Yield the speech of a cue, in order."""
    named = ""
    for text, line, voice, _ in _voices(cue, is_webvtt):
        if prefix := _SPEAKER.match(text):
            named, text = prefix[1], text[prefix.end() :]
        speaker = voice or named
        for part in _LATER_TURN.split(normalise(_UNSPOKEN.sub("", unescape(text)))):
            spoken = normalise(_SOUND.sub("", _TURN.sub("", part)))
            if (is_turn := _TURN.match(part) is not None) or spoken:
                yield Said(spoken, line, speaker, is_turn)


def last_word_lasts(cue: Cue) -> float:
    """Return the seconds from the start of the last word to the cue's end; 0 if that is unknown."""
    starts = [time for _, text in cue.lines for time in _TIMESTAMP.findall(text)]
    return cue.end - seconds(starts[-1]) if starts else 0


def _voices(cue: Cue, is_webvtt: bool) -> Iterator[Said]:
    speaker, in_ruby_text = "", False
    for number, line in cue.lines:
        text, at = "", 0
        for tag in _TAG.finditer(line):
            name = (tag["name"] or "c").lower()
            if not (is_webvtt or name.lstrip("/") in _KNOWN_TAGS):
                continue
            text += "" if in_ruby_text else line[at : tag.start()] + " " * (name == "br")
            at = tag.end()
            if name in ("rt", "/rt", "/ruby"):
                in_ruby_text = name == "rt"
            elif name in ("v", "/v"):
                yield Said(text, number, speaker)
                text, speaker = "", normalise(unescape(tag["note"] or ""))
        yield Said(text if in_ruby_text else text + line[at:], number, speaker)
