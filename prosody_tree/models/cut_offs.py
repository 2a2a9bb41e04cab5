"""Chooses the probability at which a trained model makes a break, and applies that cut-off."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision

#: The probability from which a break is primary.
PRIMARY = 0.7
#: How far slow and fast speech move the odds that a break needs.
_RATE_ODDS = {"slow": 0.6, "normal": 1, "fast": 2}


def breaks_from(
    analysis: Analysis,
    probabilities: Sequence[float],
    cut_off: float,
    primary: float,
    at_punctuation: bool,
) -> dict[int, Decision]:
    """Map each position whose probability of a break reaches `cut_off` to a `Decision` to break.

    The break is primary if the probability reaches `primary`, and otherwise secondary.

    With `at_punctuation`, any other position that has punctuation gets a secondary break.
    """
    breaks = {}
    for position, p in enumerate(probabilities, 1):
        if p >= cut_off:
            reason = f"P(break) = {p:.2f} ≥ {cut_off:.2f}"
            breaks[position] = Decision(3 if p >= primary else 2, "probability", reason)
        elif at_punctuation and (kind := analysis.punctuation[position]):
            breaks[position] = Decision(2, "punctuation", f"a {kind} is always a break")
    return breaks


def choose_cut_offs(
    probabilities: NDArray[np.float64], breaks: NDArray[np.bool_], given: float | None = None
) -> tuple[dict[str, float], str]:
    """Return the cut-off for each rate, and a line that reports the F1 at the normal rate.

    The probabilities must be held out. The normal rate has the `given` cut-off, or else the one
    with the best F1.
    """
    candidates = [given] if given else [n / 100 for n in range(10, 71, 2)]
    f1, cut_off = max((_f1(probabilities >= c, breaks), c) for c in candidates)
    odds = {rate: factor * cut_off / (1 - cut_off) for rate, factor in _RATE_ODDS.items()}
    cut_offs = {rate: round(value / (1 + value), 3) for rate, value in odds.items()}
    return cut_offs, f"cross-validated F1 {f1:.1f}, at the cut-off {cut_off:.2f}"


def _f1(made: NDArray[np.bool_], wanted: NDArray[np.bool_]) -> float:
    """Return the F1 score, as a percentage, of the breaks that were made against those wanted."""
    return float(200 * (made & wanted).sum() / (made.sum() + wanted.sum()))
