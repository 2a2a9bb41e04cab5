"""Brings each reading to its item, and reports whatever is left out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, or_raise, some, warn
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.file_names import Naming
from prosody_tree.evaluation.experiment.speaker_names import SpeakerClues, speakers_of
from prosody_tree.evaluation.experiment.word_matching import junctures_in
from prosody_tree.evaluation.gold_sentences import GoldSentence, told_apart
from prosody_tree.evaluation.readings import Reading
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.readers import read_file
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.sentences import sentences_in
from prosody_tree.formats.trees.json_reader import as_sentences

Items = Mapping[str, Sentence]


class _Attempt(NamedTuple):
    """What one voice says of an item: a reading of it, or else why that is none."""

    voice: SpeakerClues
    place: Place
    reading: Reading | None
    fault: str = ""


def read_items(source: Source) -> Items:
    """Return the sentences of a file or a folder by their ids."""
    items: dict[str, Sentence] = {}
    records = read_file(replace(source, has_ids=not Path(source.name).is_dir()))
    for item in told_apart(or_raise(as_sentences(records, source.language))):
        if not item.id:
            raise ProsodyError("this item has no id; put one and a tab before it", item.place)
        if (first := items.setdefault(item.id, item)).text != item.text:
            raise ProsodyError(f"the id {item.id!r} is also that of {first.place}", item.place)
    if not items:
        raise ProsodyError("there is no item here", source.at(0))
    return items


def gather_readings(items: Items, file: GoldFile, pattern: str | None) -> list[GoldSentence]:
    """Return the items that were read, in their own order."""
    whole = file.source.at(0)
    if file.is_timed:
        attempts = _of_recordings(items, file, Naming(items, pattern))
    elif pattern is None:
        attempts = [
            _attempt(
                SpeakerClues(s.id or str(s.place), named=s.speaker), s, items, file.source.language
            )
            for s in told_apart(file.sentences())
        ]
    else:
        raise ProsodyError("--naming applies only to TextGrids and word timings", whole)
    if not any(attempt.voice.item in items for attempt in attempts):
        hint = "; --naming says where the id is" if file.is_timed else ""
        raise ProsodyError(f"nothing here is named after an item ({some(items)}){hint}", whole)
    if others := [attempt.voice.item for attempt in attempts if attempt.voice.item not in items]:
        warn(f"passed over, as no item has the id: {some(others)}", whole)
    for voice, place, _, fault in attempts:
        if fault:
            whose = f"{voice.called}'s" if voice.called else "this"
            warn(f"{whose} reading of {voice.item} is left out: {fault}", place)
    gold = {name: GoldSentence(name, item) for name, item in items.items()}
    read = [(attempt.voice, attempt.reading) for attempt in attempts if attempt.reading]
    for (voice, reading), speaker in zip(read, speakers_of([v for v, _ in read]), strict=True):
        gold[voice.item].readings.append(replace(reading, speaker=speaker))
    if unread := [name for name, item in gold.items() if not item.readings]:
        warn(f"left out, for want of a reading: {some(unread)}", whole)
    return [item for item in gold.values() if item.readings]


def _attempt(voice: SpeakerClues, said: Sentence, items: Items, language: Language) -> _Attempt:
    if voice.item not in items:
        return _Attempt(voice, said.place, None)
    try:
        junctures = junctures_in(items[voice.item], said, language)
    except ProsodyError as error:
        return _Attempt(voice, said.place, None, error.cause)
    return _Attempt(voice, said.place, Reading.of(said).moved(junctures))


def _of_recordings(items: Items, file: GoldFile, naming: Naming) -> list[_Attempt]:
    """Where the names can be read in several ways, the words show which is meant."""
    recordings, language = file.recordings, file.source.language
    paths = [recording.path for recording in recordings]

    @cache
    def said_in(number: int, fillers: frozenset[str]) -> list[Sentence]:
        _, grid, source = recordings[number]
        return sentences_in(grid, replace(source, fillers=fillers, undivided=True))

    def attempts(layout: int | None) -> Iterator[_Attempt]:
        for number, (path, _, source) in enumerate(recordings):
            if not (voice := naming.read(path, source.at(0), layout)):
                yield _Attempt(SpeakerClues(path.stem), source.at(0), None)
                continue
            for said in said_in(number, _fillers(items[voice.item], language)):
                yield _attempt(voice._replace(tier=said.speaker), said, items, language)

    ways = ((list(attempts(layout)), layout) for layout in naming.layouts(paths))
    best, layout = max(ways, key=lambda way: sum(a.reading is not None for a in way[0]))
    if layout and all(map(naming.ends_like_a_condition, paths)):
        warn(
            "the last part of each name was taken for the speaker, but could be the condition; "
            "if it is, say so with --naming, as in '{item}_{speaker}_{condition}'",
            file.source.at(0),
        )
    return best if file.source.tiers else _without_experimenter(best, file.source.at(0))


def _fillers(item: Sentence, language: Language) -> frozenset[str]:
    """A hesitation that the item itself has is one of its words."""
    written = re.findall(r"\w+" if language.spaced else r"\w", item.text.lower())
    return language.names("text", "fillers").difference(written)


def _without_experimenter(attempts: Sequence[_Attempt], place: Place) -> list[_Attempt]:
    if all(attempt.voice.is_experimenter for attempt in attempts):
        return list(attempts)
    if tiers := [a.voice.tier for a in attempts if a.voice.is_experimenter and a.reading]:
        warn(f"the readings of {some(tiers)} are passed over; --tier says whose to score", place)
    return [attempt for attempt in attempts if not attempt.voice.is_experimenter]
