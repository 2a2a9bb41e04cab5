"""Phrasing with a trained `boosted` model."""

import lightgbm

from prosody_tree.analysis import Analysis
from prosody_tree.language import Language, load_language
from prosody_tree.model_file import ModelFile
from prosody_tree.models.boosted import decoding, features
from prosody_tree.models.ranking import Decision, ranked_phrasing
from prosody_tree.models.salience.model import Salience
from prosody_tree.models.salience.reader import read_rules
from prosody_tree.phrasing import Phrasing


def grammar(rules: str, language: Language) -> Salience:
    """The salience rules behind the features. A model keeps its own copy, so it outlives edits."""
    return Salience(read_rules(rules, "salience.rules", language), "salience")


class Boosted:
    name = "boosted"

    def __init__(self, model: ModelFile, rate: str) -> None:
        self._salience = grammar(
            model.members["salience.rules"].decode(), load_language(model.language)
        )
        decoder = model.json("decoder.json")
        self._vocabulary, self._columns = decoder["vocabulary"], decoder["columns"]
        self._weights = [float(weight) for weight in decoder["weights"]]
        self._cut_off = float(decoder["cut_offs"][rate])
        self._primary = max(float(decoder["primary"]), self._cut_off)
        try:
            self._trees = lightgbm.Booster(model_str=model.members["trees.txt"].decode())
        except lightgbm.basic.LightGBMError as error:
            raise ValueError(error) from None

    def __call__(self, analysis: Analysis) -> Phrasing:
        if len(analysis.words) == 1:
            return ranked_phrasing(analysis, {}, self.name)
        rows = features.matrix(
            features.columns(self._salience(analysis), self._vocabulary), self._columns
        )
        scores = list(map(float, self._trees.predict(rows, raw_score=True, num_threads=1)))
        inputs = decoding.in_context(scores, analysis.lengths("syllables"))
        probabilities = decoding.probabilities(inputs, self._weights).round(4).tolist()
        breaks = {
            position: Decision(
                3 if p >= self._primary else 2,
                "probability",
                f"P(break) = {p:.2f} ≥ {self._cut_off:.2f}",
            )
            for position, p in enumerate(probabilities, 1)
            if p >= self._cut_off
        }
        return ranked_phrasing(analysis, breaks, self.name, probabilities)
