"""Runs the trained network with ONNX Runtime. `scripts/parser_training/` defines it.

All its arithmetic is in floats, on one thread, so that a sentence gets the same parse on any
machine and in any batch. A batch has sentences with the same number of tokens.
"""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, chain, groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.sentence import Constituent
from prosody_tree.syntax.neural import chart
from prosody_tree.syntax.neural.sessions import new_session
from prosody_tree.syntax.neural.subwords import Encoded, Vocabulary, WordPieces
from prosody_tree.syntax.neural.tables import tables_in

#: The member of a model file that holds the graph, and the names of the graph's outputs.
GRAPH = "network.onnx"
OUTPUTS = ["tags", "gains", "chains"]
#: The table of subwords. Only the rows that a batch needs are ever made floats.
EMBEDDINGS = "subwords"
#: The most tokens and the most spans in a batch. More would only take more memory.
_TOKENS, _SPANS = 500, 8_000
_WORTH_PACKING = 2_000  # tokens
_IGNORED = -1e9  # the attention that padding gets

_Numbers = NDArray[np.int64]


class Inputs(NamedTuple):
    """The arrays that the network takes for one batch of sentences.

    The subwords stand in one row, sentence after sentence.
    """

    embedded: NDArray[np.float32]
    shapes: _Numbers
    given_tags: _Numbers
    positions: _Numbers
    #: The places in that row of each sentence's subwords, filled out to the longest sentence's.
    padded: _Numbers
    padding: NDArray[np.float32]
    #: For each subword, its place in `padded`.
    unpadded: _Numbers
    #: For each sentence, the places of its tokens' first and last subwords.
    firsts: _Numbers
    lasts: _Numbers
    starts: _Numbers
    ends: _Numbers


class EncodedWindow(NamedTuple):
    """A window in numbers: its subwords, and each token's given tag."""

    encoded: Encoded
    given_tags: Sequence[int]


def inputs_for(batch: Sequence[EncodedWindow], embedded: NDArray[np.float32]) -> Inputs:
    """Build the network's input arrays for a batch of sentences with the same number of tokens.

    `embedded` has a vector for each subword of the batch.
    """
    rows = [row.encoded for row in batch]
    sizes = np.array([len(row.subwords) for row in rows], np.int64)[:, None]
    offsets = np.array([0, *accumulate(len(row.subwords) for row in rows[:-1])], np.int64)[:, None]
    positions = np.arange(sizes.max(), dtype=np.int64)
    is_real = positions < sizes
    firsts = offsets + np.array([row.firsts for row in rows], np.int64)
    given_tags = np.zeros(sizes.sum(), np.int64)
    given_tags[firsts[:, 1:-1]] = [row.given_tags for row in batch]
    return Inputs(
        embedded,
        np.fromiter(chain.from_iterable(row.shapes for row in rows), np.int64),
        given_tags,
        np.broadcast_to(positions, is_real.shape)[is_real],
        offsets + np.where(is_real, positions, 0),
        np.where(is_real, 0, _IGNORED).astype(np.float32),
        np.flatnonzero(is_real).astype(np.int64),
        firsts,
        offsets + np.array([row.lasts for row in rows], np.int64),
        *chart.spans(firsts.shape[1] - 2),
    )


class Window(NamedTuple):
    """A stretch of tokens that is short enough for the encoder.

    Each token has the tag that the input gave it, or the empty string.
    """

    tokens: Sequence[str]
    given_tags: Sequence[str]


class Prediction(NamedTuple):
    """The network's output for one window: the probabilities of tags, and the constituents."""

    #: For each token, the probability of each of the network's `tags`.
    tag_chances: NDArray[np.float32]
    constituents: list[Constituent]


