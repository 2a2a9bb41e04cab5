"""Takes a stream of records through the stages, with the chosen parser, and then a model."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.source import Record
from prosody_tree.formats.trees.json_reader import as_sentences, saved_sentence
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.options import Options, build_model, build_stages
from prosody_tree.pipeline.stages import Stages
from prosody_tree.syntax.language_check import watched
from prosody_tree.syntax.parsers import declaration_of

#: A batch ends with the record that brings it to this many characters: about 300 sentences.
_BATCH = 40_000
_LEAST_SIZE = 50  # characters that any record counts as


def batched(
    records: Iterable[Record], live: bool = False, first: int = _BATCH
) -> Iterator[list[Record]]:
    """Yield lists of records. If they are `live`, as from a pipe, none waits for the next.

    Their size doubles from that of the `first`, up to the usual. Where an error ends the input,
    what was read before it is still yielded.
    """
    batch, size, full = [], 0, first
    try:
        for record in records:
            batch.append(record)
            size += max(0 if isinstance(record, ProsodyError) else len(record.text), _LEAST_SIZE)
            if live or size >= full:
                yield batch
                batch, size, full = [], 0, min(2 * full, _BATCH)
    except ProsodyError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def analysed(
    records: Iterable[Record], stages: Stages, live: bool = False
) -> Iterator[Analysis | Phrasing | ProsodyError]:
    """Yield each sentence's analysis, or the error that stands for it. Other records pass."""
    for batch in batched(records, live):
        try:
            yield from _analysed(batch, stages)
        except ProsodyError:  # it ends the work, but what stands before it must not be lost
            for record in batch:
                yield from _analysed([record], stages)


def _analysed(batch: list[Record], stages: Stages) -> list[Analysis | Phrasing | ProsodyError]:
    ready = [_tokenised(record, stages) for record in batch]
    analyses = iter(stages.analyse_batch([r for r in ready if isinstance(r, Sentence)]))
    return [next(analyses) if isinstance(record, Sentence) else record for record in ready]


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
        self.declaration = options.declaration
        self._without_reasons = self.declaration.without_reasons(self.model)

    @property
    def is_heavy(self) -> bool:
        """Whether the model or the parser takes too much memory to run on every core."""
        return self.declaration.is_heavy or declaration_of(self.stages.parser.name).is_heavy

    def __reduce__(self) -> tuple[type["Stream"], tuple[Options]]:
        return Stream, (self._options,)

    def watched(self, records: Iterable[Record]) -> Iterable[Record]:
        """Pass records through, with a warning if they belie a language that was only assumed."""
        return watched(records, self.language) if self._options.assumes_language else records

    def analyses(
        self, records: Iterable[Record], live: bool = False
    ) -> Iterator[Analysis | ProsodyError]:
        """Yield what the model would be given for each record, saved phrasings included."""
        sentences = as_sentences(records, self.language)
        return (r for r in analysed(sentences, self.stages, live) if not isinstance(r, Phrasing))

    def run(
        self, records: Iterable[Record], live: bool = False, explained: bool = True
    ) -> Iterator[Phrasing | ProsodyError]:
        """Yield a phrasing for each record, or the error that kept it from having one.

        Unless they are to be `explained`, its boundaries may lack their reasons, and name only the
        rule that built them.
        """
        for ready in self.prepared(records, live):
            yield ready if isinstance(ready, ProsodyError) else self.phrased(ready, explained)

    def prepared(
        self, records: Iterable[Record], live: bool = False
    ) -> Iterator[Analysis | Phrasing | ProsodyError]:
        """Take each record as far as the model."""
        if self._options.lang or self._options.chooses_phrasing:
            records = map(self._as_asked, records)
        return analysed(records, self.stages, live)

    def phrased(self, ready: Analysis | Phrasing, explained: bool = True) -> Phrasing:
        """Apply the model, unless this is a saved phrasing that is to stay as it is."""
        if isinstance(ready, Phrasing):
            return ready
        return self.model(ready) if explained else self._without_reasons(ready)

    def _as_asked(self, record: Record) -> Record:
        """A saved phrasing stays as it was saved, unless an option asks for another."""
        if not isinstance(record, Phrasing):
            return record
        sentence = saved_sentence(record, self.language)
        keep = isinstance(sentence, Sentence) and not self._options.chooses_phrasing
        return record if keep else sentence
