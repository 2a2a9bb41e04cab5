"""Divides a sentence that is too long for the encoder into stretches that are parsed apart.

Each cut is made where the least syntax is likely to cross it: at a semicolon if there is one in
reach, else at a comma, else before a word that opens a clause.
"""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from itertools import accumulate, pairwise

from prosody_tree.text.characters import punctuation_kind

#: The most subwords that the network reads at once. It learned from no longer sentence.
WINDOW = 150
_SHORTEST = WINDOW // 4
_WEIGHTS = {"stop": 6, "dash": 3, "comma": 2}


def windows(
    tokens: Sequence[str], sizes: Sequence[int], openers: Collection[str]
) -> list[tuple[int, int]]:
    """Divide a sentence into spans of tokens that are each short enough for the encoder.

    `sizes` has the number of subwords in each token. `openers` are the words that open a clause.
    """
    before = [0, *accumulate(sizes)]

    def fitness(cut: int) -> tuple[int, int]:
        """Score a cut before a token. The higher score is better, and the later cut wins a tie."""
        weight = _WEIGHTS.get(punctuation_kind(tokens[cut - 1]), 0)
        if tokens[cut].lower() in openers:
            weight += 1
        return (weight - 1 if punctuation_kind(tokens[cut]) else weight), cut

    cuts = [0]
    while before[-1] - (start := before[cuts[-1]]) > WINDOW:
        earliest = bisect_right(before, start + _SHORTEST)
        latest = bisect_right(before, min(start + WINDOW, before[-1] - _SHORTEST)) - 1
        cuts.append(max(range(earliest, latest + 1), key=fitness))
    return list(pairwise([*cuts, len(tokens)]))
