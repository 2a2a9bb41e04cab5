"""Scores for each speaker: agreement with the other speakers, and with each system."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.evaluation.scores import BreakScore
from prosody_tree.phonology.juncture_marks import breaks


class SpeakerScore(NamedTuple):
    """One speaker's numbers of readings and breaks, and the scores on those readings."""

    speaker: str
    readings: int
    breaks: int
    #: This speaker's F1 against the others, or None if no one else read the same sentences.
    f1_with_others: float | None
    #: The score of each system against this speaker, by the system's name.
    systems: dict[str, BreakScore]


def by_speaker(comparison: Comparison) -> Iterator[SpeakerScore]:
    """Yield a score for each speaker that has a name, in the order of the names."""
    gold = replace(comparison.gold, nearest=False)
    systems = {s.name: gold.trials(s.marks) for s in comparison.systems_of("system", "baseline")}
    people = list(gold.trials_of_people())
    for name in gold.speakers:
        own = [r for sentence in gold.sentences for r in sentence.readings if r.speaker == name]
        pairs = (trial for trial in people if trial.origin.other == name)
        others = [BreakCounts.of(t.reading, t.marks, gold.sentence_ends) for t in pairs]
        f1 = sum(others, BreakCounts()).f1 if others else None
        scores = {
            system: BreakScore((t for t in trials if t.origin.speaker == name), gold)
            for system, trials in systems.items()
        }
        yield SpeakerScore(name, len(own), sum(len(breaks(r.marks)) for r in own), f1, scores)
