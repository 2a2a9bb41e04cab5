"""What is said in a cue, and by whom: its text without tags, ruby, music or sounds."""

from collections.abc import Container, Iterable, Iterator
from html import unescape
from typing import NamedTuple

from prosody_tree.base.regexes import regex
from prosody_tree.formats.prose.subtitle_cues import Cue, seconds
from prosody_tree.text.characters import normalise

_TAG = regex(r"<(?P<name>/?[A-Za-z]\w*)(?:\.[^\s<>]*)?(?P<note>[\s/][^<>]*)?>|<[\d:.]+>")
#: SRT has no way to escape a bracket, so there anything else in brackets is text.
_KNOWN_TAGS = frozenset(
    ("b", "i", "u", "s", "v", "c", "br", "font", "span", "lang", "ruby", "rt", "rp")
)
_TIMESTAMP = regex(r"<((?:\d{1,6}:)?\d\d:\d\d\.\d+)>")
_UNSPOKEN = regex(r"\{\\[^{}]*\}|[♪♫\u200e\u200f\u202a-\u202e]")
_TURN = regex(r"^(?:[-–—]\s*(?!\d)|>>\s*)")
#: A speaker's name as WhisperX writes it, and as captions for the deaf do: in capitals, before a
#: sentence that is not.
_SPEAKER = regex(
    r"\s*(?:\[([^][]+)\]:\s*"
    r"|(?:- ?)?([A-Z][A-Z.'-]+(?: [A-Z\d#.'-]+){0,2}):\s++(?![a-z])(?=.*[a-z]))"
)
#: A name of any kind, which is one only where most cues start so, as Zoom's do.
_LABEL = regex(r"\s*([^\s:<>\[][^:<>?!]{0,59}):\s")
_LATER_TURN = regex(r" (?=>> )")
_LATER_DASH = regex(r"(?<=[.?!…]) (?=[-–—] ?[^\W\d]|>> )")
#: Speech has round brackets too, but seldom round a few words that are all of one case.
_FEW_WORDS = r"(?:[a-z' ]{3,40}|[A-Z' ]{3,40})"
_SOUND = regex(rf"\[[^][]*\]|^\([^()]*\)$|^\({_FEW_WORDS}\)(?= [A-Z])")
_OVER_TWO_LINES = regex(rf"\[[^][\n]*\n[^][]*\]|^\({_FEW_WORDS}\n{_FEW_WORDS}\)")
_LONGEST_LINE = 200  # characters


class Said(NamedTuple):
    """One speaker's part of a line."""

    text: str
    line: int
    speaker: str = ""
    #: Whether a dash or `>>` shows that someone else starts to speak.
    is_turn: bool = False


def said_in(cue: Cue, is_webvtt: bool, names: Container[str]) -> Iterator[Said]:
    """Yield the speech of a cue, in order. It may start with one of the `names` and a colon."""
    named = ""
    for k, (text, line, voice, _) in enumerate(_with_whole_sounds(_voices(cue, is_webvtt))):
        if prefix := _SPEAKER.match(text) or (
            not k and label_of(text) in names and _LABEL.match(text)
        ):
            named, text = normalise(unescape(prefix[prefix.lastindex or 0])), text[prefix.end() :]
        text = normalise(_UNSPOKEN.sub("", unescape(text)).replace("\\N", " "))
        later_turn = _LATER_DASH if text.startswith(("-", "–", "—")) else _LATER_TURN
        for part in later_turn.split(text):
            spoken = normalise(_SOUND.sub("", _TURN.sub("", part)))
            if (is_turn := _TURN.match(part) is not None) or spoken:
                yield Said(spoken, line, voice or named, is_turn)


def label_of(line: str) -> str:
    """Return what a line has before a colon, if that could be a name."""
    return normalise(label[1]) if (label := _LABEL.match(line)) else ""


def _with_whole_sounds(lines: Iterable[Said]) -> list[Said]:
    """Put together two lines if a bracket opens in one and closes in the other."""
    found: list[Said] = []
    for said in lines:
        last = found[-1].text if found else ""
        if len(last) < _LONGEST_LINE and _OVER_TWO_LINES.search(f"{last}\n{said.text}"):
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {said.text}")
        else:
            found.append(said)
    return found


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
            if name in ("rt", "/rt", "rp", "/rp", "/ruby"):
                in_ruby_text = name in ("rt", "rp")
            elif name in ("v", "/v"):
                yield Said(text, number, speaker)
                text, speaker = "", normalise(unescape(tag["note"] or ""))
        yield Said(text if in_ruby_text else text + line[at:], number, speaker)
