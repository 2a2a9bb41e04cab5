"""A picture as nodes and edges, before it is written in any format. Distances are in points."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

FONT_SIZE = 14
#: The size of each style of label that is not `FONT_SIZE`.
SIZES = {"level": 13, "phrase": 12, "pruned": 12, "null": 12, "tag": 10, "note": 11, "axis": 10}
#: The styles of the nodes that are drawn as circles, one for each strength of boundary.
CIRCLES = ("primary", "secondary", "tertiary")
#: The style of a node with no label, where a line only turns down to its word.
BEND = "bend"
_MARGIN = 14


class Node(NamedTuple):
    """A node of a figure: a label that is centred on a point."""

    x: float
    y: float
    label: str
    #: How the node is drawn: word, null, mark, level (ω, φ, ι), one of the `CIRCLES`, tag, phrase,
    #: pruned, note or axis.
    style: str
    #: A name that the picture's users can find the node by.
    id: str = ""
    mismatched: bool = False
    #: If a width is given, the label starts at the left edge of a box of this width.
    width: float = 0
    in_legend: bool = False


class Edge(NamedTuple):
    """A line between two nodes, which are given by their places in the figure's list."""

    upper: int
    lower: int
    #: How the line is drawn: branch, pruned (grey) or drop (dotted, from a tag down to its word).
    style: str = "branch"
    id: str = ""


class Outline(NamedTuple):
    """A line through some points, or with no `line_width` a filled polygon, behind the nodes."""

    points: Sequence[tuple[float, float]]
    #: As in `#1d4ed8`.
    colour: str
    line_width: float = 0


@dataclass
class Figure:
    """A picture of a tree, as positioned nodes and the edges between them. y grows upwards."""

    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    shapes: list[Outline] = field(default_factory=list)
    #: Whether the words run down the page, with the trees beside them.
    sideways: bool = False
    #: The factor by which the figure is shrunk when it is drawn.
    scale: float = 1.0

    def add(self, node: Node, below: Sequence[int] = (), style: str = "branch") -> int:
        """Add a node, with an edge to each of the nodes `below`, and return its index."""
        self.nodes.append(node)
        self.edges += [Edge(len(self.nodes) - 1, lower, style) for lower in below]
        return len(self.nodes) - 1

    def remove(self, style: str) -> None:
        """Remove the nodes of one style, with their edges. The others stay where they are."""
        kept = [k for k, node in enumerate(self.nodes) if node.style != style]
        places = {old: new for new, old in enumerate(kept)}
        self.nodes = [self.nodes[k] for k in kept]
        self.edges = [
            edge._replace(upper=places[edge.upper], lower=places[edge.lower])
            for edge in self.edges
            if edge.upper in places and edge.lower in places
        ]

    def middle(self, nodes: Sequence[int]) -> float:
        """Return the x halfway between the first and the last of some nodes."""
        return (self.nodes[nodes[0]].x + self.nodes[nodes[-1]].x) / 2

    def bounds(self) -> tuple[float, float, float, float]:
        """Return the left, bottom, right and top of all that is drawn, with a margin."""
        xs, ys = [], [node.y for node in self.nodes]
        for node in self.nodes:
            half = (node.width or text_width(node.label, font_size(node))) / 2
            xs += [node.x - half, node.x + half]
        return min(xs) - _MARGIN, min(ys) - _MARGIN, max(xs) + _MARGIN, max(ys) + _MARGIN

    def ends(self, edge: Edge) -> list[tuple[int, str]]:
        """Return the two nodes of an edge, each with the compass point at which the edge meets it.

        An edge meets a label at the middle of a side, such as `s`. It meets a circle anywhere, and
        the compass point is then empty.
        """
        upper, lower = self.nodes[edge.upper], self.nodes[edge.lower]
        if self.sideways:
            sides = "ew" if upper.x < lower.x else "we"
        else:
            sides = "sn" if upper.y > lower.y else "ns"
        pairs = zip((edge.upper, edge.lower), sides, strict=True)
        return [(k, "" if self.nodes[k].style in CIRCLES else side) for k, side in pairs]


def font_size(node: Node) -> float:
    """Return the font size of a node's label. A long index is set smaller, to fit its circle."""
    if node.style in CIRCLES:
        return 11 if len(node.label) < 3 else 8
    return SIZES.get(node.style, FONT_SIZE)


def text_width(text: str, size: float = FONT_SIZE, any_font: bool = False) -> float:
    """Estimate the width of a text in points, erring on the wide side.

    The estimate is for a serif font that the viewer picks. With `any_font`, it leaves room for any
    font at all.
    """

    def ems(character: str) -> float:
        """Return the estimated width of a character, as a fraction of the font size."""
        if character in "mwMW@%—…" or unicodedata.east_asian_width(character) in "WF":
            return 1.0
        if character in "fijlrtI.,;:!'’()[]|-" and not any_font:
            return 0.38
        if character.isupper():
            return 0.76
        return 0.62 if any_font else 0.6

    return size * sum(map(ems, text))
