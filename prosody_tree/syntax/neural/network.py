"""Runs the trained network with ONNX Runtime. `scripts/parser_training/` defines it.

It is given one sentence at a time, on one thread. Its eight-bit arithmetic takes its scale from
all that it is given at once, so in a batch a sentence's parse would depend on its neighbours.
"""

import os
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.base.sentence import Constituent
from prosody_tree.syntax.neural import chart
from prosody_tree.syntax.neural.subwords import Vocabulary

INPUTS = ["subwords", "shapes", "given_tags", "firsts", "lasts", "starts", "ends"]
OUTPUTS = ["tags", "gains", "chains"]
_ERRORS_ONLY = 3


class Prediction(NamedTuple):
    """What the network makes of a row of tokens."""

    #: For each token, the probability of each of the network's `tags`.
    tag_chances: NDArray[np.float32]
    constituents: list[Constituent]


class Network:
    """A parser's model file, ready to run. Threads can share it."""

    def __init__(self, model: ModelFile) -> None:
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # read as the library loads
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.enable_mem_pattern = False  # it would keep a plan for every length of sentence
        options.log_severity_level = _ERRORS_ONLY
        self._session = onnxruntime.InferenceSession(
            model.members["network.onnx"], options, ["CPUExecutionProvider"]
        )
        self.vocabulary = Vocabulary(model.json("subwords.json"))
        #: The number of each tag. The empty string stands for a tag that is not given.
        self.tags: dict[str, int] = {tag: k for k, tag in enumerate(model.json("tags.json"))}
        self._chains: list[list[str]] = model.json("chains.json")

    def predict(self, tokens: Sequence[str], given_tags: Sequence[str]) -> Prediction:
        """Tag and parse tokens that fit the encoder's window, heeding any tags that are given."""
        size = len(tokens)
        subwords, shapes, firsts, lasts = self.vocabulary.encode(tokens)
        given = [0] * len(subwords)
        for first, tag in zip(firsts[1:-1], given_tags, strict=True):
            given[first] = self.tags.get(tag, 0)
        rows = subwords, shapes, given, firsts, lasts, *chart.spans(size)
        inputs = {name: np.asarray(row, np.int64) for name, row in zip(INPUTS, rows, strict=True)}
        tag_chances, gains, chains = self._session.run(OUTPUTS, inputs)
        constituents = [
            Constituent(label, start, end)
            for start, end in chart.best_spans(gains, size)
            for label in self._chains[chains[chart.span_number(start, end, size)]]
        ]
        return Prediction(tag_chances, constituents)


@cache
def bundled(language: Language) -> Network:
    """Return the network that ships for a language, loaded once."""
    return Network(ModelFile.load(MODELS / f"{language.code}-parser.model"))
