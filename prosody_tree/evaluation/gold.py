"""The gold standard: people's readings of sentences, and which of them a phrasing is scored by."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.jackknife import Origin
from prosody_tree.evaluation.readings import Reading
from prosody_tree.evaluation.significance import Resampling
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.juncture_marks import Marks, word_junctures


class Trial(NamedTuple):
    """One phrasing of a sentence, paired with one reading that it is scored against."""

    #: The index of the sentence in the gold.
    number: int
    origin: Origin
    #: The person's boundaries, which are taken to be right.
    reading: Marks
    #: The boundaries that are being scored.
    marks: Marks
    #: How much the trial counts. It is below 1 where several phrasings share one reading.
    weight: float = 1


@dataclass
class Gold:
    """The sentences that people phrased, our analysis of each, and the settings for scoring."""

    sentences: list[GoldSentence]
    analyses: list[Analysis]
    #: Whether only the nearest of a sentence's readings counts, rather than all of them.
    nearest: bool = False
    #: Whether each end of a sentence counts as a matched break.
    sentence_ends: bool = False

    @cached_property
    def junctures(self) -> list[list[int]]:
        """For each sentence, the number of letters before each word, and then the total.

        These numbers are the keys by which boundaries are compared. "We left" gives [0, 2, 6].
        """
        return list(map(word_junctures, self.analyses))

    @cached_property
    def speakers(self) -> list[str]:
        """The names of the speakers, sorted. Readings with no named speaker add nothing."""
        return sorted({r.speaker for s in self.sentences for r in s.readings} - {""})

    @cached_property
    def resampling(self) -> Resampling:
        """The items and the speakers to leave out in turn when standard errors are estimated.

        Speakers count only if there are several, and every reading is scored. The nearest reading
        belongs to no one speaker, so with `nearest` only the items count.
        """
        speakers = self.speakers if len(self.speakers) > 1 and not self.nearest else ()
        return Resampling({sentence.item for sentence in self.sentences}, set(speakers))

    def trials(self, system_marks: Sequence[Marks]) -> list[Trial]:
        """Return a `Trial` for each pairing of a system's phrasing with a person's.

        `system_marks` has the system's boundaries for each sentence. They are paired with every
        reading of that sentence, or only with the closest if `nearest` is set.
        """
        return [
            Trial(k, Origin(sentence.item, reading.speaker), reading.marks, marks)
            for k, (sentence, marks) in enumerate(zip(self.sentences, system_marks, strict=True))
            for reading in self.scoring_readings(sentence.readings, marks)
        ]

    def trials_of_people(self) -> Iterator[Trial]:
        """Yield the trials that score people against each other.

        Each reading is treated as a system, and paired with other people's readings of its
        sentence. The weights make a sentence count as much as it does for a system: once for each
        reading, or once in all with `nearest`.
        """
        for k, sentence in enumerate(self.sentences):
            for reading in sentence.readings:
                if others := [r for r in sentence.readings if r.is_independent_of(reading)]:
                    weight = 1 / len(sentence.readings if self.nearest else others)
                    for other in self.scoring_readings(others, reading.marks):
                        origin = Origin(sentence.item, other.speaker, reading.speaker)
                        yield Trial(k, origin, other.marks, reading.marks, weight)

    def scoring_readings(self, readings: Sequence[Reading], marks: Marks) -> Sequence[Reading]:
        """Return the readings that a phrasing is scored against: all of them, or the nearest.

        The nearest reading is returned without its speaker and its timings.
        """
        if not self.nearest:
            return readings
        closest = min(readings, key=lambda reading: metrics.distance(reading.marks, marks))
        return [Reading(closest.marks)]
