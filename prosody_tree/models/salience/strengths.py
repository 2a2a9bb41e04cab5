"""Maps the nodes of a derivation to the three boundary strengths (B&F section 3.2).

The cut-offs are tried in the order of the file, each on the boundaries that are still undecided,
from the highest index down. So a cut-off can measure the stretches `before` and `after` a boundary,
which reach to the nearest breaks that have been placed so far.
"""

from bisect import bisect_left
from collections.abc import Sequence

from prosody_tree.models.salience.derivation import Derivation, Step
from prosody_tree.models.salience.phrases import Material
from prosody_tree.models.salience.rules import Constraint, CutOff
from prosody_tree.text.marks import BREAK, STRENGTH_NAMES


def strengths(
    cut_offs: Sequence[CutOff], derivation: Derivation, material: Material
) -> list[tuple[int, str]]:
    """Return the strength of each step, with a note of what decided it."""
    steps = derivation.steps
    floors = {
        position: constraint
        for constraint, positions in sorted(derivation.barriers, key=lambda pair: pair[0].floor)
        for position in positions
    }
    size = len(material.analysis.words)
    breaks = [0, *sorted(p for p, constraint in floors.items() if constraint.floor >= BREAK), size]
    sentence = material.stretch(0, size)
    scopes = [{"X": s.left, "Y": s.right, "node": s.node, "sentence": sentence} for s in steps]
    reaches: dict[int, tuple[int, int]] = {}
    graded: dict[int, CutOff] = {}
    undecided = sorted(range(len(steps)), key=lambda k: (-steps[k].node.index, -k))
    for cut_off in cut_offs:
        measures_stretches = not cut_off.mentions.isdisjoint(("before", "after"))
        remaining = []
        for k in undecided:
            position = steps[k].right.start
            at = bisect_left(breaks, position)
            placed = breaks[at] == position
            if measures_stretches and reaches.get(k) != (
                reach := (breaks[at - 1], breaks[at + placed])
            ):
                reaches[k] = reach
                scopes[k]["before"] = material.stretch(reach[0], position)
                scopes[k]["after"] = material.stretch(position, reach[1])
            if not cut_off.condition(scopes[k]):
                remaining.append(k)
                continue
            graded[k] = cut_off
            if not placed and min(cut_off.strength, steps[k].cap) >= BREAK:
                breaks.insert(at, position)
        undecided = remaining
    return [_limited(s, graded.get(k), floors.get(s.right.start)) for k, s in enumerate(steps)]


def _limited(step: Step, cut_off: CutOff | None, constraint: Constraint | None) -> tuple[int, str]:
    """A rule's cap overrules the cut-offs, and a constraint's floor overrules both."""
    strength = cut_off.strength if cut_off else 1
    if constraint and constraint.floor > min(strength, step.cap):
        return constraint.floor, f"at least {STRENGTH_NAMES[constraint.floor]} by {constraint.name}"
    if strength > step.cap:
        return step.cap, f"at most {STRENGTH_NAMES[step.cap]}"
    if cut_off:
        return strength, f"{STRENGTH_NAMES[strength]} by the cut-off on line {cut_off.line}"
    return strength, "no cut-off reached"
