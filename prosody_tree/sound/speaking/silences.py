"""Sets the length of each silence in a voice's sound: the pauses that we want, and no others."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.sound.audio import Samples

_STEP = 0.005  # seconds, over which a level is measured
#: Sound is silence if it is this many dB under full scale. A weak [f] is not much louder.
_SILENT_LEVEL = -48
#: A silence that is no pause is cut to this many seconds, which suits the closure of a stop.
_LONGEST_CLOSURE = 0.07
#: The first and the last sample of a silence, and the number of samples that it is to have.
_Edit = tuple[int, int, int]


class EditedSound(NamedTuple):
    """Some sound whose silences have been given new lengths."""

    samples: Samples
    #: Where each pause started and ended in the old sound.
    pauses: list[tuple[int, int]]
    #: The edges of all the silences, in the old sound and in this one.
    old_edges: list[int]
    new_edges: list[int]

    def places_of(self, old: Sequence[int]) -> list[float]:
        """Convert sample numbers in the original sound to the matching ones in this sound."""
        return list(np.interp(old, self.old_edges, self.new_edges))


def with_pauses(
    samples: Samples, rate: int, gaps: Sequence[tuple[int, int]], seconds: Sequence[float]
) -> EditedSound:
    """Return the sound with a pause of so many `seconds` in each gap, and no silence at its start.

    A gap is a range of samples in which the voice falls silent, and the last one ends the sound.
    """
    step = round(_STEP * rate)
    frames = samples[: len(samples) // step * step].reshape(-1, step)
    levels = 10 * np.log10(np.square(frames).mean(axis=1) + 1e-12)
    edits: list[_Edit] = []
    for (start, end), pause in zip(gaps, seconds, strict=True):
        first, last = _silence_in(levels, start // step, end // step)
        edits.append((first * step, last * step, round(pause * rate)))
    sounding = np.flatnonzero(levels >= _SILENT_LEVEL)
    edits[-1] = (step * (int(sounding.max(initial=0)) + 1), len(samples), edits[-1][2])
    pauses = [(first, last) for first, last, _ in edits]
    for first, last in step * _runs(levels < _SILENT_LEVEL):
        kept = 0 if first == 0 else round(_LONGEST_CLOSURE * rate)
        if last - first > kept and not any(a <= last and first <= b for a, b, _ in edits):
            edits.append((first, last, kept))
    edited, old, new = _edited(samples, sorted(edits), step)
    return EditedSound(edited, pauses, old, new)


def _runs(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    """Return the start and the end of each run of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def _silence_in(levels: Samples, start: int, end: int) -> tuple[int, int]:
    """Return the start and end frame of the longest silence that overlaps `start` to `end`.

    `levels` has the loudness of each frame. With no silence there, both are the quietest frame.
    """
    quietest = start + int(levels[start:end].argmin())
    runs = [(int(a), int(b)) for a, b in _runs(levels < _SILENT_LEVEL) if a < end and start < b]
    return max(runs, key=lambda run: run[1] - run[0], default=(quietest, quietest))


def _edited(
    samples: Samples, edits: Sequence[_Edit], fade: int
) -> tuple[Samples, list[int], list[int]]:
    """Give each silence its new length. Return the sound, and the silences' old and new edges.

    A silence keeps its two ends, which fade towards the middle, so that no click is heard.
    """
    pieces, old, new, done = [], [0], [0], 0
    for start, end, length in edits:
        start = max(start, done)  # two pauses share a silence if nothing is said between them
        kept = min(4 * fade, length // 2, (end - start) // 2)
        ramp, silence = np.linspace(1, 0, kept, dtype=np.float32), np.zeros(length, np.float32)
        silence[:kept] = samples[start : start + kept] * ramp
        silence[length - kept :] = samples[end - kept : end] * ramp[::-1]
        pieces += [samples[done:start], silence]
        new += [new[-1] + start - done, new[-1] + start - done + length]
        old += [start, end]
        done = end
    return np.concatenate(pieces), old, new
