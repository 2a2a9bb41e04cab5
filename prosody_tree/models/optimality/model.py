"""Evaluates a sentence under a ranking: its optimum as a `Phrasing`, or its `Tableau`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import accumulate, islice, pairwise

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.models.optimality.chart import count_candidates
from prosody_tree.models.optimality.contenders import contenders
from prosody_tree.models.optimality.notation import (
    omegas,
    read_breaks,
    read_candidate,
    spelt,
    spelt_syntax,
)
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.search import Search
from prosody_tree.models.optimality.sentence import LONGEST, Input
from prosody_tree.models.optimality.violations import Profile, Violations, gen_for
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.structure import IOTA, Domain, Structure
from prosody_tree.phonology.tableau import Candidate, Tableau
from prosody_tree.syntax.categories import CLAUSE_LABELS
from prosody_tree.syntax.pruning import NOTHING

_EXPLAINED = 5  # candidates
#: The most rows that a tableau lists.
MOST_ROWS = 1000
_SHALLOW = (
    "the speech parser builds no VP or clause, so the constraints see only some of the XPs; "
    "give a tree or CoNLL-U, or use a full parser"
)


@dataclass(unsafe_hash=True)
class Optimality:
    """The optimal candidate, or else the `candidate` that the user typed.

    A sentence over `LONGEST` ω is first divided into several ι.
    """

    ranking: Ranking
    language: Language
    candidate: str = ""

    def __post_init__(self) -> None:
        self.name = f"optimality:{'given' if self.candidate else self.ranking.name}"
        self.constraints = self.ranking.read(self.language)
        self.gen = gen_for(self.constraints, self.ranking.gen)
        edges = accumulate(map(len, self.ranking.strata), initial=0)
        self.strata = [range(*span) for span in pairwise(edges)]

    def __reduce__(self) -> tuple[object, ...]:
        return Optimality, (self.ranking, self.language, self.candidate)

    def __call__(self, analysis: Analysis) -> Phrasing:
        analysis = self._as_the_ranking_says(analysis)
        edges, found = analysis.word_edges, []
        if self.candidate:
            typed = read_candidate(self.candidate, omegas(analysis))
            structure = tuple(Domain(d.label, edges[d.start], edges[d.end]) for d in typed)
            return Phrasing(analysis, structure, self.name, _pruning=NOTHING)
        pieces: Sequence[Span | None] = [None]
        if len(edges) - 1 > LONGEST:
            cause = f"this sentence has over {LONGEST} ω, so it is divided and each part evaluated"
            warn(cause, analysis.sentence.place)
            found.append(Domain(IOTA, 0, edges[-1]))
            pieces = Input(analysis).pieces()
        for piece in pieces:
            contest = _contest(self, analysis, piece)
            own = contest.sentence.edges
            found += [Domain(label, own[start], own[end]) for label, start, end, _ in contest.best]
        explain = None if pieces[0] else partial(self.tableau, analysis, top=_EXPLAINED)
        return Phrasing(analysis, tuple(found), self.name, _pruning=NOTHING, _tableau=explain)

    def _as_the_ranking_says(self, analysis: Analysis) -> Analysis:
        """The file's list of clauses holds, unless the user has given another."""
        if self.ranking.clauses is None or analysis.clauses != CLAUSE_LABELS:
            return analysis
        return replace(analysis, clauses=self.ranking.clauses)

    def contest(self, analysis: Analysis) -> "Contest":
        """Set the candidates for a whole sentence against the constraints."""
        if (size := len(analysis.phonological_words)) > LONGEST:
            cause = f"this sentence has {size} ω, and a tableau can have {LONGEST}; divide it"
            raise ProsodyError(cause, analysis.sentence.place)
        return _contest(self, self._as_the_ranking_says(analysis), None)

    def tableau(
        self, analysis: Analysis, top: int | None, typed: Sequence[str] = (), every: bool = False
    ) -> Tableau:
        """Return the best `top` candidates, or those that the user typed, or `every` contender."""
        contest = self.contest(analysis)
        given = dict.fromkeys(map(contest.read, typed))
        listed, count = list(given), None
        if every:
            listed, count = contest.all_contenders(top)
        elif not given:
            listed = list(islice(contest.search.candidates(), top))

        def merit(counts: Profile) -> list[int]:
            return [sum(counts[k] for k in stratum) for stratum in self.strata]

        profile, names = contest.violations.profile, self.ranking.constraints
        optimum = merit(profile(contest.best))
        rows = sorted(((profile(s), s) for s in listed), key=lambda row: merit(row[0]))
        best = merit(rows[0][0])
        return Tableau(
            id=analysis.sentence.id,
            text=analysis.sentence.text,
            language=analysis.language.code,
            syntax=contest.syntax,
            ranking=names,
            candidates=tuple(
                Candidate(
                    contest.spelt(s), dict(zip(names, counts, strict=True)), merit(counts) == best
                )
                for counts, s in rows
            ),
            total=count_candidates(contest.sentence.size, self.gen),
            winners=None if given else contest.search.winners(),
            better=contest.spelt(contest.best) if optimum < best else "",
            strata=self.ranking.strata,
            gen=tuple(sorted(self.ranking.gen)),
            contenders=count,
        )


