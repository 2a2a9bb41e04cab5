"""Places a tree on the page, with the words on one baseline in spoken order.

Each indexed node stands straight over its boundary, a row above its taller daughter. The syntax is
laid out by depth, with a line down from each tag to its word. Either way a subtree keeps to the
columns of its own words, so no edges cross.

              (8)
             /   \\
          (4)     \\
         /   \\     \\
        φ  |  φ  ‖  φ
"""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from prosody_tree.base.sentence import parents
from prosody_tree.phonology.mapping import (
    MATCH_PHI,
    MATCH_XP,
    SHALLOW_NOTE,
    find_mismatches,
    word_spans,
)
from prosody_tree.phonology.phrasing import Boundary, Phrasing, analysis_of, fold, pruning_of
from prosody_tree.syntax.pruning import prune_each
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import MARKS, STRENGTH_NAMES

VIEWS = ("prosody", "syntax", "mapping")
FONT_SIZE = 14  # points, as are all distances
_ROW, _GAP, _MARK_GAP = 32, 9, 16


class Node(NamedTuple):
    """A label, centred on a point."""

    x: float
    y: float
    label: str
    #: word, mark, level (ω, φ), a strength's name, tag, phrase or pruned.
    style: str
    #: A name that the picture's users can find the node by.
    id: str = ""
    mismatched: bool = False


class Edge(NamedTuple):
    """A line between two nodes, which are given by their places in the figure's list."""

    upper: int
    lower: int
    #: branch, pruned or drop.
    style: str = "branch"
    id: str = ""


@dataclass
class Figure:
    """Nodes, with y growing upwards from the baseline, and the edges between them."""

    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)

    def add(self, node: Node, below: Sequence[int] = (), style: str = "branch") -> int:
        """Add a node with an edge to each of those below it, and return its place."""
        self.nodes.append(node)
        self.edges += [Edge(len(self.nodes) - 1, lower, style) for lower in below]
        return len(self.nodes) - 1

    def middle(self, nodes: Sequence[int]) -> float:
        """Return the x halfway between the first and the last of some nodes."""
        return (self.nodes[nodes[0]].x + self.nodes[nodes[-1]].x) / 2


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """Estimate generously, since the viewer's serif font is not known."""

    def ems(character: str) -> float:
        if character in "mwMW@%—…" or unicodedata.east_asian_width(character) in "WF":
            return 1.0
        if character in "fijlrtI.,;:!'’()[]|-":
            return 0.38
        return 0.76 if character.isupper() else 0.6

    return size * sum(map(ems, text))


def lay_out(phrasing: Phrasing, view: str = "prosody") -> Figure:
    """Return the figure of one of the `VIEWS`."""
    layout = _Layout(phrasing, view)
    if view != "prosody":
        layout.syntax()
    if view != "syntax":
        layout.prosody(direction=1 if view == "prosody" else -1)
    if view == "mapping" and analysis_of(phrasing).sentence.shallow:
        note = f"Shallow parse: {SHALLOW_NOTE}."
        lowest = min(node.y for node in layout.figure.nodes)
        layout.figure.add(Node(text_width(note, 10) / 2, lowest - _ROW, note, "note"))
    return layout.figure


