"""The network: a pretrained encoder over subwords, an LSTM over words, and three heads.

    subwords + shapes + any tags that are given
      → encoder → a vector for each word → LSTM ┬→ tags
                                                ├→ a label for each span, from its two edges
                                                └→ dependencies, which only help it to learn

All the sentences of a batch have the same number of words, so only subwords are ever padded.
"""

from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn import functional

from prosody_tree.syntax.neural.subwords import Shape

#: The size of the vector that an encoder gives for each subword.
WIDTH = 384
#: A span's label depends on its width up to this many words.
_WIDEST = 24
_SPAN, _PAIR = 256, 128
_DROPOUT = 0.2

#: The labels of one span, outermost first; empty where the span is no constituent.
Chain = tuple[str, ...]


class Network(nn.Module):
    def __init__(
        self, encoder: nn.Module, tags: int, chains: Sequence[Chain], relations: int
    ) -> None:
        super().__init__()
        self.encoder = encoder
        self.shapes = nn.Embedding(len(Shape), WIDTH)
        self.given_tags = nn.Embedding(tags, WIDTH, padding_idx=0)
        self.lstm = nn.LSTM(WIDTH, WIDTH // 2, batch_first=True, bidirectional=True)
        self.dropout = nn.Dropout(_DROPOUT)
        self.tags = nn.Linear(WIDTH, tags)

        self.as_start, self.as_end = nn.Linear(2 * WIDTH, _SPAN), nn.Linear(2 * WIDTH, _SPAN)
        self.widths = nn.Embedding(_WIDEST + 1, _SPAN)
        self.technical = nn.Parameter(torch.zeros(_SPAN))
        self.labels = nn.Linear(_SPAN, len(chains) - 1)
        self.opens, self.closes = nn.Linear(2 * WIDTH, _PAIR), nn.Linear(2 * WIDTH, _PAIR)

        self.as_dependent, self.as_head = nn.Linear(WIDTH, _SPAN), nn.Linear(WIDTH, _SPAN)
        self.arcs = nn.Linear(_SPAN, _SPAN)
        self.relations = nn.Linear(2 * _SPAN, relations)

        for added in self.shapes, self.given_tags, self.widths:
            nn.init.zeros_(added.weight)
        nn.init.constant_(self.labels.bias, -6.0)  # most spans are no constituent
        labels = sorted({label for chain in chains for label in chain})
        has_label = torch.tensor([[float(x in chain) for x in labels] for chain in chains[1:]])
        self.shared_labels: Tensor
        self.register_buffer("shared_labels", has_label @ has_label.T)

    def words(
        self,
        subwords: Tensor,
        shapes: Tensor,
        given_tags: Tensor,
        firsts: Tensor,
        lasts: Tensor,
        padding: Tensor,
        with_hints: bool = True,
    ) -> Tensor:
        """Return a vector for each word, with one more for each end of the sentence.

        `firsts` and `lasts` count subwords through the whole batch. `with_hints` also gives the
        tags to an encoder that has a way of its own to take them in.
        """
        features = self.shapes(shapes) + self.given_tags(given_tags)
        hints = given_tags if with_hints else None
        encoded = self.encoder(subwords, features, padding, hints).reshape(-1, WIDTH)
        return self.in_context(encoded, firsts, lasts)

    def in_context(self, encoded: Tensor, firsts: Tensor, lasts: Tensor) -> Tensor:
        """Return the vectors of the words, from those of all the batch's subwords in one row."""
        words = functional.embedding(firsts, encoded) + functional.embedding(lasts, encoded)
        with torch.autocast("cpu", enabled=False):
            in_context, _ = self.lstm(self.dropout(words))
        vectors: Tensor = self.dropout(words + 2 * in_context)
        return vectors

    def spans(
        self, words: Tensor, starts: Tensor, ends: Tensor, technical: Tensor | None = None
    ) -> Tensor:
        """Score each chain of labels for each span. The empty chain is first, and scores zero."""
        edges = torch.cat([words[:, :-1], words[:, 1:]], -1)
        as_start = self.as_start(edges).float()
        if technical is not None:
            as_start = as_start + technical[:, None, None] * self.technical
        hidden = as_start.index_select(1, starts) + self.as_end(edges).float().index_select(1, ends)
        hidden = (hidden + self.widths((ends - starts).clamp(max=_WIDEST))).relu()
        pairs = self.opens(edges) @ self.closes(edges).transpose(1, 2) * _PAIR**-0.5
        belong = pairs.flatten(1).float().index_select(1, starts * edges.shape[1] + ends)
        return functional.pad(self.labels(hidden).float() + belong[..., None], (1, 0))

    def gains(self, scores: Tensor, cut_off: float) -> tuple[Tensor, Tensor]:
        """Return each span's best gain, and the chain that has it, not counting the empty chain.

        A chain gains the probability of each of its labels, less the cut-off for each.
        """
        expected = scores.softmax(-1)[..., 1:] @ self.shared_labels
        gains, chains = (expected - cut_off * self.shared_labels.diagonal()).max(-1)
        return gains, chains

    def dependencies(self, words: Tensor, heads: Tensor) -> tuple[Tensor, Tensor]:
        """Score each word's possible heads, and its possible relations to the head given."""
        dependents = functional.gelu(self.as_dependent(words[:, 1:-1]))
        candidates = functional.gelu(self.as_head(words[:, :-1]))  # the first stands for the root
        arcs = self.arcs(dependents) @ candidates.transpose(1, 2) * _SPAN**-0.5
        chosen = candidates.gather(1, heads.clamp(min=0)[..., None].expand_as(dependents))
        return arcs.float(), self.relations(torch.cat([dependents, chosen], -1)).float()
