"""A sentence as constraints see it: its ω, its XPs and clauses, and a locus for any span of ω."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from prosody_tree.models.conditions.brackets import labels_of
from prosody_tree.models.conditions.phrases import NO_LABELS, Material
from prosody_tree.models.optimality.constraints import CLAUSE, Locus, Sort
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.phonology.projections import Projection, hosts_of, projections
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import NOTHING

#: The most ω that are evaluated together, since the chart's time grows with their cube.
LONGEST = 60


class Input:
    """A sentence, or the stretch of it from one ω to another. Positions count the stretch's ω."""

    def __init__(self, analysis: Analysis, stretch: Span | None = None) -> None:
        self.analysis = analysis
        first, last = stretch or (0, len(analysis.phonological_words))
        self.size, self.edges = last - first, analysis.word_edges[first : last + 1]
        self._projections = [
            p._replace(start=p.start - first, end=p.end - first)
            for p in projections(analysis)
            if first <= p.start and p.end <= last
        ]

    @cached_property
    def _material(self) -> Material:
        """Conditions measure the syntax in whole φ-phrases. Here each ω stands for one."""
        spans = zip(pairwise(self.analysis.word_edges), hosts_of(self.analysis), strict=True)
        omegas = tuple(PhiPhrase(start, end, host) for (start, end), host in spans)
        return Material(
            replace(self.analysis, phi_phrases=omegas), "words", NOTHING, own_labels=True
        )

    def locus(self, start: int, end: int, labels: Names | None = None, **facts: Any) -> Locus:
        """Return a span, with the labels given or else those of all that covers it exactly."""
        material, span = self._material, (self.edges[start], self.edges[end])
        if labels is None:
            labels = material.constituents.get(span, NO_LABELS)
            if end - start == 1:
                labels |= self.analysis.names[material.head_at[span[0]]]
        return Locus(material, *span, 0, labels, **facts)

    def of_sort(self, sort: Sort) -> Sequence[Projection]:
        """Return the XPs or the clauses of a sort. Two clauses over the same ω are one."""
        if sort.noun == CLAUSE:
            return list({(p.start, p.end): p for p in self._projections if p.is_clause}.values())
        found = [
            p
            for p in self._projections
            if not p.is_clause
            and (p.is_lexical or "lexical" not in sort.adjectives)
            and (p.is_overt or "overt" not in sort.adjectives)
        ]
        if "maximal" not in sort.adjectives:
            return found
        outermost: list[Projection] = []
        for projection in found:
            if not outermost or outermost[-1].end <= projection.start:
                outermost.append(projection)
        return outermost

    def labels_of(self, projection: Projection) -> Names | None:
        """Return an XP's own labels. A clause has those of all the others that it stands for."""
        return None if projection.is_clause else labels_of(self.analysis, projection.number)

    def pieces(self) -> list[Span]:
        """Halve the sentence until it fits: at punctuation, or else where a clause starts."""
        clauses = {p.start for p in self._projections if p.is_clause}
        punctuation = [bool(self.analysis.punctuation[edge]) for edge in self.edges]
        pieces, waiting = [], [(0, self.size)]
        while waiting:
            start, end = waiting.pop()
            if end - start <= LONGEST:
                pieces.append((start, end))
                continue
            *_, cut = max(
                (punctuation[k], k in clauses, min(k - start, end - k), k)
                for k in range(start + 1, end)
            )
            waiting += [(cut, end), (start, cut)]
        return pieces
