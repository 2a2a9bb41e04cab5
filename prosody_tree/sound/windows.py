"""Takes an aligner through a recording of any length, one window at a time.

Long silences are cut out first, since they take time and would skew the aligner's idea of the
voice. Each window is then aligned with the words that come next. The result is kept up to an
*anchor*, which is a run of words that were all found, and the next window starts there:

    sound    |------- window -------|
    words     the crew rowed home and then th
                                 ^ anchor  |------- next window -------|

So memory stays flat, and a passage that was skipped or added spoils only itself.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from prosody_tree.sound.audio import FRAME, Samples, Sound
from prosody_tree.sound.interface import Aligner, Phone, Segment, SoundWindow

Frames = NDArray[np.intp]
# Lengths are in frames of 10 ms.
_WINDOW, _LONGEST_LAST_WINDOW = 2000, 2600
#: Nothing this near to the end of a window is trusted, since the window may end inside a word.
_MARGIN = 100
#: The next window starts at the longest pause within this much of the last anchor.
_PAUSE_SEARCH = 150
#: If a window has no anchor, the next one repeats this much of it.
_OVERLAP_IF_LOST = 300
#: So much of a long silence is kept on each side of the speech.
_SILENCE_KEPT = 30
_ANCHOR_WORDS = 4
#: More words than anyone says in a window, or in the longer last one. Each word costs time.
_WORDS_AHEAD, _WORDS_IN_LAST_WINDOW = 120, 150
#: How far to look for our place in the text, if it is lost.
_WORDS_AHEAD_IF_LOST = 1000
#: That wider search is made only if more than this many words of the text remain.
_FEW_WORDS_LEFT = 50


def segments_of(
    sound: Sound, words: Sequence[str], aligner: Aligner, disputed: Mapping[int, bool] | None = None
) -> Iterator[Segment]:
    """Align a recording with the words of its text, and yield a timed `Segment` for what is said.

    A segment is one word, a hesitation or some other speech. The recording may be of any length.
    `disputed` has the words that may or may not be said, and whether each is expected.
    """
    frames = frames_near_speech(sound.levels)
    start = next_word = 0
    while start < len(frames) and next_word < len(words):
        is_last = len(frames) - start <= _LONGEST_LAST_WINDOW
        in_window = frames[start:] if is_last else frames[start : start + _WINDOW]
        most = _WORDS_IN_LAST_WINDOW if is_last else _WORDS_AHEAD
        ahead = words[next_word : next_word + most]
        open_words = {k - next_word: x for k, x in (disputed or {}).items()}
        window = SoundWindow(_samples(sound, in_window), ahead, next_word == 0, is_last, open_words)
        segments = aligner.align(window)
        if len(words) - next_word > _FEW_WORDS_LEFT and not _anchors(segments, len(ahead)):
            further = words[next_word : next_word + _WORDS_AHEAD_IF_LOST]
            segments = aligner.align(window._replace(words=further, is_lost=True))
        used = len(in_window)
        if not is_last:
            segments, used = _up_to_an_anchor(segments, len(words) - next_word)
        yield from (_in_recording(segment, in_window, next_word) for segment in segments)
        next_word += max((s.word + 1 for s in segments if s.word is not None), default=0)
        start += used


def frames_near_speech(levels: Samples) -> Frames:
    """Return the numbers of the frames that are not deep inside a silence.

    Silence is whatever is near the level of the quietest frames, or far below that of the loudest.
    """
    floor = float(np.percentile(levels, 5))
    threshold = min(max(floor + 8, -50), -25)
    # A click of a frame or two is no speech.
    is_speech = np.convolve(levels > threshold, np.ones(5), "same") >= 3
    is_near = np.convolve(is_speech, np.ones(2 * _SILENCE_KEPT + 1))[_SILENCE_KEPT:-_SILENCE_KEPT]
    return np.flatnonzero(is_near) if is_near.any() else np.arange(len(levels))


def _samples(sound: Sound, frames: Frames) -> Samples:
    """Return the sound of some frames, joined together."""
    runs = np.split(frames, np.flatnonzero(np.diff(frames) > 1) + 1)
    return np.concatenate([sound.samples(FRAME * run[0], FRAME * (run[-1] + 1)) for run in runs])


def _anchors(segments: Sequence[Segment], words_left: int) -> list[int]:
    """Return the indices of the segments at which the alignment can be trusted.

    Each ends a run of `_ANCHOR_WORDS` consecutive words of the text that were all found, or of
    `words_left` if that is fewer.
    """
    anchors, run, expected = [], 0, 0
    for k, segment in enumerate(segments):
        if segment.filler:
            continue
        if segment.word is None:
            run = 0
            continue
        run = run + 1 if segment.word == expected else 1
        expected = segment.word + 1
        if run >= min(_ANCHOR_WORDS, words_left):
            anchors.append(k)
    return anchors


def _up_to_an_anchor(segments: list[Segment], words_left: int) -> tuple[list[Segment], int]:
    """Return the first segments of a window that can be trusted, and the frame at which to go on.

    They end at an anchor, which is a run of words that were all found. With no anchor, most of the
    window counts as speech that the text lacks.
    """
    anchors = [k for k in _anchors(segments, words_left) if segments[k].end <= _WINDOW - _MARGIN]
    if not anchors:
        return [Segment(0, _WINDOW - _OVERLAP_IF_LOST, None)], _WINDOW - _OVERLAP_IF_LOST
    starts = [*(segment.start for segment in segments), _WINDOW]
    pauses = [after - segment.end for segment, after in zip(segments, starts[1:], strict=True)]
    earliest_end = segments[anchors[-1]].end - _PAUSE_SEARCH
    near_the_end = (k for k in anchors if segments[k].end > earliest_end)
    last = max(near_the_end, key=lambda k: (pauses[k], k))
    return segments[: last + 1], segments[last].end + pauses[last] // 2


def _in_recording(segment: Segment, frames: Frames, first_word: int) -> Segment:
    """Renumber a segment's frames and its word, from those of its window to the recording's."""

    def span(start: int, end: int) -> tuple[int, int]:
        last = len(frames) - 1
        return int(frames[min(start, last)]), int(frames[min(end - 1, last)]) + 1

    start, end = span(segment.start, segment.end)
    return segment._replace(
        start=start,
        end=end,
        word=None if segment.word is None else first_word + segment.word,
        phones=[Phone(*span(phone.start, phone.end), phone.name) for phone in segment.phones],
    )
