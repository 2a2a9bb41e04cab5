"""Subtitles to sentences. A sentence may run over several cues, and takes the id of its first.

A new speaker starts a new sentence. So does every cue, in a file that has next to no full stops.
Rolling captions show each line again while the next is spoken, and it counts once:

    the last ferry left        the last ferry left        the island at dawn
                               the island at dawn         and came back

Their cues end at the margin, so with no full stops it is a long pause that ends a sentence.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose import subtitle_cues
from prosody_tree.formats.prose.subtitle_cues import SIGNATURE, Cue, cues_in
from prosody_tree.formats.prose.subtitle_speech import Said, label_of, last_word_lasts, said_in
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.hyphenation import is_divided, rejoined
from prosody_tree.text.splitting import split_sentences

_STOP = regex(r"[.?!](?!\w)|[。？！]")
_WORDS_TO_A_STOP = 100  # with more, a file's few stops are only those of abbreviations
_FEWEST_ROLLS = 3
_LONGEST_NAME = 3  # words, of someone who speaks only once
_INSTANT = 0.05  # seconds
#: In rolling captions, a sentence ends after a word that takes this long with its pause...
_LONG_WAIT = 1.5
#: ...and failing that, with the line that brings it to this many words.
_MOST_WORDS = 60
_END = Said("", 0)


class _Shown(NamedTuple):
    cue: Cue
    said: list[Said]


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield the sentences. The whole file is read first."""
    text, cues = list(lines), []
    for cue in cues_in(text, source):
        if isinstance(cue, ProsodyError):
            yield cue
        else:
            cues.append(cue)
    is_webvtt, names = any(map(SIGNATURE.match, text[:3])), _names_in(cues)
    shown = _fully_grown([_Shown(cue, list(said_in(cue, is_webvtt, names))) for cue in cues])
    if is_rolling := _rolls(shown):
        shown[1:] = [_Shown(b.cue, b.said[_repeated(a, b) :]) for a, b in pairwise(shown)]
    if not _is_punctuated(shown):
        shown = list(_ended_at_pauses(shown) if is_rolling else map(_ended, shown))
    yield from _sentences(shown, source)


def _names_in(cues: Sequence[Cue]) -> set[str]:
    """Return the speakers, if most cues start with a name and a colon, and some name recurs."""
    labels = Counter(filter(None, (label_of(cue.lines[0][1]) for cue in cues if cue.lines)))
    if 2 * labels.total() <= len(cues) or labels.total() == len(labels):
        return set()
    return {x for x, count in labels.items() if count > 1 or len(x.split()) <= _LONGEST_NAME}


def _fully_grown(shown: list[_Shown]) -> list[_Shown]:
    """Live captions show a line again as each word is added. Keep only its last showing."""
    grows = [_grows(a, b) for a, b in pairwise(shown)]
    if sum(grows) < max(_FEWEST_ROLLS, len(grows) / 2):
        return shown
    kept = shown[:1]
    for (cue, said), has_grown in zip(shown[1:], grows, strict=True):
        first = kept.pop().cue if has_grown else cue
        kept.append(_Shown(cue._replace(name=first.name, start=first.start), said))
    return kept


def _grows(before: _Shown, after: _Shown) -> bool:
    old, new = ("\n".join(said.text for said in shown.said) for shown in (before, after))
    return bool(old) and new.startswith(f"{old} ") and _touch(before, after)


def _touch(before: _Shown, after: _Shown) -> bool:
    return after.cue.start < before.cue.end + _INSTANT


def _repeated(before: _Shown, after: _Shown) -> int:
    """Return how many of a cue's first lines stay on the screen from the cue before."""
    old, new = ([said.text for said in shown.said] for shown in (before, after))
    return next((k for k in range(min(len(old), len(new), 9), 0, -1) if old[-k:] == new[:k]), 0)


def _rolls(shown: Sequence[_Shown]) -> bool:
    """Whether lines stay as a rule. People repeat themselves too, but not time after time."""
    pairs = [(a, b) for a, b in pairwise(shown) if a.said and b.said]
    staying = [(a, b) for a, b in pairs if _repeated(a, b) and _touch(a, b)]
    rolled = sum(_repeated(a, b) < len(b.said) for a, b in staying)
    is_made_so = any(
        _markup(a.cue) != _markup(b.cue) or b.cue.end - b.cue.start < _INSTANT for a, b in staying
    )
    is_usual = rolled >= _FEWEST_ROLLS or rolled == len(pairs) > 1
    return 2 * len(staying) >= len(pairs) and (is_made_so or is_usual)


def _markup(cue: Cue) -> list[str]:
    return [text for _, text in cue.lines if "<" in text]


def _is_punctuated(shown: Sequence[_Shown]) -> bool:
    text = " ".join(said.text for _, cue in shown for said in cue)
    return len(_STOP.findall(text)) * _WORDS_TO_A_STOP > text.count(" ")


def _ended(shown: _Shown) -> _Shown:
    return _Shown(shown.cue, [*shown.said, _END])


def _ended_at_pauses(shown: Sequence[_Shown]) -> Iterator[_Shown]:
    words = 0
    for this, following in zip(shown, [*shown[1:], shown[-1]], strict=True):
        words += sum(len(said.text.split()) for said in this.said)
        wait = last_word_lasts(this.cue) + following.cue.start - this.cue.end
        if wait >= _LONG_WAIT or words >= _MOST_WORDS:
            this, words = _ended(this), 0
        yield this


def _unhyphenated(speech: Sequence[Said], source: Source) -> list[Said]:
    """Rejoin a word that a cue's line divides. At the cue's end, a hyphen cuts the speaker off."""
    found = list(speech[:1])
    for said in speech[1:]:
        before, (first, _, rest) = found[-1], said.text.partition(" ")
        *earlier, last = before.text.split(" ")
        goes_on = first and is_divided(last) and said.speaker == before.speaker and not said.is_turn
        if goes_on and (word := rejoined(last, first, source.language)):
            found[-1] = before._replace(text=" ".join([*earlier, word, rest]).strip())
        else:
            found.append(said)
    return found


def _sentences(shown: Sequence[_Shown], source: Source) -> Iterator[Sentence]:
    lines: list[tuple[str, Said]] = []
    last_named = ""
    for cue, speech in shown:
        for said in _unhyphenated(speech, source):
            if said.is_turn or said.speaker not in ("", last_named):
                lines.append(("", _END))
            lines.append((cue.name, said))
            last_named = said.speaker or last_named
    started: Counter[str] = Counter()
    for text, at, _ in split_sentences([said.text for _, said in lines], source.language):
        name, said = lines[at - 1]
        started[name] += 1
        name += f"-{started[name]}" if name and started[name] > 1 else ""
        yield Sentence(text, id=name, speaker=said.speaker, place=source.at(said.line))


def _recognises(opening: Opening) -> bool:
    """Whether the input opens as WebVTT, SRT, or Whisper's printout or TSV does."""
    first = opening.line(0).strip()
    if subtitle_cues.SIGNATURE.match(first) or subtitle_cues.TIMED_LINE.match(first):
        return True
    if subtitle_cues.PREAMBLE.match(first):
        return any(map(subtitle_cues.TIMED_LINE.match, islice(opening.lines(), 3)))
    if first == subtitle_cues.TSV_HEADING and not opening.source.gold:
        return bool(subtitle_cues.TSV_ROW.match(opening.line(1)))
    return bool(subtitle_cues.TIMING.match(opening.line(1) if first.isdigit() else first))


FORMAT = TextFormat(
    name="subtitles", extensions=(".srt", ".vtt"), recognises=_recognises, read=read
)
