"""Fits a MaxEnt grammar's weights under a Gaussian prior, and says how sure they are.

The data come as *blocks*, which are batches of inputs whose likelihood is computed together; see
`likelihood.py`. An *item* is one sentence or tableau, with all the readings of it. A *cell* is
all that one speaker did with one item. The *curvature* is the matrix of second derivatives (the
Hessian) of the cost that is minimised.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize
from scipy.sparse.csgraph import connected_components

from prosody_tree.base.errors import warn
from prosody_tree.models.examples import SEED, Progress, no_progress
from prosody_tree.models.optimality.chart import Array
from prosody_tree.models.optimality.intervals import Uncertainty, sum_by, uncertainty
from prosody_tree.models.optimality.likelihood import Block
from prosody_tree.models.optimality.separation import separating_sets

FOLDS = 5
_STEP = 1e-4  # of a finite difference
_FLAT = 1.0  # a curvature at which a weight is unsure by a whole unit
_STARTS = 0.0, 1.0, 4.0  # for every weight
_ROUGH_STEPS, _MOST_STEPS = 25, 300
#: With more blocks than this, the rough fit takes only about so many.
_SAMPLE = 6
#: A weight is confounded if the other weights make its variance over this many times larger.
_INFLATED = 50
_RELATED = 0.25  # a correlation
_Objective = Callable[[Array], tuple[float, Array]]


class Prior(NamedTuple):
    """The prior on each weight: a Gaussian about 0, with the standard deviation `sigma`.

    Unless it `allows_negative` weights, only its upper half is used.
    """

    sigma: float
    allows_negative: bool


class Fit(NamedTuple):
    """The result of fitting a MaxEnt grammar: its weights, how sure they are, and its scores."""

    weights: list[float]
    uncertainty: Uncertainty
    log_likelihood: float
    #: The cross-validated log-likelihood, with each item scored under weights that were fitted
    #: without it. It is None if there is only one item.
    held_out: float | None
    items: int
    #: How many speakers the data name, and whether they name the speaker of every observation.
    speakers: int
    names_all_speakers: bool
    observations: float
    #: Sets of constraints whose weights the data do not fix, by their places.
    confounded: list[list[int]]
    #: Sets of constraints that separate the data, so that their weights have no finite estimate.
    separating: list[list[int]]

    def interval(self, constraint: int) -> tuple[float, float]:
        """Return the ends of the 95% interval for the weight of the constraint with this index."""
        weight, margin = self.weights[constraint], float(self.uncertainty.margins[constraint])
        return weight - margin, weight + margin


class _Posterior:
    """The log-posterior of a grammar's weights given some data, with its derivatives.

    The log-likelihood is multiplied by `scale`, so that a sample can stand for all the data.
    """

    def __init__(self, blocks: Sequence[Block], prior: Prior, scale: float = 1) -> None:
        self.prior, self._blocks, self._scale = prior, blocks, scale
        names = [pair for b in blocks for pair in zip(b.items, b.speakers, strict=True)]
        cells, self._cell_of = np.unique(names, axis=0, return_inverse=True)
        #: For each cell, the number of its item and the name of its speaker.
        self.item_of, self.speaker_of = np.unique(cells[:, 0], return_inverse=True)[1], cells[:, 1]
        self.items = int(self.item_of.max()) + 1
        self._last: tuple[bytes, tuple[Array, Array]] | None = None

    def by_cell(self, weights: Array) -> tuple[Array, Array]:
        """Return each cell's log-likelihood and gradient under some weights.

        The last result is cached.
        """
        if not self._last or self._last[0] != weights.tobytes():
            rows = [np.column_stack(block(weights)) for block in self._blocks]
            sums = sum_by(self._cell_of, self._scale * np.vstack(rows))
            self._last = weights.tobytes(), (sums[:, 0], sums[:, 1:])
        return self._last[1]

    def objective(self, left_out: Array | None = None) -> _Objective:
        """Return the function to minimise, which gives minus the log-posterior and its gradient.

        `left_out` marks any cells that are to be ignored.
        """
        kept = np.ones(len(self.item_of)) if left_out is None else 1.0 - left_out

        def cost(weights: Array) -> tuple[float, Array]:
            (likelihoods, gradients), pull = self.by_cell(weights), weights / self.prior.sigma**2
            return float(pull @ weights / 2 - kept @ likelihoods), pull - kept @ gradients

        return cost

    def curvatures(self, weights: Array, progress: Progress) -> Array:
        """Return the second derivatives of minus each cell's log-likelihood."""
        here, steps = self.by_cell(weights)[1], list(_STEP * np.eye(len(weights)))
        rows = [here - self.by_cell(weights + step)[1] for step in progress(steps, "Curvature")]
        return np.asarray(np.stack(rows, axis=1) / _STEP)


