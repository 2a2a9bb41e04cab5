"""Builds a tree from the top down: a stretch is cut at its best place, and so is each part.

    the ferry | from Leith | brought | the papers          weights 5, 19, 8: cut before "brought"
    the ferry | from Leith   brought | the papers          each part has one place left

Of equal places the last is taken, which is what bundling from left to right gives.
"""

from collections.abc import Sequence

from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.models.salience.rules import Preference
from prosody_tree.models.salience.steps import Cut


def divide(run: Sequence[Phrase], preference: Preference) -> list[Cut]:
    """Return a cut between each pair of neighbours, every one before those below it."""
    stretch, sign, measure = run[0].material.stretch, preference.sign, preference.measure.value

    def parts_from(first: int, stop: int) -> list[Phrase]:
        return [run[first], *[stretch(run[first].start, p.end) for p in run[first + 1 : stop - 1]]]

    def parts_up_to(first: int, stop: int) -> list[Phrase]:
        last = run[stop - 1]
        return [*[stretch(p.start, last.end) for p in run[first + 1 : stop - 1]], last]

    cuts = []
    # Each stretch waits with the X and the Y of each place in it. A part shares one of the rows.
    waiting = [(0, parts_from(0, len(run)), parts_up_to(0, len(run)))] if run[1:] else []
    while waiting:
        first, lefts, rights = waiting.pop()
        places = [{"X": x, "Y": y} for x, y in zip(lefts, rights, strict=True)]
        ranked = sorted([(sign * measure(sides), k) for k, sides in enumerate(places)])
        merit, best = ranked.pop()
        rival = (ranked[-1][0], rights[ranked[-1][1]].start) if ranked else None
        cuts.append(Cut(places[best], preference, merit, rival))
        middle, stop = first + best + 1, first + len(places) + 1
        if best:
            waiting.append((first, lefts[:best], parts_up_to(first, middle)))
        if stop - middle > 1:
            waiting.append((middle, parts_from(middle, stop), rights[best + 1 :]))
    return cuts
