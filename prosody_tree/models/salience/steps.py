"""The records of a derivation's steps, each of which can explain why it was taken."""

from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.models.conditions.expressions import Bindings, Condition, Sum
from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.models.salience.rules import Branch, Preference, Rewrite


class Choice(NamedTuple):
    """One match of a rule's pattern: the phrases that it matched, and the grouping that was chosen.

    It also keeps the conditions that were tried, so that the choice can be explained.
    """

    rewrite: Rewrite
    branch: Branch
    conditions: Sequence[Condition]
    bindings: Bindings

    @property
    def merit(self) -> int:
        """How good this match is by the rewrite's `where` clause; the greater, the better."""
        preference = self.rewrite.preference
        return preference.sign * preference.measure.value(self.bindings) if preference else 0

    def show(self) -> str:
        """Explain why the branch was taken, as in `Y is NP, so (X Y)`."""
        facts = [condition.show(self.bindings) for condition in self.conditions]
        if not facts and len(self.rewrite.branches) > 1:
            facts = [f"no {e.name}" for e in self.rewrite.pattern if e.name not in self.bindings]
        if preference := self.rewrite.preference:
            facts.append(f"{preference.measure.named(self.bindings)} is the {preference.extreme}")
        grouping = self.branch.grouping
        return f"{' and '.join(facts)}, so {grouping}" if facts else grouping


class Cut(NamedTuple):
    """A record of where a `divide` rule cut a stretch in two, and how good that place was.

    `sides` binds X and Y to the two parts.
    """

    sides: Bindings
    preference: Preference
    merit: int
    #: The merit and the position of the next best place.
    rival: tuple[int, int] | None

    def explain(self) -> tuple[str, str]:
        """Return the name of the reason that gave this cut most points, and an explanation.

        The name is empty if no reason favoured the cut. The explanation gives the score of this
        place, and that of the next best place.
        """
        material, preference = self.sides["Y"].material, self.preference
        chief, shares = material.weigher.explain(self.sides) if preference.weighs else ("", [])
        reason = f"{preference.measure.written} = {preference.sign * self.merit}"
        if shares:
            reason += f" ({', '.join([f'{name} {amount:+}' for name, amount in shares])})"
        if self.rival:
            word = material.analysis.written[self.rival[1]]
            reason += f", against {preference.sign * self.rival[0]} before “{word}”"
        return chief, reason


class Step(NamedTuple):
    """One step of a derivation: the join of two neighbouring phrases into a new node."""

    rule: str
    node: Phrase
    left: Phrase
    right: Phrase
    #: The strongest that the boundary may be.
    cap: int
    #: What led to the join; None if no rule made it.
    why: Choice | Cut | None
    #: The sum that gave the index, if the rule has its own.
    formula: Sum | None

    def explain(self) -> tuple[str, str]:
        """Return the name of the rule or reason that made this join, and an explanation.

        The explanation ends with the arithmetic of the new node's index.
        """
        if isinstance(self.why, Cut):
            chief, why = self.why.explain()
        else:
            chief, why = "", self.why.show() if self.why else "no rule joins these"
        working = f"{self.left.index} + {self.right.index} + 1"
        if self.formula and isinstance(self.why, Choice):
            working = self.formula.arithmetic(self.why.bindings)
        if working != str(self.node.index):
            working += f" = {self.node.index}"
        return chief or self.rule, f"{why}; index {working}"
