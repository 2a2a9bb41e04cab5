"""`train optimality`: fitting the weights of constraints to people's phrasing."""

from collections.abc import Sequence
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.files import atomic_write
from prosody_tree.base.messages import Flag, Message
from prosody_tree.evaluation.corpus import CorpusReader
from prosody_tree.evaluation.design import StudyDesign
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import attested_forms, listed_tableaux
from prosody_tree.formats.tableaux.attested_forms import Attested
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


def fit_grammar(
    files: Sequence[GoldFile],
    path: str,
    lang: str | None,
    progress: Progress,
    reader: CorpusReader,
    constraints: Any = None,
    sigma: float = 10.0,
    negative_weights: bool = False,
    **analysis: Any,
) -> str:
    """Fit the weights of constraints to the files, write a ranking file, and return a report."""
    gold: list[GoldSentence] = []
    if any(listed_tableaux.is_listed(file.lines) for file in files):
        if len(files) > 1 or constraints or reader.items or reader.manifest or analysis:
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
        forms, gold = _read(files, stream, reader)
        blocks = _blocks(stream, forms, gold, progress)
    if not blocks:
        raise ProsodyError(
            "there is no observed form to fit the weights to", Place(files[0].source.name)
        )
    prior = Prior(sigma, negative_weights)
    result = fit(blocks, len(ranking.constraints), prior, progress)
    for doubt in fit_report.warnings(ranking, result):
        warn(doubt)
    data = [short_name(file.source.name) for file in files]
    with atomic_write(path) as output:
        output.write(fit_report.ranking_file(ranking, result, prior, data).encode())
    design = StudyDesign.of(gold).sentences() if gold else []
    return "\n".join([fit_report.report(ranking, result, prior), *design, f"Wrote {path}."])


def _read(
    files: Sequence[GoldFile], stream: Stream, reader: CorpusReader
) -> tuple[list[Attested], list[GoldSentence]]:
    """Return the attested forms and the people's readings that the files have."""
    forms, gold = list[Attested](), list[GoldSentence]()
    for file in files:
        if attested_forms.has_trees(file.lines):
            forms += attested_forms.read(file.lines, Source(file.source.name, stream.language))
        else:
            gold += reader.gold_sentences(file)
    if reader.manifest and not gold:
        raise ProsodyError(Message(Flag("manifest"), " applies only to recordings"))
    return forms, gold


def _blocks(
    stream: Stream, forms: Sequence[Attested], gold: Sequence[GoldSentence], progress: Progress
) -> list[Block]:
    """Return the observations that weights are fitted to, in batches for computing the likelihood.

    They come from `forms`, which are trees with their attested structures, and from `gold`, which
    has sentences with people's breaks.
    """
    # Any warning about the input is of all the files together, so it is given here.
    list(stream.watched([form.sentence for form in forms] + [each.sentence for each in gold]))
    blocks = weights.blocks_of_attested(stream, forms, progress)
    readings = [
        weights.ReadSentence(s.sentence, s.item, [(r.speaker, r.marks) for r in s.readings])
        for s in gold
    ]
    return blocks + weights.blocks_of_readings(stream, readings, progress) if gold else blocks
