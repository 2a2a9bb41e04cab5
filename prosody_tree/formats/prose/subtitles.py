"""Reads the sentences of a subtitle file: SRT, WebVTT, or Whisper's printout or TSV.

A sentence may run over several cues, and takes the id of its first. A new speaker starts a new
sentence. So does every cue, in a file that has next to no full stops.

Rolling captions show each line again while the next is spoken, and it counts once:

    the last ferry left        the last ferry left        the island at dawn
                               the island at dawn         and came back

Their cues end at the margin, so with no full stops it is a long pause that ends a sentence.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.prose.subtitle_cues import SIGNATURE, Cue, cues_in, opens_with_a_cue
from prosody_tree.formats.prose.subtitle_speech import CueSpeech, speaker_names, speech_in
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.hyphenation import is_divided, rejoined
from prosody_tree.text.splitting import split_sentences

_STOP = regex(r"[.?!](?!\w)|[。？！]")
#: The most words for each full stop in a punctuated file. With more, the file's few stops are only
#: those of abbreviations.
_WORDS_TO_A_STOP = 100
#: How many times captions must roll or grow before that counts as the style of the file.
_FEWEST_ROLLS = 3
#: A time, in seconds, that is too short for a viewer to notice.
_INSTANT = 0.05
#: In rolling captions, a sentence ends after a word that takes this many seconds with its pause.
_LONG_WAIT = 1.5
#: With no such pause, a sentence ends with the line that brings it to this many words.
_MOST_WORDS = 60
#: A blank line, which makes the sentence splitter end a sentence.
_SENTENCE_END = CueSpeech("", 0)


class _Caption(NamedTuple):
    """A subtitle cue, together with the speech that was found in its lines."""

    cue: Cue
    speech: list[CueSpeech]


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield an error for each malformed cue of a subtitle file, and then the file's sentences.

    The whole file is read first.
    """
    text = list(lines)
    blocks = list(cues_in(text, source))
    yield from (block for block in blocks if isinstance(block, ProsodyError))
    cues = [block for block in blocks if isinstance(block, Cue)]
    is_webvtt, names = any(map(SIGNATURE.match, text[:3])), speaker_names(cues)
    captions = [_Caption(cue, list(speech_in(cue, is_webvtt, names))) for cue in cues]
    captions = _merge_growing(captions)
    if is_rolling := _is_rolling(captions):
        captions[1:] = [_Caption(b.cue, b.speech[_overlap(a, b) :]) for a, b in pairwise(captions)]
    if not _is_punctuated(captions):
        ended = _end_sentences_at_pauses(captions) if is_rolling else map(_end_sentence, captions)
        captions = list(ended)
    yield from _sentences(captions, source)


def _merge_growing(captions: list[_Caption]) -> list[_Caption]:
    """Merge each run of live captions, which show a line again as each word is added.

    The merged caption has the text of the last showing, and the name and start of the first.
    Nothing is merged unless at least half of the captions grow in this way.
    """
    grows = [_adds_words(a, b) for a, b in pairwise(captions)]
    if sum(grows) < max(_FEWEST_ROLLS, len(grows) / 2):
        return captions
    kept = captions[:1]
    for (cue, speech), has_grown in zip(captions[1:], grows, strict=True):
        first = kept.pop().cue if has_grown else cue
        kept.append(_Caption(cue._replace(name=first.name, start=first.start), speech))
    return kept


def _adds_words(before: _Caption, after: _Caption) -> bool:
    """Return whether a caption directly follows another, and repeats its text with more words."""
    old, new = ("\n".join(part.text for part in caption.speech) for caption in (before, after))
    return bool(old) and new.startswith(f"{old} ") and _are_adjacent(before, after)


def _are_adjacent(before: _Caption, after: _Caption) -> bool:
    """Return whether the second caption appears with no noticeable gap after the first."""
    return after.cue.start < before.cue.end + _INSTANT


def _overlap(before: _Caption, after: _Caption) -> int:
    """Return how many of a caption's first lines repeat the last lines of the caption before."""
    old, new = ([part.text for part in caption.speech] for caption in (before, after))
    return next((k for k in range(min(len(old), len(new), 9), 0, -1) if old[-k:] == new[:k]), 0)


