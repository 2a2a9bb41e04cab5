"""Confidence intervals and paired tests that hold their level in small studies.

Every figure is a `Ratio` of two sums. For example, F1 is twice the hits, divided by the system's
breaks plus people's breaks. Its standard error comes from the jackknife, and Student's t turns that
into an interval. A difference gets its interval and its p-value from one standard error, so the
two always agree. The jackknife drops the same item or speaker from both systems, so the test is
paired.

A percentage or a correlation gets Wilson's interval, for the number of independent observations
that would give its standard error. At either end of the scale, each item counts as one observation.
So six perfect items give 47.6 to 100. Nothing here is random.
"""

import math
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import count
from typing import NamedTuple

from scipy.special import stdtr, stdtrit

from prosody_tree.evaluation.jackknife import ROUNDING, Jackknife, Term, sums

#: The fewest items that get an interval. Five items all favour one of two equal systems by chance
#: with p = 2 / 2**5 = 0.06, so they can show no difference.
MIN_ITEMS = 6
#: The chance that an interval misses the truth. It excludes zero just when p is below this.
ALPHA = 0.05
Interval = tuple[float, float]


class Resampling(NamedTuple):
    """The names of the items and speakers that are treated as random samples.

    Each is left out in turn to estimate a figure's standard error.
    """

    items: Collection[str]
    speakers: Collection[str] = ()


class Scale(NamedTuple):
    """The lowest and highest value that a score can have, and how much one wrong break counts."""

    lowest: float
    highest: float
    #: How much one wrong break adds to a term's part, or takes from it.
    step: float


PERCENTAGE = Scale(0, 100, step=100)
CORRELATION = Scale(-1, 1, step=0)
#: A log loss in bits. Its step is an outcome that was given one chance in eight.
BITS = Scale(0, math.inf, step=3)


class Difference(NamedTuple):
    """The difference between two figures, with its 95% interval and its two-sided p-value."""

    value: float
    interval: Interval | None
    p: float

    def interval_digits(self, fewest: int) -> int:
        """Return how many decimal places the interval needs, so that no end is rounded to zero.

        A reader could not tell whether an interval from `+0.0` excludes zero.
        """
        ends = [end for end in self.interval or () if abs(end) > ROUNDING]
        return next(n for n in count(fewest) if all(round(end, n) for end in ends))

    def rounded_p(self, digits: int) -> float:
        """Return p rounded, but never to zero, and never from below `ALPHA` up to it."""
        smallest = 10.0**-digits
        p = min(self.p, ALPHA - smallest) if self.p < ALPHA else self.p
        return round(max(p, smallest), digits)


class Ratio:
    """A score that is one sum divided by another, such as precision, with its confidence interval.

    It is built from terms, each of which is an (origin, numerator, denominator) triple. Its value
    is the sum of the numerators over the sum of the denominators, or 0 if the latter is 0. For
    precision, a numerator is 100 times a reading's hits, and its denominator is the number of the
    system's breaks. The length of a ratio is its number of terms.
    """

    def __init__(
        self, terms: Iterable[Term], resampling: Resampling, scale: Scale = PERCENTAGE
    ) -> None:
        self._terms, self._resampling, self._scale = list(terms), resampling, scale
        self._items = len({origin.item for origin, _, _ in self._terms})
        part, self._whole = sums(self._terms)
        self.value = part / self._whole if self._whole > ROUNDING else 0.0

    def __len__(self) -> int:
        return len(self._terms)

    @cached_property
    def interval(self) -> Interval | None:
        """The 95% interval, which stays within the scale. It is None if there are too few items."""
        if self._items < MIN_ITEMS:
            return None
        lowest, highest, _ = self._scale
        if self._whole < ROUNDING:  # such as the precision of a system that makes no break
            return lowest, highest
        variance, freedom = self._jackknife.variance()
        error, t = max(math.sqrt(variance), self._least_error), _critical_t(freedom)
        if highest == math.inf:
            return _count_interval(
                self.value, (t * error) ** 2 / max(self.value, self._least_error)
            )
        span = highest - lowest
        share = (self.value - lowest) / span
        spread = share * (1 - share)
        # At either end of the scale nothing varies, so each item counts as one observation.
        has_spread = min(spread, error) > ROUNDING
        size = spread / (error / span) ** 2 if has_spread else self._informative_items()
        low, high = _wilson_interval(share, size, t)
        return lowest + span * low, lowest + span * high

    def minus(self, other: "Ratio") -> Difference:
        """Subtract another system's figure on the same readings, and test the difference.

        p is never below the chance that all the items favour one of two equal systems. That is
        under `ALPHA` wherever there is an interval, and over it wherever there is none.
        """
        value, items = self.value - other.value, min(self._items, other._items)
        variance, freedom = self._jackknife.minus(other._jackknife).variance()
        error = max(math.sqrt(variance), min(self._least_error, other._least_error))
        if abs(value) < ROUNDING:
            value, p = 0.0, 1.0
        else:
            p = 2 * float(stdtr(freedom, -abs(value) / error)) if error else 0.0
        p = min(max(p, 2 * 0.5**items), 1.0)
        if items < MIN_ITEMS:
            return Difference(value, None, p)
        margin, span = _critical_t(freedom) * error, self._scale.highest - self._scale.lowest
        return Difference(value, (max(value - margin, -span), min(value + margin, span)), p)

    def _informative_items(self) -> int:
        """Count the items that add something to the ratio's denominator.

        For recall, these are the items in which people made a break.
        """
        return len({origin.item for origin, _, whole in self._terms if whole})

    @cached_property
    def _jackknife(self) -> Jackknife:
        """How much the figure changes without each item and each speaker."""
        return Jackknife.of(self._terms, self._resampling.speakers)

    @property
    def _least_error(self) -> float:
        """A lower limit for the standard error: the effect of one break in one item.

        Two systems that agree on six items may still differ on the seventh.
        """
        if self._whole < ROUNDING:
            return math.inf
        return self._scale.step * len(self) / self._items / self._whole


def _critical_t(freedom: float) -> float:
    """Return the number of standard errors on each side of a 95% interval."""
    return float(stdtrit(freedom, 1 - ALPHA / 2))


def _wilson_interval(share: float, size: float, t: float) -> Interval:
    """Return Wilson's interval for a share from 0 to 1, which was seen in `size` observations."""
    weight = t**2 / size
    margin = math.sqrt(weight * max(share * (1 - share), 0) + weight**2 / 4)
    low, high = ((share + weight / 2 + side * margin) / (1 + weight) for side in (-1, 1))
    return max(low, 0.0), min(high, 1.0)


def _count_interval(value: float, weight: float) -> Interval:
    """Return the counterpart of Wilson's interval for a figure that has no upper limit.

    The variance is taken to grow with the figure, as that of a count does. `weight` is the square
    of the usual margin, divided by the figure.
    """
    margin = math.sqrt(weight * value + weight**2 / 4)
    return value + weight / 2 - margin, value + weight / 2 + margin
