"""Works over all of GEN without listing it, in cubic time.

A candidate's value is the product of its parts' values, and a chart of spans sums that over all
candidates. What "product" and "sum" mean is the `Algebra`: with + and min the chart finds the least
cost, and with × and + it counts or finds probabilities. Each value may be a whole array, so that
one pass answers many questions at once.
"""

from collections.abc import Mapping
from functools import cache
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


NUMBERS = Algebra(np.add, np.multiply, 0)
LOGARITHMS = Algebra(np.logaddexp, np.add, -np.inf)


class Chart:
    """The value of every symbol over every span of a sentence of `size` ω."""

    def __init__(self, size: int, gen: Gen, values: Values, algebra: Algebra) -> None:
        self.size, self.grammar, self.values = size, grammar(gen), values
        self._algebra, self._a_joint = algebra, parts(gen)[1][0]
        # The same values by start and width, and by end and width, so that a split is two slices.
        self._by_start, self._by_end = self._table(), self._table()
        for width in range(1, size + 1):
            for symbol, productions in self.grammar.items():
                if found := [self._of(p, width) for p in productions if _fits(p, width)]:
                    self._store(symbol, width, found)

    def _table(self) -> dict[Symbol, Array]:
        sample = self.values[self._a_joint]
        shape = len(self.grammar), self.size + 1, *sample.shape
        return dict(zip(self.grammar, self._blank(shape, sample), strict=True))

    def _blank(self, shape: tuple[int, ...], like: Array) -> Array:
        nothing = self._algebra.nothing
        return np.full(shape, nothing, like.dtype) if nothing else np.zeros(shape, like.dtype)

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
            factors.append(_of_width(self.values[shell], width))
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

    def totals(self, sizes: Array) -> Array:
        """Return the total of each column, where each is a sentence that stops at its own size."""
        return np.asarray(self._by_start[ROOT][0, sizes, np.arange(len(sizes))])

    def through(self, sizes: Array | None = None) -> dict[Part, Array]:
        """Return the value of the candidates that have each part, by its span or position.

        This is the outside pass. It takes the productions in reverse, and hands each symbol the
        value of all that can stand around it.
        """
        plus, times, _ = self._algebra
        by_start, by_end = self._table(), self._table()
        whole = (0, self.size) if sizes is None else (0, sizes, np.arange(len(sizes)))
        by_start[ROOT][whole] = times.identity
        found = {part: self._blank(own.shape, own) for part, own in self.values.items()}

        def add(cells: Array, value: Array) -> None:
            plus(cells, value, out=cells)

        for width in range(self.size, 0, -1):
            starts, ends = slice(0, self.size - width + 1), slice(width, self.size + 1)
            lefts, rights = (starts, slice(1, width)), (ends, slice(width - 1, 0, -1))
            for symbol, productions in reversed(self.grammar.items()):
                around = plus(by_start[symbol][starts, width], by_end[symbol][ends, width])
                for _, body, shell, joint in (p for p in productions if _fits(p, width)):
                    if len(body) == 2:
                        left, right = body
                        add(
                            by_start[left][lefts],
                            times(around[:, None], self._by_end[right][rights]),
                        )
                        add(
                            by_end[right][rights],
                            times(around[:, None], self._by_start[left][lefts]),
                        )
                        continue
                    at, value = ends if joint and joint.left else starts, around
                    value = times(value, _of_width(self.values[shell], width)) if shell else value
                    value = times(value, self.values[joint][at]) if joint else value
                    for below in body:
                        add(by_start[below][starts, width], value)
                        value = times(value, self._by_start[below][starts, width])
                    if shell:
                        add(_of_width(found[shell], width), value)
                    if joint:
                        add(found[joint][at], value)
        return found


def _of_width(by_span: Array, width: int) -> Array:
    """Return a view of the spans of one width."""
    edges = len(by_span)
    return by_span.reshape(edges**2, *by_span.shape[2:])[width :: edges + 1][: edges - width]


def _fits(production: Production, width: int) -> bool:
    """An ω is one wide, and two symbols are at least two."""
    return width == 1 if not production.body else width >= len(production.body)


@cache
def count_candidates(size: int, gen: Gen) -> int:
    """Return how many candidates there are for so many ω."""
    shells, joints = parts(gen)
    ones: dict[Part, Array] = dict.fromkeys(shells, np.ones((size + 1, size + 1), object))
    ones |= dict.fromkeys(joints, np.ones(size + 1, object))
    return int(Chart(size, gen, ones, NUMBERS).total)