def _total_curvature(curvatures: Array, prior: Prior) -> Array:
    """Add up the cells' Hessians and the prior's, and make the result positive definite.

    Any direction in which the sum bends downward is turned to bend upward.
    """
    summed = curvatures.sum(axis=0)
    sizes, directions = np.linalg.eigh((summed + summed.T) / 2)
    return np.asarray(directions * (np.abs(sizes) + prior.sigma**-2) @ directions.T)


def fit(blocks: Sequence[Block], constraints: int, prior: Prior, progress: Progress) -> Fit:
    """Fit the weights of a MaxEnt grammar to the data, with standard errors and cross-validation.

    If only breaks were observed, the structure is hidden and the posterior may have several peaks.
    The search then climbs from several starting points, and keeps the best.
    """
    posterior, sample = _Posterior(blocks, prior), _sample(blocks, prior)
    starts = _STARTS if any(block.hides_structure for block in blocks) else _STARTS[:1]
    peaks = [_climb(posterior, sample, np.full(constraints, start), progress) for start in starts]
    weights = min(peaks, key=lambda peak: posterior.objective()(peak)[0])
    likelihoods, gradients = posterior.by_cell(weights)
    curvatures = posterior.curvatures(weights, progress)
    folds = [fold[posterior.item_of] for fold in _folds(posterior.items)]
    held_out = (
        _score_fold(posterior, fold, weights, _total_curvature(curvatures[~fold], prior))
        for fold in progress(folds, "Cross-validating")
    )
    # A weight that is pressed against 0 by a slope g has a variance of 1/g² from that alone.
    is_pressed = (weights < _STEP) & (not prior.allows_negative)
    slopes = np.where(is_pressed, gradients.sum(axis=0).clip(max=0), 0)
    curvature = _total_curvature(np.array([curvatures.sum(axis=0), np.diag(slopes**2)]), prior)
    named = set(posterior.speaker_of) - {""}
    speakers = _speaker_numbers(posterior) if len(named) > 1 else None
    return Fit(
        weights=weights.tolist(),
        uncertainty=uncertainty(gradients, curvatures, prior.sigma, posterior.item_of, speakers),
        log_likelihood=float(likelihoods.sum()),
        held_out=sum(held_out) if posterior.items > 1 else None,
        items=posterior.items,
        speakers=len(named),
        names_all_speakers=all(posterior.speaker_of),
        observations=sum(block.observations for block in blocks),
        confounded=_confounded(curvature, prior),
        separating=separating_sets(blocks, weights, prior.allows_negative),
    )


def _speaker_numbers(posterior: _Posterior) -> Array:
    """Return the number of each cell's speaker. A cell with none counts as a speaker of its own."""
    numbers: dict[object, int] = {}
    keys = (name or cell for cell, name in enumerate(posterior.speaker_of))
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _climb(posterior: _Posterior, sample: _Posterior, start: Array, progress: Progress) -> Array:
    """Return the weights at the peak of the posterior that is reached from one starting point.

    A rough fit is made on a sample. The curvature there lets the fit over all the data take few
    steps.
    """
    prior = posterior.prior
    rough = optimize.minimize(
        _with_progress(sample.objective(), progress, "First steps"),
        start,
        method="L-BFGS-B",
        jac=True,
        bounds=[(None if prior.allows_negative else 0, None)] * len(start),
        options={"maxiter": _ROUGH_STEPS},
    ).x
    curvature = _total_curvature(sample.curvatures(rough, no_progress), prior)
    objective = _with_progress(posterior.objective(), progress, "Fitting")
    return _optimum(objective, rough, curvature, prior)


