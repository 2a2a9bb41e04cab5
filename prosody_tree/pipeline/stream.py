"""Takes a stream of records through the stages, with the chosen parser, and then a model."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from prosody_tree.base.errors import ProsodyError, or_raise, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.json_lines import saved_sentence
from prosody_tree.formats.nltk_trees import parsed_sentence
from prosody_tree.formats.source import Record
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.options import Options, build_model
from prosody_tree.pipeline.stages import analyse, is_parsed, tokenised
from prosody_tree.syntax.benepar_parser import BATCH, Benepar

_T = TypeVar("_T")


def batched(items: Iterable[_T], size: int) -> Iterator[list[_T]]:
    """Yield lists of `size` items, and then the rest, reading no further ahead than that."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


class Analyser:
    """The stages before the model, with a parser."""

    def __init__(self, options: Options) -> None:
        self.language = options.language
        neural = options.parser == "benepar"
        if options.parser_model and not neural:
            raise ProsodyError("--parser-model applies only to --parser benepar")
        self._benepar = Benepar(options.parser_model, self.language) if neural else None

    def analyse(self, records: Iterable[Record]) -> Iterator[Analysis | Phrasing | ProsodyError]:
        """Yield each sentence's analysis, or the error that stands for it. Other records pass."""
        if benepar := self._benepar:
            batches = (self._with_benepar(batch, benepar) for batch in batched(records, BATCH))
            records = (record for batch in batches for record in batch)
        for record in records:
            try:
                yield analyse(record, self.language) if isinstance(record, Sentence) else record
            except ProsodyError as error:
                if not error.place.line:  # not this sentence's fault, so the next would fail too
                    raise
                yield error

    def analyse_all(self, sentences: Iterable[Sentence]) -> list[Analysis]:
        """Return every sentence's analysis, or stop at the first error."""
        return [item for item in or_raise(self.analyse(sentences)) if isinstance(item, Analysis)]

    def _with_benepar(self, batch: list[Record], benepar: Benepar) -> list[Record]:
        wanted: dict[int, Sentence] = {}
        for k, record in enumerate(batch):
            if not isinstance(record, Sentence):
                continue
            if is_parsed(record):
                warn("the input has a parse, which is used in place of benepar's")
                continue
            try:
                sentence = tokenised(record, self.language)
            except ProsodyError:
                continue  # reported when the sentence is analysed
            if benepar.fits(sentence):
                wanted[k] = sentence
            else:
                warn("too long for benepar, so the speech parser is used", sentence.place)
        trees = benepar.parse(list(wanted.values()))
        for (k, sentence), tree in zip(wanted.items(), trees, strict=True):
            parse = parsed_sentence(tree, self.language, sentence.place)
            tokens = tuple(
                token if token.tag or token.upos else token._replace(tag=guess.tag)
                for token, guess in zip(sentence.tokens, parse.tokens, strict=True)
            )
            batch[k] = replace(
                sentence, tokens=tokens, constituents=parse.constituents, shallow=False
            )
        return batch


class Stream:
    """A model with its parser. It is pickled as its options, and built again from those."""

    def __init__(self, options: Options) -> None:
        self._options, self.language = options, options.language
        self.model = build_model(options)
        self._analyser = Analyser(options)

    def __reduce__(self) -> tuple[type["Stream"], tuple[Options]]:
        return Stream, (self._options,)

    def run(self, records: Iterable[Record]) -> Iterator[Phrasing | ProsodyError]:
        """Yield a phrasing for each record, or the error that kept it from having one."""
        if self._options.lang or self._options.chooses_phrasing:
            records = map(self._as_asked, records)
        for result in self._analyser.analyse(records):
            yield self.model(result) if isinstance(result, Analysis) else result

    def _as_asked(self, record: Record) -> Record:
        """A saved phrasing stays as it was saved, unless an option asks for another."""
        if not isinstance(record, Phrasing):
            return record
        sentence = saved_sentence(record, self.language)
        keep = isinstance(sentence, Sentence) and not self._options.chooses_phrasing
        return record if keep else sentence
