"""The interface of an aligner, which aligns one window of sound, of half a minute at most."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from prosody_tree.sound.audio import Samples


class Phone(NamedTuple):
    """One speech sound that an aligner found: its name, and its frames from `start` up to `end`."""

    start: int
    end: int
    name: str


class Segment(NamedTuple):
    """One thing that an aligner heard: a word of the text, a hesitation, or other speech.

    It lasts from the frame `start` up to the frame `end`.
    """

    start: int
    end: int
    #: The number of the written word that is said here; None for speech that the text lacks.
    word: int | None
    phones: Sequence[Phone] = ()
    #: The hesitation that is said here, such as "um", if that is what the segment is.
    filler: str = ""
    #: Whether this is other speech that was said in the place of the word.
    is_substituted: bool = False

    @property
    def is_other_speech(self) -> bool:
        """Whether this is neither a word of the text nor a hesitation."""
        return self.word is None and not self.filler


class SoundWindow(NamedTuple):
    """The input of an aligner: a short stretch of a recording, and the next words of its text.

    The sound may end before all those words have been said.
    """

    samples: Samples
    words: Sequence[str]
    #: Whether the text starts with these words, so that a remark may well come before them.
    is_first: bool
    #: Whether the recording ends with this window, so that all the words should be in it.
    is_last: bool
    #: The words that may or may not be said, by their numbers, and whether each is expected.
    disputed: Mapping[int, bool]
    #: Whether we have lost our place in the text, so that the sound may start at any of the words.
    is_lost: bool = False

    def allows_remark(self, place: int) -> bool:
        """Return whether a speaker may well say something extra before word number `place`.

        That is so at the very start of the text, and after the last of the window's words.
        """
        return place == len(self.words) or (place == 0 and self.is_first)


class Aligner(Protocol):
    """Finds the words of a text in a window of sound."""

    def align(self, window: SoundWindow) -> list[Segment]:
        """Find the words in a window of sound, and return a timed `Segment` for all that is said.

        The segments are in order of time. A word that was not said has none.
        """

    def guessed(self, written: str) -> list[str]:
        """Return the parts of a written word whose pronunciation the aligner has to guess."""
