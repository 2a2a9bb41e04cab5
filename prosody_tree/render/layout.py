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
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.mapping import MATCH_PHI, MATCH_XP, find_mismatches, word_spans
from prosody_tree.phonology.phrasing import (
    Phrasing,
    analysis_of,
    omega_edges,
    pruning_of,
    structure_of,
)
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI, Domain, families, is_indexed
from prosody_tree.render.baseline import Baseline, shown_tag
from prosody_tree.render.figure import BEND, SIZES, Edge, Figure, Node, text_width
from prosody_tree.render.legend import add_legend
from prosody_tree.syntax.categories import XP
from prosody_tree.syntax.pruning import prune_each
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import STRENGTH_NAMES

VIEWS = ("prosody", "syntax", "mapping")
_ROW = 32
_BRANCH = 12  # the least that shows of an edge between two labels that stand side by side


def lay_out(
    phrasing: Phrasing, view: str = "prosody", sideways: bool = False, any_font: bool = False
) -> Figure:
    """Return the figure of one of the `VIEWS`. `any_font` leaves room for the widest of fonts."""
    layout = _Layout(phrasing, view, sideways, any_font)
    direction = 1 if view == "prosody" else -1
    if view != "prosody":
        layout.syntax()
    if view != "syntax":
        layout.prosody(direction)
    figure = _turned(layout.figure, any_font) if sideways else layout.figure
    if view == "mapping":
        add_legend(figure, phrasing, any_font)
    return figure


def _turned(figure: Figure, any_font: bool) -> Figure:
    """Stand the baseline on end, as a column of words, with what was above it on the left."""
    column = max(text_width(n.label, any_font=any_font) for n in figure.nodes if n.y == 0)
    for k, node in enumerate(figure.nodes):
        if node.y == 0:
            figure.nodes[k] = node._replace(x=0, y=-node.x, width=column)
        else:
            figure.nodes[k] = node._replace(x=-node.y - copysign(column / 2, node.y), y=-node.x)
    return figure


class _Layout:
    def __init__(self, phrasing: Phrasing, view: str, sideways: bool, any_font: bool) -> None:
        self._phrasing, self._analysis, self._any_font = phrasing, analysis_of(phrasing), any_font
        self.figure = Figure(sideways=sideways)
        self._baseline = Baseline(self.figure, phrasing, view, any_font)
        found = find_mismatches(phrasing) if view == "mapping" else ()
        self._unmatched = {
            (m.label, m.start, m.end) for m in found if m.constraint in (MATCH_XP, MATCH_PHI)
        }

    def _omega(self, start: int, end: int, y: float) -> int:
        cells = sorted({cell for word in self._baseline.spoken[start:end] for cell in word})
        return self.figure.add(Node(self.figure.middle(cells), y, OMEGA, "level"), cells)

    def prosody(self, direction: int) -> None:
        """An indexed tree stands as low as it can. With ι and φ, sisters are on a level."""
        structure, placed = structure_of(self._phrasing), dict[Domain, int]()
        found = list(families(structure, omega_edges(self._phrasing)))
        rows = max(family.depth for family in found) + 2
        for mother, daughters, depth in found:
            row = 2 if is_indexed(structure) else rows - depth
            below = [
                placed[d]
                if d in placed
                else self._omega(d.start, d.end, direction * (row - 1) * _ROW)
                for d in daughters
            ]
            unmatched = mother.label != IOTA and (PHI, mother.start, mother.end) in self._unmatched
            if mother.boundary:
                placed[mother] = self._node(mother.boundary, below, direction, unmatched)
            else:
                x, y = self.figure.middle(below), direction * row * _ROW
                level = Node(x, y, mother.label, "level", "", unmatched)
                placed[mother] = self.figure.add(level, below)

    def _node(self, b: Boundary, daughters: list[int], direction: int, unmatched: bool) -> int:
        figure, x = self.figure, self._baseline.marks[b.position]
        y = direction * (max(abs(figure.nodes[daughter].y) for daughter in daughters) + _ROW)
        style, name = STRENGTH_NAMES[b.strength], f"boundary-{b.position}"
        added = figure.add(Node(x, y, str(b.index), style, name, unmatched))
        for side, daughter in zip(("left", "right"), daughters, strict=True):
            figure.edges.append(Edge(added, daughter, id=f"{side}-{b.position}"))
        return added

    def syntax(self) -> None:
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
        leaves = list(
            zip(map(shown_tag, sentence.tokens), self._baseline.tokens, owner, strict=True)
        )
        nulls = zip(sentence.nulls, self._baseline.nulls, strict=True)
        leaves += [(printable(null.label), cell, null.mother) for null, cell in nulls]
        at_depths = [(label, depths[k]) for k, label in labels.items() if depths[k] >= 0]
        heights = self._heights(at_depths + [(tag, depths[k] + 1) for tag, _, k in leaves])

        daughters: dict[int, list[int]] = {k: [] for k in depths}
        for tag, cell, k in leaves:
            node = Node(figure.nodes[cell].x, heights[depths[k] + 1], tag, "tag" if tag else BEND)
            daughters[k].append(figure.add(node, [cell], "drop"))
        kept = prune_each(self._analysis.parse, pruning_of(self._phrasing))
        spans = list(word_spans(self._analysis))
        for k in range(len(parse) - 1, -1 if has_root else -2, -1):
            below = sorted(daughters[k], key=lambda node: figure.nodes[node].x)
            style = "phrase" if k >= 0 and kept[k] else "pruned"
            unmatched = k >= 0 and spans[k] in self._unmatched
            # The root's edges fan out over the whole sentence, and need more height to stay apart.
            lift = 0 if depths[k] else min(figure.nodes[below[-1]].x / 25, 3 * _ROW)
            node = Node(
                figure.middle(below), heights[depths[k]] + lift, labels[k], style, "", unmatched
            )
            added = figure.add(node, below, "branch" if style == "phrase" else "pruned")
            if k >= 0:
                daughters[mother_of[k]].append(added)

    def _heights(self, labels: Sequence[tuple[str, int]]) -> list[float]:
        """Return the height of each depth. Sideways, a row is as deep as its longest label."""
        rooms = [float(_ROW)] * (max(depth for _, depth in labels) + 1)
        for label, depth in labels if self.figure.sideways else ():
            width = text_width(label, SIZES["phrase"], self._any_font)
            rooms[depth] = max(rooms[depth], width + _BRANCH)
        edges = list(accumulate(reversed(rooms), initial=_ROW / 2))
        return [(low + high) / 2 for low, high in pairwise(edges)][::-1]
