"""These tests download `facebook/wav2vec2-base-960h` from Hugging Face, once."""

import pytest
from recordings import TEXTS, labels, save, silence, speech, tiers

from prosody_tree import ProsodyError, ProsodyWarning, align
from prosody_tree.base.downloads import model_folder
from prosody_tree.sound.audio import RATE

pytest.importorskip("transformers", reason="the extra 'wav2vec2' is not installed")
MODEL = "facebook/wav2vec2-base-960h"


def test_a_ctc_model_finds_a_pause_and_a_wrong_word(tmp_path):
    first, second = speech("1_late"), speech("2_late")
    text = f"{TEXTS['1_late']} {TEXTS['2_late']}"
    save(tmp_path / "right.wav", first, silence(0.6), second, text=text)
    save(tmp_path / "wrong.wav", first, text=TEXTS["1_late"].replace("crew", "bishops"))
    with pytest.warns(ProsodyWarning, match="wrong.wav: .*'bishops'"):
        right, wrong = align(tmp_path, aligner=MODEL)
    assert (right.status, wrong.status) == ("aligned", "misread")
    words = tiers(right.textgrid)["words"]
    assert labels(words) == text
    assert words[10].end == pytest.approx(len(first) / RATE, abs=0.2)
    assert words[11].start == pytest.approx(len(first) / RATE + 0.6, abs=0.1)
    assert words[1].end == words[2].start


def test_a_folder_that_holds_no_model_is_refused(tmp_path):
    path = save(tmp_path / "a.wav", speech("1_late"), text=TEXTS["1_late"])
    with pytest.raises(ProsodyError, match="is not a wav2vec2 CTC model"):
        align(path, aligner=tmp_path)


def test_a_failed_download_is_a_clear_error(monkeypatch):
    def refuse(*_arguments, **_options):
        raise ConnectionError("no route")

    monkeypatch.setattr("huggingface_hub.model_info", refuse)
    with pytest.raises(
        ProsodyError, match=r"cannot download no/model from Hugging Face \(no route"
    ):
        model_folder("no/model", [["config.json"]], "*.json", "wav2vec2")
