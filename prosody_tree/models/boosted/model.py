"""Phrasing with a trained `boosted` model.

A model has two parts, trained alike: one for text with punctuation, where the lack of a comma is
evidence against a break, and one for transcripts, where it is not. A model that phrases each
stretch between punctuation marks by itself has only the second part.

The trees' scores become probabilities by a last step, which takes phrase length into account.
Breaks are placed best first. When a juncture's turn comes, it would divide the stretch between the
nearest junctures that scored higher. A logistic model combines its score with the lengths of the
two phrases that it would leave, and with those neighbours. That model is fitted on held-out
scores, so it also calibrates them. The rate only sets the cut-off.
"""

import math
from collections.abc import Sequence
from operator import mul

import numpy as np

from prosody_tree.base.language import load_language
from prosody_tree.base.model_file import ModelFile, reporting_damage
from prosody_tree.models.boosted import features, lexical
from prosody_tree.models.boosted.trees import load_trees
from prosody_tree.models.cut_offs import breaks_from
from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.reader import read_rules
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.models.stretches import Prediction, predict_by_stretch
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import nearest_higher
from prosody_tree.phonology.phrasing import Phrasing, phrasing_of_breaks
from prosody_tree.text.characters import PUNCTUATION

PUNCTUATED, UNPUNCTUATED = "punctuated", "unpunctuated"
#: The trees refine only the junctures with higher first log-odds. The rest are seldom in doubt.
DOUBTFUL = -3.7


class _Part:
    """One half of a `boosted` model: that for punctuated text, or that for transcripts."""

    def __init__(self, model: ModelFile, name: str, rate: str) -> None:
        decoder = model.json(f"{name}/decoder.json")
        self.cut_off = float(decoder["cut_offs"][rate])
        self.primary = float(decoder["primary"])
        self._vocabulary, self._columns = decoder["vocabulary"], decoder["columns"]
        self._weights = [float(weight) for weight in decoder["weights"]]
        self._cues = {cue: float(weight) for cue, weight in model.json(f"{name}/cues.json").items()}
        trees = model.members[f"{name}/trees.txt"].decode()
        self._trees = load_trees(trees, len(self._columns))

    def probabilities(self, analysis: Analysis, rule_set: RuleSet) -> list[float]:
        """Return the probability of a break at each position between two words of a sentence."""
        if len(analysis.words) == 1:
            return []
        syllables = analysis.lengths("syllables")
        first = lexical.scores(analysis, self._cues)
        scores = np.array(first, float)
        if (doubtful := scores > DOUBTFUL).any():
            steps = Derivation(rule_set, analysis).steps
            columns = features.columns(analysis, steps, self._vocabulary)
            rows = features.matrix(columns | features.around(first, syllables), self._columns)
            scores[doubtful] += self._trees.predict(rows[doubtful], raw_score=True, num_threads=1)
        inputs = in_context(scores.tolist(), syllables)
        return calibrated(inputs, self._weights)


class Boosted:
    """The `boosted` model, which breaks wherever the probability of a break reaches a cut-off.

    The model file has a cut-off for each rate.
    """

    def __init__(self, model: ModelFile, rate: str, at_punctuation: bool = False) -> None:
        self._at_punctuation = at_punctuation
        self.name = "boosted+punctuation" if at_punctuation else "boosted"
        # A model keeps its own copy of the salience rules, so that it outlives any change to them.
        rules = model.members["salience.rules"].decode()
        self._rule_set = read_rules(rules, model.source, load_language(model.language))
        self._source = model.source
        self._by_stretch = bool(model.settings.get("by_stretch"))
        names = [UNPUNCTUATED] if self._by_stretch else [PUNCTUATED, UNPUNCTUATED]
        self._parts = {name: _Part(model, name, rate) for name in names}

    def __call__(self, analysis: Analysis) -> Phrasing:
        if self._by_stretch:
            breaks, probabilities = predict_by_stretch(analysis, self._predict)
        else:
            breaks, probabilities = self._predict(analysis)
        return phrasing_of_breaks(analysis, breaks, self.name, probabilities)

    def _predict(self, analysis: Analysis) -> Prediction:
        """Return the breaks and the probabilities for a sentence, or for one stretch of it."""
        bare = self._by_stretch or PUNCTUATION.keys().isdisjoint(analysis.classes)
        part = self._parts[UNPUNCTUATED if bare else PUNCTUATED]
        with reporting_damage(self._source):  # it may name a feature that this release lacks
            probabilities = part.probabilities(analysis, self._rule_set)
        cut_off, primary = part.cut_off, part.primary
        breaks = breaks_from(analysis, probabilities, cut_off, primary, self._at_punctuation)
        return breaks, probabilities


def in_context(scores: Sequence[float], syllables: Sequence[int]) -> list[tuple[float, ...]]:
    """Return the inputs of the final logistic model for each juncture of a sentence.

    They are the juncture's score, the log lengths of the two phrases that a break would leave, how
    closely a likelier break crowds it on each side, and a constant. `syllables` is the running
    count at each position.
    """
    chances = [1.0, *map(_sigmoid, scores), 1.0]  # each end of the sentence is a sure break
    rows: list[tuple[float, ...]] = []
    for k, (left, right) in enumerate(nearest_higher(scores)):
        # Juncture k is at position k + 1, as are its chance and its count of syllables.
        before = max(syllables[k + 1] - syllables[left + 1], 1)
        after = max(syllables[right + 1] - syllables[k + 1], 1)
        crowding = chances[left + 1] / before, chances[right + 1] / after
        rows.append((scores[k], math.log(before), math.log(after), *crowding, 1.0))
    return rows


def calibrated(inputs: Sequence[Sequence[float]], weights: Sequence[float]) -> list[float]:
    """Return the probability of a break for each row from `in_context`, to four decimal places."""
    return [round(_sigmoid(sum(map(mul, row, weights))), 4) for row in inputs]


def _sigmoid(log_odds: float) -> float:
    """Convert log-odds to a probability, without overflow."""
    return (1 + math.tanh(log_odds / 2)) / 2
