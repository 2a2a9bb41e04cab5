"""Prunes a parse, so that the prosody rules see no S and no VP.

This follows Bachenko & Fitzpatrick (1990), sections 2.2.2 and 3.1.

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
    """A choice of the syntactic categories that survive pruning.

    If `keeps_listed`, they are those in `listed`. Otherwise they are all the others.
    """

    listed: frozenset[str]
    keeps_listed: bool
    #: Whether a head's own bracket goes too, as it does in `prune_for_phi_phrases`.
    drops_heads: bool = False

    def keeps(self, kind: str) -> bool:
        """Whether constituents of a category survive pruning. A bare root label never does."""
        return (kind in self.listed) == self.keeps_listed and kind not in ROOTS


AS_IN_1990 = Pruning(frozenset(PHRASES), keeps_listed=True)
FOR_HEADS = AS_IN_1990._replace(drops_heads=True)
NOTHING = Pruning(frozenset(), keeps_listed=False)


def prune_each(
    parse: Sequence[Constituent], pruning: Pruning = AS_IN_1990
) -> list[Constituent | None]:
    """Prune a parse, and return what is left of each constituent: itself, its first part, or None.

    The parse's labels must be categories. A phrase closes before a clause only if no kind of clause
    or VP is kept.
    """
    closes_early = not any(map(pruning.keeps, CLAUSES))
    pruned: list[Constituent | None] = []
    next_clause = None  # where the first clause after this point in the preorder starts
    for kind, start, end in reversed(parse):
        if closes_early and kind in CLAUSES:
            next_clause = start
        close = end if next_clause is None else min(end, next_clause)
        is_kept = start < close and pruning.keeps(kind)
        pruned.append(Constituent(kind, start, close) if is_kept else None)
    pruned.reverse()
    # A phrase that was cut back to its first daughter would only repeat it.
    for k in range(len(pruned) - 1):
        if closes_early and pruned[k] == pruned[k + 1]:
            pruned[k] = None
    return pruned


def prune(parse: Sequence[Constituent], pruning: Pruning = AS_IN_1990) -> tuple[Constituent, ...]:
    """Prune a parse whose labels are categories, and return what remains, in preorder."""
    return tuple(filter(None, prune_each(parse, pruning)))


def prune_for_phi_phrases(
    parse: Sequence[Constituent], language: Language
) -> tuple[Constituent, ...]:
    """Prune a parse as Bachenko & Fitzpatrick do, and return the tree for finding φ-phrases in.

    The parse's labels must be categories. Its S and VP nodes are among those removed.

    Some treebanks give a phrase's head a bracket of its own, after those of its modifiers. That
    bracket goes, so that the modifiers are seen to stand before a head.

        [NP [ADJP 新] [NP 书]]        [NP [ADJP 新] 书]
    """
    pruned = prune(parse)
    if not (head_last := language.names("treebank", "head_last")) or not pruned:
        return pruned
    mothers, _ = parents(pruned, max(c.end for c in pruned))
    kept = []
    for c, k in zip(pruned, mothers, strict=True):
        repeats_mother = k >= 0 and (pruned[k].label, pruned[k].end) == (c.label, c.end)
        if not (repeats_mother and c.label in head_last):
            kept.append(c)
    return tuple(kept)
