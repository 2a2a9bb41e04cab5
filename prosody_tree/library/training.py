"""Trains a model on people's phrasing: `train`, and the `TrainedModel` that it returns."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from html import escape
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.files import StrPath, is_among
from prosody_tree.base.language import load_language
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.spoken_language import transcribed_language
from prosody_tree.library.arguments import OneOrMore, one_or_more, source_of
from prosody_tree.models import DECLARATIONS
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.pipeline import training
from prosody_tree.sound.options import AlignerOptions


@dataclass(frozen=True)
class TrainedModel:
    """A model file that `train` wrote. It stands for its `path`, so it can be a `model_file`.

    >>> import os
    >>> os.fspath(TrainedModel("reader.model", "A tree of 9 leaves."))
    'reader.model'
    """

    path: str
    #: What the command line prints.
    report: str

    def __fspath__(self) -> str:
        return self.path

    def __str__(self) -> str:
        return self.report

    def _repr_html_(self) -> str:
        """Show the report in Jupyter."""
        return f"<pre>{escape(self.report)}</pre>"


def train(
    model: str,
    corpus: OneOrMore,
    output: StrPath,
    *,
    items: StrPath | None = None,
    naming: str | None = None,
    manifest: StrPath | None = None,
    lang: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    tier: str | Iterable[str] = (),
    column: str | int | None = None,
    sheet: str | int | None = None,
    pauses: tuple[float, float] | None = None,
    keep_misread: bool = False,
    aligner: StrPath | None = None,
    dictionary: StrPath | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    **settings: Any,
) -> TrainedModel:
    """Train `template`, `cart`, `boosted` or `roberta` on some corpora, and write it to `output`.

    `optimality` fits the weights of `constraints`, and its result can be given as a `ranking`.
    The arguments are the command line's. `progress` wraps each long loop, as `tqdm.tqdm` does.

    >>> reader = train("cart", "corpus.txt", "reader.model", window=2)  # doctest: +SKIP
    >>> prosody_tree.phrase("The ferry sank.", model_file=reader)  # doctest: +SKIP
    """
    from prosody_tree.evaluation.corpus import CorpusReader  # the evaluation is slow to load

    checked = training.checked_settings(model, settings)
    names, path = one_or_more(corpus), os.fspath(output)
    if is_among(path, [*names, *one_or_more(items)]):
        raise ProsodyError("this is also a corpus, and would be lost", Place(path))
    if is_among(path, [*one_or_more(manifest), *one_or_more(dictionary)]):
        raise ProsodyError("this is also an input, and would be lost", Place(path))
    lang = lang or transcribed_language(names)
    language = load_language(lang or "en")
    item_source = None
    if items is not None:
        item_source = source_of(items, language, encoding, column=column, sheet=sheet)
        column = sheet = None  # they were those of the items, and not of the corpus
    sources = (
        source_of(name, language, encoding, tier, column, pauses, sheet, not lang) for name in names
    )
    files = [GoldFile(replace(source, keeps_misread=keep_misread), format) for source in sources]
    manifest_source = None if manifest is None else source_of(manifest, language, encoding)
    options = AlignerOptions.checked(aligner, dictionary, jobs)
    reader = CorpusReader(item_source, naming, manifest_source, options, progress)
    if DECLARATIONS[model].fitting:
        from prosody_tree.library.fitting import fit_grammar

        return TrainedModel(path, fit_grammar(files, path, lang, progress, reader, **checked))
    sentences = [sentence for file in files for sentence in reader.marked_sentences(file)]
    examples = training.examples_of(sentences, language, progress, is_assumed=not lang)
    trained, report = training.train(model, examples, names, progress, **checked)
    trained.save(path)
    done = f"Wrote {path}, from {len(examples):,} sentences of {language.name}."
    return TrainedModel(path, f"{report}\n{done}")
