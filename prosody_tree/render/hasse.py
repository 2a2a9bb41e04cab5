"""Draws the Hasse diagram of the constraint rankings that some data require."""

from prosody_tree.base.display import as_svg
from prosody_tree.base.errors import ProsodyError, check_known
from prosody_tree.phonology.grammars import Hierarchy
from prosody_tree.render.drawing import escape_label, run_graphviz

DIAGRAM_FORMATS = ("svg", "png", "pdf", "dot")


def hasse(hierarchy: Hierarchy, form: str) -> bytes:
    """Draw a hierarchy as a Hasse diagram, and return the picture's bytes in the format `form`.

    A line runs down from a constraint to one that it dominates. Where any one of several
    constraints will do, dashed lines from them meet at an "or".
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
    for name, node in nodes.items():
        graph.node(node, escape_label(name))
    for k, dominance in enumerate(hierarchy.needed):
        upper = nodes[dominance.above[0]]
        if len(dominance.above) > 1:
            upper = f"or{k}"
            graph.node(upper, "or", fontname="Times-Italic", width="0.3")
            for name in dominance.above:
                graph.edge(nodes[name], upper, style="dashed")
        graph.edges((upper, nodes[name]) for name in dominance.below)
    return run_graphviz(graph.source, form, layout="dot")


@as_svg.register
def _picture(hierarchy: Hierarchy) -> str:
    """Draw a hierarchy as SVG, for Jupyter."""
    return hasse(hierarchy, "svg").decode()
