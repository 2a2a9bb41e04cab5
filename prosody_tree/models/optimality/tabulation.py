"""Makes a `Tableau` of a contest."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality.chart import count_candidates
from prosody_tree.models.optimality.contest import Contest
from prosody_tree.phonology.structure import Structure
from prosody_tree.phonology.tableau import Candidate, Tableau


def of_best(contest: Contest, top: int) -> Tableau:
    """List the best candidates."""
    contest.check_gen()
    listed = list(islice(contest.search.candidates(), top))
    return replace(_tableau(contest, listed), winners=contest.search.winners())


def of_typed(contest: Contest, typed: Sequence[str]) -> Tableau:
    """List the candidates that the user typed."""
    return _tableau(contest, list(dict.fromkeys(map(contest.read, typed))))


def of_contenders(contest: Contest, most_each: int | None) -> Tableau:
    """List those that some strict ranking makes optimal."""
    listed, count = contest.all_contenders(most_each)
    return replace(_tableau(contest, listed), winners=contest.search.winners(), contenders=count)


def of_phrasings(contest: Contest, top: int) -> Tableau:
    """List the likeliest sets of breaks. Each stands for all the candidates that have it."""
    if not contest.ranking.weights:
        raise ProsodyError("--phrasings needs weights, as in 'match-xp=1.5, bin-min=0.7'")
    words, rows = contest.words, list[Candidate]()
    for breaks, probability in contest.distribution.likeliest(top):
        stretches = (" ".join(words[a:b]) for a, b in pairwise([0, *breaks, len(words)]))
        rows.append(Candidate(" | ".join(stretches), {}, not rows, probability=probability))
    whole = _tableau(contest, [contest.best])
    return replace(whole, candidates=tuple(rows), phrasings=True)


def _tableau(contest: Contest, listed: Sequence[Structure]) -> Tableau:
    analysis, ranking = contest.sentence.analysis, contest.ranking
    costs = {structure: contest.cost(structure) for structure in listed}
    least = min(costs.values())

    def row(structure: Structure) -> Candidate:
        counts = contest.violations.profile(structure)
        violations = dict(zip(contest.names, counts, strict=True))
        plain = Candidate(contest.spelt(structure), violations, costs[structure] == least)
        if not ranking.weights:
            return plain
        harmony, probability = contest.distribution.harmony, contest.distribution.probability
        return replace(plain, harmony=harmony(counts), probability=probability(counts))

    return Tableau(
        id=analysis.sentence.id,
        text=analysis.sentence.text,
        language=analysis.language.code,
        syntax=contest.syntax,
        ranking=contest.names,
        candidates=tuple(map(row, sorted(listed, key=costs.__getitem__))),
        total=count_candidates(contest.sentence.size, contest.gen),
        winners=None,
        better=contest.spelt(contest.best) if contest.cost(contest.best) < least else "",
        strata=ranking.strata,
        gen=tuple(sorted(ranking.gen)),
        weights=ranking.weights,
    )
