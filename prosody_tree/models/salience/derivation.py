"""Applies a rule set to a row of φ-phrases until one tree is left. It knows no rule by name.

A rule applies at the leftmost place where it matches, then again, until it matches nowhere. Each
application joins two constituents, so a sentence of n φ-phrases takes n - 1 steps.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import attrgetter

from prosody_tree.models.salience.expressions import Bindings
from prosody_tree.models.salience.phrases import Material, Phrase
from prosody_tree.models.salience.rules import Branch, Clause, Constraint, Rule, RuleSet

#: The rule named for a boundary that no rule of the set has made.
UNJOINED = "unjoined"
_MAX_INDEX = 10**9
_START = attrgetter("start")


@dataclass(slots=True)
class Step:
    """One join: the node that it made, and the two daughters."""

    rule: str
    reason: str
    node: Phrase
    left: Phrase
    right: Phrase
    cap: int


class Derivation:
    def __init__(self, rule_set: RuleSet, material: Material) -> None:
        self._material = material
        analysis = material.analysis
        self._row = [
            material.stretch(phi.start, phi.end, analysis.names(phi.head) | {"phi"})
            for phi in analysis.phi_phrases
        ]
        #: Each constraint, with the positions at which it holds.
        self.barriers: list[tuple[Constraint, set[int]]] = [
            (c, {y.start for x, y in pairwise(self._row) if c.condition({"X": x, "Y": y})})
            for c in rule_set.constraints
        ]
        self.steps: list[Step] = []
        for _, sweep in groupby(rule_set.rules, attrgetter("sweep")):
            self._apply(list(sweep))
        while len(self._row) > 1:
            self._join(1, UNJOINED, "no rule joins these", None, {}, cap=1)

    def _apply(self, rules: Sequence[Rule]) -> None:
        if len(self._row) == 1:
            return
        clauses = [
            (rule.name, clause, self._barred(rule)) for rule in rules for clause in rule.clauses
        ]
        if not (within := rules[0].within):
            self._sweep(clauses, 0, self._row[-1].end)
            return
        for (start, end), labels in self._material.constituents.items():
            if not within.isdisjoint(labels):
                self._sweep(clauses, start, end)

    def _barred(self, rule: Rule) -> set[int]:
        return {p for c, places in self.barriers if rule.name not in c.exceptions for p in places}

    def _sweep(self, clauses: Sequence[tuple[str, Clause, set[int]]], start: int, end: int) -> None:
        row = self._row
        first = at = bisect_left(row, start, key=_START)
        if first == len(row) or row[first].end >= end:
            return
        reach = max(len(clause.pattern) for _, clause, _ in clauses)
        while at < len(row) and row[at].end <= end:
            for name, clause, barred in clauses:
                bindings = self._match(clause, at, first, end, barred)
                if bindings and (choice := _choose(clause, bindings)):
                    self._group(name, *choice, bindings)
                    at = max(first, at - reach)  # the new node may complete an earlier match
                    break
            else:
                at += 1

    def _match(self, clause: Clause, at: int, first: int, end: int, barred: set[int]) -> Bindings:
        """Match a pattern with its first required element on `row[at]`; empty if it fails."""
        row, pattern = self._row, clause.pattern
        anchor = pattern[pattern[0].optional]
        if anchor.labels and anchor.labels.isdisjoint(row[at].labels):
            return {}
        bindings = {}
        for k, element in enumerate(pattern, at - pattern[0].optional):
            if (
                first <= k < len(row)
                and row[k].end <= end
                and (not element.labels or not element.labels.isdisjoint(row[k].labels))
                and (k == at or (row[k].end if k < at else row[k].start) not in barred)
            ):
                bindings[element.name] = row[k]
            elif not element.optional:
                return {}
        return bindings

    def _group(self, rule: str, branch: Branch, why: str, bindings: Bindings) -> None:
        reason = f"{why}, so {branch.grouping}" if why else branch.grouping
        for name in branch.joins:
            right = bisect_left(self._row, bindings[name].start, key=_START)
            outermost = branch if name == branch.joins[-1] else None
            self._join(right, rule, reason, outermost, bindings, outermost.cap if outermost else 3)

    def _join(
        self, at: int, rule: str, reason: str, branch: Branch | None, bindings: Bindings, cap: int
    ) -> None:
        """Join `row[at]` with its left neighbour."""
        left, right = self._row[at - 1], self._row[at]
        if branch and branch.index:
            index, working = branch.index(bindings), branch.index.show(bindings)
        else:
            index, working = left.index + right.index + 1, f"{left.index} + {right.index} + 1"
        index = min(max(index, 0), _MAX_INDEX)
        reason += f"; index {index}" if working == str(index) else f"; index {working} = {index}"
        labels = branch.labels if branch else frozenset()
        node = self._material.phrase(left.start, right.end, index, labels)
        self._row[at - 1 : at + 1] = [node]
        self.steps.append(Step(rule, reason, node, left, right, cap))


def _choose(clause: Clause, bindings: Bindings) -> tuple[Branch, str] | None:
    """Return the branch to take, and the facts that chose it.

    A clause with a plain `else` groups whenever it can: if the chosen grouping needs a constituent
    that is absent, the first that does not is taken instead.
    """
    possible = [branch for branch in clause.branches if branch.needs <= bindings.keys()]
    failed = []
    for branch in possible:
        if branch.condition is None:
            break
        if branch.condition(bindings):
            return branch, branch.condition.show(bindings)
        failed.append(branch.condition)
    else:
        if not possible or clause.branches[-1].condition is not None:
            return None
        branch, failed = possible[0], []
    facts = [condition.show(bindings) for condition in failed]
    if len(possible) < len(clause.branches) and not facts:
        facts = [f"no {e.name}" for e in clause.pattern if e.name not in bindings]
    return branch, " and ".join(facts)
