"""Tokenises, parses and phrases the sentences of an input, in batches.

A *record* is one item from a reader: a `Sentence`, a `Phrasing` that was saved as JSON, or a
`ProsodyError` in the place of a malformed sentence.
"""

from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError, or_raise, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.source import Record
from prosody_tree.formats.trees.json_reader import as_sentences, saved_sentence
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.batches import IsReady, always_ready, batched
from prosody_tree.pipeline.options import Options, build_model, build_stages
from prosody_tree.pipeline.stages import Stages
from prosody_tree.syntax.language_check import warn_if_foreign
from prosody_tree.syntax.parsers import declaration_of


def analyse_records(
    records: Iterable[Record], stages: Stages, is_ready: IsReady = always_ready
) -> Iterator[Analysis | Phrasing | ProsodyError]:
    """Tag and parse a reader's sentences, and yield the `Analysis` or the error for each.

    Saved phrasings and errors among the `records` are yielded unchanged.
    """
    for batch in batched(records, is_ready):
        try:
            yield from _analyse_batch(batch, stages)
        except ProsodyError:  # it ends the work, but what stands before it must not be lost
            for record in batch:
                yield from _analyse_batch([record], stages)


def _analyse_batch(batch: list[Record], stages: Stages) -> list[Analysis | Phrasing | ProsodyError]:
    """Return a list with each `Sentence` of a batch replaced by its `Analysis`, or by its error.

    Saved phrasings and errors stay as they are.
    """
    ready = [_tokenise_record(record, stages) for record in batch]
    analyses = iter(stages.analyse_batch([r for r in ready if isinstance(r, Sentence)]))
    return [next(analyses) if isinstance(record, Sentence) else record for record in ready]


def analyse_all(sentences: Iterable[Sentence], stages: Stages) -> list[Analysis]:
    """Return every sentence's analysis, or stop at the first error."""
    results = or_raise(analyse_records(sentences, stages))
    return [result for result in results if isinstance(result, Analysis)]


def _tokenise_record(record: Record, stages: Stages) -> Record:
    """Return a `Sentence` with its tokens, or an error if it is refused, as when it is too long.

    A saved phrasing or an error is returned unchanged.
    """
    try:
        return stages.tokenised(record) if isinstance(record, Sentence) else record
    except ProsodyError as error:
        if not error.place.line:  # not this sentence's fault, so the next would fail too
            raise
        return error


class Stream:
    """A phrasing model together with its parser, ready to phrase any number of sentences.

    It is pickled as its options, and built again from those.
    """

    def __init__(self, options: Options) -> None:
        self.options, self.language = options, options.language
        self.model = build_model(options)
        self.stages = build_stages(options, self.model)
        self.declaration = options.declaration
        self._without_reasons = self.declaration.without_reasons(self.model)

    @property
    def is_heavy(self) -> bool:
        """Whether the model or the parser takes too much memory to run on every core."""
        return self.declaration.is_heavy or declaration_of(self.stages.parser.name).is_heavy

    def __reduce__(self) -> tuple[type["Stream"], tuple[Options]]:
        return Stream, (self.options,)

    def watched(self, records: Iterable[Record]) -> Iterable[Record]:
        """Yield a reader's sentences unchanged, and warn if they do not suit the model.

        There is also a warning if they seem not to be in the language that was assumed.
        """
        records = self.declaration.watched(self.model, records)
        return warn_if_foreign(records, self.language) if self.options.assumes_language else records

    def analyses(
        self, records: Iterable[Record], is_ready: IsReady = always_ready
    ) -> Iterator[Analysis | ProsodyError]:
        """Tag and parse a reader's sentences, and yield the `Analysis` or the error for each.

        A saved phrasing is analysed again. If a tree's leaf was only guessed to be unspoken, there
        is a warning, once for each distinct leaf.
        """
        warned: set[str] = set()
        for result in analyse_records(as_sentences(records, self.language), self.stages, is_ready):
            if isinstance(result, Analysis):
                for doubt in result.sentence.doubts:
                    if doubt not in warned:
                        warned.add(doubt)
                        warn(doubt, result.sentence.place)
            if not isinstance(result, Phrasing):
                yield result

    def run(
        self, records: Iterable[Record], is_ready: IsReady = always_ready, explained: bool = True
    ) -> Iterator[Phrasing | ProsodyError]:
        """Phrase a reader's sentences, and yield the `Phrasing` or the error for each, in order.

        Unless `explained` is true, the boundaries may lack their reasons, and name only the rule
        that built them. `is_ready` ends a batch early, as `batched` describes.
        """
        model = self.model if explained else self._without_reasons
        for batch in batched(records, is_ready):
            ready: list[Analysis | Phrasing | ProsodyError] = []
            try:
                ready.extend(self.prepared(batch))
            finally:  # an error ends the work, but what stands before it must not be lost
                analyses = (item for item in ready if isinstance(item, Analysis))
                phrasings = self.declaration.phrase_all(model, analyses)
                for item in ready:
                    yield next(phrasings) if isinstance(item, Analysis) else item

    def prepared(self, records: Iterable[Record]) -> Iterator[Analysis | Phrasing | ProsodyError]:
        """Do all that comes before the model, and yield the `Analysis` or error for each sentence.

        A saved `Phrasing` is yielded as it is, unless an option asks for a new phrasing.
        """
        if self.options.lang or self.options.chooses_phrasing:
            records = map(self._keep_or_redo, records)
        return analyse_records(records, self.stages)

    def phrased(self, ready: Analysis | Phrasing) -> Phrasing:
        """Return the model's phrasing of an analysis. A saved phrasing is returned as it is."""
        return ready if isinstance(ready, Phrasing) else self.model(ready)

    def _keep_or_redo(self, record: Record) -> Record:
        """Turn a saved phrasing back into a sentence, if an option asks for a new phrasing.

        One in another language becomes an error. A sentence or an error is returned as it is.
        """
        if not isinstance(record, Phrasing):
            return record
        sentence = saved_sentence(record, self.language)
        keep = isinstance(sentence, Sentence) and not self.options.chooses_phrasing
        return record if keep else sentence
