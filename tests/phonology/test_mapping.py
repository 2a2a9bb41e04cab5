"""Where prosody departs from syntax."""

from collections import Counter
from itertools import islice

import pytest
from helpers import one, phraser, record

from prosody_tree import ProsodyWarning, draw, dumps, mismatches, tableau

NAMES = {
    "match-xp": "Match(XP, φ)",
    "match-phi": "Match(φ, XP)",
    "align-left": "Align-L(XP, φ)",
    "align-right": "Align-R(XP, φ)",
    "wrap": "Wrap(XP)",
}


def check_against_the_tableau(phrasing, candidate):
    saved = dumps(phrasing, "json")
    (found,) = tableau(saved, [*NAMES, "match-clause"], candidates=candidate, format="json")
    expected = Counter({NAMES[name]: found.candidates[0].violations[name] for name in NAMES})
    assert Counter(m.constraint for m in mismatches(phrasing)) == expected
    assert Counter(m["constraint"] for m in record(phrasing)["mismatches"]) == expected
    legend = draw(phrasing, "dot", view="mapping").decode()
    assert f"XP with no φ: {expected['Match(XP, φ)']}" in legend
    assert f"φ with no XP: {expected['Match(φ, XP)']}" in legend


def test_a_winner_with_no_violation_has_no_mismatch():
    tree = "[S [NP The crew] [VP rowed [PP to [NP the quay]]]]"
    assert mismatches(one(tree, "ptb", ranking=" >> ".join(NAMES))) == ()


@pytest.mark.parametrize("ranking", ["match", "align-wrap", "bin-max >> strong-start"])
def test_real_winners_have_the_mismatches_of_their_tableaux(shared, ranking):
    for phrasing in islice(
        phraser(ranking=ranking).phrase_file(shared / "corpora/natural/dev.mrg"), 12
    ):
        (found,) = tableau(dumps(phrasing, "json"), ranking, top=1, format="json")
        check_against_the_tableau(phrasing, found.candidates[0].structure)


@pytest.mark.parametrize(
    ("tree", "candidate"),
    [
        (
            "[S [NP Gulls] [VP [V followed] [NP the small green boat]]]",
            "{((Gulls) (followed)) (the small green boat)}",
        ),
        ("[NP [NP the old pilot] [PP of [NP the ferry]]]", "{((the old pilot) (of the ferry))}"),
        ("(PP (IN in) (NP (NP (NNP Omar) (POS 's)) (NN boat)))", "{(in Omar's boat)}"),
    ],
)
def test_an_indexed_tree_is_counted_as_the_candidate_that_it_stands_for(tree, candidate):
    check_against_the_tableau(one(tree, "ptb", rules="bf1990"), candidate)


def test_a_mismatch_has_the_words_of_its_own_constituent():
    phrasing = one("(PP (IN in) (NP (NP (NNP Omar) (POS 's)) (NN boat)))", "ptb")
    found = {(m.constraint, m.start, m.end) for m in mismatches(phrasing)}
    assert found == {("Match(XP, φ)", 1, 2), ("Align-R(XP, φ)", 1, 2)}


def test_a_shallow_parse_is_announced_and_its_missing_clauses_are_no_mismatch():
    phrasing = one("The old pilot saw the boat in the bay.", rules="bf1990")
    with pytest.warns(ProsodyWarning, match="builds no VP or clause"):
        found = mismatches(phrasing)
    assert not [m for m in found if "saw" in phrasing.words[m.start : m.end]]
    assert b"Shallow parse" in draw(phrasing, view="mapping")
    parsed = one(phrasing.text, rules="bf1990", parser="neural")
    assert b"Shallow parse" not in draw(parsed, view="mapping")
