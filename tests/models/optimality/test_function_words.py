"""GEN's options `clitics` and `movement`."""

import numpy as np
import pytest
from helpers import one, record
from nltk import Tree

from prosody_tree import (
    Phraser,
    ProsodyError,
    compare,
    dumps,
    from_nltk,
    mismatches,
    phrase,
    rank,
    tableau,
    to_nltk,
    typology,
)
from prosody_tree.library.phrasing import records_of, stream_of
from prosody_tree.models.optimality.chart_likelihood import ObservedSentence, chart_blocks
from prosody_tree.models.optimality.listed_likelihood import ListedSetBlock
from prosody_tree.models.optimality.listed_set import ListedSet
from prosody_tree.render.layout import lay_out

TO_JOHN = "[PP [P to] [NP [N John]]]"
SELKIRK = "align-word-left, align-omega-left, align-omega-right, non-recursivity:omega, parse-word"
FOUR_WAYS = "{([to] [John])}", "{(to [John])}", "{([to John])}", "{([to [John]])}"
SAW_IT = "[VP [V saw] [DP [D the] [NP [N boat]]]]"


def counts(tree, names, candidate, gen="clitics", **options):
    (found,) = tableau(tree, names, candidates=candidate, gen=gen, **options)
    return list(found.candidates[0].violations.values())


def test_selkirks_four_structures_are_the_whole_typology():
    found = typology([TO_JOHN], SELKIRK, gen="clitics, phi-root, non-recursive")
    forms = [language.forms[0].structures for language in found.languages]
    assert sorted(forms) == sorted((structure,) for structure in FOUR_WAYS)


@pytest.mark.parametrize("attested", FOUR_WAYS)
def test_each_of_them_can_be_learnt_and_then_wins(attested):
    gen = "clitics, phi-root, non-recursive"
    learnt = rank([(TO_JOHN, attested)], SELKIRK, gen=gen)
    ranking = [name for stratum in learnt.strata for name in stratum]
    assert tableau(TO_JOHN, ranking, gen=gen)[0].candidates[0].structure == attested


def test_the_number_of_candidates():
    assert tableau(TO_JOHN, "wrap", gen="clitics")[0].total == 14
    assert tableau("[XP a b c d]", "wrap", gen="clitics", lang="und")[0].total == 351


@pytest.mark.parametrize(
    ("candidate", "expected"),
    [
        ("{([to] [John])}", [0, 1, 0, 0, 0, 0]),
        ("{(to [John])}", [0, 0, 0, 1, 1, 1]),
        ("{([to John])}", [1, 1, 0, 1, 0, 0]),
        ("{([to [John]])}", [0, 1, 0, 1, 0, 1]),
        ("{([[to] John])}", [1, 2, 0, 1, 0, 1]),
    ],
)
def test_counts(candidate, expected):
    names = "match-word, match-omega, align-word-right, bin-min-words, strong-start, equal-sisters"
    assert counts(TO_JOHN, names, candidate) == expected


def test_an_xp_of_one_function_word_counts():
    tree = "[VP [V saw] [DP [D ka]]]"
    assert counts(tree, "match-xp", "{([saw] ka)}", lang="und") == [1]
    assert counts(tree, "match-xp", "{([saw] ([ka]))}", lang="und") == [0]


def test_a_constraint_about_words_switches_the_option_on():
    assert tableau(TO_JOHN, "wrap >> parse-word")[0].implied_gen == (("clitics", "parse-word"),)
    assert not tableau(TO_JOHN, "parse-word", gen="clitics")[0].implied_gen
    assert tableau(TO_JOHN, "wrap", gen="movement")[0].implied_gen == (("clitics", "movement"),)


@pytest.mark.parametrize(
    ("candidate", "cause"),
    [
        ("{(saw the boat)}", "saw is a content word"),
        ("{([saw the boat])}", "one holds saw and boat"),
        ("{([saw]) (the) ([boat])}", "a φ must hold an ω"),
        ("{([[saw]] the [boat])}", "an ω cannot hold just another"),
        ("{([saw] [the ([boat])])}", "only words and other ω"),
        ("{[saw] the [boat]}", "an ι must hold a φ"),
        ("{([saw] [boat] the)}", "does not have the words"),
        ("{([sa]w the [boat])}", "inside the word saw"),
        ("{([saw]) the ([boat])}", "exhaustive"),
    ],
)
def test_a_faulty_candidate(candidate, cause):
    with pytest.raises(ProsodyError, match=cause):
        counts(SAW_IT, "wrap", candidate, gen="clitics, exhaustive")


@pytest.mark.parametrize("text", ["Cats & dogs", "Read item[s] aloud"])
def test_every_candidate_reads_back(text):
    rows = [row.structure for row in tableau(text, "wrap", gen="clitics", top=1000)[0].candidates]
    (again,) = tableau(text, "wrap", gen="clitics", candidates=rows)
    assert [row.structure for row in again.candidates] == rows


