"""Pruning (B&F sections 2.2.2 and 3.1): the prosody rules see no S and no VP.

NP, PP, ADJP and ADVP stay. One that dominates a clause closes before the clause (example 13a):

    [NP [NP the cat] [SBAR that [S [VP caught [NP the rat]]]]]
        [NP the cat]       that        caught [NP the rat]
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from prosody_tree.base.sentence import Constituent

PHRASES = ("NP", "PP", "ADJP", "ADVP")
CLAUSES = frozenset({"S", "SBAR", "SBARQ", "SINV", "SQ", "VP", "RRC", "CP", "IP", "TP"})
_SYNONYMS = {"DP": "NP", "AP": "ADJP", **{f"WH{label}": label for label in PHRASES}}
_FUNCTION_TAGS = re.compile(r"(?<=.)[-=_].*")


@lru_cache(1024)
def category(label: str) -> str:
    """Strip function tags and indices: `WHNP-SBJ-1` is an NP."""
    bare = _FUNCTION_TAGS.sub("", label).upper()
    return _SYNONYMS.get(bare, bare)


def prune_each(constituents: Sequence[Constituent]) -> list[Constituent | None]:
    """Return what is left of each constituent of a parse: itself, its first part, or nothing."""
    left: list[Constituent | None] = []
    next_clause = None  # where the first clause after this point in the preorder starts
    for constituent in reversed(constituents):
        label, start, end = constituent
        if label in PHRASES and (next_clause is None or end <= next_clause):
            left.append(constituent)
            continue
        kind = category(label)
        if kind in CLAUSES:
            next_clause = start
        close = end if next_clause is None else min(end, next_clause)
        left.append(Constituent(kind, start, close) if kind in PHRASES and start < close else None)
    left.reverse()
    # A phrase that was cut back to its first daughter would only repeat it.
    for k in range(len(left) - 1):
        if left[k] == left[k + 1]:
            left[k] = None
    return left


def prune(constituents: Sequence[Constituent]) -> tuple[Constituent, ...]:
    """Return what the paper's pruning leaves of a parse, in preorder."""
    return tuple(filter(None, prune_each(constituents)))
