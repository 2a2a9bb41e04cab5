"""Confidence intervals and paired significance tests, by seeded resampling.

Every figure that is resampled is a `Ratio` of two sums. For example, F1 is twice the hits, divided
by the system's breaks plus people's breaks.

The bootstrap always draws an item whole, with all its conditions and readings. If speakers are
resampled too, they are drawn independently of the items. A reading whose item was drawn twice and
whose speaker was drawn three times then counts six times.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

RESAMPLES = 1000
#: The fewest items that get an interval. With five, no difference could have p < 0.05, since the
#: smallest p is 2 / 2**5 = 0.06.
MIN_ITEMS = 6
#: Numbers that are closer than this count as equal, to allow for floating-point error.
_ROUNDING = 1e-9
_Floats = NDArray[np.float64]
Interval = tuple[float, float]


class Origin(NamedTuple):
    """The item and the speaker that some counts come from, which decide their weight in a resample.

    When people are scored against each other, `other` is the second speaker.
    """

    item: str
    speaker: str = ""
    other: str = ""


#: One contribution to a `Ratio`: where it comes from, its part, and its whole.
Term = tuple[Origin, float, float]


class Resampling:
    """The items and speakers that the bootstrap draws from, with the seed of its draws.

    A speaker who is not listed is not resampled, and always counts once.
    """

    def __init__(self, items: Iterable[str], speakers: Iterable[str] = (), seed: int = 0) -> None:
        self.items = {name: k for k, name in enumerate(dict.fromkeys(items))}
        self.speakers = {name: k for k, name in enumerate(dict.fromkeys(speakers))}
        self.seed = seed

    def weights(self, origins: Sequence[Origin]) -> Iterator[NDArray[np.int64]]:
        """Yield, for each bootstrap resample, how many times each of the origins counts in it.

        Every call makes the same draws, so the resamples of two systems are paired.
        """
        items = np.array([self.items[origin.item] for origin in origins])
        # An unlisted speaker gets the index -1, which picks the 1 that is appended below.
        first, second = np.array([[self.speakers.get(s, -1) for s in o[1:]] for o in origins]).T
        item_random = np.random.default_rng(self.seed)
        speaker_random = np.random.default_rng([self.seed, 1])
        for _ in range(RESAMPLES):
            weights = _draw_counts(item_random, len(self.items))[items]
            if self.speakers:
                speakers = np.append(_draw_counts(speaker_random, len(self.speakers)), 1)
                weights = weights * speakers[first] * speakers[second]
            yield weights


def _draw_counts(random: np.random.Generator, size: int) -> NDArray[np.int64]:
    """Draw `size` times from `size` things with replacement, and count the draws of each."""
    return np.bincount(random.integers(size, size=size), minlength=size)


class Difference(NamedTuple):
    """The difference between two figures, with its 95% interval and its two-sided p-value."""

    value: float
    interval: Interval | None
    p: float


class Ratio:
    """A figure that is one sum divided by another, and that can be resampled for an interval.

    Each term is an origin, a part and a whole. The figure is the sum of the parts divided by the
    sum of the wholes, or 0 if the wholes sum to 0. For precision, a part is 100 times a reading's
    hits, and its whole is the system's breaks. A ratio with no terms is false.
    """

    def __init__(self, terms: Iterable[Term], resampling: Resampling) -> None:
        listed = list(terms)
        self._origins = [origin for origin, _, _ in listed]
        self._terms = np.array([term[1:] for term in listed], float).reshape(-1, 2)
        self._resampling = resampling

    def __len__(self) -> int:
        return len(self._origins)

    @property
    def value(self) -> float:
        """The value of the ratio on the data as they are, with no resampling."""
        return float(_divide(self._terms.sum(axis=0)))

    @property
    def interval(self) -> Interval | None:
        """The 95% percentile bootstrap interval, or None if there are too few items."""
        items = {origin.item for origin in self._origins}
        return _percentile_interval(self._resamples) if len(items) >= MIN_ITEMS else None

    @cached_property
    def _resamples(self) -> _Floats:
        """The ratio's value in each bootstrap resample, or NaN where no term was drawn."""
        drawn = self._resampling.weights(self._origins)
        sums = [w @ self._terms if w.any() else (np.nan, 1) for w in drawn]
        return _divide(np.array(sums))

    def minus(self, other: "Ratio") -> Difference:
        """Subtract another system's figure on the same readings, and test the difference.

        The interval comes from the paired bootstrap, and p from approximate randomisation. If
        speakers are resampled, p is the larger of that and the bootstrap's p.
        """
        value, p = self.value - other.value, self._randomisation_p(other)
        if not (self.interval and other.interval):
            return Difference(value, None, p)
        differences = self._resamples - other._resamples
        if self._resampling.speakers:  # randomisation holds only for these very speakers
            p = max(p, _bootstrap_p(differences))
        return Difference(value, _percentile_interval(differences), p)

    def _randomisation_p(self, other: "Ratio") -> float:
        """Return the p-value of the difference from another ratio, by approximate randomisation.

        In each draw, the two systems swap their results on a random half of the items. p is how
        often the difference is then at least as large as the real one, in either direction.
        """
        ours, theirs = self._sums_by_item(), other._sums_by_item()
        random = np.random.default_rng(self._resampling.seed)
        swaps = (random.random(len(ours)) < 0.5 for _ in range(RESAMPLES))
        moved = np.array([swap @ (theirs - ours) for swap in swaps])
        differences = _divide(ours.sum(axis=0) + moved) - _divide(theirs.sum(axis=0) - moved)
        as_large = np.abs(differences) >= abs(self.value - other.value) - _ROUNDING
        return (int(as_large.sum()) + 1) / (RESAMPLES + 1)

    def _sums_by_item(self) -> _Floats:
        """Return a row for each item, with the sum of its parts and the sum of its wholes."""
        sums = np.zeros((len(self._resampling.items), 2))
        np.add.at(sums, [self._resampling.items[o.item] for o in self._origins], self._terms)
        return sums


def _divide(sums: _Floats) -> _Floats:
    """Divide parts by wholes, which are paired on the last axis. A whole of 0 gives 0."""
    parts, wholes = sums[..., 0], sums[..., 1]
    return np.where(wholes > _ROUNDING, parts / np.maximum(wholes, _ROUNDING), 0.0)


def _percentile_interval(resamples: _Floats) -> Interval:
    """Return the interval that holds the middle 95% of the resampled values, ignoring NaN."""
    low, high = np.nanpercentile(resamples, [2.5, 97.5])
    return float(low), float(high)


def _bootstrap_p(differences: _Floats) -> float:
    """Return the two-sided bootstrap p-value of a difference, from its resampled values.

    It is twice the share of the resamples that fall on the rarer side of 0.
    """
    known = differences[~np.isnan(differences)]
    rarer = min(int((known <= _ROUNDING).sum()), int((known >= -_ROUNDING).sum()))
    return min(2 * (rarer + 1) / (len(known) + 1), 1.0)
