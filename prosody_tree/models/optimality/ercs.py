"""The logic of elementary ranking conditions (Prince 2002). A set of constraints is a bit mask."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple


class Erc(NamedTuple):
    """Some constraint that prefers the winner must dominate all that prefer the loser."""

    winning: int
    losing: int

    @classmethod
    def of(cls, winner: Sequence[int], loser: Sequence[int]) -> "Erc":
        """Compare two profiles of violations."""
        counts = list(enumerate(zip(winner, loser, strict=True)))
        return cls(
            sum(1 << k for k, (ours, theirs) in counts if ours < theirs),
            sum(1 << k for k, (ours, theirs) in counts if ours > theirs),
        )


def members(mask: int) -> Iterator[int]:
    """Yield the place of each constraint in a set."""
    return (k for k in range(mask.bit_length()) if mask >> k & 1)


def demote(ercs: Iterable[Erc], constraints: int = -1) -> list[int] | None:
    """Recursive Constraint Demotion (Tesar 1995): the strata, or None if no ranking will do."""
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
    """Whether some ranking meets them all."""
    return demote(ercs) is not None


def entails(ercs: Collection[Erc], erc: Erc) -> bool:
    """Whether every ranking that meets them meets another: if none can put an L above every W."""
    denials = (Erc(1 << k, erc.winning) for k in members(erc.losing))
    return not any(is_consistent([*ercs, denial]) for denial in denials)


def _weakest_first(ercs: Iterable[Erc]) -> list[Erc]:
    return sorted(set(ercs), key=lambda e: (-e.winning.bit_count(), e.losing.bit_count(), e))


def irredundant(ercs: Iterable[Erc]) -> list[Erc]:
    """Drop each that the rest entail, trying the least informative first."""
    kept = _weakest_first(ercs)
    for erc in list(kept):
        if entails(rest := [other for other in kept if other != erc], erc):
            kept = rest
    return kept


def basis(ercs: Iterable[Erc]) -> list[Erc]:
    """Restate consistent conditions with as few W and L as can be (Brasoveanu & Prince 2011)."""
    known = irredundant(ercs)
    sharpened = []
    for winning, losing in known:
        for k in members(losing):
            erc = Erc(winning, 1 << k)
            for spare in members(winning):
                if entails(known, sharper := Erc(erc.winning & ~(1 << spare), erc.losing)):
                    erc = sharper
            sharpened.append(erc)
    merged: dict[int, int] = {}
    for winning, losing in irredundant(sharpened):
        merged[winning] = merged.get(winning, 0) | losing
    return sorted((Erc(*item) for item in merged.items()), key=lambda e: (e[0].bit_count(), e))


def conflict(ercs: Iterable[Erc]) -> list[Erc]:
    """Reduce inconsistent conditions to some of which none can be spared."""
    kept = _weakest_first(ercs)
    for erc in list(kept):
        if not is_consistent(rest := [other for other in kept if other != erc]):
            kept = rest
    return kept
