"""Counts the violations of every shell and joint that a candidate for one sentence could have.

A candidate's violations are then the sum over its own shells and joints; see `gen.py`.

A tally of XPs needs more care, since it counts what is absent, such as an XP with no φ. So every
candidate starts with a baseline, which is the violations that it has if no domain satisfies any XP.
The one part that does satisfy an XP takes those violations back, with a negative count.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

import numpy as np

from prosody_tree.models.conditions.expressions import Bindings
from prosody_tree.models.optimality.chart import Array
from prosody_tree.models.optimality.constraints import SISTERS, Constraint, Link, Tally
from prosody_tree.models.optimality.gen import Gen, Joint, Part, Shell, parts
from prosody_tree.models.optimality.syntactic_input import SyntacticInput
from prosody_tree.phonology import mapping
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, Structure, strength_between

#: How often a candidate violates each constraint, in their order.
Profile = tuple[int, ...]
_LEVELS = {OMEGA: 1, PHI: 2, IOTA: 3}


def implied_options(constraints: Sequence[Constraint]) -> dict[str, str]:
    """Return each option of GEN that the constraints switch on, with the first one that does."""
    names = [constraint.name for constraint in constraints if constraint.needs_recursive_iota]
    return {"recursive-iota": names[0]} if names else {}


def gen_for(constraints: Sequence[Constraint], options: frozenset[str]) -> Gen:
    """Return GEN, with its parts told apart as finely as these constraints need."""
    tallies = [tally for constraint in constraints for tally in constraint.tallies]
    options = options.union(implied_options(constraints))
    most = max([2, *(tally.most_daughters for tally in tallies)])
    return Gen(options, most, any("minimal" in s.adjectives for t in tallies for s in t.sorts))


class Violations:
    """A table of how often each possible part of a candidate violates each constraint.

    It is for one sentence. `by_part` has an array for each shell, indexed by start, end and
    constraint, and one for each joint, indexed by position and constraint.
    """

    def __init__(
        self, sentence: SyntacticInput, constraints: Sequence[Constraint], gen: Gen
    ) -> None:
        self.size, self.gen, self._sentence = sentence.size, gen, sentence
        self._shells, self._joints = parts(gen)
        self._locus = cache(sentence.locus)
        edges, count = self.size + 1, len(constraints)
        #: The violations that every candidate starts with, before its parts are added.
        self.baseline = np.zeros(count, np.int64)
        self.by_part: dict[Part, Array] = {}
        self.by_part |= {shell: np.zeros((edges, edges, count), np.int64) for shell in self._shells}
        self.by_part |= {joint: np.zeros((edges, count), np.int64) for joint in self._joints}
        for k, constraint in enumerate(constraints):
            for tally in constraint.tallies:
                if tally.subject.is_syntactic:
                    counts = self._count_syntax(tally, k)
                elif tally.subject.is_juncture:
                    counts = self._count_joints(tally)
                else:
                    counts = self._count_shells(tally)
                for part, amounts in counts:
                    self.by_part[part][..., k] += amounts

    def profile(self, structure: Structure) -> Profile:
        """Count a candidate's violations of each constraint."""
        total = self.baseline.copy()
        for part, start, end in self.gen.parts_of(structure):
            counts = self.by_part[part]
            total += counts[start] if isinstance(part, Joint) else counts[start, end]
        return tuple(map(int, total))

    def _count_shells(self, tally: Tally) -> Iterator[tuple[Part, Array | int]]:
        """Yield each shell that a tally of ω, φ or ι applies to, with its violations by span.

        If the tally looks at no words, one number serves for every span.
        """
        sentence = self._sentence
        tests = [r((p.start, p.end) for p in sentence.of_sort(other)) for r, other in tally.links]

        def amount(start: int, end: int, daughters: int) -> int:
            linked = tuple(test((start, end)) for test in tests)
            locus = sentence.locus(start, end, daughters=daughters, linked=linked)
            return _amount(tally, {"it": locus})

        @cache
        def amounts(daughters: int) -> Array | int:
            if not tally.sees_text:
                return amount(0, 1, daughters)
            by_span = np.zeros((self.size + 1, self.size + 1), np.int64)
            for span in combinations(range(self.size + 1), 2):
                by_span[span] = amount(*span, daughters)
            return by_span

        for shell in self._shells:
            is_placed = not tally.within or tally.within.noun == shell.kind.mother
            if is_placed and tally.subject.includes(shell.kind):
                yield shell, amounts(shell.daughters if tally.most_daughters else 0)

    def _count_joints(self, tally: Tally) -> Iterator[tuple[Part, Array | int]]:
        """Yield each joint that a tally of sisters or junctures applies to, with its violations.

        They are by position. If the tally looks at no words, one number serves for every position.
        """
        if self.size == 1:
            return

        @cache
        def amounts(left: int, right: int, strength: int, is_first: bool) -> Array:
            by_position = np.zeros(self.size + 1, np.int64)
            for k in range(1, self.size if tally.sees_text else 2):
                before = self._locus(k - 1, k, level=left, is_first=is_first)
                after = self._locus(k, k + 1, level=right, strength=strength)
                by_position[k] = _amount(tally, {"X": before, "Y": after})
            return by_position if tally.sees_text else by_position[1]

        counts_sisters = tally.subject.noun == SISTERS
        for joint in self._joints:
            kind, passed, left, right = joint
            if joint.is_inner and (not tally.within or tally.within.includes(kind)):
                levels = (_LEVELS[left], _LEVELS[right]) if counts_sisters else (0, 0)
                strength = strength_between(left, right, kind.label)
                yield joint, amounts(*levels, strength, passed == 1 and tally.sees_first)

    def _count_syntax(self, tally: Tally, column: int) -> Iterator[tuple[Part, Array | int]]:
        """Count a tally of XPs or clauses, whose constraint has the given `column`.

        The violations that the XPs have when no domain is linked to them go into the baseline. Then
        each part that can satisfy the link is yielded, with the change that it makes.
        """
        sentence, changes = self._sentence, []
        for projection in sentence.of_sort(tally.subject):
            span, labels = (projection.start, projection.end), sentence.labels_of(projection)
            loci = [sentence.locus(*span, labels, linked=(holds,)) for holds in (False, True)]
            without, linked = (_amount(tally, {"it": locus}) for locus in loci)
            self.baseline[column] += without
            if linked != without:
                changes.append((span, linked - without))
        if not changes:
            return
        link = tally.links[0]

        def change(start: int, end: int) -> int:
            is_related = link.relation([(start, end)])
            return sum(amount for span, amount in changes if is_related(span))

        if joints := [joint for joint in self._joints if _is_credited_edge(joint, link)]:
            by_position = np.array([change(k, k) for k in range(self.size + 1)])
            yield from ((joint, by_position) for joint in joints)
            return
        by_span = np.zeros((self.size + 1, self.size + 1), np.int64)
        for span in combinations(range(self.size + 1), 2):
            by_span[span] = change(*span)
        yield from ((shell, by_span) for shell in self._shells if _is_credited_shell(shell, link))


