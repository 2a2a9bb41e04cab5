"""Tableaux in each format."""

import csv
import io
import json
from pathlib import Path

import pytest
from helpers import AWKWARD, needs, needs_latex

from prosody_tree import ProsodyError, ProsodyWarning, dumps, rank, tableau, typology

STORED = Path(__file__).parents[2] / "stored"
TREE = "[S [NP gulls] [VP eat [NP fish]]]"
RANKING = "bin-min >> match-xp >> star-phi"
CANDIDATES = "{(gulls) (eat (fish))}", "{(gulls eat fish)}", "{gulls (eat fish)}"


def test_the_fatal_violation_is_marked_and_what_follows_is_shaded():
    assert str(tableau(TREE, RANKING, candidates=CANDIDATES)).split("\n")[1:] == [
        "                         | bin-min | match-xp | star-phi",
        "☞ {gulls (eat fish)}     |         | **       | (*)",
        "  {(gulls eat fish)}     |         | ***!     | (*)",
        "  {(gulls) (eat (fish))} | *!*     |          | (***)",
        "3 of 47 candidates, as given.",
        "GEN: the default.",
    ]


def test_a_better_candidate_than_the_user_s_is_pointed_out():
    assert "does better: {gulls (eat fish)}" in str(
        tableau(TREE, RANKING, candidates=CANDIDATES[:2])
    )


def test_json_and_csv_have_a_row_for_each_candidate(cli):
    options = "tableau", f"{TREE}\n{TREE}", "--ranking", RANKING, "--top", 3, "--to"
    first, _ = map(json.loads, cli(*options, "json").stdout.splitlines())
    assert (first["version"], first["total"], first["winners"]) == (3, 47, 1)
    rows = list(csv.DictReader(io.StringIO(cli(*options, "csv").stdout)))
    assert [(row["sentence"], row["optimal"]) for row in rows[2:4]] == [("1", "0"), ("2", "1")]
    assert {name: int(rows[0][name]) for name in first["ranking"]} == first["candidates"][0][
        "violations"
    ]


def test_a_loser_is_not_called_optimal_because_its_better_is_not_listed():
    losers = tableau(TREE, RANKING, candidates=CANDIDATES[:2])
    assert [row["optimal"] for row in losers.records()] == [0, 0]
    assert [row.split("\t")[2] for row in dumps(losers, "otsoft").splitlines()] == [""] * 4


def test_otsoft_s_layout():
    assert dumps(tableau(TREE, RANKING, top=2), "otsoft").splitlines() == [
        *["\t\t\tbin-min\tmatch-xp\tstar-phi"] * 2,
        f"{TREE}\t{{gulls (eat fish)}}\t1\t0\t2\t1",
        "\t{(gulls (eat fish))}\t\t0\t2\t2",
    ]


def test_every_candidate_reads_back_whatever_its_words():
    (result,) = tableau(AWKWARD + " C++ form(s)", top=3, format="lines")
    typed = [candidate.structure for candidate in result.candidates]
    assert tableau(result.text, candidates=typed, format="lines")[0].candidates == result.candidates


def test_html_keeps_text_as_text():
    results = tableau("Say a<b&c now", RANKING)
    assert results._repr_html_() == results[0]._repr_html_()
    assert results._repr_html_() in dumps(results, "html")
    assert "a&lt;b&amp;c" in results._repr_html_()


@needs_latex(
    "standalone.cls", "colortbl.sty", "pifont.sty", "xcolor.sty", "pzdr.tfm", "arydshln.sty"
)
@needs("pdftotext")
def test_latex_compiles(tmp_path, shell):
    results = [*tableau(TREE, RANKING, candidates=CANDIDATES), *tableau(AWKWARD, format="lines")]
    results += tableau(TREE, "wrap, star-phi >> bin-min", contenders=True)
    (tmp_path / "t.tex").write_text(dumps(results, "latex"), "utf-8")
    compiled = shell("pdflatex", "-halt-on-error", "t.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]
    assert "***!" in shell("pdftotext", "t.pdf", "-", cwd=tmp_path).stdout


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        (["--top", 5000], 2, "1000"),
        (["--top", 2, "--candidate", "{(a)}"], 1, "--top does not apply"),
    ],
)
def test_listing_is_bounded(cli, options, status, cause):
    assert cause in cli("tableau", "a", *options, status=status).stderr


@pytest.mark.parametrize("form", ["text", "html", "latex", "csv", "json"])
def test_every_format_states_the_gen_that_a_constraint_switched_on(form):
    written = dumps(tableau(TREE, f"{RANKING} >> match-clause", gen="binary", top=1), form)
    shown = [line for line in written.splitlines() if not line.startswith("%")]
    assert any("binary" in line and "recursive-iota" in line for line in shown)
    assert "recursive-iota" not in dumps(tableau(TREE, RANKING, top=1), form)


def test_a_warning_states_the_gen_of_otsoft_s_layout():
    with pytest.warns(ProsodyWarning, match=r"recursive-iota \(switched on by match-clause\)"):
        dumps(tableau(TREE, "match-clause", top=1), "otsoft")


def test_the_learners_state_the_gen_in_force():
    assert str(rank([(TREE, CANDIDATES[0])], "match-clause")).endswith("GEN: recursive-iota.")
    assert "with GEN recursive-iota" in str(typology(TREE, "match-clause"))


def test_two_candidates_that_are_read_as_one_are_refused():
    with pytest.raises(ProsodyError, match=r"are both read as \{\(The\+gulls\) cry\}"):
        tableau("The gulls cry.", candidates=["{(the gulls) cry}", "{([the] [gulls]) cry}"])
    assert len(tableau(TREE, candidates=[CANDIDATES[0]] * 2)[0].candidates) == 1


def test_the_stored_tableau_that_states_its_gen():
    saved = json.loads((STORED / "tableau-3.json").read_text("utf-8"))
    found = json.loads(dumps(tableau(TREE, STORED / "ranking-1.ranking", top=3), "json"))
    assert all(found[key] == saved[key] for key in saved.keys() - {"version"})
