"""The `boosted` model, our own: word scores, refined by decision trees and phrase lengths."""

from prosody_tree.base.language import Language
from prosody_tree.base.options import Option, Range
from prosody_tree.models.declaration import (
    BREAK_AT_PUNCTUATION,
    CUT_OFF,
    MODEL_FILE,
    RATE,
    Declaration,
    Model,
    Training,
    Values,
)
from prosody_tree.models.examples import Corpus, Progress, Trained
from prosody_tree.models.stretches import BY_STRETCH


def _build(values: Values, _language: Language) -> Model:
    """Build the `boosted` model from its model file."""
    from prosody_tree.models.boosted.model import Boosted

    rate, at_punctuation = values.get("rate", "normal"), values.get("break_at_punctuation", False)
    return Boosted(values["model_file"], rate, at_punctuation)


def _train(corpus: Corpus, progress: Progress, values: Values) -> Trained:
    """Train a `boosted` model on the corpus."""
    from prosody_tree.models.boosted.training import BoostedSettings, train

    return train(corpus, progress, BoostedSettings(**values))


DECLARATION = Declaration(
    "boosted",
    [MODEL_FILE, RATE, BREAK_AT_PUNCTUATION],
    _build,
    Training(
        [
            Option(
                "trees",
                "The number of decision trees to grow.  [default: 130]",
                "N",
                numbers=Range(1),
            ),
            CUT_OFF,
            BY_STRETCH,
        ],
        _train,
    ),
)
