"""The bundled rule sets that are other people's theories."""

import pytest
from helpers import indexed, one

from prosody_tree import dumps


def paper(text, **options):
    return one(text, rules="bf1990", **options)


def rules(phrasing):
    return [boundary.rule for boundary in phrasing.boundaries]


@pytest.mark.parametrize(
    ("expected", "made_by"),
    [
        ("Gulls <3> followed <7> the small green boat", ["verb_balancing", "verb_adjacency"]),
        ("The small green boat <7> carried <3> coal", ["verb_adjacency", "verb_balancing"]),
        ("The boat <3> sank", ["verb_balancing"]),
        ("We sold <3> the boat", ["verb_balancing"]),
        ("We sold <3> the boat <3> in March", ["verb_balancing", "short_phrase"]),
        ("We sold <3> the boat <6> to a local fisherman", ["verb_balancing", "long_phrase"]),
        ("The mast <3> of the boat <5> broke", ["syntactic_constituency", "verb_balancing"]),
        ("The boat <3> sank <5> and we swam", ["verb_balancing", "final_bundling"]),
    ],
)
def test_each_rule_of_the_paper(expected, made_by):
    phrasing = paper(" ".join(word for word in expected.split() if word[0] != "<"))
    assert (indexed(phrasing), rules(phrasing)) == (expected, made_by)


def test_short_and_long_phrases_take_turns():
    phrasing = paper("We sold the boat to a local fisherman in March for a fair price")
    assert rules(phrasing)[1:] == ["long_phrase", "short_phrase", "long_phrase"]


def test_a_short_phrase_is_at_most_secondary():
    last = paper("The small green boat carried fresh fish to market").boundaries[-1]
    assert (last.index, last.strength) == (8, 2)


def test_a_left_corner_is_at_least_secondary():
    (boundary,) = paper("Yes, please").boundaries
    assert (boundary.index, boundary.strength, boundary.rule) == (3, 2, "final_bundling")


def test_without_drops_a_rule_or_a_constraint():
    text = "The boat sank and we swam"
    assert "verb_balancing" not in rules(paper(text, without=("verb_balancing",)))
    assert rules(paper(text, without=("left_corner",))) == ["verb_adjacency", "verb_balancing"]
    assert rules(paper(text, without=("final_bundling",))) == ["verb_balancing", "unjoined"]


def test_explain_shows_the_arithmetic():
    explanation = dumps(paper("Gulls followed the small green boat"), "explanation")
    assert "verb_balancing: 1 + 1 < 3, so (X V) Y; index 1 + 1 + 1 = 3" in explanation
    assert "[Gulls followed] <7> [the small green boat]  secondary" in explanation


def test_a_tertiary_boundary_says_what_it_missed():
    (boundary,) = paper("The boat sank").boundaries
    assert boundary.reason.endswith("missing the cut-off on line 47 (index = 3 < 4)")


REPORT = "[S [NP Sailors] [VP [V say] [S [NP the old harbour wall] [VP [V leaks]]]]]"


def test_gee_and_grosjean_do_not_balance_a_verb_across_a_clause():
    assert indexed(one(REPORT, "ptb", rules="gee-grosjean")) == (
        "Sailors <3> say <9> the old harbour wall <5> leaks"
    )
    assert rules(one(REPORT, "ptb", rules="bf1990"))[0] == "verb_balancing"
    balanced = one("Gulls followed the small green boat", rules="gee-grosjean")
    assert rules(balanced) == ["verb_rule", "general_bundling"]


def test_align_right_breaks_just_where_a_phrase_ends():
    tree = "[S [NP Gulls] [VP [V followed] [NP [NP boats] [PP from [NP Leith]]] [PP to [NP sea]]]]"
    marked = str(one(tree, "ptb", rules="align-right"))
    assert marked == "Gulls | followed ! boats | from Leith | to sea"
