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
from prosody_tree.phonology.strong_forms import focused_tokens
from prosody_tree.phonology.words import word_rules
from prosody_tree.syntax.categories import MINOR, category, is_functional, is_phrase
from prosody_tree.text.characters import is_spoken


class Projection(NamedTuple):
    """An XP or a clause, over the ω from `start` up to `end`."""

    #: The constituent's index in the parse.
    number: int
    start: int
    end: int
    is_clause: bool
    #: Whether its head is a content word, as that of a PP or an auxiliary's VP is not.
    is_lexical: bool
    #: Whether it has a spoken word of its own, and not only inside another XP.
    is_overt: bool


def projections(analysis: Analysis) -> list[Projection]:
    """Return the XPs and clauses of a sentence, in preorder.

    A constituent counts only if it contains the host of a phonological word (ω).
    """
    hosts, counted = hosts_of(analysis), _is_xp_or_clause(analysis)
    lexical, overt = _lexical_and_overt(analysis, counted)
    xps_and_clauses = []
    for k, (label, start, end) in enumerate(analysis.parse):
        first, stop = bisect_left(hosts, start), bisect_left(hosts, end)
        if first < stop and counted[k]:
            is_clause = label in analysis.clauses
            xps_and_clauses.append(Projection(k, first, stop, is_clause, k in lexical, k in overt))
    return xps_and_clauses


def _is_xp_or_clause(analysis: Analysis) -> list[bool]:
    """Return, for each constituent of the parse, whether it counts as an XP or a clause.

    The Penn Treebank's QP and its kin are mere parts of a phrase, but a syntactician's are not.
    """
    constituents = analysis.sentence.constituents or ()
    minor = () if analysis.sentence.typed or analysis.language.is_neutral else MINOR
    counted = []
    for (kind, _, _), (label, _, _) in zip(analysis.parse, constituents, strict=True):
        is_xp = not label or is_phrase(label) or (kind != category(label) and is_phrase(kind))
        counted.append(kind in analysis.clauses or (is_xp and kind not in minor))
    return counted


def hosts_of(analysis: Analysis) -> list[int]:
    """Return the token index of the host of each phonological word.

    The host is its first content word, or else a focused word, or else its last word.
    """
    rules, classes, hosts = word_rules(analysis.language), analysis.classes, []
    focused = focused_tokens(analysis.sentence, classes, rules.weak_classes)
    for start, end in pairwise(analysis.word_edges):
        words = analysis.words[start:end]
        strong = [word for word in words if not rules.is_weak(classes, word)]
        strong += [word for word in words if word.first in focused]
        hosts.append(strong[0].first if strong else words[-1].first)
    return hosts


def _lexical_and_overt(analysis: Analysis, counted: list[bool]) -> tuple[set[int], set[int]]:
    """Return the indices of the lexical XPs, and of the overt XPs.

    An XP is overt if it has a spoken word of its own, and lexical if it has a content word of its
    own. An XP with no function word of its own but a conjunction is also lexical if it has a
    lexical daughter of the same category.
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
    constituents = analysis.sentence.constituents or ()
    kinds = [(c.label, is_functional(constituents[k].label)) for k, c in enumerate(parse)]
    for k in reversed(range(len(parse))):
        mother = mothers[k]
        inherits = mother >= 0 and mother not in with_function and kinds[mother] == kinds[k]
        if k in lexical and inherits:
            lexical.add(mother)
    return lexical, overt
