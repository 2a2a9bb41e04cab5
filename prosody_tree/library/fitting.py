"""`train optimality`: fitting the weights of constraints to people's phrasing."""

from collections.abc import Iterator, Sequence
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.files import atomic_write
from prosody_tree.evaluation.experiment.items import Items
from prosody_tree.evaluation.runner import gold_sentences, items_of
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import attested_forms, listed_tableaux
from prosody_tree.models.examples import Progress
from prosody_tree.models.optimality import fit_report
from prosody_tree.models.optimality.fitting import Prior, fit
from prosody_tree.models.optimality.likelihood import Block
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.pipeline import weights
from prosody_tree.pipeline.grammars import model_of
from prosody_tree.pipeline.options import Options
from prosody_tree.pipeline.stream import Stream
from prosody_tree.pipeline.training import short_name
from prosody_tree.text.marks import has_bars


def fit_grammar(
    files: Sequence[GoldFile],
    path: str,
    lang: str | None,
    progress: Progress,
    constraints: Any = None,
    sigma: float = 10.0,
    negative_weights: bool = False,
    items: Any = None,
    naming: str | None = None,
    **analysis: Any,
) -> str:
    """Fit the weights of constraints to the files, write a ranking file, and return a report."""
    if any(
        listed_tableaux.is_listed(file.lines) and not any(map(has_bars, file.lines))
        for file in files
    ):
        if len(files) > 1 or constraints or items or analysis:
            cause = "listed tableaux bring their own constraints, and must be fitted by themselves"
            raise ProsodyError(cause)
        tableaux = listed_tableaux.read(files[0].lines, files[0].source.name)
        ranking, blocks = Ranking("", (tableaux.constraints,)), weights.blocks_of_listed(tableaux)
    else:
        options = Options.of(model="optimality", lang=lang, ranking=constraints, **analysis)
        stream = Stream(options)
        ranking = model_of(stream).ranking
        if "clauses" in analysis:
            ranking = ranking._replace(clauses=options.conventions.clauses)
        if options.conventions.leaning is not None:
            ranking = ranking._replace(leaning=options.conventions.leaning)
        item_table = items_of(items, naming)
        blocks = list(_blocks(stream, files, item_table, naming, progress))
    if not blocks:
        raise ProsodyError("nothing here was observed", Place(files[0].source.name))
    prior = Prior(sigma, negative_weights)
    result = fit(blocks, len(ranking.constraints), prior, progress)
    for doubt in fit_report.confounding_warnings(ranking, result):
        warn(doubt)
    data = [short_name(file.source.name) for file in files]
    with atomic_write(path) as output:
        output.write(fit_report.ranking_file(ranking, result, prior, data).encode())
    return f"{fit_report.report(ranking, result, prior)}\nWrote {path}."


def _blocks(
    stream: Stream, files: Sequence[GoldFile], items: Items, naming: str | None, progress: Progress
) -> Iterator[Block]:
    """Yield the data for fitting weights, from files of attested forms or of people's readings."""
    forms, readings = list[attested_forms.Attested](), list[weights.ReadSentence]()
    for file in files:
        if attested_forms.has_trees(file.lines):
            forms += attested_forms.read(file.lines, Source(file.source.name, stream.language))
            continue
        for gold in gold_sentences(file, items, naming):
            marks = [reading.marks for reading in gold.readings]
            readings.append(weights.ReadSentence(gold.sentence, gold.item, marks))
    if forms:
        yield from weights.blocks_of_attested(stream, forms, progress)
    if readings:
        yield from weights.blocks_of_readings(stream, readings, progress)
