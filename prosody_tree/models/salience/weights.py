"""Named weights, which add up to how good a place the juncture of X and Y is for a boundary."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from prosody_tree.models.salience.expressions import Bindings, Condition, Junction, Sum, conjuncts

_Amounts = list[tuple[str, int]]
_AMOUNT = itemgetter(1)


class Term(NamedTuple):
    """One line of a weight. Its condition is kept in two parts: what is local, and the rest."""

    weight: str
    amount: Sum
    at_juncture: Condition | None
    otherwise: Condition | None

    @classmethod
    def of(cls, weight: str, amount: Sum, conditions: Iterable[Condition | None]) -> "Term":
        """Return a term that counts where all the conditions hold."""
        parts = [part for condition in conditions for part in conjuncts(condition)]
        local = [part for part in parts if part.local]
        rest = [part for part in parts if not part.local]
        return cls(weight, amount, _all_of(local), _all_of(rest))


def _all_of(parts: Sequence[Condition]) -> Condition | None:
    return Junction(parts, deciding=False) if len(parts) > 1 else next(iter(parts), None)


@dataclass
class Weight:
    """A reason for or against a boundary, which `--without` can drop by its name."""

    name: str
    terms: list[Term] = field(default_factory=list)


class _Juncture(NamedTuple):
    #: What the local terms give, each and in all.
    amounts: _Amounts
    total: int
    #: The terms that may count here, depending on how far X and Y reach.
    open_terms: list[Term]


class Scales:
    """Weighs the junctures of one sentence, working out what is local only once for each."""

    def __init__(self, weights: Sequence[Weight]) -> None:
        self._terms = [term for weight in weights for term in weight.terms]
        self._cues = {term.weight for term in self._terms if term.at_juncture or term.otherwise}
        self._junctures: dict[int, _Juncture] = {}
        # A juncture is last weighed as it is cut, and its explanation and strength ask again.
        self._last: dict[int, tuple[tuple[int, int], tuple[int, _Amounts]]] = {}

    def total(self, bindings: Bindings) -> int:
        """Return the sum of all the weights at the juncture of X and Y."""
        return self._weigh(bindings)[0]

    def shares(self, bindings: Bindings) -> list[tuple[str, int]]:
        """Return each weight that counts at the juncture, with its amount, heaviest first."""
        shares: dict[str, int] = {}
        for name, amount in self._weigh(bindings)[1]:
            shares[name] = shares.get(name, 0) + amount
        return sorted([item for item in shares.items() if item[1]], key=_AMOUNT, reverse=True)

    def chief(self, shares: Sequence[tuple[str, int]]) -> str:
        """Name the heaviest reason for a boundary, apart from the weights that count everywhere."""
        return next((name for name, amount in shares if amount > 0 and name in self._cues), "")

    def _weigh(self, bindings: Bindings) -> tuple[int, _Amounts]:
        left, right = bindings["X"], bindings["Y"]
        known = self._last.get(right.start)
        if known and known[0] == (left.start, right.end):
            return known[1]
        local, total, open_terms = self._junctures.get(right.start) or self._juncture(bindings)
        amounts = local.copy()
        for name, amount, _, condition in open_terms:
            if condition is None or condition.holds(bindings):
                value = amount.value(bindings)
                amounts.append((name, value))
                total += value
        self._last[right.start] = (left.start, right.end), (total, amounts)
        return total, amounts

    def _juncture(self, bindings: Bindings) -> _Juncture:
        local, open_terms = [], []
        for term in self._terms:
            name, amount, at_juncture, otherwise = term
            if at_juncture and not at_juncture.holds(bindings):
                continue
            if otherwise or not amount.local:
                open_terms.append(term)
            else:
                local.append((name, amount.value(bindings)))
        found = _Juncture(local, sum(map(_AMOUNT, local)), open_terms)
        self._junctures[bindings["Y"].start] = found
        return found
