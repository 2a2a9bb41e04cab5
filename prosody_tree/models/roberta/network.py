"""One head of the `roberta` model in torch, and the loop that trains it. `heads.py` runs it."""

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from prosody_tree.models.roberta.heads import Heads
from prosody_tree.models.roberta.inputs import WordInputs
from prosody_tree.syntax.neural.tables import Quantised
from prosody_tree.syntax.roberta_encoder import WIDTH, Floats

_WORD_SIZE, _STATE_SIZE, _JUNCTURE_SIZE = 128, 64, 64
_DROPOUT, _WEIGHT_DECAY = 0.2, 0.05
_BATCH_WORDS = 600
_WARM_UP = 0.1  # the share of the steps over which the learning rate rises


class Schedule(NamedTuple):
    """How long and how fast a head learns."""

    epochs: int
    learning_rate: float


class LabelledSentence(NamedTuple):
    """A sentence's inputs, and whether each of its junctures is a break."""

    inputs: WordInputs
    breaks: Sequence[bool]


class Head(nn.Module):
    """The network that gives the log-odds of a break at each juncture."""

    def __init__(self, features: int) -> None:
        super().__init__()
        self.vectors = nn.Linear(2 * WIDTH, _WORD_SIZE)
        self.features = nn.Linear(features, _WORD_SIZE)
        self.gru = nn.GRU(_WORD_SIZE, _STATE_SIZE, bidirectional=True, batch_first=True)
        self.juncture = nn.Linear(2 * (2 * _STATE_SIZE + _WORD_SIZE), _JUNCTURE_SIZE)
        self.score = nn.Linear(_JUNCTURE_SIZE, 1)
        nn.init.constant_(self.score.bias, -2)  # breaks are rare

    def forward(self, vectors: Tensor, features: Tensor) -> Tensor:
        # One mask serves all the words of a sentence, which is far quicker to draw.
        mask = functional.dropout(torch.ones_like(vectors[:, :1]), _DROPOUT, self.training)
        words = functional.relu(self.vectors(vectors * mask) + self.features(features))
        words = functional.dropout(words, _DROPOUT, self.training)
        in_context = torch.cat([self.gru(words)[0], words], dim=2)
        junctures = torch.cat([in_context[:, :-1], in_context[:, 1:]], dim=2)
        scores: Tensor = self.score(functional.relu(self.juncture(junctures)))[:, :, 0]
        return scores


def train_head(
    sentences: Sequence[LabelledSentence],
    schedule: Schedule,
    seed: int,
    start: Mapping[str, Floats] | None = None,
) -> dict[str, Floats]:
    """Train one head, and return its parameters. They begin as `start`, or else at random."""
    shuffler = random.Random(seed)
    batches = [batch for _ in range(schedule.epochs) for batch in _batches(sentences, shuffler)]
    with torch.random.fork_rng():  # the caller's random numbers are left alone
        torch.manual_seed(seed)
        head = Head(sentences[0].inputs.features.shape[1])
        if start:
            head.load_state_dict({name: torch.tensor(table) for name, table in start.items()})
        optimiser = torch.optim.AdamW(head.parameters(), weight_decay=_WEIGHT_DECAY, fused=True)
        for step, batch in enumerate(batches):
            done = (step + 0.5) / len(batches)
            pace = min(done / _WARM_UP, (1 - done) / (1 - _WARM_UP))
            optimiser.param_groups[0]["lr"] = schedule.learning_rate * pace
            optimiser.zero_grad()
            torch.autograd.backward(_loss(head, batch))
            optimiser.step()
    return {name: table.numpy() for name, table in head.state_dict().items()}


def _loss(head: Head, batch: Sequence[LabelledSentence]) -> Tensor:
    """Return the log loss of a batch, in which every juncture counts the same in any batch."""
    columns = zip(*(sentence.inputs for sentence in batch), strict=True)
    scores = head(*(torch.from_numpy(np.stack(column)).float() for column in columns))
    breaks = torch.tensor([sentence.breaks for sentence in batch], dtype=torch.float32)
    total = functional.binary_cross_entropy_with_logits(scores, breaks, reduction="sum")
    return total / _BATCH_WORDS


def _batches(
    sentences: Sequence[LabelledSentence], shuffler: random.Random
) -> Iterator[list[LabelledSentence]]:
    """Yield one epoch's batches in a random order. The sentences in a batch have one length."""
    by_length = sorted(sentences, key=lambda sentence: (len(sentence.breaks), shuffler.random()))
    batches = []
    for junctures, group in groupby(by_length, lambda sentence: len(sentence.breaks)):
        alike, size = list(group), max(_BATCH_WORDS // (junctures + 1), 1)
        batches += [alike[k : k + size] for k in range(0, len(alike), size)]
    yield from shuffler.sample(batches, len(batches))


def stacked(heads: Sequence[Mapping[str, Floats]]) -> Heads:
    """Return the parameters of several heads together, in eight bits."""
    tables = {name: np.stack([head[name] for head in heads]) for name in heads[0]}
    return Heads({name: Quantised.from_floats(table, across=-1) for name, table in tables.items()})
