"""Makes the `LearningInput` that the learner needs, from a sentence or from a listed tableau."""

from collections.abc import Iterator, Sequence
from itertools import islice

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.learning import LearningInput
from prosody_tree.phonology.grammars import Form, ListedTableaux
from prosody_tree.phonology.structure import Structure

_MOST_TIED = 5  # structures that a form spells out


def for_typology(candidate_set: CandidateSet) -> LearningInput:
    """Return a sentence as a learning input in which any contender may win, as in a typology."""
    forms = []
    for search in candidate_set.contender_orderings():
        count = search.winners()
        tied = list(islice(search.candidates(), min(count, _MOST_TIED)))
        forms.append(_form(candidate_set, tied, count))
    return LearningInput(forms, forms)


def for_structure(candidate_set: CandidateSet, typed: str) -> LearningInput:
    """Return a sentence as a learning input in which the attested candidate, `typed`, must win."""
    attested = _form(candidate_set, [candidate_set.read(typed)], 1)
    rivals = for_typology(candidate_set).rivals
    return LearningInput([_with_ties(attested, rivals)], rivals)


def for_breaks(candidate_set: CandidateSet, stretches: Sequence[str]) -> LearningInput:
    """Return a sentence as a learning input for which only the breaks are attested.

    Any candidate may win whose breaks divide the sentence into just these stretches.
    """
    breaks, rivals = candidate_set.breaks_between(stretches), for_typology(candidate_set).rivals
    best = []
    for search in candidate_set.contender_orderings(breaks):
        structure = next(search.candidates(), None)
        if structure is None:
            raise ProsodyError("GEN has no candidate with these breaks")
        best.append(_form(candidate_set, [structure], 1))
    pairs = zip(best, rivals, strict=True)
    options = [_with_ties(a, rivals) for a, b in pairs if a.violations == b.violations]
    return LearningInput(options or best[:1], rivals, " | ".join(stretches))


def _form(candidate_set: CandidateSet, tied: Sequence[Structure], count: int) -> Form:
    """Make a `Form` of some candidates that have the same violations, out of `count` in all."""
    profile = candidate_set.profile(tied[0])
    violations = dict(zip(candidate_set.names, profile, strict=True))
    structures = tuple(map(candidate_set.write, tied))
    return Form(candidate_set.syntax, structures, count, violations, candidate_set.features)


def _with_ties(form: Form, rivals: Sequence[Form]) -> Form:
    """Return a form extended with the structures of the rival that has the same violations.

    The form's own structure stays first.
    """
    twin = next((rival for rival in rivals if rival.violations == form.violations), form)
    structures = tuple(dict.fromkeys([*form.structures, *twin.structures]))
    return Form(form.input, structures, twin.count, form.violations, form.features)


def of_listed(listed: ListedTableaux, attested: bool) -> Iterator[LearningInput]:
    """Yield learning inputs from tableaux that list their own candidates and violations.

    With `attested`, there is one for each candidate that has a frequency, and that candidate must
    win. Otherwise there is one for each tableau, and any of its candidates may win.
    """
    for name, rows in listed.tableaux:
        tied: dict[tuple[int, ...], list[str]] = {}
        for row in rows:
            tied.setdefault(row.profile, []).append(row.structure)
        counts = {profile: dict(zip(listed.constraints, profile, strict=True)) for profile in tied}
        rivals = [Form(name, tuple(texts), len(texts), counts[p]) for p, texts in tied.items()]
        if not attested:
            yield LearningInput(rivals, rivals)
        for row in rows:
            if attested and row.frequencies:
                form = Form(name, (row.structure,), 1, counts[row.profile])
                yield LearningInput([_with_ties(form, rivals)], rivals)
