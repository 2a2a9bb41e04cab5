"""The logic of elementary ranking conditions, or ERCs (Prince 2002).

An ERC says what a ranking must be like for one candidate to beat another. Each constraint prefers
the winner (W), the loser (L) or neither, and some W must dominate every L.

A set of constraints is a bit mask here, so `0b101` is the first constraint and the third.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_CELLS = 1 << 20  # conditions that are demoted together


class Erc(NamedTuple):
    """An elementary ranking condition: what a ranking needs for a winner to beat a loser.

    Some constraint in `winning` must dominate all those in `losing`. These are the bit masks of the
    constraints that prefer the winner and the loser.
    """

    winning: int
    losing: int

    @classmethod
    def between(cls, winner: Sequence[int], loser: Sequence[int]) -> "Erc":
        """Return the ranking condition under which one violation profile beats another."""
        counts = list(enumerate(zip(winner, loser, strict=True)))
        winning = sum(1 << k for k, (ours, theirs) in counts if ours < theirs)
        losing = sum(1 << k for k, (ours, theirs) in counts if ours > theirs)
        return cls(winning, losing)


def members(mask: int) -> Iterator[int]:
    """Yield the index of each constraint in a bit mask: 0 and 2 for `0b101`."""
    return (k for k in range(mask.bit_length()) if mask >> k & 1)


def demote(ercs: Iterable[Erc], constraints: int = -1) -> list[int] | None:
    """Rank constraints by Recursive Constraint Demotion (Tesar 1995).

    Return the strata as bit masks, highest first, or None if no ranking meets the conditions.
    `constraints` is the mask of those to be ranked, and by default has every bit set.
    """
    waiting, strata = list(ercs), []
    while constraints:
        demoted = 0
        for _, losing in waiting:
            demoted |= losing
        if not (stratum := constraints & ~demoted):
            return None
        strata.append(stratum)
        constraints = demoted
        waiting = [erc for erc in waiting if not erc[0] & stratum]
    return strata


def is_consistent(ercs: Iterable[Erc]) -> bool:
    """Whether some ranking meets all these ranking conditions."""
    return demote(ercs) is not None


def consistent_pairs(
    firsts: Sequence[Collection[Erc]], seconds: Sequence[Collection[Erc]]
) -> NDArray[np.bool_]:
    """Return a table of whether each of some sets of conditions is consistent with each of others.

    It has a row for each of the `firsts`. This is `demote`, for thousands of pairs at once.
    """
    highest = max((max(erc) for each in (*firsts, *seconds) for erc in each), default=0)
    left, right = (_as_array(sets, np.min_scalar_type(highest)) for sets in (firsts, seconds))
    are_consistent = np.zeros(len(firsts) * len(seconds), bool)
    step = max(_CELLS // (left.shape[2] + right.shape[2]), 1)
    for at in range(0, len(are_consistent), step):
        pairs = np.arange(at, min(at + step, len(are_consistent)))
        rows, columns = np.divmod(pairs, len(seconds))
        winning, losing = np.concatenate([left[:, rows], right[:, columns]], axis=2)
        demoted = np.bitwise_or.reduce(losing, axis=1)
        while len(pairs):
            losing *= (winning & ~demoted[:, None]) == 0  # the others are met now
            still = np.bitwise_or.reduce(losing, axis=1)
            are_consistent[pairs[still == 0]] = True
            going = (still != 0) & (still != demoted)
            pairs, winning, losing, demoted = (a[going] for a in (pairs, winning, losing, still))
    return are_consistent.reshape(len(firsts), len(seconds))


def _as_array(sets: Sequence[Collection[Erc]], kind: np.dtype[Any]) -> NDArray[Any]:
    """Return the W and the L of sets of conditions as two tables, whose rows are padded with 0."""
    array = np.zeros((2, len(sets), max(map(len, sets), default=0) + 1), kind)
    for row, conditions in enumerate(sets):
        if conditions:
            array[:, row, : len(conditions)] = list(zip(*conditions, strict=True))
    return array


def entails(ercs: Collection[Erc], erc: Erc) -> bool:
    """Whether every ranking that meets the conditions `ercs` also meets `erc`.

    That is so if none of those rankings can put one of its L above all of its W. So constraints are
    ranked as in `demote`, but its W are held back, to see whether one of its L becomes free.
    """
    waiting = list(ercs)
    while True:
        held = erc.winning
        for _, losing in waiting:
            held |= losing
        if erc.losing & ~held:
            return not is_consistent(waiting)
        unmet = [other for other in waiting if not other[0] & ~held]
        if len(unmet) == len(waiting):
            return True
        waiting = unmet


def _thin_out(ercs: Iterable[Erc], is_spare: Callable[[list[Erc], Erc], bool]) -> list[Erc]:
    """Drop each ranking condition for which `is_spare(the others, it)` holds.

    The least informative are tried first. They are those with the most W, and then the fewest L.
    """
    kept = sorted(set(ercs), key=lambda e: (-e.winning.bit_count(), e.losing.bit_count(), e))
    at = 0
    while at < len(kept):
        if is_spare(rest := kept[:at] + kept[at + 1 :], kept[at]):
            kept = rest
        else:
            at += 1
    return kept


def irredundant(ercs: Iterable[Erc]) -> list[Erc]:
    """Return the ranking conditions without those that follow from the rest."""
    return _thin_out(ercs, entails)


def basis(ercs: Iterable[Erc]) -> list[Erc]:
    """Restate consistent conditions with as few W and L as can be (Brasoveanu & Prince 2011)."""
    conditions = irredundant(ercs)
    sharpened = []
    for winning, losing in conditions:
        for k in members(losing):
            erc = Erc(winning, 1 << k)
            for spare in members(winning):
                if entails(conditions, sharper := Erc(erc.winning & ~(1 << spare), erc.losing)):
                    erc = sharper
            sharpened.append(erc)
    merged: dict[int, int] = {}
    for winning, losing in irredundant(sharpened):
        merged[winning] = merged.get(winning, 0) | losing
    return sorted((Erc(*item) for item in merged.items()), key=lambda e: (e[0].bit_count(), e))


def conflict(ercs: Iterable[Erc]) -> list[Erc]:
    """Reduce inconsistent ranking conditions to a minimal set that is still inconsistent."""
    return _thin_out(ercs, lambda rest, _: not is_consistent(rest))
