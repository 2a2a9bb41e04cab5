"""Maps the nodes of a derivation to the three boundary strengths (B&F section 3.2).

The cut-offs are tried in the order of the file, each on the boundaries that are still undecided,
from the highest index down. So a cut-off can measure the stretches `before` and `after` a boundary,
which reach to the nearest breaks that have been placed so far.

Nested strengths also agree with the tree: a boundary is as strong as any below it.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.phrases import Material, Phrase
from prosody_tree.models.salience.rules import CutOff, RuleSet
from prosody_tree.models.salience.steps import Step
from prosody_tree.text.marks import BREAK, STRENGTH_NAMES


class Grade(NamedTuple):
    """A boundary's strength, and a note of what decided it."""

    strength: int
    note: str


def strengths(rule_set: RuleSet, derivation: Derivation, material: Material) -> list[Grade]:
    """Return the grade of each step."""
    grading = _Grading(derivation, material, rule_set.nested)
    weakest = min((c.strength for c in rule_set.cut_offs if c.strength >= BREAK), default=0)
    for cut_off in rule_set.cut_offs:
        grading.apply(cut_off, note_misses=cut_off.strength == weakest)
    return grading.grades()


class _Grading:
    def __init__(self, derivation: Derivation, material: Material, nested: bool) -> None:
        self._steps, self._material = derivation.steps, material
        steps, size = derivation.steps, len(material.analysis.words)
        self._mothers = _mothers(steps) if nested else {}
        self._caps = [step.cap for step in steps]
        for k in reversed(range(len(steps))):  # a mother is made after her daughters
            if k in self._mothers:
                self._caps[k] = min(self._caps[k], self._caps[self._mothers[k]])
        by_floor = sorted(derivation.barriers, key=lambda pair: pair[0].floor)
        self._floors = {at: barrier for barrier, positions in by_floor for at in positions}
        self._breaks = [0, size]
        for k, step in enumerate(steps):
            if step.right.start in self._floors and self._floors[step.right.start].floor >= BREAK:
                self._place_break(k)
        whole = material.stretch(0, size)
        self._scopes = [
            {"X": s.left, "Y": s.right, "node": s.node, "sentence": whole} for s in steps
        ]
        self._undecided = sorted(range(len(steps)), key=lambda k: (-steps[k].node.index, -k))
        self._reached: dict[int, CutOff] = {}
        self._held_back: dict[int, str] = {}
        self._misses: list[list[str]] = [[] for _ in steps]

    def apply(self, cut_off: CutOff, note_misses: bool) -> None:
        remaining = []
        for k in self._undecided:
            scope = self._scopes[k]
            if cut_off.measures_stretches:
                self._measure_stretches(scope)
            if cut_off.condition.holds(scope):
                self._reached[k] = cut_off
                if cut_off.strength < BREAK:
                    self._held_back[k] = f" ({cut_off.condition.show(scope)})"
                if min(cut_off.strength, self._caps[k]) >= BREAK:
                    self._place_break(k)
                continue
            remaining.append(k)
            if note_misses:
                self._misses[k].append(f"line {cut_off.line} ({cut_off.condition.show(scope)})")
        self._undecided = remaining

    def _measure_stretches(self, scope: dict[str, Phrase]) -> None:
        position = scope["Y"].start
        at = bisect_left(self._breaks, position)
        start, end = self._breaks[at - 1], self._breaks[at + (self._breaks[at] == position)]
        if "before" not in scope or (scope["before"].start, scope["after"].end) != (start, end):
            scope["before"] = self._material.stretch(start, position)
            scope["after"] = self._material.stretch(position, end)

    def _place_break(self, step: int | None) -> None:
        """Where strengths are nested, every boundary above a break is a break too."""
        while step is not None:
            position = self._steps[step].right.start
            at = bisect_left(self._breaks, position)
            if self._breaks[at] == position:
                return
            self._breaks.insert(at, position)
            step = self._mothers.get(step)

    def grades(self) -> list[Grade]:
        grades = list(map(self._grade, range(len(self._steps))))
        for k, mother in sorted(self._mothers.items()):
            if (strength := grades[k].strength) > grades[mother].strength:
                grades[mother] = Grade(strength, f"{STRENGTH_NAMES[strength]}, like one below it")
        return grades

    def _grade(self, k: int) -> Grade:
        """A rule's cap overrules the cut-offs, and a barrier's floor overrules both."""
        cut_off, cap = self._reached.get(k), self._caps[k]
        barrier = self._floors.get(self._steps[k].right.start)
        strength = cut_off.strength if cut_off else 1
        if barrier and barrier.floor > min(strength, cap):
            note = f"at least {STRENGTH_NAMES[barrier.floor]} by {barrier.name}"
            return Grade(barrier.floor, note)
        if strength > cap:
            return Grade(cap, f"at most {STRENGTH_NAMES[cap]}")
        if cut_off:
            note = f"{STRENGTH_NAMES[strength]} by the cut-off on line {cut_off.line}"
            return Grade(strength, note + self._held_back.get(k, ""))
        if not self._misses[k]:
            return Grade(strength, "no cut-off reached")
        return Grade(
            strength, f"tertiary, missing the cut-off on {' and on '.join(self._misses[k])}"
        )


def _mothers(steps: Sequence[Step]) -> dict[int, int]:
    """Return the step that takes each step's node as a daughter. The root has none."""
    made = {(step.node.start, step.node.end): k for k, step in enumerate(steps)}
    return {
        made[daughter.start, daughter.end]: k
        for k, step in enumerate(steps)
        for daughter in (step.left, step.right)
        if (daughter.start, daughter.end) in made
    }
