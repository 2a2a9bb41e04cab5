"""Seeded resampling over sentences: an interval for F1, and a test between two systems."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from prosody_tree.evaluation.metrics import BreakCounts

RESAMPLES = 1000


def _rows(sentences: Sequence[BreakCounts]) -> NDArray[np.int64]:
    return np.array([(counts.hits, counts.human, counts.system) for counts in sentences])


def _totals(rows: NDArray[np.int64]) -> BreakCounts:
    return BreakCounts(*map(int, rows.sum(axis=0)))


def bootstrap(sentences: Sequence[BreakCounts], seed: int) -> dict[str, tuple[float, float]]:
    """Return the 95% percentile intervals of precision, recall and F1."""
    rows, random = _rows(sentences), np.random.default_rng(seed)
    samples = [_totals(rows[random.integers(len(rows), size=len(rows))]) for _ in range(RESAMPLES)]
    intervals = {}
    for name in "precision", "recall", "f1":
        low, high = np.percentile([getattr(sample, name) for sample in samples], [2.5, 97.5])
        intervals[name] = round(float(low), 1), round(float(high), 1)
    return intervals


def paired_test(first: Sequence[BreakCounts], second: Sequence[BreakCounts], seed: int) -> float:
    """Return the two-sided p-value of the difference in F1, by approximate randomisation."""
    a, b, random = _rows(first), _rows(second), np.random.default_rng(seed)

    def difference(swap: NDArray[np.bool_]) -> float:
        return abs(_totals(np.where(swap, b, a)).f1 - _totals(np.where(swap, a, b)).f1)

    observed = difference(np.zeros((len(a), 1), bool))
    as_large = sum(
        difference(random.random((len(a), 1)) < 0.5) >= observed for _ in range(RESAMPLES)
    )
    return (as_large + 1) / (RESAMPLES + 1)
