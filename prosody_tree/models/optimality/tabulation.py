"""Makes a `Tableau` from a sentence's `CandidateSet`. Each function lists different rows."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.constraints import printed_names
from prosody_tree.phonology.structure import Structure
from prosody_tree.phonology.tableau import MOST_ROWS, Candidate, Tableau


def of_best(candidate_set: CandidateSet, top: int) -> Tableau:
    """Return a tableau of the `top` best candidates."""
    candidate_set.check_gen()
    listed = list(islice(candidate_set.search.candidates(), top))
    return replace(_tableau(candidate_set, listed), winners=candidate_set.search.winners())


def of_typed(candidate_set: CandidateSet, typed: Sequence[str]) -> Tableau:
    """Return a tableau of the candidates that the user typed.

    It is an error if two are typed differently and yet are read as one structure.
    """
    spellings: dict[Structure, str] = {}
    for text in typed:
        structure = candidate_set.read(text)
        if (earlier := spellings.setdefault(structure, text)).split() != text.split():
            cause = (
                f"the candidates {earlier} and {text} are both read as "
                f"{candidate_set.write(structure)}"
            )
            if "clitics" not in candidate_set.gen.options:
                hint = "; only { } and ( ) mark structure, and the sentence decides which words "
                cause = Message(cause, hint, "make one ω, except under ", Flag("gen"), " clitics")
            raise ProsodyError(cause, candidate_set.place)
    return _tableau(candidate_set, list(spellings))


def of_contenders(candidate_set: CandidateSet, most_each: int | None) -> Tableau:
    """Return a tableau of the candidates that win under some strict ranking.

    At most `most_each` are listed for each violation profile. By default all are listed if they
    fit in a tableau, and otherwise one for each profile.
    """
    searches = list(candidate_set.contender_orderings())
    ties = [search.winners() for search in searches]
    most = most_each or (MOST_ROWS if sum(ties) <= MOST_ROWS else 1)
    pairs = zip(searches, ties, strict=True)
    listed = [s for search, n in pairs for s in islice(search.candidates(), min(n, most))]
    tableau = _tableau(candidate_set, listed)
    return replace(tableau, winners=candidate_set.search.winners(), contenders=sum(ties))


def of_phrasings(candidate_set: CandidateSet, top: int) -> Tableau:
    """Return a tableau of the `top` likeliest sets of breaks under a weighted grammar.

    Each row stands for all the candidates that have those breaks.
    """
    if not candidate_set.ranking.weights:
        cause = " needs weights, as in 'match-xp=1.5, bin-min=0.7'"
        raise ProsodyError(Message(Flag("phrasings"), cause))
    if "movement" in candidate_set.gen.options:
        cause = " lists breaks in one order of the words, so it does not go with "
        raise ProsodyError(Message(Flag("phrasings"), cause, Flag("gen"), " movement"))
    words, rows = candidate_set.words, list[Candidate]()
    for breaks, probability in candidate_set.distribution.likeliest(top):
        stretches = (" ".join(words[a:b]) for a, b in pairwise([0, *breaks, len(words)]))
        rows.append(Candidate(" | ".join(stretches), {}, not rows, probability=probability))
    whole = _tableau(candidate_set, [candidate_set.best])
    return replace(whole, candidates=tuple(rows), phrasings=True)


def _tableau(candidate_set: CandidateSet, listed: Sequence[Structure]) -> Tableau:
    """Return a tableau of the listed candidates, best first.

    If some candidate that is not listed beats them all, the tableau names it as `better`.
    """
    analysis, ranking = candidate_set.sentence.analysis, candidate_set.ranking
    costs = {structure: candidate_set.cost(structure) for structure in listed}
    least, best = min(costs.values()), candidate_set.best

    def row(structure: Structure) -> Candidate:
        counts = candidate_set.profile(structure)
        violations = dict(zip(candidate_set.names, counts, strict=True))
        plain = Candidate(candidate_set.write(structure), violations, costs[structure] == least)
        if not ranking.weights:
            return plain
        harmony = candidate_set.distribution.harmony(counts)
        probability = candidate_set.distribution.probability(counts)
        return replace(plain, harmony=harmony, probability=probability)

    return Tableau(
        id=analysis.sentence.id,
        text=analysis.sentence.text,
        language=analysis.language.code,
        syntax=candidate_set.syntax,
        ranking=candidate_set.names,
        candidates=tuple(map(row, sorted(listed, key=costs.__getitem__))),
        total=candidate_set.total,
        winners=None,
        better=candidate_set.write(best) if candidate_set.cost(best) < least else "",
        strata=ranking.strata,
        gen=tuple(sorted(candidate_set.gen.options)),
        weights=ranking.weights,
        implied_gen=tuple(candidate_set.implied_gen.items()),
        printed_names=printed_names(candidate_set.constraints),
        features=candidate_set.features,
    )
