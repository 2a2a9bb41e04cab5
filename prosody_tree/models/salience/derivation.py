"""Applies a rule set to a row of φ-phrases until one tree is left. It knows no rule by name.

Each step joins two neighbours in the row, so a sentence of n φ-phrases takes n - 1 steps. A rule
chooses where in one of three ways:

    X Y -> (X Y)                              at the leftmost match, then again, until none is left
    X Y -> (X Y)  where lowest words(Y)       likewise, but at the best match each time
    divide X Y  where highest weight          from the top down: at the best place, then each part
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import attrgetter

from prosody_tree.models.conditions.expressions import Bindings, Condition
from prosody_tree.models.conditions.phrases import NO_LABELS, Phrase
from prosody_tree.models.salience.rules import Barrier, Branch, Preference, Rewrite, Rule, RuleSet
from prosody_tree.models.salience.steps import Choice, Cut, Step
from prosody_tree.phonology.analysis import Analysis

#: The rule named for a boundary that no rule of the set has made.
UNJOINED = "unjoined"
_MAX_INDEX = 10**9
_START = attrgetter("start")
#: A rewrite, with the name of its rule and the positions that the rule may not join across.
_BarredRewrite = tuple[str, Rewrite, set[int]]


class Derivation:
    """The run of a rule set on one sentence, which joins its φ-phrases into a binary tree.

    The rules are applied when the object is made. `steps` then holds the joins, in order. The *row*
    is the list of phrases that are not yet inside a larger one.
    """

    def __init__(self, rule_set: RuleSet, analysis: Analysis) -> None:
        self.material = rule_set.material(analysis)
        self._row = [
            self.material.stretch(phi.start, phi.end, analysis.names[phi.head])
            for phi in analysis.phi_phrases
        ]
        #: Each barrier, with the positions at which it holds.
        self.barriers: list[tuple[Barrier, set[int]]] = [
            (c, {y.start for x, y in pairwise(self._row) if c.condition.holds({"X": x, "Y": y})})
            for c in rule_set.barriers
        ]
        self.steps: list[Step] = []
        for _, cycle in groupby(rule_set.rules, attrgetter("cycle")):
            if len(self._row) > 1:
                self._run_cycle([list(sweep) for _, sweep in groupby(cycle, attrgetter("sweep"))])
        while len(self._row) > 1:
            self._join(1, UNJOINED, None)

    def _run_cycle(self, sweeps: Sequence[Sequence[Rule]]) -> None:
        """Run one cycle of rules: inside each constituent, innermost first, then on the sentence.

        A sweep is a group of rules that take turns. A sweep with `within` runs in the constituents
        that it names, and any other runs once on the whole sentence.
        """
        prepared = [
            (rules[0], [(r.name, each, self._barred(r)) for r in rules for each in r.rewrites])
            for rules in sweeps
        ]
        if any(rule.within for rule, _ in prepared):
            for (start, end), labels in self.material.constituents.items():
                for rule, rewrites in prepared:
                    if not rule.within.isdisjoint(labels):
                        self._apply(rule, rewrites, start, end)
        for rule, rewrites in prepared:
            if not rule.within:
                self._apply(rule, rewrites, 0, self._row[-1].end)

    def _barred(self, rule: Rule) -> set[int]:
        """Return the positions that barriers forbid a rule to join across."""
        return set().union(*(at for c, at in self.barriers if rule.name not in c.exceptions))

    def _apply(self, rule: Rule, rewrites: Sequence[_BarredRewrite], start: int, end: int) -> None:
        """Run one sweep of rules on the phrases between two positions, if there are at least two.

        `rule` is the sweep's first, which says whether to divide, go best first or go left to
        right.
        """
        first = bisect_left(self._row, start, key=_START)
        if first == len(self._row) or self._row[first].end >= end:
            return
        if rule.division:
            self._divide(rule, first, end)
        elif rule.rewrites[0].preference:
            self._best_first(rewrites, first, end)
        else:
            self._left_to_right(rewrites, first, end)

    def _left_to_right(self, rewrites: Sequence[_BarredRewrite], first: int, end: int) -> None:
        """Apply rewrites at the leftmost match, again and again, until none matches.

        They see the phrases from index `first` of the row up to the word position `end`.
        """
        row, at = self._row, first
        reach = max(len(rewrite.pattern) for _, rewrite, _ in rewrites)
        while at < len(row) and row[at].end <= end:
            if match := next(self._matches(rewrites, at, first, end), None):
                self._group(*match)
                at = max(first, at - reach)  # the new node may complete an earlier match
            else:
                at += 1

    def _best_first(self, rewrites: Sequence[_BarredRewrite], first: int, end: int) -> None:
        """Apply rewrites at the match that their `where` clause rates best, until none matches.

        Of equal matches, the leftmost is taken. A join spoils only the matches near it, so only
        those are worked out again.
        """
        row = self._row
        reach = max(len(rewrite.pattern) for _, rewrite, _ in rewrites)
        best: dict[int, tuple[int, int, str, Choice]] = {}  # by where the match's anchor starts
        fresh = range(first, len(row))
        while True:
            for at in fresh:
                matches = self._matches(rewrites, at, first, end)
                ranked = [(-choice.merit, row[at].start, name, choice) for name, choice in matches]
                if ranked:
                    best[row[at].start] = min(ranked, key=lambda match: match[0])
            if not best:
                return
            _, start, name, choice = min(best.values())
            at, length = bisect_left(row, start, key=_START), len(row)
            near = range(max(first, at - 2 * reach), min(at + 2 * reach, length))
            for k in near:
                best.pop(row[k].start, None)
            self._group(name, choice)
            fresh = range(near.start, near.stop - (length - len(row)))

    def _divide(self, rule: Rule, first: int, end: int) -> None:
        """Apply a `divide` rule, which builds a tree top down by cutting a run of phrases in two.

        It works on the phrases from index `first` of the row up to the word position `end`. Each
        run between barriers gets a tree of its own.
        """
        assert rule.division
        barred = self._barred(rule)
        runs: list[list[Phrase]] = []
        for phrase in self._row[first:]:
            if phrase.end > end:
                break
            if not runs or phrase.start in barred:
                runs.append([])
            runs[-1].append(phrase)
        for run in runs:
            for cut in reversed(_top_down_cuts(run, rule.division)):
                at = bisect_left(self._row, cut.sides["Y"].start, key=_START)
                self._join(at, rule.name, cut)

    def _matches(
        self, rewrites: Sequence[_BarredRewrite], at: int, first: int, end: int
    ) -> Iterator[tuple[str, Choice]]:
        """Yield (rule name, `Choice`) for each rewrite that applies at the phrase with index `at`.

        The `Choice` has the phrases that matched, and the branch of the rewrite that is taken.
        """
        for name, rewrite, barred in rewrites:
            if rewrite.anchor and rewrite.anchor.isdisjoint(self._row[at].labels):
                continue
            bindings = self._match(rewrite, at, first, end, barred)
            if bindings and (choice := _choose_branch(rewrite, bindings)):
                yield name, choice

    def _match(self, rewrite: Rewrite, at: int, first: int, end: int, barred: set[int]) -> Bindings:
        """Match a rewrite's pattern with its first required element on `row[at]`.

        Return the phrase for each name of the pattern, or an empty mapping if it does not match.
        """
        row, pattern = self._row, rewrite.pattern
        bindings = {}
        for k, element in enumerate(pattern, at - 1 if pattern[0].optional else at):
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
        """Join the phrases that a rewrite matched, as its grouping such as `(X Y) Z` says.

        The innermost pair is joined first.
        """
        for name in choice.branch.joins:
            at = bisect_left(self._row, choice.bindings[name].start, key=_START)
            self._join(at, rule, choice, outermost=name == choice.branch.joins[-1])

    def _join(self, at: int, rule: str, why: Choice | Cut | None, outermost: bool = False) -> None:
        """Join the phrase at index `at` and its left neighbour into a new node, and log the step.

        A branch's `as`, `index` and `at most` apply only to the `outermost` node of its grouping.
        """
        left, right = self._row[at - 1], self._row[at]
        index = left.index + right.index + 1
        labels, cap, formula = NO_LABELS, 3 if why else 1, None
        if outermost and isinstance(why, Choice):
            labels, cap, formula = why.branch.labels, why.branch.cap, why.branch.index
            index = max(formula.value(why.bindings), 0) if formula else index
        node = self.material.phrase(left.start, right.end, min(index, _MAX_INDEX), labels)
        self._row[at - 1 : at + 1] = [node]
        self.steps.append(Step(rule, node, left, right, cap, why, formula))


def _choose_branch(rewrite: Rewrite, bindings: Bindings) -> Choice | None:
    """Choose the branch that a matched rewrite takes, or return None if it takes none.

    It is the first whose condition holds, and whose grouping has its constituents.

    A rewrite that ends in a plain `else` groups whenever it can: if that grouping needs a
    constituent that is absent, the first that does not is taken, whatever its condition.
    """
    possible: Sequence[Branch] = rewrite.branches
    if len(bindings) < len(rewrite.pattern):
        possible = [branch for branch in possible if branch.needs <= bindings.keys()]
    tried: list[Condition] = []
    for branch in possible:
        if branch.condition:
            tried.append(branch.condition)
        if branch.condition is None or branch.condition.holds(bindings):
            return Choice(rewrite, branch, tried, bindings)
    if possible and rewrite.branches[-1].condition is None:
        return Choice(rewrite, possible[0], (), bindings)
    return None


def _top_down_cuts(run: Sequence[Phrase], preference: Preference) -> list[Cut]:
    """Divide a run of phrases from the top down, cutting each stretch at its best place.

        the ferry | from Leith | brought | the papers       points 5, 19, 8: cut before "brought"
        the ferry | from Leith   brought | the papers       each part has one place left

    Of equal places the last is taken, which is what bundling from left to right gives.

    Return one cut between each pair of neighbours. Every cut comes before those below it.
    """
    stretch, sign, measure = run[0].material.stretch, preference.sign, preference.measure.value

    def left_parts(first: int, stop: int) -> list[Phrase]:
        """Return the left part, X, for each place at which `run[first:stop]` could be cut."""
        return [run[first], *[stretch(run[first].start, p.end) for p in run[first + 1 : stop - 1]]]

    def right_parts(first: int, stop: int) -> list[Phrase]:
        """Return the right part, Y, for each place at which `run[first:stop]` could be cut."""
        last = run[stop - 1]
        return [*[stretch(p.start, last.end) for p in run[first + 1 : stop - 1]], last]

    cuts = []
    # Each stretch waits with the X and the Y of each place in it. A part shares one of the rows.
    waiting = [(0, left_parts(0, len(run)), right_parts(0, len(run)))] if len(run) > 1 else []
    while waiting:
        first, lefts, rights = waiting.pop()
        places = [{"X": x, "Y": y} for x, y in zip(lefts, rights, strict=True)]
        ranked = sorted([(sign * measure(sides), k) for k, sides in enumerate(places)])
        merit, best = ranked.pop()
        rival = (ranked[-1][0], rights[ranked[-1][1]].start) if ranked else None
        cuts.append(Cut(places[best], preference, merit, rival))
        middle, stop = first + best + 1, first + len(places) + 1
        if best:
            waiting.append((first, lefts[:best], right_parts(first, middle)))
        if stop - middle > 1:
            waiting.append((middle, left_parts(middle, stop), rights[best + 1 :]))
    return cuts
