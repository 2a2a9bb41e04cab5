"""The XPs and clauses of a parse, as theories of the syntax-prosody mapping count them.

A function word stays inside its ω, so a constituent stands over the ω whose hosts it contains:

    [S [NP we] [VP rowed [PP to [NP the quay]]]]         we+rowed  to+the+quay
                                                         └──── VP, S ────────┘
                                                                   └─ PP, NP ┘

*We* holds no host, so its NP does not count.
"""

from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.base.sentence import parents
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.words import word_rules
from prosody_tree.syntax.categories import MINOR, category, is_functional, is_phrase
from prosody_tree.text.characters import is_spoken


class Projection(NamedTuple):
    """An XP or a clause, over the ω from `start` up to `end`."""

    #: Its place in the parse.
    number: int
    start: int
    end: int
    is_clause: bool
    #: Whether its head is a content word, as that of a PP or an auxiliary's VP is not.
    is_lexical: bool
    #: Whether it has a spoken word of its own, and not only inside another XP.
    is_overt: bool


def projections(analysis: Analysis) -> list[Projection]:
    """Return each XP and clause that holds the host of an ω, in preorder."""
    hosts, counted = hosts_of(analysis), _counted(analysis)
    lexical, overt = _by_their_words(analysis, counted)
    found = []
    for k, (label, start, end) in enumerate(analysis.parse):
        first, stop = bisect_left(hosts, start), bisect_left(hosts, end)
        if first < stop and counted[k]:
            is_clause = label in analysis.clauses
            found.append(Projection(k, first, stop, is_clause, k in lexical, k in overt))
    return found


def _counted(analysis: Analysis) -> list[bool]:
    """Say of each constituent whether it is an XP or a clause.

    The Penn Treebank's QP and its kin are mere parts of a phrase, but a syntactician's are not.
    """
    sentence = analysis.sentence
    minor = () if sentence.typed or analysis.language.is_neutral else MINOR
    return [
        kind in analysis.clauses
        or (
            kind not in minor
            and (not own or is_phrase(own) or (kind != category(own) and is_phrase(kind)))
        )
        for (kind, _, _), (own, _, _) in zip(
            analysis.parse, sentence.constituents or (), strict=True
        )
    ]


def hosts_of(analysis: Analysis) -> list[int]:
    """Return a token of each ω's content word, or of its last word if it has none."""
    is_weak, hosts = word_rules(analysis.language).is_weak, []
    for start, end in pairwise(analysis.word_edges):
        words = analysis.words[start:end]
        hosts.append(next((w for w in words if not is_weak(analysis.classes, w)), words[-1]).first)
    return hosts


def _by_their_words(analysis: Analysis, counted: list[bool]) -> tuple[set[int], set[int]]:
    """Return the lexical phrases, and the overt ones.

    An XP's own words decide. With none but a conjunction, it is lexical if its like below is.
    """
    parse, tokens = analysis.parse, analysis.sentence.tokens
    mothers, owners = parents(parse, len(tokens))
    weak = word_rules(analysis.language).weak_classes
    lexical, with_function, overt = set[int](), set[int](), set[int]()
    for token, word_class, owner in zip(tokens, analysis.classes, owners, strict=True):
        while owner >= 0 and not counted[owner]:  # a bar level, or such as NML
            owner = mothers[owner]
        if is_spoken(token.text):
            overt.add(owner)
            if "coordinator" not in word_class:
                (with_function if word_class in weak else lexical).add(owner)
    own = analysis.sentence.constituents or ()
    kinds = [(c.label, is_functional(given.label)) for c, given in zip(parse, own, strict=True)]
    for k in reversed(range(len(parse))):
        mother = mothers[k]
        if (
            k in lexical
            and mother >= 0
            and mother not in with_function
            and kinds[mother] == kinds[k]
        ):
            lexical.add(mother)
    return lexical, overt
