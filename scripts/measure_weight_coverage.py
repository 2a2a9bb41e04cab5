"""Benchmark: how often the 95% intervals of `train optimality` cover the true weights.

Each simulated study is a set of listed tableaux. Every item has its own candidates, and its own
departure from the mean weights. In one design every speaker has such a departure too. The weights
that a study estimates are those that fit the whole population of items and speakers. They are found
from the exact probabilities of a very large sample, and lie a little nearer 0 than the mean.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax, softmax
from shared_data import print_table

from prosody_tree.models.examples import no_progress
from prosody_tree.models.optimality.chart import Array
from prosody_tree.models.optimality.fitting import Prior, fit
from prosody_tree.models.optimality.likelihood import ListedBlock
from prosody_tree.phonology.grammars import ListedCandidate

SIZES = 6, 10, 20, 40
RUNS = 500
_MEAN_WEIGHTS = np.array([1.5, 1.0, 0.5])
_CANDIDATES, _MOST_VIOLATIONS = 4, 2
_SPEAKERS, _TAKES = 12, 2
_POPULATION = 400_000
_PRIOR = Prior(sigma=10.0, allows_negative=False)  # the defaults of `train`


class Design(NamedTuple):
    """The standard deviations of the weights across items and across speakers."""

    item_spread: float
    speaker_spread: float
    names_speakers: bool


DESIGNS = {
    "Items differ": Design(0.5, 0.0, names_speakers=False),
    "Items and speakers differ": Design(0.5, 0.5, names_speakers=True),
    "The same, with the speakers not named": Design(0.5, 0.5, names_speakers=False),
    "Neither differs": Design(0.0, 0.0, names_speakers=False),
}


def _profiles(items: int, random: np.random.Generator) -> Array:
    """Draw the violations of each item's candidates."""
    return random.integers(_MOST_VIOLATIONS + 1, size=(items, _CANDIDATES, len(_MEAN_WEIGHTS)))


def true_weights(design: Design) -> Array:
    """Return the weights that best fit the whole population. No code of the package is used."""
    random = np.random.default_rng(0)
    profiles = _profiles(_POPULATION, random).astype(float)
    spread = np.hypot(design.item_spread, design.speaker_spread)
    own = random.normal(_MEAN_WEIGHTS, spread, (_POPULATION, len(_MEAN_WEIGHTS)))
    shares = softmax(-np.einsum("icw,iw->ic", profiles, own), axis=1) / _POPULATION

    def cost(weights: Array) -> tuple[float, Array]:
        logs = log_softmax(-profiles @ weights, axis=1)
        surplus = shares - np.exp(logs) / _POPULATION
        return -np.sum(shares * logs), np.einsum("ic,icw->w", surplus, profiles)

    return np.asarray(minimize(cost, _MEAN_WEIGHTS, jac=True).x)


def study(design: Design, items: int, random: np.random.Generator) -> ListedBlock:
    """Draw a study with new items and new speakers, in which each speaker reads each item."""
    of_speakers = random.normal(0, design.speaker_spread, (_SPEAKERS, len(_MEAN_WEIGHTS)))
    tableaux = []
    for item, profiles in enumerate(_profiles(items, random)):
        weights = random.normal(_MEAN_WEIGHTS, design.item_spread) + of_speakers
        counts = random.multinomial(_TAKES, softmax(-weights @ profiles.T, axis=1))
        if not design.names_speakers:
            counts = counts.sum(axis=0, keepdims=True)
        rows = []
        for k, profile in enumerate(profiles):
            seen = {f"s{s}" if design.names_speakers else "": n for s, n in enumerate(counts[:, k])}
            rows.append(ListedCandidate(f"c{k}", {s: n for s, n in seen.items() if n}, (*profile,)))
        tableaux.append((f"item {item}", rows))
    return ListedBlock(tableaux)


def covered(design: Design, truth: Array, items: int, runs: int) -> list[bool]:
    """Fit some studies, and return whether each interval that they print covers its true weight."""
    random, hits = np.random.default_rng(items), []
    for _ in range(runs):
        fitted = fit([study(design, items, random)], len(truth), _PRIOR, no_progress)
        for k in set(range(len(truth))).difference(*fitted.separating):
            low, high = fitted.interval(k)
            hits.append(bool(low <= truth[k] <= high))
    return hits


def coverage() -> None:
    rows = []
    for name, design in DESIGNS.items():
        truth = true_weights(design)
        shares = (f"{np.mean(covered(design, truth, items, RUNS)):.1%}" for items in SIZES)
        rows.append([name, ", ".join(f"{weight:.2f}" for weight in truth), *shares])
    print_table(["Fitted weights", "True weights", *(f"{n} items" for n in SIZES)], rows)


if __name__ == "__main__":
    coverage()
