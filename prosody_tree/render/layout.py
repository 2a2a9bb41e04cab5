"""Places a tree on the page, with the words on one baseline in spoken order.

Each indexed node stands straight over its boundary, a row above its taller daughter. The syntax is
laid out by depth, with a line down from each tag to its word, and so is a structure of ι and φ.
Either way a subtree keeps to the columns of its own words, so no edges cross.

              (8)
             /   \\
          (4)     \\
         /   \\     \\
        φ  |  φ  ‖  φ
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import copysign

from prosody_tree.base.sentence import parents
from prosody_tree.phonology import mapping
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.mapping import SHALLOW_NOTE, is_partly_judged
from prosody_tree.phonology.phrasing import (
    Phrasing,
    analysis_of,
    omega_edges,
    pruning_of,
    structure_of,
)
from prosody_tree.phonology.structure import (
    IOTA,
    OMEGA,
    PHI,
    Domain,
    families,
    is_indexed,
    leaf_label,
)
from prosody_tree.render.baseline import Baseline, shown_tag
from prosody_tree.render.figure import BEND, CIRCLES, SIZES, Edge, Figure, Node, text_width
from prosody_tree.syntax.categories import XP
from prosody_tree.syntax.pruning import prune_each
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import STRENGTH_NAMES

VIEWS = ("prosody", "syntax", "mapping")
_ROW = 32
_BRANCH = 12  # the least that shows of an edge between two labels that stand side by side
#: In the legend: the height of a line, the width of a sample node, and the gap after a note.
_LINE, _SAMPLE, _GAP = 31, 28, 14


def lay_out(
    phrasing: Phrasing, view: str = "prosody", sideways: bool = False, any_font: bool = False
) -> Figure:
    """Lay a phrasing out as a `Figure`, in one of the `VIEWS`.

    `sideways` makes the words run down the page. `any_font` leaves room for the widest of fonts.
    """
    layout = _Layout(phrasing, view, sideways, any_font)
    if view != "prosody":
        layout.add_syntax()
    if view != "syntax":
        layout.add_prosody(direction=1 if view == "prosody" else -1)
    figure = _turn_sideways(layout.figure, any_font) if sideways else layout.figure
    if view == "mapping":
        _add_legend(figure, phrasing, any_font)
    return figure


def _turn_sideways(figure: Figure, any_font: bool) -> Figure:
    """Turn a figure so that its words form a column, with what was above them on the left."""
    column = max(text_width(n.label, any_font=any_font) for n in figure.nodes if n.y == 0)
    for k, node in enumerate(figure.nodes):
        if node.y == 0:
            figure.nodes[k] = node._replace(x=0, y=-node.x, width=column)
        else:
            figure.nodes[k] = node._replace(x=-node.y - copysign(column / 2, node.y), y=-node.x)
    return figure


def _add_legend(figure: Figure, phrasing: Phrasing, any_font: bool) -> None:
    """Add the legend of the mapping view, which explains and counts the mismatches."""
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
    analysis = analysis_of(phrasing)
    if analysis.moved_from and (divided := len(analysis.moved_from[0].parse) - len(analysis.parse)):
        rows.append([f"Constituents divided by movement, and not drawn or counted: {divided}"])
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


class _Layout:
    """Builds the figure for one phrasing: first the words, and then the trees around them."""

    def __init__(self, phrasing: Phrasing, view: str, sideways: bool, any_font: bool) -> None:
        self._phrasing, self._any_font = phrasing, any_font
        self.figure = Figure(sideways=sideways)
        self._baseline = Baseline(self.figure, phrasing, view, any_font)
        self._analysis = self._baseline.analysis
        mismatches = mapping.find_mismatches(phrasing) if view == "mapping" else ()
        match = (mapping.MATCH_XP, mapping.MATCH_PHI)
        self._unmatched = {(m.label, m.start, m.end) for m in mismatches if m.constraint in match}

    def _add_leaf(self, leaf: Domain, label: str, y: float) -> int:
        """Add a leaf's node over its words, and return its index.

        A word in an ω has no label. Its node is only a bend in the line from that ω down to it.
        """
        words = self._baseline.spoken[leaf.start : leaf.end]
        cells = sorted({cell for word in words for cell in word})
        node = Node(self.figure.middle(cells), y, label, "level" if label else BEND)
        return self.figure.add(node, cells)

    def add_prosody(self, direction: int) -> None:
        """Add the prosodic tree: above the words if `direction` is 1, and below them if it is -1.

        Each node of an indexed tree stands as near the words as it can. In a structure of ι and φ,
        sisters are on one level.
        """
        structure, placed = structure_of(self._phrasing), dict[Domain, int]()
        all_families = list(families(structure, omega_edges(self._phrasing)))
        # The words of the lowest ω need no row between it and them.
        rows = max(depth + (1 if mother.label == OMEGA else 2) for mother, _, depth in all_families)
        for mother, daughters, depth in all_families:
            row = 2 if is_indexed(structure) else rows - depth
            below = []
            for daughter in daughters:
                if daughter in placed:
                    below.append(placed[daughter])
                elif mother.label == OMEGA and placed.keys().isdisjoint(daughters):
                    below += self._baseline.spoken[daughter.start]
                else:
                    label = leaf_label(daughter, mother)
                    below.append(self._add_leaf(daughter, label, direction * (row - 1) * _ROW))
            is_phi = mother.label not in (IOTA, OMEGA)
            unmatched = is_phi and (PHI, mother.start, mother.end) in self._unmatched
            if mother.boundary:
                placed[mother] = self._add_circle(mother.boundary, below, direction, unmatched)
            else:
                x, y = self.figure.middle(below), direction * row * _ROW
                level = Node(x, y, mother.label, "level", "", unmatched)
                placed[mother] = self.figure.add(level, below)

    def _add_circle(self, b: Boundary, below: list[int], direction: int, unmatched: bool) -> int:
        """Add the circled salience index of a boundary, joined to its two daughters.

        The result is the index of the new node in the figure.
        """
        figure, x = self.figure, self._baseline.marks[b.position]
        y = direction * (max(abs(figure.nodes[daughter].y) for daughter in below) + _ROW)
        style, name = STRENGTH_NAMES[b.strength], f"boundary-{b.position}"
        added = figure.add(Node(x, y, str(b.index), style, name, unmatched))
        for side, daughter in zip(("left", "right"), below, strict=True):
            figure.edges.append(Edge(added, daughter, id=f"{side}-{b.position}"))
        return added

    def add_syntax(self) -> None:
        """Add the parse tree above the words, with the pruned constituents in grey.

        The number -1 stands for the top level. It is drawn as "Sentence" if the parse has no single
        root.
        """
        figure, sentence = self.figure, self._analysis.sentence
        parse = sentence.constituents or ()
        mother_of, owner = parents(parse, len(sentence.tokens))
        has_root = mother_of.count(-1) == 1 and -1 not in owner
        has_root &= all(null.mother >= 0 for null in sentence.nulls)
        depths = {-1: -1 if has_root else 0}
        for k, mother in enumerate(mother_of):
            depths[k] = depths[mother] + 1
        labels = {k: printable(sentence.shown_label(k) or XP) for k in range(len(parse))}
        labels[-1] = "Sentence"
        tags = map(shown_tag, sentence.tokens)
        leaves = list(zip(tags, self._baseline.tokens, owner, strict=True))
        nulls = zip(sentence.nulls, self._baseline.nulls, strict=True)
        leaves += [(printable(null.label), cell, null.mother) for null, cell in nulls]
        at_depths = [(label, depths[k]) for k, label in labels.items() if depths[k] >= 0]
        heights = self._row_heights(at_depths + [(tag, depths[k] + 1) for tag, _, k in leaves])

        daughters: dict[int, list[int]] = {k: [] for k in depths}
        for tag, cell, k in leaves:
            node = Node(figure.nodes[cell].x, heights[depths[k] + 1], tag, "tag" if tag else BEND)
            daughters[k].append(figure.add(node, [cell], "drop"))
        kept = prune_each(self._analysis.parse, pruning_of(self._phrasing))
        spans = list(mapping.constituent_word_spans(self._analysis))
        for k in reversed(range(0 if has_root else -1, len(parse))):
            below = sorted(daughters[k], key=lambda node: figure.nodes[node].x)
            style = "phrase" if k >= 0 and kept[k] else "pruned"
            unmatched = k >= 0 and spans[k] in self._unmatched
            # The root's edges fan out over the whole sentence, and need more height to stay apart.
            lift = 0 if depths[k] else min(figure.nodes[below[-1]].x / 25, 3 * _ROW)
            x, y = figure.middle(below), heights[depths[k]] + lift
            node = Node(x, y, labels[k], style, mismatched=unmatched)
            added = figure.add(node, below, "branch" if style == "phrase" else "pruned")
            if k >= 0:
                daughters[mother_of[k]].append(added)

    def _row_heights(self, labels: Sequence[tuple[str, int]]) -> list[float]:
        """Return the y of each depth of the parse tree, given its labels with their depths.

        In a sideways figure, a row is as deep as its longest label.
        """
        rooms = [float(_ROW)] * (max(depth for _, depth in labels) + 1)
        if self.figure.sideways:
            for label, depth in labels:
                width = text_width(label, SIZES["phrase"], self._any_font)
                rooms[depth] = max(rooms[depth], width + _BRANCH)
        edges = list(accumulate(reversed(rooms), initial=_ROW / 2))
        return [(low + high) / 2 for low, high in pairwise(edges)][::-1]
