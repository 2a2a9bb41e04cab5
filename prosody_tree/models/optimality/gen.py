"""GEN, the set of candidates that a theory considers, stated as a context-free grammar.

A candidate is a tree of prosodic domains (ι and φ) over the phonological words (ω). There are far
too many candidates to list, so each is taken apart into small *parts*, of two kinds:

    a shell     one domain by itself, such as "a φ under an ι, with two daughters"
    a joint     one place among a domain's daughters: before, between or after them

For example, the φ `(cats dogs)` has a shell and three joints, and each of its ω has a shell. A
candidate's violations are the sum of its parts' violations. That is what lets `chart.py` work over
all the candidates at once.

The grammar builds a domain as a *row* of daughters that grows by one at a time, and then closes
into a *whole*. Each production adds the parts that are named on its right:

    row      →  whole                  the joint before the first daughter
    waiting  →  row                    the joint before the next daughter
    row      →  waiting  whole         nothing; the `whole` is that next daughter
    whole    →  row                    the joint after the last daughter, and the shell

Each candidate has just one derivation, so none is counted twice.

With the option `clitics`, the leaves are words, and an ω is built as a row like any other domain.
The grammar does not know which words are content words. `chart.barred_shells` supplies that.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.optimality.units import Kind, units_of
from prosody_tree.phonology.structure import (
    IOTA,
    LEVELS,
    OMEGA,
    PHI,
    WORD,
    Structure,
    strength_between,
)
from prosody_tree.text.marks import BREAK

#: The options of `--gen`, with what each asks of a candidate.
OPTIONS = {
    "exhaustive": "no ω or word is directly under an ι",
    "non-recursive": "no φ is inside a φ",
    "phi-root": "the ι has one daughter",
    "binary": "nothing has more than two daughters",
    "recursive-iota": "an ι may hold another",
    "iota-in-phi": "a φ may hold an ι",
    "clitics": "a function word may be an ω, be part of one, or be a stray syllable",
    "movement": "a function word may stand anywhere",
}


class Shell(NamedTuple):
    """The part of a candidate that stands for one domain: its kind and its number of daughters.

    The number is capped at `Gen.most_daughters`, since no constraint tells larger numbers apart.
    """

    kind: Kind
    daughters: int
    #: How many ω it has, capped at `Gen.most_omegas`.
    omegas: int = 0


class Joint(NamedTuple):
    """The part of a candidate that stands for one place among a domain's daughters.

    `kind` is that of the domain. `left` and `right` are the labels of the daughters on each side.
    Before the first daughter or after the last, the missing label is the empty string.
    """

    kind: Kind
    #: How many daughters stand before the joint, capped at `Gen.most_daughters`.
    passed: int
    left: str
    right: str

    @property
    def is_inner(self) -> bool:
        """Whether the joint is between two daughters, and not at an edge of its domain."""
        return bool(self.left and self.right)


Part = Shell | Joint


def breaks_at(joint: Joint) -> bool:
    """Whether there is a break between the two daughters that meet at a joint."""
    return joint.is_inner and strength_between(joint.left, joint.right, joint.kind.label) >= BREAK


class Symbol(NamedTuple):
    """A nonterminal of GEN's grammar: a finished domain, or one that is still being built.

    The `stage` is `whole` for a finished domain, `row` for its first few daughters, and `waiting`
    for a row that expects another daughter. `passed` counts the daughters and `last` is the label
    of the last one. For a waiting row, both already include the expected daughter.
    """

    stage: str
    kind: Kind
    passed: int = 0
    last: str = ""
    #: Whether it has a daughter of the level that its kind requires, such as a φ for an ι.
    is_headed: bool = False
    #: How many ω it has, capped at `Gen.most_omegas`. A waiting row leaves out those it expects.
    omegas: int = 0


class Production(NamedTuple):
    """A rule of GEN's grammar, with the shell and the joint that it adds to a candidate.

    The `head` is made of the symbols in the `body`, of which there are none, one or two.
    """

    head: Symbol
    body: tuple[Symbol, ...]
    shell: Shell | None = None
    #: The joint is at the start of the span if its `left` is empty, and otherwise at the end.
    joint: Joint | None = None


class Gen(NamedTuple):
    """The settings of GEN: its options, and how finely it tells candidates' parts apart.

    `most_daughters` and `most_omegas` are the numbers at which the counting of a domain's daughters
    and ω stops. `sees_minimal` has the labels, φ or ω, whose minimal domains are told from the
    others. All three depend on what the constraints ask.
    """

    options: frozenset[str] = frozenset()
    most_daughters: int = 2
    sees_minimal: frozenset[str] = frozenset()
    most_omegas: int = 0

    @property
    def leaf(self) -> str:
        """The label of a candidate's leaves, which are words under `clitics` and otherwise ω."""
        return WORD if "clitics" in self.options else OMEGA

    @property
    def leaves(self) -> str:
        """What messages call the leaves, in the plural."""
        return "words" if self.leaf == WORD else OMEGA

    def daughters_of(self, kind: Kind) -> list[str]:
        """Return the labels that can stand under a domain."""
        if kind.label == OMEGA:
            return [WORD] if kind.minimal else [WORD, OMEGA]
        lower = [WORD, OMEGA] if self.leaf == WORD else [OMEGA]
        if kind.label == PHI:
            if kind.minimal or "non-recursive" in self.options:
                return lower
            return [*lower, PHI, IOTA] if "iota-in-phi" in self.options else [*lower, PHI]
        lower = [] if "exhaustive" in self.options else lower
        return [*lower, PHI, IOTA] if "recursive-iota" in self.options else [*lower, PHI]

    def head_level(self, kind: Kind) -> int:
        """Return the level that at least one of a domain's daughters must reach."""
        if kind.label in self.sees_minimal and not kind.minimal:
            return LEVELS[kind.label]
        return LEVELS[kind.label] - 1

    def has_room(self, kind: Kind, passed: int) -> bool:
        """Whether a domain that already has `passed` daughters may have another."""
        if "phi-root" in self.options and not kind.mother:
            return passed < 1
        return passed < 2 or "binary" not in self.options

    def parts_of(self, structure: Structure) -> Iterator[tuple[Part, int, int]]:
        """Yield each shell and joint of a candidate, with its start and end.

        A joint starts and ends at the same position.
        """
        for unit in units_of(structure):
            kind, labels = unit.kind, [daughter.kind.label for daughter in unit.daughters]
            if labels and kind.label not in self.sees_minimal:
                kind = kind._replace(minimal=False)
            sizes = min(len(labels), self.most_daughters), min(unit.omegas, self.most_omegas)
            yield Shell(kind, *sizes), unit.start, unit.end
            places = [unit.start, *(daughter.end for daughter in unit.daughters)]
            for passed, sides in enumerate(pairwise(["", *labels, ""]) if labels else ()):
                joint = Joint(kind, min(passed, self.most_daughters), *sides)
                yield joint, places[passed], places[passed]

    def fault_in(self, structure: Structure) -> str:
        """Say which option of GEN rules out a well-formed structure, or return "" if none does."""
        joints = {part for part, _, _ in self.parts_of(structure) if isinstance(part, Joint)}
        for kind, passed, _, right in sorted(joints):
            if right == IOTA and kind.label == PHI and "iota-in-phi" not in self.options:
                return Message("a φ holds an ι only with ", Flag("gen"), " iota-in-phi")
            if right == kind.label == IOTA and "recursive-iota" not in self.options:
                allowed = Flag("gen"), " recursive-iota, or under match-clause"
                return Message("an ι holds another only with ", *allowed)
            if right and right not in self.daughters_of(kind):
                option = "exhaustive" if kind.label == IOTA else "non-recursive"
            elif right and not self.has_room(kind, passed):
                option = "binary" if passed > 1 else "phi-root"
            else:
                continue
            reason = f" {option}: {OPTIONS[option]}"
            return Message("this is no candidate under ", Flag("gen"), reason)
        return ""


