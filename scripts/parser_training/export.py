"""The trained network to a model file, in ONNX.

Its weights are stored in eight bits, to keep the file small, and become floats as it is loaded.
Arithmetic in eight bits would be quicker, but a last-digit difference between two processors
would then change how a number is rounded, and with it one parse in ten.
"""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import cast

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.nn import functional

from parser_training import minilm, roberta
from parser_training.examples import TAGS
from parser_training.learner import CUT_OFF, Learner
from parser_training.network import WIDTH, Network
from parser_training.schedule import FILES, Schedule
from parser_training.transformer import PRETRAINED_NAMES, Layer
from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.syntax import roberta_encoder, roberta_files
from prosody_tree.syntax.neural import tables
from prosody_tree.syntax.neural.network import (
    EMBEDDINGS,
    GRAPH,
    OUTPUTS,
    EncodedWindow,
    Inputs,
    inputs_for,
)
from prosody_tree.syntax.neural.roberta_network import HEAD_INPUTS, HINTS, adapter_table
from prosody_tree.syntax.neural.subwords import WordPieces

#: The fewest numbers in a product's table that is stored in eight bits. The chart's have fewer.
_LARGE = 90_000


class _Graph(nn.Module):
    """What a model file's graph computes, for a batch of sentences of one length."""

    input_names: Sequence[str]
    #: The size of the vector that the graph is given for each subword.
    width: int

    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def features(self, shapes: Tensor, given_tags: Tensor) -> Tensor:
        features: Tensor = self.network.shapes(shapes) + self.network.given_tags(given_tags)
        return features

    def outputs(self, encoded: Tensor, *places: Tensor) -> tuple[Tensor, ...]:
        firsts, lasts, starts, ends = places
        network = self.network
        words = network.in_context(encoded, firsts, lasts)
        gains, chains = network.gains(network.spans(words, starts, ends), CUT_OFF)
        return network.tags(words[:, 1:-1]).softmax(-1), gains, chains


class _WholeNetwork(_Graph):
    """The bundled encoder and the heads. Only attention sees the subwords padded."""

    input_names, width = Inputs._fields, WIDTH

    def forward(self, *inputs: Tensor) -> tuple[Tensor, ...]:
        embedded, shapes, given_tags, positions, padded, padding, unpadded, *places = inputs
        encoder = cast(minilm.Encoder, self.network.encoder)
        features = self.features(shapes, given_tags)
        x = encoder.norm(embedded + functional.embedding(positions, encoder.positions) + features)
        for layer in cast(list[Layer], encoder.layers):
            query, key, value = (functional.embedding(padded, p) for p in layer.projections(x))
            attended = layer.attention(query, key, value, padding[:, None, None, :])
            x = layer.after_attention(
                x, functional.embedding(unpadded, attended.reshape(-1, WIDTH))
            )
        return self.outputs(x, *places)


class _Heads(_Graph):
    """All that follows RoBERTa's layers."""

    input_names, width = HEAD_INPUTS, roberta_encoder.WIDTH

    def forward(self, *inputs: Tensor) -> tuple[Tensor, ...]:
        states, shapes, given_tags, *places = inputs
        encoder = cast(roberta.Encoder, self.network.encoder)
        encoded = encoder.with_features(states, self.features(shapes, given_tags))
        return self.outputs(encoded, *places)


def neural_model(learner: Learner) -> ModelFile:
    """Return the model of the bundled parser, which has the whole network."""
    encoder = cast(minilm.Encoder, learner.network.encoder)
    members = {
        **_members(learner, _WholeNetwork, {EMBEDDINGS: _by_rows(encoder.subwords.weight)}),
        "subwords.json": as_member(list(cast(WordPieces, learner.vocabulary).numbers)),
    }
    settings = {"encoder": minilm.NAME, "encoder_sha256": minilm.SHA256}
    return _model(members, minilm.SCHEDULE, settings)


def roberta_model(learner: Learner) -> ModelFile:
    """Return the model of `--parser roberta`, which has only the adapters and the heads."""
    encoder = cast(roberta.Encoder, learner.network.encoder)
    ours = {published: name for name, published in PRETRAINED_NAMES.items()}
    adapters = {
        adapter_table(number, name, part): _by_rows(
            layer.get_parameter(f"{ours[published]}.{part}")
        )
        for number, layer in enumerate(encoder.layers, 1)
        if number > roberta.UNADAPTED
        for name, published in roberta_encoder.LINEAR_MAPS.items()
        for part in roberta_encoder.Adapter._fields
    }
    settings = {
        "encoder": roberta_files.NAME,
        "adapted_layers": list(range(roberta.UNADAPTED + 1, roberta.LAYERS + 1)),
        "rank": roberta.RANK,
    }
    members = _members(learner, _Heads, {**adapters, HINTS: _by_rows(encoder.hint_table())})
    return _model(members, roberta.SCHEDULE, settings)


def _model(
    members: dict[str, bytes], schedule: Schedule, settings: Mapping[str, object]
) -> ModelFile:
    of_training = {
        "epochs": schedule.epochs,
        "encoder_rate": schedule.encoder_rate,
        "head_rate": schedule.head_rate,
        "cut_off": CUT_OFF,
    }
    return ModelFile("parser", "en", list(FILES.values()), {**settings, **of_training}, members)


def _by_rows(weights: Tensor) -> tables.Quantised:
    return tables.Quantised.from_floats(weights.detach().numpy(), across=1)


def _members(
    learner: Learner, kind: type[_Graph], other_tables: Mapping[str, tables.Quantised]
) -> dict[str, bytes]:
    """Return the graph, its labels, and apart from it the large tables."""
    sentences = ["The", "ferryman", "rowed"], ["We", "swam", "home"]
    rows = [EncodedWindow(learner.vocabulary.encode(words), [0] * 3) for words in sentences]
    embedded = np.zeros((sum(len(row.encoded.subwords) for row in rows), kind.width), np.float32)
    sample = {name: getattr(inputs_for(rows, embedded), name) for name in kind.input_names}
    axes = {
        name: {
            axis: f"{name}_{axis}" for axis, size in enumerate(values.shape) if size != kind.width
        }
        for name, values in sample.items()
    }
    torch.onnx.export(
        kind(learner.network).eval(),
        tuple(map(torch.from_numpy, sample.values())),
        file := io.BytesIO(),  # type: ignore[arg-type]
        input_names=list(sample),
        output_names=OUTPUTS,
        dynamic_axes=axes | {name: {0: f"{name}_0", 1: f"{name}_1"} for name in OUTPUTS},
        opset_version=20,
        dynamo=False,
    )
    model = onnx.load_from_string(file.getvalue())
    large = {**other_tables, **dict(_taken_out(model.graph))}
    return {
        GRAPH: model.SerializeToString(),
        **tables.as_members(large),
        "tags.json": as_member(TAGS),
        "chains.json": as_member(learner.chains[1:]),
    }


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
