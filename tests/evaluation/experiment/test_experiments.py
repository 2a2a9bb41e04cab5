"""A reading experiment: items, speakers, pauses, and the library's way to them."""

import csv
import io
import json
import pickle
import warnings
from statistics import fmean

import pandas as pd
import pytest
from helpers import grid

import prosody_tree
from prosody_tree import ProsodyError, ProsodyWarning, compare

ONE = "one\tWhen the tide turns, the boats leave.\n"
TWO = "two\tThe well-known skipper didn't wait.\n"
ITEMS = ONE + TWO
PAUSED = "when:.2 the:.1 tide:.3 turns:.4 :.5 the:.1 boats:.3 leave:.3"
TWICE = "when:.2 the:.1 tide:.3 turns:.4 :.2 the:.1 boats:.3 :.15 leave:.3"
SKIPPER = "the:.1 well:.2 known:.2 skipper:.4 :.12 didn't:.3 wait:.3"


@pytest.fixture
def scores(study):
    return study({"s1/one": PAUSED, "s2/one": TWICE, "s1/two": SKIPPER}, ITEMS, rules="bf1990")


def rows(scores, **wanted):
    return [row for row in scores.junctures() if row.items() >= wanted.items()]


def test_readings_are_brought_to_their_item(scores):
    assert "sentences:2|references:2" in scores.signature
    assert "items:items.txt|readings:3" in scores.signature
    report = json.loads(scores.report("json"))
    assert report["reference_agreement"]["f1"] == 66.7
    assert report["sentences"][0]["strengths"]["H s2"] == [0, 0, 0, 2, 0, 2, 0]


def test_the_item_supplies_the_punctuation_and_the_parse(study):
    tree = "one\t[S [NP When the tide] [VP turns [NP the boats leave]]]"
    punctuated, parsed = study({"s1/one": PAUSED}, ONE), study({}, tree)
    assert rows(punctuated, position=4)[0]["punctuation"] == "comma"
    assert [row["position"] for row in rows(parsed, phi_edge=1)] == [3, 4]


def test_each_speaker_has_a_row(scores):
    table = pd.DataFrame(scores.speakers()).set_index(["system", "speaker"]).loc["punctuation"]
    assert table.loc["s1", ["readings", "breaks", "precision", "recall"]].tolist() == [
        2,
        2,
        100,
        50,
    ]
    assert table["f1_with_others"].tolist() == [66.7, 66.7]


def test_each_reading_has_a_row_at_each_juncture(scores):
    names = "speaker", "pause", "duration_before", "human_strength", "human_share"
    found = [[row[name] for name in names] for row in rows(scores, item="one", position=4)]
    assert found == [["s1", 0.5, 0.4, 3, 1.0], ["s2", 0.2, 0.4, 2, 1.0]]
    assert len(list(csv.DictReader(io.StringIO(scores.report("csv"))))) == 6 + 6 + 4


def test_the_correlation_is_the_one_that_the_table_gives(scores):
    boundaries = pd.DataFrame(scores.junctures()).dropna(subset="index")
    readings = [reading for _, reading in boundaries.groupby(["sentence", "speaker"])]
    rhos = [r["index"].rank().corr(r["pause"].rank()) for r in readings if r["pause"].nunique() > 1]
    assert scores[0]["pause_correlation"] == pytest.approx(fmean(rhos), abs=1e-4)
    assert f"ρ = {fmean(rhos):.2f}" in scores.report("html")


def test_with_no_pause_there_is_no_correlation(study):
    with pytest.warns(ProsodyWarning):
        found = study({"s1/one": PAUSED.replace(" :.5", "")}, ITEMS)
    assert found[0]["pause_correlation"] is None
    assert "Pause against index" in found.report("html")


def test_two_items_are_too_few_for_an_interval(scores):
    report = json.loads(scores.report("json"))
    assert report["resampling"] == {"items": 2, "speakers": 2, "too_few_items": True}
    assert report["systems"][0]["intervals"]["f1"] == [0, 100]
    assert scores[0]["f1_low"] is None
    assert "too few items" in str(scores)
    assert "–" not in str(scores)