def read_options(options: str | Iterable[str]) -> frozenset[str]:
    """Read the options of GEN from a list, or from text such as `exhaustive, binary`.

    The word `none` stands for no option at all.
    """
    text = options if isinstance(options, str) else ",".join(options)
    names = re.findall(r"[^\s,]+", text.lower())
    if unknown_names := [name for name in names if name not in (*OPTIONS, "none")]:
        raise ProsodyError(unknown_name_message("option of GEN", unknown_names[0], OPTIONS))
    if {"non-recursive", "iota-in-phi"}.issubset(names):
        raise ProsodyError("GEN cannot be both non-recursive and iota-in-phi, as an ι holds a φ")
    return frozenset(names) - {"none"}


def _whole(label: str, mother: str, omegas: int = 0) -> Symbol:
    """Return the symbol of a finished domain. Nothing needs the number of ω in the root."""
    return Symbol("whole", Kind(label, mother), omegas=omegas if mother else 0)


ROOT = _whole(IOTA, "")


@cache
def grammar(gen: Gen) -> dict[Symbol, list[Production]]:
    """Build GEN's grammar, as a mapping from each symbol to its productions.

    A symbol comes after any that it can be made of over the same span. The chart fills them in that
    order.
    """
    by_head: defaultdict[Symbol, list[Production]] = defaultdict(list)
    for kind in _kinds(gen):
        if kind.label == gen.leaf:
            leaf = _whole(kind.label, kind.mother)
            by_head[leaf].append(Production(leaf, (), Shell(kind, 0)))
            continue
        for production in _productions(gen, kind):
            by_head[production.head].append(production)
            for symbol in production.body:
                by_head.setdefault(symbol, [])
    below = {head: {p.body[0] for p in by_head[head] if len(p.body) == 1} for head in by_head}
    return {symbol: by_head[symbol] for symbol in TopologicalSorter(below).static_order()}


