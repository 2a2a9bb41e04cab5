"""Reads timed words from the JSON of aligners and recognisers, which their fields tell apart.

MFA        {"tiers": {"words": {"entries": [[0.3, 0.6, "ferry"]]}}}
Gentle     {"transcript": "...", "words": [{"word": "Ferry", "start": 0.3, "end": 0.6}]}
Whisper    {"segments": [{"text": "...", "words": [{"word": " ferry,", "start": 0.3, ...}]}]}
WhisperX   the same, with no space before a word, and perhaps a "speaker"

Whisper's web service has its words as Gentle does, with a "text" for the transcript.
`whisper_variants.py` gives the JSON of whisper.cpp and of transformers the shape of Whisper's.

A transcript with no word times can be phrased, but it cannot be a gold.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError, list_a_few, warn
from prosody_tree.base.language import NEUTRAL, language_codes
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.json_document import JsonDocument
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings import grid, whisper_variants
from prosody_tree.formats.timings.grid import Annotation, Grid, interval, tier_name
from prosody_tree.formats.trees import json_reader
from prosody_tree.syntax.tagging import tokenise
from prosody_tree.text.characters import has_letter
from prosody_tree.text.decoding import split_lines
from prosody_tree.text.splitting import split_sentences

#: What stands between spaces in a transcript, as far as any comma or dash between two words.
_CHUNK = regex(
    r"(?:\W+\s)?\S+?(?:(?:[—…]|--+|\.\.+|[,;](?!\d))(?=\w)|(?!\S))(?:\s+[^\w\s]+(?!\S))*"
)
_FIELD = regex(
    r'"(version|boundaries|(?P<foreign>tiers|segments|transcript(ion)?|words|chunks))"\s*:'
)
#: Pieces that are this many seconds apart, or more, are never one word.
_SHORTEST_PAUSE = 0.05
#: Fewer words than this are a slip of the diarisation, and belong to the segment's speaker.
_SHORTEST_TURN = 3
#: The most pieces that we search, each way, for the brackets of a sound such as `[MUSIC]`.
_LONGEST_SOUND = 8
_NOT_IN_TRANSCRIPT = "not-found-in-transcript"
#: The name of a tier, and one annotation in it.
_Entry = tuple[str, Annotation]


def read(lines: Sequence[str], source: Source) -> Iterator[Grid]:
    """Yield the one grid of timed words in a JSON file of MFA, Gentle, Whisper or WhisperX."""
    document = JsonDocument(lines, source)
    top = document.value
    if isinstance(top, dict):
        whisper_variants.add_segments(document)
    if not (isinstance(top, dict) and top.keys() & {"tiers", "words", "segments"}):
        cause = "this JSON is not our own, nor that of MFA, Gentle, Whisper or WhisperX"
        raise ProsodyError(cause, document.place(top))
    _warn_of_another_language(whisper_variants.language_of(top), source)
    whisper_variants.remove_interpolated_times(document)
    if "tiers" in top:
        recording = grid.make_grid(_mfa_entries(document), source)
        end = grid.seconds(top.get("end", 0), document.place(top))
        yield recording._replace(end=max(end, recording.end))
    elif top.get("words") or "segments" not in top:
        words = [_word(word, document) for word in _transcribed_words(document)]
        if text := document.field(top, "transcript", str) or document.field(top, "text", str):
            sentences = split_sentences(split_lines(text), source.language)
            chunks = (chunk for sentence in sentences for chunk in _CHUNK.findall(sentence.text))
            words = list(_as_transcribed(words, filter(has_letter, chunks), document.place(top)))
        yield grid.make_grid((("words", word) for word in words), source, as_spoken=True)
    else:
        yield grid.make_grid(_whisper_entries(document), source, as_spoken=True)


def _warn_of_another_language(code: str, source: Source) -> None:
    """Warn if a transcript names another language than the one that was only assumed for it."""
    if source.assumes_language and code not in ("", "auto", source.language.code):
        cause = f"Whisper gives the language as {code!r}, but it is read as {source.language.name}"
        if code in language_codes():
            warn(Message(cause, "; ", Flag("lang", code, "add")), source.at(0))
        else:
            advice = "; for that language, give trees or CoNLL-U ", Flag("lang", NEUTRAL, "with")
            warn(Message(cause, *advice), source.at(0))


def _transcribed_words(document: JsonDocument) -> list[dict[str, Any]]:
    """Return the JSON objects in an aligner's `words` list, one for each word of the transcript.

    Hesitations that Gentle heard and added are left out, with a warning.
    """
    words = document.items(document.value, "words", dict)
    if added := [word for word in words if word.get("case") == _NOT_IN_TRANSCRIPT]:
        names = list_a_few(repr(str(word.get("word"))[:30]) for word in added)
        cause = f"Gentle heard words that the transcript lacks ({names})"
        warn(f"{cause}; they are skipped, and count as pauses", document.place(added[0]))
    return [word for word in words if word.get("case") != _NOT_IN_TRANSCRIPT]


def _mfa_entries(document: JsonDocument) -> Iterator[_Entry]:
    """Yield (tier name, annotation) for each interval in the Montreal Forced Aligner's JSON."""
    tiers = document.field(document.value, "tiers", dict)
    for name in tiers:
        for entry in document.items(document.field(tiers, name, dict), "entries", list):
            if len(entry) != 3:
                raise ProsodyError("expected a start, an end and a label", document.place(entry))
            yield name, interval(entry[0], entry[1], entry[2], document.place(entry))


