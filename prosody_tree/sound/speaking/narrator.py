"""Says one sentence after another into a sound file, and notes what was said in a TextGrid."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.formats.timings.grid import Annotation, Grid, Tier
from prosody_tree.sound.audio import Samples
from prosody_tree.sound.speaking.script import Script
from prosody_tree.sound.speaking.synthesis import Pauses, Span, say
from prosody_tree.sound.speaking.voice import DEFAULT_VOICE, Voice, load_voice

#: The seconds of silence at each end of a file.
_MARGIN = 0.15
#: The pause before a paragraph is this many times as long as that before a sentence.
_PARAGRAPH = 1.5


class Narrator(NamedTuple):
    """A voice, with the lengths of its pauses and the seed of its noise."""

    voice: Voice
    pauses: Pauses
    seed: int

    def sound_of(self, scripts: Iterable[Script], log: "SpeechLog | None") -> Iterator[Samples]:
        """Synthesise some sentences, and yield the samples of each, with the silences around them.

        The times of the words are noted in the `log`, if there is one.
        """
        written = 0
        for script in scripts:
            pause = self.pauses.sentence * (_PARAGRAPH if script.sentence.starts_paragraph else 1)
            silence = self._silence(pause if written else _MARGIN)
            samples, words = say(script, self.voice, self.pauses, self.seed, log is not None)
            if log:
                log.add(script, (written + len(silence)) / self.voice.rate, words)
            yield np.concatenate([silence, samples])
            written += len(silence) + len(samples)
        yield (silence := self._silence(_MARGIN))
        if log:
            log.seconds = (written + len(silence)) / self.voice.rate

    def _silence(self, seconds: float) -> Samples:
        """Return a silence of some length."""
        return np.zeros(round(seconds * self.voice.rate), np.float32)


def voice_for(language: Language, name: str | None) -> Voice:
    """Return the voice of this name, or else the default, and check that it knows the language."""
    if name is None and language.code != "en":
        raise ProsodyError(
            f"the default voice knows only English; for {language.name}, name a Piper voice "
            "with --voice"
        )
    voice = load_voice(name or DEFAULT_VOICE)
    if voice.language != language.code and not language.is_neutral:
        warn(f"this voice is for the language {voice.language!r}, and the text is {language.name}")
    return voice


class SpeechLog:
    """The times of the sentences, the words and the breaks in one sound file."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._sentences, self._words = Tier("sentences", []), Tier("words", [])
        self._breaks = Tier("breaks", [], has_points=True)

    def add(self, script: Script, start: float, spans: Iterable[Span]) -> None:
        """Note a sentence that starts at some time, given the times of its words within it."""
        words: list[Annotation] = []
        labels = (word for stretch in script.stretches for word in stretch.words)
        unsaid = ""  # a word that took no time, such as a lone bracket, joins the next
        for label, span in zip(labels, spans, strict=True):
            first, last = (round(start + time, 4) for time in span)
            words.append(Annotation(first, last, unsaid + label))
            unsaid = "" if first < last else f"{words[-1].label} "
        said = [word for word in words if word.start < word.end]
        if not said:
            return
        said[-1] = said[-1]._replace(label=f"{said[-1].label} {unsaid}".strip())
        self._words.entries.extend(said)
        self._sentences.entries.append(
            Annotation(said[0].start, said[-1].end, script.sentence.text)
        )
        ends = accumulate(len(stretch.words) for stretch in script.stretches)
        strengths = {
            words[end - 1].end: s.strength for end, s in zip(ends, script.stretches, strict=True)
        }
        points = (Annotation(time, time, str(s + 1)) for time, s in strengths.items() if s)
        self._breaks.entries.extend(points)

    def grid(self) -> Grid:
        """Return what has been logged as a `Grid`, with tiers of sentences, words and breaks.

        The breaks are in ToBI's indices, so 4 is primary and 3 secondary.
        """
        return Grid(0, self.seconds, [self._sentences, self._words, self._breaks])
