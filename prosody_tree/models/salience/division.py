"""Builds a tree from the top down: a stretch is cut at its best place, and so is each part.

    the ferry | from Leith | brought | the papers          weights 5, 19, 8: cut before "brought"
    the ferry | from Leith   brought | the papers          each part has one place left

Of equal places the last is taken, which is what bundling from left to right gives.
"""

from collections.abc import Sequence

from prosody_tree.models.conditions.expressions import Bindings
from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.models.salience.rules import Preference
from prosody_tree.models.salience.steps import Cut


def divide(run: Sequence[Phrase], preference: Preference) -> list[Cut]:
    """Return a cut between each pair of neighbours, every one before those below it."""
    material = run[0].material

    def part(first: int, stop: int) -> Phrase:
        if stop - first == 1:
            return run[first]
        return material.stretch(run[first].start, run[stop - 1].end)

    cuts = []
    waiting = [(0, len(run))]
    while waiting:
        first, stop = waiting.pop()
        if stop - first == 1:
            continue
        places = {k: {"X": part(first, k), "Y": part(k, stop)} for k in range(first + 1, stop)}
        ranked = sorted([(preference.merit(sides), k) for k, sides in places.items()])
        merit, best = ranked.pop()
        rival = (ranked[-1][0], run[ranked[-1][1]]) if ranked else None
        cuts.append(_cut(places[best], merit, rival, preference))
        waiting += [(first, best), (best, stop)]
    return cuts


def _cut(
    sides: Bindings, merit: int, rival: tuple[int, Phrase] | None, preference: Preference
) -> Cut:
    right = sides["Y"]
    shares = right.material.scales.shares(sides) if preference.weighs else []
    account = f"{preference.measure.written} = {preference.sign * merit}"
    if shares:
        account += f" ({', '.join([f'{name} {amount:+}' for name, amount in shares])})"
    if rival:
        word = right.material.analysis.written[rival[1].start]
        account += f", against {preference.sign * rival[0]} before “{word}”"
    return Cut(right.start, right.material.scales.chief(shares), account)
