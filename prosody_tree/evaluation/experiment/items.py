"""Reads an experiment's items, matches each reading to its item, and warns of what is left out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, list_a_few, or_raise, warn
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.speaker_names import (
    EXPERIMENTER,
    SpeakerClues,
    speakers_of,
    warn_if_no_speaker_recurs,
)
from prosody_tree.evaluation.experiment.study import Assignment, Study
from prosody_tree.evaluation.experiment.word_matching import junctures_in
from prosody_tree.evaluation.gold_sentences import GoldSentence, with_distinct_ids
from prosody_tree.evaluation.readings import Reading
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.readers import read_file
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.sentences import sentences_in
from prosody_tree.formats.trees.json_reader import as_sentences

#: The sentences of an experiment as they were written, by id.
Items = Mapping[str, Sentence]


class _Attempt(NamedTuple):
    """The result of matching one spoken or marked sentence to its item.

    If the words match, it has the reading. If they do not, `fault` says how they differ. It has
    neither if there is no such item.
    """

    clues: SpeakerClues
    place: Place
    reading: Reading | None
    fault: str = ""


def read_items(source: Source) -> Items:
    """Read an experiment's items from a file or a folder, and return them by id."""
    items: dict[str, Sentence] = {}
    records = read_file(replace(source, has_ids=not Path(source.name).is_dir()))
    for item in with_distinct_ids(or_raise(as_sentences(records, source.language))):
        if not item.id:
            raise ProsodyError(
                "this item has no id; start its line with an id and a tab", item.place
            )
        if (first := items.setdefault(item.id, item)).text != item.text:
            raise ProsodyError(f"the id {item.id!r} is already used at {first.place}", item.place)
    if not items:
        raise ProsodyError("there is no item here", source.at(0))
    return items


def gather_readings(study: Study, file: GoldFile) -> list[GoldSentence]:
    """Attach each reading in a gold file to its item, and return the items that were read.

    The items keep their own order. A warning names each reading whose words differ from its item,
    each id that is no item's, and each item that no one read.
    """
    items, file_place = study.items, file.source.at(0)
    if file.is_timed:
        attempts = _match_recordings(study, file)
    else:
        attempts = []
        for sentence in with_distinct_ids(file.sentences()):
            clues = SpeakerClues(sentence.id or str(sentence.place), speaker=sentence.speaker)
            attempts.append(_match_to_item(clues, sentence, items, file.source.language))
    if attempts and not any(attempt.clues.item in items for attempt in attempts):
        cause = f"nothing here is named after an item ({list_a_few(items)})"
        if study.manifest:
            cause += f"; the manifest gives {list_a_few((a.clues.item for a in attempts), 4)}"
        elif file.is_timed:
            cause = Message(
                cause,
                "; match the files to the items ",
                Flag("naming", lead="with"),
                " or ",
                Flag("manifest"),
            )
        raise ProsodyError(cause, file_place)
    if unknown_ids := [a.clues.item for a in attempts if a.clues.item not in items]:
        warn(
            f"these are skipped, because no item has their id: {list_a_few(unknown_ids)}",
            file_place,
        )
    for clues, place, _, fault in attempts:
        if fault:
            whose = f"{clues.display_name}'s" if clues.display_name else "this"
            warn(f"{whose} reading of {clues.item} is left out: {fault}", place)
    gold = {name: GoldSentence(name, item) for name, item in items.items()}
    read = [(attempt.clues, attempt.reading) for attempt in attempts if attempt.reading]
    speakers = speakers_of([clues for clues, _ in read])
    warn_if_no_speaker_recurs([clues for clues, _ in read], speakers)
    for (clues, reading), speaker in zip(read, speakers, strict=True):
        gold[clues.item].readings.append(replace(reading, speaker=speaker))
    if unread := [name for name, item in gold.items() if not item.readings]:
        warn(
            f"these items are left out, because they have no reading: {list_a_few(unread)}",
            file_place,
        )
    return [item for item in gold.values() if item.readings]


