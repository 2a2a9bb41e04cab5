"""Constraints that a ranking file defines."""

from pathlib import Path

import pytest
from helpers import one, record

from prosody_tree import ProsodyError, dumps, phrase, tableau, train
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


FOUR = "[S [NP [AP old] gulls] [VP eat [NP fish]]]"


@pytest.mark.parametrize(
    ("line", "candidate", "count"),
    [
        ("one for each omega if it ends a phi", "{((old) gulls) eat (fish)}", 3),
        ("one for each omega if it does not end a phi", "{((old) gulls) eat (fish)}", 1),
        ("one for each phi if it ends an iota", "{(old gulls) (eat (fish))}", 2),
        ("one for each phi if it ends a phi", "{(old gulls) (eat (fish))}", 1),
        ("one for each phi if it lies within a phi", "{((old) gulls) (eat (fish))}", 2),
        ("one for each omega directly in a minimal phi", "{(old gulls) (eat (fish))}", 3),
        ("one for each phi directly in a maximal phi", "{(old (gulls (eat fish)))}", 1),
        ("one for each nonminimal phi", "{(old (gulls (eat fish)))}", 2),
        ("one for each non-maximal phi", "{(old (gulls (eat fish)))}", 2),
        ("one for each phi if it is not minimal", "{(old gulls) (eat (fish))}", 1),
        ("one for each minimal XP", "{(old gulls eat fish)}", 2),
        ("one for each XP if it is not maximal and it is not AP", "{(old gulls eat fish)}", 1),
        ("one for each XP if it has no verb", "{(old gulls eat fish)}", 3),
        ('one for each XP if it does not start with "old"', "{(old gulls eat fish)}", 2),
        ("one for each XP if it is not in VP", "{(old gulls eat fish)}", 2),
        ("one for each XP if it ends an XP", "{(old gulls eat fish)}", 1),
        ("one for each XP unless it starts a nonminimal phi", "{(((old) gulls) eat) (fish)}", 2),
        ("one for each XP if it starts a phi and it ends a phi", "{(old) (gulls) eat (fish)}", 3),
        ("count(verb before it since a phi starts) for each omega", "{(old gulls) eat fish}", 1),
        ("count(verb before it since a phi starts) for each omega", "{(old gulls) eat (fish)}", 0),
        ("daughters(it) for each phi", "{(old (gulls eat fish))}", 5),
        ("words(X) - words(Y) for each pair of sisters", "{(old gulls eat) (fish)}", 2),
        ("one for each pair of sisters if daughters(Y) > 2", "{(old) (gulls eat fish)}", 1),
        ("one for each pair of sisters if X is not minimal", "{((old) gulls) (eat fish)}", 1),
        ("one for each pair of sisters if Y matches an XP", "{(old gulls) (eat fish)}", 2),
        ("one for each juncture if X ends a phi and not break", "{((old) (gulls) eat) (fish)}", 2),
    ],
)
def test_relations_sizes_and_negation(file, line, candidate, count):
    path = file("own.ranking", f"constraint own:\n    {line}\nown\n")
    (found,) = tableau(FOUR, path, candidates=candidate)
    assert (found.candidates[0].violations["own"], found.total) == (count, 351)


def test_a_condition_may_be_named_like_an_article(file):
    lines = "condition a: it is NP\nconstraint own:\n  one for each XP if a and it is not VP\nown"
    assert tableau(FOUR, file("own.ranking", lines))[0].candidates[0].violations == {"own": 2}


def test_a_label_may_be_spelt_like_a_denial(file):
    lines = "constraint own:\n  one for each omega if it is not or it is verb\nown"
    (found,) = tableau("Gulls do not cry.", file("own.ranking", lines), leaning=False, top=1)
    assert found.candidates[0].violations == {"own": 2}


def test_a_listing_that_is_too_long_is_refused_by_name(file):
    path = file(
        "own.ranking", "constraint final:\n  one for each omega if it ends a phi\nwrap, final"
    )
    with pytest.raises(
        ProsodyError, match=r"constraint final needs .* these 9 ω have over 100,000"
    ):
        tableau("[XP a b c d e f g h i]", path, lang="und")
    assert tableau("[XP a b c d e f g h i]", path, lang="und", gen="non-recursive, exhaustive")


def test_listed_candidates_give_the_same_weights_as_the_chart(file, tmp_path):
    data = ROOT / "docs/examples/grammars/counts.tsv"
    weights = []
    for test in "daughters(it) < 2", "daughters(it) + 1 < 3":  # only a listing can count the second
        lines = f"constraint small:\n  one for each phi if {test}\nsmall, match-xp, star-phi"
        fitted = tmp_path / "fitted.ranking"
        train("optimality", data, fitted, constraints=file("own.ranking", lines))
        weights.append(tableau(FOUR, fitted)[0].weights)
    assert weights[0] == pytest.approx(weights[1], abs=1e-3)


def test_an_iota_inside_a_phi():
    tree, nested = "[VP say [CP [NP gulls] [VP cry]]]", "{(say {(gulls) (cry)})}"
    options = {"ranking": "match-clause, match-xp >> match-iota >> star-phi", "gen": "iota-in-phi"}
    assert tableau(tree, **options)[0].candidates[0].structure == nested
    (phrasing,) = phrase(tree, **options)
    assert str(phrasing) == "say || gulls | cry"
    assert record(phrasing)["version"] == 4
    assert one(dumps(phrasing, "json"), "json") == phrasing
    with pytest.raises(ProsodyError, match="iota-in-phi"):
        tableau(tree, "match-clause", candidates=nested)
    with pytest.raises(ProsodyError, match="cannot be both"):
        tableau(tree, gen="non-recursive, iota-in-phi")


def test_the_manual_has_each_bundled_constraint_in_its_own_words():
    manual = (ROOT / "docs/reference/constraints.md").read_text("utf-8")
    for name, constraint in bundled_constraints().items():
        assert f"| `{name}` | {constraint.meaning} | {constraint.source} |" in manual


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("daughters(it) for each XP", "only an omega, a phi, an iota or a sister has daughters"),
        ("one for each XP directly in a phi", "NP under S"),
        ("one for each phi directly in an omega", "an omega cannot hold a phi"),
        ("one for each phi if it is an XP", "it matches"),
        ("one for each phi if it matches a phi", "its own kind"),
        ("one for each iota if it is minimal", "does not go with"),
        ("one for each reversed pair if break", "go with 'each juncture'"),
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
