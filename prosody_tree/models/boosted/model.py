"""Phrasing with a trained `boosted` model.

A model has two parts, trained alike: one for text with punctuation, where the lack of a comma is
evidence against a break, and one for transcripts, where it is not.
"""

import numpy as np

from prosody_tree.base.language import load_language
from prosody_tree.base.model_file import ModelFile, reporting_damage
from prosody_tree.models.boosted import decoding, features, lexical
from prosody_tree.models.boosted.trees import load_trees
from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.reader import read_rules
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.phrasing import Phrasing, phrasing_of_breaks
from prosody_tree.text.characters import PUNCTUATION

PARTS = ("punctuated", "unpunctuated")
#: The trees refine only the junctures with higher first log-odds. The rest are seldom in doubt.
DOUBTFUL = -3.7


def derive(analysis: Analysis, rule_set: RuleSet) -> features.Steps:
    """Apply the salience rules to a sentence, and return their steps, which the features read."""
    return Derivation(rule_set, rule_set.material(analysis)).steps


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
            columns = features.columns(analysis, derive(analysis, rule_set), self._vocabulary)
            rows = features.matrix(columns | features.around(first, syllables), self._columns)
            scores[doubtful] += self._trees.predict(rows[doubtful], raw_score=True, num_threads=1)
        inputs = decoding.in_context(scores.tolist(), syllables)
        return decoding.probabilities(inputs, self._weights)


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
        self._punctuated, self._unpunctuated = (_Part(model, name, rate) for name in PARTS)

    def __call__(self, analysis: Analysis) -> Phrasing:
        bare = PUNCTUATION.keys().isdisjoint(analysis.classes)
        part = self._unpunctuated if bare else self._punctuated
        with reporting_damage(self._source):  # it may name a feature that this release lacks
            probabilities = part.probabilities(analysis, self._rule_set)
        breaks = {
            position: Decision(
                3 if p >= part.primary else 2,
                "probability",
                f"P(break) = {p:.2f} ≥ {part.cut_off:.2f}",
            )
            for position, p in enumerate(probabilities, 1)
            if p >= part.cut_off
        }
        for position, kind in enumerate(analysis.punctuation):
            if self._at_punctuation and kind and position not in breaks:
                breaks[position] = Decision(2, "punctuation", f"a {kind} is always a break")
        return phrasing_of_breaks(analysis, breaks, self.name, probabilities)
