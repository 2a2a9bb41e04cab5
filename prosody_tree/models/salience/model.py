"""The `salience` model, which derives a tree by rule and then gives each boundary a strength.

The strengths come from the cut-offs of the rule file (B&F section 3.2). They are tried in order,
each on the boundaries that are still undecided, from the highest index down. So a cut-off can
measure the stretches `before` and `after` a boundary, which reach to the nearest breaks so far.

Nested strengths also agree with the tree: a boundary is as strong as any below it.
"""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple

from prosody_tree.models.conditions.phrases import Material, Phrase
from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.rules import Barrier, CutOff, RuleSet
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.structure import indexed_tree
from prosody_tree.text.marks import BREAK, STRENGTH_NAMES


class Salience:
    """The `salience` model, which phrases a sentence by applying a set of rules.

    Every boundary is one step of the derivation, and its reason shows the arithmetic.
    """

    def __init__(self, rule_set: RuleSet, name: str) -> None:
        self.rule_set, self.name = rule_set, name

    def __call__(self, analysis: Analysis, explained: bool = True) -> Phrasing:
        """Phrase a sentence. Unless `explained`, its boundaries have no reasons, to save time."""
        derivation = Derivation(self.rule_set, analysis)
        grades = _strengths(self.rule_set, derivation, explained)
        boundaries = []
        for number, step in enumerate(derivation.steps, 1):
            strength, note = grades[step.right.start]
            rule, reason = step.explain() if explained else (step.rule, "")
            boundary = Boundary(
                offset=analysis.offset(step.right.start),
                strength=strength,
                index=step.node.index,
                rule=rule,
                reason=reason and f"{reason}; {note}",
                position=step.right.start,
                start=step.node.start,
                end=step.node.end,
                step=number,
            )
            boundaries.append(boundary)
        seen = self.rule_set.pruning._replace(drops_heads=False)  # outputs show the categories kept
        tree = indexed_tree(boundaries, analysis)
        return Phrasing(analysis, tree, self.name, _pruning=seen)


class _Grade(NamedTuple):
    """A boundary's strength, and a note of what decided it."""

    strength: int
    note: str


@dataclass(slots=True)
class _Pending:
    """A boundary whose strength is still being decided, with what has been found out about it."""

    position: int
    #: The phrases that a cut-off can mention.
    bindings: dict[str, Phrase]
    #: The strongest that it may be.
    cap: int
    #: The barrier at this position, whose floor is the weakest that the boundary may be.
    barrier: Barrier | None
    #: The boundary above it, where strengths are nested.
    mother: "_Pending | None" = None
    #: The grade from the first cut-off that it met.
    met: _Grade | None = None
    #: Why it missed each of the weakest cut-offs that make a break, for its explanation.
    misses: list[str] = field(default_factory=list)

    def grade(self) -> _Grade:
        """Return the boundary's final strength, with a note of what decided it.

        A rule's cap overrules the cut-offs, and a barrier's floor overrules both.
        """
        strength, barrier = self.met.strength if self.met else 1, self.barrier
        if barrier and barrier.floor > min(strength, self.cap):
            note = f"at least {STRENGTH_NAMES[barrier.floor]} by {barrier.name}"
            return _Grade(barrier.floor, note)
        if strength > self.cap:
            return _Grade(self.cap, f"at most {STRENGTH_NAMES[self.cap]}")
        if self.met or not self.misses:
            return self.met or _Grade(1, "no cut-off reached")
        return _Grade(1, f"tertiary, missing the cut-off {' and '.join(self.misses)}")


