"""Intervals and tests, on data whose right answer is known."""

import numpy as np
import pytest
from scipy import stats

from prosody_tree.evaluation.jackknife import Origin
from prosody_tree.evaluation.significance import (
    BITS,
    PERCENTAGE,
    Difference,
    Ratio,
    Resampling,
    Scale,
)

#: A scale that is too wide to limit an interval, and has no smallest step.
WIDE = Scale(-1e6, 1e6, 0)


def mean_of(values, scale=WIDE):
    """The mean of one value for each item."""
    names = list(map(str, range(len(values))))
    terms = [(Origin(name), value, 1) for name, value in zip(names, values, strict=True)]
    return Ratio(terms, Resampling(names), scale)


def crossed(table, with_speakers):
    """The mean of a table with a row for each item and a column for each speaker."""
    items, speakers = ([str(k) for k in range(size)] for size in table.shape)
    terms = [(Origin(str(i), str(s)), value, 1) for (i, s), value in np.ndenumerate(table)]
    return Ratio(terms, Resampling(items, speakers if with_speakers else ()), WIDE)


def test_the_interval_of_a_share_is_wilsons():
    share = mean_of([100] * 120 + [0] * 280, PERCENTAGE)
    wilson = stats.binomtest(120, 400).proportion_ci(method="wilson")
    assert share.value == pytest.approx(30)
    assert share.interval == pytest.approx(100 * np.array(wilson), abs=0.03)


@pytest.mark.parametrize("items", [6, 10, 40])
def test_the_interval_of_a_mean_is_students(items):
    values = np.random.default_rng(1).normal(size=items)
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    assert mean_of(values).interval == pytest.approx(tuple(expected), abs=1e-4)


def test_six_perfect_items_do_not_prove_a_perfect_system():
    low, high = mean_of([100] * 6, PERCENTAGE).interval
    assert (low, high) == pytest.approx((100 * 6 / (6 + stats.t.ppf(0.975, 5) ** 2), 100))


def test_a_figure_with_nothing_to_divide_by_could_be_anything():
    precision = Ratio([(Origin(item), 0, 0) for item in "abcdef"], Resampling("abcdef"))
    assert (precision.value, precision.interval) == (0, (0, 100))
    assert precision.minus(precision) == (0, (-100, 100), 1)


@pytest.mark.parametrize("losses", [[0] * 6, [0.1] * 5 + [30]])
def test_a_log_loss_is_never_negative(losses):
    loss = mean_of(losses, BITS)
    low, high = loss.interval
    assert 0 <= low <= loss.value < high


def test_five_items_have_no_interval():
    assert mean_of([1, 2, 3, 4, 5]).interval is None
    assert mean_of([1, 2, 3, 4, 5, 6]).interval is not None


def test_five_items_show_no_difference():
    assert mean_of([9, 9, 9, 9, 9.1]).minus(mean_of([0] * 5))[1:] == (None, 2 / 2**5)


def test_systems_that_agree_on_six_items_may_yet_differ():
    figure = mean_of([0, 100] * 3, PERCENTAGE)
    margin = stats.t.ppf(0.975, 5) * 100 / 6
    assert figure.minus(figure) == (0, pytest.approx((-margin, margin)), 1)


@pytest.mark.parametrize("shape", [(6, 1), (10, 1), (6, 8), (20, 8)])
def test_equal_systems_differ_one_time_in_twenty_and_p_agrees(shape):
    random, excluded = np.random.default_rng(4), 0
    for _ in range(1000):
        by_item, by_speaker = random.normal(size=(shape[0], 1)), random.normal(size=shape[1])
        table = random.normal(size=shape) + by_item + (by_speaker if shape[1] > 1 else 0)
        first, second = (crossed(values, shape[1] > 1) for values in (table, 0 * table))
        _, (low, high), p = first.minus(second)
        assert (low > 0 or high < 0) == (p < 0.05)
        excluded += p < 0.05
    assert 20 <= excluded <= 80


def test_rounding_does_not_make_an_interval_and_its_p_disagree():
    close = Difference(2.0, (0.004, 3.996), 0.04996)
    assert (close.interval_digits(1), close.rounded_p(3)) == (3, 0.049)
    plain = Difference(2.0, (1.0, 3.0), 1e-12)
    assert (plain.interval_digits(1), plain.rounded_p(4)) == (1, 0.0001)


def test_a_difference_is_paired():
    """The items differ far more than the systems do, which an unpaired test could not see past."""
    random = np.random.default_rng(2)
    items, gains = random.normal(0, 50, 200), random.normal(1, 1, 200)
    value, interval, p = mean_of(items + gains).minus(mean_of(items))
    assert value == pytest.approx(gains.mean())
    expected = stats.ttest_1samp(gains - 0.9, 0)
    assert interval == pytest.approx(np.add(expected.confidence_interval(), 0.9))
    assert p < 0.002
    assert mean_of(items + gains - 0.9).minus(mean_of(items)).p == pytest.approx(expected.pvalue)


def test_copies_of_a_reading_add_no_certainty():
    values = np.random.default_rng(3).normal(size=20)
    copied = crossed(np.tile(values[:, None], 8), with_speakers=True)
    assert copied.interval == pytest.approx(mean_of(values).interval)


def test_speakers_who_differ_widen_the_interval_and_the_test():
    """Half of the speakers side with each system, on every item. One more tips the balance."""
    leanings = np.tile([1.0] * 11 + [-1.0] * 10, (30, 1))
    fixed, drawn = (crossed(leanings, x).minus(crossed(0 * leanings, x)) for x in (False, True))
    assert fixed.p < 0.002
    assert drawn.p > 0.5
    expected = stats.ttest_1samp(leanings[0], 0).confidence_interval()
    assert drawn.interval == pytest.approx(tuple(expected), abs=0.01)
