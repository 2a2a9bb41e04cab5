"""Turns readings, attested forms or listed tableaux into the data that weights are fitted to."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, or_raise, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.tableaux.attested_forms import Attested
from prosody_tree.models.examples import Progress
from prosody_tree.models.optimality.candidate_set import CandidateSet, ChartedSet
from prosody_tree.models.optimality.chart_likelihood import ObservedSentence, Outcome, chart_blocks
from prosody_tree.models.optimality.likelihood import Block, ListedBlock
from prosody_tree.models.optimality.listed_likelihood import ListedSetBlock
from prosody_tree.models.optimality.listed_set import ListedSet
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.grammars import ListedTableaux
from prosody_tree.phonology.juncture_marks import Marks, breaks, by_position
from prosody_tree.pipeline.grammars import model_of
from prosody_tree.pipeline.stream import Stream


class ReadSentence(NamedTuple):
    """A sentence, the item that it belongs to, and the speaker and marks of each reading."""

    sentence: Sentence
    item: str
    readings: Sequence[tuple[str, Marks]]


def blocks_of_listed(listed: ListedTableaux) -> list[Block]:
    """Return the data for fitting weights to listed tableaux.

    Each input is an item. One with no frequencies is left out.
    """
    seen = [pair for pair in listed.tableaux if any(row.frequencies for row in pair[1])]
    return [ListedBlock(seen)] if seen else []


def blocks_of_readings(
    stream: Stream, data: Sequence[ReadSentence], progress: Progress
) -> list[Block]:
    """Return the data for fitting weights to people's readings.

    Any structure may lie behind a reading, if it has just the reading's breaks.
    """
    analyses = _analyses(stream, progress([datum.sentence for datum in data], "Parsing"))
    observed, unused, has_breaks = [], 0, False
    for (_, item, readings), analysis in zip(progress(data, "Counting"), analyses, strict=True):
        break_sets = [(name, breaks(by_position(analysis, marks))) for name, marks in readings]
        unused += sum(len(breaks(marks)) for _, marks in readings)
        candidate_sets = model_of(stream).candidate_sets(analysis)
        edges = {edge for each in candidate_sets for edge in each.sentence.edges}
        unused -= sum(len(made & edges) for _, made in break_sets)
        for candidate_set in candidate_sets:
            candidate_set.check_gen()
            inner = list(enumerate(candidate_set.sentence.edges))[1:-1]
            seen = Counter[tuple[str, Outcome]]()
            for speaker, made in break_sets:
                seen[speaker, frozenset(k for k, edge in inner if edge in made)] += 1
            observed.append(_observed(item, candidate_set, seen))
            has_breaks |= any(made for _, made in seen)
    if not has_breaks:
        raise ProsodyError("the data have no break (|| or |) between two ω")
    if unused:
        warn(f"breaks inside an ω, where no candidate has one, are left out: {unused:,} in all")
    return _blocks(stream, observed)


def blocks_of_attested(stream: Stream, data: Sequence[Attested], progress: Progress) -> list[Block]:
    """Return the data for fitting weights to attested forms.

    Each distinct tree is an item. If the table names items, the trees of one item go together.
    """
    analyses, observed = _analyses(stream, (form.sentence for form in data)), []
    items: dict[str, str] = {}
    for form, analysis in zip(progress(data, "Counting"), analyses, strict=True):
        candidate_set = model_of(stream).candidate_set(analysis)
        outcome: Outcome
        try:
            if form.candidate:
                outcome = candidate_set.profile(candidate_set.read(form.candidate))
            else:
                outcome = frozenset(candidate_set.breaks_between(form.stretches))
        except ProsodyError as error:
            raise ProsodyError(error.cause, form.sentence.place._replace(column=0)) from None
        seen = {(form.speaker, outcome): form.frequency}
        item = items.setdefault(candidate_set.syntax, form.item or candidate_set.syntax)
        observed.append(_observed(item, candidate_set, seen))
    return _blocks(stream, observed)


def _analyses(stream: Stream, sentences: Iterable[Sentence]) -> list[Analysis]:
    """Analyse all the sentences, and raise the first error."""
    return list(or_raise(stream.analyses(sentences)))


def _observed(
    item: str, candidates: CandidateSet, counts: Mapping[tuple[str, Outcome], float]
) -> ObservedSentence | Block:
    """Prepare one sentence's observations for fitting. Listed candidates make a block alone."""
    if isinstance(candidates, ListedSet):
        return ListedSetBlock(item, candidates, counts)
    assert isinstance(candidates, ChartedSet)
    return ObservedSentence(item, candidates, counts)


def _blocks(stream: Stream, observed: Sequence[ObservedSentence | Block]) -> list[Block]:
    """Group the observed sentences into the blocks that the likelihood is computed over."""
    model = model_of(stream)
    charted = [each for each in observed if isinstance(each, ObservedSentence)]
    listed = [each for each in observed if isinstance(each, Block)]
    return [*chart_blocks(charted, model.gen, len(model.constraints)), *listed]