class Network(ABC):
    """A tagger and parser, loaded from a model file. Threads can share it.

    A subclass supplies the encoder, and runs the graph.
    """

    def __init__(self, model: ModelFile, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        #: The number of each tag. The empty string stands for a tag that is not given.
        self.tags: dict[str, int] = {tag: k for k, tag in enumerate(model.json("tags.json"))}
        self._chains: list[list[str]] = model.json("chains.json")

    def predict(self, windows: Sequence[Window]) -> list[Prediction]:
        """Tag and parse each window, heeding any tags that are given."""
        rows = [
            EncodedWindow(self.vocabulary.encode(tokens), [self.tags.get(tag, 0) for tag in tags])
            for tokens, tags in windows
        ]
        batches = list(_batches([len(window.tokens) for window in windows]))
        all_outputs = self._run([[rows[k] for k in batch] for batch in batches])
        by_index = {
            k: Prediction(tag_chances, self._best_parse(gains, chains, len(tag_chances)))
            for batch, outputs in zip(batches, all_outputs, strict=True)
            for k, tag_chances, gains, chains in zip(batch, *outputs, strict=True)
        }
        return [by_index[k] for k in range(len(windows))]

    def likeliest_tags(
        self, tag_chances: NDArray[np.float32], allowed: Sequence[Sequence[str]]
    ) -> list[str]:
        """Return each token's likeliest tag among those that are allowed for it.

        A token with no allowed tags may have any.
        """
        names = list(self.tags)
        best = [names[k + 1] for k in tag_chances[:, 1:].argmax(axis=1).tolist()]
        for k, choice in enumerate(allowed):
            if choice:
                _, best[k] = max((tag_chances[k, self.tags[tag]], tag) for tag in choice)
        return best

    @abstractmethod
    def _run(self, batches: Sequence[Sequence[EncodedWindow]]) -> Iterator[Sequence[NDArray[Any]]]:
        """Yield the graph's `OUTPUTS` for each batch."""

    def _best_parse(
        self, gains: NDArray[np.float32], chains: _Numbers, size: int
    ) -> list[Constituent]:
        """Return the best parse of `size` tokens, given each span's gain and chain of labels."""
        return [
            Constituent(label, start, end)
            for start, end in chart.best_spans(gains, size)
            for label in self._chains[chains[chart.span_number(start, end, size)]]
        ]


class BundledNetwork(Network):
    """The network of the `neural` parser, whose model file holds its encoder too."""

    def __init__(self, model: ModelFile) -> None:
        super().__init__(model, WordPieces(model.json("subwords.json")))
        self._graph, self._tables = model.members[GRAPH], tables_in(model)
        self._embeddings = self._tables.pop(EMBEDDINGS)
        self._session: Any = None
        self._is_packed, self._loading = False, threading.Lock()

    def _run(self, batches: Sequence[Sequence[EncodedWindow]]) -> Iterator[Sequence[NDArray[Any]]]:
        tokens = sum(len(row.given_tags) for batch in batches for row in batch)
        session = self._ready_session(wants_packed=tokens > _WORTH_PACKING)
        for batch in batches:
            subwords = chain.from_iterable(row.encoded.subwords for row in batch)
            embedded = self._embeddings.rows(np.fromiter(subwords, np.int64))
            yield session.run(OUTPUTS, inputs_for(batch, embedded)._asdict())

    def _ready_session(self, wants_packed: bool) -> Any:
        """Return the ONNX Runtime session, which is created on first use.

        It is created again if packed weights are wanted and it lacks them. Packing slows the start,
        and pays only over a long text.
        """
        with self._loading:
            if self._session is None or (wants_packed and not self._is_packed):
                self._session = None  # so that two are not in memory at once
                weights = {name: table.floats() for name, table in self._tables.items()}
                self._session = new_session(self._graph, weights, wants_packed)
                self._is_packed = wants_packed
            return self._session


def _batches(sizes: Sequence[int]) -> Iterator[list[int]]:
    """Group windows into batches of the same length, and yield the indices in each batch."""
    for size, group in groupby(sorted(range(len(sizes)), key=sizes.__getitem__), sizes.__getitem__):
        alike, most = list(group), max(min(_TOKENS // size, 2 * _SPANS // size**2), 1)
        yield from (alike[k : k + most] for k in range(0, len(alike), most))


@cache
def load_network(path: Path) -> Network:
    """Return the bundled network in a model file, loaded once."""
    return BundledNetwork(ModelFile.load(path))
