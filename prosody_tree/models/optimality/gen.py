"""GEN, the candidates that a theory considers, stated once as a context-free grammar.

A domain is built as a *row* that grows by one daughter at a time, and then closes:

    row      →  whole                  its first daughter
    waiting  →  row                    the joint before the next daughter
    row      →  waiting  whole         that daughter
    whole    →  row                    the joint after the last, and the domain itself

Each candidate has just one derivation. Its violations are a sum over the *parts* that the
productions name, of which there are two kinds: a `Shell` for each domain, and a `Joint` for each
place among its daughters.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.base.messages import Flag, Message
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, Structure, families, strength_between
from prosody_tree.text.marks import BREAK

#: The options of `--gen`, with what each asks of a candidate.
OPTIONS = {
    "exhaustive": "no ω is directly under an ι",
    "non-recursive": "no φ is inside a φ",
    "phi-root": "the ι has one daughter",
    "binary": "nothing has more than two daughters",
    "recursive-iota": "an ι may hold another",
}


class Kind(NamedTuple):
    """A domain's label and its mother's. The root's mother is the empty string."""

    label: str
    mother: str
    #: Whether it is a φ that holds no φ; False if no constraint asks.
    minimal: bool = False


class Shell(NamedTuple):
    """A domain by itself, with how many daughters it has, up to the most that are told apart."""

    kind: Kind
    daughters: int


class Joint(NamedTuple):
    """A place among a domain's daughters. At either end, a label is the empty string."""

    kind: Kind
    #: How many daughters stand before it, likewise.
    passed: int
    left: str
    right: str

    @property
    def is_inner(self) -> bool:
        """Whether it is between two daughters."""
        return bool(self.left and self.right)


Part = Shell | Joint


def breaks_at(joint: Joint) -> bool:
    """Whether there is a break between the two daughters that meet at a joint."""
    return joint.is_inner and strength_between(joint.left, joint.right, joint.kind.label) >= BREAK


class Symbol(NamedTuple):
    """A `whole`, a `row`, or a row that is `waiting` for the daughter that it then ends in."""

    stage: str
    kind: Kind
    passed: int = 0
    last: str = ""
    #: Whether it has a daughter that is no ω, where that matters.
    has_domain: bool = False


class Production(NamedTuple):
    """A symbol made of none, one or two others, and the parts that it adds."""

    head: Symbol
    body: tuple[Symbol, ...]
    shell: Shell | None = None
    #: It stands at the start of the span if its `left` is empty, and otherwise at the end.
    joint: Joint | None = None


class Gen(NamedTuple):
    """The options in force, and how finely the constraints tell candidates' parts apart."""

    options: frozenset[str] = frozenset()
    most_daughters: int = 2
    sees_minimal: bool = False

    def daughters_of(self, kind: Kind) -> list[str]:
        """Return the labels that can stand under a domain."""
        if kind.label == PHI:
            return [OMEGA] if kind.minimal or "non-recursive" in self.options else [OMEGA, PHI]
        words = [] if "exhaustive" in self.options else [OMEGA]
        return [*words, PHI, IOTA] if "recursive-iota" in self.options else [*words, PHI]

    def has_room(self, kind: Kind, passed: int) -> bool:
        """Whether a domain with so many daughters may have another."""
        if "phi-root" in self.options and not kind.mother:
            return passed < 1
        return passed < 2 or "binary" not in self.options

    def parts_of(self, structure: Structure) -> Iterator[tuple[Part, int, int]]:
        """Yield each part of a candidate with its span. That of a joint has no width."""
        mothers = {structure[0]: ""}
        for domain, daughters, _ in reversed(
            list(families(structure, range(structure[0].end + 1)))
        ):
            mothers |= dict.fromkeys(daughters, domain.label)
            labels = [daughter.label for daughter in daughters]
            is_minimal = self.sees_minimal and domain.label == PHI and PHI not in labels
            kind = Kind(domain.label, mothers[domain], is_minimal)
            yield Shell(kind, min(len(labels), self.most_daughters)), domain.start, domain.end
            places = [domain.start, *(daughter.end for daughter in daughters)]
            for passed, (at, sides) in enumerate(
                zip(places, pairwise(["", *labels, ""]), strict=True)
            ):
                yield Joint(kind, min(passed, self.most_daughters), *sides), at, at
            for word in (daughter for daughter in daughters if daughter.label == OMEGA):
                yield Shell(Kind(OMEGA, domain.label), 0), word.start, word.end

    def fault_in(self, structure: Structure) -> str:
        """Say why a well-formed structure is no candidate; the empty string if it is one."""
        joints = {part for part, _, _ in self.parts_of(structure) if isinstance(part, Joint)}
        for kind, passed, _, right in sorted(joints):
            if right == IOTA and "recursive-iota" not in self.options:
                allowed = Flag("gen"), " recursive-iota, or under match-clause"
                return Message("an ι holds another only with ", *allowed)
            if right and right not in self.daughters_of(kind):
                option = "exhaustive" if right == OMEGA else "non-recursive"
            elif right and not self.has_room(kind, passed):
                option = "binary" if passed > 1 else "phi-root"
            else:
                continue
            reason = f" {option}: {OPTIONS[option]}"
            return Message("this is no candidate under ", Flag("gen"), reason)
        return ""


