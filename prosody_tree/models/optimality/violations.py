"""The violations of every part that a candidate for one sentence could have.

A tally of XPs counts what is absent, such as an XP with no φ. So each XP starts with the
violations that it has if no domain satisfies it, and the one part that does takes them back.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cache, partial
from itertools import combinations

import numpy as np

from prosody_tree.models.conditions.expressions import Bindings
from prosody_tree.models.optimality.chart import Array
from prosody_tree.models.optimality.constraints import (
    JUNCTURE,
    SISTERS,
    Constraint,
    Link,
    Locus,
    Tally,
)
from prosody_tree.models.optimality.gen import Gen, Joint, Part, Shell, breaks_at, parts
from prosody_tree.models.optimality.syntactic_input import Input
from prosody_tree.phonology import mapping
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, Structure, strength_between

#: How often a candidate violates each constraint, in their order.
Profile = tuple[int, ...]
_LEVELS = {OMEGA: 1, PHI: 2, IOTA: 3}


def gen_for(constraints: Sequence[Constraint], options: frozenset[str]) -> Gen:
    """Return GEN, with its parts told apart as finely as these constraints need."""
    tallies = [tally for constraint in constraints for tally in constraint.tallies]
    if any(constraint.nests for constraint in constraints):
        options |= {"recursive-iota"}
    most = max([2, *(tally.most_daughters for tally in tallies)])
    return Gen(options, most, any("minimal" in s.adjectives for t in tallies for s in t.sorts))


class Violations:
    """For each part, its violations by its span or position and then by constraint."""

    def __init__(self, sentence: Input, constraints: Sequence[Constraint], gen: Gen) -> None:
        self.size, self.gen, self._sentence = sentence.size, gen, sentence
        self._shells, self._joints = parts(gen)
        self._omega = cache(partial(_omega, sentence))
        edges, count = self.size + 1, len(constraints)
        #: What every candidate starts with.
        self.at_first = np.zeros(count, np.int64)
        self.of: dict[Part, Array] = {
            s: np.zeros((edges, edges, count), np.int64) for s in self._shells
        }
        self.of |= {joint: np.zeros((edges, count), np.int64) for joint in self._joints}
        for k, constraint in enumerate(constraints):
            for tally in constraint.tallies:
                if tally.subject.is_syntactic:
                    found = self._of_syntax(tally, k)
                elif tally.subject.noun in (SISTERS, JUNCTURE):
                    found = self._of_joints(tally)
                else:
                    found = self._of_shells(tally)
                for part, amounts in found:
                    self.of[part][..., k] += amounts

    def profile(self, structure: Structure) -> Profile:
        """Count a candidate's violations."""
        total = self.at_first.copy()
        for part, start, end in self.gen.parts_of(structure):
            total += self.of[part][start] if isinstance(part, Joint) else self.of[part][start, end]
        return tuple(map(int, total))

    def against(self, breaks: Collection[int]) -> dict[Joint, Array]:
        """Say of each joint, by position, whether it would disagree with a set of breaks."""
        wanted = np.array([position in breaks for position in range(self.size + 1)])
        return {joint: wanted != breaks_at(joint) for joint in self._joints if joint.is_inner}

    def _spans(self) -> Iterator[tuple[int, int]]:
        return combinations(range(self.size + 1), 2)

    def _of_shells(self, tally: Tally) -> Iterator[tuple[Part, Array | int]]:
        sentence = self._sentence
        tests = [r((p.start, p.end) for p in sentence.of_sort(other)) for r, other in tally.links]

        def amount(start: int, end: int, daughters: int) -> int:
            linked = tuple(test((start, end)) for test in tests)
            return _amount(
                tally, {"it": sentence.locus(start, end, daughters=daughters, linked=linked)}
            )

        @cache
        def amounts(daughters: int) -> Array | int:
            if not tally.sees_text:
                return amount(0, 1, daughters)
            found = np.zeros((self.size + 1, self.size + 1), np.int64)
            for span in self._spans():
                found[span] = amount(*span, daughters)
            return found

        for shell in self._shells:
            is_placed = not tally.within or tally.within.noun == shell.kind.mother
            if is_placed and tally.subject.takes_in(shell.kind):
                yield shell, amounts(shell.daughters if tally.most_daughters else 0)

    def _of_joints(self, tally: Tally) -> Iterator[tuple[Part, Array | int]]:
        locus = self._omega

        @cache
        def amounts(left: int, right: int, strength: int, is_first: bool) -> Array:
            found = np.zeros(self.size + 1, np.int64)
            for k in range(1, self.size if tally.sees_text else 2):
                sides = {
                    "X": locus(k - 1, left, 0, is_first),
                    "Y": locus(k, right, strength, False),
                }
                found[k] = _amount(tally, sides)
            return found if tally.sees_text else found[1]

        for joint in self._joints if self.size > 1 else ():
            kind, passed, left, right = joint
            if joint.is_inner and (not tally.within or tally.within.takes_in(kind)):
                levels = (
                    (_LEVELS[left], _LEVELS[right]) if tally.subject.noun == SISTERS else (0, 0)
                )
                strength = strength_between(left, right, kind.label)
                yield joint, amounts(*levels, strength, passed == 1 and tally.sees_first)

    def _of_syntax(self, tally: Tally, column: int) -> Iterator[tuple[Part, Array | int]]:
        sentence, changes = self._sentence, []
        for projection in sentence.of_sort(tally.subject):
            span, labels = (projection.start, projection.end), sentence.labels_of(projection)
            without, linked = (
                _amount(tally, {"it": sentence.locus(*span, labels, linked=(is_linked,))})
                for is_linked in (False, True)
            )
            self.at_first[column] += without
            changes += [(span, linked - without)] * (linked != without)
        if not changes:
            return
        link = tally.links[0]

        def change(start: int, end: int) -> int:
            is_related = link.relation([(start, end)])
            return sum(amount for span, amount in changes if is_related(span))

        if joints := [joint for joint in self._joints if _is_lowest_edge(joint, link)]:
            by_position = np.array([change(k, k) for k in range(self.size + 1)])
            yield from ((joint, by_position) for joint in joints)
            return
        by_span = np.zeros((self.size + 1, self.size + 1), np.int64)
        for span in self._spans():
            by_span[span] = change(*span)
        yield from ((shell, by_span) for shell in self._shells if _is_only_one(shell, link))


def _omega(sentence: Input, start: int, level: int, strength: int, is_first: bool) -> Locus:
    return sentence.locus(start, start + 1, level=level, strength=strength, is_first=is_first)


def _amount(tally: Tally, bindings: Bindings) -> int:
    if tally.condition and not tally.condition.holds(bindings):
        return 0
    return max(tally.amount.value(bindings), 0) if tally.amount else 1


def _is_lowest_edge(joint: Joint, link: Link) -> bool:
    """Several φ may share an edge, but only the lowest of them has no φ next to it inside."""
    if link.other.adjectives or joint.kind.label != link.other.noun:
        return False
    if link.relation is mapping.left_aligned_with:
        return not joint.left and joint.right != joint.kind.label
    return (
        link.relation is mapping.right_aligned_with
        and not joint.right
        and joint.left != joint.kind.label
    )


def _is_only_one(shell: Shell, link: Link) -> bool:
    """Several φ may wrap an XP, but only one of them is in no other."""
    may_nest = link.relation is mapping.wrapped_by and not link.other.adjectives
    return link.other.takes_in(shell.kind) and not (
        may_nest and shell.kind.mother == shell.kind.label
    )
