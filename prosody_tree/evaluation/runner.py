"""Sets up a comparison: reads the gold and other tools' files, and runs our models."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.corpus import CorpusReader
from prosody_tree.evaluation.cues import measure_cues
from prosody_tree.evaluation.gold import Gold
from prosody_tree.evaluation.gold_sentences import (
    GoldSentence,
    match_to_gold,
)
from prosody_tree.evaluation.systems import System, punctuation_baseline
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.sentences import PAUSES
from prosody_tree.models import ABLATABLE, SWEEPABLE
from prosody_tree.models.declaration import Declaration, Model
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.juncture_marks import breaks
from prosody_tree.pipeline.options import Options, build_model, build_stages
from prosody_tree.pipeline.stages import Stages
from prosody_tree.pipeline.stream import analyse_all
from prosody_tree.sound.options import AlignerOptions
from prosody_tree.syntax.categories import CLAUSE_LABELS
from prosody_tree.syntax.language_check import warn_if_foreign
from prosody_tree.syntax.parsers import DEFAULT_PARSER, declaration_of


class _Run(NamedTuple):
    """One of our models in a comparison, with the stages that analyse sentences for it.

    The `system` has no marks until the model has been run.
    """

    system: System
    declaration: Declaration
    model: Model
    stages: Stages


@dataclass(frozen=True)
class ComparisonRunner:
    """The files and settings of a comparison, which `run` then carries out."""

    gold: Source
    gold_format: str | None = None
    #: The options that all the models share.
    analysis: Options = field(default_factory=Options)
    models: Sequence[Options] = ()
    system_files: Sequence[str] = ()
    #: The file of an experiment's items, the pattern of its recordings' names, and its manifest.
    items: Source | None = None
    naming: str | None = None
    manifest: Source | None = None
    ablate: bool = False
    sweep: bool = False
    nearest: bool = False
    sentence_ends: bool = False
    aligner: AlignerOptions = field(default_factory=AlignerOptions)

    def run(self, progress: Progress = no_progress) -> Comparison:
        """Read the files, phrase the sentences with each model, and return the comparison.

        Any error stops it, so that no figure rests on only a part of the data.
        """
        runs = self._runs()
        file, place = GoldFile(self.gold, self.gold_format), Place(self.gold.name)
        reader = CorpusReader(self.items, self.naming, self.manifest, self.aligner, progress)
        gold = reader.gold_sentences(file)
        measure_cues([reading for sentence in gold for reading in sentence.readings], progress)
        if not gold:
            raise ProsodyError("there is no sentence to compare with", place)
        if not any(breaks(reading.marks) for item in gold for reading in item.readings):
            warn(f"no break (|| or |) is marked in this file, read as {file.format.name}", place)
        if self.analysis.assumes_language:
            list(warn_if_foreign((item.sentence for item in gold), self.gold.language))
        others = [*self._other_tools(gold, file, list(reader.items)), punctuation_baseline(gold)]
        analyses: dict[Hashable, list[Analysis]] = {}
        all_stages = [run.stages for run in runs] or [build_stages(self.analysis)]
        for stages in all_stages:
            if stages.key not in analyses:
                sentences = progress([item.sentence for item in gold], "Parsing")
                analyses[stages.key] = analyse_all(sentences, stages)
        for run in runs:
            analysed = progress(analyses[run.stages.key], run.system.name)
            run.system.add(run.declaration.phrase_all(run.model, analysed))
        settings = self._analysis_settings(all_stages) | self._gold_settings(gold, file)
        systems = _with_distinct_names([run.system for run in runs] + others)
        name = Path(self.gold.name).name
        # A ranking's own `leaning none` must not move the trivial tree for the other systems.
        first = analyses[min(all_stages, key=lambda stages: not stages.leans).key]
        scored_by = Gold(gold, first, self.nearest, self.sentence_ends)
        is_table = file.format.name == "table"
        return Comparison(name, scored_by, systems, settings, is_table, file.recording_names())

    def _analysis_settings(self, all_stages: Sequence[Stages]) -> dict[str, str]:
        """Return the part of the signature that says how the sentences were analysed."""
        of_systems = all_stages[: len(self.models)]  # the rest are for ablations and the sweep
        parsers = [stages.parser.name for stages in of_systems]
        # There is one name for each of our systems, in their order, unless all have the same.
        named = ",".join(parsers if len(set(parsers)) > 1 else parsers[:1])
        settings = {"parser": named or self.analysis.parser or DEFAULT_PARSER}
        models = [declaration_of(p).model_name(self.gold.language) for p in dict.fromkeys(parsers)]
        if self.analysis.parser_model:
            models.append(Path(self.analysis.parser_model).name)
        if any(models):
            settings["parser-model"] = ",".join(filter(None, models))
        if not all(stages.leans for stages in all_stages):
            leaning = ["yes" if stages.leans else "no" for stages in of_systems]
            settings["leaning"] = ",".join(leaning) if "yes" in leaning else "no"
        if (clauses := self.analysis.conventions.clauses) != CLAUSE_LABELS:
            settings["clauses"] = ",".join(sorted(clauses)) or "none"
        return settings

    def _gold_settings(self, gold: Sequence[GoldSentence], file: GoldFile) -> dict[str, str]:
        """Return the rest of the signature: how the gold was read, and any word limits."""
        settings = {}
        if self.items:
            settings["items"] = Path(self.items.name).name
            settings["readings"] = str(sum(len(item.readings) for item in gold))
        if self.naming:
            settings["naming"] = self.naming
        if self.manifest:
            settings["manifest"] = Path(self.manifest.name).name
        if file.is_timed:
            settings["pauses"] = ",".join(map(str, self.gold.pauses or PAUSES))
        if sheet := (self.items or self.gold).sheet:
            settings["sheet"] = sheet
        if self.gold.keeps_misread:
            settings["misread"] = "kept"
        if file.aligned:
            settings["aligner"] = self.aligner.name
        if column := (self.items or self.gold).column:
            settings["column"] = column
        if limits := self.analysis.values.get("word_limits"):
            settings["word-limits"] = ",".join(map(str, limits))
        return settings

    def _runs(self) -> list[_Run]:
        """Build the models that were asked for, and then any for `--ablate` and `--sweep`."""
        runs = [self._build_run(options, "system") for options in self.models]
        names = [options.declaration.name for options in self.models]
        if self.ablate and set(names).isdisjoint(ABLATABLE):
            raise ProsodyError(f"--ablate applies only to the {' or '.join(ABLATABLE)} model")
        if self.sweep and set(names).isdisjoint(SWEEPABLE):
            raise ProsodyError(f"--sweep applies only to the {' or '.join(SWEEPABLE)} model")
        if self.ablate:
            for k, options in enumerate(self.models):
                for rule in options.declaration.rule_names(runs[k].model):
                    without = (*options.values.get("without", ()), rule)
                    ablated = options.with_values(without=without)
                    runs.append(self._build_run(ablated, "ablation", whole=k))
        if self.sweep:
            k = next(k for k, name in enumerate(names) if name in SWEEPABLE)
            declaration, language = self.models[k].declaration, self.models[k].language
            for name, values in declaration.sweep.items():
                model = declaration.build(values, language)
                runs.append(_Run(System(name, role="sweep"), declaration, model, runs[k].stages))
        return runs

    def _build_run(self, options: Options, role: str, whole: int | None = None) -> _Run:
        """Build one model with its stages. Where parsers are compared, its name has its parser."""
        model = build_model(options)
        name = model.name
        if len({other.parser for other in self.models}) > 1:
            stem, without, dropped = name.partition(" without ")
            name = f"{stem} [{options.parser}]{without}{dropped}"
        system = System(name, role=role, ablation_of=whole)
        return _Run(system, options.declaration, model, build_stages(options, model))

    def _other_tools(
        self, gold: Sequence[GoldSentence], file: GoldFile, item_ids: Sequence[str]
    ) -> Iterator[System]:
        """Yield a system for the `S:` lines of the gold file, and for each other tool's file."""
        is_appendix = file.format.name == "appendix" and self.gold.name not in self.system_files
        if is_appendix and (lines := file.sentences(system_lines=True)):
            try:
                yield System("S lines", match_to_gold(gold, lines, self.gold.name))
            except ProsodyError as error:
                warn(f"the S lines are left out, since {error.cause}", error.place)
        for name in self.system_files:
            other = GoldFile(replace(self.gold, name=name, column="", sheet="", tiers=()))
            if other.unaligned_sounds() and not other.recordings:
                cause = "this has sound but no timed words; run 'align' on it first"
                raise ProsodyError(cause, Place(name))
            marks = match_to_gold(gold, other.sentences(system_lines=True), name, item_ids)
            yield System(Path(name).name, marks)


def _with_distinct_names(systems: list[System]) -> list[System]:
    """Number the systems that repeat an earlier name, as in `cart (2)`, and return them all."""
    seen: list[str] = []
    for system in systems:
        seen.append(system.name)
        if (count := seen.count(system.name)) > 1:
            system.name += f" ({count})"
    return systems
