"""Standard errors and 95% intervals for fitted weights, which allow for items and speakers.

The observations of one item are alike, and so are those of one speaker. The sandwich estimate of a
weight's variance allows for that (Huber 1967). It adds up how hard each *cluster*, which is an item
or a speaker, pulls on the weight. With few clusters it needs two corrections:

- The weights were fitted to the same clusters, so each pull is too small. It is enlarged by the
  cluster's *leverage*, which is its share of the curvature. This is CR2 (Bell & McCaffrey 2002).
- The variance is itself uncertain, so the interval uses Student's t. Its degrees of freedom are
  Satterthwaite's, and are few if a few clusters have most of the leverage.

With items and speakers, the variance is that by item, plus that by speaker, less that by *cell*
(Cameron, Gelbach & Miller 2011). A cell is all that one speaker did with one item.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from prosody_tree.models.optimality.chart import Array

_QUANTILE = 0.975
#: A curvature under this share of the greatest is only the error of the finite differences.
_NO_CURVATURE = 1e-7
#: A leverage this near to 1 means that no other cluster bears on that combination of weights.
_WHOLE = 1e-4


class Uncertainty(NamedTuple):
    """How sure each fitted weight is."""

    errors: Array
    #: Half the width of the 95% interval.
    margins: Array
    #: Whether a single item, or a single speaker, has most of the evidence for the weight, so that
    #: the interval cannot allow for how others would differ.
    has_one_item: Array
    has_one_speaker: Array


class _Variance(NamedTuple):
    """An estimate of each weight's variance, with its degrees of freedom."""

    value: Array
    freedom: Array
    is_from_one_cluster: Array

    @property
    def margins(self) -> Array:
        """Half the width of each weight's 95% interval."""
        return np.asarray(stdtrit(self.freedom, _QUANTILE) * np.sqrt(self.value))


def uncertainty(
    gradients: Array, curvatures: Array, sigma: float, items: Array, speakers: Array | None
) -> Uncertainty:
    """Return the standard errors and intervals of the weights at which a fit ended.

    The arrays have a row for each cell: its gradient and curvature at those weights, and the
    numbers of its item and its speaker. `sigma` is that of the prior.

    No interval is narrower than it would be if all the observations were independent.
    """
    total = curvatures.sum(axis=0)
    sizes, directions = np.linalg.eigh((total + total.T) / 2)
    sizes = np.abs(sizes)
    independent = directions**2 @ (1 / (sizes + sigma**-2))
    # Along these axes, the curvature of all the data is the identity matrix.
    is_curved = sizes > _NO_CURVATURE * sizes.max()
    sizes = sizes[is_curved]
    axes = directions[:, is_curved] / np.sqrt(sizes)
    shifts = axes * sizes / (sizes + sigma**-2)

    def sandwich(clusters: Array) -> _Variance:
        leverages = axes.T @ sum_by(clusters, curvatures) @ axes
        return _sandwich(sum_by(clusters, gradients) @ axes, leverages, shifts)

    clustered = by_item = sandwich(items)
    has_one_speaker = np.zeros(len(total), bool)
    if speakers is not None:
        by_speaker = sandwich(speakers)
        clustered = _two_way(by_item, by_speaker, sandwich(np.arange(len(items))))
        has_one_speaker = by_speaker.is_from_one_cluster
    errors = np.sqrt(np.maximum(clustered.value, independent))
    margins = np.maximum(clustered.margins, ndtri(_QUANTILE) * errors)
    return Uncertainty(errors, margins, by_item.is_from_one_cluster, has_one_speaker)


def sum_by(groups: Array, rows: Array) -> Array:
    """Add up the rows of each group. The groups are numbered from 0."""
    sums = np.zeros((groups.max() + 1, *rows.shape[1:]))
    np.add.at(sums, groups, rows)
    return sums


def _sandwich(pulls: Array, leverages: Array, shifts: Array) -> _Variance:
    """Return the CR2 estimate of each weight's variance, with Satterthwaite's degrees of freedom.

    Each cluster has a row of `pulls`, which is its gradient, and a matrix of `leverages`. Each
    weight has a row of `shifts`, which says how far a pull along each axis moves that weight.
    """
    # The prior and the bound at 0 leave a net pull, which is no difference between clusters.
    pulls = pulls - leverages @ pulls.sum(axis=0)
    shares, directions = np.linalg.eigh((leverages + leverages.swapaxes(1, 2)) / 2)
    rest = np.abs(1 - shares)
    factors = np.where(rest > _WHOLE, rest.clip(_WHOLE) ** -0.5, 0)
    values, freedoms, seen = np.zeros((3, len(shifts)))
    for k, shift in enumerate(shifts):
        enlarged = factors * (shift @ directions)
        values[k] = np.sum(np.einsum("ci,cij,cj->c", pulls, directions, enlarged) ** 2)
        # If the observations were independent, the terms of that sum, before they are squared,
        # would have the covariance matrix diag(own) - shared @ shared.T.
        own = np.sum(shares.clip(0) * enlarged**2, axis=1)
        shared = np.einsum("cij,cj->ci", directions, shares.clip(0) * enlarged)
        overlap = np.sum(shared**2, axis=1)
        seen[k] = np.sum(own - overlap)
        squares = own @ (own - 2 * overlap) + np.sum((shared.T @ shared) ** 2)
        freedoms[k] = seen[k] ** 2 / squares if squares > 0 else 1
    freedoms = freedoms.clip(1, max(len(pulls) - 1, 1))
    return _Variance(values, freedoms, seen < np.sum(shifts**2, axis=1) / 2)


def _two_way(by_item: _Variance, by_speaker: _Variance, by_cell: _Variance) -> _Variance:
    """Combine the variances by item and by speaker. The result is never less than either one."""
    both = by_item.value + by_speaker.value - by_cell.value
    value = np.max([both, by_item.value, by_speaker.value], axis=0)
    spread = by_item.value**2 / by_item.freedom + by_speaker.value**2 / by_speaker.freedom
    freedom = np.divide(value**2, spread, out=np.ones_like(value), where=spread > 0)
    fewest = np.minimum(by_item.freedom, by_speaker.freedom)
    return _Variance(value, np.maximum(freedom, fewest), by_item.is_from_one_cluster)
