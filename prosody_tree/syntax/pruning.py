"""Pruning (B&F sections 2.2.2 and 3.1): the prosody rules see no S and no VP.

NP, PP, ADJP and ADVP stay. One that dominates a clause closes before the clause (example 13a):

    [NP [NP the cat] [SBAR that [S [VP caught [NP the rat]]]]]
        [NP the cat]       that        caught [NP the rat]

That is the 1990 theory, and φ-phrases always form on its result. A rule file may prune otherwise.
"""

from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, parents
from prosody_tree.syntax.categories import CLAUSES, PHRASES, ROOTS


class Pruning(NamedTuple):
    """Which categories are kept: those that are listed, or else all the others."""

    listed: frozenset[str]
    keeps_listed: bool
    #: Whether a head's own bracket goes too, as it does for the φ-phrases; see `for_heads`.
    drops_heads: bool = False

    def keeps(self, kind: str) -> bool:
        """Whether a category stays. A bare root says nothing, and never does."""
        return (kind in self.listed) == self.keeps_listed and kind not in ROOTS


AS_IN_1990 = Pruning(frozenset(PHRASES), keeps_listed=True)
FOR_HEADS = AS_IN_1990._replace(drops_heads=True)
NOTHING = Pruning(frozenset(), keeps_listed=False)


def prune_each(
    parse: Sequence[Constituent], pruning: Pruning = AS_IN_1990
) -> list[Constituent | None]:
    """Return what is left of each constituent of a parse: itself, its first part, or nothing.

    The parse must be of categories. A phrase closes before a clause only if no kind of clause or VP
    is kept.
    """
    closes_early = not any(map(pruning.keeps, CLAUSES))
    left: list[Constituent | None] = []
    next_clause = None  # where the first clause after this point in the preorder starts
    for kind, start, end in reversed(parse):
        if closes_early and kind in CLAUSES:
            next_clause = start
        close = end if next_clause is None else min(end, next_clause)
        left.append(
            Constituent(kind, start, close) if start < close and pruning.keeps(kind) else None
        )
    left.reverse()
    # A phrase that was cut back to its first daughter would only repeat it.
    for k in range(len(left) - 1) if closes_early else ():
        if left[k] == left[k + 1]:
            left[k] = None
    return left


def prune(parse: Sequence[Constituent], pruning: Pruning = AS_IN_1990) -> tuple[Constituent, ...]:
    """Return what is left of a parse of categories, in preorder."""
    return tuple(filter(None, prune_each(parse, pruning)))


def for_heads(parse: Sequence[Constituent], language: Language) -> tuple[Constituent, ...]:
    """Return the tree that φ-phrases form on: the paper's pruning of a parse of categories.

    Some treebanks give a phrase's head a bracket of its own, after those of its modifiers. That
    bracket goes, so that the modifiers are seen to stand before a head.

        [NP [ADJP 新] [NP 书]]        [NP [ADJP 新] 书]
    """
    pruned = prune(parse)
    if not (head_last := language.names("treebank", "head_last")) or not pruned:
        return pruned
    mothers, _ = parents(pruned, max(c.end for c in pruned))
    return tuple(
        c
        for c, k in zip(pruned, mothers, strict=True)
        if not (
            c.label in head_last and k >= 0 and (pruned[k].label, pruned[k].end) == (c.label, c.end)
        )
    )
