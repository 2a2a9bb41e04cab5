"""From the trees' scores to probabilities, with phrase length in view.

Breaks are placed best first. When a juncture's turn comes, it would divide the stretch between the
nearest junctures that scored higher. A logistic model weighs its score against the lengths of the
two phrases that it would leave, and against those neighbours. That model is fitted on held-out
scores, so it also calibrates them. Nothing here depends on the rate, which only sets a cut-off.
"""

import math
from collections.abc import Sequence

import numpy as np

from prosody_tree.models.boosted.features import Matrix
from prosody_tree.models.ranking import reaches

_CERTAIN = 5.0  # the log-odds that stand for the edge of the sentence


def in_context(scores: Sequence[float], syllables: Sequence[int]) -> Matrix:
    """Return the logistic model's inputs for each juncture."""
    edges = [*syllables[1:], 0]
    sure = [1 / (1 + math.exp(-score)) for score in (*scores, _CERTAIN)]
    rows = []
    for k, (left, right) in enumerate(reaches(scores)):
        before, after = max(edges[k] - edges[left], 1), max(edges[right] - edges[k], 1)
        crowding = sure[left] / before, sure[right] / after
        rows.append((scores[k], math.log(before), math.log(after), *crowding, 1.0))
    return np.array(rows)


def probabilities(inputs: Matrix, weights: Sequence[float]) -> Matrix:
    return np.asarray(1 / (1 + np.exp(-inputs @ np.array(weights))))
