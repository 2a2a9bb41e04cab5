"""Constraints that a ranking file defines."""

from pathlib import Path

import pytest

from prosody_tree import ProsodyError, tableau
from prosody_tree.models.optimality.definitions import bundled_constraints

ROOT = Path(__file__).parents[3]
OWN = ROOT / "docs/examples/grammars/own.ranking"


@pytest.mark.parametrize(
    ("name", "tree", "counts"),
    [
        (
            "focus-right",
            "[VP sell [NP boats]F [NP today]]",
            {"{(sell boats today)}": 1, "{(sell boats) (today)}": 0},
        ),
        (
            "one-accent",
            "[NP red[+accent] boats[+accent] here]",
            {"{(red boats here)}": 1, "{((red) boats here)}": 0},
        ),
        (
            "eight-syllables",
            "[NP enormous [NP Canadian [NP watermelon]]]",
            {"{(enormous (Canadian watermelon))}": 3, "{(enormous) (Canadian watermelon)}": 0},
        ),
        (
            "keep-of",
            "[NP crates [PP of [NP fish]]]",
            {"{(crates) (of fish)}": 1, "{(crates (of fish))}": 0},
        ),
    ],
)
def test_what_a_user_can_state(name, tree, counts):
    for candidate, count in counts.items():
        (found,) = tableau(tree, OWN, candidates=candidate)
        assert found.candidates[0].violations[name] == count
        assert found.gen == ("exhaustive",)


def test_the_manual_has_each_bundled_constraint_in_its_own_words():
    manual = (ROOT / "docs/constraints.md").read_text("utf-8")
    for name, constraint in bundled_constraints().items():
        assert f"| `{name}` | {constraint.meaning} | {constraint.source} |" in manual


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("daughters(it) for each phi", "the chart cannot sum this"),
        ("one for each pair of sisters if words(X) > words(Y)", "the chart cannot sum this"),
        ("one for each XP if it starts a phi and it ends a phi", "the chart cannot sum this"),
        ("one for each phi directly in a maximal phi", "the chart cannot sum this"),
        ("one for each phi if break", "go with 'each juncture'"),
        ("one for each lexical phi", "does not go with"),
        ("one for each phi if it starts with cordinator", "cordinator"),
        ("one for every phi", "expected 'each'"),
    ],
)
def test_a_faulty_definition(file, line, cause):
    path = file("own.ranking", f"constraint own:\n    {line}\nown >> wrap\n")
    with pytest.raises(ProsodyError, match=rf"own\.ranking, line 2.*{cause}"):
        tableau("[NP boats]", path)
