"""What data say about a grammar: the `Hierarchy` that gives them, or a whole `Typology`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from prosody_tree.base.display import as_html, as_text

#: Constraints in groups, highest first. Any order within a group will do.
Strata = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Form:
    """What a grammar makes of one input: the candidates that have one profile of violations."""

    input: str
    #: The attested one comes first. Of many, only the first few are here.
    structures: tuple[str, ...]
    count: int
    violations: Mapping[str, int]


@dataclass(frozen=True)
class Dominance:
    """At least one of the constraints `above` must dominate all of those `below`."""

    above: tuple[str, ...]
    below: tuple[str, ...]

    def __str__(self) -> str:
        above = self.above[0] if len(self.above) == 1 else f"({' or '.join(self.above)})"
        return f"{above} >> {', '.join(self.below)}"


@dataclass(frozen=True)
class Pair:
    """A row of a comparative tableau (Prince 2002)."""

    input: str
    winner: str
    loser: str
    #: For each constraint, W if it prefers the winner, L if the loser, or else nothing.
    prefers: Mapping[str, str]


@dataclass(frozen=True)
class Hierarchy:
    """The rankings that give some attested forms. `str()` gives it as text.

    >>> import prosody_tree
    >>> data = [("[S [NP cats] [VP purr]]", "{(cats purr)}")]
    >>> prosody_tree.rank(data, "match-xp, bin-min").strata
    (('bin-min',), ('match-xp',))
    """

    constraints: tuple[str, ...]
    gen: tuple[str, ...]
    language: str
    #: Each constraint as high as it can go; None if no ranking gives the data.
    strata: Strata | None
    needed: tuple[Dominance, ...]
    forms: tuple[Form, ...]
    #: Enough pairs to prove the ranking, or to prove that there is none.
    pairs: tuple[Pair, ...]
    #: How many choices of structure fit, which can be several where only breaks were given. The
    #: strata, forms and pairs are those of one choice, and what is `needed` holds for all.
    analyses: int
    #: Why no ranking works, if none does.
    failure: str = ""

    def __str__(self) -> str:
        return as_text(self).rstrip("\n")

    def _repr_html_(self) -> str:
        """Show the tableau and the Hasse diagram in Jupyter."""
        return as_html(self)


@dataclass(frozen=True)
class Grammar:
    """One language of a typology: a form for each input, and the rankings that give those."""

    forms: tuple[Form, ...]
    strata: Strata
    needed: tuple[Dominance, ...]


@dataclass(frozen=True)
class Typology:
    """Every language that some strict ranking gives. `str()` gives it as text.

    >>> import prosody_tree
    >>> found = prosody_tree.typology("[S [NP cats] [VP purr]]", "match-xp, bin-min")
    >>> [language.forms[0].structures[0] for language in found.languages]
    ['{(cats) (purr)}', '{(cats purr)}']
    """

    constraints: tuple[str, ...]
    gen: tuple[str, ...]
    #: The code of the language that the trees were read as.
    language: str
    languages: tuple[Grammar, ...]

    def __str__(self) -> str:
        return as_text(self).rstrip("\n")

    def _repr_html_(self) -> str:
        """Show the languages in Jupyter."""
        return as_html(self)


class Theory(NamedTuple):
    """What a hierarchy or a typology was found under."""

    constraints: tuple[str, ...]
    gen: tuple[str, ...]
    language: str


class ListedCandidate(NamedTuple):
    """A row of a tableau that the user supplied."""

    structure: str
    frequency: float
    profile: tuple[int, ...]


class ListedTableaux(NamedTuple):
    """Tableaux that bring their own constraints and candidates."""

    constraints: tuple[str, ...]
    tableaux: list[tuple[str, list[ListedCandidate]]]
