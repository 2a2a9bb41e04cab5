"""Turns a grid of timed words into sentences, in order of time, each with its speaker.

Boundaries come from a tier of ToBI break indices if there is one, and otherwise from pauses.
Sentences are divided by their own tier, or else by punctuation, or else by long pauses and turns.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Annotation, Grid
from prosody_tree.formats.timings.speakers import Speaker, chosen_speakers, speakers_in
from prosody_tree.formats.timings.tiers import BREAK_INDEX, SKIPPED, misreadings_in
from prosody_tree.syntax.tagging import tokenise
from prosody_tree.text.characters import CLOSING, letters
from prosody_tree.text.splitting import split_sentences
from prosody_tree.text.transcripts import UNKNOWN_WORD

#: The shortest secondary and primary pause, in seconds, unless the user sets them.
PAUSES = (0.1, 0.3)
#: The shortest pause that ends a sentence where nothing else shows its end.
LONG_PAUSE = 1.0
_STOPS = tuple(".?!…。？！")
#: A timed word, with the strength of the boundary after it and the pause in seconds. The pause is
#: None where another speaker takes a turn.
_SpokenWord = tuple[Annotation, int, float | None]


def sentences_in(grid: Grid, source: Source) -> list[Sentence]:
    """Return the sentences that are spoken in a grid. Their tokens keep their times.

    If the grid has a name, it gives the sentences their ids: `s01`, `s01-2`, and so on.
    """
    everyone = speakers_in(grid, source)
    timed = [
        pair
        for speaker in chosen_speakers(everyone, grid, source)
        for pair in _sentences(speaker, everyone, grid, source)
    ]
    if not any(speaker.words for speaker in everyone) and not timed:
        warn(f"{grid.name or 'this recording'} has no words", source.at(0))
    for note in misreadings_in(grid) if source.gold else ():
        if note.label.endswith(SKIPPED):
            warn(note.label, source.at(note.line))
    in_order = [sentence for _, sentence in sorted(timed, key=lambda pair: pair[0])]
    if not grid.name:
        return in_order
    return [
        replace(sentence, id=grid.name if number == 1 else f"{grid.name}-{number}")
        for number, sentence in enumerate(in_order, 1)
    ]


def _sentences(
    speaker: Speaker, everyone: Sequence[Speaker], grid: Grid, source: Source
) -> Iterator[tuple[float, Sentence]]:
    """Divide one speaker's timed words into sentences, and yield (start time, sentence) for each.

    Where people's phrasing is wanted, a sentence with an untimed word or a noted misreading is left
    out, with a warning.
    """
    spellings = (letters(word.label).lower() for word in speaker.words)
    kept = [k for k, spelling in enumerate(spellings) if spelling not in source.fillers]
    if not (words := [speaker.words[k] for k in kept]):
        return
    if source.gold and not speaker.breaks and 2 * sum(" " in w.label for w in words) > len(words):
        cause = "most labels here have several words, and a pause inside a label counts as none"
        warn(f"{cause}; give times for each word", source.at(0))
    others = [word for other in everyone if other.name != speaker.name for word in other.words]
    pauses = _pauses(words, others)
    strengths = [_pause_strength(pause or 0, source) for pause in [*pauses, 0]]
    if speaker.breaks:
        indices = _tobi_strengths(speaker, source)
        strengths = [indices[k] for k in kept]
    edges = [0, len(words)] if source.undivided else _sentence_edges(speaker, pauses, source)
    misreadings = [] if source.keeps_misread else misreadings_in(grid)
    misreadings = [note for note in misreadings if not note.label.endswith(SKIPPED)]
    for start, end in pairwise(edges):
        if source.gold and (lost := [word for word in words[start:end] if not word.is_timed]):
            cause = (
                f"{lost[0].label[:30]!r} has no times that were measured, so its pauses are unknown"
            )
            warn(f"this sentence is left out: {cause}", source.at(lost[0].line))
            continue
        began, ended = words[start].start, words[end - 1].end
        if source.gold and (notes := [n for n in misreadings if n.start < ended and began < n.end]):
            warn(f"this sentence is left out: {notes[0].label}", source.at(notes[0].line))
            continue
        inner_pauses = [*pauses[start : end - 1], 0]
        spoken = zip(words[start:end], strengths[start:end], inner_pauses, strict=True)
        yield words[start].start, _sentence(list(spoken), speaker, grid, source)


def _pauses(words: Sequence[Annotation], others: Sequence[Annotation]) -> list[float | None]:
    """Return the seconds of silence between each of a speaker's words and the next.

    A pause is None if one of `others`, the other speakers' words, falls in it. It is 0 between a
    word that has times and one that has not.
    """
    middles = sorted((word.start + word.end) / 2 for word in others)
    pauses: list[float | None] = []
    for left, right in pairwise(words):
        is_turn = bisect_left(middles, left.end) < bisect_left(middles, right.start)
        silence = round(right.start - left.end, 6) if left.is_timed == right.is_timed else 0
        pauses.append(None if is_turn else silence)
    return pauses


def _pause_strength(pause: float, source: Source) -> int:
    """Return the strength of the boundary that a pause of so many seconds makes."""
    secondary, primary = source.pauses or PAUSES
    if pause >= primary:
        return 3
    return 2 if pause >= secondary else 0


def _tobi_strengths(speaker: Speaker, source: Source) -> list[int]:
    """Return the strength of the boundary after each word, from the speaker's ToBI breaks.

    Each break index goes to the nearest end of a word. ToBI's 4, 3, 2 are strengths 3, 2, 1.
    """
    ends = [word.end for word in speaker.words]
    strengths = [0] * len(ends)
    for entry in speaker.breaks:
        if index := BREAK_INDEX.fullmatch(entry.label):
            at = bisect_left(ends, entry.end)
            neighbours = [k for k in (at - 1, at) if 0 <= k < len(ends)]
            _, nearest = min((abs(ends[k] - entry.end), k) for k in neighbours)
            is_hesitation = "p" in index[2]
            strengths[nearest] = 0 if is_hesitation else max(int(index[1]) - 1, 0)
        elif entry.label not in ("", "X"):
            cause = f"{entry.label!r} is not a ToBI break index (0 to 4)"
            raise ProsodyError(cause, source.at(entry.line))
    return strengths


def _sentence_edges(speaker: Speaker, pauses: Sequence[float | None], source: Source) -> list[int]:
    """Return the index of the first word of each sentence, and then the number of words."""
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


def _sentence(
    spoken: Sequence[_SpokenWord], speaker: Speaker, grid: Grid, source: Source
) -> Sentence:
    """Build one sentence from its timed words, with their boundaries as its marks."""
    text, tokens, marks, interruptions = "", [], [], []
    for number, (word, strength, pause) in enumerate(spoken, 1):
        if text and source.language.spaced:
            text += " "
        pieces = [Token(word.label, 0)]
        if not UNKNOWN_WORD.fullmatch(word.label):
            pieces = tokenise(word.label, source.language, goes_on=number < len(spoken))
        time = (word.start, word.end) if word.is_timed else None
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
        sound=grid.sound,
        phones=_phones_during(speaker, spoken[0][0].start, spoken[-1][0].end),
        interruptions=tuple(interruptions),
        place=source.at(spoken[0][0].line),
    )


def _phones_during(
    speaker: Speaker, start: float, end: float
) -> tuple[tuple[float, float, str], ...]:
    """Return the start, the end and the label of each of a speaker's phones between two times."""
    first, last = (
        bisect_left(speaker.phones, time, key=lambda phone: (phone.start + phone.end) / 2)
        for time in (start, end)
    )
    return tuple((p.start, p.end, p.label) for p in speaker.phones[first:last] if p.label)
