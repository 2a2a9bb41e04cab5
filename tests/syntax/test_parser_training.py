"""Training each parser on two sentences, and running the model that is exported.

These tests download both pretrained encoders from Hugging Face, once.
"""

import importlib
from pathlib import Path

import pytest

from prosody_tree.base.sentence import Constituent
from prosody_tree.syntax.neural.network import BundledNetwork, Window
from prosody_tree.syntax.neural.roberta_network import RobertaNetwork
from prosody_tree.syntax.roberta_encoder import load_encoder

for module in "torch", "onnx", "safetensors", "tokenizers", "huggingface_hub":
    pytest.importorskip(module, reason="the extras 'train' and 'roberta' are not installed")

NETWORKS = {
    "neural": BundledNetwork,
    "roberta": lambda model: RobertaNetwork(model, load_encoder()),
}
#: The sentences have the same number of words but not of subwords, so one of them is padded.
TREES = {
    "Okoye outmanoeuvred us": ("NNP VBD PRP", [("S", 0, 3), ("NP", 0, 1), ("VP", 1, 3)]),
    "The ferry sank": ("DT NN VBD", [("S", 0, 3), ("NP", 0, 2), ("VP", 2, 3)]),
}


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::UserWarning")
@pytest.mark.filterwarnings("ignore::torch.jit.TracerWarning")
@pytest.mark.parametrize("parser", NETWORKS)
def test_the_exported_model_gives_the_parses_that_were_learned(parser, monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")
    script = importlib.import_module("train_parser")
    example = importlib.import_module("parser_training.examples").Example
    trees = [
        example(
            words=tuple(text.split()),
            tags=tuple(tags.split()),
            constituents=tuple(Constituent(*span) for span in spans),
            heads=(1, -1, 1),
            relations=("dep",) * 3,
            our_tokens=(0, 1, 2),
        )
        for text, (tags, spans) in TREES.items()
    ]
    load, schedule, model_of, _ = script.PARSERS[parser]
    script.torch.manual_seed(0)
    monkeypatch.setattr(script.schedule, "_STEP_WORDS", 10)  # a step for each pair of sentences
    monkeypatch.setattr(script.schedule, "_BATCH_WORDS", 10)
    learner = script.Learner(load(None), trees)
    short = schedule._replace(epochs=1, first_cycle=1, steered_from=0, craft=0)
    script.schedule.train(learner, script.schedule.Data(trees * 20, [], []), short, tmp_path / "c")

    network = NETWORKS[parser](model_of(learner))
    predictions = network.predict([Window(tree.words, [""] * 3) for tree in trees])
    for tree, (chances, constituents) in zip(trees, predictions, strict=True):
        assert tuple(constituents) == tree.constituents
        assert tuple(network.likeliest_tags(chances, [()] * 3)) == tree.tags
