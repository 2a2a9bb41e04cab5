"""Measures pitch and intensity with Praat's own analyses, through Parselmouth."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.errors import Place, ProsodyError, import_extra
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.render.sound_view import Signal, Span
from prosody_tree.sound.audio import FRAMES_A_SECOND, RATE, Sound, open_sound

_Floats = NDArray[np.float64]
#: The pitch is first looked for in this range, in Hz, which suits any adult or child.
_WIDE_RANGE = 60, 700
#: It is then looked for again between these multiples of the first pass's quartiles. That narrower
#: range prevents most errors of an octave.
_BELOW, _ABOVE = 0.7, 2.0
#: Each side of a juncture is measured on at most so many voiced frames, and needs so many.
_MOST_FRAMES, _FEWEST_FRAMES = 10, 3
_MARGIN = 0.15  # seconds of context that the analyses get on each side


class Contours(NamedTuple):
    """The pitch in Hz and the intensity in dB at some times. The pitch is NaN where unvoiced."""

    times: _Floats
    pitch: _Floats
    intensity: _Floats


class Change(NamedTuple):
    """The jump in pitch, in semitones, and in intensity, in dB, from one word to the next.

    Each is positive if the next word starts higher or louder, and None if it was not measured.
    """

    pitch_reset: float | None = None
    intensity_change: float | None = None


def contours(sound: Sound, start: float, end: float) -> Contours:
    """Measure the pitch and intensity of a recording from `start` to `end`, in seconds.

    The `Contours` have a value for each frame, and reach a little beyond both ends.
    """
    parselmouth = import_extra("parselmouth", "sound")
    start = max(start - _MARGIN, 0)
    samples = sound.between(start, end + _MARGIN)
    if len(samples) < _MARGIN * RATE:  # too short for Praat's window
        return Contours(np.empty(0), np.empty(0), np.empty(0))
    stretch = parselmouth.Sound(samples.astype(float), RATE, start)
    times, pitch = _pitch(stretch, *_WIDE_RANGE)
    if not np.isnan(pitch).all():
        low, high = np.nanpercentile(pitch, [25, 75])
        times, pitch = _pitch(stretch, _BELOW * low, _ABOVE * high)
    intensity = stretch.to_intensity(time_step=1 / FRAMES_A_SECOND)
    return Contours(times, pitch, np.interp(times, intensity.xs(), intensity.values[0]))


def _pitch(stretch: Any, floor: float, ceiling: float) -> tuple[_Floats, _Floats]:
    """Return the times and the values of Praat's pitch track."""
    track = stretch.to_pitch_ac(1 / FRAMES_A_SECOND, floor, pitch_ceiling=ceiling)
    hertz = track.selected_array["frequency"]
    return track.xs(), np.where(hertz > 0, hertz, np.nan)


def changes(sound: Sound, junctures: Sequence[tuple[Span, Span]]) -> list[Change]:
    """Return how much pitch and intensity change across each gap between a sentence's words.

    Each item of `junctures` has the (start, end) in seconds of the word before a gap, and of the
    word after it.

    The last voiced frames of one word are compared with the first voiced frames of the next.
    """
    if not junctures:
        return []
    times, pitch, intensity = contours(sound, junctures[0][0][0], junctures[-1][1][1])

    def voiced(word: Span) -> NDArray[np.intp]:
        return np.flatnonzero((word[0] <= times) & (times < word[1]) & ~np.isnan(pitch))

    found = []
    for word, next_word in junctures:
        before, after = voiced(word)[-_MOST_FRAMES:], voiced(next_word)[:_MOST_FRAMES]
        if min(len(before), len(after)) < _FEWEST_FRAMES:
            found.append(Change())
            continue
        semitones = 12 * math.log2(np.median(pitch[after]) / np.median(pitch[before]))
        decibels = float(intensity[after].mean() - intensity[before].mean())
        found.append(Change(round(semitones, 2), round(decibels, 2)))
    return found


def signal_of(analysis: Analysis) -> Signal:
    """Return the sound and the pitch of a sentence that was read from a recording, for drawing."""
    sentence, words = analysis.sentence, list(filter(None, analysis.times))
    if not sentence.sound:
        cause = "the view 'sound' needs a sound file, or timed words that have one beside them"
        raise ProsodyError(cause, sentence.place)
    if len(words) < len(analysis.times):
        raise ProsodyError("a word of this sentence has no times to draw it at", sentence.place)
    with open_sound(sentence.sound) as sound:
        check_length(sound, words[-1][1], sentence.sound)
        return signal_in(sound, words)


def signal_in(sound: Sound, words: Sequence[Span]) -> Signal:
    """Return the samples and the pitch track of the part of a recording that has some words.

    `words` has the (start, end) of each word in seconds. The result is a `Signal`, for drawing.
    """
    start, end = max(words[0][0] - _MARGIN, 0), min(words[-1][1] + _MARGIN, sound.seconds)
    times, pitch, _ = contours(sound, start, end)
    return Signal(start, end, sound.between(start, end), times, pitch, words)


def check_length(sound: Sound, last_time: float, path: str) -> None:
    """Refuse a sound file that ends before its words do, since it must be of another recording."""
    if last_time > sound.seconds + _MARGIN:
        cause = (
            f"this sound ends at {sound.seconds:.1f} s, but its words go on to {last_time:.1f} s"
        )
        raise ProsodyError(cause, Place(path))
