"""A picture as nodes and edges, before it is written in any format. Distances are in points."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

FONT_SIZE = 14
#: The size of each style of label that is not `FONT_SIZE`.
SIZES = {"level": 13, "phrase": 12, "pruned": 12, "null": 12, "tag": 10, "note": 11}
CIRCLES = ("primary", "secondary", "tertiary")
#: The style of a node with no label, where a line only turns down to its word.
BEND = "bend"
_MARGIN = 14


class Node(NamedTuple):
    """A label, centred on a point."""

    x: float
    y: float
    label: str
    #: word, null, mark, level (ω, φ, ι), one of the `CIRCLES`, tag, phrase, pruned or note.
    style: str
    #: A name that the picture's users can find the node by.
    id: str = ""
    mismatched: bool = False
    #: If it is given, the label starts at the left edge of a box of this width.
    width: float = 0
    in_legend: bool = False


class Edge(NamedTuple):
    """A line between two nodes, which are given by their places in the figure's list."""

    upper: int
    lower: int
    #: branch, pruned or drop.
    style: str = "branch"
    id: str = ""


@dataclass
class Figure:
    """Nodes, with y growing upwards, and the edges between them."""

    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    #: Whether the words run down the page, with the trees beside them.
    sideways: bool = False
    #: How much smaller than its natural size it is to be drawn.
    scale: float = 1.0

    def add(self, node: Node, below: Sequence[int] = (), style: str = "branch") -> int:
        """Add a node with an edge to each of those below it, and return its place."""
        self.nodes.append(node)
        self.edges += [Edge(len(self.nodes) - 1, lower, style) for lower in below]
        return len(self.nodes) - 1

    def middle(self, nodes: Sequence[int]) -> float:
        """Return the x halfway between the first and the last of some nodes."""
        return (self.nodes[nodes[0]].x + self.nodes[nodes[-1]].x) / 2

    def bounds(self) -> tuple[float, float, float, float]:
        """Return the left, bottom, right and top of all that is drawn, with a margin."""
        halves = [(node.width or text_width(node.label, size_of(node))) / 2 for node in self.nodes]
        lefts = (node.x - half for node, half in zip(self.nodes, halves, strict=True))
        rights = (node.x + half for node, half in zip(self.nodes, halves, strict=True))
        heights = [node.y for node in self.nodes]
        return (
            min(lefts) - _MARGIN,
            min(heights) - _MARGIN,
            max(rights) + _MARGIN,
            max(heights) + _MARGIN,
        )

    def sides(self, edge: Edge) -> str:
        """Return the compass points at which an edge meets its two labels, such as `sn`."""
        upper, lower = self.nodes[edge.upper], self.nodes[edge.lower]
        if self.sideways:
            return "ew" if upper.x < lower.x else "we"
        return "sn" if upper.y > lower.y else "ns"


def size_of(node: Node) -> float:
    """Return the size of a node's type. A long index is set smaller, to fit its circle."""
    if node.style in CIRCLES:
        return 11 if len(node.label) < 3 else 8
    return SIZES.get(node.style, FONT_SIZE)


def text_width(text: str, size: float = FONT_SIZE, any_font: bool = False) -> float:
    """Estimate generously, for a serif font that the viewer picks, or for `any_font` at all."""

    def ems(character: str) -> float:
        if character in "mwMW@%—…" or unicodedata.east_asian_width(character) in "WF":
            return 1.0
        if character in "fijlrtI.,;:!'’()[]|-" and not any_font:
            return 0.38
        return 0.76 if character.isupper() else 0.62 if any_font else 0.6

    return size * sum(map(ems, text))
