"""A rule file, once it has been read."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.models.conditions.expressions import Bindings, Condition, Sum
from prosody_tree.models.conditions.phrases import Material
from prosody_tree.models.salience.weights import CompiledWeights, Scales, Weight
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning


@dataclass(frozen=True, slots=True)
class Element:
    """One constituent of a pattern. With no labels, it matches any."""

    name: str
    labels: Names
    optional: bool


@dataclass(frozen=True, slots=True)
class Branch:
    """One way for a rewrite to group what it has matched, and the condition for taking it."""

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


@dataclass(frozen=True, slots=True)
class Preference:
    """`where highest` or `where lowest`, and the measure that says which place is best."""

    extreme: str
    measure: Sum
    #: Whether the measure mentions `weight`.
    weighs: bool

    @property
    def sign(self) -> int:
        return 1 if self.extreme == "highest" else -1

    def merit(self, bindings: Bindings) -> int:
        """Return the measure, negated if the lowest is best."""
        value = self.measure.value(bindings)
        return value if self.extreme == "highest" else -value


@dataclass(frozen=True)
class Rewrite:
    """A pattern, and the branches that are tried in order where it matches."""

    pattern: tuple[Element, ...]
    branches: tuple[Branch, ...]
    preference: Preference | None

    @cached_property
    def anchor(self) -> Names:
        """The labels of the first element that is not optional."""
        return self.pattern[self.pattern[0].optional].labels


@dataclass
class Rule:
    """A named step of the theory. Its rewrites are tried in order at each place."""

    name: str
    #: Rules of the same cycle all finish with one constituent before they go on to the next.
    cycle: int
    #: Rules of the same sweep take turns, from left to right.
    sweep: int
    #: The syntactic constituents that the rule keeps inside; with none, it sees the sentence.
    within: Names
    rewrites: list[Rewrite] = field(default_factory=list)
    #: If the rule divides from the top down, it has this and no rewrites.
    division: Preference | None = None


@dataclass(frozen=True)
class Barrier:
    """Where its condition holds, only the `exceptions` may join, and no weaker than `floor`."""

    name: str
    condition: Condition
    exceptions: Names
    floor: int


@dataclass(frozen=True)
class CutOff:
    """A line under `strengths:`."""

    #: Empty if it has none.
    name: str
    strength: int
    condition: Condition
    #: Whether the condition mentions `before` or `after`.
    measures_stretches: bool
    line: int

    @cached_property
    def called(self) -> str:
        """What follows "the cut-off" in an explanation."""
        return f"{self.name} on line {self.line}".lstrip()


@dataclass
class RuleSet:
    """A theory of salience, with the settings of one rate filled in."""

    unit: str = "words"
    has_rates: bool = False
    full_parse: bool = False
    pruning: Pruning = AS_IN_1990
    #: Whether the comparisons of its rewrites are explained by bare numbers, as in `1 + 1 < 3`.
    explains_by_numbers: bool = False
    #: Whether a boundary is as strong as any below it.
    nested: bool = False
    weights: list[Weight] = field(default_factory=list)
    barriers: list[Barrier] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    cut_offs: list[CutOff] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        """The names that `--without` accepts, in order."""
        kinds = self.barriers, self.weights, self.rules, self.cut_offs
        return [part.name for parts in kinds for part in parts if part.name]

    def material(self, analysis: Analysis) -> Material:
        """Return a sentence as these rules see it."""
        return Material(analysis, self.unit, self.pruning, Scales(self._compiled))

    @cached_property
    def _compiled(self) -> CompiledWeights:
        return CompiledWeights(self.weights)

    def without(self, names: Names) -> Self:
        """Return the set without whatever has one of these names."""
        if strangers := names.difference(self.names):
            raise ProsodyError(unknown("rule", min(strangers), self.names))
        return replace(
            self,
            barriers=[c for c in self.barriers if c.name not in names],
            weights=[weight for weight in self.weights if weight.name not in names],
            rules=[rule for rule in self.rules if rule.name not in names],
            cut_offs=[cut_off for cut_off in self.cut_offs if cut_off.name not in names],
        )
