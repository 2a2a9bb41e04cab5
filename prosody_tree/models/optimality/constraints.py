"""A constraint, once its definition has been read: some tallies, and its meaning in words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.models.conditions.expressions import Condition, Sum
from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.models.optimality.gen import Kind
from prosody_tree.phonology.mapping import Relation, matched_by
from prosody_tree.phonology.structure import IOTA, PHI

XP, CLAUSE, SISTERS, JUNCTURE = "XP", "clause", "sisters", "juncture"
#: What each qualifier limits, and what it adds to a constraint's meaning.
QUALIFIERS = {
    "lexical": (XP, "only XPs with a content word for their head"),
    "overt": (XP, "only XPs with a spoken word of their own"),
    "maximal": (PHI, "only φ that are in no φ"),
    "minimal": (PHI, "only φ that hold no φ"),
    "iota": (PHI, "ι in place of φ"),
}


class Sort(NamedTuple):
    """A noun with its adjectives, such as `lexical XP` or `maximal phi`."""

    noun: str
    adjectives: frozenset[str] = frozenset()

    @property
    def is_syntactic(self) -> bool:
        """Whether it is of the parse, and not of a candidate."""
        return self.noun in (XP, CLAUSE)

    def takes_in(self, kind: Kind) -> bool:
        """Whether a domain of this kind is of the sort."""
        return (
            kind.label == self.noun
            and (kind.mother != kind.label or "maximal" not in self.adjectives)
            and (kind.minimal or "minimal" not in self.adjectives)
        )


@dataclass(slots=True)
class Locus(Phrase):
    """What a tally looks at, with what the candidate in hand makes of it."""

    #: 1 for an ω, 2 for a φ and 3 for an ι.
    level: int = 0
    daughters: int = 0
    #: That of the boundary at its start, and whether it is the first of its mother's daughters.
    strength: int = 0
    is_first: bool = False
    #: Whether it has each of the tally's links.
    linked: tuple[bool, ...] = ()


class Link(NamedTuple):
    """A test such as `it matches a phi`, between the syntax and the candidate."""

    relation: Relation
    other: Sort


class Tally(NamedTuple):
    """One line of a definition: an amount for each of something, where a condition holds."""

    #: What is counted. For sisters, `within` is their mother, and otherwise its own.
    subject: Sort
    within: Sort | None
    amount: Sum | None
    condition: Condition | None
    links: tuple[Link, ...]
    #: The most daughters that it tells apart, whether it looks at the words or the syntax, and
    #: whether it asks which daughter is first.
    most_daughters: int
    sees_text: bool
    sees_first: bool

    @property
    def sorts(self) -> Iterator[Sort]:
        """Every sort that it mentions."""
        yield from filter(None, [self.subject, self.within, *(link.other for link in self.links)])

    def qualified(self, qualifier: str) -> "Tally":
        """Return it with every sort limited that the qualifier is for."""
        noun = QUALIFIERS[qualifier][0]

        def limited(sort: Sort) -> Sort:
            if sort.noun != noun:
                return sort
            return Sort(IOTA) if qualifier == "iota" else Sort(noun, sort.adjectives | {qualifier})

        within = self.within or (
            Sort(PHI) if self.subject.noun == SISTERS and noun == PHI else None
        )
        is_mother = self.subject.noun != SISTERS and qualifier != "iota"
        return self._replace(
            subject=limited(self.subject),
            within=within if is_mother or not within else limited(within),
            links=tuple(link._replace(other=limited(link.other)) for link in self.links),
        )


@dataclass(frozen=True)
class Constraint:
    """Its violations are the sum of its tallies."""

    name: str
    #: What it counts, as in "one violation for each...", and whose it is.
    meaning: str
    source: str
    tallies: tuple[Tally, ...]

    @property
    def nests(self) -> bool:
        """Whether naming it lets an ι hold another, without which no inner clause could match."""
        wanted = Link(matched_by, Sort(IOTA))
        return any(t.subject.noun == CLAUSE and wanted in t.links for t in self.tallies)

    def qualified(self, qualifier: str) -> Self:
        """Return it as a qualifier limits it, or say why that makes no sense."""
        if qualifier not in QUALIFIERS:
            raise ProsodyError(unknown("qualifier", qualifier, QUALIFIERS))
        noun, gloss = QUALIFIERS[qualifier]
        tallies = tuple(tally.qualified(qualifier) for tally in self.tallies)
        sorts = [sort for tally in self.tallies for sort in tally.sorts]
        if qualifier == "iota" and any(sort.noun == PHI and sort.adjectives for sort in sorts):
            raise ProsodyError(f"{self.name} is about certain φ, so it cannot take :iota")
        if tallies == self.tallies:
            looked_at = "XPs" if noun == XP else "φ in that way"
            raise ProsodyError(
                f"{self.name} does not look at {looked_at}, so it cannot take :{qualifier}"
            )
        name, meaning = f"{self.name}:{qualifier}", f"{self.meaning} ({gloss})"
        return replace(self, name=name, meaning=meaning, tallies=tallies)
