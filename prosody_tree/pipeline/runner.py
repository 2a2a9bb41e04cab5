"""Takes a stream of records through the pipeline and a model."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.json_lines import saved_sentence
from prosody_tree.formats.source import Record
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.analyser import Analyser
from prosody_tree.pipeline.options import Options, build_model


class Runner:
    def __init__(self, options: Options) -> None:
        self._options, self.language = options, options.language
        self.model = build_model(options)
        self._analyser = Analyser(options)

    def __reduce__(self) -> tuple[type["Runner"], tuple[Options]]:
        return Runner, (self._options,)

    def run(self, records: Iterable[Record]) -> Iterator[Phrasing | ProsodyError]:
        """Yield a phrasing for each record, or the error that kept it from having one."""
        if self._options.given:
            records = map(self._as_asked, records)
        for result in self._analyser.analyse(records):
            yield self.model(result) if isinstance(result, Analysis) else result

    def _as_asked(self, record: Record) -> Record:
        """A saved phrasing stays as it was saved, unless an option asks for another."""
        if not isinstance(record, Phrasing):
            return record
        sentence = saved_sentence(record, self.language)
        keep = self._options.given == ["lang"] and isinstance(sentence, Sentence)
        return record if keep else sentence
