"""From data to grammar: `rank` and `typology`."""

import csv
import io
import json
from pathlib import Path

import nltk
import pytest
from helpers import needs_latex

from prosody_tree import ProsodyError, draw, dumps, rank, tableau, typology

EXAMPLES = Path(__file__).parents[3] / "docs/examples/grammars"
TREE = "[VP [V gave] [NP children] [NP books]]"
FOUR = "align-right, wrap, non-recursivity, star-phi"
AWKWARD = "\t\t\t*A<b>&c\t=B_1\tC\\d\nin_1 %\t=x & y\t1\t\t1\t\n\t<i>#\t\t1\t\t1\n"


def needs(form):
    return [str(dominance) for dominance in rank([(TREE, form)], FOUR).needed]


def test_truckenbrodt_s_three_languages():
    found = typology(TREE, FOUR, gen="exhaustive")
    assert [language.forms[0].structures[0] for language in found.languages] == [
        *("{((gave children) books)}", "{(gave children) (books)}", "{(gave children books)}")
    ]


@pytest.mark.parametrize(
    ("name", "lang", "needed"),
    [("irish", "ga", "equal-sisters >> match-xp"), ("japanese", "ja", "bin-max-words >> match-xp")],
)
def test_the_example_analyses(name, lang, needed):
    data, ranking = EXAMPLES / f"{name}.tsv", EXAMPLES / f"{name}.ranking"
    found = rank(data, ranking, lang=lang)
    assert needed in map(str, found.needed)
    for line in data.read_text("utf-8").splitlines()[1:]:
        tree, form = line.split("\t")
        (own,) = tableau(tree, ranking, lang=lang, top=1)
        assert (own.candidates[0].structure, own.winners) == (form, 1)


def test_a_disjunction_is_needed_as_one():
    assert needs("{(gave children books)}") == [
        *("(wrap or star-phi) >> align-right", "(non-recursivity or star-phi) >> align-right")
    ]


def test_a_bounded_form_is_shown_its_better():
    found = rank([(TREE, "{(gave) (children) (books)}")], FOUR)
    assert found.strata is None
    assert "harmonically bounded by {(gave children) (books)}" in found.failure
    with pytest.raises(ProsodyError, match="no ranking to draw"):
        draw(found)


def test_a_form_can_be_bounded_by_several_together():
    found = rank("\t\t\tA\tB\nx\tmiddle\t1\t1\t1\n\tleft\t\t0\t2\n\tright\t\t2\t0")
    assert "middle is collectively bounded by" in found.failure
    assert {pair.loser for pair in found.pairs} == {"left", "right"}


def test_only_the_forms_that_conflict_are_blamed():
    data = [("[NP boats]", "{(boats)}"), (TREE, "{(gave children books)}")]
    found = rank([*data, (TREE, "gave children | books")], FOUR)
    assert "conflict: {(gave children books)} and gave children | books." in found.failure


def test_breaks_alone_need_only_what_every_structure_needs():
    found = rank([(TREE, "gave ! children books")], FOUR, gen="exhaustive")
    assert (found.analyses, found.needed) == (2, ())  # wrapped, or recursive
    assert needs("gave children | books") == needs("{(gave children) (books)}")


def test_marked_text_stands_alone():
    assert rank("Gulls | eat fish.", "match-xp, star-phi").strata == (("match-xp",), ("star-phi",))


def test_nltk_trees_are_data():
    tree = nltk.Tree.fromstring("(S (NP (NNS cats)) (VP (VBP purr)))")
    assert rank([(tree, "{(cats purr)}")], "match-xp, bin-min").strata[0] == ("bin-min",)
    assert len(typology([tree], "match-xp, bin-min").languages) == 2


def test_every_shape():
    sizes = [len(typology(None, "wrap", words=n).languages[0].forms) for n in (1, 2, 3)]
    assert sizes == [1, 4, 16]


@pytest.mark.parametrize("headings", [1, 2])
def test_our_own_otsoft_layout_reads_back(headings):
    ranking = "wrap >> align-right >> non-recursivity >> star-phi"
    lines = dumps(tableau(TREE, ranking, contenders=True), "otsoft").splitlines()[2 - headings :]
    assert len(typology("\n".join(lines)).languages) == len(typology(TREE, FOUR).languages)
    assert (
        rank("\n".join(lines)).needed == rank([(TREE, "{((gave children) books)}")], ranking).needed
    )


