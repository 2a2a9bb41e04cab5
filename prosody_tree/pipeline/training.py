"""Trains a model: it turns corpora with people's breaks into examples, and those into a file."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import ProsodyError, check_known, warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.sentence import Constituent, Sentence, Token
from prosody_tree.models import DECLARATIONS, TRAINABLE, TRAINING_OPTIONS
from prosody_tree.models.declaration import Values
from prosody_tree.models.examples import Corpus, Example, Progress, no_progress
from prosody_tree.models.stretches import BY_STRETCH, lacks_punctuation
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.juncture_marks import breaks, by_position, marks_from_offsets
from prosody_tree.pipeline.options import checked_values
from prosody_tree.pipeline.stages import Stages
from prosody_tree.syntax.language_check import warn_if_foreign

_FEW_BREAKS = 200
_NO_PUNCTUATION = Message(
    "The corpus has no punctuation within its sentences, so the model will always break at "
    "punctuation. To prevent that, ",
    Flag("no_by_stretch", lead="add"),
    ".",
)


def checked_settings(model: str, keywords: Mapping[str, Any]) -> Values:
    """Return the settings of a model's training, or say which of them it cannot take."""
    check_known("model to train", model, TRAINABLE)
    settings = checked_values(keywords, TRAINING_OPTIONS)
    for name in settings:
        if TRAINING_OPTIONS[name] not in TRAINABLE[model]:
            raise ProsodyError(Message(Flag(name), f" does not apply to the {model} model"))
    return settings


def examples_of(
    sentences: Sequence[Sentence],
    language: Language,
    progress: Progress = no_progress,
    is_assumed: bool = False,
) -> list[Example]:
    """Return the marked sentences of a corpus as training examples: analysed, with their breaks.

    A corpus with no break, or with nothing but breaks, is refused.
    """
    if is_assumed:
        sentences = list(warn_if_foreign(sentences, language))
    stages = Stages(language)
    examples = [_example(stages.analyse(s), s) for s in progress(sentences, "Parsing")]
    total = sum(len(example.breaks) for example in examples)
    if not 0 < total < sum(len(example.analysis.words) - 1 for example in examples):
        raise ProsodyError("the corpus needs junctures with a break (|| or |), and some without")
    if total < _FEW_BREAKS:
        warn(f"the corpus has only {total} breaks, so the model will be a poor guide to other text")
    return examples


def _example(analysis: Analysis, gold: Sentence) -> Example:
    """Pair a sentence's analysis with the positions of the breaks in its gold."""
    marks = marks_from_offsets(gold.text, gold.marks)
    return Example(analysis, breaks(by_position(analysis, marks)))


def _unpunctuated(example: Example) -> Example:
    """Return a copy of an example with no punctuation, as in a transcript, analysed afresh."""
    analysis, language = example.analysis, example.analysis.language
    text, tokens = _words_alone(analysis)
    if language.is_neutral:
        stripped = _with_given_parse(analysis, text, tokens)
    else:
        if language.spaced:  # elsewhere the tags came with the division into words
            tokens = [token._replace(tag="", upos="") for token in tokens]
        bare = tuple(token._replace(head=None) for token in tokens)
        stripped = replace(analysis.sentence, text=text, tokens=bare, constituents=None, traces=())
    return Example(Stages(language).analyse(stripped), example.breaks)


def _words_alone(analysis: Analysis) -> tuple[str, list[Token]]:
    """Return a sentence's text and tokens without the punctuation between its words."""
    sentence, text, tokens = analysis.sentence, "", []
    for word in analysis.words:
        if text and analysis.language.spaced:
            text += " "
        parts = sentence.tokens[word.first : word.last + 1]
        shift = len(text) - parts[0].start
        tokens += [token._replace(start=token.start + shift) for token in parts]
        text += sentence.text[parts[0].start : parts[-1].end]
    return text, tokens


def _with_given_parse(analysis: Analysis, text: str, tokens: Sequence[Token]) -> Sentence:
    """Return a sentence of the unpunctuated tokens, with the original parse fitted to them.

    It serves a language that has no parser with which to start afresh.
    """
    kept = [i for word in analysis.words for i in range(word.first, word.last + 1)]
    heads = [bisect_left(kept, t.head) if t.head and t.head > 0 else t.head for t in tokens]
    renumbered = (token._replace(head=head) for token, head in zip(tokens, heads, strict=True))
    spans = ((c, bisect_left(kept, c.start), bisect_left(kept, c.end)) for c in analysis.parse)
    parse = tuple(Constituent(c.label, start, end) for c, start, end in spans if start < end)
    return Sentence(text, tuple(renumbered), parse)


def short_name(corpus: str) -> str:
    """Return the last folder and the file name of a corpus, to record in what is trained on it.

    The folder tells one train.txt from another. The rest of the path is the user's business.
    """
    return "/".join(Path(corpus).parts[-2:])


def train(
    model: str,
    examples: Sequence[Example],
    corpus_names: Sequence[str],
    progress: Progress = no_progress,
    **settings: Any,
) -> tuple[ModelFile, str]:
    """Train the named model on the examples, and return its model file and a report.

    If the examples have no punctuation to learn from, the model is set to phrase by stretch.
    """
    training = DECLARATIONS[model].training
    assert training, "weights are fitted by `library/fitting.py`"
    notes = []
    is_undecided = BY_STRETCH in training.options and BY_STRETCH.name not in settings
    if is_undecided and lacks_punctuation(examples):
        settings[BY_STRETCH.name] = True
        notes.append(str(_NO_PUNCTUATION))
    trained = training.train(Corpus(examples, _unpunctuated), progress, settings)
    data = list(map(short_name, corpus_names))
    language = examples[0].analysis.language.code
    file = ModelFile(model, language, data, trained.settings, trained.members)
    return file, "\n".join([*notes, trained.report])
