"""Reads a set of recordings for which no items were given, so each sentence has its own words."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from prosody_tree.base.errors import Place, list_a_few, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.manifest import Manifest
from prosody_tree.evaluation.experiment.speaker_names import (
    EXPERIMENTER,
    SpeakerClues,
    speaker_in,
    speakers_of,
)
from prosody_tree.evaluation.gold_sentences import GoldSentence, group_readings
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.timings.sentences import sentences_in


def recorded_sentences(file: GoldFile, manifest: Manifest | None) -> list[GoldSentence]:
    """Return the sentences of some recordings, each with its speaker if that can be told.

    With no items, we cannot tell which part of a file's name is the item. So the speaker comes from
    the folders, the tier, and a plain code in the name such as `s07`. A manifest overrules these,
    and can also give each recording's item and condition.
    """
    recordings, place = file.recordings, file.source.at(0)
    entries = manifest.checked_entries([r.path for r in recordings]) if manifest else {}
    recordings = [r for r in recordings if not manifest or r.path in entries]
    recorded = [(r.path, s) for r in recordings for s in sentences_in(r.grid, r.source)]
    tiers = {sentence.speaker for _, sentence in recorded}
    experimenters = set(filter(EXPERIMENTER.fullmatch, tiers))
    if experimenters and experimenters != tiers and not file.source.tiers:
        cause = f"the tiers of {list_a_few(sorted(experimenters))} are skipped"
        warn(f"{cause}; to score them, name the tier with --tier", place)
        recorded = [(path, s) for path, s in recorded if s.speaker not in experimenters]
    _warn_of_same_words(recorded, place)
    clues = []
    for path, sentence in recorded:
        rest = "/".join(filter(None, [*path.parent.parts, speaker_in(path.stem)]))
        stated = entries[path].speaker if manifest else ""
        clues.append(SpeakerClues(path.as_posix(), rest, sentence.speaker, stated))
    sentences = []
    for (path, sentence), speaker in zip(recorded, speakers_of(clues), strict=True):
        # In a folder, two files may each have a recording of one name. They are not one sentence.
        name = "" if file.is_folder else sentence.id
        design = entries[path].design if manifest else sentence.design
        sentences.append(replace(sentence, id=name, speaker=speaker, design=design))
    return group_readings(sentences, [path.as_posix() for path, _ in recorded])


def _warn_of_same_words(recorded: Sequence[tuple[PurePath, Sentence]], place: Place) -> None:
    """Warn if the recordings look like readings of the same items."""
    said = {(path, sentence.text) for path, sentence in recorded}
    many_recur = 4 * len({text for _, text in said}) <= 3 * len(said)
    has_namesakes = len({(path.name, text) for path, text in said}) < len(said)
    if many_recur or has_namesakes:
        warn(
            "several files have the same words, and each counts as a sentence of its own; "
            "with --items they are readings of one item",
            place,
        )
