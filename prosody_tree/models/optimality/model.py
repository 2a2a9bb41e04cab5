"""The `optimality` model, which phrases a sentence under ranked or weighted constraints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.declaration import at_rate
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.models.optimality import tabulation
from prosody_tree.models.optimality.candidate_set import CandidateSet, ChartedSet
from prosody_tree.models.optimality.chart_limits import why_listed
from prosody_tree.models.optimality.constraints import printed_names
from prosody_tree.models.optimality.listed_set import ListedSet
from prosody_tree.models.optimality.notation import read_candidate
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.syntactic_input import LONGEST, SyntacticInput
from prosody_tree.models.optimality.violations import gen_for
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.grammars import Theory
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.movement import reordered
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.structure import IOTA, WORD, Domain, Structure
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
        #: Why the candidates must be listed, or the empty string if the chart can evaluate them.
        self.why_listed = why_listed(self.constraints, self.gen.options)

    def __reduce__(self) -> tuple[object, ...]:
        return Optimality, (self.ranking, self.language, self.candidate, self.rate)

    @property
    def theory(self) -> Theory:
        """The constraints, GEN options and language that a hierarchy or typology assumes."""
        options, printed = tuple(sorted(self.gen.options)), printed_names(self.constraints)
        return Theory(self.ranking.constraints, options, self.language.code, printed)

    def __call__(self, analysis: Analysis) -> Phrasing:
        analysis = self._prepared(analysis)
        if self.candidate:
            sentence = SyntacticInput(analysis)
            typed = read_candidate(self.candidate, sentence, self.gen.options)
            spoken = reordered(analysis, typed[0].order)
            return Phrasing(spoken, _in_words(typed, sentence), self.name, _pruning=NOTHING)
        candidate_sets, chances = self.candidate_sets(analysis), dict[int, float]()
        is_divided, size = len(candidate_sets) > 1, len(analysis.words)
        domains = [Domain(IOTA, 0, size)] if is_divided else []
        for candidate_set in candidate_sets:
            part_edges = candidate_set.sentence.edges
            # A juncture has no probability where the words on each side of it can change.
            if self.ranking.weights and "movement" not in self.gen.options:
                breaks = candidate_set.distribution.breaks
                chances |= {**dict(zip(part_edges, breaks, strict=True)), part_edges[0]: 1.0}
                likely = {k for k, p in enumerate(breaks) if p >= _CUT_OFFS[self.rate]}
                best = candidate_set.best_with(likely)
            else:
                best = candidate_set.best
            domains += _in_words(best, candidate_set.sentence)
        probabilities = tuple(chances.get(k, 0.0) for k in range(1, size)) if chances else ()
        explain = None if is_divided else partial(self.tableau, analysis, _EXPLAINED)
        spoken = reordered(analysis, best[0].order)
        return Phrasing(spoken, tuple(domains), self.name, probabilities, NOTHING, explain)

    def _prepared(self, analysis: Analysis) -> Analysis:
        """Return the analysis as the constraints take it, with any moved words put back.

        Under `clitics`, no word leans in advance. The ranking's clause labels are used, unless the
        user gave others.
        """
        if analysis.moved_from:
            analysis = analysis.moved_from[0]
        if self.gen.leaf == WORD and len(analysis.phonological_words) < len(analysis.words):
            every_word = tuple(range(1, len(analysis.words) + 1))
            analysis = replace(analysis, phonological_words=every_word)
        if self.ranking.clauses is None or analysis.clauses != CLAUSE_LABELS:
            return analysis
        return replace(analysis, clauses=self.ranking.clauses)

    def candidate_sets(self, analysis: Analysis) -> list[CandidateSet]:
        """Return a list of the sentence's `CandidateSet`, or one for each part if it is long."""
        analysis = self._prepared(analysis)
        if analysis.sentence.shallow:
            warn(_SHALLOW)
        pieces: Sequence[Span | None] = [None]
        if len(analysis.phonological_words) > LONGEST and not self.why_listed:
            cause = f"this sentence has over {LONGEST} {self.gen.leaves}, so it is divided"
            warn(f"{cause} and each part evaluated", analysis.sentence.place)
            pieces = SyntacticInput(analysis).pieces()
        return [_candidate_set(self, analysis, piece) for piece in pieces]

    def candidate_set(self, analysis: Analysis, progress: Progress = no_progress) -> CandidateSet:
        """Return the `CandidateSet` for a whole sentence, or raise an error if it is too long."""
        size = len(self._prepared(analysis).phonological_words)
        if size > LONGEST and not self.why_listed:
            cause = f"this sentence has {size} {self.gen.leaves}, and a tableau can have {LONGEST}"
            raise ProsodyError(f"{cause}; divide it", analysis.sentence.place)
        (candidate_set,) = self.candidate_sets(analysis)
        candidate_set.progress = progress
        return candidate_set

    def tableau(self, analysis: Analysis, top: int) -> Tableau:
        """Return a tableau of the `top` best candidates for a sentence."""
        return tabulation.of_best(self.candidate_set(analysis), top)


def _in_words(structure: Structure, sentence: SyntacticInput) -> Structure:
    """Return a candidate with its positions counted in written words, and not in leaves."""
    edges = sentence.edges
    return tuple(
        Domain(domain.label, edges[domain.start], edges[domain.end]) for domain in structure
    )


@lru_cache(1)
def _candidate_set(model: Optimality, analysis: Analysis, piece: Span | None) -> CandidateSet:
    """Return the `CandidateSet` for a sentence, or for a piece of it.

    The last one is cached with its chart, since its tableau is often asked for next.
    """
    make = ListedSet if model.why_listed else ChartedSet
    return make(SyntacticInput(analysis, piece), model.ranking, model.constraints)