@lru_cache(1)
def _contest(model: Optimality, analysis: Analysis, piece: Span | None) -> "Contest":
    """The last sentence is kept with its chart, since its tableau is often asked for next."""
    if analysis.sentence.shallow:
        warn(_SHALLOW)
    return Contest(model, Input(analysis, piece))


class Contest:
    """The candidates for one sentence, under one model's constraints."""

    def __init__(self, model: Optimality, sentence: Input) -> None:
        self.sentence, self._model, self.names = sentence, model, model.ranking.constraints
        self.violations = Violations(sentence, model.constraints, model.gen)
        self._place = sentence.analysis.sentence.place

    @cached_property
    def search(self) -> Search:
        """The candidates in the order of the model's ranking."""
        return Search(self.violations, self._model.strata)

    @cached_property
    def best(self) -> Structure:
        """The optimum, after ties are broken."""
        if (found := next(self.search.candidates(), None)) is None:
            options = ",".join(sorted(self._model.ranking.gen))
            cause = f"--gen {options} leaves no candidate for {self.sentence.size} ω"
            raise ProsodyError(cause, self._place)
        return found

    @cached_property
    def contenders(self) -> dict[Profile, list[list[int]]]:
        """Each profile that some strict ranking makes optimal, with the strata of one that does."""
        if not count_candidates(self.sentence.size, self._model.gen):
            _ = self.best  # which says why there is none
        found = contenders(self.violations, self._place)
        return {profile: [[k] for k in ranking] for profile, ranking in sorted(found.items())}

    def all_contenders(self, most_each: int | None) -> tuple[list[Structure], int]:
        """Return candidates of every contending profile, and how many such there are in all."""
        searches = [Search(self.violations, strata) for strata in self.contenders.values()]
        ties = [search.winners() for search in searches]
        most = most_each or (MOST_ROWS if sum(ties) <= MOST_ROWS else 1)
        pairs = zip(searches, ties, strict=True)
        listed = [s for search, n in pairs for s in islice(search.candidates(), min(n, most))]
        return listed, sum(ties)

    @cached_property
    def _words(self) -> list[str]:
        return omegas(self.sentence.analysis)

    @cached_property
    def syntax(self) -> str:
        """The input, as a tableau shows it."""
        return spelt_syntax(self.sentence.analysis)

    def spelt(self, structure: Structure) -> str:
        """Write a candidate."""
        return spelt(structure, self._words)

    def breaks_between(self, stretches: Sequence[str]) -> set[int]:
        """Return the positions at which a user's stretches of the sentence meet."""
        return read_breaks(stretches, self._words)

    def read(self, typed: str) -> Structure:
        """Read a user's candidate, which must be one of GEN's."""
        return read_candidate(typed, self._words, self._model.gen.fault_in)
