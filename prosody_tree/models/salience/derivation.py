"""Applies a rule set to a row of φ-phrases until one tree is left. It knows no rule by name.

A rule applies at the leftmost place where it matches, then again, until it matches nowhere. Each
application joins two constituents, so a sentence of n φ-phrases takes n - 1 steps.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from prosody_tree.models.salience.expressions import Bindings, Condition, Sum
from prosody_tree.models.salience.phrases import Material, Phrase
from prosody_tree.models.salience.rules import Branch, Clause, Constraint, Rule, RuleSet

#: The rule named for a boundary that no rule of the set has made.
UNJOINED = "unjoined"
_MAX_INDEX = 10**9
_NO_LABELS: frozenset[str] = frozenset()
_START = attrgetter("start")


class Choice(NamedTuple):
    """The branch of a clause that was taken, and the conditions that settled it."""

    clause: Clause
    branch: Branch
    conditions: Sequence[Condition]
    bindings: Bindings

    def show(self) -> str:
        """State the facts that settled it, and the grouping."""
        facts = [condition.show(self.bindings) for condition in self.conditions]
        if not facts and self.clause.branches[1:]:
            facts = [f"no {e.name}" for e in self.clause.pattern if e.name not in self.bindings]
        return (
            f"{' and '.join(facts)}, so {self.branch.grouping}" if facts else self.branch.grouping
        )


class Step(NamedTuple):
    """One join: the node that it made, and the two daughters."""

    rule: str
    node: Phrase
    left: Phrase
    right: Phrase
    #: The strongest that the boundary may be.
    cap: int
    choice: Choice | None
    #: The sum that gave the index, if the rule has its own.
    formula: Sum | None

    @property
    def reason(self) -> str:
        """Say why the step was taken, with its arithmetic."""
        why = self.choice.show() if self.choice else "no rule joins these"
        working = f"{self.left.index} + {self.right.index} + 1"
        if self.choice and self.formula:
            working = self.formula.show(self.choice.bindings)
        result = str(self.node.index)
        return f"{why}; index {working}" + (f" = {result}" if working != result else "")


class Derivation:
    """Applies the rules as it is made. `steps` then holds the joins, in order."""

    def __init__(self, rule_set: RuleSet, material: Material) -> None:
        self._material = material
        analysis = material.analysis
        self._row = [
            material.stretch(phi.start, phi.end, analysis.names[phi.head])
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
            self._join(1, UNJOINED, None, outermost=False)

    def _apply(self, rules: Sequence[Rule]) -> None:
        if len(self._row) == 1:
            return
        barred = map(self._barred, rules)
        clauses = [(r.name, c, b) for r, b in zip(rules, barred, strict=True) for c in r.clauses]
        if not (within := rules[0].within):
            self._sweep(clauses, 0, self._row[-1].end)
            return
        for (start, end), labels in self._material.constituents.items():
            if not within.isdisjoint(labels):
                self._sweep(clauses, start, end)

    def _barred(self, rule: Rule) -> set[int]:
        return set().union(*(at for c, at in self.barriers if rule.name not in c.exceptions))

    def _sweep(self, clauses: Sequence[tuple[str, Clause, set[int]]], start: int, end: int) -> None:
        row = self._row
        first = at = bisect_left(row, start, key=_START)
        if first == len(row) or row[first].end >= end:
            return
        reach = max(len(clause.pattern) for _, clause, _ in clauses)
        while at < len(row) and row[at].end <= end:
            for name, clause, barred in clauses:
                if clause.anchor and clause.anchor.isdisjoint(row[at].labels):
                    continue
                bindings = self._match(clause, at, first, end, barred)
                if bindings and (choice := _choose(clause, bindings)):
                    self._group(name, choice)
                    at = max(first, at - reach)  # the new node may complete an earlier match
                    break
            else:
                at += 1

    def _match(self, clause: Clause, at: int, first: int, end: int, barred: set[int]) -> Bindings:
        """Match a pattern with its first required element on `row[at]`; empty if it fails."""
        row, pattern = self._row, clause.pattern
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

    def _group(self, rule: str, choice: Choice) -> None:
        for name in choice.branch.joins:
            at = bisect_left(self._row, choice.bindings[name].start, key=_START)
            self._join(at, rule, choice, outermost=name == choice.branch.joins[-1])

    def _join(self, at: int, rule: str, choice: Choice | None, outermost: bool) -> None:
        """Join `row[at]` with its left neighbour. A branch's options are for its outermost node."""
        left, right = self._row[at - 1], self._row[at]
        index = left.index + right.index + 1
        labels, cap, own = _NO_LABELS, 3 if choice else 1, None
        if choice and outermost:
            labels, cap, own = choice.branch.labels, choice.branch.cap, choice.branch.index
            index = max(own(choice.bindings), 0) if own else index
        node = self._material.phrase(left.start, right.end, min(index, _MAX_INDEX), labels)
        self._row[at - 1 : at + 1] = [node]
        self.steps.append(Step(rule, node, left, right, cap, choice, own))


def _choose(clause: Clause, bindings: Bindings) -> Choice | None:
    """Take the first branch whose condition holds, and whose grouping has its constituents.

    A clause that ends in a plain `else` groups whenever it can: if that grouping needs a
    constituent that is absent, the first that does not is taken, whatever its condition.
    """
    whole = len(bindings) == len(clause.pattern)
    possible = (
        clause.branches if whole else [b for b in clause.branches if b.needs <= bindings.keys()]
    )
    failed: list[Condition] = []
    for branch in possible:
        if branch.condition is None:
            return Choice(clause, branch, failed, bindings)
        if branch.condition(bindings):
            return Choice(clause, branch, [branch.condition], bindings)
        failed.append(branch.condition)
    if possible and clause.branches[-1].condition is None:
        return Choice(clause, possible[0], (), bindings)
    return None
