"""The design of a study as it was understood, which a report states so that it can be checked."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from prosody_tree.base.errors import counted, list_a_few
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
    #: The paths of the recordings that gave no reading, such as misreadings and fillers.
    unused: tuple[str, ...] = ()

    @classmethod
    def of(cls, gold: Sequence[GoldSentence], recordings: Sequence[str] = ()) -> Self:
        """Count the speakers, items, conditions and readings of some gold sentences.

        The first reading that has a file is kept as the example. `recordings` has the path of every
        recording that was given, whether or not it was used.
        """
        readings = [
            ExampleRecording(r.file, r.speaker, s.item, s.condition)
            for s in gold
            for r in s.readings
        ]
        used = {reading.file for reading in readings if reading.file}
        return cls(
            len({reading.speaker for reading in readings} - {""}),
            len({reading.item for reading in readings}),
            len({reading.condition for reading in readings} - {""}),
            len(readings),
            sum(not reading.speaker for reading in readings),
            next((reading for reading in readings if reading.file), None),
            # The readings of a lone recording do not name their file.
            tuple(path for path in recordings if path not in used) if used else (),
        )

    def sentences(self) -> list[str]:
        """Describe the design, any recordings that were not used, and the example."""
        counts = [
            counted(self.speakers, "speaker") if self.speakers else "speakers not known",
            counted(self.items, "item"),
            counted(self.conditions, "condition") if self.conditions else "no conditions",
            counted(self.readings, "reading"),
        ]
        if self.speakers and self.without_speaker:
            counts[-1] += f" ({self.without_speaker:,} with no speaker)"
        sentences = [f"Design: {', '.join(counts)}."]
        if self.unused:
            count = counted(len(self.unused), "recording")
            sentences.append(f"Left out: {count} ({list_a_few(self.unused, 6)}).")
        if self.example:
            file, *values = self.example
            fields = zip(ExampleRecording._fields[1:], values, strict=True)
            parts = ", ".join(f"{field} {value}" for field, value in fields if value)
            sentences.append(f"For example, {file} is {parts}.")
        return sentences
