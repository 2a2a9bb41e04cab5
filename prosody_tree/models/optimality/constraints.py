"""The data classes that represent a constraint, once its definition has been read.

A constraint is a sum of *tallies*, and a tally is one line of its definition:

    one for each lexical XP unless it matches a phi

Here `lexical XP` is the `Sort` that is counted, and `it matches a phi` is a `Link`. Each place
where a tally looks for a violation is a *locus*; see `syntactic_input.py`.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.models.conditions.expressions import Bindings, Condition, Sum
from prosody_tree.models.optimality.printed_names import with_qualifier
from prosody_tree.models.optimality.units import Kind
from prosody_tree.phonology import mapping
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, WORD

XP, CLAUSE, SISTERS, JUNCTURE, REVERSAL = "XP", "clause", "sisters", "juncture", "reversal"
MATCHES, STARTS, ENDS, LIES_WITHIN = "matches", "starts", "ends", "lies_within"
#: The relations of a `Link` that compare spans.
RELATIONS: dict[str, mapping.Relation] = {
    MATCHES: mapping.matched_by,
    STARTS: mapping.left_aligned_with,
    ENDS: mapping.right_aligned_with,
    LIES_WITHIN: mapping.wrapped_by,
}
#: Two more relations, as in `it is a minimal phi` and `word directly in a phi`.
IS, DIRECTLY_IN = "is_of_sort", "directly_in"
#: Not a test, but a look-up of the last place at which a domain starts, up to a locus's own start.
SINCE = "since"
#: Stands for the bound of a tally that tells all numbers of daughters, or of ω, apart.
UNBOUNDED = 10**9
#: The qualifiers that can follow a constraint's name, as in `wrap:lexical`. Each has the noun that
#: it limits, and the words that it adds to the constraint's meaning.
QUALIFIERS = {
    "lexical": (XP, "only XPs with a content word for their head"),
    "overt": (XP, "only XPs with a spoken word of their own"),
    "maximal": (PHI, "only φ that are in no φ"),
    "minimal": (PHI, "only φ that hold no φ"),
    "iota": (PHI, "ι in place of φ"),
    "omega": (PHI, "ω in place of φ"),
}
_REPLACING = {"iota": IOTA, "omega": OMEGA}


class Sort(NamedTuple):
    """A class of things that a constraint counts or refers to, such as `lexical XP` or `phi`.

    It is written as a noun with any number of adjectives. In `X is minimal`, the noun is empty.
    """

    noun: str
    adjectives: frozenset[str] = frozenset()

    @property
    def is_syntactic(self) -> bool:
        """Whether this is a sort of XP, clause or word, and not of something in a candidate."""
        return self.noun in (XP, CLAUSE, WORD)

    @property
    def is_pair(self) -> bool:
        """Whether this is `juncture`, `pair of sisters` or `reversed pair`, which have X and Y."""
        return self.noun in (SISTERS, JUNCTURE, REVERSAL)

    @property
    def sees_minimal(self) -> bool:
        """Whether the sort tells minimal things from others."""
        return not self.adjectives.isdisjoint({"minimal", "nonminimal"})

    def allows(self, is_maximal: bool, is_minimal: bool) -> bool:
        """Whether a thing that is, or is not, maximal and minimal fits the sort's adjectives."""
        untrue = (
            "nonmaximal" if is_maximal else "maximal",
            "nonminimal" if is_minimal else "minimal",
        )
        return self.adjectives.isdisjoint(untrue)

    def includes(self, kind: Kind) -> bool:
        """Whether a prosodic domain of this kind belongs to the sort."""
        is_named = kind.label == self.noun or (not self.noun and kind.label != WORD)
        return is_named and self.allows(kind.mother != kind.label, kind.minimal)


class Link(NamedTuple):
    """A test that relates one thing to those of some sort, such as `it matches a phi`.

    There, the `name` is `it`, the `relation` is `MATCHES` and the `other` sort is `phi`.
    """

    name: str
    relation: str
    other: Sort


