"""Asks the chart how few violations are possible once the top constraints have been ranked.

The constraints ranked so far are a *prefix*. The candidates that are still tied for best under the
prefix are its *survivors*. Each *step* of a prefix is a constraint's index, with the number of
violations that the survivors have. So `((2, 0), (0, 1))` ranks constraint 2 above constraint 0, and
its survivors have no violation of the first and one of the second.

The chart can only minimise a weighted sum of violations. So a prefix is turned into weights, under
which each survivor costs less than any other candidate. The constraint in question gets the weight
1. Taking the prefix's own cost from the least total then leaves that constraint's violations.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from prosody_tree.models.optimality.chart import Algebra, Chart
from prosody_tree.models.optimality.violations import Violations

#: The steps of a prefix, highest first. Each is a constraint's index and a number of violations.
Prefix = tuple[tuple[int, int], ...]
_CELLS = 40_000  # spans times questions, in one pass of the chart
#: The types that the chart can add in, the quickest first, each with its largest exact number.
_FLOATS = {np.float32: 2**24, np.float64: 2**53}


class Survivors:
    """Answers questions about the survivors of prefixes, many in each pass of the chart."""

    def __init__(self, violations: Violations) -> None:
        self._violations, self.constraints = violations, len(violations.baseline)
        #: How many questions the chart answers in one pass.
        self.batch = max(_CELLS // (violations.size + 1) ** 2, 1)
        parts = (np.abs(c).reshape(-1, self.constraints) for c in violations.by_part.values())
        largest = np.max([counts.max(axis=0) for counts in parts], axis=0)
        # Any candidate has fewer than 24 parts for each word.
        self._bounds = [24 * violations.size * int(count) for count in largest]
        units = np.eye(self.constraints, dtype=int)
        totals = list(self._least_costs([*units.tolist(), *(-units).tolist()]))
        #: For each constraint, the fewest and the most violations that any candidate has.
        self.lowest = totals[: self.constraints]
        self._highest = [-total for total in totals[self.constraints :]]

    def least(self, questions: Sequence[tuple[Prefix, int, int]]) -> list[int]:
        """For each question, return the fewest violations of a constraint that a survivor has.

        A question has three parts: the prefix, the constraint's index, and an upper bound on the
        answer. The bound is the number of violations of any one survivor.
        """
        rows = [self._weights([*prefix, (k, known)]) for prefix, k, known in questions]
        totals = zip(questions, rows, self._least_costs(rows), strict=True)
        return [total - _cost(prefix, weights) for (prefix, _, _), weights, total in totals]

    def completed(
        self, prefixes: Sequence[Prefix], orders: Sequence[Sequence[int]]
    ) -> list[Prefix]:
        """Extend each prefix to a full ranking, and return the steps of that ranking.

        `orders` has a list of all the constraints for each prefix. The unranked constraints are
        added in that order. The numbers of violations in a result are those of its winner.
        """
        prefixes = list(prefixes)
        while waiting := [n for n, prefix in enumerate(prefixes) if len(prefix) < self.constraints]:
            steps = [self._next_steps(prefixes[n], orders[n]) for n in waiting]
            rows = [self._weights([*prefixes[n], *s]) for n, s in zip(waiting, steps, strict=True)]
            totals = self._least_costs(rows)
            for n, added, weights, total in zip(waiting, steps, rows, totals, strict=True):
                # What is left of the total has a digit for each constraint that was added.
                rest = total - _cost(
                    [*prefixes[n], *((k, self.lowest[k]) for k, _ in added)], weights
                )
                for k, _ in added:
                    digit, rest = divmod(rest, weights[k])
                    prefixes[n] += ((k, self.lowest[k] + digit),)
        return prefixes

    def _next_steps(self, prefix: Prefix, order: Sequence[int]) -> list[tuple[int, int]]:
        """Return the next constraints of `order` to add to a prefix, each with its worst count.

        Each added constraint multiplies the weights, and floats are exact only up to a limit. So
        this returns as many constraints as floats allow. If even one is too many, the chart must
        use Python's slow integers anyway, and all the remaining constraints are returned.
        """
        ranked = dict(prefix)
        rest = [(k, self._highest[k]) for k in order if k not in ranked]
        for length in range(len(rest), 0, -1):
            if self._bound(self._weights([*prefix, *rest[:length]])) < _FLOATS[np.float64]:
                return rest[:length]
        return rest

    def _weights(self, steps: Sequence[tuple[int, int]]) -> list[int]:
        """Return a weight for each constraint, such that the steps are ranked strictly.

        Each step has an upper bound on the winner's violations. One more violation of a constraint
        must cost more than a rival could save on all the lower constraints. A rival can save only
        the gap between that bound and `lowest`, which keeps the weights small.
        """
        weights, weight = [0] * self.constraints, 1
        for k, count in reversed(steps):
            weights[k], weight = weight, weight * (count - self.lowest[k] + 1)
        return weights

    def _bound(self, weights: Sequence[int]) -> int:
        """Return a number that is above any sum that the chart makes with these weights."""
        return sum(abs(w) * (bound + 1) for w, bound in zip(weights, self._bounds, strict=True))

    def _least_costs(self, rows: Sequence[Sequence[int]]) -> Iterator[int]:
        """Yield the least weighted sum of violations of any candidate, for each row of weights."""
        violations = self._violations
        for at in range(0, len(rows), self.batch):
            batch = rows[at : at + self.batch]
            weights, bound = np.array(batch, object).T, max(map(self._bound, batch))
            kind = next((kind for kind, exact in _FLOATS.items() if bound < exact), object)
            exact = weights.astype(kind)
            values = {part: c.astype(kind) @ exact for part, c in violations.by_part.items()}
            algebra = Algebra(np.minimum, np.add, 4 * bound if kind is object else np.inf)
            least = Chart(violations.size, violations.gen, values, algebra, violations.barred).total
            baselines = violations.baseline @ weights
            yield from (int(cost) + int(base) for cost, base in zip(least, baselines, strict=True))


def _cost(counts: Sequence[tuple[int, int]], weights: Sequence[int]) -> int:
    """Return the weighted sum of some constraints' counts."""
    return sum(weights[k] * count for k, count in counts)
