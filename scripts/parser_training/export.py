"""The trained network to a model file, in ONNX.

Its weights are stored in eight bits, to keep the file small, and become floats as it is loaded.
Arithmetic in eight bits would be quicker, but a last-digit difference between two processors
would then change how a number is rounded, and with it one parse in ten.
"""

import io
from collections.abc import Iterator
from typing import cast

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.nn import functional

from parser_training import schedule
from parser_training.examples import TAGS
from parser_training.learner import CUT_OFF, PRETRAINED_SHA256, Learner
from parser_training.network import WIDTH, Layer, Network, attention
from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.syntax.neural import tables
from prosody_tree.syntax.neural.network import EMBEDDINGS, OUTPUTS, Inputs, inputs_for
from prosody_tree.syntax.neural.subwords import Vocabulary

#: The fewest numbers in a product's table that is stored in eight bits. The chart's have fewer.
_LARGE = 90_000


class _Batch(nn.Module):
    """The network for sentences of one length. Only attention sees their subwords padded."""

    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, *inputs: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        embedded, shapes, given_tags, positions, padded, padding, unpadded, *rest = inputs
        firsts, lasts, starts, ends = rest
        network, encoder = self.network, self.network.encoder
        features = network.shapes(shapes) + network.given_tags(given_tags)
        x = encoder.norm(embedded + functional.embedding(positions, encoder.positions) + features)
        for layer in cast(list[Layer], encoder.layers):
            query, key, value = (functional.embedding(padded, p) for p in layer.projections(x))
            attended = attention(query, key, value, padding[:, None, None, :]).reshape(-1, WIDTH)
            x = layer.after_attention(x, functional.embedding(unpadded, attended))
        words = network.in_context(x, firsts, lasts)
        gains, chains = network.gains(network.spans(words, starts, ends), CUT_OFF)
        return network.tags(words[:, 1:-1]).softmax(-1), gains, chains


def model_file(learner: Learner) -> ModelFile:
    """Return the model."""
    settings = {
        "encoder": "sentence-transformers/all-MiniLM-L6-v2",
        "encoder_sha256": PRETRAINED_SHA256,
        "epochs": schedule.EPOCHS,
        "encoder_rate": schedule.ENCODER_RATE,
        "head_rate": schedule.HEAD_RATE,
        "cut_off": CUT_OFF,
    }
    members = {
        **network_members(learner.network, learner.vocabulary),
        "subwords.json": as_member(learner.subwords),
        "tags.json": as_member(TAGS),
        "chains.json": as_member(learner.chains[1:]),
    }
    return ModelFile("parser", "en", list(schedule.FILES.values()), settings, members)


def network_members(network: Network, vocabulary: Vocabulary) -> dict[str, bytes]:
    """Return the graph, and apart from it the large tables."""
    embeddings = tables.Quantised.from_floats(
        network.encoder.subwords.weight.detach().numpy(), across=1
    )
    sentences = ["The", "ferryman", "rowed"], ["We", "swam", "home"]
    sample = inputs_for([(vocabulary.encode(words), [0] * 3) for words in sentences], embeddings)
    axes = {
        name: {axis: f"{name}_{axis}" for axis in range(values.ndim) if values.shape[axis] != WIDTH}
        for name, values in sample._asdict().items()
    }
    torch.onnx.export(
        _Batch(network).eval(),
        tuple(map(torch.from_numpy, sample)),
        file := io.BytesIO(),  # type: ignore[arg-type]
        input_names=list(Inputs._fields),
        output_names=OUTPUTS,
        dynamic_axes=axes | {name: {0: f"{name}_0", 1: f"{name}_1"} for name in OUTPUTS},
        opset_version=20,
        dynamo=False,
    )
    model = onnx.load_from_string(file.getvalue())
    large = {EMBEDDINGS: embeddings, **dict(_taken_out(model.graph))}
    return {"network.onnx": model.SerializeToString(), **tables.as_members(large)}


def _taken_out(graph: onnx.GraphProto) -> Iterator[tuple[str, tables.Quantised]]:
    """Yield the large tables of the products, and leave in the graph only their shapes."""
    users = {name: node.op_type for node in graph.node for name in node.input}
    for table in graph.initializer:
        if np.prod(table.dims) >= _LARGE and users[table.name] in ("Gemm", "MatMul", "LSTM"):
            inputs = 0 if users[table.name] == "MatMul" else -1  # the axis that is summed over
            yield (
                table.name,
                tables.Quantised.from_floats(numpy_helper.to_array(table), across=inputs),
            )
            onnx.external_data_helper.set_external_data(table, "given at run time")
            table.ClearField("raw_data")
