"""A benepar model of the size of `benepar_en3`, with random weights. It is good only for timing.

That model is T5-small under two layers of benepar's own encoder, at benepar's default sizes. T5's
vocabulary is a download, so our parser's subwords, which are about as many, stand in for it.
"""

from pathlib import Path

import tokenizers
import torch
import transformers
from benepar import nkutil, parse_chart

from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS

_SIZES = {"d_model": 1024, "num_layers": 2, "num_heads": 8, "d_kv": 64, "d_ff": 2048}
_SIZES |= {"d_label_hidden": 256, "d_tag_hidden": 256, "encoder_max_len": 512}
_DROPOUTS = "morpho_emb_dropout", "relu_dropout", "residual_dropout", "attention_dropout"
_FLAGS = "use_pretrained", "use_encoder", "predict_tags", "force_root_constituent"


def save(folder: Path) -> None:
    ours = ModelFile.load(MODELS / "en-parser.model")
    _tokeniser(ours.json("subwords.json")).save_pretrained(folder)
    config = transformers.T5Config()  # its defaults are T5-small
    config.save_pretrained(folder)
    settings = nkutil.HParams(
        **_SIZES,
        **dict.fromkeys(_DROPOUTS, 0.1),
        **dict.fromkeys(_FLAGS, True),
        use_chars_lstm=False,
        tag_loss_scale=1,
    )
    tags = {tag: k for k, tag in enumerate(ours.json("tags.json")[1:])}
    labels = {"": 0} | {"::".join(chain): k for k, chain in enumerate(ours.json("chains.json"), 1)}
    torch.manual_seed(0)
    model = parse_chart.ChartParser(tags, labels, None, settings, str(folder))
    config.benepar = model.config
    config.save_pretrained(folder)
    torch.save(model.state_dict(), folder / "benepar_model.bin")


def _tokeniser(subwords: list[str]) -> transformers.T5TokenizerFast:
    pieces = [word[2:] if word.startswith("##") else f"▁{word}" for word in subwords]
    scored = [(piece, -1.0) for piece in ["<pad>", "</s>", "<unk>", *pieces]]
    backend = tokenizers.Tokenizer(tokenizers.models.Unigram(scored, unk_id=2))
    backend.normalizer = tokenizers.normalizers.Lowercase()
    backend.pre_tokenizer = tokenizers.pre_tokenizers.Metaspace()
    backend.post_processor = tokenizers.processors.TemplateProcessing(
        single="$A </s>", special_tokens=[("</s>", 1)]
    )
    return transformers.T5TokenizerFast(tokenizer_object=backend, extra_ids=0, model_max_length=512)