def _score_fold(posterior: _Posterior, fold: Array, weights: Array, curvature: Array) -> float:
    """Refit the weights without one fold of the items, and return that fold's log-likelihood.

    To save time, the search starts from the weights that were fitted to all the data. But the other
    folds may say almost nothing about some combinations of weights. Those are first reset to 0, or
    else they would keep what was learnt from the held-out fold.
    """
    sizes, directions = np.linalg.eigh(curvature)
    firm = directions[:, sizes > _FLAT]
    start = firm @ (weights @ firm)
    start = start if posterior.prior.allows_negative else start.clip(0)
    refitted = _optimum(posterior.objective(fold), start, curvature, posterior.prior)
    return float(fold @ posterior.by_cell(refitted)[0])


def _sample(blocks: Sequence[Block], prior: Prior) -> _Posterior:
    """Return the posterior of a subset of the data that is small enough for a quick, rough fit.

    If every block has a single input, all are kept, since such blocks are few.
    """
    is_quick = all(block.inputs == 1 for block in blocks)
    some = blocks if is_quick else blocks[:: max(len(blocks) // _SAMPLE, 1)]
    scale = sum(b.observations for b in blocks) / sum(b.observations for b in some)
    return _Posterior(some, prior, scale)


def _with_progress(objective: _Objective, progress: Progress, description: str) -> _Objective:
    """Wrap an objective function so that each call advances a progress bar."""
    ticks = iter(progress(range(_MOST_STEPS), description))

    def cost(weights: Array) -> tuple[float, Array]:
        next(ticks, None)
        return objective(weights)

    return cost


def _optimum(objective: _Objective, start: Array, curvature: Array, prior: Prior) -> Array:
    """Return the weights that minimise an objective function, searching from `start`.

    The search runs along axes, taken from `curvature`, that make the objective about equally steep
    in every direction.
    """
    sizes, directions = np.linalg.eigh(curvature)
    axes = directions / np.sqrt(np.maximum(sizes, _FLAT))

    def cost(steps: Array) -> tuple[float, Array]:
        value, gradient = objective(start + axes @ steps)
        return value, gradient @ axes

    result = optimize.minimize(
        cost,
        np.zeros(len(start)),
        method="SLSQP",
        jac=True,
        constraints=[] if prior.allows_negative else optimize.LinearConstraint(axes, -start),
        options={"maxiter": _MOST_STEPS, "ftol": max(1e-7 * abs(objective(start)[0]), 1e-8)},
    )
    if not result.success:
        warn(f"the weights may not be the best, since the search stopped early: {result.message}")
    weights = start + axes @ result.x
    return np.asarray(weights if prior.allows_negative else weights.clip(0))


def _folds(items: int) -> Iterator[Array]:
    """Yield a boolean mask over the items for each fold of the cross-validation."""
    numbers = np.random.default_rng(SEED).permutation(items) % FOLDS
    return (numbers == fold for fold in range(min(items, FOLDS)))


def _confounded(curvature: Array, prior: Prior) -> list[list[int]]:
    """Return the groups of constraints whose weights the data do not determine, as indices.

    A weight is undetermined if only the prior fixes it, or if others could stand in for it. Such
    weights are grouped by their correlations.
    """
    covariance = np.linalg.inv(curvature)
    variances = covariance.diagonal()
    correlations = np.abs(covariance) / np.sqrt(np.outer(variances, variances))
    is_loose = (variances * curvature.diagonal() > _INFLATED) | (variances > prior.sigma**2 / 4)
    loose = np.flatnonzero(is_loose)
    _, groups = connected_components(correlations[np.ix_(loose, loose)] > _RELATED, directed=False)
    return [loose[groups == group].tolist() for group in sorted(set(groups))]
