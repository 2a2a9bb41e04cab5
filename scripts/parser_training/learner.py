"""A network with its vocabulary and labels: it learns from batches, and parses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from parser_training import batches
from parser_training.examples import TAGS, Example
from parser_training.guidance import guided
from parser_training.network import Network
from prosody_tree.base.sentence import Constituent
from prosody_tree.syntax.neural import chart
from prosody_tree.syntax.neural.subwords import Vocabulary

#: A label is kept if its probability is above this. Under a half is a bias against no label.
CUT_OFF = 0.45
HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()

_MASKED_SUBWORDS = 0.05
_TAGGED_SENTENCES = 0.15
_SWAPPED_WORDS = 0.15
_DEPENDENCY_WEIGHT = 0.5


class Pretrained(NamedTuple):
    """What training starts from: a published encoder and its subwords."""

    #: It takes subwords, their features and their padding, and gives a vector for each subword.
    encoder: nn.Module
    vocabulary: Vocabulary
    #: The number of the subword that stands for a hidden one.
    mask: int


class Learner:
    def __init__(self, pretrained: Pretrained, examples: Sequence[Example]) -> None:
        encoder, self.vocabulary, self._mask = pretrained
        self.chains = batches.common_chains(examples)
        self.relations = sorted({relation for e in examples for relation in e.relations})
        self.network = Network(encoder, len(TAGS), self.chains, len(self.relations))

    def loss(self, batch: Sequence[Example], steers: bool) -> Tensor:
        """Return the summed cross-entropy of all that the examples are labelled with.

        If it `steers`, the encoder gets the given tags as hints, and some words that have one are
        swapped for others. A word's tag is then better evidence than the word, as it must be for
        `Time flies/NNS like/VBP an arrow`.
        """
        tags = batches.tag_numbers(batch)
        # Some sentences come with some or all of their tags, so that it learns to heed a user's.
        share = (torch.rand(len(batch), 1) < _TAGGED_SENTENCES) * 2 * torch.rand(len(batch), 1)
        given = tags * (torch.rand(tags.shape) < share)
        inputs = batches.inputs(batch, self.vocabulary, given)
        masked = torch.rand(inputs.subwords.shape) < _MASKED_SUBWORDS
        inputs.subwords.masked_fill_(masked, self._mask)
        if steers:
            swapped = (torch.rand(masked.shape) < _SWAPPED_WORDS) & (inputs.given_tags > 0)
            of_words = inputs.subwords.flatten()[inputs.firsts[:, 1:-1].flatten()]
            inputs.subwords[swapped] = of_words[torch.randint(len(of_words), [int(swapped.sum())])]
        words = self.network.words(*inputs, with_hints=steers)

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
    return torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16)


def _cross_entropy(scores: Tensor, targets: Tensor) -> Tensor:
    return functional.cross_entropy(
        scores.flatten(0, 1), targets.flatten(), ignore_index=batches.IGNORED, reduction="sum"
    )
