"""Lays out the plot of pause and lengthening along a sentence, which the HTML report draws.

    pause          .       ●       .           a dot is a reading, and the line joins the means
    lengthening    .       ●       .
    system         !       ‖       !           the system's boundaries
             While the crew painted, the hull dried.

Coordinates are in pixels from the top left of the plotting area.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate
from statistics import fmean, mode
from typing import NamedTuple

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.conditions import frames
from prosody_tree.evaluation.readings import Timing
from prosody_tree.evaluation.reports.scatter import ticks
from prosody_tree.render.figure import text_width

_PANEL_HEIGHT, _PANEL_GAP = 84, 42
_WORD_GAP, _WORD_SIZE = 12, 14
_TITLES = {"pause": "pause, s", "lengthening": "lengthening, z"}
#: The ticks of the vertical axis of each cue.
_Axes = dict[str, list[float]]


class Panel(NamedTuple):
    """The pixel positions of the ticks, dots and means for one measure in a plot, such as pause."""

    title: str
    top: int
    #: The place and the label of each tick.
    ticks: list[tuple[int, str]]
    #: The place and the radius of each dot. Readings that coincide make one larger dot.
    dots: list[tuple[int, int, float]]
    means: list[tuple[int, int]]


class CuePlot(NamedTuple):
    """The layout of one plot, for some sentences that have their junctures in the same places."""

    #: The id of each sentence. The words that are shown are those of the first.
    ids: list[str]
    readings: int
    width: int
    #: The height of the panels, below which come the boundaries and the words.
    height: int
    words: list[tuple[int, str]]
    panels: list[Panel]
    #: For each system, the place and the strength of each boundary, as most sentences have it.
    boundaries: list[list[tuple[int, int]]]


def plots_by_condition(comparison: Comparison) -> dict[str, list[CuePlot]]:
    """Return the plots of each condition: one for each frame, with the most readings first.

    All the plots have the same axes. A gold with no conditions or no timings has none.
    """
    groups = list(frames(comparison))
    axes = _axes(comparison, [k for _, numbers in groups for k in numbers])
    plots = defaultdict(list)
    for condition, numbers in groups if axes else ():
        plots[condition].append(_plot(comparison, numbers, axes))
    return {name: sorted(own, key=lambda plot: -plot.readings) for name, own in plots.items()}


def sentence_plot(comparison: Comparison, number: int) -> CuePlot | None:
    """Return the plot of one sentence of the gold, or None if it has no timings."""
    axes = _axes(comparison, [number])
    return _plot(comparison, [number], axes) if axes else None


def _values(timings: Sequence[Timing | None], cue: str) -> list[float]:
    """Return the values of one cue in some timings, where it was measured."""
    values = (getattr(timing, cue) for timing in timings if timing)
    return [value for value in values if value is not None]


def _axes(comparison: Comparison, numbers: Sequence[int]) -> _Axes:
    """Return the tick values of the vertical axis for each measure, such as pause, by its name.

    The ticks cover the values in the gold sentences with the indices `numbers`. A measure that none
    of them has is left out.
    """
    readings = (r for k in numbers for r in comparison.gold.sentences[k].readings)
    timings = [timing for reading in readings for timing in reading.timings.values()]
    axes = {}
    for cue in _TITLES:
        if values := _values(timings, cue):
            lowest, highest = min(*values, 0), max(*values, 0.2)
            step = ticks(1.7 * (highest - lowest), finest=0.01)[1]
            steps = range(math.floor(lowest / step), math.ceil(highest / step) + 1)
            axes[cue] = [k * step for k in steps]
    return axes


def _plot(comparison: Comparison, numbers: Sequence[int], axes: _Axes) -> CuePlot:
    """Return the `CuePlot` for the gold sentences with the indices `numbers`.

    The sentences must have the same number of words. The first one's words label the plot.
    """
    gold = comparison.gold
    words = gold.analyses[numbers[0]].written
    widths = [text_width(word, _WORD_SIZE) + _WORD_GAP for word in words]
    edges = [round(edge) for edge in accumulate(widths)]
    # For the place of each juncture in the plot, that juncture in each of the sentences.
    junctures = {
        x: [(k, gold.junctures[k][position]) for k in numbers]
        for position, x in enumerate(edges[:-1], 1)
    }
    timings = {
        x: [r.timings.get(j) for k, j in own for r in gold.sentences[k].readings]
        for x, own in junctures.items()
    }
    panels = [
        _panel(cue, axis, row * (_PANEL_HEIGHT + _PANEL_GAP), timings)
        for row, (cue, axis) in enumerate(axes.items())
    ]
    boundaries = []
    for score in comparison.scores_of("system"):
        marks = score.system.marks
        usual = ((x, mode(marks[k].get(j, 0) for k, j in own)) for x, own in junctures.items())
        boundaries.append([(x, strength) for x, strength in usual if strength])
    return CuePlot(
        ids=[gold.sentences[k].id for k in numbers],
        readings=sum(len(gold.sentences[k].readings) for k in numbers),
        width=edges[-1],
        height=panels[-1].top + _PANEL_HEIGHT,
        words=[(round(x - w / 2), word) for x, w, word in zip(edges, widths, words, strict=True)],
        panels=panels,
        boundaries=boundaries,
    )


def _panel(cue: str, axis: list[float], top: int, timings: dict[int, list[Timing | None]]) -> Panel:
    """Return the `Panel` that plots one measure, such as pause, with its upper edge at `top`.

    `axis` has the tick values. `timings` maps the x of each gap between words to what was measured
    there in each reading.
    """

    def y(value: float) -> int:
        return round(top + _PANEL_HEIGHT * (axis[-1] - value) / (axis[-1] - axis[0]))

    values = {x: _values(own, cue) for x, own in timings.items()}
    places = Counter((x, y(value)) for x, own in values.items() for value in own)
    return Panel(
        _TITLES[cue],
        top,
        [(y(tick), f"{tick:g}".replace("-", "−")) for tick in axis],
        [(*place, round(min(2.5 * n**0.3, 6), 1)) for place, n in places.items()],
        [(x, y(fmean(own))) for x, own in values.items() if own],
    )
