"""Gathers each speaker's words from the tiers of a grid."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Annotation, Grid
from prosody_tree.formats.timings.tiers import Content, KnownTier, known
from prosody_tree.text.transcripts import spoken_in


class Speaker(NamedTuple):
    """One speaker's words, with the tiers that divide them. Those are empty if there are none."""

    name: str
    words: list[Annotation]
    sentences: list[Annotation]
    breaks: list[Annotation]


def speakers(grid: Grid, source: Source) -> list[Speaker]:
    """Return everyone who says a word in the grid."""
    found: list[Speaker] = []
    for words in _tiers_of_words(grid, source):
        speaker = _speaker(words, grid)
        namesakes = [other for other in found if other.name == speaker.name]
        # A tier such as "prosodic words" only says again what another has said.
        if speaker.words and not any(_mostly_during(speaker.words, n.words) for n in namesakes):
            found.append(speaker._replace(name=words.tier.name) if namesakes else speaker)
    return found


def chosen(everyone: Sequence[Speaker], grid: Grid, source: Source) -> list[Speaker]:
    """Return those that `--tier` names, by tier or by speaker; everyone, if it is not given."""
    found = []
    for name in source.tiers:
        by_tier = [_speaker(known(tier), grid) for tier in grid.tiers if tier.name == name]
        if not (named := by_tier[:1] or [speaker for speaker in everyone if speaker.name == name]):
            cause = f"there is no tier or speaker {name!r} ({_listed(grid)})"
            raise ProsodyError(cause, source.at(0))
        found += named
    return found if source.tiers else list(everyone)


def _listed(grid: Grid) -> str:
    return f"found: {', '.join(repr(tier.name) for tier in grid.tiers) or 'none'}"


def _tiers_of_words(grid: Grid, source: Source) -> list[KnownTier]:
    """Return the tiers of words, plainest name first, and the utterances of those who have none.

    Failing both, a grid's only tier of intervals has its words, whatever it is called.
    """
    tiers = list(map(known, grid.tiers))
    found = sorted((t for t in tiers if t.content is Content.WORDS), key=lambda t: len(t.tier.name))
    aligned = {words.owner for words in found if words.is_filled}
    found += [t for t in tiers if t.content is Content.SENTENCES and t.owner not in aligned]
    intervals = [t for t in tiers if not t.tier.has_points]
    if not found and len(intervals) == 1:
        return intervals
    if not found and not source.tiers:
        cause = f"no tier is named 'words' ({_listed(grid)}); name one "
        raise ProsodyError(Message(cause, Flag("tier", lead="with")), source.at(0))
    return found


def _speaker(words: KnownTier, grid: Grid) -> Speaker:
    """A speaker's own tier comes before one that names no one. An empty tier is as good as none."""
    filled = [tier for tier in map(known, grid.tiers) if tier.is_filled]

    def beside(content: Content) -> list[Annotation]:
        fitting = (t for o in (words.owner, "") for t in filled if t[1:] == (o, content))
        return next((found.tier.entries for found in fitting), [])

    entries, sentences = words.tier.entries, beside(Content.SENTENCES)
    if words.tier.has_points:  # a point marks the end of its word
        pairs = pairwise([Annotation(grid.start, grid.start, ""), *entries])
        entries = [point._replace(start=before.end) for before, point in pairs]
    # In a grid that we wrote, three tiers spell the same text, and all of it is words.
    if _spelling(entries) == _spelling(sentences) == _spelling(beside(Content.PHI_PHRASES)):
        said = [entry for entry in entries if entry.label]
    else:
        said = list(_spoken(entries, sentences))
    return Speaker(words.owner, said, sentences, beside(Content.BREAKS))


def _spelling(entries: Sequence[Annotation]) -> str:
    return "".join(part for entry in entries for part in entry.label.split())


def _spoken(entries: Sequence[Annotation], sentences: Sequence[Annotation]) -> Iterator[Annotation]:
    """A word of the transcript stays, even if it looks like an aligner's label for silence."""
    transcribed = {w for s in sentences if " " in s.label for w in s.label.split() if w.isalpha()}
    for entry in entries:
        if label := entry.label if entry.label in transcribed else spoken_in(entry.label):
            yield entry._replace(label=label)


def _mostly_during(words: Sequence[Annotation], others: Sequence[Annotation]) -> bool:
    starts = [other.start for other in others]
    middles = ((word.start + word.end) / 2 for word in words)
    during = sum((k := bisect_right(starts, at)) > 0 and at <= others[k - 1].end for at in middles)
    return 2 * during > len(words)
