"""Correlates the indices of a tree's boundaries with the pauses and other cues at them.

This is the test of a performance structure: does a higher boundary have a longer pause?

Only the tree's boundaries count. Otherwise the many junctures with neither a boundary nor a pause
would make any tree look good. Each reading is ranked by itself, since across readings a long
sentence or a slow speaker would have the same effect.

The baseline is the trivial tree, built over the same boundaries as the system's.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import correlation
from typing import NamedTuple

from prosody_tree.evaluation.gold import Gold
from prosody_tree.evaluation.jackknife import Origin
from prosody_tree.evaluation.readings import Reading
from prosody_tree.evaluation.significance import CORRELATION, Ratio
from prosody_tree.evaluation.systems import System
from prosody_tree.evaluation.trees import trivial_tree
from prosody_tree.phonology.juncture_marks import by_position, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, omega_edges, structure_of
from prosody_tree.phonology.structure import families

#: A boundary's index, and the value of a cue there, such as the seconds of silence.
Point = tuple[int, float]


class Correlation(NamedTuple):
    """The correlation between one system's boundary indices and one of the `CUES`.

    It is the mean of Spearman's ρ over the readings. A reading counts only if its values at the
    system's boundaries are not all equal.
    """

    system: str
    cue: str
    #: Every boundary of every reading at which the cue was measured.
    points: list[Point]
    #: The mean ρ. Its length is the number of readings that count.
    rho: Ratio
    #: The mean ρ of the trivial tree, built over the same boundaries.
    baseline: Ratio


def correlate(system: System, gold: Gold, phrasings: Iterable[Phrasing], cue: str) -> Correlation:
    """Correlate a system's boundary indices with one cue, in every timed reading of the gold."""
    points, rhos, baseline = [], [], []
    for sentence, phrasing, marks in zip(gold.sentences, phrasings, system.marks, strict=True):
        # Another tool's tree is built over our φ-phrases. Keep only the boundaries that it marked.
        indices = {j: index for j, index in _indices(phrasing).items() if j in marks}
        analysis = analysis_of(phrasing)
        trivial = _indices(trivial_tree(analysis, by_position(analysis, indices)))
        for reading in sentence.readings:
            reading_points = _points(indices, reading, cue)
            points += reading_points
            if len({value for _, value in reading_points}) > 1:
                origin = Origin(sentence.item, reading.speaker)
                rhos.append((origin, _spearman(reading_points), 1))
                baseline.append((origin, _spearman(_points(trivial, reading, cue)), 1))
    rho, trivial_rho = (Ratio(terms, gold.resampling, CORRELATION) for terms in (rhos, baseline))
    return Correlation(system.name, cue, points, rho, trivial_rho)


def _indices(phrasing: Phrasing) -> dict[int, int]:
    """Return the index of each boundary of a phrasing, by juncture.

    The boundaries between the daughters of one φ or ι are equally high, so they all get the highest
    of their indices.
    """
    indices = {boundary.position: boundary.index for boundary in phrasing.boundaries}
    for _, daughters, _ in families(structure_of(phrasing), omega_edges(phrasing)):
        between = [left.end for left, _ in pairwise(daughters) if left.end in indices]
        indices |= dict.fromkeys(between, max((indices[k] for k in between), default=0))
    junctures = word_junctures(analysis_of(phrasing))
    return {junctures[position]: index for position, index in indices.items()}


def _points(indices: dict[int, int], reading: Reading, cue: str) -> list[Point]:
    """Return an (index, value) pair for each boundary at which a reading has a measured cue.

    `indices` maps junctures to the salience indices of their boundaries. `cue` names the measure,
    such as "pause".
    """
    pairs = ((index, reading.cue_at(juncture, cue)) for juncture, index in indices.items())
    return [(index, value) for index, value in pairs if value is not None]


def _spearman(points: Sequence[Point]) -> float:
    """Return Spearman's rank correlation between the indices and the values of some boundaries.

    A tree that gives every boundary the same index tells nothing about the cue, so it scores 0.
    """
    indices, values = zip(*points, strict=True)
    if len(set(indices)) < 2:
        return 0.0
    from scipy.stats import rankdata  # it takes a second to load

    return correlation(rankdata(indices).tolist(), rankdata(values).tolist())
