"""Runs the pretrained RoBERTa encoder, which `--model roberta` and `--parser roberta` share.

    encoder = load_encoder()
    row = [START, *encoder.split(" The"), *encoder.split(" ferry"), END]
    (states,) = encoder.states([row], layers=[6, 9])     # 2 layers × 4 subwords × 768

The weights are downloaded on first use. We ship the ONNX graph of a single layer, which takes its
weights as inputs, and run it once for each layer. Low-rank adapters (Hu et al. 2021) are inputs
too, so the pretrained weights are in memory only once, however many models adapt them.

All the arithmetic is in floats, on one thread, so that results are the same on any machine.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import chain
from math import prod
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.errors import import_extra
from prosody_tree.base.resources import MODELS
from prosody_tree.syntax.neural.sessions import new_session
from prosody_tree.syntax.neural.subwords import PLAIN_MARKS
from prosody_tree.syntax.roberta_files import EXTRA, TOKENISER, WEIGHTS, roberta_folder

Floats = NDArray[np.float32]

GRAPH = MODELS / "roberta-layer.onnx"
#: The size of a subword's state.
WIDTH = 768
#: The subwords that start and end each row.
START, END = 0, 2
#: A longer piece of text keeps its first and last subwords.
MOST_SUBWORDS = 12
#: A layer's linear maps and normalisations: our name for each, and its name in the weights file.
LINEAR_MAPS = {
    "query": "attention.self.query",
    "key": "attention.self.key",
    "value": "attention.self.value",
    "attended": "attention.output.dense",
    "intermediate": "intermediate.dense",
    "output": "output.dense",
}
NORMS = {"attention_norm": "attention.output.LayerNorm", "output_norm": "output.LayerNorm"}

_UNKNOWN = 3
_FIRST_POSITION = 2  # RoBERTa keeps the positions below this for padding
_EPSILON = 1e-5
_BATCH_SUBWORDS = 500
_IGNORED = -1e9  # the attention that padding gets


class Adapter(NamedTuple):
    """A low-rank change to a linear map, whose weights become `weights + up @ down`."""

    #: The rank by the number of inputs.
    down: Floats
    #: The number of outputs by the rank. Any scale factor is already multiplied in.
    up: Floats


#: The adapter of some of the `LINEAR_MAPS` in some layers, such as `(3, "query")`.
Adapters = Mapping[tuple[int, str], Adapter]


class Encoder:
    """The tokeniser and the layers of roberta-base. Threads can share it.

    Layers count from 1. A layer's weights are read when it is first run. `split(text)` returns the
    subwords of a piece of text, which should start with a space if it starts a written word.
    """

    def __init__(self, folder: Path) -> None:
        tokenizers = import_extra("tokenizers", EXTRA)
        self._tokeniser = tokenizers.Tokenizer.from_file(str(folder / TOKENISER))
        self._tokeniser.encode_special_tokens = True  # so that a user's `<s>` is only text
        self._weights = Weights(folder / WEIGHTS)
        self._session = new_session(GRAPH.read_bytes())
        self.split = lru_cache(30_000)(self._split)
        self._layer_weights = cache(self._read_layer)

    def states(
        self,
        rows: Iterable[Sequence[int]],
        layers: Sequence[int],
        adapters: Adapters | None = None,
    ) -> Iterator[Floats]:
        """Yield the states of each row of subwords, as an array of `layers` by subwords by `WIDTH`.

        A row runs from `START` to `END`, and has at most 512 subwords.
        """
        for batch in _batches(rows):
            sizes = [len(row) for row in batch]
            states, kept = self.embed(batch), {}
            for layer in range(1, max(layers) + 1):
                states = self.run_layer(layer, states, sizes, adapters)
                if layer in layers:
                    kept[layer] = states
            stacked = np.stack([kept[layer] for layer in layers])
            yield from np.split(stacked, np.cumsum(sizes)[:-1], axis=1)

    def embed(self, rows: Sequence[Sequence[int]]) -> Floats:
        """Return the first layer's input vector for each subword, with no padding.

        Each row has the subword ids of one sentence. The rows are joined end to end.
        """
        subwords = list(chain.from_iterable(rows))
        positions = [_FIRST_POSITION + k for row in rows for k in range(len(row))]
        weights = self._weights
        summed = weights.rows("embeddings.word_embeddings.weight", subwords)
        summed += weights.rows("embeddings.token_type_embeddings.weight", [0])
        summed += weights.rows("embeddings.position_embeddings.weight", positions)
        centred = summed - summed.mean(axis=1, keepdims=True)
        standard: Floats = centred / np.sqrt(centred.var(axis=1, keepdims=True) + _EPSILON)
        standard *= weights.read("embeddings.LayerNorm.weight")
        standard += weights.read("embeddings.LayerNorm.bias")
        return standard

    def run_layer(
        self, layer: int, states: Floats, sizes: Sequence[int], adapters: Adapters | None = None
    ) -> Floats:
        """Run one layer on rows that lie end to end. `sizes` has the length of each row."""
        inputs = {"states": states, **_layout(sizes), **self._layer_weights(layer)}
        for name in LINEAR_MAPS:
            if adapters and (layer, name) in adapters:
                inputs[f"{name}_down"], inputs[f"{name}_up"] = adapters[layer, name]
        result: Floats = self._session.run(None, inputs)[0]
        return result

    def _split(self, text: str) -> tuple[int, ...]:
        """Return the subwords of a piece of text. There is at least one, whatever the text."""
        plain = text.translate(PLAIN_MARKS).encode(errors="replace").decode()
        subwords = self._tokeniser.encode(plain, add_special_tokens=False).ids
        if len(subwords) > MOST_SUBWORDS:
            subwords = subwords[: MOST_SUBWORDS // 2] + subwords[-MOST_SUBWORDS // 2 :]
        return tuple(subwords) or (_UNKNOWN,)

    def _read_layer(self, layer: int) -> dict[str, Floats]:
        """Read a layer's weights as the graph's inputs, with adapters that change nothing."""
        inputs = {
            f"{name}_{part}": self._weights.read(f"encoder.layer.{layer - 1}.{stored}.{part}")
            for name, stored in (LINEAR_MAPS | NORMS).items()
            for part in ("weight", "bias")
        }
        for name in LINEAR_MAPS:
            height, width = inputs[f"{name}_weight"].shape
            inputs[f"{name}_down"] = np.zeros((1, width), np.float32)
            inputs[f"{name}_up"] = np.zeros((height, 1), np.float32)
        return inputs


class Weights:
    """The arrays in RoBERTa's safetensors file, by their names without the prefix `roberta.`.

    The safetensors library maps the whole file, which would count twice against our memory.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("rb") as file:
            self._header = json.loads(file.read(int.from_bytes(file.read(8), "little")))
            self._start = file.tell()

    def read(self, name: str) -> Floats:
        """Read a whole array."""
        offset, shape = self._locate(name)
        return np.fromfile(self._path, "<f4", prod(shape), offset=offset).reshape(shape)

    def rows(self, name: str, numbers: Sequence[int]) -> Floats:
        """Read some rows of a table, and leave the rest of it on the disk."""
        offset, shape = self._locate(name)
        return np.asarray(np.memmap(self._path, "<f4", "r", offset, shape)[list(numbers)])

    def _locate(self, name: str) -> tuple[int, tuple[int, ...]]:
        """Return an array's offset in the file, and its shape."""
        entry = self._header[f"roberta.{name}"]
        return self._start + entry["data_offsets"][0], tuple(entry["shape"])


def _batches(rows: Iterable[Sequence[int]]) -> Iterator[list[Sequence[int]]]:
    """Group rows, in their order, into batches that are large enough to run at full speed."""
    batch, size = [], 0
    for row in rows:
        batch.append(row)
        size += len(row)
        if size >= _BATCH_SUBWORDS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _layout(sizes: Sequence[int]) -> dict[str, NDArray[np.int64] | Floats]:
    """Return the inputs with which the graph pads each row to the longest, for attention alone."""
    lengths = np.array(sizes, np.int64)[:, None]
    positions = np.arange(max(sizes), dtype=np.int64)
    is_real = positions < lengths
    return {
        "padded": lengths.cumsum(axis=0) - lengths + np.where(is_real, positions, 0),
        "padding": np.where(is_real, 0, _IGNORED).astype(np.float32)[:, None, None],
        "unpadded": np.flatnonzero(is_real).astype(np.int64),
    }


def load_encoder(folder: str | None = None) -> Encoder:
    """Return the encoder, loaded once. It is downloaded unless it is cached or `folder` has it."""
    import_extra("tokenizers", EXTRA)  # before a download that would be of no use
    return _encoder_in(roberta_folder(folder))


_encoder_in = cache(Encoder)
