"""Sets up the competition for an input, from the chart or from a listed tableau."""

from collections.abc import Iterator, Sequence
from itertools import islice

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality.contest import Contest
from prosody_tree.models.optimality.learning import Competition
from prosody_tree.models.optimality.search import Search
from prosody_tree.phonology.grammars import Form, Listed
from prosody_tree.phonology.structure import Structure

_MOST_TIED = 5  # structures that a form spells out


def open_competition(contest: Contest) -> Competition:
    """Any contender may win."""
    forms = []
    for weights in contest.contenders.values():
        search = Search(contest.violations, weights)
        count = search.winners()
        tied = list(islice(search.candidates(), min(count, _MOST_TIED)))
        forms.append(_form(contest, tied, count))
    return Competition(forms, forms)


def for_structure(contest: Contest, typed: str) -> Competition:
    """The attested candidate must win."""
    attested = _form(contest, [contest.read(typed)], 1)
    rivals = open_competition(contest).rivals
    return Competition([_with_ties(attested, rivals)], rivals)


def for_breaks(contest: Contest, stretches: Sequence[str]) -> Competition:
    """Any candidate may win whose breaks divide the sentence into just these stretches."""
    breaks, rivals = contest.breaks_between(stretches), open_competition(contest).rivals
    best = []
    for weights in contest.contenders.values():
        structure = next(Search(contest.violations, weights, breaks).candidates(), None)
        if structure is None:
            raise ProsodyError("GEN has no candidate with these breaks")
        best.append(_form(contest, [structure], 1))
    pairs = zip(best, rivals, strict=True)
    options = [
        _with_ties(own, rivals) for own, rival in pairs if own.violations == rival.violations
    ]
    return Competition(options or best[:1], rivals, " | ".join(stretches))


def _form(contest: Contest, tied: Sequence[Structure], count: int) -> Form:
    violations = dict(zip(contest.names, contest.violations.profile(tied[0]), strict=True))
    return Form(contest.syntax, tuple(map(contest.spelt, tied)), count, violations)


def _with_ties(form: Form, rivals: Sequence[Form]) -> Form:
    """Put a form at the head of those that the constraints cannot tell from it."""
    twin = next((rival for rival in rivals if rival.violations == form.violations), form)
    structures = tuple(dict.fromkeys([*form.structures, *twin.structures]))
    return Form(form.input, structures, twin.count, form.violations)


def of_listed(listed: Listed, attested: bool) -> Iterator[Competition]:
    """Yield a competition for each tableau, or else for each candidate that has a frequency."""
    for name, rows in listed.tableaux:
        tied: dict[tuple[int, ...], list[str]] = {}
        for row in rows:
            tied.setdefault(row.profile, []).append(row.structure)
        counts = {profile: dict(zip(listed.constraints, profile, strict=True)) for profile in tied}
        rivals = [Form(name, tuple(own), len(own), counts[p]) for p, own in tied.items()]
        if not attested:
            yield Competition(rivals, rivals)
        for row in rows:
            if attested and row.frequency:
                form = Form(name, (row.structure,), 1, counts[row.profile])
                yield Competition([_with_ties(form, rivals)], rivals)
