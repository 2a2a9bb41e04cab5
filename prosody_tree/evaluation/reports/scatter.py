"""Lays out the scatter plot of pause against boundary index, which the HTML report draws."""

import math
from collections import Counter
from itertools import count, groupby
from statistics import fmean
from typing import NamedTuple

from prosody_tree.evaluation.correlations import Correlation

WIDTH, HEIGHT = 360, 200


class Scatter(NamedTuple):
    """The layout of a scatter plot of pause against index: its dots, its means and its ticks.

    Coordinates are in pixels from the top left of the plotting area.
    """

    correlation: Correlation
    #: The place and the radius of each dot. Junctures that coincide make one larger dot.
    dots: list[tuple[int, int, float]]
    means: list[tuple[int, int]]
    #: The place and the label of each tick.
    index_ticks: list[tuple[int, str]]
    pause_ticks: list[tuple[int, str]]


def scatter(correlation: Correlation) -> Scatter:
    """Lay out the scatter plot of a correlation, which must have at least one point."""
    indices = ticks(max(index for index, _ in correlation.points), finest=1)
    pauses = ticks(max(pause for _, pause in correlation.points), finest=0.01)

    def x(index: float) -> int:
        return round(WIDTH * index / indices[-1])

    def y(pause: float) -> int:
        return round(HEIGHT * (1 - pause / pauses[-1]))

    places = Counter((x(index), y(pause)) for index, pause in correlation.points)
    by_index = groupby(sorted(correlation.points), key=lambda point: point[0])
    return Scatter(
        correlation,
        [(*place, round(min(2.5 * n**0.3, 9), 1)) for place, n in places.items()],
        [(x(index), y(fmean(pause for _, pause in points))) for index, points in by_index],
        [(x(index), f"{index:g}") for index in indices],
        [(y(pause), f"{pause:g}") for pause in pauses],
    )


def ticks(highest: float, finest: float) -> list[float]:
    """Return the ticks of an axis: at most seven round numbers, from 0 to `highest` or beyond.

    `finest` is the smallest step that is allowed between them.
    """
    steps = (finest * 10**power * digit for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if highest <= 6 * step)
    return [k * step for k in range(max(math.ceil(highest / step), 1) + 1)]
