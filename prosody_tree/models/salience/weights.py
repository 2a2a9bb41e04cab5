"""The reasons of a rule file, whose points add up to how good a juncture is for a boundary.

A file declares a reason for or against a boundary with the keyword `weight`, and the classes here
are named after that keyword. Each line of a reason is a `Term`, which adds or subtracts points:

    weight clause_corner:
        + 9 if Y starts with coordinator

A `divide` rule scores the same juncture many times, with an X and a Y that reach to different
places. So each line of a reason is split into its *local* part, which looks only at the juncture
and is computed once, and the rest.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from prosody_tree.models.conditions.compiler import Compiler, sum_code
from prosody_tree.models.conditions.expressions import Bindings, Condition, Junction, Sum, conjuncts


class Term(NamedTuple):
    """One line of a reason, such as `+ 5 if Y is PP`: its points, and the condition for them.

    The condition is kept in two parts. `at_juncture` looks only at where X ends and Y starts, and
    `otherwise` is the rest.
    """

    #: The name of the reason that the term belongs to.
    name: str
    amount: Sum
    at_juncture: Junction
    otherwise: Junction

    @classmethod
    def of(cls, name: str, amount: Sum, conditions: Iterable[Condition | None]) -> "Term":
        """Make a term of a reason, which adds `amount` points where all the conditions hold."""
        parts = [part for condition in conditions for part in conjuncts(condition)]
        local = Junction([part for part in parts if part.local], is_or=False)
        rest = Junction([part for part in parts if not part.local], is_or=False)
        return cls(name, amount, local, rest)

    @property
    def is_settled(self) -> bool:
        """Whether the term's value depends only on the juncture, and not on how far X and Y
        reach.
        """
        return self.amount.local and not self.otherwise.conditions

    def code(self, compiler: Compiler, at_juncture: str) -> str:
        """Return the Python source for the term's amount, which is 0 where its condition fails.

        `at_juncture` is the source for the local part of the condition.
        """
        rest = self.otherwise.code(compiler)
        return f"({self.amount.code(compiler)} if {at_juncture} and {rest} else 0)"


class CompiledWeights:
    """All the reasons of a rule set, compiled to Python functions.

    `local_values` is called once for each juncture, and `total` and `amounts` then reuse its list.
    That list has the amount of each settled term, then whether each other term's local part holds,
    and last the sum of the settled terms.
    """

    def __init__(self, terms: Sequence[Term]) -> None:
        self.terms = sorted(terms, key=lambda term: not term.is_settled)
        self._settled = sum(term.is_settled for term in terms)
        #: The names of the reasons that have a condition.
        self.cues = {t.name for t in terms if t.at_juncture.conditions or t.otherwise.conditions}

    @cached_property
    def local_values(self) -> Callable[[Bindings], list[int]]:
        """A compiled function that evaluates the parts of the reasons that need only the juncture.

        It takes the phrases X and Y, and returns the list that `total` and `amounts` need.
        """
        compiler = Compiler()
        settled, others = self.terms[: self._settled], self.terms[self._settled :]
        amounts = ", ".join(t.code(compiler, t.at_juncture.code(compiler)) for t in settled)
        tests = "".join(f"{term.at_juncture.code(compiler)}, " for term in others)
        return compiler.function(f"[*(settled := [{amounts}]), {tests}sum(settled)]")

    @cached_property
    def total(self) -> Callable[[Bindings, list[int]], int]:
        """A compiled function that returns the total points between X and Y.

        It takes the phrases, and the list that `local_values` gave for their juncture.
        """
        compiler = Compiler()
        return compiler.function(sum_code(["local[-1]", *self._unsettled_code(compiler)]), "local")

    @cached_property
    def amounts(self) -> Callable[[Bindings, list[int]], list[int]]:
        """A compiled function that lists the points that each term adds between X and Y.

        It takes the phrases, and the list that `local_values` gave for their juncture.
        """
        compiler = Compiler()
        amounts = ", ".join(self._unsettled_code(compiler))
        return compiler.function(f"[*local[:{self._settled}], {amounts}]", "local")

    def _unsettled_code(self, compiler: Compiler) -> list[str]:
        """Return the Python source for each term that depends on more than the juncture."""
        numbered = list(enumerate(self.terms))[self._settled :]
        return [term.code(compiler, f"local[{k}]") for k, term in numbered]


class Weigher:
    """Adds up the points of a rule file's reasons at the junctures of one sentence.

    What depends on a juncture alone is computed once, and cached.
    """

    def __init__(self, weights: CompiledWeights) -> None:
        self._weights = weights
        self._junctures: dict[int, list[int]] = {}

    def total(self, bindings: Bindings) -> int:
        """Return the total points at the juncture of X and Y."""
        local = self._junctures.get(bindings["Y"].start) or self._cache_local(bindings)
        return self._weights.total(bindings, local)

    def explain(self, bindings: Bindings) -> tuple[str, list[tuple[str, int]]]:
        """Return the name of the chief reason at the juncture, and each reason with its points.

        The reasons with the most points are listed first. The chief is the first that favours a
        boundary and has a condition. Its name is empty if there is no such reason.
        """
        local = self._junctures.get(bindings["Y"].start) or self._cache_local(bindings)
        amounts = self._weights.amounts(bindings, local)
        shares: dict[str, int] = {}
        for term, amount in compress(zip(self._weights.terms, amounts, strict=True), amounts):
            shares[term.name] = shares.get(term.name, 0) + amount
        ranked = sorted([share for share in shares.items() if share[1]], key=lambda s: -s[1])
        cues = (name for name, amount in ranked if amount > 0 and name in self._weights.cues)
        return next(cues, ""), ranked

    def _cache_local(self, bindings: Bindings) -> list[int]:
        """Compute and cache the values that depend only on the juncture of X and Y."""
        return self._junctures.setdefault(bindings["Y"].start, self._weights.local_values(bindings))