def _match_to_item(
    clues: SpeakerClues, spoken: Sentence, items: Items, language: Language, file: str = ""
) -> _Attempt:
    """Compare the words of a spoken sentence with those of the item that `clues` names.

    The resulting `_Attempt` has the speaker's phrasing if the words match, and otherwise a message
    that says where they differ. It has neither if there is no such item.
    """
    if clues.item not in items:
        return _Attempt(clues, spoken.place, None)
    try:
        junctures = junctures_in(items[clues.item], spoken, language)
    except ProsodyError as error:
        return _Attempt(clues, spoken.place, None, error.cause)
    return _Attempt(clues, spoken.place, Reading.of(spoken, file).remapped(junctures))


def _match_recordings(study: Study, file: GoldFile) -> list[_Attempt]:
    """Match every recording to the item that the manifest or its path names.

    The file names may fit several layouts. The layout that is chosen is the one under which the
    most recordings have the words of their items.
    """
    recordings, items, language = file.recordings, study.items, file.source.language
    entries = {}
    if study.manifest:
        entries = study.manifest.checked_entries([recording.path for recording in recordings])
        recordings = [recording for recording in recordings if recording.path in entries]
    places = {recording.path: recording.source.at(0) for recording in recordings}

    @cache
    def sentences_of(number: int, fillers: frozenset[str]) -> list[Sentence]:
        """Return what each speaker says in one recording, without the `fillers`."""
        _, grid, source = recordings[number]
        return sentences_in(grid, replace(source, fillers=fillers, undivided=True))

    def attempts_at(number: int, clues: SpeakerClues) -> Iterator[_Attempt]:
        """Match what each speaker says in one recording to the item that `clues` names."""
        path = recordings[number].path
        if clues.item not in items:
            yield _Attempt(clues, places[path], None)
            return
        for spoken in sentences_of(number, _fillers(items[clues.item], language)):
            own = clues._replace(tier=spoken.speaker)
            yield _match_to_item(own, spoken, items, language, path.as_posix())

    def attempts(assignment: Assignment) -> Iterator[_Attempt]:
        """Match every recording to one of the items that it may be of."""
        for number, recording in enumerate(recordings):
            yield from _by_words([list(attempts_at(number, c)) for c in assignment[recording.path]])

    outcomes = ((list(attempts(a)), layout) for layout, a in study.assignments(places, entries))
    best, layout = max(outcomes, key=lambda pair: sum(a.reading is not None for a in pair[0]))
    if layout and all(map(study.naming.ends_like_a_condition, places)):
        warn(
            "the last part of each name was taken for the speaker, but could be the condition; "
            "if it is, say so with --naming, as in '{item}_{speaker}_{condition}'",
            file.source.at(0),
        )
    return best if file.source.tiers else _without_experimenter(best, file.source.at(0))


def _by_words(choices: Sequence[list[_Attempt]]) -> list[_Attempt]:
    """Choose which sentence a recording is a reading of, and return the attempts to match that one.

    `choices` has a list of attempts for each sentence that the recording may be of. The recorded
    words decide. If several sentences have those words, the result is one attempt with a fault.
    """
    fitting = [attempts for attempts in choices if any(attempt.reading for attempt in attempts)]
    if len(fitting) < 2:
        return (fitting or choices)[0]
    names = " or ".join(attempts[0].clues.item for attempts in fitting)
    fault = (
        f"it could be of {names}, which have the same words; "
        "give its condition with --naming or --manifest"
    )
    return [fitting[0][0]._replace(reading=None, fault=fault)]


def _fillers(item: Sentence, language: Language) -> frozenset[str]:
    """Return the hesitation words, such as "um", to skip in a recording of an item.

    A hesitation that is written in the item is one of its words, so it is not skipped.
    """
    written = re.findall(r"\w+" if language.spaced else r"\w", item.text.lower())
    return language.names("text", "fillers").difference(written)


def _without_experimenter(attempts: Sequence[_Attempt], place: Place) -> list[_Attempt]:
    """Drop the attempts from an experimenter's tier, unless there are no others.

    A warning says so if the experimenter did read an item.
    """
    others = [attempt for attempt in attempts if not EXPERIMENTER.fullmatch(attempt.clues.tier)]
    if not others:
        return list(attempts)
    if tiers := [
        a.clues.tier for a in attempts if a.reading and EXPERIMENTER.fullmatch(a.clues.tier)
    ]:
        cause = f"the readings of {list_a_few(tiers)} are skipped"
        warn(f"{cause}; to score them, name the tier with --tier", place)
    return others