def read_options(given: str | Iterable[str]) -> frozenset[str]:
    """Read options with commas between them, or a list of them. `none` is no option at all."""
    names = re.findall(r"[^\s,]+", (given if isinstance(given, str) else ",".join(given)).lower())
    if strangers := [name for name in names if name not in (*OPTIONS, "none")]:
        raise ProsodyError(unknown("option of GEN", strangers[0], OPTIONS))
    return frozenset(names) - {"none"}


def whole(label: str, mother: str) -> Symbol:
    """Return the symbol of a finished domain."""
    return Symbol("whole", Kind(label, mother))


ROOT = whole(IOTA, "")


@cache
def grammar(gen: Gen) -> dict[Symbol, list[Production]]:
    """Return each symbol's productions. A symbol comes after those that it shares a span with."""
    kinds = [Kind(PHI, m, x) for m in (PHI, IOTA) for x in {False, gen.sees_minimal}]
    kinds += [Kind(IOTA, mother) for mother in ("", IOTA)]
    found: defaultdict[Symbol, list[Production]] = defaultdict(list)
    for mother in PHI, IOTA:
        word = whole(OMEGA, mother)
        found[word].append(Production(word, (), Shell(word.kind, 0)))
    for kind in kinds:
        if not kind.mother or kind.label in gen.daughters_of(Kind(kind.mother, IOTA)):
            for production in _productions(gen, kind):
                found[production.head].append(production)
    below = {head: {p.body[0] for p in own if len(p.body) == 1} for head, own in found.items()}
    return {symbol: found[symbol] for symbol in TopologicalSorter(below).static_order()}


def _productions(gen: Gen, kind: Kind) -> Iterator[Production]:
    """Yield the productions of one kind of domain, for every row that it can reach."""
    needs_domain = kind.label == IOTA or (gen.sees_minimal and not kind.minimal)
    rows = [Symbol("row", kind)]
    for row in rows:  # grows as it goes
        for label in gen.daughters_of(kind) if gen.has_room(kind, row.passed) else ():
            has_domain = needs_domain and (row.has_domain or label != OMEGA)
            grown = Symbol("row", kind, min(row.passed + 1, gen.most_daughters), label, has_domain)
            joint, daughter = Joint(kind, row.passed, row.last, label), whole(label, kind.label)
            waiting = grown._replace(stage="waiting")
            if not row.passed:
                yield Production(grown, (daughter,), joint=joint)
            else:
                yield Production(waiting, (row,), joint=joint)
            if grown not in rows:
                rows.append(grown)
                yield from [Production(grown, (waiting, daughter))] if row.passed else []
        is_vacuous = (row.passed, row.last) == (1, kind.label)
        if row.passed and not is_vacuous and row.has_domain == needs_domain:
            shell, joint = Shell(kind, row.passed), Joint(kind, row.passed, row.last, "")
            yield Production(whole(kind.label, kind.mother), (row,), shell, joint)


@cache
def parts(gen: Gen) -> tuple[list[Shell], list[Joint]]:
    """Return every shell and every joint that a candidate can have."""
    every = [production for own in grammar(gen).values() for production in own]
    return sorted({p.shell for p in every if p.shell}), sorted({p.joint for p in every if p.joint})
