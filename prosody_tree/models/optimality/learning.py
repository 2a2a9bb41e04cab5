"""Learns rankings from attested forms, and works out factorial typologies.

A form beats all of GEN if it beats every contender, so both jobs look only at the contenders.
What a ranking needs for a form to win is stated as ranking conditions; see `ercs.py`.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import chain, compress, permutations, tee
from operator import or_
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.models.optimality import ercs
from prosody_tree.models.optimality.ercs import Erc, members
from prosody_tree.phonology import grammars
from prosody_tree.phonology.grammars import Form, Grammar, Hierarchy, Pair, Theory, Typology

#: The most languages, or choices of structure for some breaks, that are worked out.
MOST_LANGUAGES = 5000


class LearningInput(NamedTuple):
    """One input as the learner sees it: the forms that may win, and the rivals they must beat.

    For an attested form, `options` has just that form. For a typology, it has every rival.
    """

    options: Sequence[Form]
    rivals: Sequence[Form]
    #: Where only breaks were attested: the text with its marks.
    marked: str = ""

    def conditions_for(self, winner: Form) -> dict[Erc, Form]:
        """Return the ranking conditions for a form to win, each with the first rival that sets it.

        A rival that no constraint prefers sets no condition.
        """
        profile = list(winner.violations.values())
        rivals = {Erc.between(profile, [*r.violations.values()]): r for r in reversed(self.rivals)}
        return {erc: rival for erc, rival in rivals.items() if erc.losing}


class _Choice(NamedTuple):
    """A choice of one winning form for each input so far, with the ranking conditions it needs.

    Each form is given by its index among the input's options.
    """

    options: tuple[int, ...]
    conditions: frozenset[Erc]


def _choices(inputs: Iterable[LearningInput], most: int = MOST_LANGUAGES) -> list[_Choice]:
    """Return every way to choose a winner for each input that one ranking can give together.

    It is an error if there are more ways than `most`.
    """
    choices = [_Choice((), frozenset())]
    for current in inputs:
        asked = enumerate(map(current.conditions_for, current.options))
        needs = {k: ercs.irredundant(each) for k, each in asked if ercs.is_consistent(each)}
        fits = ercs.consistent_pairs([choice.conditions for choice in choices], [*needs.values()])
        if fits.sum() > most:
            cause = f"there are over {most:,} possible combinations of winners"
            raise ProsodyError(f"{cause}; use fewer constraints or inputs")
        grown = []
        for (options, so_far), row in zip(choices, fits.tolist(), strict=True):
            fitting = list(compress(needs, row))
            # If only one of all the contenders can still win, its conditions follow already.
            is_settled = len(fitting) == 1 and current.options is current.rivals
            for k in fitting:
                grown.append(_Choice((*options, k), so_far if is_settled else so_far | {*needs[k]}))
        choices = grown
    return choices


def typology(
    theory: Theory,
    inputs: Iterable[LearningInput],
    progress: Progress = no_progress,
    places: Sequence[int] | None = None,
    most: int | None = None,
) -> Typology:
    """Return the factorial typology: every set of winners that some ranking gives the inputs.

    Each such set is a language. Each input's options must be all of its rivals.

    An input is taken only when those before it have not given too many languages. So the richest
    should come first. `places` then says where each one belongs in the result. `most` lowers the
    limit on languages.
    """
    names = theory.constraints
    for_choices, for_forms = tee(inputs)
    choices, taken = _choices(for_choices, most or MOST_LANGUAGES), list(for_forms)
    order = sorted(range(len(taken)), key=places.__getitem__ if places else None)
    choices.sort(key=lambda choice: [choice.options[k] for k in order])
    languages = []
    for options, conditions in progress(choices, "Languages"):
        forms = tuple(taken[k].options[options[k]] for k in order)
        languages.append(Grammar(forms, _strata(conditions, names), _dominances(conditions, names)))
    return Typology(names, theory.gen, theory.language, tuple(languages), theory.printed_names)


def hierarchy(theory: Theory, inputs: Sequence[LearningInput]) -> Hierarchy:
    """Find the rankings under which one of each input's options wins.

    If there is no such ranking, the result says which forms are to blame.
    """
    names, choices = theory.constraints, _choices(inputs)
    if not choices:
        return _explain_failure(theory, inputs)
    options, conditions = min(choices, key=lambda choice: len(_strata(choice.conditions, names)))
    forms = tuple(current.options[k] for current, k in zip(inputs, options, strict=True))
    pairs = _pairs(inputs, forms, ercs.irredundant(conditions), names)
    common = _shared_conditions([choice.conditions for choice in choices], len(names))
    needed = _dominances(common, names)
    strata = _strata(conditions, names)
    return Hierarchy(
        **theory._asdict(),
        strata=strata,
        needed=needed,
        forms=forms,
        pairs=pairs,
        analyses=len(choices),
    )


def _shared_conditions(analyses: Sequence[frozenset[Erc]], count: int) -> Iterable[Erc]:
    """Return ranking conditions that follow from every one of several analyses of the data.

    If only breaks were attested, several structures may fit them, and each choice of structures is
    an analysis. Each analysis is a set of conditions, and `count` is the number of constraints.
    """
    if len(analyses) == 1:
        return analyses[0]
    stated = {Erc(w, 1 << k) for each in analyses for w, losing in each for k in members(losing)}
    simple = {Erc(1 << above, 1 << below) for above, below in permutations(range(count), 2)}
    loosest = {
        Erc(reduce(or_, (erc.winning for erc in stated if erc.losing == losing)), losing)
        for _, losing in stated
    }
    return [e for e in stated | simple | loosest if all(ercs.entails(each, e) for each in analyses)]


def _explain_failure(theory: Theory, inputs: Sequence[LearningInput]) -> Hierarchy:
    """Return a `Hierarchy` that explains why no ranking gives the attested forms.

    The blame is narrowed to inputs of which none can be spared, and to the pairs of winner and
    loser that show the conflict.
    """
    guilty = next(([one] for one in inputs if not _choices([one])), list(inputs))
    for suspect in reversed(guilty):
        if not _choices(rest := [one for one in guilty if one is not suspect]):
            guilty = rest
    forms = tuple(one.options[0] for one in guilty)
    asked = chain.from_iterable(map(LearningInput.conditions_for, guilty, forms))
    pairs = _pairs(guilty, forms, ercs.conflict(asked), theory.constraints)
    named = [one.marked or form.structures[0] for one, form in zip(guilty, forms, strict=True)]
    if len(guilty) > 1:
        why = f"These forms conflict: {' and '.join(named)}. Each can win, but not all together."
    else:
        how = "harmonically bounded" if len(pairs) == 1 else "collectively bounded"
        why = f"{pairs[0].winner} is {how} by {' and '.join(pair.loser for pair in pairs)}."
        if guilty[0].marked:
            why = f"No structure for “{named[0]}” can win. For instance, {why}"
    return Hierarchy(
        **theory._asdict(),
        strata=None,
        needed=(),
        forms=forms,
        pairs=pairs,
        analyses=0,
        failure=why,
    )


def _pairs(
    inputs: Sequence[LearningInput],
    winners: Sequence[Form],
    conditions: Iterable[Erc],
    names: Sequence[str],
) -> tuple[Pair, ...]:
    """Return, for each ranking condition, the first pair of winner and loser that requires it."""

    def prefers(erc: Erc) -> Mapping[str, str]:
        marks = dict.fromkeys(members(erc.winning), "W") | dict.fromkeys(members(erc.losing), "L")
        return {name: marks.get(k, "") for k, name in enumerate(names)}

    wanted, pairs = set(conditions), dict[Erc, Pair]()
    for current, winner in zip(inputs, winners, strict=True):
        for erc, loser in current.conditions_for(winner).items():
            if erc in wanted and erc not in pairs:
                structures = winner.structures[0], loser.structures[0]
                pairs[erc] = Pair(winner.input, *structures, prefers(erc))
    return tuple(pairs.values())


def _named(mask: int, names: Sequence[str]) -> tuple[str, ...]:
    """Return the names of the constraints in a bit mask."""
    return tuple(names[k] for k in members(mask))


def _strata(conditions: Iterable[Erc], names: Sequence[str]) -> grammars.Strata:
    """Return the constraints' names in strata, each as high as the ranking conditions allow."""
    strata = ercs.demote(conditions, (1 << len(names)) - 1)
    return tuple(_named(stratum, names) for stratum in strata or ())


def _dominances(conditions: Iterable[Erc], names: Sequence[str]) -> tuple[grammars.Dominance, ...]:
    """Restate ranking conditions as simply as possible, as which constraints dominate which."""
    basis = ercs.basis(conditions)
    return tuple(grammars.Dominance(_named(high, names), _named(low, names)) for high, low in basis)
