"""benepar's real loading and parsing code, on a tiny untrained model that is built here."""

import shutil

import pytest
from helpers import check_tree, record

from prosody_tree import Phraser, ProsodyWarning

benepar = pytest.importorskip("benepar", reason='needs pip install ".[benepar]"')
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
TEXT = "The ferry (from Leith) didn’t sink."


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    import torch
    import transformers
    from benepar import nkutil, parse_chart

    folder = tmp_path_factory.mktemp("benepar")
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "the", "ferry", "r", "##r"]
    (folder / "vocab.txt").write_text("\n".join(pieces))
    transformers.BertTokenizerFast(str(folder / "vocab.txt"), model_max_length=40).save_pretrained(
        folder
    )
    config = transformers.BertConfig(
        vocab_size=len(pieces),
        hidden_size=8,
        num_hidden_layers=1,
        num_attention_heads=1,
        intermediate_size=8,
    )
    config.save_pretrained(folder)
    sizes = dict.fromkeys(("d_model", "d_label_hidden", "d_tag_hidden"), 8)
    flags = {"use_pretrained": True, "predict_tags": True, "force_root_constituent": True}
    hparams = nkutil.HParams(
        **sizes, **flags, use_chars_lstm=False, use_encoder=False, tag_loss_scale=1
    )
    torch.manual_seed(0)
    labels = {"": 0, "S": 1, "NP": 2, "VP": 3, "S::VP": 4}
    model = parse_chart.ChartParser({"NN": 0, "VBD": 1}, labels, None, hparams, str(folder))
    config.benepar = model.config
    config.save_pretrained(folder)
    torch.save(model.state_dict(), folder / "benepar_model.bin")
    return folder


@pytest.fixture(scope="module")
def neural(folder):
    return Phraser(parser="benepar", parser_model=folder)


def test_our_tokens_go_in_and_its_tree_is_used(neural):
    (phrasing,) = neural.phrase(TEXT)
    check_tree(phrasing)
    result, plain = record(phrasing), record(Phraser().phrase(TEXT)[0])
    assert [t["text"] for t in result["tokens"]] == [t["text"] for t in plain["tokens"]]
    assert result["syntax"][0] == {"label": "TOP", "start": 0, "end": len(result["tokens"])}


def test_sentences_go_in_batches_and_keep_their_order(neural, monkeypatch):
    sizes, parse = [], benepar.parse_chart.ChartParser.parse

    def counted(self, batch, **options):
        sizes.append(len(batch))
        return parse(self, batch, **options)

    monkeypatch.setattr(benepar.parse_chart.ChartParser, "parse", counted)
    lines = [f"Boat {k} sank." for k in range(70)]
    assert [p.text for p in neural.phrase("\n".join(lines))] == lines
    assert sizes == [70]


@pytest.mark.parametrize("long", ["the ferry " * 30, "r" * 60], ids=["words", "sub-words"])
def test_a_long_sentence_falls_back_with_a_warning(neural, long):
    with pytest.warns(ProsodyWarning, match="line 2: too long for benepar"):
        short, fallen = neural.phrase(f"{TEXT}\n{long}", format="lines")
    assert record(short)["syntax"][0]["label"] == "TOP"
    assert fallen == Phraser(parser="speech").phrase(long)[0]


def test_the_command_line_loads_a_folder_or_says_how_to_get_a_model(cli, folder, tmp_path):
    options = "phrase", TEXT, "--parser", "benepar", "--parser-model"
    assert "Leith" in cli(*options, folder).stdout
    assert "benepar.download('benepar_xx')" in cli(*options, "benepar_xx", status=1).stderr
    assert "cannot load this benepar model" in cli(*options, tmp_path, status=1).stderr


def test_a_model_saved_by_an_old_transformers_loads(neural, folder, tmp_path):
    import torch

    old = shutil.copytree(folder, tmp_path / "old")
    weights = torch.load(old / "benepar_model.bin")
    weights["pretrained_model.embeddings.position_ids"] = torch.arange(512)[None]
    torch.save(weights, old / "benepar_model.bin")
    assert Phraser(parser="benepar", parser_model=old).phrase(TEXT) == neural.phrase(TEXT)


def test_an_installed_model_that_is_damaged_is_not_called_missing(cli, tmp_path, monkeypatch):
    (tmp_path / "models/benepar_xx").mkdir(parents=True)
    monkeypatch.setattr("nltk.data.path", [str(tmp_path)])
    options = "--parser", "benepar", "--parser-model", "benepar_xx"
    assert "cannot load this benepar model" in cli("phrase", TEXT, *options, status=1).stderr


@pytest.mark.parametrize("text", ["The ferry.\u200e", "\u200e", "the \u00ad ferry \u0301 \ufffd"])
def test_invisible_characters_are_parsed_and_kept(neural, text):
    (phrasing,) = neural.phrase(text, format="lines")
    assert (phrasing.text, record(phrasing)["parser"]) == (text, "benepar")
