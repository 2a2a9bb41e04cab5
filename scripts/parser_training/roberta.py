"""The encoder of `--parser roberta`: the lower layers of RoBERTa, frozen, with low-rank adapters.

An adapter (Hu et al. 2021) adds the product of two thin matrices to a frozen one. Only the adapters
are trained and shipped. Given tags join as *hints* just below the first adapter, so that no
gradient is needed in the layers under it. They join again, with the shapes, after the last
layer.
"""

from collections.abc import Mapping
from functools import partial
from typing import cast

import torch
from safetensors.torch import load_file
from tokenizers import Tokenizer
from torch import Tensor, nn
from torch.nn import functional

from parser_training.examples import TAGS
from parser_training.learner import HAS_BFLOAT16, Pretrained
from parser_training.network import WIDTH
from parser_training.schedule import Schedule
from parser_training.transformer import PRETRAINED_NAMES, Layer
from prosody_tree.syntax.neural.subwords import BytePairs
from prosody_tree.syntax.roberta_encoder import WIDTH as PUBLISHED_WIDTH
from prosody_tree.syntax.roberta_files import TOKENISER, WEIGHTS, roberta_folder

#: The layers that are used, of twelve, and the lowest ones among them that have no adapters.
LAYERS, UNADAPTED = 10, 2
RANK = 32
SCHEDULE = Schedule(
    epochs=5,
    first_cycle=5,
    parsed_before=(2, 4),
    parts=(2, 2, 3, 3, 3),
    steered_from=2,
    craft=1_200,
    encoder_rate=1e-3,
    head_rate=2e-3,
)

_FIRST_POSITION = 2
_EPSILON = 1e-5
_HINT_SCALE = 5  # so that the hints learn faster than the adapters
_PRECISION = torch.bfloat16 if HAS_BFLOAT16 else torch.float32


class Adapted(nn.Module):
    """A frozen linear layer whose weights have `up @ down` added. A rank of 0 adds nothing."""

    weight: Tensor
    bias: Tensor

    def __init__(self, inputs: int, outputs: int, rank: int) -> None:
        super().__init__()
        self.rank = rank
        if rank:
            self.down = nn.Parameter(torch.randn(rank, inputs) * inputs**-0.5)
            self.up = nn.Parameter(torch.zeros(outputs, rank))

    def forward(self, x: Tensor) -> Tensor:
        output = functional.linear(x, self.weight, self.bias)
        if self.rank:
            output.addmm_(functional.linear(x, self.down), self.up.to(x.dtype).T)
        return output


class Encoder(nn.Module):
    subwords: Tensor
    positions: Tensor

    def __init__(self, published: Mapping[str, Tensor]) -> None:
        super().__init__()
        self.hints = nn.Parameter(torch.zeros(len(TAGS), PUBLISHED_WIDTH))
        self.norm = nn.LayerNorm(PUBLISHED_WIDTH)
        self.layers = nn.ModuleList(
            Layer(PUBLISHED_WIDTH, 0.0, partial(Adapted, rank=RANK if k >= UNADAPTED else 0))
            for k in range(LAYERS)
        )
        self.narrow, self.narrow_norm = nn.Linear(PUBLISHED_WIDTH, WIDTH), nn.LayerNorm(WIDTH)

        subwords, positions, types = (
            published[f"roberta.embeddings.{kind}_embeddings.weight"]
            for kind in ("word", "position", "token_type")
        )
        self.register_buffer("subwords", subwords, persistent=False)
        self.register_buffer("positions", positions[_FIRST_POSITION:] + types[0], persistent=False)
        _freeze(self.norm, published, "embeddings.LayerNorm")
        for k, layer in enumerate(self.layers):
            for ours, theirs in PRETRAINED_NAMES.items():
                _freeze(layer.get_submodule(ours), published, f"encoder.layer.{k}.{theirs}")

    def forward(
        self, subwords: Tensor, features: Tensor, padding: Tensor, hints: Tensor | None
    ) -> Tensor:
        """Return a vector for each subword. To save time, only attention sees the padding."""
        places = (padding.flatten() == 0).nonzero()[:, 0]
        embedded = self.subwords[subwords] + self.positions[: subwords.shape[1]]
        x = self.norm(embedded.flatten(0, 1)[places]).to(_PRECISION)

        def padded(rows: Tensor) -> Tensor:
            blank = rows.new_zeros(subwords.numel(), rows.shape[1])
            return blank.index_copy_(0, places, rows).view(*subwords.shape, -1)

        for k, layer in enumerate(cast(list[Layer], self.layers)):
            if k == UNADAPTED and hints is not None:
                x = x + functional.embedding(hints.flatten()[places], self.hint_table(), 0).to(
                    _PRECISION
                )
            parts = layer.query, layer.key, layer.value
            query, key, value = (padded(part(x)).float() for part in parts)
            attended = layer.attention(query, key, value, padding).to(_PRECISION).flatten(0, 1)
            x = layer.after_attention(x, attended.index_select(0, places))
        return self.with_features(padded(x), features)

    def hint_table(self) -> Tensor:
        """Return the vector that each given tag adds below the first adapter. No tag adds zeros."""
        return _HINT_SCALE * self.hints

    def with_features(self, states: Tensor, features: Tensor) -> Tensor:
        """Return the vectors that the heads read, from the states of the last layer."""
        vectors: Tensor = self.narrow_norm(self.narrow(states) + features)
        return vectors


def _freeze(part: nn.Module, published: Mapping[str, Tensor], name: str) -> None:
    """Give a part its published weights, which are neither trained nor kept in checkpoints."""
    precision = _PRECISION
    if isinstance(part, nn.LayerNorm):
        part.eps, precision = _EPSILON, torch.float32
        del part.weight, part.bias
    for kind in "weight", "bias":
        values = published[f"roberta.{name}.{kind}"].to(precision)
        part.register_buffer(kind, values, persistent=False)


def load(given_folder: str | None) -> Pretrained:
    """Return the encoder, with adapters that as yet change nothing.

    It is downloaded if no folder is given.
    """
    folder = roberta_folder(given_folder)
    encoder = Encoder(load_file(folder / WEIGHTS))
    tokeniser = Tokenizer.from_file(str(folder / TOKENISER))
    vocabulary = BytePairs(lambda text: tokeniser.encode(text, add_special_tokens=False).ids)
    return Pretrained(encoder, vocabulary, tokeniser.token_to_id("<mask>"))
