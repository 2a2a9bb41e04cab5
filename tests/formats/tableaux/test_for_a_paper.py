"""Printed names, features in candidates, and tables and diagrams that fit a paper."""

import json
import pickle
import re

import pytest
from helpers import needs_latex

from prosody_tree import draw, dumps, phrase, rank, tableau, typology

TREE = "[VP [V gave] [NP children] [NP books]]"
LONG = "[S [NP the old sailors] [VP [V hauled] [NP their heavy nets] [PP onto [NP the quay]]]]"
FOUR = "wrap >> align-right >> non-recursivity >> star-phi"
TEN = (
    f"{FOUR} >> match-xp:lexical >> match-max >> bin-min, bin-max >> strong-start >> equal-sisters"
)
ACCENTS = """constraint one-accent:
    printed "*Two_{a<b & c}(φ^min)"
    one for each minimal phi if count([accent] in it) > 1
constraint focus_right:
    one for each XP if it is [F] and not it ends a phi
one-accent >> focus_right >> star-phi
"""
MARKED = "[NP [NP ame_accent]F [NP ame [NP umi[+accent, wh]]]]"
FORM = "{(ame_accent_F) (ame umi_accent)}"


@pytest.fixture
def accents(file):
    return {"ranking": file("accents.ranking", ACCENTS), "lang": "und", "gen": "exhaustive"}


def untagged(html):
    return re.sub(r"</?span[^>]*>", "", html)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("match-xp", "Match(XP, φ)"),
        ("star-phi", "*φ"),
        ("match-phi:lexical:overt", "Match(φ, XP<sub>overt,lex</sub>)"),
        ("bin-min-words:maximal", "BinMin(φ<sup>max</sup>, ω)"),
        ("bin-max:iota", "BinMax(ι)"),
    ],
)
@pytest.mark.filterwarnings("ignore:left out")
def test_html_has_the_printed_name_and_data_keep_the_typed_one(name, printed):
    for result in tableau(TREE, name, top=1), typology(TREE, name):
        assert printed in untagged(dumps(result, "html"))
        for form in "text", "csv", "json", "otsoft":
            written = dumps(result, form)
            assert name in written
            assert "φ" not in written


def test_a_greek_letter_is_never_in_small_capitals():
    latex = dumps(tableau(TREE, "match-xp=2, star-phi=1", top=1), "latex")
    assert r"\textsc{Match}(XP, $\varphi$)=2 & {*}$\varphi$=1 & H & p" in latex


def test_a_definition_sets_its_printed_name_and_any_other_name_is_kept(accents):
    found = rank([(MARKED, FORM)], **accents)
    assert "*Two<sub>a&lt;b &amp; c</sub>(φ<sup>min</sup>)" in untagged(dumps(found, "html"))
    assert r"\textsc{focus\_right}" in dumps(found, "tikz")
    assert r"\textsubscript{a\textless{}b \& c}" in dumps(found, "latex")
    assert re.search('baseline-shift="sub"[^>]*>a&lt;b &amp; c<', draw(found).decode())


def test_a_candidate_shows_the_features_that_are_tested_and_can_be_pasted_back(accents):
    (found,) = tableau(MARKED, candidates=[FORM], **accents)
    assert f"☞ {FORM}" in str(pickle.loads(pickle.dumps(found)))
    assert "{(ame<sub>accent,F</sub>) (ame umi<sub>accent</sub>)}" in dumps(found, "html")
    assert json.loads(dumps(found, "json"))["candidates"][0]["structure"] == "{(ame) (ame umi)}"
    assert FORM in str(typology(MARKED, **accents))
    assert FORM in str(rank([(MARKED, FORM)], **accents))
    assert "_accent" not in dumps(rank([(MARKED, FORM)], **accents), "csv")
    assert "_accent" not in str(tableau(MARKED, "star-phi", lang="und"))
    assert str(phrase(MARKED, candidate=FORM, lang="und")) == "ame | ame umi"


@needs_latex("colortbl.sty", "pifont.sty", "xcolor.sty", "pzdr.tfm", "arydshln.sty", "tikz.sty")
def test_tables_and_the_hasse_diagram_fit_the_page_of_an_article(tmp_path, shell):
    hierarchy = rank([(TREE, "{(gave children) (books)}")], TEN)
    results = [tableau(TREE, FOUR, top=4), tableau(LONG, FOUR), tableau(LONG, TEN, top=25)]
    documents = [*(dumps(r, "latex") for r in [*results, hierarchy]), dumps(hierarchy, "tikz")]
    assert ["rotatebox" in document for document in documents[:3]] == [False, True, True]
    bodies = (
        document.split("\\begin{document}")[1].split("\\end{doc")[0] for document in documents
    )
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{times}"
        r"\usepackage{array, colortbl, graphicx, pifont, xcolor, arydshln, tikz}"
        rf"\newenvironment{{tableau}}{{\par}}{{\par}}\begin{{document}}{''.join(bodies)}"
        r"\end{document}",
        "utf-8",
    )
    compiled = shell("pdflatex", "-halt-on-error", "paper.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]
    assert "Overfull" not in compiled.stdout


@needs_latex("colortbl.sty", "pifont.sty", "xcolor.sty", "pzdr.tfm")
def test_no_stray_space_pushes_a_table_that_just_fits_into_the_margin(tmp_path, shell):
    document = dumps(tableau(TREE, "wrap >> star-phi", top=2), "latex")
    preamble, body = document.partition("\n")[2].split(r"\begin{document}")
    just_fitting = r"\begin{document}\linewidth=120pt \hsize=121pt"
    paper = r"\documentclass{article}" + preamble + just_fitting + body
    (tmp_path / "paper.tex").write_text(paper, "utf-8")
    compiled = shell("pdflatex", "-halt-on-error", "paper.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]
    assert "Overfull" not in compiled.stdout


def test_the_tikz_diagram_has_the_lines_of_the_picture(cli, tmp_path):
    arguments = (
        "rank",
        TREE,
        "{((gave children) books)}",
        "--ranking",
        TEN.replace("wrap", "wrap:overt"),
    )
    tikz = cli(*arguments, "--to", "tikz").stdout
    for name in "hasse.svg", "hasse.tikz", "table.tex":
        cli(*arguments, "-o", tmp_path / name)
    svg = (tmp_path / "hasse.svg").read_text("utf-8")
    assert tikz.count("\\draw") == svg.count('class="edge"') > 0
    assert tikz.count("[dashed]") == svg.count("stroke-dasharray") > 0
    assert (tmp_path / "hasse.tikz").read_text("utf-8") == tikz
    assert "tabular" in (tmp_path / "table.tex").read_text("utf-8")


@pytest.mark.parametrize("view", ["prosody", "mapping"])
def test_a_picture_can_leave_out_the_marks(cli, tmp_path, view):
    pictures = []
    for flag in "--marks", "--no-marks":
        cli("draw", LONG, "--ranking", "match", "--view", view, flag, "-o", tmp_path / "a.svg")
        pictures.append((tmp_path / "a.svg").read_text("utf-8"))
    assert ['class="node mark"' in svg for svg in pictures] == [True, False]
    assert len({svg.count('class="edge"') for svg in pictures}) == 1
