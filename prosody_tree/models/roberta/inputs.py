"""What the `roberta` model's heads read for each written word: a vector and a few features.

    written word   The     Okinoshima                ferry,
    subwords       The     Ok  in  oshima            ferry  ,
    vector         The The Ok      oshima            ferry  ,       the first and the last

A subword's state is the mean of two of the encoder's middle layers. The features describe the
position after the word. Trained models depend on all of this, so none of it may change.

A sentence in capitals is encoded in lower case. A very long sentence is encoded in parts, but the
heads still see all of it.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, pairwise, tee
from math import log1p
from typing import NamedTuple

import numpy as np

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.syntax.neural.parser import windows
from prosody_tree.syntax.roberta_encoder import END, START, Encoder, Floats
from prosody_tree.text.characters import plain_letters
from prosody_tree.text.tokens import plain_words

LAYERS = (6, 9)
_PUNCTUATION = ("bracket", "comma", "dash", "stop")

#: The subwords of each written word in a stretch that the encoder reads at once.
_Window = list[tuple[int, ...]]


class WordInputs(NamedTuple):
    """The inputs for one sentence, with a row for each written word."""

    vectors: Floats
    features: Floats


def encode(
    analyses: Iterable[Analysis], encoder: Encoder, lower_case: Iterable[bool] = ()
) -> Iterator[tuple[Analysis, WordInputs]]:
    """Run the encoder, and yield each analysis with the vectors and features of its words.

    These are what the break networks read. The encoder takes several sentences at a time.
    `lower_case` can say of each sentence that it is to be read without its capitals.
    """
    is_lower = iter(lower_case)
    sentences, ahead = tee((a, _windows(a, encoder, next(is_lower, False))) for a in analyses)
    rows = ([START, *chain(*window), END] for _, parts in ahead for window in parts)
    states = encoder.states(rows, LAYERS)
    for analysis, parts in sentences:
        vectors = np.vstack([_vectors(window, next(states)) for window in parts])
        yield analysis, WordInputs(vectors, features(analysis))


def _windows(analysis: Analysis, encoder: Encoder, lower_case: bool) -> list[_Window]:
    """Split a sentence into subwords, and divide it where the neural parser would."""
    tokens, words = analysis.sentence.tokens, analysis.words
    # The text of a given parse may have a space before a comma, and that must not matter.
    texts = ["".join(plain_letters(word).split()) for word in analysis.written]
    if lower_case or "".join(texts).isupper():  # the encoder reads capitals poorly
        texts = [text.lower() for text in texts]
    subwords, sizes = [], [0] * len(tokens)
    for word, text in zip(words, texts, strict=True):
        is_joined = word.start > 0 and tokens[word.start - 1].end == tokens[word.start].start
        subwords.append(encoder.split(text if is_joined else f" {text}"))
        sizes[word.start] = len(subwords[-1])
    openers = analysis.language.names("parser", "divide_before")
    starts = [word.start for word in words]
    cuts = [bisect_left(starts, end) for _, end in windows(plain_words(tokens), sizes, openers)]
    return [subwords[start:end] for start, end in pairwise([0, *cuts])]


def _vectors(window: _Window, states: Floats) -> Floats:
    """Return each word's vector, from the states of its first and last subwords."""
    mean = states.mean(axis=0)
    edges = np.array(list(accumulate(map(len, window), initial=1)))
    return np.hstack([mean[edges[:-1]], mean[edges[1:] - 1]])


def features(analysis: Analysis) -> Floats:
    """Return the features of the position after each word: its punctuation, and some lengths.

    The lengths, in syllables, are the word's own, and those from and to the nearest punctuation and
    the ends of the sentence.
    """
    at, is_bare = analysis.lengths("syllables"), not any(analysis.punctuation)
    rows = []
    for position, (start, end) in enumerate(analysis.stretches[1:], 1):
        here = at[position]
        distances = here - at[start], at[end] - here, here, at[-1] - here
        rows.append(
            [
                *(analysis.punctuation[position] == kind for kind in _PUNCTUATION),
                log1p(here - at[position - 1]),
                *(log1p(distance) / 2 for distance in distances),
                is_bare,
            ]
        )
    return np.array(rows, np.float32)
