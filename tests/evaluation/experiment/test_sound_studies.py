"""`compare` and `train` on sound files."""

import csv
import json
import shutil
import warnings

import numpy as np
import pytest
from helpers import grid
from recordings import EXAMPLES, TEXTS, save, silence, speech

from prosody_tree import ProsodyError, ProsodyWarning, align, compare, train
from prosody_tree.evaluation.reports import players

ITEMS = EXAMPLES / "items.csv"


@pytest.fixture(scope="module")
def scores():
    with warnings.catch_warnings(action="error", category=ProsodyWarning):
        return compare(EXAMPLES / "recordings", items=ITEMS, jobs=2)


@pytest.fixture
def folder(tmp_path):
    """Two readings by one speaker."""
    for item in "1_early", "1_late":
        save(tmp_path / f"study/s2_{item}.wav", speech(item, "s2"))
    return tmp_path / "study"


def readings(scores):
    return scores[0]["readings"]


def test_a_folder_of_sound_is_compared_and_nothing_is_written(scores):
    assert (scores[0]["speakers"], readings(scores)) == (3, 12)
    assert "aligner:pocketsphinx" in scores.signature
    assert "Left out" not in scores.report()
    assert {path.suffix for path in (EXAMPLES / "recordings").iterdir()} == {".ogg"}


def test_each_cue_is_greater_at_the_comma_than_elsewhere(scores):
    rows = scores.junctures()
    for cue in "pause", "lengthening", "pitch_reset":
        at_comma, elsewhere = (
            [row[cue] for row in rows if row[cue] is not None and ("," in row["word_before"]) == x]
            for x in (True, False)
        )
        assert sum(at_comma) / len(at_comma) > sum(elsewhere) / len(elsewhere) + 0.2


def test_every_report_has_the_cues(scores):
    cues = ["lengthening", "pitch_reset", "intensity_change"]
    assert next(csv.reader(scores.report("csv").splitlines()))[-3:] == cues
    correlations = json.loads(scores.report("json"))["cue_correlations"]
    assert [c["cue"] for c in correlations] == cues
    assert scores[0]["lengthening_correlation"] == correlations[0]["rho"] > 0
    assert "Index against the other cues" in scores.report()


def test_the_page_has_a_plot_for_each_condition_and_a_button_for_each_reading(scores, monkeypatch):
    page, summary = scores.report("html"), scores.report("html", summary=True)
    assert page.count('class="play"') == 12
    assert summary.count('class="cues"') == 2
    assert "<script" not in summary
    monkeypatch.setattr(players, "MOST_MINUTES", 0.1)
    assert "readings have no play button" in scores.report("html")


def test_a_corrected_textgrid_beside_a_sound_file_is_used(folder):
    (result,) = align(folder / "s2_1_early.wav", items=ITEMS)
    as_aligned = compare(folder, items=ITEMS).junctures()
    path = folder / "s2_1_early.TextGrid"
    path.write_text(path.read_text().replace('name = "phones"', 'name = "notes"'))
    corrected = compare(folder, items=ITEMS).junctures()
    assert result.textgrid == str(path)
    assert [row["pause"] for row in corrected] == [row["pause"] for row in as_aligned]
    assert {row["sentence"] for row in corrected if row["lengthening"] is None} == {"1_early"}


def test_sound_in_another_folder_than_its_textgrids_is_not_counted_twice(folder):
    align(folder, folder / "aligned", items=ITEMS)
    with pytest.warns(ProsodyWarning, match="some sound files are not read"):
        assert readings(compare(folder, items=ITEMS)) == 2


def test_a_copy_in_a_subfolder_is_not_counted_twice(folder):
    align(folder, items=ITEMS)
    save(folder / "raw/s2_1_late.wav", speech("1_late", "s2"))
    with pytest.warns(ProsodyWarning, match="copies of others.*: raw/s2_1_late.wav"):
        assert readings(compare(folder, items=ITEMS)) == 2