def _word(word: dict[str, Any], document: JsonDocument) -> Annotation:
    """Return the timed word that one JSON object describes."""
    label = word.get("word", word.get("text"))
    return interval(word.get("start"), word.get("end"), label, document.place(word))


def _as_transcribed(
    words: Iterable[Annotation], chunks: Iterator[str], place: Place
) -> Iterator[Annotation]:
    """Yield an aligner's timed words, respelt as in the transcript: `ferry` becomes `Ferry,`.

    `chunks` is the transcript, split at its spaces. A word that the transcript lacks is a
    hesitation, and is yielded as it is.
    """
    chunk, unmatched, pieces = "", "", list[Annotation]()
    for word in words:
        if not unmatched:
            chunk = next(chunks, "")
            unmatched = _bare(chunk)
        spelling = _bare(word.label)
        # A label such as `<unk>` spells nothing.
        is_spelt = word.label[:1].isalnum() or (word.label and word.label in chunk)
        if not (unmatched and is_spelt and unmatched.startswith(spelling)):
            yield word
            continue
        unmatched = unmatched.removeprefix(spelling)
        pieces.append(word)
        if not unmatched:
            yield _joined(pieces, chunk)
            pieces = []
    if left := " ".join([chunk, *chunks] if unmatched else chunks):
        raise ProsodyError(f"the words do not follow the transcript at {left[:30]!r}", place)


def _bare(text: str) -> str:
    """Return only the letters and digits of a text, for matching a word to the transcript.

    A word may lack its stops (`US` for `U.S.`), or an accent that was typed apart.
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", text)))


def _joined(pieces: Sequence[Annotation], label: str) -> Annotation:
    """Join the pieces of a word into one annotation, which has this label and spans them all."""
    first, last = pieces[0], pieces[-1]
    is_timed = first.is_timed and last.is_timed
    return Annotation(first.start, max(first.start, last.end), label, first.line, is_timed)


def _whisper_entries(document: JsonDocument) -> Iterator[_Entry]:
    """Yield (tier name, timed word) for each word in Whisper's JSON. Each speaker has a tier."""
    segments = document.items(document.value, "segments", dict)
    if document.source.gold and segments and not any("words" in segment for segment in segments):
        cause = "this has no times for its words; run Whisper with --word_timestamps True"
        others = "whisper.cpp with --max-len 1, or transformers with return_timestamps='word'"
        raise ProsodyError(f"{cause}, {others}", document.source.at(0))
    speaker = ""
    for segment in segments:
        speaker = document.field(segment, "speaker", str) or speaker
        if records := document.items(segment, "words", dict):
            yield from _segment_entries(records, speaker, document)
        else:
            yield from ((tier_name(speaker), word) for word in _untimed_words(segment, document))


