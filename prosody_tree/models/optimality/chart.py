"""The chart, which computes over all of GEN's candidates without listing them, in cubic time.

It is a table like that of a CKY parser. For each symbol of GEN's grammar and each span of ω, it
holds one value that sums up all the ways to build that symbol there. Wide spans are computed from
narrow ones.

The caller gives a value to each part (each shell and joint; see `gen.py`). A candidate's value is
the "product" of its parts' values, and the chart finds the "sum" of that over all candidates. An
`Algebra` says what those two operations are:

    sum         product     a part's value      the result
    +           ×           1                   the number of candidates
    min         +           its cost            the cost of the best candidate
    logaddexp   +           its harmony         the log of MaxEnt's normalising constant

Each value may be a whole array. Each of its *columns* is then a separate calculation, so one pass
answers many questions at once.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.models.optimality.gen import Gen, Part
from prosody_tree.models.optimality.gen_grammar import ROOT, Production, Symbol, grammar, parts
from prosody_tree.phonology.structure import OMEGA, WORD

Array = NDArray[Any]


class Algebra(NamedTuple):
    """The arithmetic that a chart uses, also known as a semiring.

    `plus` combines alternative ways to build something, and `times` combines the parts of one way.
    `nothing` is the value of what cannot be built, such as a count of 0 or an infinite cost.
    """

    plus: np.ufunc
    times: np.ufunc
    nothing: Any


NUMBERS = Algebra(np.add, np.multiply, 0)
LOGARITHMS = Algebra(np.logaddexp, np.add, -np.inf)


class Chart:
    """A table with the value of every symbol of GEN over every span of `size` leaves.

    `values` gives the value of each shell by its start and end, and of each joint by its position.
    The table is filled when it is made, and `total` is then the value of all the candidates
    together. `barred` marks the spans at which a shell may not stand; see `barred_shells`.
    """

    def __init__(
        self,
        size: int,
        gen: Gen,
        values: Mapping[Part, Array],
        algebra: Algebra,
        barred: Mapping[Part, Array],
    ) -> None:
        self.size, self.grammar, self.values = size, grammar(gen), dict(values)
        for part, is_barred in barred.items():
            self.values[part] = values[part].copy()
            self.values[part][is_barred] = algebra.nothing
        self._algebra, self._any_joint = algebra, parts(gen)[1][0]
        # The same values by start and width, and by end and width, so that a split is two slices.
        self._by_start, self._by_end = self._empty_table(), self._empty_table()
        for width in range(1, size + 1):
            for symbol, productions in self.grammar.items():
                if alternatives := [self._value(p, width) for p in productions if _fits(p, width)]:
                    value = reduce(algebra.plus, alternatives)
                    self._by_start[symbol][: size - width + 1, width] = value
                    self._by_end[symbol][width:, width] = value

    def _empty_table(self) -> dict[Symbol, Array]:
        """Return an empty array for each symbol, indexed by a position and a width."""
        sample = self.values[self._any_joint]
        shape = len(self.grammar), self.size + 1, *sample.shape
        return dict(zip(self.grammar, self._blank(shape, sample), strict=True))

    def _blank(self, shape: tuple[int, ...], like: Array) -> Array:
        """Return an array that is filled with the algebra's value for "impossible"."""
        nothing = self._algebra.nothing
        return np.full(shape, nothing, like.dtype) if nothing else np.zeros(shape, like.dtype)

    def _value(self, production: Production, width: int) -> Array:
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
        return reduce(times, factors)

    def at(self, symbol: Symbol, start: int, end: int) -> Any:
        """Return the value of a symbol over a span."""
        return self._by_start[symbol][start, end - start]

    @property
    def total(self) -> Any:
        """The value of all the candidates together."""
        return self.at(ROOT, 0, self.size)

    def totals(self, sizes: Array) -> Array:
        """Return the value of all the candidates for each of several sentences in one chart.

        Each sentence is a column of the values, and `sizes` gives its length in ω.
        """
        return np.asarray(self._by_start[ROOT][0, sizes, np.arange(len(sizes))])

    def totals_by_part(self, sizes: Array | None = None) -> dict[Part, Array]:
        """Return, for each part at each span or position, the summed value of the candidates with
        it.

        Dividing that by the chart's total gives the probability of the part. If the columns are
        sentences of different lengths, `sizes` gives those lengths.

        This is the outside pass of the inside-outside algorithm. It takes the productions in
        reverse, and hands each symbol the value of all that can stand around it.
        """
        plus, times, _ = self._algebra
        by_start, by_end = self._empty_table(), self._empty_table()
        root_span = (0, self.size) if sizes is None else (0, sizes, np.arange(len(sizes)))
        by_start[ROOT][root_span] = times.identity
        by_part = {part: self._blank(cells.shape, cells) for part, cells in self.values.items()}

        def add(cells: Array, value: Array) -> None:
            plus(cells, value, out=cells)

        for width in range(self.size, 0, -1):
            starts, ends = slice(0, self.size - width + 1), slice(width, self.size + 1)
            lefts, rights = (starts, slice(1, width)), (ends, slice(width - 1, 0, -1))
            for symbol, productions in reversed(self.grammar.items()):
                around = plus(by_start[symbol][starts, width], by_end[symbol][ends, width])
                for _, body, shell, joint in (p for p in productions if _fits(p, width)):
                    if len(body) == 2:
                        (left, right), outside = body, around[:, None]
                        add(by_start[left][lefts], times(outside, self._by_end[right][rights]))
                        add(by_end[right][rights], times(outside, self._by_start[left][lefts]))
                        continue
                    at, value = ends if joint and joint.left else starts, around
                    value = times(value, _of_width(self.values[shell], width)) if shell else value
                    value = times(value, self.values[joint][at]) if joint else value
                    for below in body:
                        add(by_start[below][starts, width], value)
                        value = times(value, self._by_start[below][starts, width])
                    if shell:
                        add(_of_width(by_part[shell], width), value)
                    if joint:
                        add(by_part[joint][at], value)
        return by_part


