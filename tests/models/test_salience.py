"""The two bundled rule sets."""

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


@pytest.mark.parametrize(
    ("text", "before_root"),
    [
        ("After the long winter we painted the boat in the yard", "winter"),
        ("That the rope had snapped was a great shock", "snapped"),
        ("The pilot who knew the channel was waiting", "channel"),
        ("The crew mended the nets because the storm had torn them", "nets"),
    ],
)
def test_refined_puts_the_root_at_the_main_division(text, before_root):
    phrasing = one(text)
    root = max(phrasing.boundaries, key=lambda boundary: boundary.step)
    assert phrasing.words[root.position - 1] == before_root


def test_refined_keeps_a_short_complement_with_its_head():
    boundary = one("The whole crew was proud of the boat").boundaries[-1]
    assert (boundary.rule, boundary.strength) == ("complement", 1)


LONG = (
    "the crew carried the nets from the boat to the shed on the quay in the rain and " * 4 + "left"
)


def count(phrasing, *strengths):
    return sum(boundary.strength in strengths for boundary in phrasing.boundaries)


def test_refined_has_fewer_primary_boundaries_in_a_long_sentence():
    assert 0 < count(one(LONG), 3) < count(paper(LONG), 3)


def test_a_faster_rate_has_fewer_breaks():
    slow, normal, fast = (count(one(LONG, rate=rate), 2, 3) for rate in ("slow", "normal", "fast"))
    assert slow >= normal > fast
