"""Counts violations on one whole candidate at a time, for constraints that the chart cannot sum.

Any tally can be counted in this way. It walks over the candidate's units (see `units.py`), and
tests its condition at each locus. The same locus turns up in many candidates, so counts are cached.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from prosody_tree.models.optimality.constraints import (
    DIRECTLY_IN,
    IS,
    LIES_WITHIN,
    MATCHES,
    RELATIONS,
    REVERSAL,
    SINCE,
    SISTERS,
    Constraint,
    Link,
    Sort,
    Tally,
)
from prosody_tree.models.optimality.syntactic_input import Locus, SyntacticInput
from prosody_tree.models.optimality.units import Kind, Unit, units_of
from prosody_tree.models.optimality.violations import Profile
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.movement import moved_span, reordered
from prosody_tree.phonology.projections import Projection
from prosody_tree.phonology.structure import LEVELS, WORD, Structure, strength_between

#: What a condition can see of a unit: its start, end, level, number of daughters and number of ω.
_Facts = tuple[int, int, int, int, int]
_includes = cache(Sort.includes)


class _Placed(NamedTuple):
    """An XP, a clause or a word of the input, and where it stands in one order of the words."""

    projection: Projection
    span: Span
    #: Whether its words are still together.
    is_whole: bool


class ViolationCounter:
    """Counts the violations of any candidate for one sentence."""

    def __init__(self, sentence: SyntacticInput, constraints: Sequence[Constraint]) -> None:
        self._sentence, self._constraints = sentence, constraints
        self._surfaces: dict[tuple[int, ...], _Surface] = {}

    def profile(self, structure: Structure) -> Profile:
        """Count a candidate's violations of each constraint."""
        if (order := structure[0].order) not in self._surfaces:
            self._surfaces[order] = _Surface(self._sentence, order)
        candidate = _Candidate(structure, self._surfaces[order])
        return tuple(sum(map(candidate.count, each.tallies)) for each in self._constraints)


class _Surface:
    """The sentence in one order of its words, with all that its candidates have in common."""

    def __init__(self, sentence: SyntacticInput, order: tuple[int, ...]) -> None:
        self.sentence, self.order = sentence, order
        self._spoken = SyntacticInput(reordered(sentence.analysis, order)) if order else sentence
        self._placed: dict[Sort, list[_Placed]] = {}
        self._span_tests: dict[Link, Callable[[Span], bool]] = {}
        #: The violations at each locus that has been seen, by the id of its tally.
        self.counts: dict[tuple[object, ...], int] = {}

    def of_sort(self, sort: Sort) -> list[_Placed]:
        """Return the input's XPs, clauses or words of a sort, each where it now stands."""
        if sort not in self._placed:
            projections = self.sentence.of_sort(sort)
            places = (moved_span(p.start, p.end, self.order) for p in projections)
            self._placed[sort] = [
                _Placed(p, *at) for p, at in zip(projections, places, strict=True)
            ]
        return self._placed[sort]

    def has_link(self, span: Span, link: Link) -> bool:
        """Whether a span of a candidate has a link to the syntax, such as `it ends an XP`."""
        if link not in self._span_tests:
            relation = MATCHES if link.relation == IS else link.relation
            placed = self.of_sort(link.other)
            spans = (each.span for each in placed if each.is_whole or relation != MATCHES)
            self._span_tests[link] = RELATIONS[relation](spans)
        return self._span_tests[link](span)

    def locus(self, facts: _Facts, linked: tuple[int, ...], **more: int) -> Locus:
        """Return a unit of a candidate as a `Locus`. `more` has any other fields of that."""
        start, end, level, daughters, omegas = facts
        sizes = {"level": level, "daughters": daughters, "omegas": omegas}
        return self._spoken.locus(start, end, None, linked=linked, **sizes, **more)


