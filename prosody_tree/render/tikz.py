"""Writes a laid-out figure as TikZ, so that a paper can have any view in its own type."""

from collections.abc import Sequence

from prosody_tree.base.language import Language
from prosody_tree.render.figure import BEND, CIRCLES, Figure, Node, Outline, font_size
from prosody_tree.text import latex

_SETTINGS = "x=1pt, y=1pt, transform shape, inner sep=2pt"
_CIRCLE = "circle, draw, minimum size=21pt, inner sep=0pt"
_STYLES = {
    "primary": f"{_CIRCLE}, fill=black, text=white",
    "secondary": f"{_CIRCLE}, fill=black!25",
    "tertiary": _CIRCLE,
    "pruned": "text=black!45",
    "null": "text=black!45",
}
_EDGES = {"branch": "", "pruned": "[black!30]", "drop": "[dotted, black!45]"}
_ANCHORS = {"": "", "n": ".north", "s": ".south", "e": ".east", "w": ".west"}
_MARKS = {"||": latex.MARKS[3], "|": latex.MARKS[2]}


def document(figure: Figure, language: Language, font: str | None) -> str:
    """Return a whole LaTeX document that draws a figure.

    Its `tikzpicture` can be pasted into a paper.
    """
    commands = [
        *map(_shape_command, figure.shapes),
        *(_node_command(number, node) for number, node in enumerate(figure.nodes)),
    ]
    for edge in figure.edges:
        upper, lower = (f"(n{k}{_ANCHORS[side]})" for k, side in figure.ends(edge))
        commands.append(f"\\draw{_EDGES[edge.style]} {upper} -- {lower};")
    return standalone(f"{_SETTINGS}, scale={figure.scale:.3f}", commands, language, font)


def standalone(
    settings: str,
    commands: Sequence[str],
    language: Language,
    font: str | None = None,
    fits_line: bool = False,
) -> str:
    """Return a LaTeX document that holds one `tikzpicture`, with these settings and commands.

    With `fits_line`, a picture that is wider than the line is shrunk to fit it.
    """
    picture = "\n".join([f"\\begin{{tikzpicture}}[{settings}]", *commands, "\\end{tikzpicture}"])
    lines = [
        "\\documentclass[border=4pt]{standalone}",
        latex.font_packages(language, picture) + "\\usepackage{tikz}",
        *([f"\\setmainfont{{{font}}} % compile with xelatex or lualatex"] if font else []),
        "\\begin{document}",
        f"\\noindent{latex.FIT_LINE}{{%\n{picture}}}" if fits_line else picture,
        "\\end{document}\n",
    ]
    return "\n".join(lines)


def _shape_command(shape: Outline) -> str:
    """Return the TikZ commands that draw a line or fill a polygon, with a point on each line."""
    colour = f"\\definecolor{{ink}}{{HTML}}{{{shape.colour[1:].upper()}}}"
    path = " --\n".join(f"({x:.1f}, {y:.2f})" for x, y in shape.points)
    if shape.line_width:
        return f"{colour}\\draw[ink, line width={shape.line_width}pt] {path};"
    return f"{colour}\\fill[ink] {path} -- cycle;"


def _node_command(number: int, node: Node) -> str:
    """Return the TikZ command that draws one node of a figure."""
    if node.style == BEND:
        return f"\\coordinate (n{number}) at ({node.x:.1f}, {node.y:.1f});"
    size = font_size(node)
    options = [_STYLES.get(node.style, ""), f"font=\\fontsize{{{size}}}{{{size}}}\\selectfont"]
    if node.style not in CIRCLES:
        options.append("text height=1.6ex, text depth=.4ex")
    if node.width:
        options.append(f"text width={node.width:.0f}pt")
    if node.mismatched:
        highlight = "double" if node.style in CIRCLES else "fill=orange!15"
        options.append(f"draw=red!70!black, thick, {highlight}")
    label = _MARKS.get(node.label, node.label) if node.style == "mark" else latex.escape(node.label)
    style, point = ", ".join(filter(None, options)), f"{node.x:.1f}, {node.y:.1f}"
    return f"\\node[{style}] (n{number}) at ({point}) {{{label}}};"
