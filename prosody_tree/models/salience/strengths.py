"""Maps the nodes of a derivation to the three boundary strengths (B&F section 3.2).

The cut-offs are tried in the order of the file, each on the boundaries that are still undecided,
from the highest index down. So a cut-off can measure the stretches `before` and `after` a boundary,
which reach to the nearest breaks that have been placed so far.
"""

from bisect import bisect_left
from collections.abc import Sequence

from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.phrases import Material
from prosody_tree.models.salience.rules import CutOff
from prosody_tree.text.marks import BREAK, STRENGTH_NAMES


def strengths(
    cut_offs: Sequence[CutOff], derivation: Derivation, material: Material
) -> list[tuple[int, str]]:
    """Return the strength of each step, with a note where a limit has overruled the cut-offs."""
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
    found = [1] * len(steps)
    undecided = sorted(range(len(steps)), key=lambda k: (-steps[k].node.index, -k))
    for cut_off in cut_offs:
        measures_stretches = not cut_off.mentions.isdisjoint(("before", "after"))
        remaining = []
        for k in undecided:
            position = steps[k].right.start
            at = bisect_left(breaks, position)
            placed = breaks[at] == position
            if measures_stretches:
                scopes[k]["before"] = material.stretch(breaks[at - 1], position)
                scopes[k]["after"] = material.stretch(position, breaks[at + placed])
            if not cut_off.condition(scopes[k]):
                remaining.append(k)
                continue
            found[k] = cut_off.strength
            if not placed and min(cut_off.strength, steps[k].cap) >= BREAK:
                breaks.insert(at, position)
        undecided = remaining

    results = []
    for step, strength in zip(steps, found, strict=True):
        floor = floors.get(step.right.start)
        if floor and floor.floor > min(strength, step.cap):
            results.append(
                (floor.floor, f"; at least {STRENGTH_NAMES[floor.floor]} by {floor.name}")
            )
        elif strength > step.cap:
            results.append((step.cap, f"; at most {STRENGTH_NAMES[step.cap]}"))
        else:
            results.append((strength, ""))
    return results
