"""Where the prosodic tree departs from the syntax, in the terms of Match and Align/Wrap theory.

An XP is an NP, PP, ADJP, ADVP or VP of the parse, before pruning, that holds a content word.
A φ is any node of the prosodic tree, so φ is recursive. A function word that leans into an XP, or
out of it, does not spoil a match.

The speech parser builds no VP or clause. On its parse, a φ with a verb in it may well match one of
those, so it is not counted as a mismatch.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from prosody_tree.base.errors import warn
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, structure_of
from prosody_tree.phonology.projections import projections
from prosody_tree.phonology.structure import IOTA, PHI
from prosody_tree.phonology.words import word_rules
from prosody_tree.syntax.categories import CLAUSES, is_xp
from prosody_tree.text.marks import BREAK

MATCH_XP, MATCH_PHI = "Match(XP, φ)", "Match(φ, XP)"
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

    If the parse is only the speech parser's, a `ProsodyWarning` says what could not be judged.

    >>> import prosody_tree
    >>> tree = "[S [NP Gulls] [VP [V followed] [NP the small green boat]]]"
    >>> (phrasing,) = prosody_tree.phrase(tree, rules="bf1990")
    >>> [mismatch.constraint for mismatch in mismatches(phrasing)]
    ['Match(XP, φ)', 'Wrap(XP)', 'Match(φ, XP)', 'Match(φ, XP)']
    """
    if analysis_of(phrasing).sentence.shallow:
        warn(SHALLOW_NOTE)
    return find_mismatches(phrasing)


def find_mismatches(phrasing: Phrasing) -> tuple[Mismatch, ...]:
    """Return `mismatches` with no warning, for outputs that name the parser themselves."""
    analysis = analysis_of(phrasing)
    size, omega_edges = len(analysis.words), analysis.word_edges
    prosodic = _phis(phrasing)
    lefts, rights = {start for start, _ in prosodic}, {end for _, end in prosodic}
    breaks = {b.position for b in phrasing.boundaries if b.strength >= BREAK}
    breaks_up_to = list(accumulate(int(position in breaks) for position in range(size + 1)))
    rules = word_rules(analysis.language)
    content = [0, *accumulate(not rules.is_weak(analysis.classes, w) for w in analysis.words)]
    spans = list(word_spans(analysis))
    with_clitics = {
        spans[p.number]: (omega_edges[p.start], omega_edges[p.end]) for p in projections(analysis)
    }

    found = []
    syntactic = {(0, size), *with_clitics.values()}
    for label, start, end in dict.fromkeys(spans):
        if is_xp(label) or label in CLAUSES:
            syntactic.add((start, end))
        if is_xp(label) and content[start] < content[end]:
            violated = {
                MATCH_XP: prosodic.isdisjoint(
                    [(start, end), with_clitics.get((label, start, end))]
                ),
                "Align-L(XP, φ)": start not in lefts,
                "Align-R(XP, φ)": end not in rights,
                "Wrap(XP)": breaks_up_to[start] < breaks_up_to[end - 1],
            }
            found += [Mismatch(name, label, start, end) for name in violated if violated[name]]
    unmatched = sorted(prosodic - syntactic)
    if analysis.sentence.shallow:
        verbal = ("verb" in analysis.classes[w.start : w.end] for w in analysis.words)
        verbs = [0, *accumulate(verbal)]
        unmatched = [(start, end) for start, end in unmatched if verbs[start] == verbs[end]]
    return (*found, *(Mismatch(MATCH_PHI, PHI, *span) for span in unmatched))


def _phis(phrasing: Phrasing) -> set[tuple[int, int]]:
    return {(d.start, d.end) for d in structure_of(phrasing) if d.label != IOTA}


def word_spans(analysis: Analysis) -> Iterator[tuple[str, int, int]]:
    """Yield each constituent of the parse as its category and the words that start in it."""
    firsts = {word.first for word in analysis.words}
    before = [0, *accumulate(int(i in firsts) for i in range(len(analysis.classes)))]
    for label, start, end in analysis.parse:
        yield label, before[start], before[end]
