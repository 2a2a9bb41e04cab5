"""Counts the violations of every shell and joint that a candidate for one sentence could have.

A candidate's violations are then the sum over its own shells and joints; see `gen.py`.

A tally of XPs needs more care, since it counts what is absent, such as an XP with no φ. So every
candidate starts with a baseline, which is the violations that it has if no domain satisfies any XP.
The one part that does satisfy an XP takes those violations back, with a negative count. A tally of
clauses or words is counted in the same way. `chart_limits.py` says which tallies can be counted so.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import combinations

import numpy as np

from prosody_tree.models.optimality.chart import Array, barred_shells
from prosody_tree.models.optimality.chart_limits import why_listed
from prosody_tree.models.optimality.constraints import (
    DIRECTLY_IN,
    ENDS,
    IS,
    LIES_WITHIN,
    MATCHES,
    RELATIONS,
    REVERSAL,
    SISTERS,
    STARTS,
    Constraint,
    Link,
    Tally,
)
from prosody_tree.models.optimality.gen import Gen, Joint, Part, Shell
from prosody_tree.models.optimality.gen_grammar import parts
from prosody_tree.models.optimality.syntactic_input import SyntacticInput
from prosody_tree.models.optimality.units import Kind
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.projections import Projection
from prosody_tree.phonology.structure import LEVELS, WORD, Structure, strength_between

#: How often a candidate violates each constraint, in their order.
Profile = tuple[int, ...]


def implied_options(
    constraints: Sequence[Constraint], options: Collection[str] = ()
) -> dict[str, str]:
    """Return each option of GEN that is switched on, with the first constraint that needs it.

    `options` are those that the user chose. Of those, `movement` switches on `clitics`.
    """
    implied = {"clitics": "movement"} if "movement" in options else {}
    for constraint in constraints:
        if constraint.needs_recursive_iota:
            implied.setdefault("recursive-iota", constraint.name)
        if any(tally.needs_clitics for tally in constraint.tallies):
            implied.setdefault("clitics", constraint.name)
    if "clitics" in options:
        implied.pop("clitics", None)
    return implied


def gen_for(constraints: Sequence[Constraint], options: frozenset[str]) -> Gen:
    """Return the settings of GEN that these constraints need.

    For example, if a constraint tests `daughters(it) > 2`, the chart must count daughters up to 3.
    If the candidates must be listed, the chart only counts them, and the defaults are enough.
    """
    options = options.union(implied_options(constraints, options))
    if why_listed(constraints, options):
        return Gen(options)
    tallies = [tally for constraint in constraints for tally in constraint.tallies]
    sorts = [sort for tally in tallies for sort in tally.sorts if not sort.is_syntactic]
    return Gen(
        options,
        max([2, *(tally.most_daughters for tally in tallies)]),
        frozenset(sort.noun for sort in sorts if sort.sees_minimal),
        max(tally.most_omegas for tally in tallies) if "clitics" in options else 0,
    )


class Violations:
    """A table of how often each possible part of a candidate violates each constraint.

    It is for one sentence. `by_part` has an array for each shell, indexed by start, end and
    constraint, and one for each joint, indexed by position and constraint. `barred` marks the
    spans at which a shell cannot stand in this sentence.
    """

    def __init__(
        self, sentence: SyntacticInput, constraints: Sequence[Constraint], gen: Gen
    ) -> None:
        self.size, self.gen, self._sentence = sentence.size, gen, sentence
        self._shells, self._joints = parts(gen)
        self._locus, self._span_test = cache(sentence.locus), cache(sentence.span_test)
        self.barred = barred_shells(gen, sentence.is_content)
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
                elif tally.subject.is_pair:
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

    def _has_link(self, link: Link, kind: Kind, span: Span) -> bool:
        """Whether a unit of some kind, over a span, has a link to the syntax or is of some sort."""
        if not link.other.is_syntactic:
            return link.other.includes(kind)
        return (link.relation != IS or kind.label == WORD) and self._span_test(link)(span)

    def _count_shells(self, tally: Tally) -> Iterator[tuple[Part, Array | int]]:
        """Yield each shell that a tally of ω, φ or ι applies to, with its violations by span.

        If the tally looks at no words, one number serves for every span.
        """
        lists_omegas = self.gen.leaf == WORD
        sees_kind = any(link.relation == IS for link in tally.links)

        def amount(shell: Shell, start: int, end: int) -> int:
            linked = tuple(self._has_link(link, shell.kind, (start, end)) for link in tally.links)
            omegas = shell.omegas if lists_omegas else end - start
            sizes = {"daughters": shell.daughters, "omegas": omegas}
            return tally.count(
                {"it": self._sentence.locus(start, end, None, linked=linked, **sizes)}
            )

        @cache
        def amounts(shell: Shell) -> Array | int:
            if not tally.sees_text and (lists_omegas or not tally.most_omegas):
                return amount(shell, 0, 1)
            by_span = np.zeros((self.size + 1, self.size + 1), np.int64)
            for span in combinations(range(self.size + 1), 2):
                by_span[span] = amount(shell, *span)
            return by_span

        for shell in self._shells:
            kind, daughters, omegas = shell
            if tally.subject.includes(kind) and tally.has_mother(Kind(kind.mother, "")):
                # Shells that differ only in what the tally does not see are counted once.
                seen = min(daughters, tally.most_daughters), min(omegas, tally.most_omegas)
                yield shell, amounts(Shell(kind if sees_kind else Kind(kind.label, ""), *seen))

    def _count_joints(self, tally: Tally) -> Iterator[tuple[Part, Array | int]]:
        """Yield each joint that a tally of sisters or junctures applies to, with its violations.

        They are by position. If the tally looks at no words, one number serves for every position.
        No joint has a reversed pair, since the chart keeps the words in order.
        """
        if self.size == 1 or tally.subject.noun == REVERSAL:
            return

        @cache
        def amounts(left: str, right: str, strength: int, is_first: bool) -> Array:
            by_position = np.zeros(self.size + 1, np.int64)
            for k in range(1, self.size if tally.sees_text else 2):
                sides = {"X": (Kind(left, ""), (k - 1, k)), "Y": (Kind(right, ""), (k, k + 1))}
                linked = tuple(self._has_link(link, *sides[link.name]) for link in tally.links)
                before = self._locus(k - 1, k, level=LEVELS[left], is_first=is_first, linked=linked)
                after = self._locus(k, k + 1, level=LEVELS[right], strength=strength, linked=linked)
                by_position[k] = tally.count({"X": before, "Y": after})
            return by_position if tally.sees_text else by_position[1]

        for joint in self._joints:
            kind, passed, left, right = joint
            if joint.is_inner and tally.has_mother(kind):
                labels = (left, right) if tally.subject.noun == SISTERS else (self.gen.leaf,) * 2
                strength = strength_between(left, right, kind.label)
                yield joint, amounts(*labels, strength, passed == 1 and tally.sees_first)

    def _count_syntax(self, tally: Tally, column: int) -> Iterator[tuple[Part, Array | int]]:
        """Count a tally of XPs, clauses or words, whose constraint has the given `column`.

        The violations that the XPs have when no domain is linked to them go into the baseline. Then
        each part that can satisfy the link is yielded, with the change that it makes.
        """
        sentence, changes = self._sentence, []

        def amount(projection: Projection, is_satisfied: bool) -> int:
            linked = tuple(
                sentence.has_link(projection, tally.subject, link)
                if link.other.is_syntactic
                else is_satisfied
                for link in tally.links
            )
            return tally.count({"it": sentence.locus_of(projection, linked)})

        for projection in sentence.of_sort(tally.subject):
            without, satisfied = amount(projection, False), amount(projection, True)
            self.baseline[column] += without
            if satisfied != without:
                changes.append(((projection.start, projection.end), satisfied - without))
        if not changes:
            return
        link = next(link for link in tally.links if not link.other.is_syntactic)
        relation = RELATIONS[MATCHES if link.relation == DIRECTLY_IN else link.relation]

        def change(start: int, end: int) -> int:
            is_related = relation([(start, end)])
            return sum(amount for span, amount in changes if is_related(span))

        if joints := [joint for joint in self._joints if _is_credited_edge(joint, link)]:
            by_position = np.array([change(k, k) for k in range(self.size + 1)])
            yield from ((joint, by_position) for joint in joints)
            return
        by_span = np.zeros((self.size + 1, self.size + 1), np.int64)
        for span in combinations(range(self.size + 1), 2):
            by_span[span] = change(*span)
        yield from ((shell, by_span) for shell in self._shells if _is_credited_shell(shell, link))


def _is_credited_edge(joint: Joint, link: Link) -> bool:
    """Whether a joint is the domain edge that gets the credit for aligning with an XP.

    Several φ may share an edge, and the XP must be credited only once. So the credit goes to the
    lowest of them, which is the only one whose daughter at that edge is not a φ.
    """
    if link.other.adjectives or joint.kind.label != link.other.noun:
        return False
    if link.relation == STARTS:
        return not joint.left and joint.right != joint.kind.label
    return link.relation == ENDS and not joint.right and joint.left != joint.kind.label


def _is_credited_shell(shell: Shell, link: Link) -> bool:
    """Whether a shell is a domain that gets the credit for satisfying an XP's link.

    Several φ may wrap an XP, and it must be credited only once. So the credit then goes to the one
    φ that is in no other. A word that is directly in a φ is credited by its own shell.
    """
    if link.relation == DIRECTLY_IN:
        return shell.kind.label == WORD and shell.kind.mother == link.other.noun
    may_nest = link.relation == LIES_WITHIN and not link.other.adjectives
    is_nested = shell.kind.mother == shell.kind.label
    return link.other.includes(shell.kind) and not (may_nest and is_nested)