def test_the_writers_show_each_omega_and_stray_syllable():
    tree = "[VP [V rowed] [PP [P to] [DP [D the] [NP quay]]]]"
    (phrasing,) = phrase(tree, gen="clitics", candidate="{([rowed]) (to [the [quay]])}")
    brackets = "(ι (φ (ω rowed)) (φ (σ to) (ω the (ω quay))))"
    assert dumps(phrasing, "brackets").strip() == brackets
    assert (str(phrasing), phrasing.phonological_words) == (
        "rowed | to the quay",
        ("rowed", "the quay"),
    )
    assert to_nltk(phrasing) == Tree.fromstring(brackets)
    assert dumps(from_nltk(Tree.fromstring(brackets)), "brackets").strip() == brackets
    forest = dumps(phrasing, "forest")
    assert (forest.count("sigma"), forest.count("omega")) == (1, 3)
    saved = record(phrasing)
    assert (saved["version"], saved["stray_syllables"]) == (4, [1])
    assert one(dumps(phrasing, "json"), "json") == phrasing
    for view in "prosody", "mapping":
        labels = [node.label for node in lay_out(phrasing, view).nodes if not node.in_legend]
        assert (labels.count("σ"), labels.count("ω")) == (1, 3)
    assert [m.label for m in mismatches(phrasing) if m.constraint == "Match(φ, XP)"] == ["φ"]


def test_the_likelihood_is_that_of_the_listed_candidates():
    stream = stream_of(Phraser(ranking="parse-word, match-omega, match-xp, bin-min-words"))
    observed, listed = [], []
    for tree, form in (TO_JOHN, "{([to John])}"), (SAW_IT, "{([saw] (the [boat]))}"):
        (analysis,) = stream.analyses(records_of(tree, stream, None))
        chart = stream.model.candidate_set(analysis)
        seen = {("", frozenset({1})): 2, ("", chart.profile(chart.read(form))): 3}
        observed.append(ObservedSentence(tree, chart, seen))
        listing = ListedSet(chart.sentence, chart.ranking, chart.constraints)
        listed.append(ListedSetBlock(tree, listing, seen))
    weights = np.array([0.7, 1.1, 0.4, 0.9])
    (block,) = chart_blocks(observed, chart.gen, len(weights))
    for k in range(2):
        assert block(weights)[k] == pytest.approx(np.concatenate([b(weights)[k] for b in listed]))


MOVING = "[S [DP [D ka]] [VP [V lo] [NP [N mi]]]]"


def test_movement_has_each_order_of_the_function_words():
    def total(tree, gen):
        return tableau(tree, "no-shift", gen=gen, lang="und")[0].total

    orders = "[D ka] [N lo] [N mi]", "[N lo] [D ka] [N mi]", "[N lo] [N mi] [D ka]"
    assert total(MOVING, "movement") == sum(total(f"[XP {x}]", "clitics") for x in orders)
    assert total("[XP [D ka] [D ka] [N lo]]", "movement") < total(
        "[XP [D ka] [D nu] [N lo]]", "movement"
    )


@pytest.mark.parametrize(
    ("candidate", "expected"),
    [
        ("{ka ([lo] ([mi]))}", [0, 1]),
        ("{([lo] ka ([mi]))}", [1, 2]),
        ("{([lo] ([mi])) ka}", [2, 1]),
    ],
)
def test_counts_after_movement(candidate, expected):
    options = {"gen": "movement", "lang": "und"}
    assert counts(MOVING, "no-shift, match-xp", candidate, **options) == expected
    (phrasing,) = phrase(MOVING, candidate=candidate, **options)
    assert sum(m.constraint == "Match(XP, φ)" for m in mismatches(phrasing)) == expected[1]


def test_a_moved_word_is_spoken_in_its_new_place():
    (phrasing,) = phrase(
        "Ida saw it today.", gen="movement", candidate="{([Ida] [saw]) ([today] it)}"
    )
    assert str(phrasing) == "Ida saw | today it."
    assert str(one(dumps(phrasing, "json"), "json")) == str(phrasing)
    assert lay_out(phrasing, "mapping").nodes


def test_what_movement_cannot_do(file):
    with pytest.raises(ProsodyError, match=r"movement needs every candidate .* over 100,000"):
        tableau("We rowed to the quay at the end of the day.", "no-shift", gen="movement")
    with pytest.raises(ProsodyError, match="one order"):
        tableau(TO_JOHN, "no-shift=1", gen="movement", phrasings=True)
    shifting = file(
        "own.ranking", "constraint late:\n  one for each function word unless it ends an iota\nlate"
    )
    with pytest.raises(ProsodyError, match="changed the order of the words"):
        compare(file("gold.txt", "We rowed | home.\n"), ranking=shifting, gen="movement")
