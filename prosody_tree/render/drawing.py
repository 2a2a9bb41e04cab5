"""Draws a laid-out tree with Graphviz, which comes inside the pygraphviz wheel."""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, cast

from prosody_tree.base.display import as_svg
from prosody_tree.base.errors import ProsodyError, check_known
from prosody_tree.base.regexes import regex
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.render import tikz
from prosody_tree.render.figure import BEND, CIRCLES, FONT_SIZE, Figure, Node, Outline, font_size
from prosody_tree.render.layout import VIEWS, lay_out
from prosody_tree.render.page import PAGES, fit_to_page

if TYPE_CHECKING:
    from prosody_tree.render.sound_view import Signal

PICTURE_FORMATS = ("svg", "png", "pdf", "dot", "tex")
PICTURE_VIEWS = (*VIEWS, "sound")
_FONT_NAME = regex(r"[^\W_](?:[^\W_]|[ .+-]){0,80}")
_GREY = "#8c8c8c"
_CIRCLE = {
    "shape": "circle",
    "style": "filled",
    "width": "0.3",
    "height": "0.3",
    "fixedsize": "true",
}
# Black, grey and white, so that the strengths survive printing.
_NODES = {
    "primary": {**_CIRCLE, "fillcolor": "black", "fontcolor": "white"},
    "secondary": {**_CIRCLE, "fillcolor": "#bfbfbf"},
    "tertiary": {**_CIRCLE, "fillcolor": "white"},
    BEND: {"shape": "point", "width": "0", "height": "0"},
    "pruned": {"fontcolor": _GREY},
    "null": {"fontcolor": _GREY},
    "axis": {"fontcolor": "#3f4754"},
}
_EDGES = {"branch": {}, "pruned": {"color": "#b3b3b3"}, "drop": {"style": "dotted", "color": _GREY}}
_DPI = 200
_MAX_SIDE, _MAX_AREA = 30_000, 60_000_000  # pixels; a larger PNG is drawn at a lower resolution
_GRAPHVIZ = threading.Lock()  # it keeps global state


def draw(
    phrasing: Phrasing,
    form: str,
    view: str,
    page: str | None,
    font: str | None,
    signal: "Signal | None" = None,
    marks: bool = True,
) -> bytes:
    """Draw a phrasing as a tree, and return the bytes of the picture.

    `form` is one of the `PICTURE_FORMATS`, and `view` one of the `PICTURE_VIEWS`. The view `sound`
    needs a `signal`. `page` names a size of paper to fit the picture on, and `font` a font family.
    Without `marks`, the boundaries are not marked between the words.
    """
    check_known("picture format", form, PICTURE_FORMATS)
    check_known("view", view, PICTURE_VIEWS)
    if page is not None:
        check_known("page", page, PAGES)
    if font is not None and not _FONT_NAME.fullmatch(font):
        raise ProsodyError(f"{font!r} is not the name of a font family, such as 'Linux Libertine'")
    if signal:
        from prosody_tree.render.sound_view import lay_out_over_sound  # NumPy is slow to load

        figure = lay_out_over_sound(phrasing, signal, page, any_font=font is not None)
    elif page:
        figure = fit_to_page(phrasing, view, page, any_font=font is not None)
    else:
        figure = lay_out(phrasing, view, any_font=font is not None)
    if not marks:
        figure.remove("mark")
    if form == "tex":
        return tikz.document(figure, analysis_of(phrasing).language, font).encode()
    settings = {}
    if page:
        settings = {"size": ",".join(f"{side / 72:.2f}" for side in PAGES[page]), "margin": "0"}
    if form == "png":
        settings["dpi"] = f"{_resolution(figure):.2f}"
    return run_graphviz(_dot_source(figure, font, settings), form)


def run_graphviz(source: str, form: str, layout: str | None = None) -> bytes:
    """Render DOT source with Graphviz, and return the bytes of the picture in the format `form`.

    `layout` names a layout engine. Without one, the nodes stay at the positions that the source
    states.
    """
    if form == "dot":
        return source.encode()
    import pygraphviz

    with _GRAPHVIZ, _silenced_stderr():
        graph = pygraphviz.AGraph(string=source)
        graph.has_layout = layout is None
        return bytes(graph.draw(format=form, prog=layout))


