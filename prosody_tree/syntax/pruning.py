"""Pruning (B&F sections 2.2.2 and 3.1): the prosody rules see no S and no VP.

NP, PP, ADJP and ADVP stay. One that dominates a clause closes before the clause (example 13a):

    [NP [NP the cat] [SBAR that [S [VP caught [NP the rat]]]]]
        [NP the cat]       that        caught [NP the rat]

That is the 1990 theory, and φ-phrases always form on its result. A rule file may prune otherwise.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from prosody_tree.base.sentence import Constituent

PHRASES = ("NP", "PP", "ADJP", "ADVP")
CLAUSES = frozenset({"S", "SBAR", "SBARQ", "SINV", "SQ", "VP", "RRC", "CP", "IP", "TP"})
#: The other categories of the Penn Treebank.
MINOR = frozenset({"CONJP", "FRAG", "INTJ", "LST", "NAC", "NML", "NX", "PRN", "PRT", "QP", "UCP"})
ROOTS = ("", "ROOT", "TOP", "S1")
_SYNONYMS = {"DP": "NP", "AP": "ADJP", **{f"WH{label}": label for label in PHRASES}}
_FUNCTION_TAGS = re.compile(r"(?<=.)[-=_].*")


class Pruning(NamedTuple):
    """Which categories are kept: those that are listed, or else all the others."""

    listed: frozenset[str]
    keeps_listed: bool

    def keeps(self, kind: str) -> bool:
        """Whether a category stays. A bare root says nothing, and never does."""
        return (kind in self.listed) == self.keeps_listed and kind not in ROOTS


AS_IN_1990 = Pruning(frozenset(PHRASES), keeps_listed=True)


@lru_cache(1024)
def category(label: str) -> str:
    """Strip function tags and indices: `WHNP-SBJ-1` is an NP."""
    bare = _FUNCTION_TAGS.sub("", label).upper()
    return _SYNONYMS.get(bare, bare)


def prune_each(
    parse: Sequence[Constituent], pruning: Pruning = AS_IN_1990
) -> list[Constituent | None]:
    """Return what is left of each constituent of a parse: itself, its first part, or nothing.

    A phrase closes before a clause only if no kind of clause or VP is kept.
    """
    closes_early = not any(map(pruning.keeps, CLAUSES))
    left: list[Constituent | None] = []
    next_clause = None  # where the first clause after this point in the preorder starts
    for label, start, end in reversed(parse):
        kind = category(label)
        if closes_early and kind in CLAUSES:
            next_clause = start
        close = end if next_clause is None else min(end, next_clause)
        left.append(
            Constituent(kind, start, close) if start < close and pruning.keeps(kind) else None
        )
    left.reverse()
    # A phrase that was cut back to its first daughter would only repeat it.
    for k in range(len(left) - 1):
        if left[k] == left[k + 1]:
            left[k] = None
    return left


def prune(parse: Sequence[Constituent], pruning: Pruning = AS_IN_1990) -> tuple[Constituent, ...]:
    """Return what is left of a parse, in preorder, with bare categories for labels."""
    return tuple(filter(None, prune_each(parse, pruning)))
