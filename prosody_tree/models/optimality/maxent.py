"""A weighted grammar's probabilities for one sentence (Goldwater & Johnson 2003).

A candidate's harmony is minus the weighted sum of its violations, and its probability is in
proportion to the exponential of that. The chart works in logarithms, so nothing overflows.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from prosody_tree.models.optimality.chart import LOGARITHMS, Array, Chart
from prosody_tree.models.optimality.gen import Joint, Part, breaks_at
from prosody_tree.models.optimality.violations import Profile, Violations

_BEAM = 40  # phrasings kept beyond those asked for


class Distribution(ABC):
    """The probability distribution that a MaxEnt grammar gives over one sentence's candidates.

    `total` is the logarithm of the sum over all candidates. It leaves out the `baseline`, which is
    violations that every candidate is taken to start with.
    """

    def __init__(self, weights: Array, baseline: Array, total: float) -> None:
        self._weights, self._baseline, self._total = weights, baseline, total

    def harmony(self, profile: Profile) -> float:
        """Return the harmony of a candidate with these violations."""
        return 0.0 - float(self._weights @ profile)

    def probability(self, profile: Profile) -> float:
        """Return the probability of one candidate with these violations."""
        harmony = -self._weights @ (profile - self._baseline)
        return min(float(np.exp(harmony - self._total)), 1.0)

    @property
    @abstractmethod
    def breaks(self) -> list[float]:
        """The probability of a break at each position, both ends included."""

    @abstractmethod
    def likeliest(self, most: int) -> list[tuple[list[int], float]]:
        """Return up to `most` likely sets of break positions, each with its exact probability."""


class ChartDistribution(Distribution):
    """A `Distribution` whose sums are done by the chart."""

    def __init__(self, violations: Violations, weights: Sequence[float]) -> None:
        self._violations, vector = violations, np.array(weights, float)
        self._values = {part: -n @ vector for part, n in violations.by_part.items()}
        self._chart = self._chart_of(self._values)
        super().__init__(vector, violations.baseline, self._chart.total)

    def _chart_of(self, harmonies: dict[Part, Array]) -> Chart:
        """Return the chart that sums the candidates, given the harmony of each part."""
        violations = self._violations
        return Chart(violations.size, violations.gen, harmonies, LOGARITHMS, violations.barred)

    @cached_property
    def breaks(self) -> list[float]:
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
        return np.asarray(self._chart_of(values).total)