def _segment_entries(
    records: Sequence[dict[str, Any]], speaker: str, document: JsonDocument
) -> Iterator[_Entry]:
    """Yield (tier name, timed word) for each word of one Whisper segment.

    `records` are the JSON objects in the segment's `words` list, some of which are only parts of
    words. `speaker` is that of the whole segment. Each speaker has a tier.
    """
    pieces = [_word(word, document) for word in records]
    speakers = [document.field(word, "speaker", str) for word in records]
    speakers = speakers if speaker else grid.with_gaps_filled(speakers)
    spans = pairwise([*_word_starts(pieces, records, document.source), len(pieces)])
    for voice, group in groupby(spans, lambda span: speakers[span[0]]):
        words = [pieces[start:end] for start, end in group]
        is_turn = voice and (len(words) >= _SHORTEST_TURN or not speaker)
        for word in words:
            label = "".join(piece.label for piece in word)
            yield tier_name(voice if is_turn else speaker), _joined(word, label)


def _untimed_words(segment: dict[str, Any], document: JsonDocument) -> Iterator[Annotation]:
    """Yield the words of a segment that has no word times, spread evenly over the segment.

    They are marked as untimed. Their times only show their order and the long pauses.
    """
    text, place = document.field(segment, "text", str), document.place(segment)
    start, end, label, *_ = interval(segment.get("start"), segment.get("end"), text, place)
    words = label.split()
    edges = (start + (end - start) * k / len(words) for k in range(len(words) + 1) if words)
    for word, times in zip(words, pairwise(edges), strict=True):
        yield Annotation(*times, word, place.line, is_timed=False)


def _word_starts(
    pieces: Sequence[Annotation], records: Sequence[dict[str, Any]], source: Source
) -> list[int]:
    """Return the indices of the entries in a Whisper segment that start a new word.

    An entry, or piece, may be less than a word: ` well` and `-known`, or one Chinese character.
    `records` has the JSON object of each of the `pieces`.
    """
    if source.language.spaced:
        has_space = [str(piece.get("word", ""))[:1].isspace() for piece in records]
        starts = (k for k, spaced in enumerate(has_space) if spaced or k == 0 or not any(has_space))
        return [k for k in starts if not _is_inside_a_sound(k, pieces)]
    offsets = [0, *accumulate(len(piece.label) for piece in pieces)]
    tokens = tokenise("".join(piece.label for piece in pieces), source.language)
    edges = {token.start for token in tokens if has_letter(token.text)}
    return [
        k
        for k, piece in enumerate(pieces)
        if k == 0 or offsets[k] in edges or _follows_pause(pieces[k - 1], piece)
    ]


def _is_inside_a_sound(at: int, pieces: Sequence[Annotation]) -> bool:
    """Return whether the piece at an index continues a sound, such as `[MUSIC PLAYING]`."""
    before = "".join(piece.label for piece in pieces[max(at - _LONGEST_SOUND, 0) : at])
    is_open = before.rfind("[") > before.rfind("]")
    return is_open and any("]" in piece.label for piece in pieces[at : at + _LONGEST_SOUND])


def _follows_pause(before: Annotation, piece: Annotation) -> bool:
    """Return whether a piece of a word is spoken after a pause, and so starts a new word."""
    is_timed = before.is_timed and piece.is_timed
    return is_timed and has_letter(piece.label) and piece.start - before.end >= _SHORTEST_PAUSE


def _recognises(opening: Opening) -> bool:
    """Return whether the input is JSON, and an aligner's field comes before any of our own."""
    if opening.is_named:
        return opening.line(0).lstrip().startswith(("{", "["))
    is_named_json = opening.source.extension in FORMAT.extensions
    if not (is_named_json or json_reader.FORMAT.recognises(opening)):
        return False
    field = next(filter(None, map(_FIELD.search, opening.lines(longest=None))), None)
    return bool(field and field["foreign"])


FORMAT = TimedFormat(
    name="timings", extensions=json_reader.FORMAT.extensions, recognises=_recognises, read=read
)
