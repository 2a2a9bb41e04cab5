"""A rule file, once it has been read."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.models.salience.expressions import Condition, Sum
from prosody_tree.syntax.patterns import Names


@dataclass(frozen=True, slots=True)
class Element:
    """One constituent of a pattern. With no labels, it matches any."""

    name: str
    labels: Names
    optional: bool


@dataclass(frozen=True, slots=True)
class Branch:
    """One way for a clause to group what it has matched, and the condition for taking it."""

    condition: Condition | None
    #: The grouping as it was written.
    grouping: str
    #: For each bracket, innermost first, the element that starts its right daughter.
    joins: tuple[str, ...]
    #: The elements inside a bracket.
    needs: Names
    labels: Names
    index: Sum | None
    cap: int


@dataclass(frozen=True)
class Clause:
    """A pattern, and the branches that are tried in order where it matches."""

    pattern: tuple[Element, ...]
    branches: tuple[Branch, ...]

    @cached_property
    def anchor(self) -> Names:
        """The labels of the first element that is not optional."""
        return self.pattern[self.pattern[0].optional].labels


@dataclass
class Rule:
    """A named step of the theory. Its clauses are tried in order at each place."""

    name: str
    #: Rules of the same sweep take turns, from left to right.
    sweep: int
    #: The syntactic constituents that the rule keeps inside; with none, it sees the sentence.
    within: Names
    clauses: list[Clause] = field(default_factory=list)


@dataclass(frozen=True)
class Constraint:
    """Where its condition holds, only the `exceptions` may join, and no weaker than `floor`."""

    name: str
    condition: Condition
    exceptions: Names
    floor: int


@dataclass(frozen=True)
class CutOff:
    """A line under `strengths:`."""

    strength: int
    condition: Condition
    #: The names that the condition mentions.
    mentions: Names
    line: int


@dataclass
class RuleSet:
    """A theory of salience, with the settings of one rate filled in."""

    unit: str = "words"
    has_rates: bool = False
    constraints: list[Constraint] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    cut_offs: list[CutOff] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        """The names that `--without` accepts, in order."""
        return [c.name for c in self.constraints] + [rule.name for rule in self.rules]

    def without(self, names: Names) -> Self:
        """Return the set without the rules and constraints of these names."""
        if strangers := names.difference(self.names):
            raise ProsodyError(unknown("rule", min(strangers), self.names))
        return replace(
            self,
            constraints=[c for c in self.constraints if c.name not in names],
            rules=[rule for rule in self.rules if rule.name not in names],
        )
