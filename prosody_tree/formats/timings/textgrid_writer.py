"""Writes phrasings as one TextGrid, with each speaker's sentences, words, φ-phrases and breaks."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from prosody_tree.base.language import Language
from prosody_tree.formats.timings.grid import Annotation, Grid, Tier, tier_name, with_gaps_filled
from prosody_tree.formats.timings.textgrid import long_form
from prosody_tree.phonology.phrasing import Phrasing, analysis_of

#: The length of a word, in seconds, where the input has no times.
WORD_SECONDS = 0.4
_KINDS = ("sentences", "words", "phi", "breaks")
_Time = tuple[float, float]
_Times = list[_Time]


def document(phrasings: Iterable[Phrasing], _language: Language) -> Iterator[str]:
    """Yield the text of one TextGrid for all the phrasings.

    It lasts as long as the recording, so that Praat opens the two together.
    """
    by_speaker: dict[str, list[list[Annotation]]] = {}
    starts, ends = [], []
    for phrasing in phrasings:
        sentence = analysis_of(phrasing).sentence
        tiers = by_speaker.setdefault(sentence.speaker, [[] for _ in _KINDS])
        times = _times(phrasing, tiers[0][-1].end if tiers[0] else 0.0)
        for tier, entries in zip(tiers, _entries(phrasing, times), strict=True):
            tier += entries
        start, end = sentence.recording or (0, 0)
        starts += [start, times[0][0]]
        ends += [end, times[-1][1]]
    named = [
        Tier(tier_name(speaker, kind), entries, has_points=kind == "breaks")
        for speaker, tiers in (by_speaker or {"": [[] for _ in _KINDS]}).items()
        for kind, entries in zip(_KINDS, tiers, strict=True)
    ]
    return long_form(Grid(min(starts, default=0), max(ends, default=WORD_SECONDS), named))


def _entries(phrasing: Phrasing, times: _Times) -> Iterator[list[Annotation]]:
    """Yield four lists of timed labels for a phrasing: its sentence, words, φ-phrases and breaks.

    `times` has the start and end of each word. A break's label is its ToBI index.
    """
    analysis = analysis_of(phrasing)
    yield [Annotation(times[0][0], times[-1][1], phrasing.text)]
    yield [Annotation(*time, word) for time, word in zip(times, phrasing.words, strict=True)]
    yield [
        Annotation(times[start][0], times[end - 1][1], analysis.text_of(start, end))
        for start, end, _ in analysis.phi_phrases
    ]
    points = ((times[b.position - 1][1], b.strength) for b in phrasing.boundaries)
    yield [Annotation(time, time, str(strength + 1)) for time, strength in points]


def _times(phrasing: Phrasing, clock: float) -> _Times:
    """Return the start and end of each word of a phrasing, for its TextGrid.

    These are the words' own times if they are in order. Otherwise the words are spaced evenly from
    `clock`, which is the end of the speaker's previous sentence.
    """
    lasting = [time if time and time[0] < time[1] else None for time in analysis_of(phrasing).times]
    intervals = with_gaps_filled(lasting)  # a word with no length shares its neighbour's interval
    times: _Times = []
    for time, words in groupby(filter(None, intervals)):  # the words of one interval share it
        count = len(list(words))
        step = (time[1] - time[0]) / count
        cuts = [round(time[0] + k * step, 6) for k in range(1, count)]
        times += pairwise([time[0], *cuts, time[1]])
    in_order = all(a[1] <= b[0] < b[1] for a, b in pairwise([(clock, clock), *times]))
    if len(times) == len(intervals) and in_order:
        return times
    return list(pairwise(round(clock + k * WORD_SECONDS, 6) for k in range(len(intervals) + 1)))
