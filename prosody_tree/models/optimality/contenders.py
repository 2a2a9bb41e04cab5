"""Finds the contenders, which are the candidates that win under some strict ranking.

They are found as violation profiles, from the chart and with no list of candidates.

Rankings are explored from the top. The constraints ranked so far are a *prefix*, and the candidates
that are best on it are its *survivors*. Survivors are those with certain counts of these
constraints, in whatever order the constraints came. The chart then says how few violations a
survivor can have of each other constraint. If one survivor has all those least counts together, it
wins however the rest are ranked. If not, each of the rest is tried next.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.models.optimality.chart import Algebra, Chart
from prosody_tree.models.optimality.violations import Profile, Violations

#: The most ω and constraints, and the most sets of survivors, that are explored for one sentence.
_MOST_WORDS, _MOST_CONSTRAINTS, _MOST_STATES = 25, 16, 30_000
_CELLS = 40_000  # spans times questions, in one pass of the chart
#: The constraints ranked so far, highest first, each with the survivors' count of it.
_Prefix = tuple[tuple[int, int], ...]


def check_size(words: int, constraints: int, place: Place) -> None:
    """Raise an error if there are too many ω or constraints for contenders to be found quickly."""
    if constraints > _MOST_CONSTRAINTS:
        cause = f"contenders can be found for {_MOST_CONSTRAINTS} constraints, not {constraints}"
        raise ProsodyError(cause)
    if words > _MOST_WORDS:
        raise ProsodyError(f"contenders can be found for {_MOST_WORDS} ω, not {words}", place)


def contenders(violations: Violations, place: Place) -> dict[Profile, list[int]]:
    """Return each violation profile that wins under some strict ranking, with such a ranking.

    The ranking lists the constraints' indices, highest first. `place` is for errors.
    """
    count = len(violations.baseline)
    check_size(violations.size, count, place)
    survivors, rankings = _Survivors(violations), dict[Profile, list[int]]()
    level: list[_Prefix] = [()]
    explored = 0
    while level:
        if (explored := explored + len(level)) > _MOST_STATES:
            raise ProsodyError("these constraints conflict in too many ways; leave some out", place)
        following: dict[frozenset[tuple[int, int]], _Prefix] = {}
        for prefix, (least, are_compatible) in zip(level, survivors.least(level), strict=True):
            if are_compatible:
                counts = dict(prefix) | least
                rankings.setdefault(tuple(counts[k] for k in range(count)), list(counts))
                continue
            for step in least.items():
                following.setdefault(frozenset([*prefix, step]), (*prefix, step))
        level = list(following.values())
    return rankings


class _Survivors:
    """Asks the chart how few violations are possible once the top constraints have been ranked."""

    def __init__(self, violations: Violations) -> None:
        self._violations, self._count = violations, len(violations.baseline)
        units = np.eye(self._count, dtype=int)
        lowest, negated = self._least_costs(units.tolist()), self._least_costs((-units).tolist())
        #: For each constraint, one more than its counts can differ by.
        self._ranges = [1 - low - high for low, high in zip(lowest, negated, strict=True)]

    def least(self, prefixes: Sequence[_Prefix]) -> Iterator[tuple[dict[int, int], bool]]:
        """For each partial ranking, yield the fewest violations possible of each unranked
        constraint.

        Only the candidates that survive the partial ranking count. With the counts comes whether
        one survivor has them all at once.
        """
        questions = [list(self._questions(prefix)) for prefix in prefixes]
        totals = iter(self._least_costs([weights for asked in questions for _, weights in asked]))
        for prefix, asked in zip(prefixes, questions, strict=True):
            counts = {}
            for k, weights in asked:
                counts[k] = next(totals) - sum(weights[c] * n for c, n in prefix)
            together = counts.pop(-1)
            yield counts, together == sum(counts.values())

    def _questions(self, prefix: _Prefix) -> Iterator[tuple[int, list[int]]]:
        """Yield the sets of weights with which the chart finds the survivors' least counts.

        Each set makes the ranked prefix outweigh everything else. There is one for each unranked
        constraint, with its index, in which it alone of the rest has weight 1. The last has the
        index -1, and gives weight 1 to all the rest.
        """
        rest = [k for k in range(self._count) if k not in dict(prefix)]
        weights, weight = [0] * self._count, sum(self._ranges[k] for k in rest) + 1
        for k, _ in reversed(prefix):
            weights[k], weight = weight, weight * self._ranges[k]
        yield from ((k, [1 if c == k else w for c, w in enumerate(weights)]) for k in rest)
        yield -1, [w or 1 for w in weights]

    def _least_costs(self, rows: Sequence[Sequence[int]]) -> list[int]:
        """Return the least weighted sum of violations that any candidate has, for each row of
        weights.
        """
        violations, totals = self._violations, []
        largest = max(int(np.abs(counts).max()) for counts in violations.by_part.values())
        batch = max(_CELLS // (violations.size + 1) ** 2, 1)
        for at in range(0, len(rows), batch):
            weights = np.array(rows[at : at + batch], object).T
            # Any candidate has fewer than eight parts for each ω. Floats are exact below 2**53.
            bound = 8 * violations.size * (largest + 1) * int(np.abs(weights).sum(axis=0).max())
            is_small = bound < 2**53
            exact = weights.astype(float) if is_small else weights
            values = {part: counts @ exact for part, counts in violations.by_part.items()}
            algebra = Algebra(np.minimum, np.add, np.inf if is_small else 4 * bound)
            least = Chart(violations.size, violations.gen, values, algebra).total
            baselines = violations.baseline @ weights
            totals += [int(cost) + int(base) for cost, base in zip(least, baselines, strict=True)]
        return totals
