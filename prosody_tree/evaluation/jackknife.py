"""The jackknife, which finds how much a figure would vary with other items and other speakers.

Each item is left out in turn, with all its conditions and readings, and the figure is worked out
again. The more the results differ, the less certain the figure is. The same is done for each
speaker. Both results include the chance variation of single readings, so a third jackknife measures
that variation, and it is subtracted once.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from statistics import fmean
from typing import NamedTuple, Self

#: Numbers that are closer than this count as equal, to allow for floating-point error.
ROUNDING = 1e-9


class Origin(NamedTuple):
    """The item and the speaker that a count belongs to, by which the jackknife groups counts.

    When people are scored against each other, `other` is the second speaker.
    """

    item: str
    speaker: str = ""
    other: str = ""


#: One contribution to a ratio of two sums: where it comes from, its part, and its whole.
Term = tuple[Origin, float, float]
#: How much a figure changes when each group of its terms is left out, by the name of the group.
_Changes = dict[Hashable, float]


class Jackknife(NamedTuple):
    """How much a figure changes without each item, each speaker, and each cell.

    A *cell* is one speaker's readings of one item.
    """

    items: _Changes
    speakers: _Changes
    cells: _Changes

    @classmethod
    def of(cls, terms: Collection[Term], speakers: Collection[str]) -> Self:
        """Compute how much a ratio changes when each item, speaker or cell is left out.

        Each term is an (origin, numerator, denominator) triple. Only the named `speakers` are left
        out. A group is skipped if it has all of the denominator, since nothing would be left.
        """
        by_item, by_speaker, by_cell = (defaultdict[Hashable, list[Term]](list) for _ in range(3))
        for term in terms:
            item, *names = term[0]
            by_item[item].append(term)
            for name in names:
                if name in speakers:
                    by_speaker[name].append(term)
                    by_cell[item, name].append(term)
        part, whole = sums(terms)

        def changes(groups: dict[Hashable, list[Term]]) -> _Changes:
            totals = ((name, *sums(group)) for name, group in groups.items())
            return {
                name: (part - own_part) / (whole - own_whole) - part / whole
                for name, own_part, own_whole in totals
                if whole - own_whole > ROUNDING
            }

        return cls(changes(by_item), changes(by_speaker), changes(by_cell))

    def minus(self, other: Self) -> "Jackknife":
        """Return the `Jackknife` of this figure minus another, by subtracting group by group."""
        differences = (
            {name: ours.get(name, 0) - theirs.get(name, 0) for name in ours | theirs}
            for ours, theirs in zip(self, other, strict=True)
        )
        return Jackknife(*differences)

    def variance(self) -> tuple[float, float]:
        """Return the figure's variance, and the degrees of freedom of that estimate.

        With no speakers, the degrees of freedom are the number of items less one. Otherwise they
        are Satterthwaite's: the more the speakers differ, the more their number decides.
        """
        items, speakers, cells = map(_variance, self)
        item_freedom, speaker_freedom = max(len(self.items) - 1, 1), len(self.speakers) - 1
        # Each includes the variation of the cells, so it can be smaller than that only by chance.
        items, speakers = max(items, cells), max(speakers, cells)
        if speaker_freedom < 1 or items + speakers < ROUNDING**2:
            return items, item_freedom
        freedom = (items + speakers) ** 2 / (
            items**2 / item_freedom + speakers**2 / speaker_freedom
        )
        return items + speakers - cells, min(freedom, max(item_freedom, speaker_freedom))


def sums(terms: Collection[Term]) -> tuple[float, float]:
    """Return the total numerator and denominator of (origin, numerator, denominator) triples."""
    return sum(term[1] for term in terms), sum(term[2] for term in terms)


def _variance(changes: _Changes) -> float:
    """Return the jackknife's estimate of a variance, or 0 with fewer than two groups."""
    if len(changes) < 2:
        return 0.0
    mean = fmean(changes.values())
    return (len(changes) - 1) * fmean([(change - mean) ** 2 for change in changes.values()])
