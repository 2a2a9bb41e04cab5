"""The network of `--parser roberta`: RoBERTa with our adapters, under the bundled parser's heads.

    subwords → RoBERTa's lowest layers → the next ones, with adapters → heads → tags and spans
                                       ↑                              ↑
                                  given tags               given tags and shapes

RoBERTa is downloaded. The model file holds the adapters, the heads and the vectors of the tags.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from prosody_tree.base.model_file import ModelFile
from prosody_tree.syntax.neural.network import GRAPH, OUTPUTS, EncodedWindow, Network, inputs_for
from prosody_tree.syntax.neural.sessions import new_session
from prosody_tree.syntax.neural.subwords import BytePairs
from prosody_tree.syntax.neural.tables import tables_in
from prosody_tree.syntax.roberta_encoder import LINEAR_MAPS, Adapter, Encoder

#: The inputs that the heads take. Their `embedded` is the output of the encoder's last layer.
HEAD_INPUTS = "embedded", "shapes", "given_tags", "firsts", "lasts", "starts", "ends"
#: The table of the vector that each given tag adds to its token, below the first adapter.
HINTS = "hints"


def adapter_table(layer: int, linear_map: str, part: str) -> str:
    """Return the name of one table of an adapter in the model file, such as `3.query.down`."""
    return f"{layer}.{linear_map}.{part}"


class RobertaNetwork(Network):
    """A network whose model file holds adapters and heads for an encoder that is given."""

    def __init__(self, model: ModelFile, encoder: Encoder) -> None:
        super().__init__(model, BytePairs(encoder.split))
        weights = {name: table.floats() for name, table in tables_in(model).items()}
        self._encoder, self._hints = encoder, weights.pop(HINTS)
        self._adapted: list[int] = model.settings["adapted_layers"]
        self._adapters = {
            (layer, name): Adapter(
                *(weights.pop(adapter_table(layer, name, part)) for part in Adapter._fields)
            )
            for layer in self._adapted
            for name in LINEAR_MAPS
        }
        self._heads = new_session(model.members[GRAPH], weights)

    def _run(self, batches: Sequence[Sequence[EncodedWindow]]) -> Iterator[Sequence[NDArray[Any]]]:
        for batch in batches:
            rows = [row.encoded.subwords for row in batch]
            inputs = inputs_for(batch, self._encoder.embed(rows))
            states, sizes = inputs.embedded, list(map(len, rows))
            for layer in range(1, max(self._adapted) + 1):
                if layer == min(self._adapted):
                    states = states + self._hints[inputs.given_tags]
                states = self._encoder.run_layer(layer, states, sizes, self._adapters)
            of_heads = {name: getattr(inputs, name) for name in HEAD_INPUTS}
            yield self._heads.run(OUTPUTS, of_heads | {"embedded": states})


@cache
def load_roberta_network(path: Path, encoder: Encoder) -> Network:
    """Return the network in a model file, loaded once."""
    return RobertaNetwork(ModelFile.load(path), encoder)
