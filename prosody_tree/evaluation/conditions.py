"""An experiment condition by condition: where people break, and where each system does.

    While the crew painted, | the hull dried.         after word 4, in 7 of 8 readings
    After the pilot left,   | the boat sank.

The sentences of a condition are set word under word, as far as they have the same *frame*: as many
words, with punctuation in the same places. No other alignment is guessed at.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.phonology.juncture_marks import breaks
from prosody_tree.text.marks import BREAK


class Site(NamedTuple):
    """The juncture after so many written words, in each sentence of one condition and frame."""

    condition: str
    #: The item of each sentence, and its word before the juncture.
    items: list[str]
    position: int
    words: list[str]
    readings: int
    #: How many of the readings have a break here, and the mean pause in those, if it is known.
    breaks: int
    pause: float | None
    #: For each system, how many of the sentences it breaks here.
    systems: dict[str, int]


class ConditionScore(NamedTuple):
    """One condition as a whole."""

    condition: str
    sentences: int
    readings: int
    breaks: int
    #: The mean pause at people's breaks, if it is known.
    pause: float | None
    f1: dict[str, float]


def by_condition(comparison: Comparison) -> Iterator[ConditionScore]:
    """Yield each condition, in the order of the gold; none if it has no conditions."""
    for condition, numbers in _conditions(comparison).items():
        readings = [r for k in numbers for r in comparison.gold.sentences[k].readings]
        times = [r.timings.get(juncture) for r in readings for juncture in breaks(r.marks)]
        f1 = {}
        for score in comparison.scores_of("system", "baseline"):
            counts = zip(score.trials, score.counts, strict=True)
            own = (count for trial, count in counts if trial.number in numbers)
            f1[score.system.name] = sum(own, BreakCounts()).f1
        pause = _mean([time.pause for time in times if time])
        yield ConditionScore(condition, len(numbers), len(readings), len(times), pause, f1)


def sites(comparison: Comparison) -> Iterator[Site]:
    """Yield every juncture of each frame of each condition."""
    for condition, numbers in _conditions(comparison).items():
        frames: defaultdict[tuple[bool, ...], list[int]] = defaultdict(list)
        for k in sorted(numbers):
            frames[tuple(map(bool, comparison.gold.analyses[k].punctuation))].append(k)
        for frame, alike in frames.items():
            for position in range(1, len(frame) - 1):
                yield _site(comparison, condition, alike, position)


def _conditions(comparison: Comparison) -> dict[str, set[int]]:
    """Return the places in the gold of each condition's sentences."""
    found = defaultdict(set)
    for k, sentence in enumerate(comparison.gold.sentences):
        if sentence.condition:
            found[sentence.condition].add(k)
    return found


def _site(comparison: Comparison, condition: str, numbers: Sequence[int], position: int) -> Site:
    gold = comparison.gold
    at = {k: gold.junctures[k][position] for k in numbers}
    readings = [(reading, at[k]) for k in numbers for reading in gold.sentences[k].readings]
    times = [r.timings.get(j) for r, j in readings if r.marks.get(j, 0) >= BREAK]
    return Site(
        condition,
        [gold.sentences[k].item for k in numbers],
        position,
        [gold.analyses[k].written[position - 1] for k in numbers],
        len(readings),
        len(times),
        _mean([time.pause for time in times if time]),
        {
            score.system.name: sum(score.system.marks[k].get(at[k], 0) >= BREAK for k in numbers)
            for score in comparison.scores_of("system")
        },
    )


def _mean(pauses: Sequence[float | None]) -> float | None:
    known = [pause for pause in pauses if pause is not None]
    return fmean(known) if known else None
