"""GEN, the set of candidates that a theory considers.

A candidate is a tree of prosodic domains (ι and φ) over the phonological words (ω). There are far
too many candidates to list, so each is taken apart into small *parts*, of two kinds:

    a shell     one domain by itself, such as "a φ under an ι, with two daughters"
    a joint     one place among a domain's daughters: before, between or after them

For example, the φ `(cats dogs)` has a shell and three joints, and each of its ω has a shell. A
candidate's violations are the sum of its parts' violations. That is what lets `chart.py` work over
all the candidates at once. `gen_grammar.py` says how the parts fit together.
"""

import re
from collections.abc import Iterable, Iterator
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
                return Message("a φ can hold an ι only with ", Flag("gen"), " iota-in-phi")
            if right == kind.label == IOTA and "recursive-iota" not in self.options:
                allowed = Flag("gen"), " recursive-iota, or under match-clause"
                return Message("an ι can hold another ι only with ", *allowed)
            if right and right not in self.daughters_of(kind):
                option = "exhaustive" if kind.label == IOTA else "non-recursive"
            elif right and not self.has_room(kind, passed):
                option = "binary" if passed > 1 else "phi-root"
            else:
                continue
            reason = f" {option}: {OPTIONS[option]}"
            return Message("this structure is ruled out by ", Flag("gen"), reason)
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
        raise ProsodyError(
            "GEN cannot be both non-recursive and iota-in-phi, since the inner ι would put a φ "
            "inside a φ"
        )
    return frozenset(names) - {"none"}
