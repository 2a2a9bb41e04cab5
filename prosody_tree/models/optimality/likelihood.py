"""The log-likelihood of people's phrasing under a MaxEnt grammar's weights, and its gradient.

Each candidate has a score, exp(harmony). The probability of an observed form is a ratio of two
*sums* of those scores:

    the sum over the candidates that fit the form  /  the sum over all the input's candidates

If the whole structure was observed, one candidate fits. If only the breaks were, many may fit.

The gradient of the logarithm of a sum is minus the *expected violations* of its candidates. Those
are the candidates' violations, averaged with each candidate counting in proportion to its score.

The data are divided into *blocks*. A block is a batch of inputs that are computed together: either
some listed tableaux, or some sentences that share one chart (see `chart_likelihood.py`).
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from prosody_tree.models.optimality.chart import Array
from prosody_tree.phonology.grammars import ListedCandidate


class Observation(NamedTuple):
    """How often one speaker gave an input one form. An unknown speaker is the empty string."""

    item: str
    speaker: str
    frequency: float
    #: The index of the block's sum over the candidates that fit the form.
    fitting: int
    #: The index of the block's sum over all the candidates of the input.
    total: int


class Block(ABC):
    """A batch of training data. Calling it with weights gives its log-likelihoods.

    A subclass implements `sums`, which returns an array of all the sums that the batch needs. Each
    `Observation` has two indices into that array, for its numerator and its denominator.
    """

    #: Whether several structures may lie behind one observation.
    hides_structure = False

    def __init__(self, inputs: int, observations: Sequence[Observation]) -> None:
        items, speakers, frequencies, fitting, totals = zip(*observations, strict=True)
        self.inputs, self.observations = inputs, float(sum(frequencies))
        #: The item and the speaker of each observation.
        self.items, self.speakers = items, speakers
        self._frequencies = np.array(frequencies, float)
        self._fitting, self._totals = np.array(fitting), np.array(totals)

    @abstractmethod
    def sums(self, weights: Array) -> tuple[Array, Array]:
        """Return the logarithm of each sum, and the expected violations of each sum's candidates.

        The second array has a row for each sum, and a column for each constraint.
        """

    def __call__(self, weights: Array) -> tuple[Array, Array]:
        """Return the log-likelihood of each observed form, and a row with the gradient of each."""
        logs, expected = self.sums(weights)
        likelihoods = logs[self._fitting] - logs[self._totals]
        gradients = expected[self._totals] - expected[self._fitting]
        return self._frequencies * likelihoods, self._frequencies[:, None] * gradients

    def expected_violations(self, weights: Array) -> tuple[Array, Array]:
        """Return two tables of expected violations, each with a row for each observation.

        The first is of the candidates that fit the observation, and the second is of all of them.
        """
        _, expected = self.sums(weights)
        return expected[self._fitting], expected[self._totals]


def sum_groups(harmonies: Array, profiles: Array, owners: Array) -> tuple[Array, Array]:
    """Return the logarithm of the summed scores of each group, and its expected violations.

    `harmonies` and `profiles` have a row for each candidate. `owners` has the number of each
    candidate's group, as in `[0, 0, 1, 1, 1]`. The groups must be in order, and none may be empty.
    """
    starts = np.searchsorted(owners, range(owners[-1] + 1))
    totals = np.logaddexp.reduceat(harmonies, starts)
    chances = np.exp(harmonies - totals[owners])
    return totals, np.add.reduceat(chances[:, None] * profiles, starts)


class ListedBlock(Block):
    """A block of tableaux that list their candidates and frequencies. Each input is an item.

    `sums` returns the score of each single candidate, followed by the total of each tableau.
    """

    def __init__(self, tableaux: Sequence[tuple[str, Sequence[ListedCandidate]]]) -> None:
        rows = [(k, row) for k, (_, candidates) in enumerate(tableaux) for row in candidates]
        self._profiles = np.array([row.profile for _, row in rows], float)
        self._owners = np.array([k for k, _ in rows])
        observations = [
            Observation(tableaux[k][0], speaker, frequency, number, len(rows) + k)
            for number, (k, row) in enumerate(rows)
            for speaker, frequency in row.frequencies.items()
        ]
        super().__init__(len(tableaux), observations)

    def sums(self, weights: Array) -> tuple[Array, Array]:
        harmonies = -self._profiles @ weights
        totals, expected = sum_groups(harmonies, self._profiles, self._owners)
        return np.concatenate([harmonies, totals]), np.vstack([self._profiles, expected])