def test_a_long_pause_does_not_divide_the_sentence_and_a_skipped_one_is_named(tmp_path):
    text = "while the crew painted the hull dried in the sun"
    before, after = np.split(speech("1_early", "s2"), [24_000])
    path = save(tmp_path / "a.wav", before, silence(1), after, text=text)
    assert len(compare(path).junctures()) == 9
    save(path, speech("1_early", "s2"), text=f"{TEXTS['1_early']} Nobody mentioned the cargo.")
    with pytest.warns(ProsodyWarning, match="'Nobody mentioned the cargo.' was skipped"):
        assert len(compare(path).junctures()) == 9


def test_timed_words_in_another_language_are_read_beside_a_stray_sound_file(tmp_path, file):
    file("a.TextGrid", grid({"words": "Lodě:.3 :.3 pluly:.3"}))
    save(tmp_path / "a.wav", speech("1_early"))
    save(tmp_path / "test.wav", speech("1_early"), text="Raz dva.")
    with pytest.warns(ProsodyWarning, match="1 sound file cannot be aligned: the bundled aligner"):
        assert readings(compare(tmp_path, lang="cs")) == 1


def test_misread_and_unreadable_recordings_are_named_and_left_out(folder):
    save(folder / "s2_2_early.wav", silence(1))
    save(folder / "practice.wav", speech("1_early"))
    wrong = TEXTS["2_late"].replace("pilot", "commissioner")
    save(folder / "s2_2_late.wav", speech("2_late", "s2"))
    items = folder.parent / "items.csv"
    items.write_text(ITEMS.read_text().replace(TEXTS["2_late"], wrong))
    with pytest.warns(ProsodyWarning) as caught:
        scores = compare(folder, items=items)
    assert readings(scores) == 2
    left_out = "Left out: 3 recordings (practice.wav, s2_2_early.wav, s2_2_late.wav)."
    assert all(left_out in scores.report(form) for form in ("text", "html"))
    messages = " ".join(str(warning.message) for warning in caught)
    assert "s2_2_early.wav: left out, since this recording is silent" in messages
    assert "we have no text for practice.wav" in messages
    assert "s2_2_late.wav: this sentence is left out: another word was heard" in messages
    with pytest.warns(ProsodyWarning):
        kept = compare(folder, items=items, keep_misread=True)
    assert readings(kept) == 3
    assert "misread:kept" in kept.signature


def test_sound_with_no_text_says_how_to_give_one(folder):
    with pytest.raises(ProsodyError, match=r"put it in s2_1_early\.txt and so on, or give --items"):
        compare(folder)


def test_one_sound_file_with_its_text_is_a_gold(folder):
    (folder / "s2_1_late.lab").write_text(TEXTS["1_late"].upper())
    rows = compare(folder / "s2_1_late.wav").junctures()
    assert [row["word_before"] for row in rows if row["human_strength"]] == ["HULL,"]


def test_a_manifest_says_what_each_sound_file_is(folder, file):
    shutil.move(folder / "s2_1_early.wav", folder / "take07.webm")
    rows = "file,speaker,item,condition\ntake07.webm,p9,1,early\ns2_1_late.wav,p9,1,late\n"
    with pytest.warns(ProsodyWarning, match="they have no reading"):
        scores = compare(folder, items=ITEMS, manifest=file("manifest.csv", rows))
    assert {(row["speaker"], row["condition"]) for row in scores.junctures()} == {
        ("p9", "early"),
        ("p9", "late"),
    }


@pytest.mark.parametrize(("model", "done"), [("cart", "from 2 sentences"), ("optimality", "Wrote")])
def test_a_model_is_trained_on_sound(folder, tmp_path, model, done):
    with pytest.warns(ProsodyWarning):
        assert done in train(model, folder, tmp_path / "trained", items=ITEMS).report
    assert (tmp_path / "trained").stat().st_size > 0
