"""Finds the constraints that separate the data, and whose weights so have no finite estimate.

Suppose that no observed form has more violations of a constraint than any of its rivals, and that
some rival has more. Then a larger weight always fits better, and only the prior stops its rise.
The same can hold of a weighted sum of constraints, which is a *direction* for the weights to move
in. This is separation, whether complete or quasi-complete (Albert & Anderson 1984).

Such a direction is the solution of a linear programme, which has an inequality for each observed
form and each rival:

    direction · (the rival's violations - the form's violations)  ≥  0

The rivals are too many to list. So the programme starts with a few, and the best rivals under each
solution are added until none beats an observed form. This is the method of cutting planes.

If only breaks were observed, the form's violations are not known. The search is then made twice:
for all the structures that have those breaks, and for the best one under the fitted weights. The
second search can go wrong, so its directions count only if the likelihood does rise along them.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.optimize import linprog

from prosody_tree.models.optimality.chart import Array
from prosody_tree.models.optimality.likelihood import Block

#: Under weights that are this many times larger, only the best candidates have any probability.
_FAR = 1e4
_TOLERANCE = 1e-6  # of a count of violations
_NEGLIGIBLE = 1e-3  # of a log-likelihood
_CUTS_A_ROUND, _MOST_ROUNDS = 50, 200


def separating_sets(
    blocks: Sequence[Block], weights: Array, allows_negative: bool
) -> list[list[int]]:
    """Return the sets of constraints that separate the data, as indices, smallest set first.

    `weights` are the fitted ones. A set is left out if smaller ones have all of its constraints.
    """
    rivals = _expected(blocks, weights)[1]
    observed, uniform = _expected(blocks, np.zeros_like(weights))
    programme = _Programme(blocks, observed, [uniform, rivals], allows_negative)
    directions = [d for d in programme.directions() if _falls(blocks, weights, -d)]
    if any(block.hides_structure for block in blocks):
        best = _expected(blocks, _FAR * weights)[0]
        for d in _Programme(blocks, best, [uniform, rivals], allows_negative).directions():
            if _never_falls(blocks, weights, d) and _falls(blocks, weights, -d):
                directions.append(d)
    sets: list[list[int]] = []
    for members in sorted((np.flatnonzero(d).tolist() for d in directions), key=len):
        if not set(members) <= set().union(*sets):
            sets.append(members)
    return sets


class _Programme:
    """The linear programme for directions in which no rival beats an observed form.

    `observed` has the violations of each observation. Each of `rivals` has those of a rival for
    each observation. An average over several rivals serves as well as a single one.
    """

    def __init__(
        self, blocks: Sequence[Block], observed: Array, rivals: list[Array], allows_negative: bool
    ) -> None:
        self._blocks, self._observed = blocks, observed
        #: The inequalities that are known, and the few of them that the solver is given.
        self._known = np.vstack([each - observed for each in rivals])
        self._given = self._known[:_CUTS_A_ROUND]
        units = np.eye(observed.shape[1])
        #: The ways in which one weight may move: up, and perhaps down.
        self._moves = np.vstack([units, -units]) if allows_negative else units

    def directions(self) -> Iterator[Array]:
        """Yield a direction for each weight that can move without limit.

        Such a direction may only trade one constraint against another, and change no probability.
        So one more is sought, which must make the average rival worse.
        """
        for goal in [*self._moves, self._known.sum(axis=0)]:
            if (direction := self._solve(goal)) is not None:
                yield direction

    def _solve(self, goal: Array) -> Array | None:
        """Return a direction whose product with `goal` is positive, or None if there is none.

        It has the least sum of absolute values, and so involves few constraints.
        """
        for _ in range(_MOST_ROUNDS):
            rows = np.vstack([goal, self._given]) @ self._moves.T
            least = np.zeros(len(rows))
            least[0] = max(np.abs(goal).max(), 1)
            result = linprog(np.ones(len(self._moves)), A_ub=-rows, b_ub=-least)
            if not result.success:
                return None
            direction = result.x @ self._moves
            direction /= np.abs(direction).max()
            direction[np.abs(direction) < _TOLERANCE] = 0
            if not len(broken := self._broken_by(direction)):
                return np.asarray(direction)
            self._given = np.vstack([self._given, broken])
        return None

    def _broken_by(self, direction: Array) -> Array:
        """Return the inequalities that a direction breaks most, or none if it breaks none."""
        if (self._known @ direction).min() > -_TOLERANCE:
            best_rivals = _expected(self._blocks, _FAR * direction)[1]
            self._known = np.vstack([self._known, best_rivals - self._observed])
        broken = np.unique(self._known[self._known @ direction <= -_TOLERANCE], axis=0)
        return np.asarray(broken[np.argsort(broken @ direction)[:_CUTS_A_ROUND]])


def _expected(blocks: Sequence[Block], weights: Array) -> tuple[Array, Array]:
    """Return each observation's expected violations, and those of all its input's candidates."""
    observed, rivals = zip(*(block.expected_violations(weights) for block in blocks), strict=True)
    return np.vstack(observed), np.vstack(rivals)


def _log_likelihood(blocks: Sequence[Block], weights: Array) -> float:
    """Return the log-likelihood of all the data under some weights."""
    return float(sum(block(weights)[0].sum() for block in blocks))


def _falls(blocks: Sequence[Block], weights: Array, direction: Array) -> bool:
    """Whether the log-likelihood is lower far along a direction than it is at `weights`."""
    far = _log_likelihood(blocks, weights + _FAR * direction)
    return far < _log_likelihood(blocks, weights) - _NEGLIGIBLE


def _never_falls(blocks: Sequence[Block], weights: Array, direction: Array) -> bool:
    """Whether the log-likelihood holds or rises at each of several steps along a direction."""
    steps = (_log_likelihood(blocks, weights + t * direction) for t in (0, 1, 2, 4, 8, 16, _FAR))
    return all(later > earlier - _NEGLIGIBLE for earlier, later in pairwise(steps))