def test_a_filler_is_passed_over_and_its_time_is_a_pause(study):
    said = "um:.3 when:.2 the:.1 tide:.3 turns:.4 Uh:.2 :1.5 the:.1 boats:.3 leave:.3"
    assert rows(study({"s1/one": said}, ONE), position=4)[0]["pause"] == 1.7


def test_a_filler_that_the_item_has_is_a_word(study):
    found = study({"s1/a": "ah:.2 :.3 she:.1 uh:.1 left:.3"}, "a\tAh, she left.")
    assert [row["pause"] for row in found.junctures()] == [0.3, 0.1]


def test_an_unknown_word_stands_for_one_word(study):
    said = "the:.1 <unk>:.4 :.2 spn:.4 didn't:.3 wait:.3"
    assert [row["pause"] for row in study({"s1/two": said}, TWO).junctures()] == [0, 0.2, 0, 0]


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        (PAUSED.replace("boats", "ships"), "it has 'ships' where the item has 'boats'"),
        (PAUSED.removesuffix(" leave:.3"), "it stops before 'leave.'"),
        (f"{PAUSED} now:.2", "it has 'now' where the item has ended"),
    ],
)
def test_a_misread_item_is_named_and_left_out(study, said, cause):
    with pytest.warns(
        ProsodyWarning, match=f"one.TextGrid.*s2's reading of one is left out: {cause}"
    ):
        found = study({"s1/one": PAUSED, "s2/one": said, "s2/two": SKIPPER}, ITEMS)
    assert "readings:2" in found.signature


def test_filler_items_and_unread_items_are_reported(study):
    with pytest.warns(ProsodyWarning) as caught:
        study({"s1/one": PAUSED, "s1/filler3": "good:.2 day:.2"}, ITEMS)
    assert [str(w.message).rpartition(": ")[2] for w in caught] == ["filler3", "two"]


@pytest.mark.parametrize(
    ("first", "second", "naming"),
    [
        ("ann/one", "bo/ONE", None),
        ("ann_one", "one-bo", None),
        ("one/ann", "one/bo", "{item}/{speaker}"),
        ("day1/ann-one-take1", "day2/bo-one-take2", "{speaker}-{item}-*.TextGrid"),
        ("one/ann", "one/bo", "{item}/{speaker}.jsonl"),
    ],
)
def test_namings(study, first, second, naming):
    found = study({first: PAUSED, second: TWICE}, ONE, naming=naming)
    assert [(row["speaker"], row["breaks"]) for row in found.speakers()[::2]] == [
        ("ann", 1),
        ("bo", 2),
    ]


def test_tiers_name_the_speakers_and_a_turn_is_no_pause(study):
    tiers = {"ann - words": PAUSED, "bo - words": f":1.1 when:.2 :2 {TWICE.partition(' ')[2]}"}
    found = study({"list1/one": tiers}, ONE)
    assert rows(found, speaker="ann", position=4)[0]["pause"] is None
    assert rows(found, speaker="bo", position=4)[0]["pause"] == 0.2


@pytest.mark.parametrize("form", ["json", "conllu"])
def test_a_turn_is_no_pause_in_saved_output_either(file, form):
    tiers = {"ann - words": PAUSED, "bo - words": ":1.1 yes:.2"}
    tiers["ann - sentences"] = "when~the~tide~turns~the~boats~leave:2.2"
    phrasings = prosody_tree.Phraser().phrase_file(file("a.TextGrid", grid(tiers)), tier="ann")
    saved = file(f"saved.{form}", prosody_tree.dumps(phrasings, form))
    assert [row["pause"] for row in compare(saved).junctures()] == [0, 0, 0, None, 0, 0]


