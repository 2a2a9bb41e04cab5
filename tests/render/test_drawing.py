"""Pictures, and the mismatches that the mapping view shows."""

from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from helpers import AWKWARD, one

from prosody_tree import draw, mismatches
from prosody_tree.render.layout import VIEWS, lay_out

SVG = "{http://www.w3.org/2000/svg}"
TREE = "(S (NP (NNS Gulls)) (VP (VBD followed) (NP (DT the) (JJ small) (JJ green) (NN boat))))"
LONG = "When the storm came, the crews of the boats hauled the nets onto the quay and left, " * 4


def drawn(svg, style):
    groups = ElementTree.fromstring(svg).iter(f"{SVG}g")
    return [g.find(f"{SVG}text") for g in groups if style in g.get("class", "").split()]


@pytest.mark.parametrize("text", [AWKWARD, r"row row row a:b \N &#945; node -- }", "Yes."])
def test_words_are_drawn_literally_on_one_baseline_in_order(text):
    words = drawn(draw(one(text)), "word")
    assert " ".join(word.text for word in words) == text
    assert len(words) == len(one(text).words)
    assert len({word.get("y") for word in words}) == 1
    assert all(float(a.get("x")) < float(b.get("x")) for a, b in pairwise(words))


def test_nodes_show_their_index_and_strength():
    svg = draw(one(TREE, "ptb", rules="bf1990"))
    assert [[t.text for t in drawn(svg, name)] for name in ("tertiary", "secondary")] == [
        ["3"],
        ["7"],
    ]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("text", [LONG, TREE])
def test_no_edges_cross(text, view):
    figure = lay_out(one(text, None), view)

    def side(a, b, c):
        return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)

    lines = [(figure.nodes[edge.upper], figure.nodes[edge.lower]) for edge in figure.edges]
    for (a, b), (c, d) in combinations(lines, 2):
        assert side(a, b, c) * side(a, b, d) >= 0 or side(c, d, a) * side(c, d, b) >= 0


def test_the_syntax_view_greys_what_is_pruned():
    svg = draw(one(TREE, "ptb", rules="bf1990"), view="syntax")
    assert sorted(label.text for label in drawn(svg, "pruned")) == ["S", "VP"]
    assert not drawn(draw(one(TREE, "ptb"), view="syntax"), "pruned")


def test_mismatches_are_named_and_highlighted():
    phrasing = one(TREE, "ptb", rules="bf1990")
    assert [(m.constraint, m.label, m.start, m.end) for m in mismatches(phrasing)] == [
        ("Match(XP, φ)", "VP", 1, 6),
        ("Wrap(XP)", "VP", 1, 6),
        ("Match(φ, XP)", "φ", 0, 2),
        ("Match(φ, XP)", "φ", 1, 2),
    ]
    marked = drawn(draw(phrasing, view="mapping"), "mismatched")
    assert sorted(label.text for label in marked) == ["3", "VP", "φ"]


@pytest.mark.parametrize(
    ("name", "start"),
    [("t.svg", b"<?xml"), ("t.PNG", b"\x89PNG"), ("t.pdf", b"%PDF"), ("t.dot", b"graph")],
)
def test_each_picture_format(cli, tmp_path, name, start):
    assert cli("draw", "The ferry was late.", "-o", name).output == ""
    assert (tmp_path / name).read_bytes().startswith(start)


def test_several_sentences_give_numbered_files(cli, tmp_path):
    cli("draw", "It rained. We left.", "-o", "t.svg")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["t-1.svg", "t-2.svg"]


def test_a_very_long_sentence_is_drawn():
    phrasing = one(LONG * 10)
    assert len(drawn(draw(phrasing, view="mapping"), "mark")) == len(phrasing.boundaries)
    assert draw(phrasing, "png").startswith(b"\x89PNG")
