"""What a dependency tree says of a sentence's constituents.

The dependency treebanks have twice as much everyday English as the constituency treebanks. Once the
network can parse, it parses them under the guidance of their tags and dependencies, which settle
the attachments that it would get wrong, and then it learns from the result.
"""

import numpy as np
from numpy.typing import NDArray

from parser_training.examples import PUNCTUATION, Example
from prosody_tree.syntax.neural import chart

#: A word in one of these relations, with all that depends on it, is a constituent.
_PHRASAL = {"nsubj", "csubj", "obj", "iobj", "obl", "nmod", "ccomp", "xcomp", "advcl", "acl"}
_REWARD = 0.45


def guided(gains: NDArray[np.float32], example: Example) -> NDArray[np.float32]:
    """Rule out the spans that cross a word's subtree, and reward the subtrees of phrases."""
    size = len(example.words)
    starts, ends = chart.spans(size)
    gains = gains.copy()
    crossing = np.zeros(len(gains), bool)
    for word, (start, end) in _subtrees(example).items():
        crossing |= (starts < start) & (start < ends) & (ends < end)
        crossing |= (start < starts) & (starts < end) & (end < ends)
        in_brackets = example.tags[start - 1] == "-LRB-" or "-RRB-" in example.tags[end : end + 1]
        phrasal = example.relations[word].partition(":")[0] in _PHRASAL
        if phrasal and end - start > 1 and not in_brackets:
            gains[chart.span_number(start, end, size)] += _REWARD
    gains[crossing] = 0
    return gains


def _subtrees(example: Example) -> dict[int, tuple[int, int]]:
    """Return the span of each word's subtree, less its punctuation, where it has no gap."""
    spoken = [i for i, tag in enumerate(example.tags) if tag not in PUNCTUATION]
    below: dict[int, list[int]] = {}
    for i in spoken:
        ancestor = i
        while ancestor >= 0:
            below.setdefault(ancestor, []).append(i)
            ancestor = example.heads[ancestor]
    return {
        word: (words[0], words[-1] + 1)
        for word, words in below.items()
        if spoken.index(words[-1]) - spoken.index(words[0]) + 1 == len(words)
    }
