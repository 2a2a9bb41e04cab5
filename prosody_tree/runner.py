"""Takes a stream of records through the pipeline and a model."""

from collections.abc import Iterable, Iterator

from prosody_tree.analyser import Analyser
from prosody_tree.analysis import Analysis
from prosody_tree.errors import ProsodyError
from prosody_tree.formats.source import Record
from prosody_tree.options import Options, build_model
from prosody_tree.phrasing import Phrasing, analysis_of


class Runner:
    def __init__(self, options: Options) -> None:
        self._options, self.language = options, options.language
        self.model = build_model(options)
        self._analyser = Analyser(options)

    def __reduce__(self) -> tuple[type["Runner"], tuple[Options]]:
        return Runner, (self._options,)

    def run(self, records: Iterable[Record]) -> Iterator[Phrasing | ProsodyError]:
        """Yield a phrasing for each record, or the error that kept it from having one."""
        # A saved phrasing stays as it was saved, unless an option asks for another.
        if any(option != "lang" for option in self._options.given):
            records = map(self._unphrased, records)
        for result in self._analyser.analyse(records):
            yield self.model(result) if isinstance(result, Analysis) else result

    def _unphrased(self, record: Record) -> Record:
        if not isinstance(record, Phrasing):
            return record
        analysis = analysis_of(record)
        if analysis.language is not self.language:
            cause = f"this record is {analysis.language.name}; add --lang {analysis.language.code}"
            return ProsodyError(cause, analysis.sentence.place)
        return analysis.sentence
