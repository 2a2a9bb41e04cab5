"""Phrasing with a trained `roberta` model.

The mean score of the heads becomes a probability through a slope and an intercept, which were
fitted to held-out scores. Text with punctuation and text without it each have their own, and their
own cut-offs. The rate only sets the cut-off.

The parse supplies only the tertiary boundaries. We tried the φ edges and the index of `bf1990` as
further features, and they gave no gain. We have not tried fine-tuning the encoder for this task.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prosody_tree.base.model_file import ModelFile, reporting_damage
from prosody_tree.models.cut_offs import breaks_from
from prosody_tree.models.roberta.heads import Heads, sigmoid
from prosody_tree.models.roberta.inputs import encode
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing, phrasing_of_breaks
from prosody_tree.syntax.roberta_encoder import load_encoder
from prosody_tree.text.characters import PUNCTUATION

DECODERS = "decoders.json"
PUNCTUATED, UNPUNCTUATED = "punctuated", "unpunctuated"


class Decoder(NamedTuple):
    """How scores become probabilities, and probabilities become breaks, in one kind of text."""

    slope: float
    intercept: float
    #: The probability that makes a break, at each rate.
    cut_offs: dict[str, float]
    #: The probability that makes a break primary.
    primary: float


class Roberta:
    """The `roberta` model, which breaks wherever the probability of a break reaches a cut-off.

    `folder` has the encoder's files. Without it, they are downloaded on first use.
    """

    def __init__(
        self, model: ModelFile, rate: str, at_punctuation: bool, folder: str | None
    ) -> None:
        self.name = "roberta+punctuation" if at_punctuation else "roberta"
        self._rate, self._at_punctuation, self._source = rate, at_punctuation, model.source
        self._heads = Heads.load(model)
        self._decoders = {kind: Decoder(**fields) for kind, fields in model.json(DECODERS).items()}
        self._encoder = load_encoder(folder)

    def __call__(self, analysis: Analysis) -> Phrasing:
        return next(self.phrase_all([analysis]))

    def phrase_all(self, analyses: Iterable[Analysis]) -> Iterator[Phrasing]:
        """Yield the phrasing of each sentence. This is quicker than a call for each."""
        for analysis, inputs in encode(analyses, self._encoder):
            is_bare = PUNCTUATION.keys().isdisjoint(analysis.classes)
            with reporting_damage(self._source):
                slope, intercept, cut_offs, primary = self._decoders[
                    UNPUNCTUATED if is_bare else PUNCTUATED
                ]
                log_odds = slope * self._heads.scores(inputs).mean(axis=0) + intercept
                probabilities = [round(p, 4) for p in sigmoid(log_odds).tolist()]
                breaks = breaks_from(
                    analysis, probabilities, cut_offs[self._rate], primary, self._at_punctuation
                )
            yield phrasing_of_breaks(analysis, breaks, self.name, probabilities)