def _of_width(by_span: Array, width: int) -> Array:
    """Return a view of the spans of one width, from an array indexed by start and end."""
    edges = len(by_span)
    return by_span.reshape(edges**2, *by_span.shape[2:])[width :: edges + 1][: edges - width]


def _fits(production: Production, width: int) -> bool:
    """Whether a production can cover a span of this width.

    One with no body makes a leaf, which is exactly one wide. Any other needs a leaf a symbol.
    """
    return width == 1 if not production.body else width >= len(production.body)


def barred_shells(gen: Gen, is_content: Sequence[bool]) -> dict[Part, Array]:
    """Return, for each shell that cannot stand everywhere, the spans at which it cannot.

    `is_content` says of each leaf whether it is a content word. Under `clitics`, an ω has at most
    one content word, and a content word is never a stray syllable.
    """
    if gen.leaf != WORD:
        return {}
    before = np.cumsum([0, *is_content])
    content_words = before[None, :] - before[:, None]
    barred: dict[Part, Array] = {}
    for shell in parts(gen)[0]:
        if shell.kind.label == OMEGA:
            barred[shell] = content_words > 1
        elif shell.kind.label == WORD and shell.kind.mother != OMEGA:
            barred[shell] = content_words > 0
    return barred


def counting_chart(options: frozenset[str], is_content: Sequence[bool]) -> Chart:
    """Return the chart that counts the ways to build each symbol over these leaves."""
    gen, size = Gen(options), len(is_content)
    shells, joints = parts(gen)
    ones: dict[Part, Array] = dict.fromkeys(shells, np.ones((size + 1, size + 1), object))
    ones |= dict.fromkeys(joints, np.ones(size + 1, object))
    return Chart(size, gen, ones, NUMBERS, barred_shells(gen, is_content))


@lru_cache(1024)
def count_candidates(options: frozenset[str], is_content: tuple[bool, ...]) -> int:
    """Return how many candidates there are over these leaves, in this one order."""
    return int(counting_chart(options, is_content).total)
