"""Builds the tree for a model that only decides on breaks: the stronger a boundary, the higher.

A boundary's node reaches, on each side, to the nearest boundary that outranks it:

    The ferry  !  from Leith  |  was late,  ||  they said
    └──────────1───────────┘
    └─────────────────────────2──────────┘
    └───────────────────────────────────────3───────────┘

Every φ edge that the model passes over is a tertiary boundary. Of two equal boundaries the later
outranks the earlier, which bundles them from left to right. Indices follow Bachenko & Fitzpatrick's
arithmetic, so they compare across models.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary

_Rank = TypeVar("_Rank", float, tuple[int, float])


class Decision(NamedTuple):
    """What a model says of one boundary, which becomes the `Boundary` fields of those names."""

    strength: int
    rule: str
    reason: str


_PHI_EDGE = Decision(1, "phi_edge", "the edge of a φ-phrase, with no break")


def reaches(ranks: Sequence[_Rank]) -> list[tuple[int, int]]:
    """For each item, find the nearest that outranks it on each side; -1 and len() are the ends."""
    lefts, rights = [], [len(ranks)] * len(ranks)
    stack: list[int] = []
    for k, rank in enumerate(ranks):
        while stack and ranks[stack[-1]] <= rank:
            rights[stack.pop()] = k
        lefts.append(stack[-1] if stack else -1)
        stack.append(k)
    return list(zip(lefts, rights, strict=True))


def stretches(ranks: Sequence[_Rank], edges: Sequence[int]) -> list[tuple[int, int]]:
    """Return the edges of each item's reach. `edges` has the start, each item, and the end."""
    return [(edges[left + 1], edges[right + 1]) for left, right in reaches(ranks)]


def bundled_at_breaks(
    analysis: Analysis, breaks: Mapping[int, Decision], probabilities: Sequence[float]
) -> tuple[Boundary, ...]:
    """Return the boundaries of the tree over a model's breaks, which are given by position."""
    decisions = dict.fromkeys(analysis.phi_edges, _PHI_EDGE) | dict(breaks)
    ranks = {
        position: (decision.strength, probabilities[position - 1] if probabilities else 0.0)
        for position, decision in decisions.items()
    }
    return bundled_boundaries(analysis, decisions, ranks)


def bundled_boundaries(
    analysis: Analysis, decisions: Mapping[int, Decision], rank_at: Mapping[int, tuple[int, float]]
) -> tuple[Boundary, ...]:
    """Return a boundary for each decision, in a tree where a higher rank stands higher."""
    positions = sorted(decisions)
    ranks = [rank_at[position] for position in positions]
    spans = stretches(ranks, [0, *positions, len(analysis.words)])
    words = analysis.lengths("words")
    indices: dict[tuple[int, int], int] = {}

    def value(start: int, end: int) -> int:
        return indices.get((start, end)) or max(words[end] - words[start], 1)

    boundaries = {}
    for step, k in enumerate(sorted(range(len(positions)), key=ranks.__getitem__), 1):
        position, (start, end) = positions[k], spans[k]
        indices[start, end] = value(start, position) + value(position, end) + 1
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
