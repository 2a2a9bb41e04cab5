"""Sets a tree's indices against speakers' pauses: the test of a performance structure."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from prosody_tree.evaluation.comparison import Comparison, Score
from prosody_tree.phonology.junctures import word_junctures
from prosody_tree.phonology.phrasing import analysis_of


class Correlation(NamedTuple):
    """A system's index (0 where it has no node) and the pause, at each timed juncture."""

    system: str
    points: list[tuple[int, float]]
    #: Spearman's ρ; None if the index or the pause never varies.
    rho: float | None

    @property
    def means(self) -> list[tuple[int, float]]:
        """The mean pause at each index, in rising order of index."""
        pauses = defaultdict(list)
        for index, pause in self.points:
            pauses[index].append(pause)
        return [(index, fmean(pauses[index])) for index in sorted(pauses)]


def correlations(comparison: Comparison) -> list[Correlation]:
    """Return one for each system, or none if the gold has no times."""
    if not any(reading.timings for item in comparison.gold for reading in item.readings):
        return []
    found = []
    for score in comparison.scores_of("system"):
        points = list(_points(score, comparison))
        found.append(Correlation(score.system.name, points, _spearman(points)))
    return found


def _points(score: Score, comparison: Comparison) -> Iterator[tuple[int, float]]:
    for item, tree in zip(comparison.gold, score.trees(), strict=True):
        indices = {boundary.position: boundary.index for boundary in tree.boundaries}
        junctures = word_junctures(analysis_of(tree))[1:-1]
        for reading in item.readings:
            for position, juncture in enumerate(junctures, 1):
                if (timing := reading.timings.get(juncture)) and timing.pause is not None:
                    yield indices.get(position, 0), timing.pause


def _spearman(points: list[tuple[int, float]]) -> float | None:
    indices, pauses = [index for index, _ in points], [pause for _, pause in points]
    if len(set(indices)) < 2 or len(set(pauses)) < 2:
        return None
    from scipy.stats import spearmanr  # it takes a second to load

    return float(spearmanr(indices, pauses).statistic)
