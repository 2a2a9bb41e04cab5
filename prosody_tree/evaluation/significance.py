"""Intervals and paired tests, by seeded resampling.

Every figure that is resampled is a `Ratio` of two sums. F1, for one, is twice the hits over the
breaks that either side made. An item is always drawn whole, with all its conditions and readings.
Where speakers are resampled too, they are drawn apart from the items, and a reading counts as many
times as its item was drawn times as many as its speaker was.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

RESAMPLES = 1000
#: With fewer items than this, no difference however large could have p < 0.05: 2 / 2**5 = 0.06.
ENOUGH = 6
_ROUNDING = 1e-9
_Floats = NDArray[np.float64]
Interval = tuple[float, float]


class Origin(NamedTuple):
    """Where counts come from: an item, its speaker, and any other who is set against that one."""

    item: str
    speaker: str = ""
    other: str = ""


class Resampling:
    """The items and the speakers to draw from. A speaker who is not listed always counts once."""

    def __init__(self, items: Iterable[str], speakers: Iterable[str] = (), seed: int = 0) -> None:
        self.items = {name: k for k, name in enumerate(dict.fromkeys(items))}
        self.speakers = {name: k for k, name in enumerate(dict.fromkeys(speakers))}
        self.seed = seed

    def weights(self, origins: Sequence[Origin]) -> Iterator[NDArray[np.int64]]:
        """Yield how often each origin counts in each resample. Every call has the same draws."""
        items = np.array([self.items[origin.item] for origin in origins])
        first, second = np.array([[self.speakers.get(s, -1) for s in o[1:]] for o in origins]).T
        of_items = np.random.default_rng(self.seed)
        of_speakers = np.random.default_rng([self.seed, 1])
        for _ in range(RESAMPLES):
            weights = _drawn(of_items, len(self.items))[items]
            if self.speakers:
                speakers = np.append(_drawn(of_speakers, len(self.speakers)), 1)
                weights = weights * speakers[first] * speakers[second]
            yield weights


def _drawn(random: np.random.Generator, size: int) -> NDArray[np.int64]:
    """Draw `size` of `size` with replacement, and return how often each was drawn."""
    return np.bincount(random.integers(size, size=size), minlength=size)


class Difference(NamedTuple):
    """One figure less another, with its 95% interval and the two-sided p-value."""

    value: float
    interval: Interval | None
    p: float


class Ratio:
    """The sum of some parts over the sum of their wholes. It is 0 if the wholes sum to 0."""

    def __init__(
        self, terms: Iterable[tuple[Origin, float, float]], resampling: Resampling
    ) -> None:
        listed = list(terms)
        self._origins = [origin for origin, _, _ in listed]
        self._terms = np.array([term[1:] for term in listed], float).reshape(-1, 2)
        self._resampling = resampling

    def __bool__(self) -> bool:
        return bool(self._origins)

    @property
    def value(self) -> float:
        """The figure itself."""
        return float(_divided(self._terms.sum(axis=0)))

    @property
    def has_enough(self) -> bool:
        """Whether it rests on `ENOUGH` items to be given an interval."""
        return len({origin.item for origin in self._origins}) >= ENOUGH

    @property
    def interval(self) -> Interval | None:
        """The middle 95% of the resamples; None if there are too few items."""
        return _middle(self._resamples) if self.has_enough else None

    @cached_property
    def _resamples(self) -> _Floats:
        """The figure in each resample; NaN in one that drew none of its terms."""
        drawn = self._resampling.weights(self._origins)
        sums = [w @ self._terms if w.any() else (np.nan, 1) for w in drawn]
        return _divided(np.array(sums))

    def minus(self, other: "Ratio") -> Difference:
        """Set it against another system's figure on the same readings."""
        value, p = self.value - other.value, self._by_swapping(other)
        if not (self.has_enough and other.has_enough):
            return Difference(value, None, p)
        differences = self._resamples - other._resamples
        if self._resampling.speakers:  # swapping speaks only for these speakers
            p = max(p, _on_the_other_side(differences))
        return Difference(value, _middle(differences), p)

    def _by_swapping(self, other: "Ratio") -> float:
        """Approximate randomisation: the systems change places on a random half of the items."""
        ours, theirs = self._by_item(), other._by_item()
        random = np.random.default_rng(self._resampling.seed)
        swaps = (random.random(len(ours)) < 0.5 for _ in range(RESAMPLES))
        moved = np.array([swap @ (theirs - ours) for swap in swaps])
        differences = _divided(ours.sum(axis=0) + moved) - _divided(theirs.sum(axis=0) - moved)
        as_large = np.abs(differences) >= abs(self.value - other.value) - _ROUNDING
        return (int(as_large.sum()) + 1) / (RESAMPLES + 1)

    def _by_item(self) -> _Floats:
        sums = np.zeros((len(self._resampling.items), 2))
        np.add.at(sums, [self._resampling.items[o.item] for o in self._origins], self._terms)
        return sums


def _divided(sums: _Floats) -> _Floats:
    parts, wholes = sums[..., 0], sums[..., 1]
    return np.where(wholes > _ROUNDING, parts / np.maximum(wholes, _ROUNDING), 0.0)


def _middle(resamples: _Floats) -> Interval:
    low, high = np.nanpercentile(resamples, [2.5, 97.5])
    return float(low), float(high)


def _on_the_other_side(differences: _Floats) -> float:
    """Return the bootstrap's p: twice the share of the resamples on the rarer side of 0."""
    known = differences[~np.isnan(differences)]
    rarer = min(int((known <= _ROUNDING).sum()), int((known >= -_ROUNDING).sum()))
    return min(2 * (rarer + 1) / (len(known) + 1), 1.0)