def _kinds(gen: Gen) -> list[Kind]:
    """Return every kind of domain and leaf that can be reached from the root."""
    kinds = [ROOT.kind]
    for mother in kinds:  # grows as it goes
        for label in gen.daughters_of(mother) if mother.label != gen.leaf else ():
            minimal = [False, True] if label in gen.sees_minimal else [False]
            for is_minimal in [True] if label == gen.leaf else minimal:
                if (kind := Kind(label, mother.label, is_minimal)) not in kinds:
                    kinds.append(kind)
    return kinds


def _daughters(gen: Gen, label: str, mother: str) -> list[Symbol]:
    """Return the symbols of a daughter with some label: one for each number of ω it can have."""
    if label == WORD or not gen.most_omegas:
        return [_whole(label, mother)]
    most = 1 if label == OMEGA else gen.most_omegas
    return [_whole(label, mother, omegas) for omegas in range(1, most + 1)]


def _productions(gen: Gen, kind: Kind) -> Iterator[Production]:
    """Yield the productions of one kind of domain, for every row that it can reach."""
    # An ω counts as one, whatever it holds, so its rows count nothing.
    most_omegas = 0 if kind.label == OMEGA else gen.most_omegas
    rows, expecting = [Symbol("row", kind)], set[Symbol]()
    for row in rows:  # grows as it goes
        for label in gen.daughters_of(kind) if gen.has_room(kind, row.passed) else ():
            is_headed = row.is_headed or LEVELS[label] >= gen.head_level(kind)
            passed = min(row.passed + 1, gen.most_daughters)
            waiting = Symbol("waiting", kind, passed, label, is_headed, row.omegas)
            joint = Joint(kind, row.passed, row.last, label)
            if row.passed:
                yield Production(waiting, (row,), joint=joint)
            if waiting in expecting:
                continue
            expecting.add(waiting)
            for daughter in _daughters(gen, label, kind.label):
                omegas = min(row.omegas + daughter.omegas, most_omegas)
                if (grown := waiting._replace(stage="row", omegas=omegas)) not in rows:
                    rows.append(grown)
                if row.passed:
                    yield Production(grown, (waiting, daughter))
                else:
                    yield Production(grown, (daughter,), joint=joint)
        is_vacuous = row.passed == 1 and LEVELS[row.last] >= LEVELS[kind.label]
        if row.is_headed and not is_vacuous:
            omegas = min(1, gen.most_omegas) if kind.label == OMEGA else row.omegas
            shell, joint = Shell(kind, row.passed, omegas), Joint(kind, row.passed, row.last, "")
            yield Production(_whole(kind.label, kind.mother, omegas), (row,), shell, joint)


@cache
def parts(gen: Gen) -> tuple[list[Shell], list[Joint]]:
    """Return every shell and every joint that a candidate can have."""
    every = [production for rules in grammar(gen).values() for production in rules]
    return sorted({p.shell for p in every if p.shell}), sorted({p.joint for p in every if p.joint})
