"""Sets a tree's indices against speakers' pauses: the test of a performance structure.

The question is whether a higher boundary has a longer pause. So only the tree's boundaries count,
and each reading is ranked by itself. Across readings, a long sentence or a slow speaker would pass
for a good tree; and so would the many junctures that have neither a boundary nor a pause.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import correlation, fmean
from typing import NamedTuple

from prosody_tree.evaluation.gold import Gold
from prosody_tree.evaluation.readings import Reading
from prosody_tree.evaluation.significance import Origin, Ratio
from prosody_tree.evaluation.systems import System
from prosody_tree.evaluation.trees import trivial_tree
from prosody_tree.phonology.juncture_marks import by_position, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, omega_edges, structure_of
from prosody_tree.phonology.structure import families

#: A boundary's index, and the seconds of silence there.
Point = tuple[int, float]


class Correlation(NamedTuple):
    """A system's mean ρ over the readings in which the pauses at its boundaries differ."""

    system: str
    #: Every timed boundary of every reading.
    points: list[Point]
    readings: int
    rho: Ratio
    #: The same for the trivial tree over the same boundaries.
    baseline: Ratio

    @property
    def means(self) -> list[Point]:
        """The mean pause at each index, in rising order of index."""
        pauses = defaultdict(list)
        for index, pause in self.points:
            pauses[index].append(pause)
        return [(index, fmean(pauses[index])) for index in sorted(pauses)]


def correlate(system: System, gold: Gold, phrasings: Iterable[Phrasing]) -> Correlation:
    """Set a system's tree of each sentence against every timed reading of it."""
    points, own, baseline = [], [], []
    for sentence, phrasing, marks in zip(gold.sentences, phrasings, system.marks, strict=True):
        # Another tool's marks hang on our φ-phrases, whose other edges are no boundaries of its.
        indices = {j: index for j, index in _indices(phrasing).items() if j in marks}
        analysis = analysis_of(phrasing)
        trivial = _indices(trivial_tree(analysis, by_position(analysis, indices)))
        for reading in sentence.readings:
            points += (found := _points(indices, reading))
            if len({pause for _, pause in found}) > 1:
                origin = Origin(sentence.item, reading.speaker)
                own.append((origin, _spearman(found), 1))
                baseline.append((origin, _spearman(_points(trivial, reading)), 1))
    return Correlation(
        system.name, points, len(own), Ratio(own, gold.resampling), Ratio(baseline, gold.resampling)
    )


def _indices(phrasing: Phrasing) -> dict[int, int]:
    """Return the index at each boundary, by juncture. The sisters of one φ or ι are on a level."""
    analysis = analysis_of(phrasing)
    indices = {boundary.position: boundary.index for boundary in phrasing.boundaries}
    for _, daughters, _ in families(structure_of(phrasing), omega_edges(phrasing)):
        between = [left.end for left, _ in pairwise(daughters) if left.end in indices]
        indices |= dict.fromkeys(between, max(map(indices.__getitem__, between), default=0))
    junctures = word_junctures(analysis)
    return {junctures[position]: index for position, index in indices.items()}


def _points(indices: dict[int, int], reading: Reading) -> list[Point]:
    timed = ((index, reading.timings.get(juncture)) for juncture, index in indices.items())
    return [(index, time.pause) for index, time in timed if time and time.pause is not None]


def _spearman(points: Sequence[Point]) -> float:
    """A tree that gives every boundary the same index tells nothing of the pauses, so scores 0."""
    indices, pauses = zip(*points, strict=True)
    return correlation(_ranks(indices), _ranks(pauses)) if len(set(indices)) > 1 else 0.0


def _ranks(values: Sequence[float]) -> list[float]:
    from scipy.stats import rankdata  # it takes a second to load

    return list(map(float, rankdata(values)))
