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
    """Divide a run of phrases from the top down, cutting each stretch at its best place.

    Return one cut between each pair of neighbours. Every cut comes before those below it.
    """
    stretch, sign, measure = run[0].material.stretch, preference.sign, preference.measure.value

    def left_parts(first: int, stop: int) -> list[Phrase]:
        """Return the left part, X, for each place at which `run[first:stop]` could be cut."""
        return [run[first], *[stretch(run[first].start, p.end) for p in run[first + 1 : stop - 1]]]

    def right_parts(first: int, stop: int) -> list[Phrase]:
        """Return the right part, Y, for each place at which `run[first:stop]` could be cut."""
        last = run[stop - 1]
        return [*[stretch(p.start, last.end) for p in run[first + 1 : stop - 1]], last]

    cuts = []
    # Each stretch waits with the X and the Y of each place in it. A part shares one of the rows.
    waiting = [(0, left_parts(0, len(run)), right_parts(0, len(run)))] if len(run) > 1 else []
    while waiting:
        first, lefts, rights = waiting.pop()
        places = [{"X": x, "Y": y} for x, y in zip(lefts, rights, strict=True)]
        ranked = sorted([(sign * measure(sides), k) for k, sides in enumerate(places)])
        merit, best = ranked.pop()
        rival = (ranked[-1][0], rights[ranked[-1][1]].start) if ranked else None
        cuts.append(Cut(places[best], preference, merit, rival))
        middle, stop = first + best + 1, first + len(places) + 1
        if best:
            waiting.append((first, lefts[:best], right_parts(first, middle)))
        if stop - middle > 1:
            waiting.append((middle, left_parts(middle, stop), rights[best + 1 :]))
    return cuts
