"""Lays out one recording under its predicted tree.

From the top down, the figure has the tree, the words, the waveform, the pitch track and a time
axis. A short word has less time than its label needs, so each label stands as near to its time as
its neighbours allow, and a band leads from the label down to the sound.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.render.figure import SIZES, Figure, Node, Outline, text_width
from prosody_tree.render.layout import lay_out
from prosody_tree.render.page import scale_to_fit, warn_if_illegible

# The heights of the parts, in points below the words.
_BANDS_START, _SOUND_TOP, _WAVE_BOTTOM, _PITCH_TOP, _PITCH_BOTTOM = -10, -26, -86, -92, -156
_LEAST_POINTS_A_SECOND, _MOST_POINTS_OF_SOUND = 110, 3000
#: The sound is drawn at least this many times as wide as the words need.
_ROOM_FOR_WORDS = 1.12
_LABEL_GAP = 7
#: A silence of this many seconds is labelled with its length.
_SHORTEST_LABELLED = 0.1
_BANDS, _WAVE, _PITCH, _RULE = ("#e9edf2", "#f6f7f9"), "#3f4754", "#1d4ed8", "#a3aab5"
Span = tuple[float, float]


class Signal(NamedTuple):
    """The sound of a sentence: its samples from `start` to `end`, and its pitch at some times."""

    start: float
    end: float
    samples: NDArray[np.float32]
    times: NDArray[np.float64]
    #: In Hz, and NaN where the sound is not voiced.
    pitch: NDArray[np.float64]
    #: The start and the end of each written word.
    words: Sequence[Span]


def lay_out_over_sound(
    phrasing: Phrasing, signal: Signal, page: str | None, any_font: bool
) -> Figure:
    """Return the figure of a phrasing over its sound, shrunk to fit a `page` if one is named."""
    figure = lay_out(phrasing, "prosody", any_font=any_font)
    row = sorted((node for node in figure.nodes if node.y == 0), key=lambda node: node.x)
    widths = [text_width(node.label, any_font=any_font) + _LABEL_GAP for node in row]
    seconds = signal.end - signal.start
    width = max(
        _ROOM_FOR_WORDS * sum(widths), min(_LEAST_POINTS_A_SECOND * seconds, _MOST_POINTS_OF_SOUND)
    )
    plot = _Plot(figure, signal, width / seconds)
    spans = [(plot.x(start), plot.x(end)) for start, end in signal.words]
    centres = _without_overlap(list(_wanted_centres(row, spans)), widths, width)
    old_centres = [node.x for node in row]
    figure.nodes = [n._replace(x=float(np.interp(n.x, old_centres, centres))) for n in figure.nodes]
    labels = zip(row, centres, widths, strict=True)
    plot.add_bands([(x - w / 2, x + w / 2) for node, x, w in labels if node.style == "word"], spans)
    plot.add_waveform()
    plot.add_pitch()
    plot.add_pauses()
    plot.add_time_axis()
    if page:
        warn_if_illegible(scale_to_fit(figure, page), phrasing)
    return figure


def _wanted_centres(row: Sequence[Node], spans: Sequence[Span]) -> Iterator[float]:
    """Yield the time in seconds over which each word or boundary mark in `row` should stand.

    That is the middle of a word's span, or for a mark the middle of the gap between two words.
    """
    words_passed = 0
    for node in row:
        if node.style == "word":
            yield sum(spans[words_passed]) / 2
            words_passed += 1
        else:
            yield (spans[words_passed - 1][1] + spans[words_passed][0]) / 2


def _without_overlap(wanted: Sequence[float], widths: Sequence[float], room: float) -> list[float]:
    """Return the centres nearest to those wanted at which the labels keep apart and fit the room.

    Once each label's place in a tightly packed row is subtracted, the places need only be in rising
    order, which is the problem of isotonic regression.
    """
    from sklearn.isotonic import isotonic_regression

    packed = np.array(list(accumulate(widths))) - np.array(widths) / 2
    shifts = isotonic_regression(np.array(wanted) - packed, y_min=0, y_max=room - sum(widths))
    return list(map(float, packed + shifts))


class _Plot:
    """Adds the parts under the words to a figure."""

    def __init__(self, figure: Figure, signal: Signal, points_a_second: float) -> None:
        self._figure, self._signal, self._scale = figure, signal, points_a_second
        self._width = self.x(signal.end)

    def x(self, time: float) -> float:
        """Convert a time in the recording, in seconds, to an x coordinate in the figure."""
        return (time - self._signal.start) * self._scale

    def add_bands(self, labels: Sequence[Span], spans: Sequence[Span]) -> None:
        """Shade each word's time, from its label down to the axis. The pauses stay white."""
        for k, ((left, right), (start, end)) in enumerate(zip(labels, spans, strict=True)):
            down = [(left + 1, _BANDS_START), (start, _SOUND_TOP), (start, _PITCH_BOTTOM)]
            up = [(end, _PITCH_BOTTOM), (end, _SOUND_TOP), (right - 1, _BANDS_START)]
            self._figure.shapes.append(Outline([*down, *up], _BANDS[k % 2]))
            self._figure.shapes += [Outline(down, _RULE, 0.3), Outline(up, _RULE, 0.3)]

    def add_waveform(self) -> None:
        """Add the outline of the samples: their highest and lowest value in each half point."""
        samples = self._signal.samples
        columns = np.array_split(
            samples / np.abs(samples).max(initial=1e-9), round(2 * self._width)
        )
        middle, half = (_SOUND_TOP + _WAVE_BOTTOM) / 2, (_SOUND_TOP - _WAVE_BOTTOM) / 2 - 2
        xs = np.linspace(0, self._width, len(columns))
        pairs = list(zip(xs, columns, strict=True))
        top = [(x, middle + half * c.max(initial=0) + 0.15) for x, c in pairs]
        bottom = [(x, middle + half * c.min(initial=0) - 0.15) for x, c in pairs]
        self._figure.shapes.append(Outline([*top, *reversed(bottom)], _WAVE))

    def add_pitch(self) -> None:
        """Add the pitch track on a logarithmic scale, with a line for each voiced stretch."""
        times, pitch = self._signal.times, self._signal.pitch
        if np.isnan(pitch).all():
            return
        lowest = max(25 * math.floor(np.nanmin(pitch) / 25), 25)
        highest = max(25 * math.ceil(np.nanmax(pitch) / 25), lowest + 50)

        def y(hertz: float) -> float:
            share = math.log(hertz / lowest) / math.log(highest / lowest)
            return _PITCH_BOTTOM + 6 + share * (_PITCH_TOP - _PITCH_BOTTOM - 6)

        for hertz in lowest, 25 * round(math.sqrt(lowest * highest) / 25), highest:
            self._figure.shapes.append(
                Outline([(-3, y(hertz)), (self._width, y(hertz))], _RULE, 0.3)
            )
            self._add_note(-16, y(hertz), str(hertz))
        self._add_note(-16, _PITCH_TOP + 14, "Hz")
        inside = (self._signal.start <= times) & (times <= self._signal.end)
        track = zip(times[inside], pitch[inside], strict=True)
        for is_unvoiced, points in groupby(track, lambda point: math.isnan(point[1])):
            line = [] if is_unvoiced else [(self.x(time), y(hertz)) for time, hertz in points]
            if len(line) > 1:
                self._figure.shapes.append(Outline(line, _PITCH, 1.6))

    def add_pauses(self) -> None:
        """Write the length of each pause above the waveform."""
        for (_, start), (end, _) in pairwise(self._signal.words):
            if round(end - start, 6) >= _SHORTEST_LABELLED:
                label = f"{end - start:.2f} s"
                if text_width(label, SIZES["axis"]) > (end - start) * self._scale:
                    label = label.removesuffix(" s")
                self._add_note(self.x((start + end) / 2), _SOUND_TOP - 7, label)

    def add_time_axis(self) -> None:
        """Add an axis with the recording's own times, so that a word can be found in Praat."""
        self._figure.shapes.append(
            Outline([(0, _PITCH_BOTTOM), (self._width, _PITCH_BOTTOM)], _WAVE, 0.6)
        )
        step = next((x for x in (0.2, 0.5, 1, 2, 5, 10) if x * self._scale > 45), 60)
        for k in range(math.ceil(self._signal.start / step), int(self._signal.end / step) + 1):
            x = self.x(k * step)
            self._figure.shapes.append(
                Outline([(x, _PITCH_BOTTOM), (x, _PITCH_BOTTOM - 3)], _WAVE, 0.6)
            )
            self._add_note(x, _PITCH_BOTTOM - 11, f"{k * step:g}")
        self._add_note(self._width / 2, _PITCH_BOTTOM - 25, "Time (s)")
        self._add_note(self._width, _PITCH_BOTTOM, " ")  # so that the picture reaches this far

    def _add_note(self, x: float, y: float, text: str) -> None:
        self._figure.add(Node(x, y, text, "axis"))
