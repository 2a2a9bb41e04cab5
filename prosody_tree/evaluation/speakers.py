"""A comparison speaker by speaker: how each agrees with the others, and with each system."""

from collections import defaultdict
from dataclasses import dataclass, field

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.phonology.junctures import breaks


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
    found: dict[str, SpeakerScore] = {}
    systems = [score.system for score in comparison.scores_of("system", "baseline")]
    ends = comparison.sentence_ends
    for k, item in enumerate(comparison.gold):
        for reading in (reading for reading in item.readings if reading.speaker):
            own = found.setdefault(reading.speaker, SpeakerScore(reading.speaker))
            own.readings += 1
            own.breaks += len(breaks(reading.marks))
            others = (other for other in item.readings if other.speaker != reading.speaker)
            own.others += [BreakCounts.of(other.marks, reading.marks, ends) for other in others]
            for system in systems:
                own.systems[system.name] += BreakCounts.of(reading.marks, system.marks[k], ends)
    return [found[name] for name in sorted(found)]
