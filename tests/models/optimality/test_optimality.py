"""Ranked constraints: the counts and the model."""

import json

import nltk
import pytest
from helpers import one, record

from prosody_tree import (
    ProsodyError,
    ProsodyWarning,
    dumps,
    from_nltk,
    mismatches,
    tableau,
    to_nltk,
)

TREE = "[CP [NP [N gulls] [NP [N terns]]] [NP [N seals]]]"


def counts(candidate, ranking, text=TREE):
    return list(tableau(text, ranking, candidates=candidate)[0].candidates[0].violations.values())


@pytest.mark.parametrize(
    ("constraint", "expected"),
    {
        **{"match-xp": 2, "match-phi": 1, "align-left": 1, "align-right": 2, "wrap": 1},
        **{"bin-min": 1, "bin-max": 0, "bin-min-words": 1, "bin-max-words": 0, "strong-start": 2},
        **{"equal-sisters": 2, "non-recursivity": 1, "exhaustivity": 1, "star-phi": 2},
        **{"match-clause": 0, "match-iota": 0, "align-punctuation": 0},
        **{"match-max": 2, "align-phi-left": 0, "align-phi-right": 0, "bin-max:iota": 0},
        **{"star-phi:maximal": 1, "bin-min-words:maximal": 0, "bin-min-words:minimal": 1},
    }.items(),
)
def test_each_constraint(constraint, expected):
    assert counts("{gulls (terns (seals))}", constraint) == [expected]


SENTENCE = "[S [NP We] [VP will [VP row [PP to [NP the quay]]]]]"


def test_function_words_stay_in_their_omega_and_cost_nothing():
    (result,) = tableau(SENTENCE, "match-xp >> match-phi", top=1)
    assert result.candidates[0].structure == "{(We+will+row (to+the+quay))}"
    assert list(result.candidates[0].violations.values()) == [0, 0]
    assert counts("{we will row (to the quay)}", "match-xp >> match-xp:lexical", SENTENCE) == [2, 1]
    assert counts("{(we will row to the quay)}", "match-xp >> match-xp:lexical", SENTENCE) == [2, 1]


def marked(text, ranking):
    return str(one(text, None, ranking=ranking))


def test_strengths_follow_the_structure():
    tree = "[S [S [NP Gulls] [VP cry]] and [S [NP seals] [VP eat [NP fish]]]]"
    assert marked(tree, "match-xp >> match-phi") == "Gulls | cry | and seals | eat ! fish"
    assert (
        marked(tree, "match-clause >> match-xp >> match-phi")
        == "Gulls | cry || and seals | eat ! fish"
    )


def test_punctuation_can_be_kept_as_a_break():
    assert marked("Row, Ida, row.", "star-phi") == "Row, Ida, row."
    assert marked("Row, Ida, row.", "align-punctuation >> star-phi") == "Row, | Ida, | row."


def test_ties_go_to_fewer_brackets_and_then_to_the_longer_first_constituent():
    (result,) = tableau(TREE, "bin-max-words", top=4)
    assert [c.structure for c in result.candidates] == [
        *(
            "{(gulls terns) seals}",
            "{(gulls) terns seals}",
            "{gulls (terns seals)}",
            "{gulls (terns) seals}",
        )
    ]
    assert "tie as optimal, so not all" in str(result)


def test_the_structure_is_kept_in_every_format():
    phrasing = one(TREE, "ptb", ranking="match-xp >> match-phi")
    written = "(ι (φ (ω gulls) (φ (ω terns))) (φ (ω seals)))"
    assert dumps(phrasing, "brackets") == f"{written}\n"
    assert to_nltk(phrasing) == nltk.Tree.fromstring(written)
    assert from_nltk(to_nltk(phrasing)).boundaries == phrasing.boundaries
    assert one(dumps(phrasing, "json"), "json") == phrasing
    assert [c["label"] for c in record(phrasing)["structure"]] == list("ιφφφ")
    assert dumps(phrasing, "forest").count("varphi") == 3
    assert "☞ {(gulls (terns)) (seals)}" in dumps(phrasing, "explanation")
    assert [(b.start, b.position, b.end, b.strength) for b in phrasing.boundaries] == [
        (0, 1, 2, 1),
        (0, 2, 3, 2),
    ]
    assert [m for m in mismatches(phrasing) if m.constraint.startswith("Match")] == []


def test_boundaries_that_were_corrected_by_hand_overrule_the_structure():
    saved = record(one(TREE, "ptb", ranking="match-xp >> match-phi"))
    saved["boundaries"][1]["strength"] = 3
    with pytest.warns(ProsodyWarning, match="does not match 'boundaries'"):
        assert str(one(json.dumps(saved), "json")) == "gulls ! terns || seals"


