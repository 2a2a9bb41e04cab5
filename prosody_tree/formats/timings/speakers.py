"""Gathers each speaker's words from the tiers of a grid.

Silences (`sil`, `sp`, `#`) are not words. Nor is a label in `<>`, `[]` or `{}`, unless it stands
for an unknown word, as `<unk>` and `spn` do. In a tier of points, a point marks the end of a word.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Annotation, Grid
from prosody_tree.formats.timings.tiers import ClassifiedTier, Content, classify
from prosody_tree.text.transcripts import spoken_words


class Speaker(NamedTuple):
    """One speaker's timed words, with their sentences, their ToBI breaks and their phones.

    The last three are empty if the grid has no such tiers.
    """

    name: str
    words: list[Annotation]
    sentences: list[Annotation]
    breaks: list[Annotation]
    phones: list[Annotation]


def speakers_in(grid: Grid, source: Source) -> list[Speaker]:
    """Return every speaker who says a word in the grid."""
    speakers: list[Speaker] = []
    for words in _tiers_of_words(grid, source):
        speaker = _speaker(words, grid)
        namesakes = [other for other in speakers if other.name == speaker.name]
        # A tier such as "prosodic words" only says again what another has said.
        if speaker.words and not any(_mostly_during(speaker.words, n.words) for n in namesakes):
            speakers.append(speaker._replace(name=words.tier.name) if namesakes else speaker)
    return speakers


def chosen_speakers(everyone: Sequence[Speaker], grid: Grid, source: Source) -> list[Speaker]:
    """Return the speakers that `--tier` names, by tier or by name. Without it, return everyone."""
    chosen = []
    for name in source.tiers:
        by_tier = [_speaker(classify(tier), grid) for tier in grid.tiers if tier.name == name]
        if not (named := by_tier[:1] or [speaker for speaker in everyone if speaker.name == name]):
            cause = f"there is no tier or speaker {name!r} ({_tier_names(grid)})"
            raise ProsodyError(cause, source.at(0))
        chosen += named
    return chosen or list(everyone)


def _tier_names(grid: Grid) -> str:
    """List the names of a grid's tiers, for an error message."""
    return f"found: {', '.join(repr(tier.name) for tier in grid.tiers) or 'none'}"


def _tiers_of_words(grid: Grid, source: Source) -> list[ClassifiedTier]:
    """Return the tiers that hold words, with the shortest name first.

    For a speaker with no such tier, that of their utterances is used. If the grid has neither kind,
    its only tier of intervals is used, whatever it is called.
    """
    tiers = list(map(classify, grid.tiers))
    worded = [t for t in tiers if t.content == "words"]
    worded.sort(key=lambda t: len(t.tier.name))
    aligned = {words.owner for words in worded if words.is_filled}
    worded += [t for t in tiers if t.content == "sentences" and t.owner not in aligned]
    intervals = [t for t in tiers if not t.tier.has_points]
    if not worded and len(intervals) == 1:
        return intervals
    if not worded and not source.tiers:
        cause = f"no tier is named 'words' ({_tier_names(grid)}); name one "
        raise ProsodyError(Message(cause, Flag("tier", lead="with")), source.at(0))
    return worded


def _speaker(words: ClassifiedTier, grid: Grid) -> Speaker:
    """Build a `Speaker` from a tier of words, adding the grid's sentences, breaks and phones."""
    filled = [tier for tier in map(classify, grid.tiers) if tier.is_filled]

    def entries_of(content: Content) -> list[Annotation]:
        """Return the annotations of the speaker's tier of this kind, or else of a shared one.

        A shared tier names no speaker. An empty tier does not count.
        """
        fitting = (t for owner in (words.owner, "") for t in filled if t.owner == owner)
        return next((t.tier.entries for t in fitting if t.content == content), [])

    entries, sentences = words.tier.entries, entries_of("sentences")
    if words.tier.has_points:  # a point marks the end of its word
        pairs = pairwise([Annotation(grid.start, grid.start, ""), *entries])
        entries = [point._replace(start=before.end) for before, point in pairs]
    # In a grid that we wrote, three tiers spell the same text, and all of it is words.
    if _spelling(entries) == _spelling(sentences) == _spelling(entries_of("phi")):
        said = [entry for entry in entries if entry.label]
    else:
        said = list(_spoken_words(entries, sentences))
    return Speaker(words.owner, said, sentences, entries_of("breaks"), entries_of("phones"))


def _spelling(entries: Sequence[Annotation]) -> str:
    """Return the labels of some annotations joined together, with no spaces."""
    return "".join(part for entry in entries for part in entry.label.split())


def _spoken_words(
    entries: Sequence[Annotation], sentences: Sequence[Annotation]
) -> Iterator[Annotation]:
    """Yield the annotations that are words, and leave out silences and noises.

    A word of the transcript stays, even if it looks like an aligner's label for silence.
    """
    transcribed = {w for s in sentences if " " in s.label for w in s.label.split() if w.isalpha()}
    for entry in entries:
        label = entry.label if entry.label in transcribed else spoken_words(entry.label)
        if label:
            yield entry._replace(label=label)


def _mostly_during(words: Sequence[Annotation], others: Sequence[Annotation]) -> bool:
    """Return whether most of the words have their midpoint inside one of the other words."""
    starts = [other.start for other in others]
    middles = [(word.start + word.end) / 2 for word in words]
    started = [(middle, bisect_right(starts, middle)) for middle in middles]
    return 2 * sum(middle <= others[k - 1].end for middle, k in started if k) > len(words)
