"""The gold: people's readings of some sentences, and the way that anything is scored by them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.readings import Reading
from prosody_tree.evaluation.significance import Origin, Resampling
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.juncture_marks import Marks, word_junctures


class Trial(NamedTuple):
    """One phrasing of a sentence, set against one reading of it."""

    #: The sentence's place in the gold.
    number: int
    origin: Origin
    reading: Marks
    marks: Marks
    #: Less than 1 where several phrasings share the reading between them.
    weight: float = 1


@dataclass
class Gold:
    """The sentences, with our analysis of each."""

    sentences: list[GoldSentence]
    analyses: list[Analysis]
    #: Whether only the nearest of a sentence's readings counts, rather than all of them.
    nearest: bool = False
    #: Whether each end of a sentence counts as a matched break.
    sentence_ends: bool = False
    seed: int = 0

    @cached_property
    def junctures(self) -> list[list[int]]:
        """For each sentence, the juncture at each position."""
        return list(map(word_junctures, self.analyses))

    @cached_property
    def speakers(self) -> list[str]:
        """The speakers who have a name, in order."""
        return sorted({r.speaker for s in self.sentences for r in s.readings} - {""})

    @cached_property
    def resampling(self) -> Resampling:
        """The nearest reading is no one speaker's, so then only the items can be resampled."""
        speakers = self.speakers if len(self.speakers) > 1 and not self.nearest else ()
        return Resampling((sentence.item for sentence in self.sentences), speakers, self.seed)

    def trials(self, marks: Sequence[Marks]) -> list[Trial]:
        """Set a system's marks for each sentence against the readings that count."""
        return [
            Trial(k, Origin(sentence.item, reading.speaker), reading.marks, own)
            for k, (sentence, own) in enumerate(zip(self.sentences, marks, strict=True))
            for reading in self.counted(sentence.readings, own)
        ]

    def trials_of_people(self) -> Iterator[Trial]:
        """Take each reading for a system, and set it against other people's that count.

        A sentence weighs as much as it does for a system: once for each reading, or once in all.
        """
        for k, sentence in enumerate(self.sentences):
            for own in sentence.readings:
                if others := [other for other in sentence.readings if other.is_apart_from(own)]:
                    counted = self.counted(others, own.marks)
                    weight = 1 / len(sentence.readings if self.nearest else others)
                    for other in counted:
                        origin = Origin(sentence.item, other.speaker, own.speaker)
                        yield Trial(k, origin, other.marks, own.marks, weight)

    def counted(self, readings: Sequence[Reading], marks: Marks) -> Sequence[Reading]:
        """Return the readings that a phrasing is scored against."""
        if not self.nearest:
            return readings
        return [Reading(metrics.nearest((reading.marks for reading in readings), marks))]