def test_listed_csv_may_repeat_its_inputs_in_any_order():
    text = (
        'sep=;\nInput; Output; Frequency; A; B\nx;"x;1";2,5;;1\ny;y1;0;1;\nx;x2;0;*!;\ny;y2;3;;1\n'
    )
    assert [form.structures for form in rank(text).forms] == [("x;1",), ("y2",)]
    assert len(typology(text).languages) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"# mine\n{TREE}\n", "line 2: a line needs a tree, one tab"),
        (f"\n{TREE}\t{{(gave kids books)}}", "line 2: this candidate does not have the words"),
        (f"\n{TREE}\tgave | kids books", "line 2: this form does not have the words"),
        ("\n[VP row [PP to [NP Leith]]]\trow to | Leith", "line 2: a break cannot stand inside"),
        ("\n[VP row [NP boats]\t{(row boats)}", "line 2"),
        ("", "there is no tree"),
        ("Input,Output,A,B\nx,y,1,0", "line 1: the frequency must be in the third"),
        ("Gulls eat fish.", "line 1: a line needs a tree, one tab"),
        ("A,Input,Output,N\n1,x,1,2,1\n1,x,2,0,1", "line 1: listed tableaux need a heading"),
        ("\t\t\tA\tA\nx\ty\t1\t1\t1", "line 1: two columns are headed A"),
        ("\t\t\tA\nx\ty\t1\t-1", "line 2: '-1', under A, is not a number"),
        ("\t\t\tA\nx\ty\tmany\t1", "line 2: expected a frequency"),
        ("\t\t\tA\nx\ty\t1\t1\t1", "line 2: this row has more cells"),
        ("\t\t\tA\nx\ty\t\t1", "no candidate has a frequency"),
    ],
)
def test_faulty_data(cli, file, text, cause):
    result = cli("rank", "-i", file("data.txt", text), status=1)
    assert "data.txt" in result.stderr
    assert cause in result.stderr


def test_what_is_too_large_is_refused_at_once(cli):
    assert "1<=x<=5" in cli("typology", "--words", 6, status=2).stderr
    with pytest.raises(ProsodyError, match=r"line 2.*at most 25 ω, and this sentence has 26"):
        typology([TREE, f"[NP {'boats ' * 26}]"], FOUR)
    with pytest.raises(ProsodyError, match="over 1,000 trees"):
        typology([TREE] * 1001, FOUR)


@pytest.mark.parametrize("learn", [rank, typology])
def test_text_stays_text_in_each_format(learn):
    found = learn(AWKWARD)
    assert json.loads(dumps(found, "json"))["constraints"] == ["*A<b>&c", "=B_1", "C\\d"]
    assert "'=x & y" in [
        cell for row in csv.reader(io.StringIO(dumps(found, "csv"))) for cell in row
    ]
    assert found._repr_html_() in dumps(found, "html")
    assert "&lt;i&gt;#" in found._repr_html_()
    assert "<b>" not in found._repr_html_()
    assert "a. in_1 %" in str(found)


@needs_latex("standalone.cls", "colortbl.sty", "pifont.sty", "xcolor.sty", "arydshln.sty")
@pytest.mark.parametrize("learn", [rank, typology])
def test_latex_compiles(learn, tmp_path, shell):
    (tmp_path / "t.tex").write_text(dumps(learn(AWKWARD), "latex"), "utf-8")
    compiled = shell("pdflatex", "-halt-on-error", "t.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]


def test_the_hasse_diagram(cli, file, tmp_path):
    cli("rank", "-i", file("data.txt", AWKWARD), "-o", tmp_path / "hasse.svg")
    svg = (tmp_path / "hasse.svg").read_text("utf-8")
    assert all(text in svg for text in ("*A&lt;b&gt;&amp;c", ">C\\d<", ">or<"))
    assert (svg.count('class="edge"'), svg.count("stroke-dasharray")) == (3, 2)


def test_trees_that_differ_only_in_a_feature_stay_apart():
    trees = "[NP ao[+accent] [NP umi[+accent]]]\n[NP ao [NP umi]]"
    found = tableau(trees, EXAMPLES / "own.ranking", lang="ja", gen="non-recursive", top=7)
    assert found[0].syntax == "[NP ao[+accent] [NP umi[+accent]]]"
    text = dumps(found, "csv").replace("[+accent]", "")
    assert len(typology(text).languages[0].forms) == 2


def test_the_strata_are_a_ranking():
    strata = rank({TREE: "{(gave children) (books)}"}, FOUR).strata
    assert tableau(TREE, strata)[0].candidates[0].structure == "{(gave children) (books)}"


def test_a_typology_takes_each_tree_of_attested_forms_once():
    tree, constraints = "[S [NP cats] [VP purr]]", "match-xp, bin-min"
    forms = [(tree, "cats | purr", 3), (tree, "{(cats purr)}", 1)]
    assert str(typology(forms, constraints)) == str(typology([tree], constraints))
    tabbed = tree.replace(" [V", "\t[V")
    assert str(typology(tabbed, constraints)) == str(typology(tree, constraints))


def test_attested_forms_given_to_compare_lead_to_items(cli, file):
    data = file("a.tsv", "[S [NP cats] [VP purr]]\tcats | purr\t3")
    assert "the trees with their ids as --items" in cli("compare", data, status=1).stderr
    gold, items = file("a.txt", "a\tcats | purr"), file("b.txt", "a\t[S [NP cats] [VP purr]]")
    assert "1 sentence" in cli("compare", gold, "--items", items, "--ranking", "match").stdout
