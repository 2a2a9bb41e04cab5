"""Finds the best tree over a chart of scored spans, by the CKY algorithm.

The network gives every span its likeliest label and a *gain*: how far the label's probability is
above a cut-off. The parse is the set of spans that do not cross and that gain most in all. A span
that gains nothing is left out, which is how a binary search yields a tree of any branching.

Spans are numbered by width and then by start, so three tokens have

    0-1  1-2  2-3    0-2  1-3    0-3
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray


@lru_cache(64)
def spans(size: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the start and the end of every span over `size` tokens."""
    rows = [np.arange(size - width + 1, dtype=np.int64) for width in range(1, size + 1)]
    return np.concatenate(rows), np.concatenate([row + k for k, row in enumerate(rows, 1)])


def span_number(start: int, end: int, size: int) -> int:
    """Return a span's index in the order that `spans(size)` lists them."""
    narrower = end - start - 1
    return narrower * size - narrower * (narrower - 1) // 2 + start


def best_spans(gains: NDArray[np.float32], size: int) -> list[tuple[int, int]]:
    """Return the spans of the tree with the highest total gain, in preorder.

    `gains` has a score for every span over `size` tokens. The whole sentence is always the first
    span.
    """
    starts, ends = spans(size)
    # The best total inside each span, kept twice so that all its divisions are two slices.
    by_start = np.zeros((size + 1, size + 1), np.float32)  # [width, start]
    by_end = np.zeros_like(by_start)  # [width, end]
    by_start[ends - starts, starts] = np.maximum(gains, 0)
    by_end[1, 1:] = by_start[1, :-1]
    for width in range(2, size + 1):
        count = size - width + 1
        divisions = by_start[1:width, :count] + by_end[width - 1 : 0 : -1, width:]
        by_start[width, :count] += divisions.max(axis=0)
        by_end[width, width:] = by_start[width, :count]

    best = []
    waiting = [(0, size)]
    while waiting:
        start, end = waiting.pop()
        width = end - start
        if width == size or gains[span_number(start, end, size)] > 0:
            best.append((start, end))
        if width > 1:
            totals = by_start[1:width, start] + by_end[width - 1 : 0 : -1, end]
            middle = start + 1 + int(totals.argmax())
            waiting += [(middle, end), (start, middle)]
    return best
