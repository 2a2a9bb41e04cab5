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
    """The kind of a prosodic domain: its own label and its mother's.

    The root's mother is the empty string.
    """

    label: str
    mother: str
    #: Whether it is a φ that holds no φ; False if no constraint asks.
    minimal: bool = False


class Shell(NamedTuple):
    """The part of a candidate that stands for one domain: its kind and its number of daughters.

    The number is capped at `Gen.most_daughters`, since no constraint tells larger numbers apart.
    """

    kind: Kind
    daughters: int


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
    #: Whether it has a daughter that is no ω, where that matters.
    has_domain: bool = False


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

    `most_daughters` is the number at which the counting of daughters stops. `sees_minimal` says
    whether minimal φ are told from other φ. Both depend on what the constraints ask.
    """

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
        """Whether a domain that already has `passed` daughters may have another."""
        if "phi-root" in self.options and not kind.mother:
            return passed < 1
        return passed < 2 or "binary" not in self.options

    def parts_of(self, structure: Structure) -> Iterator[tuple[Part, int, int]]:
        """Yield each shell and joint of a candidate, with its start and end.

        A joint starts and ends at the same position.
        """
        mothers = {structure[0]: ""}
        bottom_up = list(families(structure, range(structure[0].end + 1)))
        for domain, daughters, _ in reversed(bottom_up):
            mothers |= dict.fromkeys(daughters, domain.label)
            labels = [daughter.label for daughter in daughters]
            is_minimal = self.sees_minimal and domain.label == PHI and PHI not in labels
            kind = Kind(domain.label, mothers[domain], is_minimal)
            yield Shell(kind, min(len(labels), self.most_daughters)), domain.start, domain.end
            places = [domain.start, *(daughter.end for daughter in daughters)]
            for passed, sides in enumerate(pairwise(["", *labels, ""])):
                joint = Joint(kind, min(passed, self.most_daughters), *sides)
                yield joint, places[passed], places[passed]
            for word in (daughter for daughter in daughters if daughter.label == OMEGA):
                yield Shell(Kind(OMEGA, domain.label), 0), word.start, word.end

    def fault_in(self, structure: Structure) -> str:
        """Say which option of GEN rules out a well-formed structure, or return "" if none does."""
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


def read_options(options: str | Iterable[str]) -> frozenset[str]:
    """Read the options of GEN from a list, or from text such as `exhaustive, binary`.

    The word `none` stands for no option at all.
    """
    text = options if isinstance(options, str) else ",".join(options)
    names = re.findall(r"[^\s,]+", text.lower())
    if unknown_names := [name for name in names if name not in (*OPTIONS, "none")]:
        raise ProsodyError(unknown_name_message("option of GEN", unknown_names[0], OPTIONS))
    return frozenset(names) - {"none"}


def whole(label: str, mother: str) -> Symbol:
    """Return the symbol of a finished domain."""
    return Symbol("whole", Kind(label, mother))


ROOT = whole(IOTA, "")


@cache
def grammar(gen: Gen) -> dict[Symbol, list[Production]]:
    """Build GEN's grammar, as a mapping from each symbol to its productions.

    A symbol comes after any that it can be made of over the same span. The chart fills them in that
    order.
    """
    minimal = {False, gen.sees_minimal}
    kinds = [Kind(PHI, mother, is_minimal) for mother in (PHI, IOTA) for is_minimal in minimal]
    kinds += [Kind(IOTA, mother) for mother in ("", IOTA)]
    by_head: defaultdict[Symbol, list[Production]] = defaultdict(list)
    for mother in PHI, IOTA:
        word = whole(OMEGA, mother)
        by_head[word].append(Production(word, (), Shell(word.kind, 0)))
    for kind in kinds:
        if not kind.mother or kind.label in gen.daughters_of(Kind(kind.mother, IOTA)):
            for production in _productions(gen, kind):
                by_head[production.head].append(production)
    below = {head: {p.body[0] for p in by_head[head] if len(p.body) == 1} for head in by_head}
    return {symbol: by_head[symbol] for symbol in TopologicalSorter(below).static_order()}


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
                if row.passed:
                    yield Production(grown, (waiting, daughter))
        is_vacuous = (row.passed, row.last) == (1, kind.label)
        if row.passed and not is_vacuous and row.has_domain == needs_domain:
            shell, joint = Shell(kind, row.passed), Joint(kind, row.passed, row.last, "")
            yield Production(whole(kind.label, kind.mother), (row,), shell, joint)


@cache
def parts(gen: Gen) -> tuple[list[Shell], list[Joint]]:
    """Return every shell and every joint that a candidate can have."""
    every = [production for rules in grammar(gen).values() for production in rules]
    return sorted({p.shell for p in every if p.shell}), sorted({p.joint for p in every if p.joint})
