"""Named weights, which add up to how good a place the juncture of X and Y is for a boundary."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from prosody_tree.models.conditions.expressions import Bindings, Condition, Junction, Sum, conjuncts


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


class Weight(NamedTuple):
    """A reason for or against a boundary, which `--without` can drop by its name."""

    name: str
    terms: list[Term]


class _Juncture(NamedTuple):
    """What is known of a juncture, however far X and Y reach."""

    #: The terms that count here by a fixed amount, with their sum.
    settled: list[Term]
    total: int
    #: The terms that may count here, or whose amount depends on X and Y.
    open: list[Term]


class Scales:
    """Weighs the junctures of one sentence, working out what is local only once for each."""

    def __init__(self, weights: Sequence[Weight]) -> None:
        self._terms = [term for weight in weights for term in weight.terms]
        self._cues = {term.weight for term in self._terms if term.at_juncture or term.otherwise}
        self._junctures: dict[int, _Juncture] = {}

    def total(self, bindings: Bindings) -> int:
        """Return the sum of all the weights at the juncture of X and Y."""
        _, total, open_terms = self._juncture(bindings)
        for _, amount, _, condition in open_terms:
            if condition is None or condition.holds(bindings):
                total += amount.value(bindings)
        return total

    def shares(self, bindings: Bindings) -> list[tuple[str, int]]:
        """Return each weight that counts at the juncture, with its amount, heaviest first."""
        settled, _, open_terms = self._juncture(bindings)
        shares: dict[str, int] = {}
        for name, amount, _, condition in (*settled, *open_terms):
            if condition is None or condition.holds(bindings):
                shares[name] = shares.get(name, 0) + amount.value(bindings)
        return sorted([share for share in shares.items() if share[1]], key=lambda s: -s[1])

    def chief(self, shares: Sequence[tuple[str, int]]) -> str:
        """Name the heaviest reason for a boundary, apart from the weights that count everywhere."""
        return next((name for name, amount in shares if amount > 0 and name in self._cues), "")

    def _juncture(self, bindings: Bindings) -> _Juncture:
        if known := self._junctures.get(position := bindings["Y"].start):
            return known
        settled: list[Term] = []
        open_terms: list[Term] = []
        for term in self._terms:
            if term.at_juncture is None or term.at_juncture.holds(bindings):
                (open_terms if term.otherwise or not term.amount.local else settled).append(term)
        total = sum(term.amount.value(bindings) for term in settled)
        return self._junctures.setdefault(position, _Juncture(settled, total, open_terms))
