"""The `cart` model: Dong & Lua's (2002) dependency model.

A decision tree gives the probability of a break from a window of n tags on each side and the n
breaks before. Viterbi search finds the most probable row of breaks. Their method 1 has no history.

Punctuation counts as a tag. The search is exact, where the paper prunes it. A break at punctuation
is primary, and any other break is secondary.

The bundled Mandarin model is method 1 with lengths added, because every setting that we tried with
the history of breaks did worse on DataBaker.
"""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import NamedTuple

from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.base.options import Option, Range
from prosody_tree.models.declaration import MODEL_FILE, Declaration, Training, Values
from prosody_tree.models.examples import SEED, Corpus, Progress, Trained
from prosody_tree.models.stretches import (
    BY_STRETCH,
    Prediction,
    predict_by_stretch,
    stretch_examples,
)
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.phrasing import Phrasing, phrasing_of_breaks

Features = dict[str, float]

_PHRASE_LENGTH = "syllables since a break"
_LONGEST_PHRASE = 24  # syllables; longer phrases are alike, which bounds the search
MAX_WINDOW = 8


@dataclass(frozen=True)
class CartSettings:
    """The options of `train cart`, which the model file records."""

    window: int = 2
    history: bool = True
    #: Add the lengths of words, and of the phrase so far, to the paper's features.
    lengths: bool = True
    #: The fewest junctures that a leaf of the tree may stand for.
    leaf_size: int = 40
    #: What a break counts for in training. Breaks are rare, so the likeliest path has too few.
    break_weight: float = 1.6
    #: Always break at punctuation, and phrase each stretch between marks by itself.
    by_stretch: bool = False


class History(NamedTuple):
    """A state of the Viterbi search: the last few decisions, and the syllables since a break.

    It is all that the decision tree may know of earlier decisions.
    """

    breaks: tuple[bool, ...]
    phrase_length: int

    def after_word(self, syllables: int) -> "History":
        """Return the state once the phrase has grown by a word."""
        return History(self.breaks, min(self.phrase_length + syllables, _LONGEST_PHRASE))

    def after_juncture(self, is_break: bool) -> "History":
        """Return the state once a decision has been made."""
        breaks = (is_break, *self.breaks)[: len(self.breaks)]
        return History(breaks, 0 if is_break else self.phrase_length)

    def features(self) -> Features:
        """Return the state as features, under the names that the decision tree tests."""
        earlier = {f"break[-{k}]": float(made) for k, made in enumerate(self.breaks, 1)}
        return earlier | {_PHRASE_LENGTH: self.phrase_length}


def start_of_sentence(settings: CartSettings) -> History:
    """Return the state before the first word, with no break in the window."""
    return History((False,) * settings.window if settings.history else (), 0)


def junctures(analysis: Analysis, settings: CartSettings) -> Iterator[tuple[Features, int]]:
    """Yield the features of each juncture, with the syllables of the word before it.

    The syllables are 0 if the settings do not keep the length of the phrase.
    """
    totals, n = analysis.lengths("syllables"), settings.window
    row: list[tuple[str, int]] = [("NULL", 0)] * n  # punctuation takes a place in the window too
    places = []
    for k, word in enumerate(analysis.words):
        if kind := analysis.punctuation[k]:
            row.append((kind, 0))
        places.append(len(row))
        row.append((analysis.sentence.tokens[word.first].tag, totals[k + 1] - totals[k]))
    row += [("NULL", 0)] * n
    stops = analysis.stretches
    for k, place in enumerate(places[1:], 1):
        features: Features = {}
        for offset, (tag, syllables) in enumerate(row[place - n : place + n], -n):
            slot = f"[{offset if offset < 0 else offset + 1:+}]"  # there is no slot 0
            features[f"tag{slot}={tag}"] = 1
            if settings.lengths:
                features[f"syllables{slot}"] = syllables
        if settings.lengths:
            features["syllables since punctuation"] = totals[k] - totals[stops[k][0]]
            features["syllables to punctuation"] = totals[stops[k][1]] - totals[k]
        yield features, totals[k] - totals[k - 1] if settings.lengths and settings.history else 0


class _Node(NamedTuple):
    """A node of the decision tree. A leaf has no feature, and gives the probability of a break.

    From any other node, the way goes to `low` if the feature is at most the threshold.
    """

    feature: str
    threshold: float
    low: int
    high: int
    probability: float


