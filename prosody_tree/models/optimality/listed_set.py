"""A `CandidateSet` that lists GEN and counts on each candidate, for when the chart cannot."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from operator import mul

import numpy as np

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.optimality.candidate_set import CandidateSet, Ordering
from prosody_tree.models.optimality.chart_limits import why_listed
from prosody_tree.models.optimality.constraints import Constraint
from prosody_tree.models.optimality.contenders import check_size
from prosody_tree.models.optimality.counting import ViolationCounter
from prosody_tree.models.optimality.listing import MOST_LISTED, CandidateList
from prosody_tree.models.optimality.maxent import Distribution
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.syntactic_input import SyntacticInput
from prosody_tree.models.optimality.units import units_of
from prosody_tree.models.optimality.violations import Profile
from prosody_tree.phonology.structure import Structure, strength_between
from prosody_tree.text.marks import BREAK

#: The positions of a candidate's breaks, or None if its words have moved.
Breaks = frozenset[int] | None


class ListedSet(CandidateSet):
    """The candidates for one sentence, as a list. Making it fails at once if that is too long."""

    def __init__(
        self, sentence: SyntacticInput, ranking: Ranking, constraints: Sequence[Constraint]
    ) -> None:
        super().__init__(sentence, ranking, constraints)
        self._listing = CandidateList(self.gen.options, self.words, sentence.is_content)
        if self._listing.total is None:
            cause = (
                f"{why_listed(constraints, self.gen.options)} needs every candidate to be listed, "
                f"and these {sentence.size} {self.gen.leaves} have over {MOST_LISTED:,} "
                "candidates; use a shorter sentence, or narrow "
            )
            raise ProsodyError(Message(cause, Flag("gen")), self.place)
        self._counter = ViolationCounter(sentence, constraints)

    @property
    def total(self) -> int:
        return self._listing.total or 0

    def profile(self, structure: Structure) -> Profile:
        return self._counter.profile(structure)

    @cached_property
    def structures(self) -> list[Structure]:
        """Every candidate, in the order in which ties are broken."""
        return self._listing.candidates()

    @cached_property
    def by_profile(self) -> dict[Profile, list[int]]:
        """For each profile, the indices in `structures` of the candidates that have it."""
        indices = defaultdict(list)
        for k, structure in enumerate(self.progress(self.structures, "Candidates")):
            indices[self.profile(structure)].append(k)
        return dict(indices)

    @cached_property
    def breaks(self) -> list[Breaks]:
        """The breaks of each candidate."""
        return list(map(_breaks_of, self.structures))

    @cached_property
    def outcomes(self) -> Counter[tuple[Profile, Breaks]]:
        """How many candidates have each profile together with each set of breaks."""
        groups = self.by_profile.items()
        return Counter((profile, self.breaks[k]) for profile, indices in groups for k in indices)

    def ordering(self, weights: Sequence[int], breaks: Collection[int] | None = None) -> Ordering:
        by_cost: defaultdict[int, list[int]] = defaultdict(list)
        wanted = None if breaks is None else frozenset(breaks)
        for profile, indices in self.by_profile.items():
            if (
                kept := indices
                if wanted is None
                else [k for k in indices if self.breaks[k] == wanted]
            ):
                by_cost[sum(map(mul, profile, weights))] += kept
        return _SortedList(self.structures, [by_cost[cost] for cost in sorted(by_cost)])

    def _make_distribution(self) -> Distribution:
        return _ListedDistribution(self)

    def _find_contenders(self) -> dict[Profile, list[int]]:
        """Rank the constraints from the top in every way that leaves different survivors."""
        count = len(self.constraints)
        check_size(self.sentence.size, self.gen.leaves, count, self.place)
        rankings: dict[Profile, list[int]] = {}
        waiting, seen = [(tuple(self.by_profile), list[int]())], set[tuple[Profile, ...]]()
        while waiting:
            survivors, ranked = waiting.pop()
            if len(survivors) == 1:
                rankings[survivors[0]] = [*ranked, *(k for k in range(count) if k not in ranked)]
            for k, least in enumerate(map(min, zip(*survivors, strict=True))):
                fewer = tuple(profile for profile in survivors if profile[k] == least)
                if len(fewer) < len(survivors) and fewer not in seen:
                    seen.add(fewer)
                    waiting.append((fewer, [*ranked, k]))
        return rankings


def _breaks_of(structure: Structure) -> Breaks:
    """Return the positions of a candidate's breaks."""
    if structure[0].order:
        return None
    return frozenset(
        left.end
        for unit in units_of(structure)
        for left, right in pairwise(unit.daughters)
        if strength_between(left.kind.label, right.kind.label, unit.kind.label) >= BREAK
    )


class _SortedList:
    """An `Ordering` of listed candidates. `ties` has their indices in groups, the best first."""

    def __init__(self, structures: Sequence[Structure], ties: Sequence[Sequence[int]]) -> None:
        self._structures, self._ties = structures, ties

    def candidates(self) -> Iterator[Structure]:
        return (self._structures[k] for tied in self._ties for k in sorted(tied))

    def winners(self) -> int:
        return len(self._ties[0]) if self._ties else 0


class _ListedDistribution(Distribution):
    """A `Distribution` that is summed over a list of the candidates."""

    def __init__(self, listed: ListedSet) -> None:
        weights, groups = np.array(listed.ranking.weights, float), listed.by_profile
        logs = np.log([len(indices) for indices in groups.values()]) - np.array([*groups]) @ weights
        super().__init__(weights, np.zeros(len(weights), int), np.logaddexp.reduce(logs))
        self._size, self._phrasings = listed.sentence.size, defaultdict[Breaks, float](float)
        for (profile, breaks), count in listed.outcomes.items():
            self._phrasings[breaks] += count * self.probability(profile)

    @cached_property
    def breaks(self) -> list[float]:
        chances = np.zeros(self._size + 1)
        for breaks, probability in self._phrasings.items():
            chances[list(breaks or ())] += probability
        return [float(p) for p in chances.clip(0, 1)]

    def likeliest(self, most: int) -> list[tuple[list[int], float]]:
        unmoved = [
            (sorted(breaks), p) for breaks, p in self._phrasings.items() if breaks is not None
        ]
        return sorted(unmoved, key=lambda phrasing: -phrasing[1])[:most]
