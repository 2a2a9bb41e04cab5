"""The data classes that represent a constraint, once its definition has been read.

A constraint is a sum of *tallies*, and a tally is one line of its definition:

    one for each lexical XP unless it matches a phi

Here `lexical XP` is the `Sort` that is counted, and `it matches a phi` is a `Link`. Each place
where a tally looks for a violation is a *locus*; see `syntactic_input.py`.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.models.conditions.expressions import Condition, Sum
from prosody_tree.models.optimality.gen import Kind
from prosody_tree.models.optimality.printed_names import with_qualifier
from prosody_tree.phonology.mapping import Relation, matched_by
from prosody_tree.phonology.structure import IOTA, PHI

XP, CLAUSE, SISTERS, JUNCTURE = "XP", "clause", "sisters", "juncture"
#: The qualifiers that can follow a constraint's name, as in `wrap:lexical`. Each has the noun that
#: it limits, and the words that it adds to the constraint's meaning.
QUALIFIERS = {
    "lexical": (XP, "only XPs with a content word for their head"),
    "overt": (XP, "only XPs with a spoken word of their own"),
    "maximal": (PHI, "only φ that are in no φ"),
    "minimal": (PHI, "only φ that hold no φ"),
    "iota": (PHI, "ι in place of φ"),
}


class Sort(NamedTuple):
    """A class of things that a constraint counts or refers to, such as `lexical XP` or `phi`.

    It is written as a noun with any number of adjectives.
    """

    noun: str
    adjectives: frozenset[str] = frozenset()

    @property
    def is_syntactic(self) -> bool:
        """Whether this is a sort of XP or clause, and not of something in a candidate."""
        return self.noun in (XP, CLAUSE)

    @property
    def is_juncture(self) -> bool:
        """Whether this is a sort of place between two things: `juncture` or `pair of sisters`."""
        return self.noun in (SISTERS, JUNCTURE)

    def includes(self, kind: Kind) -> bool:
        """Whether a prosodic domain of this kind belongs to the sort."""
        return (
            kind.label == self.noun
            and (kind.mother != kind.label or "maximal" not in self.adjectives)
            and (kind.minimal or "minimal" not in self.adjectives)
        )


class Link(NamedTuple):
    """A test that relates the syntax to the candidate, such as `it matches a phi`.

    There, the `relation` is "matches" and the `other` sort is `phi`.
    """

    relation: Relation
    other: Sort


class Tally(NamedTuple):
    """One line of a constraint's definition, such as `one for each phi if words(it) < 2`.

    It adds `amount` violations for each thing of the sort `subject` of which `condition` holds.
    With no amount it adds one, and with no condition it counts them all.
    """

    subject: Sort
    #: The sort that the subject's mother must be of, if the line names one.
    within: Sort | None
    amount: Sum | None
    condition: Condition | None
    #: The links that the condition tests.
    links: tuple[Link, ...]
    #: The number of daughters from which all larger numbers are alike to it; 0 if it never asks.
    most_daughters: int
    #: Whether it looks at the words or the syntax, and so may differ from place to place.
    sees_text: bool
    #: Whether it asks which daughter is first.
    sees_first: bool

    @property
    def sorts(self) -> Iterator[Sort]:
        """Every sort that the tally mentions, as its subject, as a mother or in a link."""
        yield from filter(None, [self.subject, self.within, *(link.other for link in self.links)])

    def qualified(self, qualifier: str) -> "Tally":
        """Return a copy of the tally that is limited by a qualifier.

        For example, `lexical` turns each `XP` into `lexical XP`, and `iota` turns each `phi` into
        `iota`. A tally of sisters is limited through their mother.
        """
        noun = QUALIFIERS[qualifier][0]

        def limited(sort: Sort) -> Sort:
            if sort.noun != noun:
                return sort
            return Sort(IOTA) if qualifier == "iota" else Sort(noun, sort.adjectives | {qualifier})

        within, counts_sisters = self.within, self.subject.noun == SISTERS
        if counts_sisters and noun == PHI and not within:
            within = Sort(PHI)
        if within and (counts_sisters or qualifier == "iota"):
            within = limited(within)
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
        wanted = Link(matched_by, Sort(IOTA))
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
        if qualifier == "iota" and any(sort.noun == PHI and sort.adjectives for sort in sorts):
            raise ProsodyError(f"{self.name} is about certain φ, so it cannot take :iota")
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
