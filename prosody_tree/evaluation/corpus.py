"""Reads people's phrasing for `compare` and `train`, with any items, manifest and sound."""

from dataclasses import replace

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.items import gather_readings, read_items
from prosody_tree.evaluation.experiment.manifest import Manifest
from prosody_tree.evaluation.experiment.sounds import align_sounds
from prosody_tree.evaluation.experiment.study import Study
from prosody_tree.evaluation.experiment.without_items import recorded_sentences
from prosody_tree.evaluation.gold_sentences import (
    GoldSentence,
    group_readings,
    warn_about_names,
    with_design,
)
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.models.examples import Progress
from prosody_tree.sound.options import AlignerOptions
from prosody_tree.text.characters import letter_offsets


class CorpusReader:
    """Turns gold files into sentences with their readings.

    It takes the values of `--items`, `--naming` and `--manifest`, any of which may be None.
    """

    def __init__(
        self,
        items: Source | None,
        naming: str | None,
        manifest: Source | None,
        aligner: AlignerOptions,
        progress: Progress,
    ) -> None:
        if naming is not None and items is None:
            raise ProsodyError("--naming applies only with --items")
        self.items = read_items(items) if items else {}
        self.manifest = Manifest(manifest) if manifest else None
        #: The experiment, if there are items.
        self.study = Study(self.items, naming, self.manifest) if items else None
        self._naming, self._aligner, self._progress = naming, aligner, progress

    def gold_sentences(self, file: GoldFile) -> list[GoldSentence]:
        """Read a file of people's phrasing, and return each sentence with all its readings.

        A reading is one person's phrasing of the sentence. A sound file that has no word times is
        first aligned with its text.
        """
        self._prepare(file)
        if self.study:
            gold = gather_readings(self.study, file)
        elif file.is_timed and (self.manifest or file.is_folder or len(file.recordings) > 1):
            gold = recorded_sentences(file, self.manifest)
        else:
            gold = group_readings(file.sentences())
        gold = with_design(gold)
        warn_about_names(gold, file.source.at(0))
        return gold

    def marked_sentences(self, file: GoldFile) -> list[Sentence]:
        """Return each reading in a gold as a sentence of its own, with its boundaries as marks."""
        if not (self.study or self.manifest):
            self._prepare(file)
            return file.sentences()
        sentences = []
        for gold in self.gold_sentences(file):
            offsets = letter_offsets(gold.sentence.text)
            for reading in gold.readings:
                marks = tuple((offsets[j], strength) for j, strength in reading.marks.items())
                sentences.append(replace(gold.sentence, marks=marks))
        return sentences

    def _prepare(self, file: GoldFile) -> None:
        """Check that the options suit a gold file, and find word times for any sound files.

        `--naming` or `--manifest` is an error unless the gold is made of recordings.
        """
        file.check_pauses()
        for option, value in ("naming", self._naming), ("manifest", self.manifest):
            if value is not None and not file.is_timed:
                cause = Message(Flag(option), " applies only to TextGrids and word timings")
                raise ProsodyError(cause, file.source.at(0))
        align_sounds(file, self.study, self._aligner, self._progress)
