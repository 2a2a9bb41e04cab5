"""What the grammar knows about each juncture, as a row of numbers.

A trained model names the columns that it learned from, so columns may be added but never changed.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from prosody_tree.analysis import Analysis
from prosody_tree.phrasing import Phrasing, analysis_of
from prosody_tree.text.characters import has_letter

Matrix = NDArray[np.float64]
#: For each kind of category (tag, class, word...), the number of each value. Others are 0.
Vocabulary = Mapping[str, Mapping[str, int]]

_REACH = 3  # words on each side
_MOST_VALUES = 250
_FEWEST_USES = 15
#: The words, counted from the juncture, at which each kind of category is read.
_WINDOWS = {
    "tag": (-3, -2, -1, 1, 2, 3),
    "class": (-2, -1, 1, 2),
    "word": (-2, -1, 1, 2),
    "ending": (-1,),
    "beginning": (1,),
    "phi_head": (-1, 1),
    "punctuation": (-2, -1, 1),
    "rule": (-1,),
}
_FAR = 99


def categories(salience: Phrasing) -> dict[str, list[str]]:
    """Return each kind of category for each word. Punctuation and rule are those after the word."""
    analysis = analysis_of(salience)
    tokens, words, classes = analysis.sentence.tokens, analysis.words, analysis.classes
    forms = [tokens[word.first].text.lower() for word in words]
    rules = [""] * len(words)
    for boundary in salience.boundaries:
        rules[boundary.position - 1] = boundary.rule
    return {
        "tag": [tokens[word.first].tag for word in words],
        "class": [classes[word.first] for word in words],
        "word": forms,
        "ending": [form[-2 if analysis.language.spaced else -1 :] for form in forms],
        "beginning": [form[:1] for form in forms]
        if not analysis.language.spaced
        else [""] * len(words),
        "phi_head": [classes[p.head] for p in analysis.phi_phrases for _ in range(p.start, p.end)],
        "punctuation": [tokens[w.last + 1].text[0] if w.last + 1 < w.end else "" for w in words],
        "rule": rules,
    }


def vocabulary_of(phrasings: Iterable[Phrasing]) -> dict[str, dict[str, int]]:
    """Number the common values of each category, which for words are mostly function words."""
    counts = {kind: Counter[str]() for kind in _WINDOWS}
    for phrasing in phrasings:
        for kind, values in categories(phrasing).items():
            counts[kind].update(values)
    return {
        kind: {
            value: number
            for number, (value, uses) in enumerate(counter.most_common(_MOST_VALUES), 1)
            if uses >= _FEWEST_USES or kind not in ("word", "ending", "beginning")
        }
        for kind, counter in counts.items()
    }


def categorical_names() -> list[str]:
    return [f"{kind}{offset:+}" for kind, offsets in _WINDOWS.items() for offset in offsets]


def columns(salience: Phrasing, vocabulary: Vocabulary) -> dict[str, Sequence[float]]:
    """Return each feature's value at each juncture of a sentence."""
    analysis = analysis_of(salience)
    found: dict[str, Sequence[float]] = {}
    for kind, values in categories(salience).items():
        numbers = [vocabulary[kind].get(value, 0) for value in values]
        found |= _window(kind, numbers, _WINDOWS[kind])
    syllables = analysis.lengths("syllables")
    sizes = [b - a for a, b in zip(syllables, syllables[1:], strict=False)]
    return (
        found | _window("syllables", sizes, (-2, -1, 1, 2)) | _distances(analysis) | _tree(salience)
    )


def _window(kind: str, values: list[int], offsets: Sequence[int]) -> dict[str, Sequence[float]]:
    padded = [0] * _REACH + values + [0] * _REACH
    starts = {offset: _REACH + offset + (offset < 0) for offset in offsets}
    return {f"{kind}{offset:+}": padded[at : at + len(values) - 1] for offset, at in starts.items()}


def _distances(analysis: Analysis) -> dict[str, Sequence[float]]:
    syllables, size = analysis.lengths("syllables"), len(analysis.words)
    inner = syllables[1:-1]
    stretches = analysis.stretches[1:-1]
    word_ends = set(analysis.phonological_words)
    phis = [phi for phi in analysis.phi_phrases for _ in range(phi.start, phi.end)]
    punctuated = not all(has_letter(token.text) for token in analysis.sentence.tokens)
    found: dict[str, Sequence[float]] = {
        "from_start": inner,
        "to_end": [syllables[-1] - at for at in inner],
        "from_punctuation": [at - syllables[s[0]] for at, s in zip(inner, stretches, strict=True)],
        "to_punctuation": [syllables[s[1]] - at for at, s in zip(inner, stretches, strict=True)],
        "stretch": [syllables[end] - syllables[start] for start, end in stretches],
        "from_phi_start": [at - syllables[phi.start] for at, phi in zip(inner, phis, strict=False)],
        "to_phi_end": [syllables[phi.end] - at for at, phi in zip(inner, phis[1:], strict=True)],
        "word_edge": [k in word_ends for k in range(1, size)],
        "punctuated": [punctuated] * (size - 1),
    }
    names = [analysis.names(word.first) for word in analysis.words]
    for label in "verb", "finite":
        hits = [label in word for word in names]
        found[f"from_{label}"] = _since(hits)[:-1]
        found[f"to_{label}"] = _since(hits[::-1])[-2::-1] if size > 1 else []
    return found


def _since(hits: list[bool]) -> list[int]:
    """For each word, how many words back the last hit was."""
    return list(accumulate(hits, lambda gap, hit: 0 if hit else min(gap + 1, _FAR), initial=_FAR))[
        1:
    ]


def _tree(salience: Phrasing) -> dict[str, Sequence[float]]:
    analysis = analysis_of(salience)
    syllables, size = analysis.lengths("syllables"), len(analysis.words)
    index, strength, left, right, opened, closed = ([0] * (size + 1) for _ in range(6))
    for b in salience.boundaries:
        index[b.position], strength[b.position] = b.index, b.strength
        left[b.position] = syllables[b.position] - syllables[b.start]
        right[b.position] = syllables[b.end] - syllables[b.position]
        opened[b.start] += 1
        closed[b.end] += 1
    return {
        "index": index[1:-1],
        "strength": strength[1:-1],
        "strength_before": strength[:-2],
        "strength_after": strength[2:],
        "left_daughter": left[1:-1],
        "right_daughter": right[1:-1],
        "nodes_opened": opened[1:-1],
        "nodes_closed": closed[1:-1],
    }


def matrix(found: Mapping[str, Sequence[float]], names: Sequence[str]) -> Matrix:
    return np.array([found[name] for name in names], float).T
