"""Finds what is said in a subtitle cue, and by whom.

The speech is the cue's text without tags, ruby, music or sounds.
"""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from html import unescape
from typing import NamedTuple

from prosody_tree.base.regexes import regex
from prosody_tree.formats.prose.subtitle_cues import Cue
from prosody_tree.text.characters import normalise

_TAG = regex(r"<(?P<name>/?[A-Za-z]\w*)(?:\.[^\s<>]*)?(?P<note>[\s/][^<>]*)?>|<[\d:.]+>")
#: The tags that are markup in SRT. That format has no way to escape an angle bracket, so anything
#: else in such brackets is text.
_KNOWN_TAG = regex("/?([biusvc]|br|font|span|lang|ruby|rt|rp)")
#: Styling codes such as `{\an8}`, musical notes, and marks of the direction of writing.
_UNSPOKEN = regex(r"\{\\[^{}]*\}|[♪♫\u200e\u200f\u202a-\u202e]")
#: A dash or `>>` at the start of a line, which shows that someone else starts to speak.
_TURN = regex(r"^(?:[-–—]\s*(?!\d)|>>\s*)")
#: A speaker's name before a line. WhisperX writes it as `[Anna]:`. Captions for the deaf write it
#: in capitals, before a sentence that is not in capitals.
_SPEAKER = regex(
    r"\s*(?:\[([^][]+)\]:\s*"
    r"|(?:- ?)?([A-Z][A-Z.'-]+(?: [A-Z\d#.'-]+){0,2}):\s++(?![a-z])(?=.*[a-z]))"
)
#: Any short text before a colon. It counts as a name only where most cues start so, as Zoom's do.
_LABEL = regex(r"\s*([^\s:<>\[][^:<>?!]{0,59}):\s")
#: The space before a change of speaker inside a line. If the line starts with a dash, `_LATER_DASH`
#: is used instead.
_LATER_TURN = regex(r" (?=>> )")
_LATER_DASH = regex(r"(?<=[.?!…]) (?=[-–—] ?[^\W\d]|>> )")
#: A few words that are all of one case, as in the sound `(door slams)`. Speech has round brackets
#: too, but seldom round such words.
_FEW_WORDS = r"(?:[a-z' ]{3,40}|[A-Z' ]{3,40})"
#: The description of a sound, such as `[music]`. `_OVER_TWO_LINES` is one with a line break in it.
_SOUND = regex(rf"\[[^][]*\]|^\([^()]*\)$|^\({_FEW_WORDS}\)(?= [A-Z])")
_OVER_TWO_LINES = regex(rf"\[[^][\n]*\n[^][]*\]|^\({_FEW_WORDS}\n{_FEW_WORDS}\)")
_LONGEST_LINE = 200  # characters
#: The most words in the name of someone who speaks only once.
_LONGEST_NAME = 3


class CueSpeech(NamedTuple):
    """The words that one speaker says in one line of a subtitle cue."""

    text: str
    line: int
    speaker: str = ""
    #: Whether a dash or `>>` shows that someone else starts to speak.
    is_turn: bool = False


def speech_in(cue: Cue, is_webvtt: bool, names: Container[str]) -> Iterator[CueSpeech]:
    """Yield the spoken text of a cue in order, divided by line and by speaker.

    Tags, sounds and speakers' names are taken out. The cue may start with one of the `names` and a
    colon.
    """
    speaker = ""
    for k, (text, line, voice, _) in enumerate(_join_split_sounds(_split_by_voice(cue, is_webvtt))):
        prefix = _SPEAKER.match(text)
        if not prefix and k == 0 and _name_before_colon(text) in names:
            prefix = _LABEL.match(text)
        if prefix:
            speaker = normalise(unescape(prefix[prefix.lastindex or 0]))
            text = text[prefix.end() :]
        text = normalise(_UNSPOKEN.sub("", unescape(text)).replace("\\N", " "))
        later_turn = _LATER_DASH if text.startswith(("-", "–", "—")) else _LATER_TURN
        for part in later_turn.split(text):
            spoken = normalise(_SOUND.sub("", _TURN.sub("", part)))
            if (is_turn := _TURN.match(part) is not None) or spoken:
                yield CueSpeech(spoken, line, voice or speaker, is_turn)


def speaker_names(cues: Sequence[Cue]) -> set[str]:
    """Return the names of the speakers in a file whose cues start like `Anna: Hello`.

    The set is empty unless most cues start with a name and a colon, and some name recurs.
    """
    first_lines = (cue.lines[0][1] for cue in cues if cue.lines)
    labels = Counter(filter(None, map(_name_before_colon, first_lines)))
    if 2 * labels.total() <= len(cues) or labels.total() == len(labels):
        return set()
    return {name for name in labels if labels[name] > 1 or len(name.split()) <= _LONGEST_NAME}


def _name_before_colon(line: str) -> str:
    """Return the text before a line's colon if it could be a speaker's name, or an empty string."""
    return normalise(label[1]) if (label := _LABEL.match(line)) else ""


def _join_split_sounds(lines: Iterable[CueSpeech]) -> list[CueSpeech]:
    """Join two lines wherever the description of a sound opens in one and closes in the next."""
    parts: list[CueSpeech] = []
    for part in lines:
        last = parts[-1].text if parts else ""
        if len(last) < _LONGEST_LINE and _OVER_TWO_LINES.search(f"{last}\n{part.text}"):
            parts[-1] = parts[-1]._replace(text=f"{parts[-1].text} {part.text}")
        else:
            parts.append(part)
    return parts


def _split_by_voice(cue: Cue, is_webvtt: bool) -> Iterator[CueSpeech]:
    """Yield the lines of a cue without tags or ruby text, divided at each voice tag.

    A voice tag, such as `<v Anna>`, names the speaker of the text after it.
    """
    speaker, in_ruby_text = "", False
    for number, line in cue.lines:
        text, position = "", 0
        for tag in _TAG.finditer(line):
            name = (tag["name"] or "c").lower()
            if not (is_webvtt or _KNOWN_TAG.fullmatch(name)):
                continue
            if not in_ruby_text:
                text += line[position : tag.start()] + (" " if name == "br" else "")
            position = tag.end()
            if name in ("rt", "/rt", "rp", "/rp", "/ruby"):
                in_ruby_text = name in ("rt", "rp")
            elif name in ("v", "/v"):
                yield CueSpeech(text, number, speaker)
                text, speaker = "", normalise(unescape(tag["note"] or ""))
        yield CueSpeech(text if in_ruby_text else text + line[position:], number, speaker)
