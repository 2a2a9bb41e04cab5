"""Weighted grammars: their probabilities, and fitting them."""

import json
import math
import random
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from helpers import one, record

from prosody_tree import Phraser, ProsodyError, ProsodyWarning, compare, dumps, tableau, train
from prosody_tree.library.phrasing import records_of, stream_of
from prosody_tree.models.optimality.chart_likelihood import ObservedSentence, chart_blocks

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
TREE = "[S [NP [AP old] gulls] [VP eat [NP fish]]]"
TREES = TREE, "[S [NP seals] [VP dive]]", "[VP give [NP children] [NP books]]"
WEIGHTS = {"match-xp": 1.2, "bin-min": 0.8, "star-phi:maximal": 0.4}
GRAMMAR = ", ".join(f"{name}={weight}" for name, weight in WEIGHTS.items())


def listing(tree, grammar=GRAMMAR, **options):
    """Each candidate with its breaks, and its probability worked out from the whole list."""
    rows = tableau(tree, grammar, top=1000, **options)[0].candidates
    total = sum(math.exp(row.harmony) for row in rows)
    for row in rows:
        boundaries = one(tree, None, candidate=row.structure).boundaries
        breaks = frozenset(b.position for b in boundaries if b.strength > 1)
        yield row, breaks, math.exp(row.harmony) / total


@pytest.mark.parametrize("gen", ["none", "binary", "exhaustive, non-recursive"])
def test_probabilities_are_those_of_the_whole_list(gen):
    listed, phrasings = list(listing(TREE, gen=gen)), Counter()
    for row, breaks, chance in listed:
        assert row.harmony == pytest.approx(-sum(WEIGHTS[c] * n for c, n in row.violations.items()))
        assert row.probability == pytest.approx(chance)
        phrasings[breaks] += chance
    (phrasing,) = Phraser(ranking=GRAMMAR, gen=gen).phrase(TREE)
    expected = [sum(p for breaks, p in phrasings.items() if k in breaks) for k in (1, 2, 3)]
    assert phrasing.probabilities == pytest.approx(expected)
    rows = tableau(TREE, GRAMMAR, gen=gen, phrasings=True, top=3)[0].candidates
    assert [row.probability for row in rows] == pytest.approx(
        [p for _, p in phrasings.most_common(3)]
    )


def test_the_rate_sets_the_breaks_and_the_tree_is_the_best_with_those():
    counts = []
    for rate, cut_off in ("slow", 0.2), ("normal", 0.35), ("fast", 0.5):
        phrasing = one(TREE, None, ranking=GRAMMAR, rate=rate)
        likely = {k for k, p in enumerate(phrasing.probabilities, 1) if p >= cut_off}
        best = next(row for row, breaks, _ in listing(TREE) if breaks == likely)
        assert phrasing.boundaries == one(TREE, None, candidate=best.structure).boundaries
        counts.append(len(likely))
    assert counts[0] > counts[-1]
    assert one(dumps(phrasing, "json"), "json") == phrasing


def test_a_rate_does_nothing_to_a_strict_ranking():
    with pytest.warns(ProsodyWarning, match="has no weights"):
        assert Phraser(ranking="wrap", rate="fast").phrase(TREE)[0].model == "optimality:wrap"


def test_nothing_overflows():
    tree = f"[S {'[NP [AP old] boats] ' * 30}]"
    phrasing = one(tree, None, ranking="match-xp=9000, star-phi=-500, bin-min=0.001")
    assert all(0 <= juncture["probability"] <= 1 for juncture in record(phrasing)["junctures"])
    assert (
        0 < tableau(tree, "match-xp=9000, match-phi=9000", top=1)[0].candidates[0].probability <= 1
    )


@pytest.mark.parametrize(
    "grammar", ["wrap=1, bin-min", "wrap=1 >> bin-min=2", "wrap=much", "wrap=nan", "wrap=1e999"]
)
def test_faulty_weights(grammar):
    with pytest.raises(ProsodyError, match=r"ranking, line 1, column \d+: a weighted grammar"):
        tableau(TREE, grammar)


@pytest.mark.parametrize("scale", [1, 400])
def test_the_likelihood_and_its_gradient(scale):
    """At the larger scale plain numbers overflow, and the chart must turn to logarithms."""
    stream, observed, expected = stream_of(Phraser(ranking=GRAMMAR)), [], []
    for tree in TREES:
        (analysis,) = stream.analyses(records_of(tree, stream, None))
        candidates, listed = stream.model.candidate_set(analysis), list(listing(tree))
        row, breaks, chance = listed[3]
        seen = {("ida", breaks): 2, ("tom", tuple(row.violations.values())): 3}
        observed.append(ObservedSentence(tree, candidates, seen))
        alike = sum(p for _, own, p in listed if own == breaks)
        expected += [2 * math.log(alike), 3 * math.log(chance)]
    (block,) = chart_blocks(observed, candidates.gen, len(WEIGHTS))
    weights = np.array(list(WEIGHTS.values()))
    assert sorted(block(weights)[0]) == pytest.approx(sorted(expected))
    at, steps = scale * weights, 1e-5 * np.eye(len(weights))
    numerical = [(block(at + step)[0] - block(at - step)[0]) / 2e-5 for step in steps]
    assert block(at)[1] == pytest.approx(np.transpose(numerical), abs=1e-4)


