"""Evaluates a sentence under a ranking: its optimum as a `Phrasing`, or its `Tableau`."""

from collections.abc import Sequence
from functools import cache, lru_cache, partial
from itertools import islice

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.models.optimality.chart import Chart, count_candidates
from prosody_tree.models.optimality.constraints import CONSTRAINTS, Input, Judge, violations
from prosody_tree.models.optimality.notation import omegas, read_candidate, spelt, spelt_syntax
from prosody_tree.models.optimality.rankings import LEXICAL, Ranking
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.projections import Projection, projections
from prosody_tree.phonology.structure import IOTA, Domain, Structure
from prosody_tree.phonology.tableau import Candidate, Tableau
from prosody_tree.syntax.pruning import NOTHING

#: The most ω that are evaluated together, since the chart's time grows with their cube.
LONGEST = 60
_EXPLAINED = 5  # candidates
_SHALLOW = (
    "the speech parser builds no VP or clause, so the constraints see only some of the XPs; "
    "give a tree or CoNLL-U, or use a full parser"
)


class Optimality:
    """The optimal candidate. A sentence over `LONGEST` ω is first divided into several ι."""

    def __init__(self, ranking: Ranking) -> None:
        self.ranking, self.name = ranking, f"optimality:{ranking.name}"

    def __call__(self, analysis: Analysis) -> Phrasing:
        sentence, edges = _as_seen(analysis, self.ranking), analysis.word_edges
        parts = sentence.parts()
        found = []
        if len(parts) > 1:
            cause = f"this sentence has over {LONGEST} ω, so it is divided and each part evaluated"
            warn(cause, analysis.sentence.place)
            found.append(Domain(IOTA, 0, edges[-1]))
        for start, end in parts:
            best = next(sentence.chart(start, end).candidates())
            found += [Domain(label, edges[start + a], edges[start + b]) for label, a, b, _ in best]
        explain = partial(self.tableau, analysis, top=_EXPLAINED) if len(parts) == 1 else None
        return Phrasing(analysis, tuple(found), self.name, _pruning=NOTHING, _tableau=explain)

    def tableau(self, analysis: Analysis, top: int, typed: Sequence[str] = ()) -> Tableau:
        """Return the best `top` candidates, or else just those that the user typed."""
        sentence, words = _as_seen(analysis, self.ranking), omegas(analysis)
        if len(words) > LONGEST:
            cause = f"this sentence has {len(words)} ω, and a tableau can have {LONGEST}; divide it"
            raise ProsodyError(cause, analysis.sentence.place)
        given = dict.fromkeys(read_candidate(text, words, self.ranking.nests) for text in typed)
        judges, chart = sentence.judges(0, len(words)), sentence.chart(0, len(words))
        listed: list[Structure] = list(islice(chart.candidates(), 1 if given else top))
        rows = sorted(((violations(s, judges), s) for s in given or listed), key=lambda row: row[0])
        is_beaten = violations(listed[0], judges) < rows[0][0]
        names = self.ranking.constraints
        return Tableau(
            id=analysis.sentence.id,
            text=analysis.sentence.text,
            language=analysis.language.code,
            syntax=spelt_syntax(analysis),
            ranking=names,
            candidates=tuple(
                Candidate(
                    spelt(s, words), dict(zip(names, counts, strict=True)), counts == rows[0][0]
                )
                for counts, s in rows
            ),
            total=count_candidates(len(words), self.ranking.nests),
            winners=None if given else chart.winners(),
            better=spelt(listed[0], words) if is_beaten else "",
        )


@lru_cache(1)
def _as_seen(analysis: Analysis, ranking: Ranking) -> "_Sentence":
    """The last sentence is kept with its chart, since its tableau is often asked for next."""
    return _Sentence(analysis, ranking)


class _Sentence:
    """A sentence as a ranking sees it. Positions count its ω."""

    def __init__(self, analysis: Analysis, ranking: Ranking) -> None:
        if analysis.sentence.shallow:
            warn(_SHALLOW)
        self._ranking, self._projections = ranking, projections(analysis)
        edges = analysis.word_edges
        self._size = len(edges) - 1
        self._punctuation = {k for k, edge in enumerate(edges) if analysis.punctuation[edge]}
        self.chart = cache(self._chart)

    def _chart(self, start: int, end: int) -> Chart:
        return Chart(end - start, self.judges(start, end), self._ranking.nests)

    def judges(self, start: int, end: int) -> list[Judge]:
        """Return each constraint with its input, for a stretch that is evaluated by itself."""
        inside = [p for p in self._projections if start <= p.start and p.end <= end]

        def spans(chosen: list[Projection]) -> list[Span]:
            return [(p.start - start, p.end - start) for p in chosen]

        def seeing(xps: list[Projection]) -> Input:
            clauses = spans([p for p in inside if p.is_clause])
            return Input(end - start, spans(xps), clauses, (k - start for k in self._punctuation))

        xps = [p for p in inside if not p.is_clause]
        every, lexical = seeing(xps), seeing([p for p in xps if p.is_lexical])
        return [
            (CONSTRAINTS[name.removesuffix(LEXICAL)], lexical if name.endswith(LEXICAL) else every)
            for name in self._ranking.constraints
        ]

    def parts(self) -> list[Span]:
        """Halve the sentence until it fits: at punctuation, or else where a clause starts."""
        clauses = {p.start for p in self._projections if p.is_clause}
        parts, waiting = [], [(0, self._size)]
        while waiting:
            start, end = waiting.pop()
            if end - start <= LONGEST:
                parts.append((start, end))
                continue
            *_, cut = max(
                (k in self._punctuation, k in clauses, min(k - start, end - k), k)
                for k in range(start + 1, end)
            )
            waiting += [(cut, end), (start, cut)]
        return parts
