"""Works over all of GEN without listing it, in cubic time.

A candidate's value is the product of its parts' values, and a chart of spans sums that over all
candidates. What "product" and "sum" mean is the `Algebra`: with + and min the chart finds the least
cost, and with × and + it counts. Each value may be a whole array, so that one pass answers many
questions at once.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.models.optimality.gen import ROOT, Gen, Part, Production, Symbol, grammar, parts

Array = NDArray[Any]
#: The value of each shell by its start and end, and of each joint by its position.
Values = Mapping[Part, Array]


class Algebra(NamedTuple):
    """How alternatives combine, how parts do, and the value of what cannot be."""

    plus: np.ufunc
    times: np.ufunc
    nothing: Any


class Chart:
    """The value of every symbol over every span of a sentence of `size` ω."""

    def __init__(self, size: int, gen: Gen, values: Values, algebra: Algebra) -> None:
        self.size, self.grammar, self.values = size, grammar(gen), values
        self._algebra = algebra
        sample = values[parts(gen)[1][0]]
        shape = (size + 1, size + 1, *sample.shape[1:])

        def table() -> dict[Symbol, Array]:
            return {s: np.full(shape, algebra.nothing, sample.dtype) for s in self.grammar}

        # The same values by start and width, and by end and width, so that a split is two slices.
        self._by_start, self._by_end = table(), table()
        for width in range(1, size + 1):
            for symbol, productions in self.grammar.items():
                if found := [self._of(p, width) for p in productions if _fits(p, width)]:
                    self._store(symbol, width, found)

    def _of(self, production: Production, width: int) -> Array:
        """Return a production's value over each span of one width."""
        plus, times, _ = self._algebra
        _, body, shell, joint = production
        starts, ends = slice(0, self.size - width + 1), slice(width, self.size + 1)
        if len(body) == 2:
            left = self._by_start[body[0]][starts, 1:width]
            right = self._by_end[body[1]][ends, width - 1 : 0 : -1]
            return np.asarray(plus.reduce(times(left, right), axis=1))
        factors = [self._by_start[below][starts, width] for below in body]
        if shell:
            factors.append(np.moveaxis(self.values[shell].diagonal(width), -1, 0))
        if joint:
            factors.append(self.values[joint][ends if joint.left else starts])
        value = factors[0]
        for factor in factors[1:]:
            value = times(value, factor)
        return value

    def _store(self, symbol: Symbol, width: int, alternatives: list[Array]) -> None:
        value = alternatives[0]
        for other in alternatives[1:]:
            value = self._algebra.plus(value, other)
        self._by_start[symbol][: self.size - width + 1, width] = value
        self._by_end[symbol][width:, width] = value

    def at(self, symbol: Symbol, start: int, end: int) -> Any:
        """Return the value of a symbol over a span."""
        return self._by_start[symbol][start, end - start]

    @property
    def total(self) -> Any:
        """The value of all the candidates together."""
        return self.at(ROOT, 0, self.size)


def _fits(production: Production, width: int) -> bool:
    """An ω is one wide, and two symbols are at least two."""
    return width == 1 if not production.body else width >= len(production.body)


def count_candidates(size: int, gen: Gen) -> int:
    """Return how many candidates there are for so many ω."""
    shells, joints = parts(gen)
    ones: dict[Part, Array] = dict.fromkeys(shells, np.ones((size + 1, size + 1), object))
    ones |= dict.fromkeys(joints, np.ones(size + 1, object))
    return int(Chart(size, gen, ones, Algebra(np.add, np.multiply, 0)).total)
