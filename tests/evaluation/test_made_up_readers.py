"""Figures that could flatter, on readers who are made up so that the right score is known."""

import json
import random

import pytest
from helpers import one

from prosody_tree import compare
from prosody_tree.evaluation.trees import TreeShape, trivial_tree
from prosody_tree.phonology.phrasing import analysis_of

SUBJECTS = [
    "The last ferry from the island",
    "A crew of tired fishermen",
    "When the storm had passed, the keeper of the lighthouse",
    "The woman who mends the nets",
]
PREDICATES = [
    "brought the morning papers to the village shop.",
    "waited beside the harbour wall, and watched the gulls.",
    "carried a crate of fresh herring along the quay before dawn.",
]
TEXTS = [f"{subject} {predicate}" for subject in SUBJECTS for predicate in PREDICATES]
ITEMS = "".join(f"i{k}\t{text}\n" for k, text in enumerate(TEXTS))
RATE = 0.2


@pytest.fixture
def random_readers(file):
    """Compare with readers who break at any juncture with the same chance."""

    def run(count, **options):
        chance = random.Random(count)
        lines = (
            f"i{k}\t{' '.join(w + ' |' * (chance.random() < RATE) for w in text.split()[:-1])} "
            f"{text.split()[-1]}\n"
            for k, text in enumerate(TEXTS)
            for _ in range(count)
        )
        return compare(file("gold.txt", "".join(lines)), **options)

    return run


@pytest.mark.parametrize("count", [5, 40])
def test_f1_does_not_grow_with_the_number_of_readers(random_readers, count):
    system = random_readers(count)[0]
    made = system["system_breaks"] / count / sum(len(text.split()) - 1 for text in TEXTS)
    by_chance = 200 * made * RATE / (made + RATE)
    assert system["f1"] == pytest.approx(by_chance, abs=15 / count**0.5)
    assert system["people_f1"] == pytest.approx(100 * RATE, abs=15 / count**0.5)


def test_more_readers_narrow_the_interval_of_people(random_readers):
    few, many = (
        json.loads(random_readers(count).report("json", summary=True))["people"]["intervals"]["f1"]
        for count in (5, 40)
    )
    assert many[1] - many[0] < min(few[1] - few[0], 10)


def test_the_nearest_reading_flatters_people_as_much_as_a_system(random_readers):
    scores = random_readers(40, nearest=True)
    assert min(scores[0]["f1"], scores[0]["people_f1"]) > 45
    assert "the scores rise with the number of readings" in " ".join(str(scores).split())


@pytest.fixture
def pausing_readers(study):
    """Compare with six readers whose pause at each boundary is a function of its index."""

    def run(pause, **options):
        recordings = {}
        for k, text in enumerate(TEXTS):
            phrasing = one(text, **options)
            indices = {boundary.position: boundary.index for boundary in phrasing.boundaries}
            for speaker in range(6):
                recordings[f"s{speaker}/i{k}"] = " ".join(
                    f"{word.strip('.,')}:.3"
                    + (f" :{pause(indices[n]):.3f}" if n in indices else "")
                    for n, word in enumerate(phrasing.words, 1)
                )
        return json.loads(study(recordings, ITEMS, **options).report("json"))

    return run


def test_random_pauses_at_the_boundaries_do_not_correlate(pausing_readers):
    chance = random.Random(0)
    (found,) = pausing_readers(lambda _: chance.uniform(0.1, 0.6))["pause_correlations"]
    low, high = found["interval"]
    assert abs(found["rho"]) < 0.12
    assert low < 0 < high
    assert found["against_baseline"]["p"] > 0.05


@pytest.mark.parametrize(("pause", "rho"), [(lambda n: 0.8 - n / 50, -1), (lambda n: n / 50, 1)])
def test_pauses_that_follow_the_index_correlate_wholly(pausing_readers, pause, rho):
    report = pausing_readers(pause)
    (found,) = report["pause_correlations"]
    assert (found["rho"], found["readings"]) == (rho, 6 * len(TEXTS))
    assert 0 < found["baseline"] * rho < 1
    assert report["resampling"] == {"items": len(TEXTS), "speakers": 6, "too_few_items": False}


def test_a_flat_tree_crosses_nothing_and_finds_nothing(file):
    gold = file("gold.txt", "The old ferry | brought the papers | to the island.")
    flat = compare(gold, ranking="exhaustivity >> star-phi")[0]
    assert (flat["uncrossed"], flat["found"]) == (100, 0)


def test_sisters_are_not_bundled_before_they_are_scored(file):
    """The structure is three φ in a row, so no node stands over just the first two."""
    tree = "a\t[S [NP gulls] [NP terns] [NP skuas]]"
    gold, items = file("gold.txt", "a\tgulls | terns skuas"), file("items.txt", tree)
    row = compare(gold, items=items, ranking="match-xp >> star-phi", lang="und")[0]
    assert (row["uncrossed"], row["found"]) == (100, 50)


def test_what_is_uncrossed_and_what_is_found():
    shape = TreeShape(list(range(8)), [(0, 7), (0, 5), (2, 5)], [(0, 2), (2, 3), (3, 5), (5, 7)])
    assert shape.count_phrases({3: 2, 5: 3, 6: 1}) == (3, 2, 2)
    assert shape.count_phrases({6: 1}) == (0, 0, 0)


def test_the_trivial_tree_halves_each_stretch_between_punctuation():
    analysis = analysis_of(one("red green blue pink, cats, dogs rats"))
    boundaries = trivial_tree(analysis, range(1, 7)).boundaries
    spans = [(0, 2), (0, 4), (2, 4), (0, 5), (0, 7), (5, 7)]
    assert [(boundary.start, boundary.end) for boundary in boundaries] == spans


def test_the_trivial_tree_stands_beside_any_other(readings):
    scores = compare(readings, rules="bf1990")
    assert 0 < scores[0]["trivial_found"] <= scores[0]["trivial_uncrossed"] < 100
    assert all("trivial tree" in scores.report(form) for form in ("text", "html", "latex"))


def test_another_tool_is_correlated_only_at_its_own_boundaries(study, file):
    system = file("s.txt", "The crew | painted the old boat || in the yard")
    said = "the:.1 crew:.2 :.6 painted:.3 the:.1 old:.2 boat:.2 :.15 in:.1 the:.1 yard:.2"
    scores = study({"s1/a": said}, "a\tThe crew painted the old boat in the yard", system=system)
    assert scores[0]["pause_correlation"] == -1
