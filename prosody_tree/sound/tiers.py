"""Turns an aligner's segments into the tiers of a TextGrid: words, phones, misreadings and more."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from prosody_tree.base.errors import Place, counted, warn
from prosody_tree.formats.timings.grid import Annotation, Grid, Tier
from prosody_tree.formats.timings.tiers import MISREADINGS, SKIPPED, misreadings_in
from prosody_tree.sound.audio import FRAMES_A_SECOND
from prosody_tree.sound.interface import Segment
from prosody_tree.sound.transcript import WrittenWord
from prosody_tree.text.characters import letters
from prosody_tree.text.transcripts import spoken_words

#: Speech that the text lacks is a word only if it lasts this many frames.
_SHORTEST_WORD = 12
#: A word of up to this many letters may be so reduced in fluent speech that it is not recognised.
_LONGEST_REDUCED = 4
_LONGEST_SENTENCE = 100  # words
#: A longer passage is quoted by its first and last few words.
_MOST_WORDS_QUOTED = 7
_MOST_MISREADINGS_NAMED = 20
#: A word that was heard: its number in the text, and its segment.
_Heard = tuple[int, Segment]


def grid_of(
    segments: Sequence[Segment],
    words: Sequence[WrittenWord],
    seconds: float,
    rival: Sequence[WrittenWord] | None = None,
) -> Grid:
    """Build the TextGrid tiers of a recording from the `segments` that an aligner found in it.

    The tiers have its words, phones, sentences, asides and misreadings. `seconds` is the
    recording's length. At least one of the `words` must have been heard.

    The tier `asides` has the hesitations and any other speech that the text lacks. A tier with
    nothing in it is left out. `rival` is another text that the recording sounds more like.
    """
    segments = list(_with_substitutions(segments, words))
    heard = [(segment.word, segment) for segment in segments if segment.word is not None]
    phones = (phone for segment in segments for phone in segment.phones)
    asides = [segment for segment in segments if segment.word is None]
    sentences, notes = list(_sentences(heard, words)), list(_misreadings(segments, heard, words))
    if len(sentences) == 1 and len(words) > _LONGEST_SENTENCE:
        sentences = []  # it is a transcript with no full stops, so long pauses will divide it
    if rival:
        cause = f"this sounds more like another item, '{' '.join(word.text for word in rival)}'"
        notes.append(_interval(heard[0][1].start, heard[-1][1].end, cause))
    tiers = [
        Tier("words", [_interval(s.start, s.end, _label(words[k].text)) for k, s in heard]),
        Tier("phones", [_interval(*phone) for phone in phones if phone.start < phone.end]),
        Tier("sentences", sentences),
        Tier("asides", [_interval(s.start, s.end, s.filler or "speech") for s in asides]),
        Tier(MISREADINGS, _merged(notes)),
    ]
    return Grid(0, seconds, [tier for tier in tiers if tier.entries])


def warn_of_misreadings(grid: Grid) -> str:
    """Warn if an aligned recording departs from its text. Return how, or else the empty string."""
    notes = [f"at {note.start:.1f} s, {note.label}" for note in misreadings_in(grid)]
    if (more := len(notes) - _MOST_MISREADINGS_NAMED) > 0:
        notes[_MOST_MISREADINGS_NAMED:] = [f"and at {counted(more, 'more place')}"]
    if notes:
        warn(f"this seems to differ from its text: {'; '.join(notes)}", Place(grid.sound))
    return "; ".join(notes)


def _interval(start: int, end: int, label: str) -> Annotation:
    """Return the annotation of a stretch that is given in frames."""
    return Annotation(start / FRAMES_A_SECOND, end / FRAMES_A_SECOND, label)


def _label(text: str) -> str:
    """Return the text to write in a TextGrid for a word: the word itself, with its punctuation.

    A word that would later be read as a mark for noise gets quotation marks: `[sic]` is `'sic'`.
    """
    return text if spoken_words(text) == text else f"'{letters(text)}'"


def _with_substitutions(
    segments: Sequence[Segment], words: Sequence[WrittenWord]
) -> Iterator[Segment]:
    """Yield the segments, with unknown speech relabelled as the word that it replaces.

    That is done where exactly one word of the text is missing at that place, as when a reader says
    "ship" for "boat".
    """
    later_words = [s.word for s in reversed(segments) if s.word is not None]
    expected = 0
    for segment in segments:
        next_word = later_words[-1] if later_words else len(words)
        if segment.word is not None:
            expected = later_words.pop() + 1
        elif segment.is_other_speech and next_word == expected + 1:
            is_short = len(letters(words[expected].text)) <= _LONGEST_REDUCED
            is_reduced = is_short and segment.end - segment.start < _SHORTEST_WORD
            segment = segment._replace(word=expected, is_substituted=not is_reduced)
            expected += 1
        yield segment


def _sentences(heard: Sequence[_Heard], words: Sequence[WrittenWord]) -> Iterator[Annotation]:
    """Yield an interval for each sentence of the text of which any word was heard."""
    for _, group in groupby(heard, lambda pair: words[pair[0]].sentence):
        numbers, segments = zip(*group, strict=True)
        text = " ".join(words[k].text for k in numbers)
        yield _interval(segments[0].start, segments[-1].end, text)


def _misreadings(
    segments: Sequence[Segment], heard: Sequence[_Heard], words: Sequence[WrittenWord]
) -> Iterator[Annotation]:
    """Yield a labelled interval for each word that was replaced, left out or added by the reader.

    A remark before, after or between sentences is no misreading.
    """
    for number, segment in heard:
        if segment.is_substituted:
            cause = f"another word was heard for {_quoted([words[number]])}"
            yield _interval(segment.start, segment.end, cause)
    with_ends = [(-1, heard[0][1]), *heard, (len(words), heard[-1][1])]
    for before, after in pairwise(with_ends):
        if after[0] - before[0] > 1:
            yield _omission(before, after, words)
    last_word = -1
    for segment in segments:
        if segment.word is not None:
            last_word = segment.word
        is_word = segment.is_other_speech and segment.end - segment.start >= _SHORTEST_WORD
        if is_word and _share_a_sentence(last_word, words):
            cause = f"something else was said after {_quoted([words[last_word]])}"
            yield _interval(segment.start, segment.end, cause)


def _share_a_sentence(number: int, words: Sequence[WrittenWord]) -> bool:
    """Return whether the word with this number and the next one are in the same sentence."""
    return 0 <= number < len(words) - 1 and words[number].sentence == words[number + 1].sentence


def _omission(before: _Heard, after: _Heard, words: Sequence[WrittenWord]) -> Annotation:
    """Return an interval whose label says that the words between two heard ones were not heard.

    The note covers each of the two whose sentence has lost a word, since a sentence is left out of
    the scores if a note touches it. A note that whole sentences were skipped leaves none out.
    """
    (left, first), (right, second) = before, after
    missing = _quoted(words[left + 1 : right])
    cut = [s for k, s in ((left, first), (right - 1, second)) if _share_a_sentence(k, words)]
    if cut:
        return _interval(cut[0].start, cut[-1].end, f"{missing} was not heard")
    if first.end < second.start:
        return _interval(first.end, second.start, missing + SKIPPED)
    return _interval(first.start, first.end, missing + SKIPPED)


def _quoted(words: Sequence[WrittenWord]) -> str:
    """Quote some words, and leave out the middle of a long passage."""
    texts = [word.text for word in words]
    if len(texts) > _MOST_WORDS_QUOTED:
        texts[3:-3] = ["…"]
    return f"'{' '.join(texts)}'"


def _merged(annotations: Iterable[Annotation]) -> list[Annotation]:
    """Sort intervals, and join those that overlap, which a tier cannot have."""
    kept: list[Annotation] = []
    for new in sorted(annotations):
        if kept and new.start < kept[-1].end:
            old = kept.pop()
            label = old.label if old.label.endswith(new.label) else f"{old.label}; {new.label}"
            # A sentence is still scored if its note ends with `SKIPPED`, so that part goes first.
            if new.label.endswith(SKIPPED):
                label = f"{new.label}; {old.label}"
            new = Annotation(old.start, max(old.end, new.end), label)
        kept.append(new)
    return kept
