"""Declares the `template` model, which copies the phrasing of the most similar training sentence.

The method is that of Romportl & Matoušek (2011).
"""

from prosody_tree.base.language import Language
from prosody_tree.base.options import Option, Range
from prosody_tree.models.declaration import MODEL_FILE, Declaration, Model, Training, Values
from prosody_tree.models.examples import Corpus, Progress, Trained


def _build(values: Values, _language: Language) -> Model:
    """Build the `template` model from its model file."""
    from prosody_tree.models.template.model import Template

    return Template(values["model_file"], values.get("functors", "afun"), values.get("word_limits"))


def _train(corpus: Corpus, progress: Progress, values: Values) -> Trained:
    """Train the `template` model, which stores the corpus's sentences with their breaks."""
    from prosody_tree.models.template.model import WordLimits, train

    return train(corpus.examples, progress, WordLimits(*values.get("word_limits", ())))


_FUNCTORS = Option(
    "functors",
    "How to find each word's syntactic function: from its sentence (afun), or from a lexicon "
    "(afunap).  [default: afun]",
    choices=("afun", "afunap"),
)
_WORD_LIMITS = Option(
    "word_limits",
    "Three lengths in words: the shortest clause to divide, the longest sentence to keep as one "
    "clause, and the shortest clause before a comma.  [default: 5 9 4]",
    "N N N",
    numbers=Range(1),
    count=3,
)
DECLARATION = Declaration(
    "template", [MODEL_FILE, _FUNCTORS, _WORD_LIMITS], _build, Training([_WORD_LIMITS], _train)
)
