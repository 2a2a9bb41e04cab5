"""GEN, stated as a context-free grammar over the shells and joints of `gen.py`.

The grammar builds a domain from left to right, one daughter at a time. A symbol has three stages:

    row        the first few daughters of a domain, such as `(cats dogs`
    waiting    a row that is committed to another daughter
    whole      a finished domain or a leaf, such as `(cats dogs)` or `cats`

There are four kinds of production. Each adds the parts that are named on its right:

    row      →  whole                  the joint before the first daughter
    waiting  →  row                    the joint before the next daughter
    row      →  waiting  whole         nothing; the `whole` is that next daughter
    whole    →  row                    the joint after the last daughter, and the shell

Each candidate has just one derivation, so none is counted twice.

With the option `clitics`, the leaves are words, and an ω is built as a row like any other domain.
The grammar does not know which words are content words. `chart.barred_shells` supplies that.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from graphlib import TopologicalSorter
from typing import NamedTuple

from prosody_tree.models.optimality.gen import Gen, Joint, Shell
from prosody_tree.models.optimality.units import Kind
from prosody_tree.phonology.structure import IOTA, LEVELS, OMEGA, WORD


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


def _whole(label: str, mother: str, omegas: int = 0) -> Symbol:
    """Return the nonterminal for a complete prosodic unit, such as a φ with all its daughters.

    `label` and `mother` are the labels of the unit and its mother, and `omegas` is how many ω it
    holds. For the root that count is always 0, so that the grammar has a single start symbol.
    """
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
