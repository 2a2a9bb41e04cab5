"""Opens the gold: a file that has people's phrasing, or a folder of their recordings."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat, TimedFormat
from prosody_tree.formats.folders import recordings_in
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.readers import read, read_grids
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import attested_forms
from prosody_tree.formats.tables import titles
from prosody_tree.formats.timings.grid import Grid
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
    """A file of people's phrasing, or a folder of timed words, to score against or train on.

    The file is read only once, so it may be a pipe.
    """

    def __init__(self, source: Source, format_name: str | None = None) -> None:
        self.source = source = replace(source, gold=True)
        self.is_folder = Path(source.name).is_dir()
        names = list(map(str, recordings_in(source))) if self.is_folder else [source.name]
        if not names:
            raise ProsodyError("this folder has no TextGrid, and no word timings", source.at(0))
        opened = (open_file(replace(source, name=name)) for name in names)
        self._originals = [(list(lines), source) for lines, source in opened]
        self._format_name = format_name
        # `lines` is the text of a single file, as it stands. A folder has none.
        self.lines, self.source = ([], source) if self.is_folder else self._originals[0]

    @cached_property
    def _files(self) -> list[tuple[list[str], Source]]:
        """The lines and the source of each file, with the titles of a single file blanked.

        This waits for first use, since listed tableaux and attested forms must keep every line.
        """
        if self.is_folder:
            return self._originals
        lines = titles.without_fences(self.lines, self.source.name)
        if detect(lines, self.source, self._format_name)[0].has_rows:
            lines = titles.without_titles(lines, self.source.name)
        return [(lines, self.source)]

    @cached_property
    def format(self) -> TextFormat | TimedFormat:
        """The format of the file, or of the first file in the folder."""
        return detect(*self._files[0], self._format_name)[0]

    @property
    def is_timed(self) -> bool:
        """Whether the gold has timed words, so that its boundaries may come from pauses."""
        return isinstance(self.format, TimedFormat)

    @cached_property
    def recordings(self) -> list[Recording]:
        """Each recording in a gold of timed words. A file with several counts as a folder."""
        assert isinstance(self.format, TimedFormat)
        recordings = []
        for lines, source in self._files:
            file = Path(source.name)
            path = file.relative_to(self.source.name) if self.is_folder else PurePath(file.name)
            folder = path.with_suffix("") if self.is_folder else PurePath()
            grids = read_grids(lines, source, self.format)
            for grid in grids:
                is_named_inside = grid.name and (len(grids) > 1 or not self.is_folder)
                grid_path = folder / f"{grid.name}.wav" if is_named_inside else path
                recordings.append(Recording(grid_path, grid, source))
        return recordings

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
        sentences: list[Sentence] = []
        for lines, source in self._files:
            records = read(lines, replace(source, system_lines=system_lines), self.format.name)
            sentences += or_raise(as_sentences(records, source.language))
        return titles.without_title_sentences(sentences)
