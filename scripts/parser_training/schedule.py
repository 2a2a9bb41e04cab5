"""The course of training: what each epoch reads, at what rate it learns, and its checkpoint."""

import copy
import random
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import torch

from parser_training import batches, examples
from parser_training.examples import Example
from parser_training.learner import Learner, low_precision

FILES = {
    "masc": "treebanks/en-masc/masc.mrg",
    "gum_trees": "treebanks/en-gum/train.mrg",
    "craft": "treebanks/en-craft/train.mrg",
    "gum": "treebanks/en-gum/train.conllu",
    "ewt": "treebanks/en-ewt/train.conllu",
}
_BATCH_WORDS, _STEP_WORDS = 450, 700
_WARM_UP = 0.03
_SECOND_RATE = 0.4
#: The shares of sentences that are copied in each way. Transcripts mostly lack case as well.
_OUR_TOKENS, _UNPUNCTUATED, _CASELESS, _CASELESS_IF_UNPUNCTUATED = 0.7, 0.15, 0.07, 0.6


class Schedule(NamedTuple):
    """The settings in which the training of one parser differs from another's."""

    epochs: int
    #: Any epochs after this many are a second cycle, at a lower rate. Training then ends with the
    #: mean of the weights that the two cycles reached.
    first_cycle: int
    #: The dependency treebanks are parsed afresh before each of these epochs, counting from 0.
    parsed_before: tuple[int, ...]
    #: For each epoch, the number of parts that those treebanks are divided into. It reads one.
    parts: tuple[int, ...]
    #: From this epoch on, if any, the network is taught to put given tags before the words.
    steered_from: int | None
    #: The number of CRAFT's sentences in each epoch.
    craft: int
    encoder_rate: float
    head_rate: float


class Data(NamedTuple):
    trees: list[Example]
    craft: list[Example]
    #: The sentences that have dependencies and no parse.
    unparsed: list[Example]


def read_data() -> Data:
    gum_trees = {e.words: e.constituents for e in examples.read(FILES["gum_trees"])}
    gum = [replace(e, constituents=gum_trees.get(e.words)) for e in examples.read(FILES["gum"])]
    return Data(
        examples.read(FILES["masc"]) + [e for e in gum if e.constituents is not None],
        examples.read(FILES["craft"], technical=True),
        examples.read(FILES["ewt"]) + [e for e in gum if e.constituents is None],
    )


def train(learner: Learner, data: Data, schedule: Schedule, checkpoint: Path) -> None:
    """Train to the end, going on from the checkpoint if there is one."""
    named = [(n, p) for n, p in learner.network.named_parameters() if p.requires_grad]
    encoder = [p for name, p in named if name.startswith("encoder.")]
    heads = [p for name, p in named if not name.startswith("encoder.")]
    optimiser = torch.optim.AdamW(
        [{"params": encoder}, {"params": heads}], betas=(0.9, 0.98), weight_decay=0.02, fused=True
    )
    done, unparsed = 0, data.unparsed
    after_first_cycle: dict[str, torch.Tensor] = {}
    if checkpoint.exists():
        saved = torch.load(checkpoint, weights_only=True)
        learner.network.load_state_dict(saved["network"])
        optimiser.load_state_dict(saved["optimiser"])
        done, after_first_cycle = saved["epochs"], saved["after_first_cycle"]
    for epoch in range(done, schedule.epochs):
        began = time.perf_counter()
        random.seed(epoch)
        torch.manual_seed(epoch)
        if epoch == schedule.first_cycle:
            after_first_cycle = copy.deepcopy(learner.network.state_dict())
        if epoch in schedule.parsed_before or epoch == done > schedule.parsed_before[0]:
            unparsed = list(learner.parse(data.unparsed, with_guidance=True))
        parts = schedule.parts[epoch]
        share = unparsed[epoch % parts :: parts]
        chosen = data.trees + share + random.sample(data.craft, schedule.craft)
        loss = _epoch(learner, optimiser, chosen, schedule, epoch)
        state = {
            "network": learner.network.state_dict(),
            "optimiser": optimiser.state_dict(),
            "after_first_cycle": after_first_cycle,
            "epochs": epoch + 1,
        }
        torch.save(state, draft := checkpoint.with_suffix(".part"))
        draft.replace(checkpoint)
        minutes = (time.perf_counter() - began) / 60
        print(f"epoch {epoch + 1}: loss {loss:.3f} a word, {minutes:.1f} minutes", flush=True)
    if after_first_cycle:
        last = learner.network.state_dict()
        learner.network.load_state_dict({n: (last[n] + after_first_cycle[n]) / 2 for n in last})


def _epoch(
    learner: Learner,
    optimiser: torch.optim.Optimizer,
    chosen: Sequence[Example],
    schedule: Schedule,
    epoch: int,
) -> float:
    copies = [_as_users_write(example) for example in chosen]
    # Sentences with about as many subwords go together, so that little is padded.
    copies.sort(key=lambda e: len(learner.vocabulary.encode(e.words).subwords) + random.gauss(0, 1))
    work = list(batches.of_equal_length(copies, _BATCH_WORDS))
    random.shuffle(work)
    learner.network.train()
    steers = schedule.steered_from is not None and epoch >= schedule.steered_from
    total, words = 0.0, 0
    for k, batch in enumerate(work):
        with low_precision():
            loss = learner.loss(batch, steers)
        torch.autograd.backward(loss / _STEP_WORDS)
        total += loss.item()
        words += len(batch) * (len(batch[0].words) + 2)
        if words >= _STEP_WORDS or k == len(work) - 1:
            _step(learner, optimiser, _rates(schedule, epoch + k / len(work)))
            words = 0
    return total / sum(len(example.words) for example in copies)


def _rates(schedule: Schedule, epochs_done: float) -> tuple[float, float]:
    """Return the rates of learning for the encoder and for the heads.

    In each cycle they rise over the warm-up, then fall evenly to nothing.
    """
    first, second = schedule.first_cycle, schedule.epochs - schedule.first_cycle
    if epochs_done < first:
        height, progress = 1.0, epochs_done / first
    else:
        height, progress = _SECOND_RATE, (epochs_done - first) / second
    scale = height * min(progress / _WARM_UP, 1 - progress)
    return scale * schedule.encoder_rate, scale * schedule.head_rate


def _step(learner: Learner, optimiser: torch.optim.Optimizer, rates: tuple[float, float]) -> None:
    for group, rate in zip(optimiser.param_groups, rates, strict=True):
        group["lr"] = rate
    torch.nn.utils.clip_grad_norm_(learner.network.parameters(), 2.0, foreach=True)
    optimiser.step()
    optimiser.zero_grad()


def _as_users_write(example: Example) -> Example:
    if random.random() < _OUR_TOKENS:
        example = examples.in_our_tokens(example)
    bare = random.random() < _UNPUNCTUATED
    if bare:
        example = examples.unpunctuated(example)
    if random.random() < (_CASELESS_IF_UNPUNCTUATED if bare else _CASELESS):
        example = replace(example, words=tuple(word.lower() for word in example.words))
    return example
