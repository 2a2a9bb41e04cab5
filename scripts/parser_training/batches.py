"""Examples to the tensors that the network takes, and the targets that it should give."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import torch
from torch import Tensor

from parser_training.examples import NO_HEAD, TAGS, Example
from parser_training.network import Chain
from prosody_tree.syntax.neural import chart
from prosody_tree.syntax.neural.subwords import Vocabulary

IGNORED = -100
_RAREST_CHAIN = 8
_TAG_NUMBERS = {tag: number for number, tag in enumerate(TAGS)}


class Inputs(NamedTuple):
    subwords: Tensor
    shapes: Tensor
    given_tags: Tensor
    firsts: Tensor
    lasts: Tensor
    padding: Tensor


def chains_of(example: Example) -> dict[tuple[int, int], Chain]:
    by_span = groupby(example.constituents or (), lambda c: (c.start, c.end))
    return {span: tuple(c.label for c in constituents) for span, constituents in by_span}


def common_chains(examples: Iterable[Example]) -> list[Chain]:
    """Return the empty chain, every single label, and the longer chains that are not rare."""
    counts = Counter(chain for example in examples for chain in chains_of(example).values())
    singles = {(label,) for chain in counts for label in chain}
    return [(), *sorted(singles | {chain for chain, n in counts.items() if n >= _RAREST_CHAIN})]


def of_equal_length(examples: Iterable[Example], words: int) -> Iterator[list[Example]]:
    """Divide examples into batches of at most so many words, keeping their order within each."""
    by_length = sorted(examples, key=lambda example: len(example.words))
    for length, group in groupby(by_length, lambda example: len(example.words)):
        alike, rows = list(group), max(1, words // (length + 2))
        for start in range(0, len(alike), rows):
            yield alike[start : start + rows]


def inputs(batch: Sequence[Example], vocabulary: Vocabulary, given_tags: Tensor) -> Inputs:
    rows = [vocabulary.encode(example.words) for example in batch]
    width = max(len(row.subwords) for row in rows)

    def padded(lists: Iterable[list[int]]) -> Tensor:
        return torch.tensor([values + [0] * (width - len(values)) for values in lists])

    firsts = torch.tensor([row.firsts for row in rows])
    lasts = torch.tensor([row.lasts for row in rows])
    beyond = torch.arange(width) > lasts[:, -1:]
    row_starts = width * torch.arange(len(rows))[:, None]
    subwords = padded(row.subwords for row in rows)
    return Inputs(
        subwords,
        padded(row.shapes for row in rows),
        torch.zeros_like(subwords).scatter(1, firsts[:, 1:-1], given_tags),
        firsts + row_starts,
        lasts + row_starts,
        -1e4 * beyond[:, None, None, :].float(),
    )


def spans(size: int) -> tuple[Tensor, Tensor]:
    starts, ends = chart.spans(size)
    return torch.from_numpy(starts), torch.from_numpy(ends)


def tag_numbers(batch: Sequence[Example]) -> Tensor:
    return torch.tensor([[_TAG_NUMBERS[tag] for tag in example.tags] for example in batch])


def span_targets(batch: Sequence[Example], chains: Sequence[Chain]) -> Tensor:
    size = len(batch[0].words)
    numbers = {chain: number for number, chain in enumerate(chains)}
    targets = torch.zeros(len(batch), size * (size + 1) // 2, dtype=torch.long)
    for row, example in zip(targets.numpy(), batch, strict=True):
        for (start, end), chain in chains_of(example).items():
            row[chart.span_number(start, end, size)] = numbers.get(chain, IGNORED)
    return targets


def dependency_targets(batch: Sequence[Example], relations: Sequence[str]) -> tuple[Tensor, Tensor]:
    """Return each word's head, counting the root as 0, and its relation."""
    numbers = {relation: number for number, relation in enumerate(relations)}
    heads = torch.tensor([example.heads for example in batch])
    labels = torch.tensor([[numbers[r] for r in example.relations] for example in batch])
    unknown = heads == NO_HEAD
    return (heads + 1).masked_fill(unknown, IGNORED), labels.masked_fill(unknown, IGNORED)
