"""Lists every candidate of GEN, by following its grammar in all possible ways."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations, islice, product

from prosody_tree.models.optimality.chart import Chart, count_candidates, counting_chart
from prosody_tree.models.optimality.gen_grammar import ROOT, Symbol
from prosody_tree.models.optimality.syntactic_input import LONGEST
from prosody_tree.models.optimality.word_orders import word_orders
from prosody_tree.phonology.structure import IOTA, LEVELS, Domain, Structure

#: The most candidates that are listed for one sentence.
MOST_LISTED = 100_000
#: The most orders of the words that are tried.
_MOST_ORDERS = 5000


class CandidateList:
    """The candidates of GEN for one sentence, which can be counted before they are listed.

    `words` are the sentence's leaves, and `is_content` says which of them are content words.
    """

    def __init__(
        self, options: frozenset[str], words: Sequence[str], is_content: Sequence[bool]
    ) -> None:
        self._options = options
        self._is_content = tuple(x or "clitics" not in options for x in is_content)
        #: The number of candidates, or None if there are over `MOST_LISTED`.
        self.total: int | None = None
        self._orders: list[tuple[int, ...]] = [()]
        if len(words) > LONGEST or self._count([()]) is None:
            return
        if "movement" in options and self._count([()]):
            self._orders = list(islice(word_orders(words, is_content), _MOST_ORDERS + 1))
        if len(self._orders) <= _MOST_ORDERS:
            self.total = self._count(self._orders)

    def _content_in(self, order: tuple[int, ...]) -> tuple[bool, ...]:
        """Say of each leaf whether it is a content word, once the leaves are put in an order."""
        return tuple(self._is_content[k] for k in order) or self._is_content

    def _count(self, orders: Iterable[tuple[int, ...]]) -> int | None:
        """Count the candidates that have these orders, or return None once there are too many."""
        total = 0
        for order in orders:
            total += count_candidates(self._options, self._content_in(order))
            if total > MOST_LISTED:
                return None
        return total

    def candidates(self) -> list[Structure]:
        """Return every candidate, in the order in which ties are broken.

        Those with the fewest reversed pairs of words come first. After that, the order is the one
        that `search.py` describes.
        """
        listed: list[Structure] = []
        for order in sorted(self._orders, key=_reversed_pairs):
            structures = _structures(self._options, self._content_in(order))
            if order:
                root = Domain(IOTA, 0, len(order), order=order)
                structures = [(root, *structure[1:]) for structure in structures]
            listed += structures
        return listed


def _reversed_pairs(order: Sequence[int]) -> int:
    """Count the pairs of words that an order reverses."""
    return sum(left > right for left, right in combinations(order, 2))


@lru_cache(8)
def _structures(options: frozenset[str], is_content: tuple[bool, ...]) -> list[Structure]:
    """Return every structure over some leaves, in the order in which ties are broken."""
    chart = counting_chart(options, is_content)
    structures = _derivations(chart, {}, ROOT, 0, len(is_content)) if chart.total else []
    return sorted(structures, key=lambda s: (len(s), [(d[1], -d[2], -LEVELS[d[0]]) for d in s]))


def _derivations(
    chart: Chart,
    known: dict[tuple[Symbol, int, int], list[Structure]],
    symbol: Symbol,
    start: int,
    end: int,
) -> list[Structure]:
    """Return the domains of each way to build a symbol over a span. `known` caches the results.

    The chart counts those ways, so nothing is built that no candidate has.
    """
    if (symbol, start, end) in known:
        return known[symbol, start, end]
    ways: list[Structure] = []
    for _, body, shell, _ in chart.grammar[symbol]:
        own = (Domain(shell.kind.label, start, end),) if shell and body else ()
        splits = [[(below, start, end) for below in body]]
        if len(body) == 2:
            splits = [[(body[0], start, k), (body[1], k, end)] for k in range(start + 1, end)]
        for items in splits:
            if all(chart.at(*item) for item in items):
                choices = (_derivations(chart, known, *item) for item in items)
                ways += (sum(pieces, own) for pieces in product(*choices))
    known[symbol, start, end] = ways
    return ways
