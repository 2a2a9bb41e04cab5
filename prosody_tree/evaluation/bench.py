"""Sets up a comparison: reads the gold and other tools' files, and runs our models."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.evaluation.alignment import GoldSentence, align, gather
from prosody_tree.evaluation.comparison import Comparison, System, punctuation_baseline
from prosody_tree.formats.reading import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.formats.textgrid import PAUSES
from prosody_tree.models.declaration import Model
from prosody_tree.models.examples import Progress, silently
from prosody_tree.models.salience.model import Salience
from prosody_tree.models.threshold import Threshold
from prosody_tree.phonology.junctures import breaks
from prosody_tree.pipeline.options import Options, build_model
from prosody_tree.pipeline.stream import Analyser

SWEEP = (*range(2, 16), 18, 22)


@dataclass(frozen=True)
class Bench:
    """Everything that a comparison is asked for, before any of it is read or run."""

    gold: Source
    gold_format: str | None = None
    encoding: str | None = None
    #: The language and the parser, which all the models share.
    analysis: Options = field(default_factory=Options)
    models: Sequence[Options] = ()
    system_files: Sequence[str] = ()
    ablate: bool = False
    sweep: bool = False
    sentence_ends: bool = False
    seed: int = 0

    def run(self, progress: Progress = silently) -> Comparison:
        """Read the files and phrase the sentences. Any fault stops it, so figures are whole."""
        models = list(self._models())
        file = GoldFile(self.gold, self.gold_format, self.encoding)
        file.check_pauses()
        gold = gather(file.sentences())
        if not gold:
            raise ProsodyError("there is no sentence to compare with", Place(self.gold.name))
        if not any(breaks(marks) for item in gold for marks in item.references):
            warn(
                f"no break (|| or |) is marked in this file, read as {file.format}",
                Place(self.gold.name),
            )
        others = list(self._other_tools(gold, file))
        sentences = progress([item.sentence for item in gold], "Parsing")
        analyses = Analyser(self.analysis).analyse_all(sentences)
        ours = [
            System.of(name, list(map(model, progress(analyses, name))), role)
            for name, model, role in models
        ]
        settings = {"parser": self.analysis.parser or "speech"}
        if self.analysis.parser_model:
            settings["parser-model"] = Path(self.analysis.parser_model).name
        if file.format == "textgrid":
            settings["pauses"] = ",".join(map(str, self.gold.pauses or PAUSES))
        if limits := self.analysis.values.get("word_limits"):
            settings["word-limits"] = ",".join(map(str, limits))
        systems = _named_apart([*ours, *others, punctuation_baseline(gold)])
        name = Path(self.gold.name).name
        return Comparison(name, gold, analyses, systems, self.sentence_ends, self.seed, settings)

    def _models(self) -> Iterator[tuple[str, Model, str]]:
        built = [(options, build_model(options)) for options in self.models]
        yield from ((model.name, model, "system") for _, model in built)
        saliences = [(options, model) for options, model in built if isinstance(model, Salience)]
        if self.ablate and not saliences:
            raise ProsodyError("--ablate applies only to the salience model")
        if self.sweep and not any(isinstance(model, Threshold) for _, model in built):
            raise ProsodyError("--sweep applies only to the threshold model")
        for options, model in saliences if self.ablate else ():
            for rule in model.rule_set.names:
                without = (*options.values.get("without", ()), rule)
                ablated = build_model(options.with_values(without=without))
                yield ablated.name, ablated, "ablation"
        for threshold in SWEEP if self.sweep else ():
            yield f"th = {threshold}", Threshold(threshold), "sweep"

    def _other_tools(self, gold: Sequence[GoldSentence], file: GoldFile) -> Iterator[System]:
        has_own = file.format == "appendix" and self.gold.name not in self.system_files
        if has_own and (lines := file.sentences(system_lines=True)):
            try:
                yield System("S lines", align(gold, lines, self.gold.name))
            except ProsodyError as error:
                warn(f"the S lines are left out, since {error.cause}", error.place)
        for name in self.system_files:
            other = GoldFile(replace(self.gold, name=name), encoding=self.encoding)
            yield System(Path(name).name, align(gold, other.sentences(system_lines=True), name))


def _named_apart(systems: list[System]) -> list[System]:
    seen: list[str] = []
    for system in systems:
        seen.append(system.name)
        if (count := seen.count(system.name)) > 1:
            system.name += f" ({count})"
    return systems
