"""Turns the trees' scores into probabilities of a break, taking phrase length into account.

Breaks are placed best first. When a juncture's turn comes, it would divide the stretch between the
nearest junctures that scored higher. A logistic model weighs its score against the lengths of the
two phrases that it would leave, and against those neighbours. That model is fitted on held-out
scores, so it also calibrates them. Nothing here depends on the rate, which only sets a cut-off.
"""

import math
from collections.abc import Sequence
from operator import mul

from prosody_tree.phonology.bundling import nearest_higher


def in_context(scores: Sequence[float], syllables: Sequence[int]) -> list[tuple[float, ...]]:
    """Return the inputs of the final logistic model for each juncture of a sentence.

    They are the juncture's score, the log lengths of the two phrases that a break would leave, how
    closely a likelier break crowds it on each side, and a constant. `syllables` is the running
    count at each position.
    """
    chances = [1.0, *map(_sigmoid, scores), 1.0]  # each end of the sentence is a sure break
    rows: list[tuple[float, ...]] = []
    for k, (left, right) in enumerate(nearest_higher(scores)):
        # Juncture k is at position k + 1, as are its chance and its count of syllables.
        before = max(syllables[k + 1] - syllables[left + 1], 1)
        after = max(syllables[right + 1] - syllables[k + 1], 1)
        crowding = chances[left + 1] / before, chances[right + 1] / after
        rows.append((scores[k], math.log(before), math.log(after), *crowding, 1.0))
    return rows


def probabilities(inputs: Sequence[Sequence[float]], weights: Sequence[float]) -> list[float]:
    """Return the probability of a break for each row from `in_context`, to four decimal places."""
    return [round(_sigmoid(sum(map(mul, row, weights))), 4) for row in inputs]


def _sigmoid(log_odds: float) -> float:
    """Convert log-odds to a probability, without overflow."""
    return (1 + math.tanh(log_odds / 2)) / 2
