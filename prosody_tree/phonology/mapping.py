"""Defines the constraints Match, Align and Wrap, which relate syntax to prosody.

Tableaux, pictures, JSON and `mismatches` all use these definitions.

A constraint is a `Relation` between an XP and the domains of a structure. `projections.py` says
what an XP is. An indexed tree is read as a candidate whose root is the ι, and whose every other
node is a φ. Where an XP covers the whole sentence, the root is a φ as well.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from prosody_tree.base.errors import warn
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.movement import moved_span
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, structure_of
from prosody_tree.phonology.projections import projections
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, is_indexed

Span = tuple[int, int]
#: A function that takes some spans, and returns a test of whether a span is related to any of them.
Relation = Callable[[Iterable[Span]], Callable[[Span], bool]]


def matched_by(others: Iterable[Span]) -> Callable[[Span], bool]:
    """Return a test of whether a span is exactly the same as one of the `others` (Match)."""
    return frozenset(others).__contains__


def left_aligned_with(others: Iterable[Span]) -> Callable[[Span], bool]:
    """Return a test of whether a span starts where one of the `others` starts (Align-L)."""
    starts = {start for start, _ in others}
    return lambda span: span[0] in starts


def right_aligned_with(others: Iterable[Span]) -> Callable[[Span], bool]:
    """Return a test of whether a span ends where one of the `others` ends (Align-R)."""
    ends = {end for _, end in others}
    return lambda span: span[1] in ends


def wrapped_by(others: Iterable[Span]) -> Callable[[Span], bool]:
    """Return a test of whether a span is contained in one of the `others` (Wrap)."""
    in_order = sorted(others)
    starts = [start for start, _ in in_order]
    furthest = [0, *accumulate((end for _, end in in_order), max)]
    return lambda span: span[1] <= furthest[bisect_right(starts, span[0])]


MATCH_XP, MATCH_PHI = "Match(XP, φ)", "Match(φ, XP)"
_XP_CONSTRAINTS: dict[str, Relation] = {
    MATCH_XP: matched_by,
    "Align-L(XP, φ)": left_aligned_with,
    "Align-R(XP, φ)": right_aligned_with,
    "Wrap(XP)": wrapped_by,
}
SHALLOW_NOTE = "the speech parser builds no VP or clause, so a φ with a verb is not judged"


@dataclass(frozen=True, slots=True)
class Mismatch:
    """One violation of a constraint, by the constituent over the words from `start` up to `end`.

    >>> import prosody_tree
    >>> tree = "[S [NP Gulls] [VP [V followed] [NP the small green boat]]]"
    >>> (phrasing,) = prosody_tree.phrase(tree, rules="bf1990")
    >>> first = mismatches(phrasing)[0]
    >>> first.label, " ".join(phrasing.words[first.start : first.end])
    ('VP', 'followed the small green boat')
    """

    constraint: str
    label: str
    start: int
    end: int


def mismatches(phrasing: Phrasing) -> tuple[Mismatch, ...]:
    """Return every violation of Match(XP, φ), Match(φ, XP), Align-L, Align-R and Wrap.

    The counts are those of a tableau. If an indexed tree has only the speech parser's parse, a
    `ProsodyWarning` says what could not be judged.

    >>> import prosody_tree
    >>> tree = "[S [NP Gulls] [VP [V followed] [NP the small green boat]]]"
    >>> (phrasing,) = prosody_tree.phrase(tree, rules="bf1990")
    >>> [mismatch.constraint for mismatch in mismatches(phrasing)]
    ['Match(XP, φ)', 'Wrap(XP)', 'Match(φ, XP)', 'Match(φ, XP)']
    """
    if is_partly_judged(phrasing):
        warn(SHALLOW_NOTE)
    return find_mismatches(phrasing)


def is_partly_judged(phrasing: Phrasing) -> bool:
    """Whether a phrasing's parse is too shallow for all its mismatches to be found.

    That is so for an indexed tree over the speech parser's parse. A node with a verb in it may then
    match a VP or a clause that the parse lacks.
    """
    return analysis_of(phrasing).sentence.shallow and is_indexed(structure_of(phrasing))


def find_mismatches(phrasing: Phrasing) -> tuple[Mismatch, ...]:
    """Return a phrasing's violations of Match, Align and Wrap, with no warning of a shallow parse.

    It is `mismatches` for the outputs that name the parser themselves.
    """
    analysis = analysis_of(phrasing)
    xps = list(_xps(analysis))
    is_an_xp = matched_by(span for span, is_whole, _ in xps if is_whole)
    root, *others = structure_of(phrasing)
    phis = [(domain.start, domain.end) for domain in others if domain.label not in (IOTA, OMEGA)]
    if root.label == PHI or (root.boundary and is_an_xp((root.start, root.end))):
        phis.append((root.start, root.end))

    tests = {name: relation(phis) for name, relation in _XP_CONSTRAINTS.items()}
    of_xps = [
        Mismatch(name, *shown)
        for span, is_whole, shown in xps
        for name, holds in tests.items()
        if not holds(span) or (name == MATCH_XP and not is_whole)
    ]
    unmatched = sorted(span for span in phis if not is_an_xp(span))
    if is_partly_judged(phrasing):
        verbal = ("verb" in analysis.classes[w.start : w.end] for w in analysis.words)
        verbs = [0, *accumulate(verbal)]
        unmatched = [(start, end) for start, end in unmatched if verbs[start] == verbs[end]]
    return (*of_xps, *(Mismatch(MATCH_PHI, PHI, *span) for span in unmatched))


def _xps(analysis: Analysis) -> Iterator[tuple[Span, bool, tuple[str, int, int]]]:
    """Yield each XP's span, whether its words are together, and how a `Mismatch` names it.

    The words of an XP are together unless a word has moved into it or out of it.
    """
    source, order = analysis.moved_from or (analysis, ())
    edges, word_spans = source.word_edges, list(constituent_word_spans(source))
    for xp in (p for p in projections(source) if not p.is_clause):
        span, is_whole = moved_span(edges[xp.start], edges[xp.end], order)
        label, start, end = word_spans[xp.number]
        yield span, is_whole, (label, *moved_span(start, end, order)[0])


def constituent_word_spans(analysis: Analysis) -> Iterator[tuple[str, int, int]]:
    """Yield each constituent of the parse as (category, start, end), counted in written words.

    A word belongs to a constituent if its first spoken token does.
    """
    firsts = [word.first for word in analysis.words]
    for label, start, end in analysis.parse:
        yield label, bisect_left(firsts, start), bisect_left(firsts, end)
