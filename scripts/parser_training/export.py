"""The trained network to a model file: ONNX for one sentence, with its weights in eight bits."""

import tempfile
from pathlib import Path

import onnx
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import Tensor, nn

from parser_training import batches, schedule
from parser_training.examples import TAGS
from parser_training.learner import CUT_OFF, PRETRAINED_SHA256, Learner
from parser_training.network import Network
from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.syntax.neural.network import INPUTS, OUTPUTS


class _SmallEmbedding(nn.Module):
    """A table in eight bits, with a scale for each row."""

    def __init__(self, table: Tensor) -> None:
        super().__init__()
        scales = table.abs().amax(1, keepdim=True) / 127
        self.scales = nn.Buffer(scales)
        self.rows = nn.Buffer((table / scales).round().to(torch.int8))

    def forward(self, numbers: Tensor) -> Tensor:
        return self.rows[numbers].float() * self.scales[numbers]


class _OneSentence(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, *inputs: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        *row, starts, ends = inputs
        words = self.network.words(*(values[None] for values in row))
        gains, chains = self.network.gains(self.network.spans(words, starts, ends), CUT_OFF)
        return self.network.tags(words[:, 1:-1]).softmax(-1)[0], gains[0], chains[0]


def model_file(learner: Learner) -> ModelFile:
    """Return the model. The learner's embeddings are made small in place, so it is spent."""
    encoder = learner.network.encoder
    encoder.add_module("subwords", _SmallEmbedding(encoder.subwords.weight))
    words = ["The", "ferryman", "rowed"]
    subwords, shapes, firsts, lasts = map(torch.tensor, learner.vocabulary.encode(words))
    sample = subwords, shapes, 0 * subwords, firsts, lasts, *batches.spans(len(words))
    with tempfile.TemporaryDirectory() as folder:
        full, small = Path(folder, "full.onnx"), Path(folder, "small.onnx")
        torch.onnx.export(
            _OneSentence(learner.network).eval(),
            sample,
            full,
            input_names=INPUTS,
            output_names=OUTPUTS,
            dynamic_axes={name: {0: f"{name}_size"} for name in (*INPUTS, *OUTPUTS)},
            opset_version=20,
            dynamo=False,
        )
        quantize_dynamic(
            full,
            small,
            op_types_to_quantize=["MatMul", "LSTM"],
            per_channel=True,
            reduce_range=True,  # or sums overflow on processors without VNNI, and parses differ
            weight_type=QuantType.QInt8,
            nodes_to_exclude=_of_the_chart(full),
        )
        weights = small.read_bytes()
    settings = {
        "encoder": "sentence-transformers/all-MiniLM-L6-v2",
        "encoder_sha256": PRETRAINED_SHA256,
        "epochs": schedule.EPOCHS,
        "encoder_rate": schedule.ENCODER_RATE,
        "head_rate": schedule.HEAD_RATE,
        "cut_off": CUT_OFF,
    }
    members = {
        "network.onnx": weights,
        "subwords.json": as_member(learner.subwords),
        "tags.json": as_member(TAGS),
        "chains.json": as_member(learner.chains[1:]),
    }
    return ModelFile("parser", "en", list(schedule.FILES.values()), settings, members)


def _of_the_chart(path: Path) -> list[str]:
    """Name the products that give tags, labels and gains. They are small, and need each bit."""
    nodes = onnx.load(path).graph.node
    wide = ("/encoder/", "/as_start/", "/as_end/", "/opens/", "/closes/")
    return [n.name for n in nodes if n.op_type == "MatMul" and not any(w in n.name for w in wide)]
