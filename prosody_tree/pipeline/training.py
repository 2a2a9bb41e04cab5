"""From corpora with people's breaks to a model file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.reading import GoldFile
from prosody_tree.models.examples import Example, Progress, Trained, silently
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.junctures import breaks, by_position, marks_at
from prosody_tree.pipeline.options import flag
from prosody_tree.pipeline.stages import analyse

_FEW_BREAKS = 200
#: The settings that each model's training takes.
SETTINGS = {
    "template": ("word_limits",),
    "cart": ("window", "history", "lengths", "break_weight"),
    "boosted": ("trees", "cut_off"),
}


def check_settings(model: str, settings: dict[str, Any]) -> None:
    for name in sorted(settings.keys() - SETTINGS[model]):
        raise ProsodyError(f"{flag(name)} does not apply to the {model} model")


def examples_of(
    corpora: Sequence[GoldFile], language: Language, progress: Progress = silently
) -> list[Example]:
    sentences = [sentence for corpus in corpora for sentence in corpus.sentences()]
    examples = [_example(analyse(s, language), s) for s in progress(sentences, "Parsing")]
    made = sum(len(example.breaks) for example in examples)
    if not 0 < made < sum(len(example.analysis.words) - 1 for example in examples):
        raise ProsodyError("the corpus needs junctures with a break (|| or |), and some without")
    if made < _FEW_BREAKS:
        warn(f"the corpus has only {made} breaks, so the model will be a poor guide to other text")
    return examples


def _example(analysis: Analysis, gold: Sentence) -> Example:
    return Example(analysis, breaks(by_position(analysis, marks_at(gold.text, gold.marks))))


def _unpunctuated(example: Example) -> Example:
    """Return a sentence as a transcript would have it: the same words, and nothing between them."""
    analysis, sentence = example.analysis, example.analysis.sentence
    text, tokens = "", []
    for word in analysis.words:
        text += " " * bool(text and analysis.language.spaced)
        start, end = sentence.tokens[word.first].start, sentence.tokens[word.last].end
        for token in sentence.tokens[word.first : word.last + 1]:
            bare = token._replace(start=token.start - start + len(text), head=None)
            tokens.append(bare._replace(tag="", upos="") if analysis.language.spaced else bare)
        text += sentence.text[start:end]
    stripped = replace(sentence, text=text, tokens=tuple(tokens), constituents=None, traces=())
    return Example(analyse(stripped, analysis.language), example.breaks)


def train(
    model: str,
    examples: Sequence[Example],
    corpus_names: Sequence[str],
    progress: Progress = silently,
    **settings: Any,
) -> tuple[ModelFile, str]:
    """Return the model, and a report on its training."""
    trained: Trained
    if model == "template":  # each is imported here because its libraries are slow to load
        from prosody_tree.models import template

        trained = template.train(
            examples, progress, template.WordLimits(*settings.get("word_limits", ()))
        )
    elif model == "cart":
        from prosody_tree.models import cart

        trained = cart.train(examples, progress, cart.Settings(**settings))
    else:
        from prosody_tree.models.boosted import training

        copies = list(map(_unpunctuated, progress(examples, "Parsing without punctuation")))
        trained = training.train(examples, copies, progress, training.Settings(**settings))
    # The folder tells one train.txt from another; the rest of the path is the user's own business.
    data = ["/".join(Path(name).parts[-2:]) for name in corpus_names]
    language = examples[0].analysis.language.code
    return ModelFile(model, language, data, trained.settings, trained.members), trained.report
