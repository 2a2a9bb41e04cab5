"""Intervals and tests, on data whose right answer is known."""

import numpy as np
import pytest
from scipy import stats

from prosody_tree.evaluation.significance import Origin, Ratio, Resampling


def mean_of(values):
    """The mean of one value for each item."""
    names = list(map(str, range(len(values))))
    terms = [(Origin(name), value, 1) for name, value in zip(names, values, strict=True)]
    return Ratio(terms, Resampling(names))


def crossed(table, with_speakers):
    """The mean of a table with a row for each item and a column for each speaker."""
    items, speakers = ([str(k) for k in range(size)] for size in table.shape)
    terms = [(Origin(str(i), str(s)), value, 1) for (i, s), value in np.ndenumerate(table)]
    return Ratio(terms, Resampling(items, speakers if with_speakers else ()))


def test_the_interval_of_a_share_is_the_binomial_one():
    share = mean_of([1] * 120 + [0] * 280)
    assert share.value == pytest.approx(0.3)
    assert share.interval == pytest.approx(
        np.array(stats.binom.interval(0.95, 400, 0.3)) / 400, abs=0.006
    )


def test_the_interval_holds_the_truth_nineteen_times_in_twenty():
    samples = np.random.default_rng(1).normal(size=(100, 60))
    held = sum(low < 0 < high for low, high in (mean_of(row).interval for row in samples))
    assert 89 <= held <= 99


def test_five_items_have_no_interval():
    assert mean_of([1, 2, 3, 4, 5]).interval is None
    assert mean_of([1, 2, 3, 4, 5, 6]).interval is not None


@pytest.mark.parametrize(("wins", "losses"), [(8, 2), (15, 5), (12, 10), (5, 0), (3, 3)])
def test_the_paired_test_of_wins_and_losses_is_the_two_sided_sign_test(wins, losses):
    first, second = mean_of([1] * wins + [0] * losses), mean_of([0] * wins + [1] * losses)
    expected = stats.binomtest(wins, wins + losses).pvalue
    error = 3 * np.sqrt(expected * (1 - expected) / 1000) + 0.002
    assert first.minus(second).p == pytest.approx(expected, abs=error)
    assert second.minus(first).p == first.minus(second).p


def test_a_difference_is_paired():
    """The items differ far more than the systems do, which an unpaired test could not see past."""
    random = np.random.default_rng(2)
    items, gains = random.normal(0, 50, 200), random.normal(1, 1, 200)
    value, interval, p = mean_of(items + gains).minus(mean_of(items))
    assert value == pytest.approx(gains.mean())
    assert interval == pytest.approx(
        tuple(stats.ttest_1samp(gains, 0).confidence_interval()), abs=0.03
    )
    assert p < 0.002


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
    low, high = drawn.interval
    assert high - low == pytest.approx(2 * 1.96 * leanings[0].std() / np.sqrt(21), rel=0.15)
