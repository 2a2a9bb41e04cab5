"""The `roberta` model, our own: a small recurrent network over the pretrained RoBERTa encoder."""

import os

from prosody_tree.base.errors import ProsodyError, import_extra
from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.options import Option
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
from prosody_tree.syntax.roberta_files import NAME, is_downloaded

ENCODER = Option(
    "encoder",
    f"A local copy of the encoder {NAME}.  [default: download it once]",
    "FOLDER",
    load=os.fspath,
)
_AFRESH = Option(
    "afresh",
    "Train from scratch, instead of adapting the bundled model.  [default: no]",
    switch=True,
)


def _build(values: Values, _language: Language) -> Model:
    """Build the `roberta` model from its model file."""
    from prosody_tree.models.roberta.model import Roberta

    rate, at_punctuation = values.get("rate", "normal"), values.get("break_at_punctuation", False)
    return Roberta(values["model_file"], rate, at_punctuation, values.get("encoder"))


def _train(corpus: Corpus, progress: Progress, values: Values) -> Trained:
    """Fit the bundled model's heads to the corpus, or else train new ones."""
    language = corpus.examples[0].analysis.language
    if not DECLARATION.supports(language):
        raise ProsodyError(f"the roberta model does not work for {language.name}")
    import_extra("torch", "train")
    from prosody_tree.models.roberta.training import train

    start = None if values.get("afresh") else ModelFile.load(DECLARATION.bundled_file(language))
    return train(corpus, progress, start, values.get("cut_off"), values.get("encoder"))


DECLARATION = Declaration(
    "roberta",
    [MODEL_FILE, RATE, BREAK_AT_PUNCTUATION, ENCODER],
    _build,
    Training([_AFRESH, CUT_OFF, ENCODER], _train),
    supports=lambda language: language.code == "en",
    in_explorer=is_downloaded,
    is_heavy=True,
    phrase_all=lambda model, analyses: model.phrase_all(analyses),
)
