"""From data to grammars: the rankings that give attested forms, and factorial typology.

A form beats all of GEN just if it beats every contender, so both work on contenders alone.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import permutations
from operator import or_
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality import ercs
from prosody_tree.models.optimality.ercs import Erc, members
from prosody_tree.phonology.grammars import (
    Dominance,
    Form,
    Grammar,
    Hierarchy,
    Pair,
    Strata,
    Theory,
    Typology,
)

#: The most languages, or choices of structure for some breaks, that are worked out.
MOST_LANGUAGES = 5000


class LearningInput(NamedTuple):
    """The forms that may win for one input, and the rivals that each must then beat."""

    options: Sequence[Form]
    rivals: Sequence[Form]
    #: Where only breaks were attested: the text with its marks.
    marked: str = ""

    def against(self, winner: Form) -> dict[Erc, Form]:
        """Return what it takes to beat each rival that some constraint prefers."""
        own = list(winner.violations.values())
        found = {Erc.of(own, list(r.violations.values())): r for r in reversed(self.rivals)}
        return {erc: rival for erc, rival in found.items() if erc.losing}


class _Choice(NamedTuple):
    """A form for each input so far, and what those ask of a ranking."""

    forms: tuple[Form, ...]
    conditions: frozenset[Erc]


def _choices(competitions: Iterable[LearningInput]) -> list[_Choice]:
    """Return every way to choose winners that one ranking can give together."""
    found = [_Choice((), frozenset())]
    for competition in competitions:
        asked = ((form, competition.against(form)) for form in competition.options)
        options = [(form, ercs.irredundant(own)) for form, own in asked if ercs.is_consistent(own)]
        grown = []
        for forms, known in found:
            fitting = [(form, own) for form, own in options if ercs.is_consistent([*known, *own])]
            is_settled = len(fitting) == 1 and competition.options is competition.rivals
            grown += [
                _Choice((*forms, f), known if is_settled else known | {*own}) for f, own in fitting
            ]
            if len(grown) > MOST_LANGUAGES:
                raise ProsodyError(
                    f"there are over {MOST_LANGUAGES:,} ways to choose winners; "
                    "use fewer constraints or inputs"
                )
        found = grown
    return found


def typology(theory: Theory, competitions: Iterable[LearningInput]) -> Typology:
    """Return every language. Each competition's options are its rivals."""
    names = theory.constraints
    languages = (
        Grammar(forms, _strata(known, names), _dominances(known, names))
        for forms, known in _choices(competitions)
    )
    return Typology(*theory, tuple(languages))


def hierarchy(theory: Theory, competitions: Sequence[LearningInput]) -> Hierarchy:
    """Return the rankings under which one of each competition's options wins."""
    names, choices = theory.constraints, _choices(competitions)
    if not choices:
        return _failure(theory, competitions)
    forms, known = min(choices, key=lambda choice: len(_strata(choice.conditions, names)))
    pairs = _pairs(competitions, forms, ercs.irredundant(known), names)
    common = _common([choice.conditions for choice in choices], len(names))
    needed = _dominances(common, names)
    return Hierarchy(*theory, _strata(known, names), needed, forms, pairs, len(choices))


def _common(analyses: Sequence[frozenset[Erc]], count: int) -> Iterable[Erc]:
    """Return conditions that hold whichever analysis is right."""
    if len(analyses) == 1:
        return analyses[0]
    own = {Erc(w, 1 << k) for known in analyses for w, losing in known for k in members(losing)}
    simple = {Erc(1 << above, 1 << below) for above, below in permutations(range(count), 2)}
    loosest = {
        Erc(reduce(or_, (erc.winning for erc in own if erc.losing == losing)), losing)
        for _, losing in own
    }
    return [e for e in own | simple | loosest if all(ercs.entails(known, e) for known in analyses)]


def _failure(theory: Theory, competitions: Sequence[LearningInput]) -> Hierarchy:
    """Narrow the blame to inputs of which none can be spared, and to the pairs that show it."""
    guilty = next(([own] for own in competitions if not _choices([own])), list(competitions))
    for suspect in reversed(guilty):
        if not _choices(rest := [own for own in guilty if own is not suspect]):
            guilty = rest
    forms = tuple(own.options[0] for own in guilty)
    asked = (erc for own, form in zip(guilty, forms, strict=True) for erc in own.against(form))
    pairs = _pairs(guilty, forms, ercs.conflict(asked), theory.constraints)
    named = [own.marked or form.structures[0] for own, form in zip(guilty, forms, strict=True)]
    if len(guilty) > 1:
        why = f"These forms conflict: {' and '.join(named)}. Each can win, but not all together."
    else:
        how = "harmonically bounded" if len(pairs) == 1 else "collectively bounded"
        why = f"{pairs[0].winner} is {how} by {' and '.join(pair.loser for pair in pairs)}."
        if guilty[0].marked:
            why = f"No structure for “{named[0]}” can win. For instance, {why}"
    return Hierarchy(*theory, None, (), forms, pairs, 0, why)


def _pairs(
    competitions: Sequence[LearningInput],
    winners: Sequence[Form],
    conditions: Iterable[Erc],
    names: Sequence[str],
) -> tuple[Pair, ...]:
    """Return the first pair that shows each condition."""

    def prefers(erc: Erc) -> Mapping[str, str]:
        marks = dict.fromkeys(members(erc.winning), "W") | dict.fromkeys(members(erc.losing), "L")
        return {name: marks.get(k, "") for k, name in enumerate(names)}

    wanted, found = set(conditions), dict[Erc, Pair]()
    for competition, winner in zip(competitions, winners, strict=True):
        for erc, loser in competition.against(winner).items():
            if erc in wanted and erc not in found:
                structures = winner.structures[0], loser.structures[0]
                found[erc] = Pair(winner.input, *structures, prefers(erc))
    return tuple(found.values())


def _named(mask: int, names: Sequence[str]) -> tuple[str, ...]:
    return tuple(names[k] for k in members(mask))


def _strata(conditions: Iterable[Erc], names: Sequence[str]) -> Strata:
    strata = ercs.demote(conditions, (1 << len(names)) - 1)
    return tuple(_named(stratum, names) for stratum in strata or ())


def _dominances(conditions: Iterable[Erc], names: Sequence[str]) -> tuple[Dominance, ...]:
    return tuple(Dominance(_named(w, names), _named(k, names)) for w, k in ercs.basis(conditions))
