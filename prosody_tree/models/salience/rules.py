"""The data classes that represent a rule file, once it has been read.

A `RuleSet` has rules, which build the tree, and cut-offs, which give its boundaries their
strengths. A `Rule` has rewrites such as this one:

    X Y:NP  if words(Y) < 3 -> (X Y)

Here `X` and `Y:NP` are the `Element`s of the pattern, and the rest is one `Branch`.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.models.conditions.expressions import Condition, Sum
from prosody_tree.models.conditions.phrases import Material
from prosody_tree.models.salience.weights import CompiledWeights, Term, Weigher
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning


@dataclass(frozen=True, slots=True)
class Element:
    """One item of a rewrite's pattern, such as `Y:NP`, which matches one phrase.

    The phrase must have one of the labels. With no labels, any phrase matches.
    """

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
    #: The labels that `as` gives to the new node.
    labels: Names
    #: The sum that `index =` gives in place of the usual index.
    index: Sum | None
    #: The strongest that the boundary may be, as set by `at most`.
    cap: int


class Preference(NamedTuple):
    """A rule's `where highest ...` or `where lowest ...` clause, which picks the best place for
    it.
    """

    extreme: str
    measure: Sum
    #: Whether the measure mentions `weight`.
    weighs: bool

    @property
    def sign(self) -> int:
        """1 if the highest measure is best, and -1 if the lowest is."""
        return 1 if self.extreme == "highest" else -1


@dataclass(frozen=True)
class Rewrite:
    """One pattern of a rule, with the branches that are tried in order where the pattern
    matches.
    """

    pattern: tuple[Element, ...]
    branches: tuple[Branch, ...]
    preference: Preference | None

    @cached_property
    def anchor(self) -> Names:
        """The labels, such as NP, that the pattern's first required element accepts.

        The set is empty if that element accepts any phrase.
        """
        return next(element.labels for element in self.pattern if not element.optional)


@dataclass
class Rule:
    """A named rule of a rule file, which joins phrases. Its rewrites are tried in order at each
    place.
    """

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


class Barrier(NamedTuple):
    """A statement of a rule file that keeps rules from joining two phrases where a condition holds.

    Only the rules named in `exceptions` may join there, and the boundary is no weaker than `floor`.
    """

    name: str
    condition: Condition
    exceptions: Names
    floor: int


@dataclass(frozen=True)
class CutOff:
    """A condition that gives a boundary a strength, such as `primary if index >= 8`.

    It is one line under `strengths:` in a rule file.
    """

    #: The name after `cut-off`, or the empty string if it has none.
    name: str
    strength: int
    condition: Condition
    #: Whether the condition mentions `before` or `after`.
    measures_stretches: bool
    line: int

    @cached_property
    def called(self) -> str:
        """How an explanation refers to the cut-off, such as `heavy_object on line 10`."""
        return f"{self.name} on line {self.line}".lstrip()


@dataclass
class RuleSet:
    """Everything that a rule file says, with the settings of one speech rate filled in."""

    unit: str = "words"
    has_rates: bool = False
    full_parse: bool = False
    pruning: Pruning = AS_IN_1990
    #: Whether the comparisons of its rewrites are explained by bare numbers, as in `1 + 1 < 3`.
    explains_by_numbers: bool = False
    #: Whether a boundary is as strong as any below it.
    nested: bool = False
    #: The lines of all the reasons, which the file declares with `weight`.
    weights: list[Term] = field(default_factory=list)
    barriers: list[Barrier] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    cut_offs: list[CutOff] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        """The names that `--without` accepts, in order."""
        kinds = self.barriers, self.weights, self.rules, self.cut_offs
        return list(dict.fromkeys(part.name for parts in kinds for part in parts if part.name))

    def material(self, analysis: Analysis) -> Material:
        """Wrap an analysed sentence in a `Material`, which the rules' conditions are tested on.

        It has this rule set's unit of length, its pruning and its reasons.
        """
        return Material(analysis, self.unit, self.pruning, Weigher(self._compiled))

    @cached_property
    def _compiled(self) -> CompiledWeights:
        """The rule set's reasons, compiled once and shared by every sentence."""
        return CompiledWeights(self.weights)

    def without(self, names: Names) -> Self:
        """Return a copy of the rule set without the named rules, barriers, reasons and cut-offs."""
        if unknown_names := names.difference(self.names):
            raise ProsodyError(unknown_name_message("rule", min(unknown_names), self.names))
        return replace(
            self,
            barriers=[c for c in self.barriers if c.name not in names],
            weights=[term for term in self.weights if term.name not in names],
            rules=[rule for rule in self.rules if rule.name not in names],
            cut_offs=[cut_off for cut_off in self.cut_offs if cut_off.name not in names],
        )