class _Breaks:
    """The sorted positions of the breaks placed so far, with the two ends of the sentence."""

    def __init__(self, material: Material) -> None:
        self._material, self._positions = material, [0, len(material.analysis.words)]

    def place(self, boundary: _Pending | None) -> None:
        """Add a boundary's position to the breaks.

        If the rule file nests its strengths, every boundary above it in the tree is added too.
        """
        while boundary:
            at = bisect_left(self._positions, boundary.position)
            if self._positions[at] == boundary.position:
                return
            self._positions.insert(at, boundary.position)
            boundary = boundary.mother

    def measure(self, boundary: _Pending) -> None:
        """Set `before` and `after` in a boundary's bindings, for a cut-off's condition to test.

        They are the words from the nearest break on the left, and up to the nearest on the right.
        """
        position, breaks = boundary.position, self._positions
        at = bisect_left(breaks, position)
        start, end = breaks[at - 1], breaks[at + 1] if breaks[at] == position else breaks[at]
        bindings = boundary.bindings
        if "before" not in bindings or bindings["before"].start != start:
            bindings["before"] = self._material.stretch(start, position)
        if "after" not in bindings or bindings["after"].end != end:
            bindings["after"] = self._material.stretch(position, end)


def _strengths(rule_set: RuleSet, derivation: Derivation, explained: bool) -> dict[int, _Grade]:
    """Return the strength of each boundary of a derivation, by position, with a note of why.

    Unless `explained`, the note lacks the working.
    """
    boundaries, breaks = _ungraded(derivation, rule_set.nested), _Breaks(derivation.material)
    for boundary in boundaries:
        if boundary.barrier and boundary.barrier.floor >= BREAK:
            breaks.place(boundary)
    weakest = min((c.strength for c in rule_set.cut_offs if c.strength >= BREAK), default=0)
    undecided = sorted(boundaries, key=lambda boundary: boundary.bindings["node"].index)[::-1]
    for cut_off in rule_set.cut_offs:
        undecided = _grade_by(cut_off, undecided, breaks, explained, cut_off.strength == weakest)

    grades = {boundary.position: boundary.grade() for boundary in boundaries}
    for boundary in boundaries:  # a daughter comes before her mother
        strength, mother = grades[boundary.position].strength, boundary.mother
        if mother and strength > grades[mother.position].strength:
            note = f"{STRENGTH_NAMES[strength]}, like one below it"
            grades[mother.position] = _Grade(strength, note)
    return grades


def _ungraded(derivation: Derivation, nested: bool) -> list[_Pending]:
    """Return a boundary with no strength yet for each join in a derivation, in order.

    With `nested`, each knows the boundary above it in the tree. A rule's limit on a boundary's
    strength then holds for all the boundaries below it too.
    """
    by_floor = sorted(derivation.barriers, key=lambda pair: pair[0].floor)
    barriers = {at: barrier for barrier, positions in by_floor for at in positions}
    whole = derivation.material.stretch(0, len(derivation.material.analysis.words))
    mothers: dict[tuple[int, int], _Pending] = {}
    boundaries = []
    for step in reversed(derivation.steps):
        bindings = {"X": step.left, "Y": step.right, "node": step.node, "sentence": whole}
        mother = mothers.get((step.node.start, step.node.end))
        cap = min(step.cap, mother.cap) if mother else step.cap
        boundary = _Pending(step.right.start, bindings, cap, barriers.get(step.right.start), mother)
        for daughter in (step.left, step.right) if nested else ():
            mothers[daughter.start, daughter.end] = boundary
        boundaries.append(boundary)
    return boundaries[::-1]


def _grade_by(
    cut_off: CutOff, undecided: list[_Pending], breaks: _Breaks, explained: bool, is_weakest: bool
) -> list[_Pending]:
    """Give a strength to each boundary that meets one cut-off, and return those that do not.

    A cut-off is a line such as `primary if index >= 8`. If it `is_weakest` of the cut-offs that
    make a break, the other boundaries note why they missed it.
    """
    holds, show, missing = cut_off.condition.holds, cut_off.condition.show, []
    for boundary in undecided:
        if cut_off.measures_stretches:
            breaks.measure(boundary)
        if not holds(boundary.bindings):
            missing.append(boundary)
            if explained and is_weakest:
                boundary.misses.append(f"{cut_off.called} ({show(boundary.bindings)})")
            continue
        note = f"{STRENGTH_NAMES[cut_off.strength]} by the cut-off {cut_off.called}"
        if explained and cut_off.strength < BREAK:
            note += f" ({show(boundary.bindings)})"
        boundary.met = _Grade(cut_off.strength, note)
        if min(cut_off.strength, boundary.cap) >= BREAK:
            breaks.place(boundary)
    return missing
