"""Runs the `roberta` model's heads, the small networks that turn word vectors into scores.

    vector and features of each word  →  one dense layer  →  a GRU in each direction
    all three, for the words on both sides of a juncture  →  two dense layers  →  its log-odds

A model has several heads of one shape, and averages their scores. Each table of parameters
has the head as its first axis, so they all run at once. `network.py` has the same network in torch,
for training, and gives the tables their names.
"""

from collections.abc import Mapping

import numpy as np

from prosody_tree.base.model_file import ModelFile
from prosody_tree.models.roberta.inputs import WordInputs
from prosody_tree.syntax.neural.tables import Quantised, as_members, tables_in
from prosody_tree.syntax.roberta_encoder import Floats


class Heads:
    """The heads of one model, with their parameters in eight bits, as a model file has them."""

    def __init__(self, tables: Mapping[str, Quantised]) -> None:
        self._tables = tables
        self.weights = {name: table.floats() for name, table in tables.items()}

    @classmethod
    def load(cls, model: ModelFile) -> "Heads":
        """Read the heads in a model file."""
        return cls(tables_in(model))

    def members(self) -> dict[str, bytes]:
        """Return the members of a model file that hold these heads."""
        return as_members(self._tables)

    def scores(self, inputs: WordInputs) -> Floats:
        """Return the log-odds of a break, with a row for each head and a column for a juncture."""
        words = self._dense("vectors", inputs.vectors) + self._dense("features", inputs.features)
        words = np.maximum(words, 0)
        onward = self._gru("l0", words)
        backward = self._gru("l0_reverse", words[:, ::-1])[:, ::-1]
        in_context = np.concatenate([onward, backward, words], axis=2)
        junctures = np.concatenate([in_context[:, :-1], in_context[:, 1:]], axis=2)
        return self._dense("score", np.maximum(self._dense("juncture", junctures), 0))[:, :, 0]

    def _dense(self, name: str, values: Floats, part: str = "") -> Floats:
        """Apply each head's linear map of this name. `part` picks one of the GRU's maps."""
        weight, bias = self.weights[f"{name}.weight{part}"], self.weights[f"{name}.bias{part}"]
        return values @ weight.swapaxes(1, 2) + bias[:, None]

    def _gru(self, direction: str, words: Floats) -> Floats:
        """Run a gated recurrent unit over the words, and return its state after each."""
        from_words = self._dense("gru", words, f"_ih_{direction}")
        heads, length, size = *from_words.shape[:2], from_words.shape[2] // 3
        states = np.zeros((heads, length + 1, size), np.float32)
        for k in range(length):
            word, state = from_words[:, k : k + 1], states[:, k : k + 1]
            from_state = self._dense("gru", state, f"_hh_{direction}")
            gates = sigmoid(word[..., :-size] + from_state[..., :-size])
            reset, keep = gates[..., :size], gates[..., size:]
            new = np.tanh(word[..., -size:] + reset * from_state[..., -size:])
            states[:, k + 1 : k + 2] = new + keep * (state - new)
        return states[:, 1:]


def sigmoid(log_odds: Floats) -> Floats:
    """Convert log-odds to probabilities, without overflow."""
    probabilities: Floats = (1 + np.tanh(log_odds / 2)) / 2
    return probabilities
