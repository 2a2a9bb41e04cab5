"""A network with its vocabulary and labels: it learns from batches, and parses."""

import hashlib
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import torch
from safetensors.torch import load_file
from torch import Tensor
from torch.nn import functional

from parser_training import batches
from parser_training.examples import TAGS, Example
from parser_training.guidance import guided
from parser_training.network import Network
from prosody_tree.base.sentence import Constituent
from prosody_tree.syntax.neural import chart
from prosody_tree.syntax.neural.subwords import Vocabulary

PRETRAINED_SHA256 = "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db"
#: A label is kept if its probability is above this. Under a half is a bias against no label.
CUT_OFF = 0.45

_MASKED_SUBWORDS = 0.05
_TAGGED_SENTENCES = 0.15
_DEPENDENCY_WEIGHT = 0.5


class Learner:
    def __init__(self, encoder_folder: Path, examples: Sequence[Example]) -> None:
        weights = encoder_folder / "model.safetensors"
        if hashlib.sha256(weights.read_bytes()).hexdigest() != PRETRAINED_SHA256:
            sys.exit(f"{weights} is not the published all-MiniLM-L6-v2: its SHA-256 differs")
        numbers = json.loads((encoder_folder / "tokenizer.json").read_bytes())["model"]["vocab"]
        listed = sorted(numbers, key=numbers.get)
        kept = [number for number, subword in enumerate(listed) if _is_wanted(subword)]
        self.subwords = [listed[number] for number in kept]
        self.vocabulary = Vocabulary(self.subwords)
        self.chains = batches.common_chains(examples)
        self.relations = sorted({relation for e in examples for relation in e.relations})
        self.network = Network(len(kept), len(TAGS), self.chains, len(self.relations))
        self.network.encoder.start_from(load_file(weights), kept)

    def loss(self, batch: Sequence[Example]) -> Tensor:
        """Return the summed cross-entropy of all that the examples are labelled with."""
        tags = batches.tag_numbers(batch)
        # Some sentences come with some or all of their tags, so that it learns to heed a user's.
        share = (torch.rand(len(batch), 1) < _TAGGED_SENTENCES) * 2 * torch.rand(len(batch), 1)
        given = tags * (torch.rand(tags.shape) < share)
        inputs = batches.inputs(batch, self.vocabulary, given)
        masked = torch.rand(inputs.subwords.shape) < _MASKED_SUBWORDS
        inputs.subwords.masked_fill_(masked, self.vocabulary.numbers["[MASK]"])
        words = self.network.words(*inputs)

        untagged = tags.masked_fill(tags == 0, batches.IGNORED)
        loss = _cross_entropy(self.network.tags(words[:, 1:-1]).float(), untagged)
        if rows := [k for k, example in enumerate(batch) if example.constituents is not None]:
            parsed = [batch[k] for k in rows]
            technical = torch.tensor([float(example.technical) for example in parsed])
            scores = self.network.spans(words[rows], *batches.spans(tags.shape[1]), technical)
            loss = loss + _cross_entropy(scores, batches.span_targets(parsed, self.chains))
        heads, relations = batches.dependency_targets(batch, self.relations)
        arc_scores, relation_scores = self.network.dependencies(words, heads)
        of_arcs = _cross_entropy(arc_scores, heads) + _cross_entropy(relation_scores, relations)
        return loss + _DEPENDENCY_WEIGHT * of_arcs

    def parse(self, examples: Sequence[Example], with_guidance: bool) -> Iterator[Example]:
        """Yield the examples, shortest first, each with the network's parse in place of its own."""
        self.network.eval()
        for batch in batches.of_equal_length(examples, 1500):
            size = len(batch[0].words)
            given = batches.tag_numbers(batch) * with_guidance
            with torch.no_grad():
                with low_precision():
                    words = self.network.words(*batches.inputs(batch, self.vocabulary, given))
                    scores = self.network.spans(words, *batches.spans(size))
                all_gains, all_chains = self.network.gains(scores, CUT_OFF)
            for example, gains, chains in zip(batch, all_gains.numpy(), all_chains, strict=True):
                found = chart.best_spans(guided(gains, example) if with_guidance else gains, size)
                parse = tuple(
                    Constituent(label, start, end)
                    for start, end in found
                    for label in self.chains[1 + chains[chart.span_number(start, end, size)]]
                )
                yield replace(example, constituents=parse)


def low_precision() -> torch.autocast:
    """Multiply in bfloat16 where the processor can, which is about twice as fast."""
    return torch.autocast("cpu", torch.bfloat16, torch.cpu._is_avx512_bf16_supported())


def _is_wanted(subword: str) -> bool:
    """Leave out the unused subwords and those of other scripts, to keep the file small."""
    latin = all(c < "\u0250" or "\u2000" <= c < "\u2200" for c in subword)
    return latin and not subword.startswith("[unused")


def _cross_entropy(scores: Tensor, targets: Tensor) -> Tensor:
    return functional.cross_entropy(
        scores.flatten(0, 1), targets.flatten(), ignore_index=batches.IGNORED, reduction="sum"
    )
