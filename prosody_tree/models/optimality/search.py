"""Finds the best candidates under a ranking, from a chart of least costs.

A strict ranking becomes plain addition if each stratum's count of violations is one digit of a
large number, highest first. In base 10, the counts 0, 2 and 1 would cost 021, which beats 100.

Below those digits stand the ones that break ties. Fewer brackets win, and then, at the first place
where two candidates differ, the one that opens the longer domain. So no two candidates cost the
same.
"""

import heapq
from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import combinations, count
from math import prod
from typing import NamedTuple

import numpy as np

from prosody_tree.models.optimality.chart import Algebra, Array, Chart
from prosody_tree.models.optimality.gen import Part, Shell, breaks_at
from prosody_tree.models.optimality.gen_grammar import ROOT, Symbol, parts
from prosody_tree.models.optimality.violations import Violations
from prosody_tree.phonology.structure import IOTA, LEVELS, Domain, Structure

#: One cell of the chart: a symbol of GEN's grammar, with the start and end of its span.
_Item = tuple[Symbol, int, int]
#: Bits for one stratum's count, which is far more than any sentence needs.
_DIGIT = 48


class _Way(NamedTuple):
    """One way to build a cell of the chart: its least cost, and the cells that it is made of."""

    cost: int
    items: tuple[_Item, ...]


def strict_weights(strata: Sequence[Sequence[int]]) -> list[int]:
    """Turn a strict ranking into integer weights that order the candidates in the same way.

    `strata` has the indices of the constraints in each stratum, highest first. One violation in a
    stratum outweighs all that a sentence can have in the strata below.
    """
    ranks = {k: rank for rank, stratum in enumerate(reversed(strata)) for k in stratum}
    return [1 << _DIGIT * ranks[k] for k in range(len(ranks))]


class Search:
    """A search that lists one sentence's candidates from best to worst under integer weights.

    If `breaks` is given, only the candidates that have exactly those breaks are listed.
    """

    def __init__(
        self, violations: Violations, weights: Sequence[int], breaks: Collection[int] | None = None
    ) -> None:
        size = self._size = violations.size
        self._leaf = violations.gen.leaf
        self._tie_bits = (LEVELS[IOTA] - LEVELS[self._leaf]) * size * size + _DIGIT
        self._barred = (max(map(abs, weights)) + 1) << (self._tie_bits + _DIGIT)
        shifted = np.array([weight << self._tie_bits for weight in weights], object)
        costs: dict[Part, Array] = {}
        for part, counts in violations.by_part.items():
            used = counts.reshape(-1, len(shifted)).any(axis=0)
            costs[part] = counts[..., used] @ shifted[used]
            if isinstance(part, Shell) and part.kind.label != self._leaf:
                costs[part] = costs[part] + _bracket_costs(size, part.kind.label, self._leaf)
        impossible = 2 * self._barred
        if breaks is not None:
            is_break = np.array([position in breaks for position in range(size + 1)])
            for joint in (joint for joint in parts(violations.gen)[1] if joint.is_inner):
                is_wrong = is_break != breaks_at(joint)
                costs[joint] = np.where(is_wrong, np.array(impossible, object), costs[joint])
        least = Algebra(np.minimum, np.add, impossible)
        self._chart = Chart(size, violations.gen, costs, least, violations.barred)
        # A cached method would make a cycle, and so keep the chart until the collector next runs.
        self._ways = cache(partial(self._find_ways, self._chart, self._barred))

    @staticmethod
    def _find_ways(chart: Chart, barred: int, item: _Item) -> list[_Way]:
        """Return every way to build a cell of the chart that costs less than `barred`, cheapest
        first.
        """
        (symbol, start, end), ways = item, []
        for _, body, shell, joint in chart.grammar[symbol]:
            cost = chart.values[shell][start, end] if shell else 0
            cost += chart.values[joint][end if joint.left else start] if joint else 0
            splits: list[tuple[_Item, ...]] = [tuple((below, start, end) for below in body)]
            if not body and end - start > 1:
                continue
            if len(body) == 2:
                splits = [((body[0], start, k), (body[1], k, end)) for k in range(start + 1, end)]
            for items in splits:
                ways.append(_Way(cost + sum(chart.at(*below) for below in items), items))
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
                if symbol.stage == "whole" and symbol.kind.label != self._leaf:
                    made += (Domain(symbol.kind.label, start, end),)
                waiting, choice = ways[choice].items + waiting[1:], 0
            yield made

    def winners(self) -> int:
        """Count the candidates that tie for best, before ties are broken."""
        return self._count_ties({}, (ROOT, 0, self._size))

    def _count_ties(self, counts: dict[_Item, int], item: _Item) -> int:
        """Count the ways to build a cell of the chart that tie for its least cost.

        The digits that break ties are ignored. `counts` caches the results.
        """
        if item not in counts:
            ways = self._ways(item)
            best = (w for w in ways if w.cost >> self._tie_bits == ways[0].cost >> self._tie_bits)
            count_ties = partial(self._count_ties, counts)
            counts[item] = sum(prod(map(count_ties, way.items)) for way in best)
        return counts[item]


@lru_cache(8)
def _bracket_costs(size: int, label: str, leaf: str) -> Array:
    """Return the tie-breaking cost of a domain with this label, by its start and end.

    Every domain costs about the same, so fewer brackets win. One that comes earlier in preorder
    costs a little less. `leaf` is the label of the leaves, which have no brackets.
    """
    costs = np.zeros((size + 1, size + 1), object)
    labels, height = LEVELS[IOTA] - LEVELS[leaf], LEVELS[label] - LEVELS[leaf] - 1
    for start, end in combinations(range(size + 1), 2):
        place = labels * ((size - 1 - start) * size + end - 1) + height
        costs[start, end] = (1 << labels * size * size) - (1 << place)
    return costs
