"""Rewrites the JSON of Whisper's relatives in Whisper's own shape, and finds its language.

whisper.cpp    {"transcription": [{"offsets": {"from": 300, "to": 600}, "text": " ferry"}]}
transformers   {"chunks": [{"timestamp": [0.3, 0.6], "text": " ferry"}]}

An entry of either is a word or a whole segment, depending on how the program was run. The objects
are changed in place, so that each keeps its line in the file.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from prosody_tree.base.errors import ProsodyError, list_a_few, warn
from prosody_tree.base.language import language_codes, load_language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.json_document import JsonDocument
from prosody_tree.formats.timings import grid
from prosody_tree.text.characters import is_han
from prosody_tree.text.transcripts import spoken_words

_Object = dict[str, Any]
#: One of whisper.cpp's tokens that is no speech, such as `[_BEG_]` or `<|endoftext|>`.
_SPECIAL_TOKEN = regex(r"\[_.*\]|<\|.*\|>")
#: More Chinese characters than this are not one word.
_LONGEST_CHINESE_WORD = 4


def add_segments(document: JsonDocument) -> None:
    """Give the JSON of whisper.cpp or of transformers the `segments` that Whisper would write."""
    top = document.value
    if "segments" in top or "words" in top:
        return
    if "transcription" in top:
        entries = [_cpp_entry(e, document) for e in document.items(top, "transcription", dict)]
    elif "chunks" in top:
        name = "speakers" if top.get("speakers") else "chunks"  # insanely-fast-whisper adds them
        entries = [_chunk(entry, document) for entry in document.items(top, name, dict)]
    else:
        return
    are_words = 2 * sum(map(_is_one_word, entries)) > len(entries)
    top["segments"] = []
    for is_word, group in groupby(entries, lambda entry: are_words and _is_one_word(entry)):
        run = list(group)
        top["segments"] += [{"words": run}] if is_word else run


def _cpp_entry(entry: _Object, document: JsonDocument) -> _Object:
    """Add Whisper's fields `start`, `end` and `word` to a JSON entry of whisper.cpp, and return it.

    The entry's timed tokens, if it has any, become its `words`.
    """
    tokens = [token for token in document.items(entry, "tokens", dict) if "offsets" in token]
    for record in entry, *tokens:
        offsets, place = document.field(record, "offsets", dict), document.place(record)
        start, end = (grid.seconds(offsets.get(edge), place) / 1000 for edge in ("from", "to"))
        record.update(start=start, end=end, word=document.field(record, "text", str))
    if words := [token for token in tokens if not _SPECIAL_TOKEN.fullmatch(token["word"])]:
        entry["words"] = words
    if entry.get("speaker") == "?":
        del entry["speaker"]
    return entry


def _chunk(entry: _Object, document: JsonDocument) -> _Object:
    """Add Whisper's fields `start`, `end` and `word` to a JSON entry, and return the entry.

    It is one of the `chunks` that the library transformers writes. The last may have no end.
    """
    times = document.field(entry, "timestamp", list)
    if len(times) != 2 or "text" not in entry:
        cause = "a chunk needs a 'text', and a 'timestamp' with a start and an end"
        raise ProsodyError(cause, document.place(entry))
    entry.update(start=times[0], end=times[1], word=document.field(entry, "text", str))
    return entry


def _is_one_word(entry: _Object) -> bool:
    """Return whether a JSON entry of a transcript is a single word, and not a whole segment.

    A piece of a word counts as one, and so does an entry in which nothing is spoken.
    """
    text = spoken_words(entry["word"])
    return " " not in text and sum(map(is_han, text)) <= _LONGEST_CHINESE_WORD


def remove_interpolated_times(document: JsonDocument) -> None:
    """Remove the times that WhisperX only interpolated, and warn of them.

    WhisperX gives a `score` to each word that it aligned. It cannot align digits, for example.
    """
    words = list(_words(document))
    if not ("word_segments" in document.value or any("score" in word for word in words)):
        return
    unscored = (word for word in words if str(word.get("score")) in ("None", "nan"))
    if guessed := [word for word in unscored if word.pop("start", None) is not None]:
        names = list_a_few((repr(str(word.get("word")).strip()[:30]) for word in guessed), 4)
        cause = f"WhisperX gave no score to {names}, and so only guessed the times"
        warn(f"{cause}; the pauses on both sides are unknown", document.place(guessed[0]))


def _words(document: JsonDocument) -> Iterator[_Object]:
    """Yield the object of each word in a transcript, whether or not it has segments."""
    for holder in document.value, *document.items(document.value, "segments", dict):
        yield from document.items(holder, "words", dict)


def language_of(top: _Object) -> str:
    """Return the language that a transcript says it is in, or the empty string.

    Some programs write a name, such as `german`. It is turned into our code if we have one.
    """
    if isinstance(settings := top.get("params"), dict) and settings.get("translate"):
        return "en"
    chunks = top.get("chunks")
    holders = top, top.get("result"), *(chunks[:1] if isinstance(chunks, list) else [])
    names = (holder.get("language") for holder in holders if isinstance(holder, dict))
    name = next((name.lower() for name in names if name and isinstance(name, str)), "")
    if len(name) <= 3:
        return name
    codes = {load_language(code).name.lower(): code for code in language_codes()}
    return {**codes, "chinese": "zh"}.get(name, name)
