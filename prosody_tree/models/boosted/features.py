"""The features that the `boosted` model's trees see at each juncture, as a row of numbers.

Features are worked out a column at a time, since that is quick. A name such as `tag-1` or `tag+1`
is read at the word just before or just after the juncture:

                    The   ·   ferry   ·   sank
    tag-1                DT          NN
    tag+1                NN          VBD
    from_start           1           3             syllables
    index                0           3             by the salience rules; 0 is no boundary

A trained model names the columns that it learned from, so columns may be added but never changed.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from prosody_tree.models.salience.steps import Step
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import nearest_higher
from prosody_tree.phonology.words import word_rules
from prosody_tree.text.characters import plain_letters
from prosody_tree.text.tokens import plain_words

Matrix = NDArray[np.float64]
Steps = Sequence[Step]
Columns = dict[str, Sequence[float]]
#: For each kind of category (tag, class, word...), the number of each value. Others are 0.
Vocabulary = Mapping[str, Mapping[str, int]]

_REACH = 3  # words on each side
_MOST_VALUES = 60
#: The words, counted from the juncture, at which each kind of category is read.
_WINDOWS = {
    "tag": (-3, -2, -1, 1, 2, 3),
    "class": (-2, -1, 1, 2),
    "function_word": (-1, 1),
    "punctuation": (-1,),
    "rule": (-1,),
}
_MAX_GAP = 99
_EDGE_SCORE = 5.0  # the log-odds that stand for the edge of the sentence


def categories(analysis: Analysis, steps: Steps) -> dict[str, list[str]]:
    """Return each word's categorical features: tag, class, function word, punctuation and rule.

    The punctuation is the mark after the word, and the rule is the one that made the boundary
    there.
    """
    tokens, words, classes = analysis.sentence.tokens, analysis.words, analysis.classes
    is_weak = word_rules(analysis.language).is_weak
    rules = [""] * len(words)
    for step in steps:
        rules[step.right.start - 1] = step.rule
    return {
        "tag": [tokens[word.first].tag for word in words],
        "class": [classes[word.first] for word in words],
        "function_word": [
            plain_letters(tokens[w.first].text).lower() if is_weak(classes, w) else ""
            for w in words
        ],
        "punctuation": [tokens[w.last + 1].text[0] if w.last + 1 < w.end else "" for w in words],
        "rule": rules,
    }


def vocabulary_of(sentences: Iterable[tuple[Analysis, Steps]]) -> dict[str, dict[str, int]]:
    """Number the commonest values of each categorical feature in the training sentences, from 1."""
    counts = {kind: Counter[str]() for kind in _WINDOWS}
    for analysis, steps in sentences:
        for kind, values in categories(analysis, steps).items():
            counts[kind].update(values)
    return {
        kind: {value: k for k, (value, _) in enumerate(counter.most_common(_MOST_VALUES), 1)}
        for kind, counter in counts.items()
    }


def categorical_names() -> list[str]:
    """Return the columns whose numbers stand for categories, and so have no order."""
    in_windows = (f"{kind}{offset:+}" for kind, offsets in _WINDOWS.items() for offset in offsets)
    return [*in_windows, "stretch_opener", "next_opener"]


def columns(analysis: Analysis, steps: Steps, vocabulary: Vocabulary) -> Columns:
    """Return the `boosted` model's features for a sentence, as a list of values for each name.

    A list has a value for each gap between two words. `steps` are those of the salience rules on
    the sentence. The features that depend on lexical scores come from `around`.
    """
    features: Columns = {}
    numbers = {
        kind: [vocabulary[kind].get(value, 0) for value in values]
        for kind, values in categories(analysis, steps).items()
    }
    for kind, offsets in _WINDOWS.items():
        features |= _window(kind, numbers[kind], offsets)
    classes, stretches = [*numbers["class"], 0], analysis.stretches[1:-1]
    features["stretch_opener"] = [classes[start] for start, _ in stretches]
    features["next_opener"] = [classes[end] for _, end in stretches]
    features |= _spelling_features(analysis) | _distance_features(analysis)
    return features | _verb_features(analysis) | _tree_features(analysis, steps)


def around(scores: list[float], syllables: Sequence[int]) -> Columns:
    """Return the features that come from the first, lexical scores of a sentence's junctures.

    They are each juncture's own score, its neighbours' scores, and the score of and distance to the
    nearest juncture on each side that scores higher.
    """
    padded = [_EDGE_SCORE] * 2 + scores + [_EDGE_SCORE] * 2
    higher = list(enumerate(nearest_higher(scores)))
    return {
        **{f"score{offset:+}": padded[2 + offset :][: len(scores)] for offset in range(-2, 3)},
        "higher_before": [padded[left + 2] for _, (left, _) in higher],
        "higher_after": [padded[right + 2] for _, (_, right) in higher],
        "from_higher": [syllables[k + 1] - syllables[left + 1] for k, (left, _) in higher],
        "to_higher": [syllables[right + 1] - syllables[k + 1] for k, (_, right) in higher],
    }


def _window(kind: str, values: list[int], offsets: Sequence[int]) -> Columns:
    """Turn one value for each word into a feature column for each offset from the juncture.

    Offset -1 is the word before the juncture and +1 the word after. Beyond the sentence, the value
    is 0.
    """
    padded = [0] * _REACH + values + [0] * _REACH
    starts = {offset: _REACH + (offset + 1 if offset < 0 else offset) for offset in offsets}
    return {f"{kind}{offset:+}": padded[at : at + len(values) - 1] for offset, at in starts.items()}


def _spelling_features(analysis: Analysis) -> Columns:
    """Return the features of the nearby words' written form: length, capitals and punctuation."""
    tokens, words = analysis.sentence.tokens, analysis.words
    forms = plain_words(tokens[word.first] for word in words)
    syllables = [end - start for start, end in pairwise(analysis.lengths("syllables"))]
    return {
        **_window("syllables", syllables, (-2, -1, 1, 2)),
        **_window("letters", list(map(len, forms)), (-1, 1)),
        **_window("capital", [form.istitle() for form in forms], (-1, 1)),
        "marks_closing": [word.end - word.last - 1 for word in words[:-1]],
        "marks_opening": [word.first - word.start for word in words[1:]],
        "marks": [len(tokens) - sum(w.last + 1 - w.first for w in words)] * (len(words) - 1),
    }


