"""One person's phrasing of one sentence, with its times if it was recorded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import NamedTuple, Self

from prosody_tree.base.sentence import Sentence
from prosody_tree.phonology.juncture_marks import Marks, marks_from_offsets
from prosody_tree.text.characters import letters

#: The cues to a boundary that are measured at each juncture. Each is a field of `Timing`.
CUES = ("pause", "lengthening", "pitch_reset", "intensity_change")


class Timing(NamedTuple):
    """The pause and other measures between two words of a recording. Times are in seconds.

    Lengthening, pitch reset and intensity change are None until `cues.py` measures them, and
    wherever it cannot.
    """

    #: The pause is None where another speaker takes a turn.
    pause: float | None
    #: The start and the end of the word before the juncture, and of the word after it.
    word: tuple[float, float]
    next_word: tuple[float, float]
    #: The duration of the rhyme before the juncture, as a z-score.
    lengthening: float | None = None
    #: How much higher, in semitones, and louder, in dB, the next word starts than this one ends.
    pitch_reset: float | None = None
    intensity_change: float | None = None

    @property
    def duration(self) -> float:
        """The duration of the word before the juncture."""
        return round(self.word[1] - self.word[0], 6)


@dataclass(frozen=True)
class Reading:
    """One person's phrasing of one sentence: its boundaries, its speaker, and any timings.

    The keys of `marks` and `timings` are junctures.
    """

    marks: Marks
    speaker: str = ""
    timings: dict[int, Timing] = field(default_factory=dict)
    #: The path of the recording within a study, or the empty string if it is not from one.
    file: str = ""
    #: The path of its sound file, if it has one, and the start and the end of the sentence there.
    sound: str = ""
    span: tuple[float, float] = (0, 0)
    #: The start, the end and the label of each phone, if the recording has a tier of phones.
    phones: Sequence[tuple[float, float, str]] = ()

    @classmethod
    def of(cls, sentence: Sentence, file: str = "") -> Self:
        """Return the reading that an input sentence holds: its marks, its speaker and its times."""
        marks = marks_from_offsets(sentence.text, sentence.marks)
        times = [token.time for token in sentence.tokens if token.time] or [(0, 0)]
        span, timings = (times[0][0], times[-1][1]), _timings(sentence)
        return cls(marks, sentence.speaker, timings, file, sentence.sound, span, sentence.phones)

    def cue_at(self, juncture: int, cue: str) -> float | None:
        """Return the value of one of the `CUES` at a juncture, or None if it was not measured."""
        return getattr(self.timings.get(juncture), cue, None)

    def is_independent_of(self, other: Self) -> bool:
        """Whether this reading and another may be by different people.

        They may, unless they are the same reading or have the same named speaker.
        """
        return self is not other and not (self.speaker and self.speaker == other.speaker)

    def remapped(self, junctures: Mapping[int, int]) -> Self:
        """Return this reading with its marks and timings moved to another spelling of the words.

        `junctures` maps each of the reading's junctures to the one in the other spelling. A
        juncture that is not mapped is lost, such as the one inside "twenty one" for "21". Two may
        map to the same place, as on both sides of "and" for "&". The stronger boundary and the
        longer pause are then kept.
        """
        marks = sorted(self.marks.items(), key=lambda pair: pair[1])
        timings = sorted(self.timings.items(), key=lambda pair: pair[1].pause or 0)
        return replace(
            self,
            marks={junctures[j]: strength for j, strength in marks if j in junctures},
            timings={junctures[j]: timing for j, timing in timings if j in junctures},
        )


def _timings(sentence: Sentence) -> dict[int, Timing]:
    """Return the pause and the times of the two words at each juncture between recorded words."""
    if not any(token.time for token in sentence.tokens):
        return {}
    interrupted = marks_from_offsets(
        sentence.text, ((offset, 1) for offset in sentence.interruptions)
    )
    spoken = (token for token in sentence.tokens if letters(token.text))
    # The tokens of one recorded word, such as "did" and "n't", share its times.
    words = [(time, list(tokens)) for time, tokens in groupby(spoken, lambda token: token.time)]
    timings, juncture = {}, 0
    for (time, tokens), (next_time, next_tokens) in pairwise(words):
        juncture += len(letters(sentence.text[tokens[0].start : next_tokens[0].start]))
        if time and next_time:
            pause = None if juncture in interrupted else round(max(next_time[0] - time[1], 0.0), 6)
            timings[juncture] = Timing(pause, time, next_time)
    return timings