def _is_rolling(captions: Sequence[_Caption]) -> bool:
    """Return whether a file has rolling captions, whose lines stay on screen in the next cue.

    People repeat themselves too, but not time after time, so lines must stay as a rule.
    """
    pairs = [(a, b) for a, b in pairwise(captions) if a.speech and b.speech]
    staying = [(a, b) for a, b in pairs if _overlap(a, b) and _are_adjacent(a, b)]
    rolled = sum(_overlap(a, b) < len(b.speech) for a, b in staying)
    is_by_design = any(
        _lines_with_tags(a.cue) != _lines_with_tags(b.cue) or b.cue.end - b.cue.start < _INSTANT
        for a, b in staying
    )
    is_usual = rolled >= _FEWEST_ROLLS or rolled == len(pairs) > 1
    return 2 * len(staying) >= len(pairs) and (is_by_design or is_usual)


def _lines_with_tags(cue: Cue) -> list[str]:
    """Return the lines of a cue that have a `<`, and so may have markup."""
    return [text for _, text in cue.lines if "<" in text]


def _is_punctuated(captions: Sequence[_Caption]) -> bool:
    """Return whether the captions have enough full stops to be divided into sentences by them."""
    text = " ".join(part.text for caption in captions for part in caption.speech)
    return len(_STOP.findall(text)) * _WORDS_TO_A_STOP > text.count(" ")


def _end_sentence(caption: _Caption) -> _Caption:
    """Return a copy of a caption with a forced end of sentence after its speech."""
    return _Caption(caption.cue, [*caption.speech, _SENTENCE_END])


def _end_sentences_at_pauses(captions: Sequence[_Caption]) -> Iterator[_Caption]:
    """Yield the captions, with a forced end of sentence after each long pause or run of words."""
    words = 0
    for caption, following in zip(captions, [*captions[1:], captions[-1]], strict=True):
        words += sum(len(part.text.split()) for part in caption.speech)
        wait = caption.cue.last_word_duration + following.cue.start - caption.cue.end
        if wait >= _LONG_WAIT or words >= _MOST_WORDS:
            caption, words = _end_sentence(caption), 0
        yield caption


def _rejoin_hyphenated(speech: Sequence[CueSpeech], source: Source) -> list[CueSpeech]:
    """Return the lines of one cue, with each word rejoined that a hyphen divides between two.

    A hyphen at the end of the cue stays, because there it shows that the speaker was cut off.
    """
    parts = list(speech[:1])
    for part in speech[1:]:
        before, (first, _, rest) = parts[-1], part.text.partition(" ")
        *earlier, last = before.text.split(" ")
        goes_on = first and is_divided(last) and part.speaker == before.speaker and not part.is_turn
        if goes_on and (word := rejoined(last, first, source.language)):
            parts[-1] = before._replace(text=" ".join([*earlier, word, rest]).strip())
        else:
            parts.append(part)
    return parts


def _sentences(captions: Sequence[_Caption], source: Source) -> Iterator[Sentence]:
    """Split the speech of all the captions into sentences, and yield each.

    A sentence's id is the name of the cue that it starts in. The second to start in cue 7 is `7-2`.
    """
    parts: list[tuple[str, CueSpeech]] = []  # each with the name of its cue
    last_speaker = ""
    for cue, speech in captions:
        for part in _rejoin_hyphenated(speech, source):
            if part.is_turn or part.speaker not in ("", last_speaker):
                parts.append(("", _SENTENCE_END))
            parts.append((cue.name, part))
            last_speaker = part.speaker or last_speaker
    started: Counter[str] = Counter()
    for text, number, _ in split_sentences([part.text for _, part in parts], source.language):
        name, part = parts[number - 1]
        started[name] += 1
        if name and started[name] > 1:
            name = f"{name}-{started[name]}"
        yield Sentence(text, id=name, speaker=part.speaker, place=source.at(part.line))


FORMAT = TextFormat(
    name="subtitles", extensions=(".srt", ".vtt"), recognises=opens_with_a_cue, read=read
)
