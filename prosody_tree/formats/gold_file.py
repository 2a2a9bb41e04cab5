"""Opens the gold: a file that has people's phrasing, or a folder of their recordings."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, list_a_few, or_raise, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat, TimedFormat
from prosody_tree.formats.folders import recordings_in, visible_files
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.readers import read, read_grids
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import attested_forms
from prosody_tree.formats.tables import titles
from prosody_tree.formats.timings import textgrid
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.formats.timings.sentences import sentences_in
from prosody_tree.formats.timings.sound_files import TEXTGRID, beside, is_sound, sounds_among
from prosody_tree.formats.trees.json_reader import as_sentences

_FORMS_ARE_NO_GOLD = (
    "trees with attested forms are for 'rank', 'typology' and 'train optimality'. Here, give a "
    "line of an id, a tab and marked text for each reading, and the trees with their ids as --items"
)


class Recording(NamedTuple):
    """The timed words of one recording, with the file that they were read from.

    `path` is the recording's name within the gold, such as `s01/early.TextGrid`. It shows the item
    and the speaker.
    """

    path: PurePath
    grid: Grid
    source: Source


class GoldFile:
    """A file of people's phrasing, or some recordings, to score against or train on.

    The file is read only once, so it may be a pipe. A sound file that has no timed words counts
    only when it has been aligned, and its grid has been given to `add_aligned`.
    """

    def __init__(self, source: Source, format_name: str | None = None) -> None:
        self.source = source = replace(source, gold=True)
        self.is_folder = Path(source.name).is_dir()
        names, self._sounds = _timings_and_sounds(source)
        #: The recordings that we have aligned ourselves.
        self.aligned: list[Recording] = []
        opened = (open_file(replace(source, name=name)) for name in names)
        self._originals = [(list(lines), source) for lines, source in opened]
        self._format_name = format_name
        # `lines` is the text of a single file, as it stands. A folder has none.
        is_one_file = names and not self.is_folder
        self.lines, self.source = self._originals[0] if is_one_file else ([], source)

    @cached_property
    def _files(self) -> list[tuple[list[str], Source]]:
        """A (lines, `Source`) pair for each file of the gold that is read as text.

        If the gold is a single file, titles and other lines around its data are blanked. That waits
        for first use, since listed tableaux and attested forms must keep every line.
        """
        if self.is_folder or not self._originals:
            return self._originals
        lines = titles.without_fences(self.lines, self.source.name)
        if detect(lines, self.source, self._format_name)[0].has_rows:
            lines = titles.without_titles(lines, self.source.name)
        return [(lines, self.source)]

    @cached_property
    def format(self) -> TextFormat | TimedFormat:
        """The format of the file, or of the folder's first file. Sound counts as a TextGrid."""
        return detect(*self._files[0], self._format_name)[0] if self._files else textgrid.FORMAT

    @property
    def is_timed(self) -> bool:
        """Whether the gold has timed words, so that its boundaries may come from pauses."""
        return isinstance(self.format, TimedFormat)

    @property
    def recordings(self) -> list[Recording]:
        """Each recording in a gold of timed words or of sound, in the order of their names."""
        if not self.aligned:
            return self._timed
        return sorted(self._timed + self.aligned, key=lambda recording: recording.path)

    @cached_property
    def _timed(self) -> list[Recording]:
        """A `Recording` for each recording in the gold's files of timed words, such as TextGrids.

        If one file holds several recordings, they are named as if they were files in a folder.
        """
        assert isinstance(self.format, TimedFormat)
        recordings = []
        for lines, source in self._files:
            path = self.name_of(Path(source.name))
            folder = path.with_suffix("") if self.is_folder else PurePath()
            grids = read_grids(lines, source, self.format)
            for grid in grids:
                is_named_inside = grid.name and (len(grids) > 1 or not self.is_folder)
                grid_path = folder / f"{grid.name}.wav" if is_named_inside else path
                recordings.append(Recording(grid_path, grid, source))
        return recordings

    def name_of(self, file: Path) -> PurePath:
        """Return the name that one of its files has within the gold, such as `s01/early.wav`."""
        return file.relative_to(self.source.name) if self.is_folder else PurePath(file.name)

    def recording_names(self) -> list[str]:
        """Return the name of every recording, including any sound file that has no timed words."""
        recordings = self.recordings if self.is_timed else []
        with_times = {Path(recording.grid.sound) for recording in recordings}
        names = [recording.path for recording in recordings]
        names += [self.name_of(path) for path in self._sounds if path not in with_times]
        return sorted({name.as_posix() for name in names})

    def unaligned_sounds(self) -> list[Path]:
        """Return the sound files that have no timed words, and that cannot be copies of others.

        No reading may count twice. So if any timed words have no sound beside them, no sound file
        is returned, since it could be theirs. Nor is one in a subfolder such as `raw/`, if it has
        the name of a recording at another depth. A warning names the files that are left out.
        """
        timed, place = self._timed if self._sounds else [], self.source.at(0)
        used = {Path(recording.grid.sound) for recording in timed}
        others = [path for path in self._sounds if path not in used]
        if others and (apart := [r.path.as_posix() for r in timed if not r.grid.sound]):
            names = list_a_few((self.name_of(path).as_posix() for path in others), 3)
            warn(
                f"some sound files are not read ({names}), since some timed words have no sound "
                f"beside them ({list_a_few(apart, 3)}); "
                "put each sound beside its timed words, with the same name",
                place,
            )
            return []
        depths = {path.stem: len(path.parts) for path in used}
        copies = [path for path in others if depths.get(path.stem) not in (None, len(path.parts))]
        if copies:
            names = list_a_few(self.name_of(path).as_posix() for path in copies)
            warn(
                f"these sound files seem to be copies of others, so they are not read: {names}",
                place,
            )
        return [path for path in others if path not in copies]

    def add_aligned(self, grid: Grid) -> None:
        """Add the grid that an aligner made for one of the `unaligned_sounds`."""
        source = replace(self.source, name=grid.sound)
        self.aligned.append(Recording(self.name_of(Path(grid.sound)), grid, source))

    def check_pauses(self) -> None:
        """Refuse pause lengths that are out of order, or that this format has no use for."""
        if (pauses := self.source.pauses) and not self.is_timed:
            cause = "--pauses applies only to TextGrids and word timings"
            raise ProsodyError(cause, self.source.at(0))
        if pauses and pauses[0] > pauses[1]:
            raise ProsodyError("--pauses takes the shorter pause first")

    def sentences(self, system_lines: bool = False) -> list[Sentence]:
        """Return the gold's sentences with their marks.

        Any fault raises an error, so that no figure rests on part of a file. With `system_lines`,
        the paper's appendix layout gives the system's lines and not the people's.
        """
        if self.format.name == "ptb" and attested_forms.has_trees(self.lines):
            raise ProsodyError(_FORMS_ARE_NO_GOLD, self.source.at(0))
        if self.aligned:
            return [s for _, grid, source in self.recordings for s in sentences_in(grid, source)]
        sentences: list[Sentence] = []
        for lines, source in self._files:
            records = read(lines, replace(source, system_lines=system_lines), self.format.name)
            sentences += or_raise(as_sentences(records, source.language))
        return titles.without_title_sentences(sentences)


def _timings_and_sounds(source: Source) -> tuple[list[str], list[Path]]:
    """Return two lists of paths for a gold file or folder: its text files and its sound files.

    In a folder, the text files are those of timed words, such as TextGrids.

    If the gold is one sound file, a TextGrid beside it is read in its place.
    """
    path = Path(source.name)
    if path.is_dir():
        timings, sounds = recordings_in(source), sounds_among(visible_files(path), source.at(0))
        if not (timings or sounds):
            cause = "this folder has no sound file, no TextGrid, and no word timings"
            raise ProsodyError(cause, source.at(0))
        return list(map(str, timings)), sounds
    if not (is_sound(path) and path.exists()):
        return [source.name], []
    grid = beside(path, [TEXTGRID])
    return ([str(grid)], []) if grid else ([], [path])
