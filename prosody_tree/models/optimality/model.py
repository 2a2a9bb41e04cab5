"""The `optimality` model, which phrases a sentence under ranked or weighted constraints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.declaration import at_rate
from prosody_tree.models.optimality import tabulation
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.constraints import printed_names
from prosody_tree.models.optimality.notation import omega_texts, read_candidate
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.syntactic_input import LONGEST, SyntacticInput
from prosody_tree.models.optimality.violations import gen_for
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.annotation import without_features
from prosody_tree.phonology.grammars import Theory
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.structure import IOTA, Domain
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.syntax.categories import CLAUSE_LABELS
from prosody_tree.syntax.pruning import NOTHING

_EXPLAINED = 5  # candidates
#: The probability that makes a break.
_CUT_OFFS = {"slow": 0.2, "normal": 0.35, "fast": 0.5}
_SHALLOW = Message(
    "the speech parser builds no VP or clause, so the constraints see only some of the XPs; "
    "give a tree or CoNLL-U, or ",
    Flag("parser", "a full parser", "use", is_described=True),
)


@dataclass(unsafe_hash=True)
class Optimality:
    """The model that chooses a sentence's prosodic structure by ranked or weighted constraints.

    Under a ranking it takes the optimal candidate. Under weights it takes the best candidate that
    has the likely breaks. If the user typed a `candidate`, it takes that. A sentence over `LONGEST`
    ω is first divided into several ι.
    """

    ranking: Ranking
    language: Language
    candidate: str = ""
    rate: str = "normal"

    def __post_init__(self) -> None:
        rate = at_rate({"rate": self.rate})
        if rate and not self.ranking.weights:
            cause = f" makes no difference to {self.ranking.name}, which has no weights"
            warn(Message(Flag("rate"), cause))
        grammar = self.ranking.name + rate if self.ranking.weights else self.ranking.name
        self.name = f"optimality:{'given' if self.candidate else grammar}"
        self.constraints = self.ranking.read(self.language)
        self.gen = gen_for(self.constraints, self.ranking.gen)

    def __reduce__(self) -> tuple[object, ...]:
        return Optimality, (self.ranking, self.language, self.candidate, self.rate)

    @property
    def theory(self) -> Theory:
        """The constraints, GEN options and language that a hierarchy or typology assumes."""
        options, printed = tuple(sorted(self.gen.options)), printed_names(self.constraints)
        return Theory(self.ranking.constraints, options, self.language.code, printed)

    def __call__(self, analysis: Analysis) -> Phrasing:
        analysis = self._with_ranking_clauses(analysis)
        edges = analysis.word_edges
        if self.candidate:
            typed = read_candidate(
                without_features(self.candidate, analysis), omega_texts(analysis)
            )
            structure = tuple(Domain(d.label, edges[d.start], edges[d.end]) for d in typed)
            return Phrasing(analysis, structure, self.name, _pruning=NOTHING)
        candidate_sets, chances = self.candidate_sets(analysis), dict[int, float]()
        is_divided = len(candidate_sets) > 1
        domains = [Domain(IOTA, 0, edges[-1])] if is_divided else []
        for candidate_set in candidate_sets:
            part_edges = candidate_set.sentence.edges
            if self.ranking.weights:
                breaks = candidate_set.distribution.breaks
                chances |= {**dict(zip(part_edges, breaks, strict=True)), part_edges[0]: 1.0}
                likely = {k for k, p in enumerate(breaks) if p >= _CUT_OFFS[self.rate]}
                best = candidate_set.best_with(likely)
            else:
                best = candidate_set.best
            domains += [Domain(d.label, part_edges[d.start], part_edges[d.end]) for d in best]
        probabilities = tuple(chances.get(k, 0.0) for k in range(1, edges[-1])) if chances else ()
        explain = None if is_divided else partial(self.tableau, analysis, _EXPLAINED)
        return Phrasing(analysis, tuple(domains), self.name, probabilities, NOTHING, explain)

    def _with_ranking_clauses(self, analysis: Analysis) -> Analysis:
        """Return the analysis with the ranking's clause labels, unless the user gave others."""
        if self.ranking.clauses is None or analysis.clauses != CLAUSE_LABELS:
            return analysis
        return replace(analysis, clauses=self.ranking.clauses)

    def candidate_sets(self, analysis: Analysis) -> list[CandidateSet]:
        """Return a list of the sentence's `CandidateSet`, or one for each part if it is long."""
        analysis = self._with_ranking_clauses(analysis)
        if analysis.sentence.shallow:
            warn(_SHALLOW)
        pieces: Sequence[Span | None] = [None]
        if len(analysis.phonological_words) > LONGEST:
            cause = f"this sentence has over {LONGEST} ω, so it is divided and each part evaluated"
            warn(cause, analysis.sentence.place)
            pieces = SyntacticInput(analysis).pieces()
        return [_candidate_set(self, analysis, piece) for piece in pieces]

    def candidate_set(self, analysis: Analysis) -> CandidateSet:
        """Return the `CandidateSet` for a whole sentence, or raise an error if it is too long."""
        if (size := len(analysis.phonological_words)) > LONGEST:
            cause = f"this sentence has {size} ω, and a tableau can have {LONGEST}; divide it"
            raise ProsodyError(cause, analysis.sentence.place)
        return self.candidate_sets(analysis)[0]

    def tableau(self, analysis: Analysis, top: int) -> Tableau:
        """Return a tableau of the `top` best candidates for a sentence."""
        return tabulation.of_best(self.candidate_set(analysis), top)


@lru_cache(1)
def _candidate_set(model: Optimality, analysis: Analysis, piece: Span | None) -> CandidateSet:
    """Return the `CandidateSet` for a sentence, or for a piece of it.

    The last one is cached with its chart, since its tableau is often asked for next.
    """
    return CandidateSet(SyntacticInput(analysis, piece), model.ranking, model.constraints)
