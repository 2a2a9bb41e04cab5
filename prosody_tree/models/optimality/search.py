"""The best candidates under a ranking, from a chart of least costs.

Strict ranking becomes plain addition by writing each stratum's count as one digit of a number,
highest first. Below those stand the digits that break ties: fewer brackets win, and then, at the
first place where two candidates differ, the one that opens the longer domain. So no two candidates
cost the same.
"""

import heapq
from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import combinations, count
from math import prod
from typing import NamedTuple

import numpy as np

from prosody_tree.models.optimality.chart import Algebra, Array, Chart
from prosody_tree.models.optimality.gen import ROOT, Part, Shell, Symbol
from prosody_tree.models.optimality.violations import Violations
from prosody_tree.phonology.structure import IOTA, OMEGA, Domain, Structure

#: The constraints of each stratum, highest first, by their places in a profile.
Strata = Sequence[Sequence[int]]
_Item = tuple[Symbol, int, int]
#: Bits for one stratum's count, which is far more than any sentence needs.
_DIGIT = 48


class _Way(NamedTuple):
    """One way to make an item: the least that it can cost, and the items that it is made of."""

    cost: int
    items: tuple[_Item, ...]


def strictly(strata: Strata) -> list[int]:
    """Return weights under which no number of violations below a stratum outweighs one in it."""
    ranks = {k: rank for rank, stratum in enumerate(reversed(strata)) for k in stratum}
    return [1 << _DIGIT * ranks[k] for k in range(len(ranks))]


class Search:
    """The candidates, best first by `whole` weights. With `breaks`, those with just these."""

    def __init__(
        self, violations: Violations, whole: Sequence[int], breaks: Collection[int] | None = None
    ) -> None:
        size = self._size = violations.size
        self._tie_bits = 2 * size * size + _DIGIT
        self._barred = (max(map(abs, whole)) + 1) << (self._tie_bits + _DIGIT)
        weights = np.array([weight << self._tie_bits for weight in whole], object)
        costs: dict[Part, Array] = {}
        for part, counts in violations.of.items():
            used = counts.reshape(-1, len(weights)).any(axis=0)
            costs[part] = counts[..., used] @ weights[used]
            if isinstance(part, Shell) and part.kind.label != OMEGA:
                costs[part] = costs[part] + _brackets(size, part.kind.label)
        for joint, is_wrong in violations.against(breaks).items() if breaks is not None else ():
            costs[joint] = np.where(is_wrong, np.array(2 * self._barred, object), costs[joint])
        self._chart = Chart(
            size, violations.gen, costs, Algebra(np.minimum, np.add, 2 * self._barred)
        )
        # A cached method would make a cycle, and so keep the chart until the collector next runs.
        self._ways = cache(partial(self._find_ways, self._chart, self._barred))

    @staticmethod
    def _find_ways(chart: Chart, barred: int, item: _Item) -> list[_Way]:
        """Return every way to make an item that costs less than `barred`, cheapest first."""
        (symbol, start, end), ways = item, []
        for _, body, shell, joint in chart.grammar[symbol]:
            own = chart.values[shell][start, end] if shell else 0
            own += chart.values[joint][end if joint.left else start] if joint else 0
            splits: list[tuple[_Item, ...]] = [tuple((below, start, end) for below in body)]
            if not body and end - start > 1:
                continue
            if len(body) == 2:
                splits = [((body[0], start, k), (body[1], k, end)) for k in range(start + 1, end)]
            ways += [_Way(own + sum(chart.at(*x) for x in items), items) for items in splits]
        return sorted(way for way in ways if way.cost < barred)

    def candidates(self) -> Iterator[Structure]:
        """Yield every candidate, best first. Each takes time in proportion to its size.

        The cheapest way is followed to the end. At each choice, the next cheapest is left on a heap
        with what it would add, to be taken up when nothing better is left.
        """
        order = count()  # keeps the heap from comparing the rest
        root: _Item = (ROOT, 0, self._size)
        heap: list[tuple[int, int, tuple[_Item, ...], int, Structure]] = [(0, 0, (root,), 0, ())]
        while heap and self._ways(root):
            extra, _, waiting, choice, made = heapq.heappop(heap)
            while waiting:
                (symbol, start, end), ways = waiting[0], self._ways(waiting[0])
                if choice + 1 < len(ways):
                    dearer = extra + ways[choice + 1].cost - ways[choice].cost
                    heapq.heappush(heap, (dearer, next(order), waiting, choice + 1, made))
                if symbol.stage == "whole" and symbol.kind.label != OMEGA:
                    made += (Domain(symbol.kind.label, start, end),)
                waiting, choice = ways[choice].items + waiting[1:], 0
            yield made

    def winners(self) -> int:
        """Count the candidates that no other beats, before ties are broken."""
        return self._ties({}, (ROOT, 0, self._size))

    def _ties(self, known: dict[_Item, int], item: _Item) -> int:
        if item not in known:
            ways = self._ways(item)
            best = (w for w in ways if w.cost >> self._tie_bits == ways[0].cost >> self._tie_bits)
            known[item] = sum(prod(map(partial(self._ties, known), way.items)) for way in best)
        return known[item]


@lru_cache(8)
def _brackets(size: int, label: str) -> Array:
    """Return what a bracket costs, by its span. The earlier it is in preorder, the less that is."""
    costs = np.zeros((size + 1, size + 1), object)
    for start, end in combinations(range(size + 1), 2):
        place = 2 * ((size - 1 - start) * size + end - 1) + (label == IOTA)
        costs[start, end] = (1 << 2 * size * size) - (1 << place)
    return costs
