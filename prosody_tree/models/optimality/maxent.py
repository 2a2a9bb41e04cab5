"""A weighted grammar's probabilities for one sentence (Goldwater & Johnson 2003).

A candidate's harmony is minus the weighted sum of its violations, and its probability is in
proportion to the exponential of that. The chart works in logarithms, so nothing overflows.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from prosody_tree.models.optimality.chart import LOGARITHMS, Array, Chart
from prosody_tree.models.optimality.gen import Joint, Part, breaks_at
from prosody_tree.models.optimality.violations import Profile, Violations

_BEAM = 40  # phrasings kept beyond those asked for


class Distribution:
    """The probability distribution that a MaxEnt grammar gives over one sentence's candidates."""

    def __init__(self, violations: Violations, weights: Sequence[float]) -> None:
        self._violations, self._weights = violations, np.array(weights, float)
        self._values = {part: -n @ self._weights for part, n in violations.by_part.items()}
        self._chart = Chart(violations.size, violations.gen, self._values, LOGARITHMS)

    def harmony(self, profile: Profile) -> float:
        """Return the harmony of a candidate with these violations."""
        return 0.0 - float(self._weights @ profile)

    def probability(self, profile: Profile) -> float:
        """Return the probability of one candidate with these violations."""
        harmony = -self._weights @ (profile - self._violations.baseline)
        return min(float(np.exp(harmony - self._chart.total)), 1.0)

    @cached_property
    def breaks(self) -> list[float]:
        """The probability of a break at each position, both ends included."""
        chances = np.zeros(self._violations.size + 1)
        for part, total in self._chart.totals_by_part().items():
            if isinstance(part, Joint) and breaks_at(part):
                chances += np.exp(total - self._chart.total)
        return [float(p) for p in chances.clip(0, 1)]

    def likeliest(self, most: int) -> list[tuple[list[int], float]]:
        """Return up to `most` likely sets of break positions, each with its exact probability.

        They are found by a beam search that decides one position at a time, from the left.
        """
        size = self._violations.size
        decided, totals = np.zeros((0, 1), bool), np.array([self._chart.total])
        for _ in range(1, size):
            choices = np.repeat([False, True], decided.shape[1])
            decided = np.vstack([np.tile(decided, 2), choices])
            totals = self._totals(decided)
            kept = [k for k in np.argsort(-totals, kind="stable") if totals[k] > -np.inf]
            decided, totals = decided[:, kept[: most + _BEAM]], totals[kept[: most + _BEAM]]
        return [
            ([int(k) + 1 for k in np.flatnonzero(row)], float(np.exp(total - self._chart.total)))
            for row, total in zip(decided.T[:most], totals, strict=False)
        ]

    def _totals(self, decided: Array) -> Array:
        """Return the unnormalised log-probability of each of several partial phrasings.

        Each column of `decided` says, for the first few positions, whether there is a break. The
        sum is over all the candidates that agree with it.
        """
        values: dict[Part, Array] = {}
        for part, harmonies in self._values.items():
            values[part] = np.repeat(harmonies[..., None], decided.shape[1], axis=-1)
            if isinstance(part, Joint) and part.is_inner:
                values[part][1 : len(decided) + 1][decided != breaks_at(part)] = -np.inf
        violations = self._violations
        return np.asarray(Chart(violations.size, violations.gen, values, LOGARITHMS).total)