def test_compare_sets_rankings_beside_rules(cli, readings):
    options = (
        "--ranking",
        "match",
        "--ranking",
        "wrap >> star-phi",
        "--rules",
        "bf1990",
        "--to",
        "json",
    )
    report = json.loads(cli("compare", readings, *options).stdout)
    assert [system["name"] for system in report["systems"]] == [
        *("salience:bf1990", "optimality:match", "optimality:wrap>>star-phi", "punctuation")
    ]


def test_a_long_sentence_is_divided_by_the_model_and_refused_by_tableau():
    text = ", ".join(["the old pilot rowed a small green boat home"] * 10)
    with pytest.warns(ProsodyWarning, match="over 60 ω"):
        phrasing = one(text, ranking="align-wrap")
    assert [phrasing.words[b.position - 1] for b in phrasing.boundaries if b.strength == 3] == [
        "home,"
    ]
    with pytest.raises(ProsodyError, match="has 70 ω, and a tableau can have 60"):
        tableau(text)


@pytest.mark.parametrize(
    ("ranking", "cause"),
    [
        ("match-xp >> bin-mim", "column 13: unknown constraint 'bin-mim'; did you mean bin-min"),
        ("matc", "unknown ranking or constraint 'matc'"),
        ("wrap bin-min", "needs >> or a comma"),
        ("wrap:maximall", "unknown qualifier"),
        ("wrap >>", "expected the name"),
        ("", "expected the name"),
        ("wrap >> Wrap", "already ranked"),
        ("bin-min:lexical", "does not look at XPs"),
        ("absent.ranking", "cannot read the file"),
    ],
)
def test_a_faulty_ranking(ranking, cause):
    with pytest.raises(ProsodyError, match=cause):
        tableau(TREE, ranking)


def test_a_ranking_file(file):
    path = file("mine.ranking", "# Mine\nversion 1\nwrap  # first\n ≫ Star-Phi\n".encode("utf-16"))
    assert one(TREE, "ptb", ranking=path).model == "optimality:mine"
    assert tableau(TREE, path)[0].ranking == ("wrap", "star-phi")
    with pytest.raises(ProsodyError, match=r"b\.ranking, line 1, column 9: this release reads"):
        tableau(TREE, file("b.ranking", "version 4\nwrap"))


@pytest.mark.parametrize(
    ("candidate", "cause"),
    [
        ("{(we will row) to the pier}", "column 23: this candidate does not have the words"),
        ("{(we will row)}", "does not have the words"),
        ("{we (will row) to the quay}", "inside the ω We\\+will\\+row"),
        ("(we will row to the quay)", "must be one ι"),
        ("{we will row to the quay}", "must hold a φ"),
        ("{((we will row to the quay))}", "cannot hold just another"),
        ("{(we will row to the quay}", "no matching opening bracket"),
        ("{(we will row to the quay)", "never closed"),
        ("{() we will row (to the quay)}", "hold no word"),
        ("{{(we will row)} to the quay}", "only with --gen recursive-iota"),
    ],
)
def test_a_faulty_candidate(candidate, cause):
    with pytest.raises(ProsodyError, match=cause):
        tableau(SENTENCE, "wrap", candidates=candidate)


def test_unranked_constraints_pool_their_violations():
    typed = "{(gulls (terns)) (seals)}", "{(gulls terns seals)}"
    (result,) = tableau(TREE, "match-xp, star-phi", candidates=typed)
    assert [(c.optimal, sum(c.violations.values())) for c in result.candidates] == [
        *((True, 3), (False, 4))
    ]
    assert "match-xp : star-phi" in str(result)


@pytest.mark.parametrize(
    ("gen", "candidate"),
    [
        ("exhaustive", "{gulls (terns seals)}"),
        ("non-recursive", "{(gulls (terns seals))}"),
        ("phi-root", "{(gulls) (terns seals)}"),
        ("binary", "{(gulls terns seals)}"),
    ],
)
def test_a_candidate_outside_gen_is_refused(gen, candidate):
    with pytest.raises(ProsodyError, match=f"ruled out by --gen {gen}"):
        tableau(TREE, "wrap", candidates=candidate, gen=gen)


def test_any_candidate_can_be_drawn(cli, tmp_path):
    cli("draw", TREE, "--candidate", "{(gulls) (terns (seals))}", "-o", tmp_path / "c.dot")
    assert (tmp_path / "c.dot").read_text("utf-8").count("φ") == 3
