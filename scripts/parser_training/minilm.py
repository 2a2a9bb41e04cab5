"""The bundled parser's encoder: all-MiniLM-L6-v2, with all its layers fine-tuned."""

import json
from collections.abc import Mapping, Sequence

import torch
from safetensors.torch import load_file
from torch import Tensor, nn

from parser_training.learner import Pretrained
from parser_training.network import WIDTH
from parser_training.schedule import Schedule
from parser_training.transformer import PRETRAINED_NAMES, Layer
from prosody_tree.base.downloads import check_hashes, model_folder
from prosody_tree.syntax.neural.subwords import WordPieces

NAME = "sentence-transformers/all-MiniLM-L6-v2"
SHA256 = "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db"
LAYERS, POSITIONS = 6, 256
SCHEDULE = Schedule(
    epochs=12,
    first_cycle=9,
    parsed_before=(2, 5, 9),
    parts=(2, 2, *[1] * 10),  # until they have parses, half are enough
    steered_from=None,
    craft=2_000,
    encoder_rate=3e-4,
    head_rate=2e-3,
)

_WEIGHTS, _TOKENISER = "model.safetensors", "tokenizer.json"
_DROPOUT = 0.1


class Encoder(nn.Module):
    def __init__(self, subwords: int) -> None:
        super().__init__()
        self.subwords = nn.Embedding(subwords, WIDTH).requires_grad_(False)
        self.positions = nn.Parameter(torch.zeros(POSITIONS, WIDTH))
        self.norm = nn.LayerNorm(WIDTH, 1e-12)
        self.layers = nn.ModuleList(Layer(WIDTH, _DROPOUT) for _ in range(LAYERS))
        self.dropout = nn.Dropout(_DROPOUT)

    def start_from(self, pretrained: Mapping[str, Tensor], kept_subwords: Sequence[int]) -> None:
        positions = pretrained["embeddings.position_embeddings.weight"][:POSITIONS]
        weights = {
            "subwords.weight": pretrained["embeddings.word_embeddings.weight"][list(kept_subwords)],
            "positions": positions + pretrained["embeddings.token_type_embeddings.weight"][0],
        }
        for part in "weight", "bias":
            weights[f"norm.{part}"] = pretrained[f"embeddings.LayerNorm.{part}"]
            for k in range(LAYERS):
                for ours, theirs in PRETRAINED_NAMES.items():
                    name = f"encoder.layer.{k}.{theirs}.{part}"
                    weights[f"layers.{k}.{ours}.{part}"] = pretrained[name]
        self.load_state_dict(weights)

    def forward(
        self, subwords: Tensor, features: Tensor, padding: Tensor, _hints: Tensor | None
    ) -> Tensor:
        embedded = self.subwords(subwords) + self.positions[: subwords.shape[1]] + features
        x: Tensor = self.dropout(self.norm(embedded))
        for layer in self.layers:
            x = layer(x, padding)
        return x


def load(given_folder: str | None) -> Pretrained:
    """Return the encoder, with only the subwords that English needs.

    It is downloaded if no folder is given.
    """
    folder = model_folder(given_folder or NAME, [[_WEIGHTS], [_TOKENISER]], "", "roberta")
    check_hashes(folder, {_WEIGHTS: SHA256}, NAME)
    numbers = json.loads((folder / _TOKENISER).read_bytes())["model"]["vocab"]
    listed = sorted(numbers, key=numbers.get)
    kept = [number for number, subword in enumerate(listed) if _is_wanted(subword)]
    encoder, vocabulary = Encoder(len(kept)), WordPieces([listed[number] for number in kept])
    encoder.start_from(load_file(folder / _WEIGHTS), kept)
    return Pretrained(encoder, vocabulary, vocabulary.numbers["[MASK]"])


def _is_wanted(subword: str) -> bool:
    """Leave out the unused subwords and those of other scripts, to keep the file small."""
    latin = all(c < "\u0250" or "\u2000" <= c < "\u2200" for c in subword)
    return latin and not subword.startswith("[unused")
