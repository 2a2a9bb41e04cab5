"""Draws a laid-out tree with Graphviz, which comes inside the pygraphviz wheel."""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.render.layout import FONT_SIZE, VIEWS, Figure, Node, lay_out, text_width

PICTURE_FORMATS = ("svg", "png", "pdf", "dot")
_GREY = "#8c8c8c"
_CIRCLE = {"shape": "circle", "style": "filled", "width": "0.3", "height": "0.3"}
# Black, grey and white, so that the strengths survive printing.
_NODES = {
    "word": {},
    "mark": {"fontname": "Times-Bold"},
    "level": {"fontsize": "13"},
    "primary": {**_CIRCLE, "fillcolor": "black", "fontcolor": "white"},
    "secondary": {**_CIRCLE, "fillcolor": "#bfbfbf"},
    "tertiary": {**_CIRCLE, "fillcolor": "white"},
    "note": {"fontsize": "10"},
    "tag": {"fontsize": "10"},
    "phrase": {"fontsize": "12"},
    "pruned": {"fontsize": "12", "fontcolor": _GREY},
}
_EDGES = {"branch": {}, "pruned": {"color": "#b3b3b3"}, "drop": {"style": "dotted", "color": _GREY}}
_DPI = 200
_MAX_SIDE, _MAX_AREA = 30_000, 60_000_000  # pixels; a larger PNG is drawn at a lower resolution
_GRAPHVIZ = threading.Lock()  # it keeps global state


def draw(phrasing: Phrasing, format: str = "svg", *, view: str = "prosody") -> bytes:
    """Draw a phrasing as svg, png, pdf or dot. The view is prosody, syntax or mapping.

    >>> import prosody_tree
    >>> (phrasing,) = prosody_tree.phrase("The old ferry sank.", rules="bf1990")
    >>> draw(phrasing, "pdf")[:4]
    b'%PDF'
    """
    if format not in PICTURE_FORMATS:
        raise ProsodyError(unknown("picture format", format, PICTURE_FORMATS))
    if view not in VIEWS:
        raise ProsodyError(unknown("view", view, VIEWS))
    figure = lay_out(phrasing, view)
    source = _dot(figure, _resolution(figure) if format == "png" else None)
    if format == "dot":
        return source.encode()
    import pygraphviz

    with _GRAPHVIZ, _quietly():
        graph = pygraphviz.AGraph(string=source)
        graph.has_layout = True
        return bytes(graph.draw(format=format))


def _dot(figure: Figure, dpi: float | None) -> str:
    import graphviz

    graph = graphviz.Graph(
        "prosody",
        # The nop engine keeps our positions, also when the file is given to the dot command.
        graph_attr={"layout": "nop", "splines": "line", "pad": "0.12", "outputorder": "edgesfirst"},
        node_attr={"shape": "plain", "fontname": "Times-Roman", "fontsize": str(FONT_SIZE)},
        edge_attr={"penwidth": "0.8"},
    )
    if dpi:
        graph.attr(dpi=f"{dpi:.2f}")
    for number, node in enumerate(figure.nodes):
        label = graphviz.escape(node.label.replace("&", "&amp;"))
        graph.node(f"n{number}", label, pos=f"{node.x:.1f},{node.y:.1f}", **_attributes(node))
    for upper, lower, style, name in figure.edges:
        # An edge meets a label at its top or bottom, and a circle anywhere.
        ends = figure.nodes[upper], figure.nodes[lower]
        sides = "sn" if ends[0].y > ends[1].y else "ns"
        ports = [
            "" if "shape" in _NODES[end.style] else f":{side}"
            for end, side in zip(ends, sides, strict=True)
        ]
        graph.edge(f"n{upper}{ports[0]}", f"n{lower}{ports[1]}", id=name or None, **_EDGES[style])
    return str(graph.source)


def _attributes(node: Node) -> dict[str, str]:
    attributes = {**_NODES[node.style], "class": node.style}
    if "shape" in attributes:
        attributes |= {"fixedsize": "true", "fontsize": "11" if len(node.label) < 3 else "8"}
    if node.id:
        attributes["id"] = node.id
    if node.mismatched:
        attributes |= {"color": "#c2410c", "class": f"{node.style} mismatched"}
        if "shape" in attributes:
            attributes |= {"peripheries": "2", "penwidth": "1.3"}
        else:
            attributes |= {"shape": "box", "style": "filled", "fillcolor": "#ffedd5"}
            attributes |= {"margin": "0.04,0.01", "width": "0", "height": "0", "penwidth": "1.3"}
    return attributes


def _resolution(figure: Figure) -> float:
    """Return the dots per inch of a PNG."""
    heights = [node.y for node in figure.nodes]
    width = (max(node.x + text_width(node.label) for node in figure.nodes) + 50) / 72
    height = (max(heights) - min(heights) + 50) / 72
    return min(_DPI, _MAX_SIDE / max(width, height), math.sqrt(_MAX_AREA / (width * height)))


@contextmanager
def _quietly() -> Iterator[None]:
    """Drop what the wheel's font library prints about system settings newer than itself."""
    kept, null = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(null, 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
        os.close(null)
