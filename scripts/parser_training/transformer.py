"""One layer of a transformer. Both pretrained encoders are made of these."""

from collections.abc import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional

_HEADS = 12
#: Our name for each part of a layer, and its name in the pretrained weights.
PRETRAINED_NAMES = {
    "query": "attention.self.query",
    "key": "attention.self.key",
    "value": "attention.self.value",
    "attended": "attention.output.dense",
    "attention_norm": "attention.output.LayerNorm",
    "widen": "intermediate.dense",
    "narrow": "output.dense",
    "norm": "output.LayerNorm",
}


class Layer(nn.Module):
    def __init__(
        self, width: int, dropout: float, linear: Callable[[int, int], nn.Module] = nn.Linear
    ) -> None:
        super().__init__()
        self._head_width = width // _HEADS
        self.query, self.key, self.value, self.attended = (linear(width, width) for _ in range(4))
        self.widen, self.narrow = linear(width, 4 * width), linear(4 * width, width)
        self.attention_norm, self.norm = nn.LayerNorm(width, 1e-12), nn.LayerNorm(width, 1e-12)
        self.dropout = nn.Dropout(dropout)

    def forward(self, x: Tensor, padding: Tensor | None) -> Tensor:
        return self.after_attention(x, self.attention(*self.projections(x), padding))

    def projections(self, x: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        return self.query(x).float(), self.key(x).float(), self.value(x).float()

    def attention(
        self, query: Tensor, key: Tensor, value: Tensor, padding: Tensor | None
    ) -> Tensor:
        """Let the subwords of each sentence attend to each other."""
        query, key, value = (
            part.reshape(part.shape[0], -1, _HEADS, self._head_width).transpose(1, 2)
            for part in (query, key, value)
        )
        with torch.autocast("cpu", enabled=False):  # these products are too small to gain by it
            scores = query @ key.transpose(2, 3) * self._head_width**-0.5
            weights = (scores if padding is None else scores + padding).softmax(-1)
            attended: Tensor = (weights @ value).transpose(1, 2).flatten(2)
        return attended

    def after_attention(self, x: Tensor, attended: Tensor) -> Tensor:
        x = self.attention_norm(x + self.dropout(self.attended(attended)))
        output: Tensor = self.norm(x + self.dropout(self.narrow(functional.gelu(self.widen(x)))))
        return output