class Tally(NamedTuple):
    """One line of a constraint's definition, such as `one for each phi if words(it) < 2`.

    It adds `amount` violations for each thing of the sort `subject` of which `condition` holds.
    With no amount it adds one, and with no condition it counts them all.
    """

    subject: Sort
    #: The sorts that the subject's mother must be one of, if the line names any.
    within: tuple[Sort, ...]
    amount: Sum | None
    condition: Condition | None
    #: The links that the condition tests.
    links: tuple[Link, ...]
    #: The number of daughters from which all larger numbers are alike to it; 0 if it never asks.
    most_daughters: int
    #: The same for the number of ω in a domain.
    most_omegas: int
    #: Whether it looks at the words or the syntax, and so may differ from place to place.
    sees_text: bool
    #: Whether it asks which daughter is first.
    sees_first: bool
    #: Whether it asks about more of two sisters than the place where they meet.
    sees_whole_sisters: bool

    @property
    def sorts(self) -> Iterator[Sort]:
        """Every sort that the tally mentions, as its subject, as a mother or in a link."""
        yield from (self.subject, *self.within, *(link.other for link in self.links))

    @property
    def needs_clitics(self) -> bool:
        """Whether the tally is about words or the inside of an ω, which only `clitics` shows."""
        return (
            any(
                sort.noun == WORD or (sort.noun == OMEGA and sort.adjectives) for sort in self.sorts
            )
            or any(mother.noun == OMEGA for mother in self.within)
            or (self.subject.noun == OMEGA and self.most_daughters > 0)
        )

    def has_mother(self, kind: Kind) -> bool:
        """Whether the tally looks at the daughters of a domain of this kind."""
        return not self.within or any(sort.includes(kind) for sort in self.within)

    def count(self, bindings: Bindings) -> int:
        """Return the number of violations at one locus. It is never negative."""
        if self.condition and not self.condition.holds(bindings):
            return 0
        return max(self.amount.value(bindings), 0) if self.amount else 1

    def qualified(self, qualifier: str) -> "Tally":
        """Return a copy of the tally that is limited by a qualifier.

        For example, `lexical` turns each `XP` into `lexical XP`, and `iota` turns each `phi` into
        `iota`. A tally of sisters is limited through their mother.
        """
        noun = QUALIFIERS[qualifier][0]

        def limited(sort: Sort) -> Sort:
            if sort.noun != noun:
                return sort
            if qualifier in _REPLACING:
                return Sort(_REPLACING[qualifier])
            return Sort(noun, sort.adjectives | {qualifier})

        within = self.within
        if self.subject.noun == SISTERS and noun == PHI:
            phis = [sort for sort in within or [Sort(PHI)] if sort.noun == PHI]
            within = tuple(map(limited, phis)) or within
        elif qualifier in _REPLACING and len(within) == 1:
            within = (limited(within[0]),)
        return self._replace(
            subject=limited(self.subject),
            within=within,
            links=tuple(link._replace(other=limited(link.other)) for link in self.links),
        )


class Constraint(NamedTuple):
    """A named constraint of Optimality Theory, whose violations are the sum of its tallies."""

    name: str
    #: What it counts, in words that follow "one violation for each".
    meaning: str
    #: The publication that it comes from.
    source: str
    tallies: tuple[Tally, ...]
    #: The labels that each of its tests accepts, as they were typed: `it is NP | [F]` has two.
    label_tests: tuple[tuple[str, ...], ...] = ()
    #: Its name as a paper prints it, such as `Match(XP, φ)`; empty if it has no such name.
    printed: str = ""

    @property
    def needs_recursive_iota(self) -> bool:
        """Whether the constraint matches clauses to ι, so that GEN must let an ι hold another.

        Otherwise no inner clause could ever be matched.
        """
        wanted = Link("it", MATCHES, Sort(IOTA))
        return any(t.subject.noun == CLAUSE and wanted in t.links for t in self.tallies)

    def qualified(self, qualifier: str) -> "Constraint":
        """Return the constraint limited by a qualifier, as `wrap:lexical` is `wrap` limited.

        A qualifier that is unknown, or that makes no sense for this constraint, is an error.
        """
        if qualifier not in QUALIFIERS:
            raise ProsodyError(unknown_name_message("qualifier", qualifier, QUALIFIERS))
        noun, gloss = QUALIFIERS[qualifier]
        tallies = tuple(tally.qualified(qualifier) for tally in self.tallies)
        sorts = [sort for tally in self.tallies for sort in tally.sorts]
        if qualifier in _REPLACING and any(sort.noun == PHI and sort.adjectives for sort in sorts):
            cause = f"{self.name} applies only to maximal or minimal φ"
            raise ProsodyError(f"{cause}, so it cannot take :{qualifier}")
        if qualifier == "omega" and any(tally.most_omegas for tally in tallies):
            raise ProsodyError(f"{self.name} counts the ω in a φ, so it cannot take :omega")
        if tallies == self.tallies:
            looked_at = "XPs" if noun == XP else "φ in that way"
            cause = f"{self.name} does not look at {looked_at}, so it cannot take :{qualifier}"
            raise ProsodyError(cause)
        name, meaning = f"{self.name}:{qualifier}", f"{self.meaning} ({gloss})"
        printed = with_qualifier(self.printed, qualifier)
        return self._replace(name=name, meaning=meaning, tallies=tallies, printed=printed)


def printed_names(constraints: Iterable[Constraint]) -> dict[str, str]:
    """Return the printed name of each constraint that has one, by its name in a ranking."""
    return {each.name: each.printed for each in constraints if each.printed}


def tested_features(constraints: Iterable[Constraint]) -> set[str]:
    """Return the features that some constraints test for, as labels such as `[accent]`."""
    tests = (test for constraint in constraints for test in constraint.label_tests)
    return {label for test in tests for label in test if label.startswith("[")}
