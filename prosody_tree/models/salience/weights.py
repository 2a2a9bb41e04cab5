"""Named weights, which add up to how good a place the juncture of X and Y is for a boundary."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from prosody_tree.models.conditions.compiler import Compiler, added
from prosody_tree.models.conditions.expressions import Bindings, Condition, Junction, Sum, conjuncts


class Term(NamedTuple):
    """One line of a weight. Its condition is kept in two parts: what is local, and the rest."""

    weight: str
    amount: Sum
    at_juncture: Junction
    otherwise: Junction

    @classmethod
    def of(cls, weight: str, amount: Sum, conditions: Iterable[Condition | None]) -> "Term":
        """Return a term that counts where all the conditions hold."""
        parts = [part for condition in conditions for part in conjuncts(condition)]
        local = Junction([part for part in parts if part.local], deciding=False)
        rest = Junction([part for part in parts if not part.local], deciding=False)
        return cls(weight, amount, local, rest)

    @property
    def is_settled(self) -> bool:
        """Whether it is the same at a juncture, however far X and Y reach."""
        return self.amount.local and not self.otherwise.conditions

    def code(self, compiler: Compiler, at_juncture: str) -> str:
        """Return the code for its amount, given that for the local part of its condition."""
        rest = self.otherwise.code(compiler)
        return f"({self.amount.code(compiler)} if {at_juncture} and {rest} else 0)"


class Weight(NamedTuple):
    """A reason for or against a boundary, which `--without` can drop by its name."""

    name: str
    terms: list[Term]


class CompiledWeights:
    """All the weights of a rule set, as functions.

    What is `known` of a juncture is a list: for each settled term its amount, for each other term
    whether its local part holds, and last the sum of the settled ones.
    """

    def __init__(self, weights: Sequence[Weight]) -> None:
        terms = [term for weight in weights for term in weight.terms]
        self.terms = sorted(terms, key=lambda term: not term.is_settled)
        self._settled = sum(term.is_settled for term in terms)
        #: The weights that do not count everywhere.
        self.cues = {t.weight for t in terms if t.at_juncture.conditions or t.otherwise.conditions}

    @cached_property
    def known(self) -> Callable[[Bindings], list[int]]:
        """The function that works out what is local."""
        compiler = Compiler()
        local = [term.at_juncture.code(compiler) for term in self.terms]
        amounts = [
            t.code(compiler, own)
            for t, own in zip(self.terms[: self._settled], local, strict=False)
        ]
        rest = "".join(f"{code}, " for code in local[self._settled :])
        return compiler.function(f"[*(settled := [{', '.join(amounts)}]), {rest}sum(settled)]")

    @cached_property
    def total(self) -> Callable[[Bindings, list[int]], int]:
        """The function that adds up the weights, given what is known."""
        compiler = Compiler()
        return compiler.function(added(["known[-1]", *self._open(compiler)]), "known")

    @cached_property
    def amounts(self) -> Callable[[Bindings, list[int]], list[int]]:
        """The function that gives the amount of each of the `terms`, given what is known."""
        compiler = Compiler()
        amounts = ", ".join(self._open(compiler))
        return compiler.function(f"[*known[:{self._settled}], {amounts}]", "known")

    def _open(self, compiler: Compiler) -> list[str]:
        numbered = list(enumerate(self.terms))[self._settled :]
        return [term.code(compiler, f"known[{k}]") for k, term in numbered]


class Scales:
    """Weighs the junctures of one sentence, working out what is local only once for each."""

    def __init__(self, weights: CompiledWeights) -> None:
        self._weights = weights
        self._junctures: dict[int, list[int]] = {}

    def total(self, bindings: Bindings) -> int:
        """Return the sum of all the weights at the juncture of X and Y."""
        known = self._junctures.get(bindings["Y"].start) or self._known(bindings)
        return self._weights.total(bindings, known)

    def shares(self, bindings: Bindings) -> list[tuple[str, int]]:
        """Return each weight that counts at the juncture, with its amount, heaviest first."""
        known = self._junctures.get(bindings["Y"].start) or self._known(bindings)
        amounts = self._weights.amounts(bindings, known)
        shares: dict[str, int] = {}
        for term, amount in compress(zip(self._weights.terms, amounts, strict=True), amounts):
            shares[term.weight] = shares.get(term.weight, 0) + amount
        return sorted([share for share in shares.items() if share[1]], key=lambda s: -s[1])

    def chief(self, shares: Sequence[tuple[str, int]]) -> str:
        """Name the heaviest reason for a boundary, apart from the weights that count everywhere."""
        cues = self._weights.cues
        return next((name for name, amount in shares if amount > 0 and name in cues), "")

    def _known(self, bindings: Bindings) -> list[int]:
        return self._junctures.setdefault(bindings["Y"].start, self._weights.known(bindings))