class _Candidate:
    """One candidate, on which tallies can be counted."""

    def __init__(self, structure: Structure, surface: _Surface) -> None:
        self._units, self._surface = units_of(structure), surface
        self._domains = [unit for unit in self._units if unit.daughters]

    @cached_property
    def _leaves(self) -> list[Unit]:
        """The leaves, from left to right."""
        return sorted((u for u in self._units if not u.daughters), key=lambda unit: unit.start)

    @cached_property
    def _mothers(self) -> dict[Unit, Kind]:
        """The kind of the mother of each unit but the root."""
        return {unit: mother.kind for mother in self._domains for unit in mother.daughters}

    def _of_sort(self, sort: Sort) -> list[Unit]:
        """Return the units that are of a sort, such as `minimal phi`."""
        return [u for u in self._units if u.kind.label == sort.noun and _includes(sort, u.kind)]

    def count(self, tally: Tally) -> int:
        """Count the violations of one tally."""
        if tally.subject.is_syntactic:
            return sum(self._count_syntax(tally))
        return sum(self._count_pairs(tally) if tally.subject.is_pair else self._count_units(tally))

    def _count_syntax(self, tally: Tally) -> Iterator[int]:
        """Yield the violations of each XP, clause or word."""
        sentence, counts = self._surface.sentence, self._surface.counts
        tests = {x: self._test_of_input(x) for x in tally.links if not x.other.is_syntactic}
        for placed in self._surface.of_sort(tally.subject):
            projection, holds = placed.projection, [test(placed) for test in tests.values()]
            if (key := (id(tally), projection, *holds)) not in counts:
                known = dict(zip(tests, holds, strict=True))
                linked = tuple(
                    known[x] if x in known else sentence.has_link(projection, tally.subject, x)
                    for x in tally.links
                )
                counts[key] = tally.count({"it": sentence.locus_of(projection, linked)})
            yield counts[key]

    def _test_of_input(self, link: Link) -> Callable[[_Placed], bool]:
        """Return a test of whether an XP, a clause or a word has a link to this candidate."""
        if link.relation == DIRECTLY_IN:
            return lambda word: _includes(link.other, self._mothers[self._leaves[word.span[0]]])
        test = RELATIONS[link.relation]([(u.start, u.end) for u in self._of_sort(link.other)])
        return lambda each: test(each.span) and (each.is_whole or link.relation != MATCHES)

    def _count_units(self, tally: Tally) -> Iterator[int]:
        """Yield the violations of each ω, φ or ι."""
        counts = self._surface.counts
        for unit in self._of_sort(tally.subject):
            if tally.within and not (unit.kind.mother and tally.has_mother(self._mothers[unit])):
                continue
            facts, linked = _facts(unit), tuple([self._follow(unit, x) for x in tally.links])
            if (key := (id(tally), facts, linked)) not in counts:
                counts[key] = tally.count({"it": self._surface.locus(facts, linked)})
            yield counts[key]

    def _count_pairs(self, tally: Tally) -> Iterator[int]:
        """Yield the violations of each pair of sisters, juncture or reversed pair."""
        surface, counts = self._surface, self._surface.counts
        for x, y, strength, is_first in self._pairs(tally):
            linked = tuple([self._follow(x if k.name == "X" else y, k) for k in tally.links])
            if (key := (id(tally), _facts(x), _facts(y), strength, is_first, linked)) not in counts:
                before = surface.locus(_facts(x), linked, is_first=is_first)
                after = surface.locus(_facts(y), linked, strength=strength)
                counts[key] = tally.count({"X": before, "Y": after})
            yield counts[key]

    def _pairs(self, tally: Tally) -> Iterator[tuple[Unit, Unit, int, bool]]:
        """Yield the X and Y of each pair, the strength between them, and whether X is first."""
        if tally.subject.noun == REVERSAL:
            order = self._surface.order
            for left, right in combinations(range(len(order)), 2):
                if order[left] > order[right]:
                    yield self._leaves[right], self._leaves[left], 0, False
            return
        for mother in self._domains:
            for x, y in pairwise(mother.daughters) if tally.has_mother(mother.kind) else ():
                strength = strength_between(x.kind.label, y.kind.label, mother.kind.label)
                is_first = x.start == mother.start
                if tally.subject.noun == SISTERS:
                    yield x, y, strength, is_first
                else:
                    yield self._leaves[x.end - 1], self._leaves[x.end], strength, is_first

    def _follow(self, unit: Unit, link: Link) -> int:
        """Return a link's value at a unit, as `Locus.linked` holds it."""
        if link.relation != SINCE:
            return self._has_link(unit, link)
        starts = (other.start for other in self._of_sort(link.other) if other.start <= unit.start)
        return self._surface.sentence.edges[max(starts, default=0)]

    def _has_link(self, unit: Unit, link: Link) -> bool:
        """Whether a unit has a link to the syntax or to another unit, or is of some sort.

        A link to a unit of its own level is to one that holds it, since everything ends itself.
        """
        span = unit.start, unit.end
        if link.other.is_syntactic:
            is_possible = link.relation != IS or unit.kind.label == WORD
            return is_possible and self._surface.has_link(span, link)
        if link.relation == IS:
            return _includes(link.other, unit.kind)
        others = self._of_sort(link.other)
        if link.relation == LIES_WITHIN or link.other.noun == unit.kind.label:
            others = [other for other in others if other.dominates(unit)]
        return RELATIONS[link.relation]([(other.start, other.end) for other in others])(span)


def _facts(unit: Unit) -> _Facts:
    """Return what a condition can see of a unit, apart from its links."""
    return unit.start, unit.end, LEVELS[unit.kind.label], len(unit.daughters), unit.omegas