def _amount(tally: Tally, bindings: Bindings) -> int:
    """Return the number of violations that a tally gives at one place. It is never negative."""
    if tally.condition and not tally.condition.holds(bindings):
        return 0
    return max(tally.amount.value(bindings), 0) if tally.amount else 1


def _is_credited_edge(joint: Joint, link: Link) -> bool:
    """Whether a joint is the domain edge that gets the credit for aligning with an XP.

    Several φ may share an edge, and the XP must be credited only once. So the credit goes to the
    lowest of them, which is the only one whose daughter at that edge is not a φ.
    """
    if link.other.adjectives or joint.kind.label != link.other.noun:
        return False
    if link.relation is mapping.left_aligned_with:
        return not joint.left and joint.right != joint.kind.label
    is_right_edge = not joint.right and joint.left != joint.kind.label
    return is_right_edge and link.relation is mapping.right_aligned_with


def _is_credited_shell(shell: Shell, link: Link) -> bool:
    """Whether a shell is a domain that gets the credit for satisfying an XP's link.

    Several φ may wrap an XP, and it must be credited only once. So the credit then goes to the one
    φ that is in no other.
    """
    may_nest = link.relation is mapping.wrapped_by and not link.other.adjectives
    is_nested = shell.kind.mother == shell.kind.label
    return link.other.includes(shell.kind) and not (may_nest and is_nested)
