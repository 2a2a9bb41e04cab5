"""A comparison speaker by speaker: how each agrees with the others, and with each system."""

from collections import defaultdict
from dataclasses import dataclass, field

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.phonology.juncture_marks import breaks


@dataclass
class SpeakerScore:
    """One speaker's counts, over all of their readings."""

    speaker: str
    readings: int = 0
    breaks: int = 0
    #: Against each other speaker's reading of the same sentence.
    others: list[BreakCounts] = field(default_factory=list)
    systems: dict[str, BreakCounts] = field(default_factory=lambda: defaultdict(BreakCounts))

    @property
    def f1_with_others(self) -> float | None:
        """The F1 against the other speakers, if any read the same sentences."""
        return sum(self.others, BreakCounts()).f1 if self.others else None


def by_speaker(comparison: Comparison) -> list[SpeakerScore]:
    """Return a score for each speaker that has a name, in the order of the names."""
    gold, ends = comparison.gold, comparison.gold.sentence_ends
    found = {name: SpeakerScore(name) for name in gold.speakers}
    systems = [score.system for score in comparison.scores_of("system", "baseline")]
    for k, sentence in enumerate(gold.sentences):
        for reading in (reading for reading in sentence.readings if reading.speaker):
            own = found[reading.speaker]
            own.readings += 1
            own.breaks += len(breaks(reading.marks))
            others = (other for other in sentence.readings if other.is_apart_from(reading))
            own.others += [BreakCounts.of(other.marks, reading.marks, ends) for other in others]
            for system in systems:
                own.systems[system.name] += BreakCounts.of(reading.marks, system.marks[k], ends)
    return list(found.values())
