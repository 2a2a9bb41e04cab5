"""Results for each condition of an experiment: where people break, and where each system does.

    While the crew painted, | the hull dried.         after word 4, in 7 of 8 readings
    After the pilot left,   | the boat sank.

The sentences of a condition are aligned word by word if they have the same *frame*. That means the
same number of words, with punctuation in the same places. No other alignment is guessed at.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.evaluation.readings import Timing
from prosody_tree.phonology.juncture_marks import breaks
from prosody_tree.text.marks import BREAK


class Site(NamedTuple):
    """The breaks that people and systems make at one position in a condition's sentences.

    An example is the position after word 4, in all the sentences of the condition "early" that have
    the same number of words and the same places of punctuation.
    """

    condition: str
    #: The item that each of the sentences belongs to.
    items: list[str]
    #: The number of written words before the site.
    position: int
    #: The word just before the site, in each sentence.
    words: list[str]
    readings: int
    #: The number of readings that have a break here.
    breaks: int
    #: The mean pause at those breaks, in seconds, or None if none is timed.
    pause: float | None
    #: For each system, how many of the sentences it breaks here.
    systems: dict[str, int]


class ConditionScore(NamedTuple):
    """The totals for one condition of an experiment, with each system's F1 on its sentences."""

    condition: str
    sentences: int
    readings: int
    breaks: int
    #: The mean pause at people's breaks, in seconds, or None if none is timed.
    pause: float | None
    f1: dict[str, float]


def by_condition(comparison: Comparison) -> Iterator[ConditionScore]:
    """Yield the totals and F1 scores of each condition, in the order of the gold.

    A gold with no conditions yields nothing.
    """
    for condition, numbers in _sentences_by_condition(comparison).items():
        readings = [r for k in numbers for r in comparison.gold.sentences[k].readings]
        timings = [r.timings.get(juncture) for r in readings for juncture in breaks(r.marks)]
        f1 = {}
        for score in comparison.scores_of("system", "baseline"):
            counts = zip(score.trials, score.counts, strict=True)
            in_condition = (count for trial, count in counts if trial.number in numbers)
            f1[score.system.name] = sum(in_condition, BreakCounts()).f1
        pause = _mean_pause(timings)
        yield ConditionScore(condition, len(numbers), len(readings), len(timings), pause, f1)


def sites(comparison: Comparison) -> Iterator[Site]:
    """Yield the counts of breaks at each position between words, for each condition.

    Sentences with different lengths or punctuation are counted separately.
    """
    for condition, numbers in frames(comparison):
        for position in range(1, len(comparison.gold.analyses[numbers[0]].words)):
            yield _site(comparison, condition, numbers, position)


def frames(comparison: Comparison) -> Iterator[tuple[str, list[int]]]:
    """Yield each set of sentences that share a frame: their condition, and their indices."""
    for condition, numbers in _sentences_by_condition(comparison).items():
        by_frame: defaultdict[tuple[bool, ...], list[int]] = defaultdict(list)
        for k in sorted(numbers):
            by_frame[tuple(map(bool, comparison.gold.analyses[k].punctuation))].append(k)
        yield from ((condition, same_frame) for same_frame in by_frame.values())


def _sentences_by_condition(comparison: Comparison) -> dict[str, set[int]]:
    """Return the indices in the gold of each condition's sentences, by the condition's name."""
    numbers = defaultdict(set)
    for k, sentence in enumerate(comparison.gold.sentences):
        if sentence.condition:
            numbers[sentence.condition].add(k)
    return numbers


def _site(comparison: Comparison, condition: str, numbers: Sequence[int], position: int) -> Site:
    """Count people's and each system's breaks after word number `position`, and return a `Site`.

    `numbers` are the indices in the gold of the sentences to count over.
    """
    gold, systems = comparison.gold, comparison.systems_of("system")
    at = {k: gold.junctures[k][position] for k in numbers}
    readings = [(reading, at[k]) for k in numbers for reading in gold.sentences[k].readings]
    timings = [r.timings.get(j) for r, j in readings if r.marks.get(j, 0) >= BREAK]
    return Site(
        condition,
        [gold.sentences[k].item for k in numbers],
        position,
        [gold.analyses[k].written[position - 1] for k in numbers],
        len(readings),
        len(timings),
        _mean_pause(timings),
        {s.name: sum(s.marks[k].get(at[k], 0) >= BREAK for k in numbers) for s in systems},
    )


def _mean_pause(timings: Iterable[Timing | None]) -> float | None:
    """Return the mean of the pauses that were measured, or None if none was."""
    pauses = [timing.pause for timing in timings if timing and timing.pause is not None]
    return fmean(pauses) if pauses else None