class Cart:
    """The `cart` model: a trained decision tree, and a Viterbi search over its probabilities.

    The tree is checked as it is loaded.
    """

    name = "cart"

    def __init__(self, model: ModelFile) -> None:
        self.settings = CartSettings(**model.settings)
        self._nodes = [
            _Node(str(feature), float(threshold), int(low), int(high), float(probability))
            for feature, threshold, low, high, probability in model.json("tree.json")
        ]
        size = len(self._nodes)
        sound = all(
            0 < node.probability < 1 and (not node.feature or k < node.low < node.high < size)
            for k, node in enumerate(self._nodes)
        )
        if not (sound and size and self.settings.window in range(1, MAX_WINDOW + 1)):
            raise ValueError("its decision tree is malformed")
        self._history_features = start_of_sentence(self.settings).features().keys()

    def probability(self, window: Features, history: History, shortcuts: dict[int, int]) -> float:
        """Return the probability of a break at a juncture, given its window and the history.

        `shortcuts` caches the way past the nodes that test only this window.
        """
        nodes, known = self._nodes, history.features()
        at = 0
        while True:
            if at not in shortcuts:
                k = at
                while (node := nodes[k]).feature and node.feature not in self._history_features:
                    k = node.low if window.get(node.feature, 0) <= node.threshold else node.high
                shortcuts[at] = k
            node = nodes[shortcuts[at]]
            if not node.feature:
                return node.probability
            at = node.low if known[node.feature] <= node.threshold else node.high

    def viterbi(self, analysis: Analysis) -> list[tuple[bool, float]]:
        """Return the most probable row of decisions, each with its probability of a break."""
        scores = {start_of_sentence(self.settings): 0.0}
        back: list[dict[History, tuple[History, bool, float]]] = []
        for window, syllables in junctures(analysis, self.settings):
            shortcuts: dict[int, int] = {}
            reached: dict[History, float] = {}
            back.append({})
            for state, score in scores.items():
                history = state.after_word(syllables)
                p = self.probability(window, history, shortcuts)
                for is_break, chance in (False, 1 - p), (True, p):
                    following, total = history.after_juncture(is_break), score + math.log(chance)
                    if total > reached.get(following, -math.inf):
                        reached[following], back[-1][following] = total, (state, is_break, p)
            scores = reached
        state = max(scores, key=scores.__getitem__)
        path = []
        for pointers in reversed(back):
            state, is_break, p = pointers[state]
            path.append((is_break, p))
        return path[::-1]

    def __call__(self, analysis: Analysis) -> Phrasing:
        if self.settings.by_stretch:
            breaks, probabilities = predict_by_stretch(analysis, self._predict)
        else:
            breaks, probabilities = self._predict(analysis)
        return phrasing_of_breaks(analysis, breaks, self.name, probabilities)

    def _predict(self, analysis: Analysis) -> Prediction:
        """Return the breaks and the probabilities for a sentence, or for one stretch of it."""
        path = self.viterbi(analysis)
        breaks = {}
        for position, (is_break, p) in enumerate(path, 1):
            if is_break:
                reason = f"a break on the most probable path, where P(break) = {p:.2f}"
                strength = 3 if analysis.punctuation[position] else 2
                breaks[position] = Decision(strength, "viterbi", reason)
        return breaks, [round(p, 4) for _, p in path]


def _train(corpus: Corpus, progress: Progress, values: Values) -> Trained:
    """Train the decision tree on every juncture of the corpus."""
    import numpy as np
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.tree import DecisionTreeClassifier

    settings = CartSettings(**values)
    examples = stretch_examples(corpus.examples) if settings.by_stretch else corpus.examples
    rows, labels = [], []
    for analysis, breaks in progress(examples, "Collecting windows"):
        history = start_of_sentence(settings)
        for position, (window, syllables) in enumerate(junctures(analysis, settings), 1):
            history = history.after_word(syllables)
            rows.append(window | history.features())
            labels.append(position in breaks)
            history = history.after_juncture(position in breaks)
    vectoriser = DictVectorizer(sparse=False, dtype=np.float32)
    learner = DecisionTreeClassifier(
        criterion="entropy",
        min_samples_leaf=min(settings.leaf_size, max(len(rows) // 100, 1)),
        class_weight={False: 1, True: settings.break_weight},
        random_state=SEED,
    )
    tree = learner.fit(vectoriser.fit_transform(rows), labels).tree_
    nodes = []
    for k in range(tree.node_count):
        low, high = int(tree.children_left[k]), int(tree.children_right[k])
        count = tree.n_node_samples[k]
        # Half a break is added, so that no path is impossible.
        smoothed = (tree.value[k][0][1] * count + 0.5) / (count + 1)
        feature = vectoriser.feature_names_[tree.feature[k]] if low > 0 else ""
        nodes.append(_Node(feature, float(tree.threshold[k]), low, high, float(smoothed)))
    report = f"{len(rows):,} junctures, {sum(labels):,} breaks; a tree of {tree.n_leaves:,} leaves"
    return Trained(asdict(settings), {"tree.json": as_member(nodes)}, report)


DECLARATION = Declaration(
    "cart",
    [MODEL_FILE],
    lambda values, _language: Cart(values["model_file"]),
    Training(
        [
            Option(
                "window",
                "How many tags to look at on each side of a juncture.  [default: 2]",
                "N",
                numbers=Range(1, MAX_WINDOW),
            ),
            Option(
                "history",
                "Take the earlier breaks in the sentence into account.  [default: yes]",
                switch=True,
            ),
            Option("lengths", "Use word and phrase lengths.  [default: yes]", switch=True),
            Option(
                "break_weight",
                "How much more a break counts in training than a juncture with none. A higher "
                "value gives more breaks.  [default: 1.6]",
                "X",
                numbers=Range(0.01, 100),
            ),
            Option(
                "leaf_size",
                "The fewest junctures in a leaf of the tree, capped at 1% of the corpus. Larger "
                "leaves suit noisy labels.  [default: 40]",
                "N",
                numbers=Range(1),
            ),
            BY_STRETCH,
        ],
        _train,
    ),
)
