"""Draws the Hasse diagram of the constraint rankings that some data require."""

import json
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from prosody_tree.base.display import as_svg
from prosody_tree.base.errors import ProsodyError, check_known
from prosody_tree.base.language import load_language
from prosody_tree.phonology.grammars import Hierarchy
from prosody_tree.render import tikz
from prosody_tree.render.drawing import escape_label, run_graphviz
from prosody_tree.text import styled
from prosody_tree.text.characters import printable

DIAGRAM_FORMATS = ("svg", "png", "pdf", "dot", "tex")
_TAGS = {styled.SUBSCRIPT: "<SUB>{}</SUB>", styled.SUPERSCRIPT: "<SUP>{}</SUP>"}
#: Graphviz lays out type of 14 points. This scales that to small capitals of 10 points.
_TIKZ_UNIT = "0.8pt"


def hasse(hierarchy: Hierarchy, form: str) -> bytes:
    """Draw a hierarchy as a Hasse diagram, and return the picture's bytes in the format `form`.

    A line runs down from a constraint to one that it dominates. Where any one of several
    constraints will do, dashed lines from them meet at an "or". The format `tex` is TikZ.
    """
    import graphviz

    check_known("format for a Hasse diagram", form, DIAGRAM_FORMATS)
    if hierarchy.strata is None:
        raise ProsodyError(f"there is no ranking to draw. {hierarchy.failure}")
    graph = graphviz.Digraph(
        "hasse",
        graph_attr={"pad": "0.12", "ranksep": "0.4"} | ({"dpi": "200"} if form == "png" else {}),
        node_attr={"shape": "plaintext", "fontname": "Times-Roman", "height": "0.3"},
        edge_attr={"dir": "none", "penwidth": "0.8"},
    )
    nodes = {name: f"c{k}" for k, name in enumerate(hierarchy.constraints)}
    labels = {n: styled.printed_name(x, hierarchy.printed_names.get(x)) for x, n in nodes.items()}
    for node, label in labels.items():
        graph.node(node, _graphviz_label(label))
    for k, dominance in enumerate(hierarchy.needed):
        upper = nodes[dominance.above[0]]
        if len(dominance.above) > 1:
            upper = f"or{k}"
            graph.node(upper, "or", fontname="Times-Italic", width="0.3")
            for name in dominance.above:
                graph.edge(nodes[name], upper, style="dashed")
        graph.edges((upper, nodes[name]) for name in dominance.below)
    if form != "tex":
        return run_graphviz(graph.source, form, layout="dot")
    commands = _tikz_commands(json.loads(run_graphviz(graph.source, "json0", "dot")), labels)
    settings = f"x={_TIKZ_UNIT}, y={_TIKZ_UNIT}, inner sep=2pt, text height=1.6ex, text depth=.4ex"
    language = load_language(hierarchy.language)
    return tikz.standalone(settings, list(commands), language, fits_line=True).encode()


def _graphviz_label(name: styled.Styled) -> str:
    """Return a constraint's printed name as a Graphviz label, which has no small capitals."""
    if not any(run.style in _TAGS for run in name.runs):
        return escape_label("".join(run.text for run in name.runs))
    texts = ((escape(printable(text)).replace("\\", "\\\\"), style) for text, style in name.runs)
    return f"<{''.join(_TAGS.get(style, '{}').format(text) for text, style in texts)}>"


def _tikz_commands(layout: Mapping[str, Any], labels: Mapping[str, str]) -> Iterator[str]:
    """Yield the TikZ commands for the nodes and the edges of a layout in Graphviz's JSON.

    An edge between neighbouring rows is straight. A longer one takes Graphviz's curve, which goes
    round the nodes between.
    """
    nodes = layout["objects"]
    heights = [float(node["pos"].split(",")[1]) for node in nodes]
    for node in nodes:
        name = node["name"]
        label = styled.as_latex(labels[name]) if name in labels else "\\emph{or}"
        yield f"\\node ({name}) at ({node['pos']}) {{{label}}};"
    for edge in layout.get("edges", ()):
        tail, head = edge["tail"], edge["head"]
        path = f"({nodes[tail]['name']}.south) -- ({nodes[head]['name']}.north)"
        if any(heights[head] < height < heights[tail] for height in heights):
            start, *points = edge["pos"].split()
            curves = zip(points[::3], points[1::3], points[2::3], strict=True)
            path = f"({start})" + "".join(
                f" .. controls ({a}) and ({b}) .. ({c})" for a, b, c in curves
            )
        yield f"\\draw{'[dashed]' if edge.get('style') == 'dashed' else ''} {path};"


@as_svg.register
def _picture(hierarchy: Hierarchy) -> str:
    """Draw a hierarchy as SVG, for Jupyter."""
    return hasse(hierarchy, "svg").decode()
