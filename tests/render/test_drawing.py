"""Pictures, and the mismatches that the mapping view shows."""

from collections import Counter
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from helpers import AWKWARD, needs, needs_latex, one

from prosody_tree import ProsodyError, ProsodyWarning, draw, mismatches
from prosody_tree.render.figure import FONT_SIZE, text_width
from prosody_tree.render.layout import VIEWS, lay_out
from prosody_tree.render.page import fit_to_page

SVG = "{http://www.w3.org/2000/svg}"
TREE = "(S (NP (NNS Gulls)) (VP (VBD followed) (NP (DT the) (JJ small) (JJ green) (NN boat))))"
TYPED = "[TP [DP_i [D The] [NP [N pilot]]] [T' [T ∅] [VP [DP t_i] [V saw] [DP it] [PP t]]]]"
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
@pytest.mark.parametrize("text", [LONG[:170], TREE, TYPED])
@pytest.mark.parametrize("model", ["salience", "optimality"])
@pytest.mark.parametrize("sideways", [False, True])
def test_no_edges_cross(text, view, model, sideways):
    figure = lay_out(one(text, None, model=model), view, sideways)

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
    [
        ("t.svg", b"<?xml"),
        ("t.PNG", b"\x89PNG"),
        ("t.pdf", b"%PDF"),
        ("t.dot", b"graph"),
        ("t.tex", b"\\doc"),
    ],
)
def test_each_picture_format(cli, tmp_path, name, start):
    assert cli("draw", "The ferry was late.", "-o", name).output == ""
    assert (tmp_path / name).read_bytes().startswith(start)


def test_several_sentences_give_numbered_files(cli, tmp_path):
    cli("draw", "It rained. We left.", "-o", "t.svg")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["t-1.svg", "t-2.svg"]


def test_pictures_left_from_an_earlier_run_are_named(cli):
    assert cli("draw", "It rained. We left. They stayed.", "-o", "t.svg").stderr == ""
    assert "t-3.svg is from an earlier run" in cli("draw", "Rain. Sun.", "-o", "t.svg").stderr
    assert "t-1.svg, t-2.svg, t-3.svg are from" in cli("draw", "Rain.", "-o", "t.svg").stderr


def test_the_user_s_labels_and_traces_are_kept_and_a_leaning_article_is_no_mismatch():
    svg = draw(one(TYPED, "ptb"), view="mapping")
    assert [label.text for label in drawn(svg, "null")] == ["∅", "t_i", "t"]
    assert {"D", "N", "V", "T", "PP"} <= {label.text for label in drawn(svg, "tag")}
    assert "NP" not in [label.text for label in drawn(svg, "mismatched")]


def test_the_legend_counts_what_is_marked():
    svg = draw(one(TREE, "ptb", rules="bf1990"), view="mapping")
    notes = [text.text for text in drawn(svg, "legend") if text is not None]
    assert {"XP with no φ: 1", "φ with no XP: 2", "primary"} <= set(notes)


def test_labels_over_narrow_words_do_not_overlap():
    tree = "(IP (VP (ADVP (AD 又)) (ADVP-TMP (AD 没)) (ADVP (AD 再)) (VP (VV 来))))"
    nodes = [n for n in lay_out(one(tree, "ptb", lang="zh"), "mapping").nodes if "ADVP" in n.label]
    for a, b in pairwise(sorted(nodes)):
        assert b.x - a.x > (text_width(a.label, 12) + text_width(b.label, 12)) / 2 + 6


def test_a_structure_is_drawn_with_its_levels():
    labels = [label.text for label in drawn(draw(one(TREE, "ptb", ranking="match-xp")), "level")]
    assert Counter(labels) == {"ι": 1, "φ": 3, "ω": 5}


@pytest.mark.parametrize("view", VIEWS)
def test_fifty_words_fit_a_landscape_page_legibly(view):
    phrasing = one(" ".join(LONG.split()[:50]))
    svg = ElementTree.fromstring(draw(phrasing, view=view, page="a4"))
    width, height = (float(svg.get(side).removesuffix("pt")) for side in ("width", "height"))
    assert (width <= 786, height <= 539) == (True, True)
    assert fit_to_page(phrasing, view, "a4", any_font=False).scale * FONT_SIZE > 7.5


def test_a_tree_too_long_for_the_page_says_so():
    with pytest.warns(ProsodyWarning, match="this tree's words were shrunk"):
        draw(one(LONG * 3), "dot", page="letter")


def test_a_font_can_be_chosen():
    (word,) = drawn(draw(one("Rain"), font="Gentium Plus"), "word")
    assert word.get("font-family") == "Gentium Plus"
    with pytest.raises(ProsodyError, match="not the name of a font"):
        draw(one("Rain"), font='x"><script>')


@needs_latex("standalone.cls", "tikz.sty")
@needs("pdftotext")
@pytest.mark.parametrize(("text", "shown"), [(TYPED, "DP_i"), (AWKWARD, "R&D")])
def test_latex_of_the_mapping_view_has_the_syntax(tmp_path, shell, text, shown):
    (tmp_path / "t.tex").write_bytes(draw(one(text, None), "tex", view="mapping", page="a4"))
    compiled = shell("pdflatex", "-halt-on-error", "t.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]
    printed = shell("pdftotext", "t.pdf", "-", cwd=tmp_path).stdout
    assert (shown in printed, "VP" in printed) == (True, True)


def test_a_very_long_sentence_is_drawn():
    phrasing = one(LONG * 10)
    assert len(drawn(draw(phrasing, view="mapping"), "mark")) == len(phrasing.boundaries)
    assert draw(phrasing, "png").startswith(b"\x89PNG")
