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
from prosody_tree.syntax.categories import CLAUSES, is_xp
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


def projections(analysis: Analysis) -> list[Projection]:
    """Return each XP and clause that holds the host of an ω, in preorder."""
    hosts, lexical = _hosts(analysis), _lexical(analysis)
    found = []
    for number, (label, start, end) in enumerate(analysis.parse):
        first, stop = bisect_left(hosts, start), bisect_left(hosts, end)
        if first < stop and (is_xp(label) or label in CLAUSES):
            found.append(Projection(number, first, stop, not is_xp(label), number in lexical))
    return found


def _hosts(analysis: Analysis) -> list[int]:
    """Return a token of each ω's content word, or of its last word if it has none."""
    is_weak, hosts = word_rules(analysis.language).is_weak, []
    for start, end in pairwise(analysis.word_edges):
        words = analysis.words[start:end]
        hosts.append(next((w for w in words if not is_weak(analysis.classes, w)), words[-1]).first)
    return hosts


def _lexical(analysis: Analysis) -> set[int]:
    """An XP's own words decide. With none but a conjunction, it takes after its like below."""
    parse, tokens = analysis.parse, analysis.sentence.tokens
    mothers, owners = parents(parse, len(tokens))
    weak = word_rules(analysis.language).weak_classes
    with_content, with_function = set[int](), set[int]()
    for token, word_class, owner in zip(tokens, analysis.classes, owners, strict=True):
        while owner >= 0 and not (is_xp(parse[owner].label) or parse[owner].label in CLAUSES):
            owner = mothers[owner]  # a bar level, or such as NML
        if is_spoken(token.text) and "coordinator" not in word_class:
            (with_function if word_class in weak else with_content).add(owner)
    lexical = with_content
    for k in reversed(range(len(parse))):
        mother = mothers[k]
        if k in lexical and mother not in with_function and parse[mother].label == parse[k].label:
            lexical.add(mother)
    return lexical
