"""The interface of an aligner, which aligns one window of sound, of half a minute at most."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from prosody_tree.sound.audio import Samples


class Phone(NamedTuple):
    """A phone, from its first frame up to the frame after its last."""

    start: int
    end: int
    name: str


class Segment(NamedTuple):
    """A stretch of speech, from its first frame up to the frame after its last."""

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
    """Some sound, and the words of the text that come next. It may hold only the first of them."""

    samples: Samples
    words: Sequence[str]
    #: Whether the text starts with these words, so that a remark may well come before them.
    is_first: bool
    #: Whether the recording ends with this window, so that all the words should be in it.
    is_last: bool
    #: Whether we have lost our place in the text, so that the sound may start at any of the words.
    is_lost: bool = False

    def allows_remark(self, place: int) -> bool:
        """Return whether the place before the word with this number is an end of the text."""
        return place == len(self.words) or (place == 0 and self.is_first)


class Aligner(Protocol):
    """Finds the words of a text in a window of sound."""

    def align(self, window: SoundWindow) -> list[Segment]:
        """Return the segments of speech in order. A word that was not said has none."""

    def guessed(self, written: str) -> list[str]:
        """Return the parts of a written word whose pronunciation the aligner has to guess."""