def _distance_features(analysis: Analysis) -> Columns:
    """Return the features that measure how far each juncture is from various edges.

    The edges are those of the sentence, of the φ-phrase, and of the stretch, which runs from one
    punctuation mark to the next. Distances are in syllables, unless the name says words.
    """
    at, size, stretches = analysis.lengths("syllables"), len(analysis.words), analysis.stretches
    places = list(enumerate(stretches))[1:-1]
    word_ends = set(analysis.phonological_words)
    phis = [phi for phi in analysis.phi_phrases for _ in range(phi.start, phi.end)]
    return {
        "sentence": [at[-1]] * (size - 1),
        "from_start": at[1:-1],
        "to_end": [at[-1] - before for before in at[1:-1]],
        "way_through_sentence": [before / (at[-1] or 1) for before in at[1:-1]],
        "from_punctuation": [at[k] - at[start] for k, (start, _) in places],
        "to_punctuation": [at[end] - at[k] for k, (_, end) in places],
        "words_from_punctuation": [k - start for k, (start, _) in places],
        "words_to_punctuation": [end - k for k, (_, end) in places],
        "stretch": [at[end] - at[start] for _, (start, end) in places],
        "way_through_stretch": [(at[k] - at[a]) / (at[b] - at[a] or 1) for k, (a, b) in places],
        "stretch_before": [at[start] - at[stretches[start][0]] for _, (start, _) in places],
        "stretch_after": [at[stretches[end][1]] - at[end] for _, (_, end) in places],
        "from_phi_start": [at[k] - at[phis[k - 1].start] for k in range(1, size)],
        "to_phi_end": [at[phis[k].end] - at[k] for k in range(1, size)],
        "word_edge": [k in word_ends for k in range(1, size)],
    }


def _verb_features(analysis: Analysis) -> Columns:
    """Return the features that count the words from each juncture to the nearest verb on each side.

    Finite verbs are also counted apart, though a language may not mark finiteness.
    """
    names = [analysis.names[word.first] for word in analysis.words]
    features: Columns = {}
    for label in "verb", "finite":
        hits = [label in word for word in names]
        features[f"from_{label}"] = _words_since(hits)[:-1]
        features[f"to_{label}"] = _words_since(hits[::-1])[::-1][1:]
    return features


def _words_since(hits: list[bool]) -> list[int]:
    """For each word, count the words since the last true value in `hits`, up to `_MAX_GAP`."""
    gaps, gap = [], _MAX_GAP
    for hit in hits:
        gap = 0 if hit else min(gap + 1, _MAX_GAP)
        gaps.append(gap)
    return gaps


def _tree_features(analysis: Analysis, steps: Steps) -> Columns:
    """Return the features that describe each juncture's place in the salience rules' tree."""
    syllables, size = analysis.lengths("syllables"), len(analysis.words)
    index, left, right, opened, closed = ([0] * (size + 1) for _ in range(5))
    for step in steps:
        start, position, end = step.node.start, step.right.start, step.node.end
        index[position] = step.node.index
        left[position] = syllables[position] - syllables[start]
        right[position] = syllables[end] - syllables[position]
        opened[start] += 1
        closed[end] += 1
    return {
        "index": index[1:-1],
        "left_daughter": left[1:-1],
        "right_daughter": right[1:-1],
        "nodes_opened": opened[1:-1],
        "nodes_closed": closed[1:-1],
    }


def matrix(features: Columns, names: Sequence[str]) -> Matrix:
    """Return the named columns side by side, with a row for each juncture."""
    values = chain.from_iterable(features[name] for name in names)
    return np.fromiter(values, float).reshape(len(names), -1).T
