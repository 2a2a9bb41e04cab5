"""The input to the constraints: a sentence's ω, and the XPs and clauses that stand over them.

Under `--gen clitics` the leaves are words, and all that is said here of ω holds of those.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

from prosody_tree.models.conditions.brackets import labels_of
from prosody_tree.models.conditions.phrases import NO_LABELS, Material, Phrase
from prosody_tree.models.optimality.constraints import CLAUSE, IS, MATCHES, RELATIONS, Link, Sort
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.mapping import Span
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.phonology.projections import Projection, hosts_of, projections
from prosody_tree.phonology.structure import WORD
from prosody_tree.phonology.words import word_rules
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import NOTHING

#: The most ω that are evaluated together, since the chart's time grows with their cube.
LONGEST = 60
_NO_NUMBER = -1


@dataclass(slots=True)
class Locus(Phrase):
    """A span of the sentence at which a constraint looks for a violation.

    It may be an XP, a domain, or the ω on one side of a joint. A condition can test its words and
    labels like those of any `Phrase`. The fields below add what the candidate has at that place.
    """

    #: The prosodic level of a sister: 0 for a word, 1 for an ω, 2 for a φ and 3 for an ι.
    level: int = 0
    daughters: int = 0
    omegas: int = 0
    #: The strength of the boundary at its start.
    strength: int = 0
    #: Whether it is the first of its mother's daughters.
    is_first: bool = False
    #: For each of the tally's links, such as `it matches a phi`, whether that holds here. A link
    #: of the relation `SINCE` has a position in written words instead.
    linked: tuple[int, ...] = ()


class SyntacticInput:
    """The syntactic input for which candidates compete: a sentence, or one stretch of a long one.

    Positions count ω from the start of the stretch. `size` is the number of ω, and `edges` gives
    each position in written words.
    """

    def __init__(self, analysis: Analysis, stretch: Span | None = None) -> None:
        self.analysis = analysis
        first, last = stretch or (0, len(analysis.phonological_words))
        self.size, self.edges = last - first, analysis.word_edges[first : last + 1]
        self._first, self._hosts = first, hosts_of(analysis)
        self._projections = [
            p._replace(start=p.start - first, end=p.end - first)
            for p in projections(analysis)
            if first <= p.start and p.end <= last
        ]

    @cached_property
    def _material(self) -> Material:
        """The sentence prepared for conditions, with each ω treated as a φ-phrase.

        Conditions measure the syntax in whole φ-phrases, and constraints need it measured in ω.
        """
        spans = zip(pairwise(self.analysis.word_edges), self._hosts, strict=True)
        omegas = tuple(PhiPhrase(start, end, host) for (start, end), host in spans)
        analysis = replace(self.analysis, phi_phrases=omegas)
        return Material(analysis, "words", NOTHING, own_labels=True)

    def locus(self, start: int, end: int, labels: Names | None = None, **facts: Any) -> Locus:
        """Return a span of ω as a `Locus`, which a constraint's condition can test.

        By default it has the labels of every constituent that covers it exactly, and a single ω
        also has those of its host. `facts` are the other fields of the `Locus`.
        """
        material, span = self._material, (self.edges[start], self.edges[end])
        if labels is None:
            labels = material.constituents.get(span, NO_LABELS)
            if end - start == 1:
                labels |= self.analysis.names[self._hosts[self._first + start]]
        return Locus(material, *span, 0, labels, **facts)

    @cached_property
    def is_content(self) -> tuple[bool, ...]:
        """Whether each leaf has a content word."""
        rules, analysis = word_rules(self.analysis.language), self.analysis
        return tuple(
            not all(rules.is_weak(analysis.classes, word) for word in analysis.words[start:end])
            for start, end in pairwise(self.edges)
        )

    def of_sort(self, sort: Sort) -> Sequence[Projection]:
        """Return the sentence's XPs, clauses or words that are of a sort, such as `lexical XP`.

        Two clauses over the same ω count as one. A word is given as a projection with no number.
        """
        if sort.noun == WORD:
            return [
                Projection(_NO_NUMBER, k, k + 1, False, is_content, True)
                for k, is_content in enumerate(self.is_content)
                if ("function" if is_content else "content") not in sort.adjectives
            ]
        if sort.noun == CLAUSE:
            return list({(p.start, p.end): p for p in self._projections if p.is_clause}.values())
        xps = [
            p
            for p in self._projections
            if not p.is_clause
            and (p.is_lexical or "lexical" not in sort.adjectives)
            and (p.is_overt or "overt" not in sort.adjectives)
        ]
        # In preorder, an XP is in another if an earlier one reaches it, and holds the next or none.
        reaches = accumulate((p.end for p in xps), max, initial=0)
        next_starts = [*(p.start for p in xps[1:]), self.size]
        return [
            p
            for p, reach, next_start in zip(xps, reaches, next_starts, strict=False)
            if sort.allows(is_maximal=reach <= p.start, is_minimal=p.end <= next_start)
        ]

    def span_test(self, link: Link) -> Callable[[Span], bool]:
        """Return a test of whether a span has a link to the syntax, such as `it ends an XP`."""
        relation = RELATIONS[MATCHES if link.relation == IS else link.relation]
        return relation((p.start, p.end) for p in self.of_sort(link.other))

    def has_link(self, projection: Projection, subject: Sort, link: Link) -> bool:
        """Whether an XP, a clause or a word has a link to the syntax, such as `it ends a clause`.

        A link to its own sort is to another that holds it, since everything ends itself.
        """
        others = self.of_sort(link.other)
        if link.relation == IS:
            return projection in others
        if subject.noun == link.other.noun:
            others = [p for p in others if p.number < projection.number and projection.end <= p.end]
        test = RELATIONS[link.relation]((p.start, p.end) for p in others)
        return test((projection.start, projection.end))

    def locus_of(self, projection: Projection, linked: tuple[int, ...]) -> Locus:
        """Return an XP, a clause or a word as a `Locus`.

        An XP has only its own labels. A clause stands for all the others over the same ω, so it
        takes the default labels of `locus`, and so does a word.
        """
        is_xp = not projection.is_clause and projection.number != _NO_NUMBER
        labels = labels_of(self.analysis, projection.number) if is_xp else None
        return self.locus(projection.start, projection.end, labels, linked=linked)

    def pieces(self) -> list[Span]:
        """Divide a long sentence into spans of at most `LONGEST` ω.

        A span is cut in two until it fits. The cut is at punctuation if possible, or else where a
        clause starts, and as near the middle as that allows.
        """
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
