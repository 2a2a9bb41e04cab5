"""The likelihood of phrasings of a sentence whose candidates had to be listed.

`likelihood.py` explains the sums and the blocks.
"""

from collections.abc import Mapping

import numpy as np

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality.chart import Array
from prosody_tree.models.optimality.chart_likelihood import Outcome
from prosody_tree.models.optimality.likelihood import Block, Observation, sum_groups
from prosody_tree.models.optimality.listed_set import ListedSet
from prosody_tree.models.optimality.violations import Profile


class ListedSetBlock(Block):
    """A block of one sentence. `counts` says how often each speaker gave each outcome.

    Its first sum is over all the candidates, and there is one more for each outcome.
    """

    def __init__(
        self, item: str, candidates: ListedSet, counts: Mapping[tuple[str, Outcome], float]
    ) -> None:
        # Each sum is of some profiles, each with the number of candidates that have it.
        groups = [{profile: len(indices) for profile, indices in candidates.by_profile.items()}]
        outcomes = list(dict.fromkeys(outcome for _, outcome in counts))
        groups += (_fitting(candidates, outcome) for outcome in outcomes)
        if not all(groups):
            raise ProsodyError("GEN has no candidate with these breaks", candidates.place)
        self.hides_structure = any(len(group) > 1 for group in groups[1:])
        self._profiles = np.array([profile for group in groups for profile in group], float)
        self._log_counts = np.log([count for group in groups for count in group.values()])
        self._owners = np.repeat(range(len(groups)), [len(group) for group in groups])
        observations = [
            Observation(item, speaker, frequency, 1 + outcomes.index(outcome), 0)
            for (speaker, outcome), frequency in counts.items()
        ]
        super().__init__(1, observations)

    def sums(self, weights: Array) -> tuple[Array, Array]:
        return sum_groups(self._log_counts - self._profiles @ weights, self._profiles, self._owners)


def _fitting(candidates: ListedSet, outcome: Outcome) -> dict[Profile, int]:
    """Return the profiles of the candidates that fit an outcome, with how many have each."""
    if not isinstance(outcome, frozenset):
        return {outcome: 1}
    return {profile: n for (profile, breaks), n in candidates.outcomes.items() if breaks == outcome}
