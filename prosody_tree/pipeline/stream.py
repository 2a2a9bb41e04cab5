"""Takes a stream of records through the stages, with the chosen parser, and then a model."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.json_lines.reader import as_sentences, saved_sentence
from prosody_tree.formats.source import Record
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.options import Options, build_model, build_stages
from prosody_tree.pipeline.stages import Stages
from prosody_tree.syntax.identification import watched

_T = TypeVar("_T")


def batched(items: Iterable[_T], size: int) -> Iterator[list[_T]]:
    """Yield lists of `size` items, and then the rest, reading no further ahead than that."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def analysed(
    records: Iterable[Record], stages: Stages
) -> Iterator[Analysis | Phrasing | ProsodyError]:
    """Yield each sentence's analysis, or the error that stands for it. Other records pass."""
    for batch in batched(records, stages.parser.batch_size):
        ready = [_tokenised(record, stages) for record in batch]
        analyses = iter(stages.analyse_batch([r for r in ready if isinstance(r, Sentence)]))
        for record in ready:
            yield next(analyses) if isinstance(record, Sentence) else record


def analyse_all(sentences: Iterable[Sentence], stages: Stages) -> list[Analysis]:
    """Return every sentence's analysis, or stop at the first error."""
    return [item for item in or_raise(analysed(sentences, stages)) if isinstance(item, Analysis)]


def _tokenised(record: Record, stages: Stages) -> Record:
    try:
        return stages.tokenised(record) if isinstance(record, Sentence) else record
    except ProsodyError as error:
        if not error.place.line:  # not this sentence's fault, so the next would fail too
            raise
        return error


class Stream:
    """A model with its parser. It is pickled as its options, and built again from those."""

    def __init__(self, options: Options) -> None:
        self._options, self.language = options, options.language
        self.model = build_model(options)
        self.stages = build_stages(options, self.model)

    def __reduce__(self) -> tuple[type["Stream"], tuple[Options]]:
        return Stream, (self._options,)

    def watched(self, records: Iterable[Record]) -> Iterable[Record]:
        """Pass records through, with a warning if they belie a language that was only assumed."""
        return watched(records, self.language) if self._options.assumes_language else records

    def analyses(self, records: Iterable[Record]) -> Iterator[Analysis | ProsodyError]:
        """Yield what the model would be given for each record, saved phrasings included."""
        sentences = as_sentences(records, self.language)
        return (r for r in analysed(sentences, self.stages) if not isinstance(r, Phrasing))

    def run(self, records: Iterable[Record]) -> Iterator[Phrasing | ProsodyError]:
        """Yield a phrasing for each record, or the error that kept it from having one."""
        for ready in self.prepared(records):
            yield ready if isinstance(ready, ProsodyError) else self.phrased(ready)

    def prepared(self, records: Iterable[Record]) -> Iterator[Analysis | Phrasing | ProsodyError]:
        """Take each record as far as the model."""
        if self._options.lang or self._options.chooses_phrasing:
            records = map(self._as_asked, records)
        return analysed(records, self.stages)

    def phrased(self, ready: Analysis | Phrasing) -> Phrasing:
        """Apply the model, unless this is a saved phrasing that is to stay as it is."""
        return self.model(ready) if isinstance(ready, Analysis) else ready

    def _as_asked(self, record: Record) -> Record:
        """A saved phrasing stays as it was saved, unless an option asks for another."""
        if not isinstance(record, Phrasing):
            return record
        sentence = saved_sentence(record, self.language)
        keep = isinstance(sentence, Sentence) and not self._options.chooses_phrasing
        return record if keep else sentence