@pytest.mark.parametrize("only_breaks", [False, True])
def test_known_weights_are_recovered(only_breaks, file, tmp_path):
    chance, lines = random.Random(0), []
    for tree in TREES:
        rows = tableau(tree, GRAMMAR, top=1000, phrasings=only_breaks)[0].candidates
        drawn = chance.choices(rows, [row.probability for row in rows], k=20_000)
        lines += [f"{tree}\t{form}\t{n}" for form, n in Counter(r.structure for r in drawn).items()]
    data = file("drawn.tsv", "\n".join(lines))
    fitted = train("optimality", data, tmp_path / "fitted.ranking", constraints=list(WEIGHTS))
    assert tableau(TREE, fitted)[0].weights == pytest.approx(list(WEIGHTS.values()), abs=0.08)
    assert "60,000 observations of 3 items" in str(fitted)


LISTED = "Input,Output,Frequency,A,B\nx,a,30,1,0\nx,b,10,0,0\ny,a,20,0,1\ny,b,80,0,0\n"


def test_listed_tableaux_have_the_weights_and_errors_of_their_odds(file, tmp_path):
    given = "optimality", file("listed.csv", LISTED), tmp_path / "fitted.ranking"
    report = str(train(*given, sigma=1000, negative_weights=True)).splitlines()
    assert report[0].split()[:4] == [
        "A",
        f"{-math.log(3):.3f}",
        "±",
        f"{(1 / 30 + 1 / 10) ** 0.5:.3f}",
    ]
    assert report[1].split()[1] == f"{math.log(4):.3f}"
    assert report[3].endswith(f"{140 * math.log(0.5):.1f}.")  # neither item tells of the other
    assert str(train(*given, sigma=1000)).splitlines()[0].endswith("(held at 0; rests on one item)")


def test_weights_that_the_data_cannot_tell_apart(file, tmp_path):
    data = file("listed.csv", "Input,Output,Frequency,A,B,C\nx,a,30,1,1,0\nx,b,90,0,0,0\n")
    with pytest.warns(ProsodyWarning) as caught:
        train("optimality", data, tmp_path / "fitted.ranking")
    assert [str(warning.message) for warning in caught] == [
        *(
            "the data cannot tell the weights of A and B apart",
            "the data do not fix the weight of C",
        )
    ]


def test_an_experiment_is_fitted_and_its_file_keeps_the_definitions(cli, tmp_path):
    study, path = EXAMPLES / "study", tmp_path / "fitted.ranking"
    options = "--items", study / "items.txt", "--constraints", EXAMPLES / "grammars/own.ranking"
    result = cli("train", "optimality", study / "recordings", *options, "-o", path)
    assert "Cross-validated by item" in result.stdout
    (found,) = tableau(TREE, path, top=1)
    assert (found.gen, len(found.weights), found.ranking[0]) == (("exhaustive",), 5, "focus-right")


def test_breaks_that_gen_cannot_have(file, tmp_path):
    data = file("gold.txt", "Gulls cry.\nSeals | dive.\n")
    with pytest.raises(ProsodyError, match=r"gold\.txt, line 2.*no candidate with these breaks"):
        train("optimality", data, tmp_path / "fitted.ranking", gen="phi-root")
    assert not (tmp_path / "fitted.ranking").exists()


def test_log_loss_and_its_paired_test(file):
    divers = "Seals", "Gulls", "Terns", "Otters", "Whales", "Ducks"
    lines = (f"{word} | {verb}.\n" for word in divers for verb in ("dive", "swim", "sleep"))
    gold = file("gold.txt", "".join(lines))
    grammars = ["star-phi=0", f"star-phi={math.log(3)}", "star-phi"]
    scores = compare(gold, ranking=grammars, gen="exhaustive, non-recursive")
    assert [row["log_loss"] for row in scores] == [1, 2, None, None]
    test = json.loads(scores.report("json"))["paired_tests"][0]["log_loss"]
    assert (test["difference"], test["p"] < 0.05) == (-1, True)


def test_a_fitted_file_keeps_the_conventions_that_it_was_fitted_under(file, tmp_path):
    tree = "[S [NP [D the] [N gulls]] [VP cry]]"
    data, path = file("a.tsv", f"{tree}\tthe gulls | cry\t3"), tmp_path / "a.ranking"
    train("optimality", data, path, constraints="align-right", leaning=False, clauses="S, C'")
    assert "clauses C', S\nleaning none\n" in path.read_text("utf-8")
    assert "the gulls" in tableau(tree, path)[0].syntax
    assert "the+gulls" in tableau(tree, path, leaning=True)[0].syntax


def test_one_ranking_s_leaning_is_signed_and_moves_no_other_figure(file):
    rankings = [file("a.ranking", "match-xp"), file("b.ranking", "leaning none\nmatch-xp")]
    gold = EXAMPLES / "readings.txt"
    forth, back = (compare(gold, ranking=own) for own in (rankings, rankings[::-1]))
    unsigned = {"signature": ""}
    assert [forth[k] | unsigned for k in (0, 1)] == [back[k] | unsigned for k in (1, 0)]
    assert "leaning:yes,no" in forth.signature
