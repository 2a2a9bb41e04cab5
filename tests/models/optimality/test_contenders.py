"""Contenders and typologies with many constraints, against a plain search of listed candidates."""

import random
from functools import cache
from itertools import permutations

import pytest

from prosody_tree import ProsodyError, rank, tableau, typology
from prosody_tree.models.optimality import contenders, ercs, learning, survivors
from prosody_tree.models.optimality.ercs import Erc

MANY = [
    *("match-xp", "match-phi", "bin-min", "bin-max", "strong-start", "equal-sisters"),
    *("non-recursivity", "star-phi", "align-right", "wrap", "align-left", "exhaustivity"),
    *("bin-max-words", "bin-min-words"),
]
TREES = [
    "[VP [V gave] [NP [A small] [N children]] [NP books]]",
    "[VP [NP gulls] [VP [V ate] [NP [AP fresh] [N fish]]]]",
]


def profiles(tree, names, **listing):
    (found,) = tableau(tree, names, **listing)
    return frozenset(tuple(row.violations.values()) for row in found.candidates)


@cache
def winners(rows):
    """The profiles that win under some ranking, by trying each constraint at the top."""
    if len(rows) == 1:
        return rows
    least = map(min, zip(*rows, strict=True))
    best = (frozenset(row for row in rows if row[k] == n) for k, n in enumerate(least))
    return frozenset().union(*(winners(fewer) for fewer in best if fewer != rows))


@pytest.mark.parametrize("tree", TREES)
def test_the_contenders_of_fourteen_constraints_are_those_of_the_listed_candidates(tree):
    assert profiles(tree, MANY, contenders=True) == winners(profiles(tree, MANY, top=1000))


def test_the_proof_finds_what_random_rankings_miss_and_large_weights_stay_exact(monkeypatch):
    monkeypatch.setattr(contenders, "_SAMPLE", 1)
    monkeypatch.setattr(survivors.Survivors, "_bound", lambda *_: 2**80)
    names = MANY[:9]
    assert profiles(TREES[1], names, contenders=True) == winners(profiles(TREES[1], names, top=999))


def test_too_many_contenders_are_refused_before_the_proof(monkeypatch):
    monkeypatch.setattr(contenders, "_MOST_CONTENDERS", 16)
    monkeypatch.delattr(contenders._Explorer, "explore")
    with pytest.raises(ProsodyError, match="over 16 contenders; use fewer constraints"):
        tableau(TREES[1], MANY, contenders=True)


def test_too_many_languages_are_refused_before_the_short_trees_are_evaluated(monkeypatch):
    sizes, conditions_for = set(), learning.LearningInput.conditions_for

    def watched(self, form):
        sizes.add(form.input.count(" ") - form.input.count("[") + 1)
        return conditions_for(self, form)

    monkeypatch.setattr(learning, "MOST_LANGUAGES", 20)
    monkeypatch.setattr(learning.LearningInput, "conditions_for", watched)
    with pytest.raises(ProsodyError, match="over 20 possible combinations of winners"):
        typology(constraints=MANY[:8], words=4)
    assert sizes == {4}


def test_under_clitics_the_limit_counts_words_and_is_checked_before_any_work(monkeypatch):
    monkeypatch.delattr(contenders._Explorer, "add_winners")
    long = f"[NP {'[D the] [N boats] ' * 13}]"
    with pytest.raises(ProsodyError, match=r"line 2.*at most 25 words, and this sentence has 26"):
        rank([(TREES[0], "gave small children | books"), (long, "the boats " * 13)], gen="clitics")


def test_a_typology_keeps_the_order_of_its_inputs():
    trees = ["[NP gulls]", TREES[0], "[VP [V eat] [NP fish]]"]
    for language in typology(trees, MANY[:3]).languages:
        assert [form.input.split()[1] for form in language.forms] == ["gulls]", "gave", "eat"]


@pytest.mark.parametrize("shift", [0, 70])
def test_ranking_conditions_agree_with_every_ranking(shift):
    generator, places = random.Random(shift), [1 << k + shift for k in range(4)]

    def some_erc():
        marks = list(zip(places, generator.choices("WLe", k=4), strict=True))
        return Erc(*(sum(bit for bit, mark in marks if mark == side) for side in "WL"))

    def rankings(conditions):
        def meets(order, erc):
            return not erc.losing or next(k for k in order if k & sum(erc)) & erc.winning

        return {o for o in permutations(places) if all(meets(o, erc) for erc in conditions)}

    sets = [[some_erc() for _ in range(generator.randrange(4))] for _ in range(25)]
    expected = [[bool(rankings(first + second)) for second in sets] for first in sets]
    assert ercs.consistent_pairs(sets, sets).tolist() == expected
    for conditions in sets:
        for erc in (some_erc() for _ in range(8)):
            assert ercs.entails(conditions, erc) == (rankings(conditions) <= rankings([erc]))
