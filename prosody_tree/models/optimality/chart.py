"""Finds the best candidates without listing them all.

Violations are sums over a candidate's parts, so the best candidate is made of best parts, and a
chart of spans finds it in cubic time. The chart has two kinds of item:

    whole  (label, start, end)                  a finished φ or ι
    row    (label, start, end, passed, last)    its first daughters: how many, and the last's label

A row grows by one daughter, or closes as a whole. An ι of nothing but ω may not close, so the last
label of such a row is `_BARE`.

Strict ranking becomes plain addition by writing each constraint's count as one digit of a number,
highest constraint first. Below those stand the digits that break ties: fewer brackets win, and
then, at the first place where two candidates differ, the one that opens the longer constituent. So
no two candidates cost the same.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count
from math import prod
from typing import NamedTuple

from prosody_tree.models.optimality.constraints import MANY, Daughter, Joint, Judge
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, Domain, Structure

_Item = tuple[str, int, int] | tuple[str, int, int, int, str]
#: Bits for one constraint's count, which is far more than any sentence needs.
_DIGIT = 24
_BARE = "only ω"
#: How many daughters a row has, up to `MANY`, and the label of the last.
_State = tuple[int, str]
_EMPTY: _State = (0, "")


class _Way(NamedTuple):
    """One way to make an item: the least that it can cost, and the items that it is made of."""

    cost: int
    parts: tuple[_Item, ...]


class Chart:
    """The least cost of every item, for a sentence of `size` ω under a ranking."""

    def __init__(self, size: int, judges: Sequence[Judge], nested: bool) -> None:
        self._size = size
        self._span_bits = 2 * size * size
        self._tie_bits = self._span_bits + _DIGIT
        shifts = [self._tie_bits + _DIGIT * k for k in reversed(range(len(judges)))]
        weighed = list(zip(judges, shifts, strict=True))
        self._of_nodes = [(c.of_node, s, shift) for (c, s), shift in weighed if c.of_node]
        self._of_joints = [(c.of_joint, s, shift) for (c, s), shift in weighed if c.of_joint]
        self._joint, self._ways = cache(self._joint_cost), cache(self._find_ways)
        self._kinds = {PHI: (OMEGA, PHI), IOTA: (OMEGA, PHI, IOTA) if nested else (OMEGA, PHI)}
        #: The cost of each whole as a daughter, by its end and start; and of each row, by its
        #: state.
        self._daughters: dict[tuple[str, str], list[dict[int, int]]] = {
            (mother, label): [{} for _ in range(size + 1)]
            for mother, labels in self._kinds.items()
            for label in labels
        }
        self._rows: dict[tuple[str, int, int], dict[_State, int]] = {}
        for mother in PHI, IOTA:
            for start in reversed(range(size)):
                self._add_daughter(mother, OMEGA, start, start + 1, 0)
                if mother == PHI or nested or start == 0:
                    self._fill(mother, start)

    def _node_cost(self, node: Daughter) -> int:
        cost = sum(of_node(node, syntax) << shift for of_node, syntax, shift in self._of_nodes)
        if node.label == OMEGA:
            return cost
        # The earlier a constituent would stand in preorder, the more it takes off its bracket's
        # cost.
        place = 2 * ((self._size - 1 - node.start) * self._size + node.end - 1) + (
            node.label == IOTA
        )
        return cost + (1 << self._span_bits) - (1 << place)

    def _joint_cost(self, mother: str, position: int, passed: int, left: str, right: str) -> int:
        joint = Joint(mother, position, passed, _label(left), right)
        return sum(of_joint(joint, syntax) << shift for of_joint, syntax, shift in self._of_joints)

    def _add_daughter(self, mother: str, label: str, start: int, end: int, inside: int) -> None:
        cost = inside + self._node_cost(Daughter(label, start, end, mother))
        self._daughters[mother, label][end][start] = cost

    def _fill(self, mother: str, start: int) -> None:
        """Work out the items of one label that start here. Those that start later are known."""
        labels = self._kinds[mother]
        # For each state that a daughter leads to: the best row before that, by where it ends.
        ready: defaultdict[_State, dict[int, int]] = defaultdict(dict)
        for end in range(start + 1, self._size + 1):
            rows = self._rows[mother, start, end] = {}
            for state, before in ready.items():
                after = self._daughters[mother, _label(state[1])][end]
                if costs := [before[k] + after[k] for k in before.keys() & after.keys()]:
                    rows[state] = min(costs)
            # A row may start with one of the mother's own kind, which must first be closed.
            for label in labels:
                if label != mother:
                    self._start_row(mother, start, end, label)
            self._close(mother, start, end)
            if mother in labels:
                self._start_row(mother, start, end, mother)
            for state, cost in rows.items():
                for label in labels:
                    total = cost + self._joint(mother, end, *state, label)
                    best = ready[_grown(mother, state, label)]
                    best[end] = min(total, best.get(end, total))

    def _start_row(self, mother: str, start: int, end: int, label: str) -> None:
        if (cost := self._daughters[mother, label][end].get(start)) is not None:
            opening = self._joint(mother, start, *_EMPTY, label)
            self._rows[mother, start, end][_grown(mother, _EMPTY, label)] = opening + cost

    def _close(self, label: str, start: int, end: int) -> None:
        cost = min(way.cost for way in self._closings(label, start, end))
        for mother, labels in self._kinds.items():
            if label in labels:
                self._add_daughter(mother, label, start, end, cost)

    def _closings(self, label: str, start: int, end: int) -> Iterator[_Way]:
        for state, cost in self._rows[label, start, end].items():
            if state != (1, label) and state[1] != _BARE:
                closing = self._joint(label, end, *state, "")
                yield _Way(cost + closing, ((label, start, end, *state),))

    def _growings(self, mother: str, start: int, end: int, state: _State) -> Iterator[_Way]:
        label = _label(state[1])
        for middle, cost in self._daughters[mother, label][end].items():
            daughter: tuple[_Item, ...] = () if label == OMEGA else ((label, middle, end),)
            if middle == start and state[0] == 1:
                yield _Way(self._rows[mother, start, end][state], daughter)
            for before, so_far in self._rows.get((mother, start, middle), {}).items():
                if _grown(mother, before, label) == state:
                    total = so_far + self._joint(mother, middle, *before, label) + cost
                    yield _Way(total, ((mother, start, middle, *before), *daughter))

    def _find_ways(self, item: _Item) -> list[_Way]:
        """Return every way to make an item, cheapest first."""
        if len(item) == 3:
            return sorted(self._closings(*item))
        return sorted(self._growings(*item[:3], item[3:]))

    def candidates(self) -> Iterator[Structure]:
        """Yield every candidate, best first. Each takes time in proportion to its size.

        The cheapest way is followed to the end. At each choice, the next cheapest is left on a heap
        with what it would add, to be taken up when nothing better is left.
        """
        order = count()  # keeps the heap from comparing the rest
        root: _Item = (IOTA, 0, self._size)
        heap: list[tuple[int, int, tuple[_Item, ...], int, tuple[_Item, ...]]] = [
            (0, 0, (root,), 0, ())
        ]
        while heap:
            extra, _, waiting, choice, made = heapq.heappop(heap)
            while waiting:
                item, ways = waiting[0], self._ways(waiting[0])
                if choice + 1 < len(ways):
                    dearer = extra + ways[choice + 1].cost - ways[choice].cost
                    heapq.heappush(heap, (dearer, next(order), waiting, choice + 1, made))
                made += (item,) if len(item) == 3 else ()
                waiting, choice = ways[choice].parts + waiting[1:], 0
            yield tuple(Domain(*item[:3]) for item in made)

    def winners(self) -> int:
        """Count the candidates that no other beats, before ties are broken."""

        @cache
        def ties(item: _Item) -> int:
            ways = self._ways(item)
            least = ways[0].cost >> self._tie_bits
            return sum(prod(map(ties, w.parts)) for w in ways if w.cost >> self._tie_bits == least)

        return ties((IOTA, 0, self._size))


def _label(last: str) -> str:
    return OMEGA if last == _BARE else last


def _grown(mother: str, state: _State, label: str) -> _State:
    passed, last = state
    is_bare = mother == IOTA and label == OMEGA and last in ("", _BARE)
    return min(passed + 1, MANY), _BARE if is_bare else label


def count_candidates(size: int, nested: bool) -> int:
    """Return how many candidates there are for so many ω."""
    iota = 0
    # By length: what can be one daughter of a φ, or of an ι; and any row of such daughters.
    in_phi, in_iota, phi_rows, iota_rows = [0], [0], [1], [1]
    for length in range(1, size + 1):
        omega = int(length == 1)
        several_in_phi = sum(in_phi[k] * phi_rows[length - k] for k in range(1, length))
        several_in_iota = sum(in_iota[k] * iota_rows[length - k] for k in range(1, length))
        phi = several_in_phi + omega
        iota = several_in_iota - (length > 1) + phi  # less the row that is only ω
        in_phi.append(omega + phi)
        in_iota.append(omega + phi + iota * nested)
        phi_rows.append(several_in_phi + in_phi[-1])
        iota_rows.append(several_in_iota + in_iota[-1])
    return iota
