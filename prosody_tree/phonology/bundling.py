"""Builds a binary tree over a model's breaks, in which a stronger boundary stands higher.

A boundary's node reaches, on each side, to the nearest boundary that outranks it:

    The ferry  !  from Leith  |  was late,  ||  they said
    └──────────1───────────┘
    └─────────────────────────2──────────┘
    └───────────────────────────────────────3───────────┘

Every φ edge that the model passes over is a tertiary boundary. Of two equal boundaries the later
outranks the earlier, which bundles them from left to right. Salience indices follow Bachenko &
Fitzpatrick's arithmetic, so they compare across models.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary

_Rank = TypeVar("_Rank", float, tuple[int, float])


class Decision(NamedTuple):
    """A model's verdict on one boundary: its strength, the rule that made it, and the reason."""

    strength: int
    rule: str
    reason: str


def nearest_higher(ranks: Sequence[_Rank]) -> list[tuple[int, int]]:
    """Return, for each item in a list, the indices of the nearest higher-ranked item on each side.

    The index is -1 if there is none on the left, and `len(ranks)` if there is none on the right. Of
    two equal items, the later is the higher.
    """
    lefts, rights = [], [len(ranks)] * len(ranks)
    stack: list[int] = []
    for k, rank in enumerate(ranks):
        while stack and ranks[stack[-1]] <= rank:
            rights[stack.pop()] = k
        lefts.append(stack[-1] if stack else -1)
        stack.append(k)
    return list(zip(lefts, rights, strict=True))


def bundled_boundaries(
    analysis: Analysis, decisions: Mapping[int, Decision], rank_at: Mapping[int, tuple[int, float]]
) -> tuple[Boundary, ...]:
    """Turn a model's `decisions`, keyed by position, into `Boundary` objects in sentence order.

    Each boundary gets the span and the salience index of its node in a binary tree.

    A boundary with a higher rank in `rank_at` stands higher. A node's index is the sum of its
    daughters' values plus one, and a leaf's value is its number of phonological words.
    """
    positions = sorted(decisions)
    ranks = [rank_at[position] for position in positions]
    edges = [0, *positions, len(analysis.words)]
    spans = [(edges[left + 1], edges[right + 1]) for left, right in nearest_higher(ranks)]
    words = analysis.lengths("words")
    indices: dict[tuple[int, int], int] = {}

    def salience(start: int, end: int) -> int:
        """Return a span's salience index if it is a node, or else its length in ω."""
        return indices.get((start, end)) or max(words[end] - words[start], 1)

    boundaries = {}
    for step, k in enumerate(sorted(range(len(positions)), key=ranks.__getitem__), 1):
        position, (start, end) = positions[k], spans[k]
        indices[start, end] = salience(start, position) + salience(position, end) + 1
        strength, rule, reason = decisions[position]
        boundaries[position] = Boundary(
            offset=analysis.offset(position),
            strength=strength,
            index=indices[start, end],
            rule=rule,
            reason=reason,
            position=position,
            start=start,
            end=end,
            step=step,
        )
    return tuple(boundaries[position] for position in positions)
