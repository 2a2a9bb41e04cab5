"""The results of reasoning about rankings in Optimality Theory.

A `Hierarchy` has the rankings that produce some data. A `Typology` has every language that some
ranking produces.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from prosody_tree.phonology.annotation import WordFeatures
from prosody_tree.phonology.tableau import Displayable

#: Constraints in groups, highest first. Any order within a group will do.
Strata = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Form:
    """A grammar's output for one input: the winning candidates, which share their violations."""

    input: str
    #: The winning structures, with the attested one first. If there are many, only the first few
    #: are listed, and `count` says how many there are in all.
    structures: tuple[str, ...]
    count: int
    violations: Mapping[str, int]
    #: The words, with those of their features that the constraints test for.
    features: WordFeatures = field(default=(), repr=False)


@dataclass(frozen=True)
class Dominance:
    """A ranking condition: some constraint in `above` must dominate all those in `below`."""

    above: tuple[str, ...]
    below: tuple[str, ...]

    def __str__(self) -> str:
        above = self.above[0] if len(self.above) == 1 else f"({' or '.join(self.above)})"
        return f"{above} >> {', '.join(self.below)}"


@dataclass(frozen=True)
class Pair:
    """A winner and a loser for one input: a row of a comparative tableau (Prince 2002)."""

    input: str
    winner: str
    loser: str
    #: For each constraint, W if it prefers the winner, L if the loser, or else nothing.
    prefers: Mapping[str, str]


@dataclass(frozen=True)
class Hierarchy(Displayable):
    """The constraint rankings that produce some attested forms.

    `str()` gives it as text.

    >>> import prosody_tree
    >>> data = [("[S [NP cats] [VP purr]]", "{(cats purr)}")]
    >>> prosody_tree.rank(data, "match-xp, bin-min").strata
    (('bin-min',), ('match-xp',))
    """

    constraints: tuple[str, ...]
    gen: tuple[str, ...]
    language: str
    #: A ranking with each constraint as high as it can go. It is None if no ranking gives the data.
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
    #: The names that a paper prints for the constraints, such as `Match(XP, φ)` for `match-xp`.
    printed_names: Mapping[str, str] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Grammar:
    """One language of a typology: a form for each input, and the rankings that give those."""

    forms: tuple[Form, ...]
    strata: Strata
    needed: tuple[Dominance, ...]


@dataclass(frozen=True)
class Typology(Displayable):
    """A factorial typology: every language that some strict ranking of the constraints produces.

    `str()` gives it as text.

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
    #: The names that a paper prints for the constraints, such as `Match(XP, φ)` for `match-xp`.
    printed_names: Mapping[str, str] = field(default_factory=dict, repr=False)


class Theory(NamedTuple):
    """The constraints, restrictions on GEN and language code behind a hierarchy or a typology."""

    constraints: tuple[str, ...]
    gen: tuple[str, ...]
    language: str
    printed_names: Mapping[str, str]


class ListedCandidate(NamedTuple):
    """A candidate in a tableau that the user supplied, with its frequencies and its violations."""

    structure: str
    #: How often each speaker gave the candidate, if at all. An unknown speaker is the empty string.
    frequencies: Mapping[str, float]
    profile: tuple[int, ...]


class ListedTableaux(NamedTuple):
    """Tableaux from the user: the constraints' names, and each input with its candidates."""

    constraints: tuple[str, ...]
    tableaux: list[tuple[str, list[ListedCandidate]]]
