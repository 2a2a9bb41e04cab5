"""Takes people's phrasing, attested structures or listed tableaux to a fitted grammar."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, or_raise, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.tableaux.attested_forms import Attested
from prosody_tree.models.examples import Progress
from prosody_tree.models.optimality.likelihood import Block, ListedBlock, Observed, chart_blocks
from prosody_tree.models.optimality.violations import gen_for
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.grammars import ListedTableaux
from prosody_tree.phonology.juncture_marks import Marks, breaks, by_position
from prosody_tree.pipeline.grammars import model_of
from prosody_tree.pipeline.stream import Stream


class Read(NamedTuple):
    """A sentence, the item that it belongs to, and the marks of each reading of it."""

    sentence: Sentence
    item: str
    readings: Sequence[Marks]


def of_listed(listed: ListedTableaux) -> list[Block]:
    """Each input is an item. One with no frequencies says nothing."""
    seen = (pair for pair in listed.tableaux if any(row.frequency for row in pair[1]))
    return [ListedBlock(name, rows) for name, rows in seen]


def of_readings(stream: Stream, data: Sequence[Read], progress: Progress) -> list[Block]:
    """Any structure may lie behind a reading, if it has just the reading's breaks."""
    sentences = progress([own.sentence for own in data], "Parsing")
    analyses = _analyses(stream, sentences)
    observed, unused = [], 0
    for (sentence, item, readings), analysis in zip(
        progress(data, "Counting"), analyses, strict=True
    ):
        made = [breaks(by_position(analysis, marks)) for marks in readings]
        unused += sum(len(breaks(marks)) for marks in readings)
        unused -= sum(len(own.intersection(analysis.word_edges)) for own in made)
        for candidate_set in model_of(stream).candidate_sets(analysis):
            candidate_set.check_gen()
            inner = list(enumerate(candidate_set.sentence.edges))[1:-1]
            seen = Counter(frozenset(k for k, edge in inner if edge in own) for own in made)
            observed.append(Observed.of(item, sentence.place, candidate_set.violations, seen, {}))
    if not any(own for sentence in observed for own in sentence.breaks):
        raise ProsodyError("the data have no break (|| or |) between two ω")
    if unused:
        warn(f"breaks inside an ω, where no candidate has one, are left out: {unused:,} in all")
    return _blocks(stream, observed)


def of_attested(stream: Stream, data: Sequence[Attested], progress: Progress) -> list[Block]:
    """Each distinct tree is an item."""

    def observed() -> Iterator[Observed]:
        analyses = _analyses(stream, (own.sentence for own in data))
        for own, analysis in zip(progress(data, "Counting"), analyses, strict=True):
            candidate_set, place = model_of(stream).candidate_set(analysis), own.sentence.place
            seen, profiles = {}, {}
            try:
                if own.candidate:
                    profiles[
                        candidate_set.violations.profile(candidate_set.read(own.candidate))
                    ] = own.frequency
                else:
                    seen[frozenset(candidate_set.breaks_between(own.stretches))] = own.frequency
            except ProsodyError as error:
                raise ProsodyError(error.cause, Place(place.source, place.line)) from None
            yield Observed.of(candidate_set.syntax, place, candidate_set.violations, seen, profiles)

    return _blocks(stream, observed())


def _analyses(stream: Stream, sentences: Iterable[Sentence]) -> list[Analysis]:
    return list(or_raise(stream.analyses(stream.watched(sentences))))


def _blocks(stream: Stream, observed: Iterable[Observed]) -> list[Block]:
    model = model_of(stream)
    gen = gen_for(model.constraints, model.ranking.gen)
    return list(chart_blocks(observed, gen, len(model.constraints)))
