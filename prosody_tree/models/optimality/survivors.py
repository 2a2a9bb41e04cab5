"""Asks the chart how few violations are possible once the top constraints have been ranked.

The constraints ranked so far are a *prefix*, and the candidates that are best on it are its
*survivors*. The chart knows only weights, so a prefix is turned into weights under which its
survivors cost less than any other candidate.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from prosody_tree.models.optimality.chart import Algebra, Chart
from prosody_tree.models.optimality.violations import Violations

#: The constraints ranked so far, highest first, each with the survivors' count of it.
Prefix = tuple[tuple[int, int], ...]
_CELLS = 40_000  # spans times questions, in one pass of the chart
#: The types that the chart can add in, the quickest first, each with its largest exact number.
_FLOATS = {np.float32: 2**24, np.float64: 2**53}


class Survivors:
    """Finds the least counts of violations among the survivors of many prefixes at once."""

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
        """Return the fewest violations of a constraint that a survivor has, for each question.

        A question is a prefix, a constraint, and a count of it that some survivor is known to have.
        """
        rows = [self._weights([*prefix, (k, known)]) for prefix, k, known in questions]
        totals = zip(questions, rows, self._least_costs(rows), strict=True)
        return [total - _cost(prefix, weights) for (prefix, _, _), weights, total in totals]

    def completed(
        self, prefixes: Sequence[Prefix], orders: Sequence[Sequence[int]]
    ) -> list[Prefix]:
        """Rank the other constraints below each prefix, in the order that goes with it.

        Each result has every constraint, with the counts of the candidate that then wins.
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
        """Return as many unranked constraints as one question in floats can settle, or else all.

        Each comes with the highest count that it can have.
        """
        ranked = dict(prefix)
        rest = [(k, self._highest[k]) for k in order if k not in ranked]
        for length in range(len(rest), 0, -1):
            if self._bound(self._weights([*prefix, *rest[:length]])) < _FLOATS[np.float64]:
                return rest[:length]
        return rest

    def _weights(self, steps: Sequence[tuple[int, int]]) -> list[int]:
        """Return weights that rank some constraints strictly, given the most that the winner has
        of each.

        One more violation of a constraint must cost more than a candidate can save on those below.
        It can save only as many as the winner has beyond the lowest, so the weights stay small.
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
