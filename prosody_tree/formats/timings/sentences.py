"""A grid to sentences, in order of time, each with its speaker.

Boundaries come from a tier of ToBI break indices if there is one, and otherwise from pauses.
Sentences are divided by their own tier, or else by punctuation, or else by long pauses and turns.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, count, pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Annotation, Grid
from prosody_tree.formats.timings.speakers import Speaker, chosen, speakers
from prosody_tree.formats.timings.tiers import BREAK_INDEX
from prosody_tree.syntax.tagging import tokenise
from prosody_tree.text.characters import CLOSING, letters
from prosody_tree.text.splitting import split_sentences
from prosody_tree.text.transcripts import UNKNOWN_WORD

#: The shortest secondary and primary pause, in seconds, unless the user sets them.
PAUSES = (0.1, 0.3)
#: The shortest pause that ends a sentence where nothing else shows its end.
LONG_PAUSE = 1.0
_STOPS = tuple(".?!…。？！")


class _Said(NamedTuple):
    """A word, with the boundary and the pause after it."""

    word: Annotation
    strength: int
    pause: float | None


def sentences_in(grid: Grid, source: Source) -> list[Sentence]:
    """Return the sentences of a grid, whose tokens keep their times. Its name is their id."""
    everyone = speakers(grid, source)
    timed = [
        found
        for speaker in chosen(everyone, grid, source)
        for found in _sentences(speaker, everyone, grid, source)
    ]
    if not any(speaker.words for speaker in everyone) and not timed:
        warn(f"{grid.name or 'this recording'} has no words", source.at(0))
    in_order = [sentence for _, sentence in sorted(timed, key=lambda pair: pair[0])]
    if not grid.name:
        return in_order
    names = (grid.name if k == 1 else f"{grid.name}-{k}" for k in count(1))
    return [replace(sentence, id=name) for sentence, name in zip(in_order, names, strict=False)]


def _sentences(
    speaker: Speaker, everyone: Sequence[Speaker], grid: Grid, source: Source
) -> Iterator[tuple[float, Sentence]]:
    kept = [k for k, word in enumerate(speaker.words) if not _is_filler(word, source)]
    if not (words := [speaker.words[k] for k in kept]):
        return
    others = [word for other in everyone if other.name != speaker.name for word in other.words]
    pauses = _pauses(words, others)
    strengths = _strengths(pauses, source)
    if speaker.breaks:
        indices = _indices(speaker, source)
        strengths = [indices[k] for k in kept]
    edges = [0, len(words)] if source.undivided else _sentence_edges(speaker, pauses, source)
    for start, end in pairwise(edges):
        if source.gold and (lost := [word for word in words[start:end] if not word.is_timed]):
            cause = f"{lost[0].label[:30]!r} has no times, so that its pauses are unknown"
            warn(f"this sentence is left out: {cause}", source.at(lost[0].line))
            continue
        said = map(_Said, words[start:end], strengths[start:end], [*pauses[start : end - 1], 0])
        yield words[start].start, _sentence(list(said), speaker, grid, source)


def _is_filler(word: Annotation, source: Source) -> bool:
    return bool(source.fillers) and letters(word.label).lower() in source.fillers


def _pauses(words: Sequence[Annotation], others: Sequence[Annotation]) -> list[float | None]:
    """Return the silence after each word but the last; None where someone else takes a turn.

    Between a word that has times and one that has not, none is assumed.
    """
    middles = sorted((word.start + word.end) / 2 for word in others)
    return [
        None
        if bisect_left(middles, left.end) < bisect_left(middles, right.start)
        else round(right.start - left.end, 6) * (left.is_timed == right.is_timed)
        for left, right in pairwise(words)
    ]


def _strengths(pauses: Sequence[float | None], source: Source) -> list[int]:
    secondary, primary = source.pauses or PAUSES
    lengths = (pause or 0 for pause in pauses)
    return [*(3 if gap >= primary else 2 if gap >= secondary else 0 for gap in lengths), 0]


def _indices(speaker: Speaker, source: Source) -> list[int]:
    """Give each break index to the nearest end of a word. ToBI's 4, 3, 2 are strengths 3, 2, 1."""
    ends = [word.end for word in speaker.words]
    strengths = [0] * len(ends)
    for entry in speaker.breaks:
        if index := BREAK_INDEX.fullmatch(entry.label):
            at = bisect_left(ends, entry.end)
            _, nearest = min(
                (abs(ends[k] - entry.end), k) for k in (at - 1, at) if 0 <= k < len(ends)
            )
            is_hesitation = "p" in index[2]
            strengths[nearest] = 0 if is_hesitation else max(int(index[1]) - 1, 0)
        elif entry.label not in ("", "X"):
            cause = f"{entry.label!r} is not a ToBI break index (0 to 4)"
            raise ProsodyError(cause, source.at(entry.line))
    return strengths


def _sentence_edges(speaker: Speaker, pauses: Sequence[float | None], source: Source) -> list[int]:
    """Return the words at which sentences start, and then the number of words."""
    words = speaker.words
    if speaker.sentences:
        middles = [(word.start + word.end) / 2 for word in words]
        return sorted({0, *(bisect_left(middles, s.start) for s in speaker.sentences), len(words)})
    sizes = list(accumulate(len("".join(word.label.split())) for word in words))
    split = split_sentences([" ".join(word.label for word in words)], source.language)
    ends = accumulate(len("".join(sentence.text.split())) for sentence in split)
    edges = {0, *(min(bisect_left(sizes, end) + 1, len(words)) for end in ends), len(words)}
    longest = max(LONG_PAUSE, (source.pauses or PAUSES)[1])
    for start, end in pairwise(sorted(edges)):
        if not words[end - 1].label.rstrip(CLOSING).endswith(_STOPS):
            gaps = enumerate(pauses[start : end - 1], start + 1)
            edges.update(k for k, pause in gaps if pause is None or pause >= longest)
    return sorted(edges)


def _sentence(said: Sequence[_Said], speaker: Speaker, grid: Grid, source: Source) -> Sentence:
    text, tokens, marks, interruptions = "", [], [], []
    for word, strength, pause in said:
        text += " " * bool(text and source.language.spaced)
        pieces = [Token(word.label, 0)]
        if not UNKNOWN_WORD.fullmatch(word.label):
            pieces = tokenise(word.label, source.language, goes_on=word is not said[-1].word)
        time = word[:2] if word.is_timed else None
        tokens += [piece._replace(start=len(text) + piece.start, time=time) for piece in pieces]
        text += word.label
        if strength:
            marks.append((len(text), strength))
        if pause is None:
            interruptions.append(len(text))
    return Sentence(
        text,
        tuple(tokens),
        marks=tuple(marks),
        speaker=speaker.name,
        recording=(grid.start, grid.end) if grid.end else None,
        interruptions=tuple(interruptions),
        place=source.at(said[0].word.line),
    )
