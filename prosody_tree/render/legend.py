"""Draws the legend under the mapping view, which explains and counts the mismatches."""

from prosody_tree.phonology.mapping import SHALLOW_NOTE, is_partly_judged
from prosody_tree.phonology.phrasing import Phrasing, structure_of
from prosody_tree.phonology.structure import PHI
from prosody_tree.render.figure import CIRCLES, SIZES, Figure, Node, text_width

_LINE, _SAMPLE, _GAP = 31, 28, 14


def add_legend(figure: Figure, phrasing: Phrasing, any_font: bool) -> None:
    """Add a legend at the foot of a figure: sample nodes, with notes on what they mean."""
    is_xp = [node.style in ("phrase", "pruned") for node in figure.nodes if node.mismatched]
    has_nodes = structure_of(phrasing)[0].boundary is not None
    phis = [Node(0, 0, PHI, "level", mismatched=True)]
    if has_nodes:
        phis.append(Node(0, 0, "", "tertiary", mismatched=True))
    xp = Node(0, 0, "XP", "phrase", mismatched=True)
    xps, others = is_xp.count(True), is_xp.count(False)
    rows: list[list[Node | str]] = [[xp, f"XP with no φ: {xps}", *phis, f"φ with no XP: {others}"]]
    if has_nodes:
        rows.append([part for name in CIRCLES for part in (Node(0, 0, "", name), name)])
    if is_partly_judged(phrasing):
        rows.append([f"Shallow parse: {SHALLOW_NOTE}."])
    left, y, _, _ = figure.bounds()
    for row in rows:
        x, y = left + _GAP, y - _LINE
        for part in row:
            if isinstance(part, str):
                width = text_width(part, SIZES["note"], any_font)
                figure.add(Node(x + width / 2 + 3, y, part, "note", width=width, in_legend=True))
                x += width + _GAP
            else:
                figure.add(part._replace(x=x + _SAMPLE / 2, y=y, in_legend=True))
                x += _SAMPLE + 3
