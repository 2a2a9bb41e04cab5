"""Scores for each speaker: agreement with the other speakers, and with each system."""

from collections import defaultdict
from dataclasses import dataclass, field

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.phonology.juncture_marks import breaks


@dataclass
class SpeakerScore:
    """One speaker's counts of readings, breaks and agreements, over all of their readings."""

    speaker: str
    readings: int = 0
    breaks: int = 0
    #: The counts of each of their readings against each other speaker's reading of that sentence.
    others: list[BreakCounts] = field(default_factory=list)
    #: The total counts of each system against this speaker, by the system's name.
    systems: dict[str, BreakCounts] = field(default_factory=lambda: defaultdict(BreakCounts))

    @property
    def f1_with_others(self) -> float | None:
        """This speaker's F1 against the others, or None if no one else read the same sentences."""
        return sum(self.others, BreakCounts()).f1 if self.others else None


def by_speaker(comparison: Comparison) -> list[SpeakerScore]:
    """Return a score for each speaker that has a name, in the order of the names."""
    gold, ends = comparison.gold, comparison.gold.sentence_ends
    scores = {name: SpeakerScore(name) for name in gold.speakers}
    systems = [s.system for s in comparison.scores_of("system", "baseline")]
    for k, sentence in enumerate(gold.sentences):
        for reading in (reading for reading in sentence.readings if reading.speaker):
            score = scores[reading.speaker]
            score.readings += 1
            score.breaks += len(breaks(reading.marks))
            others = (other for other in sentence.readings if other.is_independent_of(reading))
            score.others += [BreakCounts.of(other.marks, reading.marks, ends) for other in others]
            for system in systems:
                score.systems[system.name] += BreakCounts.of(reading.marks, system.marks[k], ends)
    return list(scores.values())