class _Layout:
    def __init__(self, phrasing: Phrasing, view: str) -> None:
        self._phrasing, self._analysis = phrasing, analysis_of(phrasing)
        self.figure = Figure()
        found = find_mismatches(phrasing) if view == "mapping" else ()
        self._unmatched = {
            (m.label, m.start, m.end) for m in found if m.constraint in (MATCH_XP, MATCH_PHI)
        }
        self._cells: list[int] = []  # the baseline: written words, or tokens under a syntax tree
        self._spoken: list[list[int]] = []  # each written word's cells, without its punctuation
        self._marks: dict[int, float] = {}
        self._baseline(view)

    def _baseline(self, view: str) -> None:
        analysis, figure = self._analysis, self.figure
        strengths = {b.position: b.strength for b in self._phrasing.boundaries if view != "syntax"}
        x = 0.0
        for k, word in enumerate(analysis.words):
            if k in strengths:
                self._marks[k] = x + (_MARK_GAP - _GAP) / 2
                figure.add(Node(self._marks[k], 0, MARKS[strengths[k]], "mark", f"mark-{k}"))
                x += _MARK_GAP
            tokens = analysis.sentence.tokens[word.start : word.end]
            texts = (
                [(analysis.written[k], "")]
                if view == "prosody"
                else [(t.text, t.tag) for t in tokens]
            )
            first = len(self._cells)
            for text, tag in texts:
                width = max(text_width(text), text_width(tag, FONT_SIZE * 0.8))
                self._cells.append(figure.add(Node(x + width / 2, 0, printable(text), "word")))
                x += width + _GAP
            inner = self._cells[word.first : word.last + 1]
            self._spoken.append(self._cells[first:] if view == "prosody" else inner)

    def prosody(self, direction: int) -> None:
        figure = self.figure

        def phi(start: int, end: int) -> int:
            words = []
            for a, b in self._analysis.phonological_spans(start, end):
                cells = [cell for word in self._spoken[a:b] for cell in word]
                words.append(
                    figure.add(Node(figure.middle(cells), direction * _ROW, "ω", "level"), cells)
                )
            unmatched = ("φ", start, end) in self._unmatched
            return figure.add(
                Node(figure.middle(words), direction * 2 * _ROW, "φ", "level", "", unmatched), words
            )

        def join(b: Boundary, left: int, right: int) -> int:
            height = max(abs(figure.nodes[left].y), abs(figure.nodes[right].y)) + _ROW
            node = Node(
                self._marks[b.position],
                direction * height,
                str(b.index),
                STRENGTH_NAMES[b.strength],
                f"boundary-{b.position}",
                ("φ", b.start, b.end) in self._unmatched,
            )
            added = figure.add(node)
            for side, daughter in ("left", left), ("right", right):
                figure.edges.append(Edge(added, daughter, id=f"{side}-{b.position}"))
            return added

        fold(self._phrasing, phi, join)

    def syntax(self) -> None:
        figure, sentence = self.figure, self._analysis.sentence
        parse = sentence.constituents or ()
        parent_of, owner = parents(parse, len(sentence.tokens))
        has_root = parent_of.count(-1) == 1 and -1 not in owner
        depths = {-1: -1 if has_root else 0}
        for k, parent in enumerate(parent_of):
            depths[k] = depths[parent] + 1
        top = (max(depths.values()) + 2) * _ROW
        daughters: dict[int, list[int]] = {k: [] for k in depths}
        for token, cell, k in zip(sentence.tokens, self._cells, owner, strict=True):
            tag = Node(
                figure.nodes[cell].x, top - (depths[k] + 1) * _ROW, printable(token.tag), "tag"
            )
            daughters[k].append(figure.add(tag, [cell], "drop"))
        kept, spans = (
            prune_each(self._analysis.parse, pruning_of(self._phrasing)),
            list(word_spans(self._analysis)),
        )
        for k in range(len(parse) - 1, -1 if has_root else -2, -1):
            below = sorted(daughters[k], key=lambda node: figure.nodes[node].x)
            label = printable(parse[k].label) if k >= 0 else "Sentence"
            style = "phrase" if k >= 0 and kept[k] else "pruned"
            unmatched = k >= 0 and spans[k] in self._unmatched
            # The root's edges fan out over the whole sentence, and need more height to stay apart.
            lift = 0 if depths[k] else min(figure.nodes[below[-1]].x / 25, 3 * _ROW)
            y = top - depths[k] * _ROW + lift
            node = Node(figure.middle(below), y, label, style, "", unmatched)
            added = figure.add(node, below, "branch" if style == "phrase" else "pruned")
            if k >= 0:
                daughters[parent_of[k]].append(added)
