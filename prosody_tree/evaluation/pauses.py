"""Sets a tree's indices against speakers' pauses: the test of a performance structure."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from prosody_tree.evaluation.alignment import GoldSentence
from prosody_tree.phonology.junctures import word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of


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


def correlate(system: str, gold: Sequence[GoldSentence], trees: Iterable[Phrasing]) -> Correlation:
    """Set a system's tree of each sentence against every timed reading of it."""
    points = list(_points(gold, trees))
    return Correlation(system, points, _spearman(points))


def _points(gold: Sequence[GoldSentence], trees: Iterable[Phrasing]) -> Iterator[tuple[int, float]]:
    for item, tree in zip(gold, trees, strict=True):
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