@pytest.mark.parametrize(
    ("name", "items", "naming", "message"),
    [
        ("one_two", ITEMS, None, "could be 'one' or 'two'"),
        ("first", ITEMS, None, r"nothing here is named after an item \(one, two\)"),
        ("one", ITEMS, "{word}", "--naming takes"),
        ("one", "When the tide turns.", None, "items.txt, line 1: this item has no id"),
        ("one", ITEMS.replace("two", "one"), None, "line 2: the id 'one' is already used at"),
        ("one", "", None, "there is no item here"),
    ],
)
def test_faults_in_a_study(study, name, items, naming, message):
    with pytest.raises(ProsodyError, match=message):
        study({name: PAUSED}, items, naming=naming)


@pytest.mark.parametrize("ids", [("one\t", "two\t"), ("", "")])
def test_a_system_file_has_each_item_once(study, file, ids):
    lines = "{}When the tide turns || the boats leave\n{}The well-known | skipper didn't wait\n"
    with warnings.catch_warnings(action="ignore"):
        found = study(
            {"s1/one": PAUSED, "s2/one": TWICE}, ITEMS, system=file("s.txt", lines.format(*ids))
        )
    assert (found[0]["name"], found[0]["f1"]) == ("s.txt", 80)


def test_marked_text_can_be_the_readings(file):
    gold = file("gold.txt", "one\twhen the tide turns || the boats leave\n")
    assert compare(gold, items=file("items.txt", ONE))[-1]["f1"] == 100


def test_without_items_the_user_is_told_of_them(scores, cli, tmp_path):
    (tmp_path / "study/s2/one.TextGrid").write_text(grid({"words": PAUSED}), "utf-8")
    result = cli("compare", tmp_path / "study", "--summary")
    assert "with --items they are readings of one item" in result.stderr
    assert "\n  s2 " in result.stdout


def test_the_command_gives_what_the_library_does(scores, cli, tmp_path):
    options = "--items", tmp_path / "items.txt", "--rules", "bf1990"
    assert cli("compare", tmp_path / "study", *options).stdout == scores.report()


def test_the_report_has_the_result_then_the_sentences_then_the_detail(scores):
    page = scores.report("html")
    parts = "Breaks, inside", "Pause against index", "<h2>Sentences", "Breaks by rule"
    assert sorted(parts, key=page.index) == list(parts)


def test_results_go_into_pandas_and_show_themselves(scores):
    assert pd.DataFrame(scores)["name"].tolist() == ["salience:bf1990", "punctuation"]
    assert "<caption><span>Breaks, inside sentences" in scores._repr_html_()
    assert pickle.loads(pickle.dumps(scores)).signature == scores.signature
    phrasings = prosody_tree.phrase("The ferry sank. We swam home.", rules="bf1990")
    assert pd.DataFrame(phrasings.records())["sentence"].tolist() == [1, 1, 2, 2]


def test_a_trained_model_stands_for_its_file(readings, tmp_path):
    with pytest.warns(ProsodyWarning, match="only"):
        model = prosody_tree.train("cart", readings, tmp_path / "mine.model", window=2)
    assert "from 10 sentences" in str(model)
    assert compare(readings, model_file=model)[0]["name"] == "cart:mine"
    assert prosody_tree.phrase("The ferry sank.", model_file=model)[0].model == "cart:mine"
    with pytest.raises(ProsodyError, match="also a corpus"):
        prosody_tree.train("cart", readings, readings)


@pytest.mark.parametrize(
    "options", [{"seed": -1}, {"pauses": 0.2}, {"naming": "{item}"}, {"colour": 1}, {"format": "x"}]
)
def test_a_bad_argument_is_an_error_of_ours(readings, options):
    with pytest.raises(ProsodyError):
        compare(readings, **options)


def test_the_shared_study(shared):
    study = shared / "cases/experiment"
    scores = compare(study / "recordings", items=study / "items.txt")
    assert "sentences:2|references:3" in scores.signature
    assert [row["speaker"] for row in scores.speakers()[::2]] == ["s01", "s02", "s03"]
    assert scores[0]["pause_correlation"] > 0.5
