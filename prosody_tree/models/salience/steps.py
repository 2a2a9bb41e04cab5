"""The steps of a derivation, each able to say why it was taken."""

from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.models.conditions.expressions import Bindings, Condition, Sum
from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.models.salience.rules import Branch, Preference, Rewrite


class Choice(NamedTuple):
    """The branch of a rewrite that was taken, and every condition that was tried on the way."""

    rewrite: Rewrite
    branch: Branch
    conditions: Sequence[Condition]
    bindings: Bindings

    @property
    def merit(self) -> int:
        """How good a place this is by the rewrite's preference; the greater, the better."""
        return self.rewrite.preference.merit(self.bindings) if self.rewrite.preference else 0

    def show(self) -> str:
        """State the facts that settled it, and the grouping."""
        facts = [condition.show(self.bindings) for condition in self.conditions]
        if not facts and self.rewrite.branches[1:]:
            facts = [f"no {e.name}" for e in self.rewrite.pattern if e.name not in self.bindings]
        if preference := self.rewrite.preference:
            facts.append(f"{preference.measure.named(self.bindings)} is the {preference.extreme}")
        grouping = self.branch.grouping
        return f"{' and '.join(facts)}, so {grouping}" if facts else grouping


class Cut(NamedTuple):
    """A place at which a stretch was divided, and how good it was by a preference."""

    sides: Bindings
    preference: Preference
    merit: int
    #: The merit and the position of the next best place.
    rival: tuple[int, int] | None

    def account(self) -> tuple[str, str]:
        """Name the weight that did most for it, if any did; and state what each place measured."""
        material, preference = self.sides["Y"].material, self.preference
        shares = material.scales.shares(self.sides) if preference.weighs else []
        account = f"{preference.measure.written} = {preference.sign * self.merit}"
        if shares:
            account += f" ({', '.join([f'{name} {amount:+}' for name, amount in shares])})"
        if self.rival:
            word = material.analysis.written[self.rival[1]]
            account += f", against {preference.sign * self.rival[0]} before “{word}”"
        return material.scales.chief(shares), account


class Step(NamedTuple):
    """One join: the node that it made, and the two daughters."""

    rule: str
    node: Phrase
    left: Phrase
    right: Phrase
    #: The strongest that the boundary may be.
    cap: int
    why: Choice | Cut | None
    #: The sum that gave the index, if the rule has its own.
    formula: Sum | None

    def explained(self) -> tuple[str, str]:
        """Name the rule or the weight that took the step, and say why, with its arithmetic."""
        if isinstance(self.why, Cut):
            chief, why = self.why.account()
        else:
            chief, why = "", self.why.show() if self.why else "no rule joins these"
        working = f"{self.left.index} + {self.right.index} + 1"
        if self.formula and isinstance(self.why, Choice):
            working = self.formula.arithmetic(self.why.bindings)
        result = str(self.node.index)
        return chief or self.rule, f"{why}; index {working}" + f" = {result}" * (working != result)