def escape_label(text: str) -> str:
    """Escape a user's text for a Graphviz label, so that it is not read as escapes or entities."""
    import graphviz

    return cast(str, graphviz.escape(text.replace("&", "&amp;")))


@as_svg.register
def _picture(phrasing: Phrasing) -> str:
    """Draw a phrasing as SVG, for Jupyter."""
    return draw(phrasing, "svg", "prosody", page=None, font=None).decode()


def _dot_source(figure: Figure, font: str | None, settings: dict[str, str]) -> str:
    """Return the DOT source of a figure, with each node at its position.

    `settings` are further attributes of the graph.
    """
    import graphviz

    # The nop engine keeps our positions, also when the file is given to the dot command.
    fixed = {"layout": "nop", "splines": "line", "pad": "0.12", "outputorder": "edgesfirst"}
    if figure.shapes:  # the background stays where it is, so the nodes must stay too
        fixed |= {"_background": " ".join(map(_xdot, figure.shapes)), "notranslate": "true"}
    graph = graphviz.Graph(
        "prosody",
        graph_attr=fixed | settings,
        node_attr={"shape": "plain", "fontname": font or "Times-Roman", "fontsize": str(FONT_SIZE)},
        edge_attr={"penwidth": "0.8"},
    )
    for number, node in enumerate(figure.nodes):
        label = escape_label(node.label)
        label = graphviz.nohtml(f"{label}\\l") if node.width else label
        attributes = _node_attributes(node)
        if node.style == "mark" and not font:
            attributes["fontname"] = "Times-Bold"
        graph.node(f"n{number}", label, pos=f"{node.x:.1f},{node.y:.1f}", **attributes)
    for edge in figure.edges:
        upper, lower = (f"n{k}:{side}" if side else f"n{k}" for k, side in figure.ends(edge))
        graph.edge(upper, lower, id=edge.id or None, **_EDGES[edge.style])
    return str(graph.source)


def _xdot(shape: Outline) -> str:
    """Return the operations that draw a shape, in Graphviz's xdot language."""
    # Graphviz refuses a very long line, so each point is on a continuation line.
    points = f"{len(shape.points)} " + " \\\n".join(f"{x:.1f} {y:.2f}" for x, y in shape.points)
    style = f"setlinewidth({shape.line_width})"
    pen = f"S {len(style)} -{style} c 7 -{shape.colour}"
    return f"{pen} L {points}" if shape.line_width else f"{pen} C 7 -{shape.colour} P {points}"


def _node_attributes(node: Node) -> dict[str, str]:
    """Return the Graphviz attributes that give a node its shape, colour and size."""
    attributes = _NODES.get(node.style, {}) | {
        "class": node.style,
        "fontsize": str(font_size(node)),
    }
    if node.id:
        attributes["id"] = node.id
    if node.width:
        attributes |= {"shape": "plaintext", "width": f"{node.width / 72:.2f}"}
        attributes |= {"height": "0", "margin": "0.03,0"}
    if node.mismatched:
        attributes |= {"color": "#c2410c", "penwidth": "1.3", "class": f"{node.style} mismatched"}
        if node.style in CIRCLES:
            attributes["peripheries"] = "2"
        else:
            attributes |= {"shape": "box", "style": "filled", "fillcolor": "#ffedd5"}
            attributes |= {"margin": "0.04,0", "width": "0", "height": "0"}
    return attributes | {"class": "legend"} if node.in_legend else attributes


def _resolution(figure: Figure) -> float:
    """Return the dots per inch for a figure's PNG. A very large figure gets a lower resolution."""
    left, bottom, right, top = figure.bounds()
    width, height = (right - left) * figure.scale / 72, (top - bottom) * figure.scale / 72
    return min(_DPI, _MAX_SIDE / max(width, height), math.sqrt(_MAX_AREA / (width * height)))


@contextmanager
def _silenced_stderr() -> Iterator[None]:
    """Discard all that is written to standard error inside the `with` block.

    The font library in the pygraphviz wheel complains there about system settings that are newer
    than itself.
    """
    kept, null = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(null, 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
        os.close(null)
