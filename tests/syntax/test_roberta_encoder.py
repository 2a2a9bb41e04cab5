"""These tests download `FacebookAI/roberta-base` from Hugging Face, once."""

import numpy as np
import pytest

from prosody_tree import ProsodyError
from prosody_tree.syntax import roberta_files
from prosody_tree.syntax.roberta_encoder import END, MOST_SUBWORDS, START, Adapter, load_encoder

pytest.importorskip("tokenizers", reason="the extra 'roberta' is not installed")
pytest.importorskip("huggingface_hub", reason="the extra 'roberta' is not installed")


def row(text):
    return [START, *(k for word in text.split() for k in load_encoder().split(f" {word}")), END]


def test_the_states_are_those_of_transformers_with_the_adapters_merged():
    torch = pytest.importorskip("torch")
    transformers = pytest.importorskip("transformers")
    config = transformers.RobertaConfig(
        vocab_size=50265,
        max_position_embeddings=514,
        type_vocab_size=1,
        layer_norm_eps=1e-5,
        num_hidden_layers=2,
    )
    reference = transformers.RobertaModel.from_pretrained(
        roberta_files.roberta_folder(), config=config, add_pooling_layer=False
    )
    random = np.random.default_rng(0)
    adapter = Adapter(*(random.normal(0, 0.1, s).astype("f") for s in [(4, 768), (3072, 4)]))
    rows = [row("The ferry from Okinoshima was late."), row("Yes.")]
    found = load_encoder().states(rows, [1, 2], {(2, "intermediate"): adapter})
    with torch.no_grad():
        reference.encoder.layer[1].intermediate.dense.weight += torch.tensor(
            adapter.up @ adapter.down
        )
        for subwords, states in zip(rows, found, strict=True):
            expected = reference(torch.tensor([subwords]), output_hidden_states=True).hidden_states
            np.testing.assert_allclose(states, torch.cat(expected[1:]), atol=1e-3)


def test_a_row_has_the_same_states_in_any_batch():
    short, long = row("The ferry sank."), row("We swam to the island and waited. " * 20)
    (alone,) = load_encoder().states([short], [2])
    together = list(load_encoder().states([long, short] * 4, [2]))
    assert [states.shape[1] for states in together] == [len(long), len(short)] * 4
    for states in together[1::2]:
        np.testing.assert_allclose(states, alone, atol=1e-4)


def test_any_text_has_a_few_subwords():
    split = load_encoder().split
    assert split(" didn’t") == split(" didn't")
    assert len(split("渡船" * 99)) == MOST_SUBWORDS
    assert split("") and split("\ud800")
    assert {START, END}.isdisjoint(split("<s></s>"))


def test_a_folder_serves_in_place_of_the_download(tmp_path, monkeypatch):
    for name in roberta_files.WEIGHTS, roberta_files.TOKENISER:
        (tmp_path / name).symlink_to(roberta_files.roberta_folder() / name)
    expected = load_encoder().split(" ferry")
    monkeypatch.setattr("huggingface_hub.try_to_load_from_cache", None)
    assert load_encoder(str(tmp_path)).split(" ferry") == expected


def test_the_cached_encoder_needs_no_network(monkeypatch):
    folder = roberta_files.roberta_folder()
    monkeypatch.setattr("huggingface_hub.model_info", None)
    monkeypatch.setattr("huggingface_hub.snapshot_download", None)
    assert roberta_files.is_downloaded()
    assert roberta_files.roberta_folder() == folder


def test_a_folder_with_other_files_is_refused(tmp_path):
    with pytest.raises(ProsodyError, match="nowhere: this is not a folder"):
        load_encoder(str(tmp_path / "nowhere"))
    with pytest.raises(ProsodyError, match=r"model\.safetensors: cannot read this file"):
        load_encoder(str(tmp_path))
    (tmp_path / "model.safetensors").write_bytes(b"other weights")
    with pytest.raises(ProsodyError, match=r"model\.safetensors: this file is damaged, or is not"):
        load_encoder(str(tmp_path))
