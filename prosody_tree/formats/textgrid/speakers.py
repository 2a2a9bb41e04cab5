"""Which tiers of a grid hold whose words, and which of their labels are words at all.

Aligners name a speaker's tiers `NAME - words` or `NAME - word`, and ELAN `words@NAME`. A grid of
one speaker needs no name.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Source
from prosody_tree.formats.textgrid.notation import Annotation, Grid, Tier

_WORDS = re.compile(
    r"(?<![^\W_])(words?|ort|orth[a-z]*|wort|wörter|slov[oa])(?![^\W\d_])", re.IGNORECASE
)
_SENTENCES = re.compile(r"^(sentence|utterance)s?$", re.IGNORECASE)
_BREAKS = re.compile(r"break|^bi$", re.IGNORECASE)
_TOBI = re.compile(r"tobi", re.IGNORECASE)
_NAMED = re.compile(r"(?P<first>.+) - (?P<then>.+)|(?P<kind>.+)@(?P<owner>.+)")
BREAK_INDEX = re.compile(r"([0-4])([-p?]*)")

#: What an aligner writes for a word that its dictionary lacks.
UNKNOWN_WORD = re.compile(r"[<\[](unk|unknown|oov)[>\]]|spn", re.IGNORECASE)
_SILENCE = re.compile(r"|!?sil|sp|pau|h?#|_+|\*+|brth|ssil", re.IGNORECASE)
_NOISE = re.compile(r"<[^<>]*>|\[[^][]*\]|\{[^{}]*\}|\+[A-Z]+\+|\+\+[A-Z]+\+\+")
_LAUGHED = re.compile(r"[<\[]laugh(?:ter)?-(.+)[>\]]|\(\((.+)\)\)", re.IGNORECASE)


class Speaker(NamedTuple):
    """One speaker's words, with the tiers that divide them. Those are empty if there are none."""

    name: str
    words: list[Annotation]
    sentences: list[Annotation]
    breaks: list[Annotation]


def speakers(grid: Grid, source: Source) -> list[Speaker]:
    """Return everyone who says a word in the grid."""
    found: list[Speaker] = []
    for tier in _word_tiers(grid, source):
        speaker = _speaker(tier, _owner_and_kind(tier.name)[0], grid)
        # A tier such as "prosodic words" only says again what another has said.
        rivals = [other for other in found if other.name == speaker.name]
        if (
            not any(_mostly_during(speaker.words, other.words) for other in rivals)
            and speaker.words
        ):
            found.append(speaker._replace(name=tier.name) if rivals else speaker)
    return found


def chosen(everyone: Sequence[Speaker], grid: Grid, source: Source) -> list[Speaker]:
    """Return those that `--tier` names, by tier or by speaker; everyone, if it is not given."""
    found = []
    for name in source.tiers:
        tier = next((tier for tier in grid.tiers if tier.name == name), None)
        if tier:
            found.append(_speaker(tier, _owner_and_kind(name)[0], grid))
        elif not (own := [speaker for speaker in everyone if speaker.name == name]):
            raise ProsodyError(
                f"there is no tier or speaker {name!r} ({_listed(grid)})", source.at(0)
            )
        else:
            found += own
    return found if source.tiers else list(everyone)


def _listed(grid: Grid) -> str:
    return f"found: {', '.join(repr(tier.name) for tier in grid.tiers) or 'none'}"


def _owner_and_kind(name: str) -> tuple[str, str]:
    if not (named := _NAMED.fullmatch(name)):
        return "", name
    if named["owner"]:
        return named["owner"], named["kind"]
    kind_first = _WORDS.fullmatch(named["first"]) and not _WORDS.search(named["then"])
    return (named["then"], named["first"]) if kind_first else (named["first"], named["then"])


def _word_tiers(grid: Grid, source: Source) -> list[Tier]:
    """Return the tiers of words, plainest name first, and those of utterances that have none."""
    kinds = [(tier, *_owner_and_kind(tier.name)) for tier in grid.tiers]
    tiers = sorted((t for t, _, kind in kinds if _WORDS.search(kind)), key=lambda t: len(t.name))
    aligned = {_owner_and_kind(t.name)[0] for t in tiers if any(e.label for e in t.entries)}
    tiers += [t for t, owner, kind in kinds if _SENTENCES.search(kind) and owner not in aligned]
    intervals = [tier for tier in grid.tiers if not tier.has_points]
    if not tiers and len(intervals) != 1 and not source.tiers:
        cause = f"no tier is named 'words' ({_listed(grid)}); name one with --tier"
        raise ProsodyError(cause, source.at(0))
    return tiers or (intervals if len(intervals) == 1 else [])


def _speaker(tier: Tier, name: str, grid: Grid) -> Speaker:
    # A speaker's own tiers come before those that name no one. An empty tier is as good as none.
    kinds = [(*_owner_and_kind(t.name), t) for t in grid.tiers if any(e.label for e in t.entries)]
    own = [(kind, t) for wanted in (name, "") for owner, kind, t in kinds if owner == wanted]
    sentences = next((t for kind, t in own if _SENTENCES.search(kind) and not t.has_points), None)
    breaks = [t for kind, t in own if _BREAKS.search(kind)]
    breaks += [t for kind, t in own if _TOBI.search(kind) and _has_indices(t)]
    is_our_own = any(kind == "phi" for kind, _ in own)
    divisions = sentences.entries if sentences else []
    words = list(_words(tier, grid, divisions, is_our_own))
    return Speaker(name, words, divisions, breaks[0].entries if breaks else [])


def _has_indices(tier: Tier) -> bool:
    """A tier that is only called ToBI may hold the tones."""
    return any(BREAK_INDEX.fullmatch(entry.label) for entry in tier.entries)


def _words(
    tier: Tier, grid: Grid, sentences: Sequence[Annotation], is_our_own: bool
) -> Iterator[Annotation]:
    entries = tier.entries
    if tier.has_points:  # a point marks the end of its word
        pairs = pairwise([Annotation(grid.start, grid.start, ""), *entries])
        entries = [point._replace(start=before.end) for before, point in pairs]
    # A word of the transcript can look like an aligner's label for silence.
    said = {word for s in sentences if " " in s.label for word in s.label.split()}
    for entry in entries:
        label = entry.label
        if is_our_own or UNKNOWN_WORD.fullmatch(label):
            yield from [entry] if label else []
        elif laughed := _LAUGHED.fullmatch(label):
            yield entry._replace(label=laughed[1] or laughed[2])
        elif label in said and label.isalpha():
            yield entry
        elif spoken := " ".join(part for part in _NOISE.sub(_kept, label).split()):
            yield from [] if _SILENCE.fullmatch(spoken) else [entry._replace(label=spoken)]


def _kept(noise: re.Match[str]) -> str:
    return noise[0] if UNKNOWN_WORD.fullmatch(noise[0]) else ""


def _mostly_during(words: Sequence[Annotation], others: Sequence[Annotation]) -> bool:
    starts = [other.start for other in others]
    middles = ((word.start + word.end) / 2 for word in words)
    during = sum((k := bisect_right(starts, at)) > 0 and at <= others[k - 1].end for at in middles)
    return 2 * during > len(words)
