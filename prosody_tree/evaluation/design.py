"""The design of a study as it was understood, which a report states so that it can be checked."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from prosody_tree.base.errors import counted
from prosody_tree.evaluation.gold_sentences import GoldSentence


class ExampleRecording(NamedTuple):
    """One recording's path, with what was taken from it. A field is empty if it is not known."""

    file: str
    speaker: str
    item: str
    condition: str


class StudyDesign(NamedTuple):
    """The numbers of speakers, items, conditions and readings, with one recording as an example."""

    speakers: int
    items: int
    conditions: int
    readings: int
    #: The number of readings whose speaker is not known.
    without_speaker: int
    #: None unless the gold is a set of recordings.
    example: ExampleRecording | None

    @classmethod
    def of(cls, gold: Sequence[GoldSentence]) -> Self:
        """Count the speakers, items, conditions and readings of some gold sentences.

        The first reading that has a file is kept as the example.
        """
        readings = [
            ExampleRecording(r.file, r.speaker, s.item, s.condition)
            for s in gold
            for r in s.readings
        ]
        return cls(
            len({reading.speaker for reading in readings} - {""}),
            len({reading.item for reading in readings}),
            len({reading.condition for reading in readings} - {""}),
            len(readings),
            sum(not reading.speaker for reading in readings),
            next((reading for reading in readings if reading.file), None),
        )

    def sentences(self) -> list[str]:
        """Describe the design in a sentence, and the example in another if there is one."""
        counts = [
            counted(self.speakers, "speaker") if self.speakers else "speakers not known",
            counted(self.items, "item"),
            counted(self.conditions, "condition") if self.conditions else "no conditions",
            counted(self.readings, "reading"),
        ]
        if self.speakers and self.without_speaker:
            counts[-1] += f" ({self.without_speaker:,} with no speaker)"
        sentences = [f"Design: {', '.join(counts)}."]
        if self.example:
            file, *values = self.example
            fields = zip(ExampleRecording._fields[1:], values, strict=True)
            parts = ", ".join(f"{field} {value}" for field, value in fields if value)
            sentences.append(f"For example, {file} is {parts}.")
        return sentences
