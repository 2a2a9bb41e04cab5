"""A file that carries a phrasing of its own, or a folder of recordings."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, or_raise, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.folders import recordings_in
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.readers import read, read_grids
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import attested_forms
from prosody_tree.formats.tables.titles import without_fences, without_titles
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.formats.trees.json_reader import as_sentences

_FORMS_ARE_NO_GOLD = (
    "trees with attested forms are for 'rank', 'typology' and 'train optimality'. Here, give a "
    "line of an id, a tab and marked text for each reading, and the trees with their ids as --items"
)


class Recording(NamedTuple):
    """A grid, with its file and the path that shows its item and its speaker."""

    path: PurePath
    grid: Grid
    source: Source


class GoldFile:
    """A file of people's phrasing, or a folder of timed words. It may be a pipe."""

    def __init__(self, source: Source, format_name: str | None = None) -> None:
        self.source = source = replace(source, gold=True)
        self.is_folder = Path(source.name).is_dir()
        names = list(map(str, recordings_in(source))) if self.is_folder else [source.name]
        if not names:
            raise ProsodyError("this folder has no TextGrid, and no word timings", source.at(0))
        opened = (open_file(replace(source, name=name)) for name in names)
        self._files = [(list(lines), source) for lines, source in opened]
        lines, source = self._files[0]
        if not self.is_folder:
            lines = without_fences(lines, source)
            if detect(lines, source, format_name)[0].has_rows:
                lines = without_titles(lines, source)
            self.source, self._files = source, [(lines, source)]
        self.format = detect(lines, source, format_name)[0]

    @property
    def is_timed(self) -> bool:
        """Whether it has timed words, so that boundaries may be pauses."""
        return isinstance(self.format, TimedFormat)

    @property
    def lines(self) -> list[str]:
        """The text of a single file; nothing for a folder."""
        return [] if self.is_folder else self._files[0][0]

    @cached_property
    def recordings(self) -> list[Recording]:
        """Each grid of timed words. A file that holds several counts as a folder of them."""
        assert isinstance(self.format, TimedFormat)
        found = []
        for lines, source in self._files:
            file = Path(source.name)
            path = file.relative_to(self.source.name) if self.is_folder else PurePath(file.name)
            folder = path.with_suffix("") if self.is_folder else PurePath()
            grids = read_grids(lines, source, self.format)
            for grid in grids:
                is_named_inside = grid.name and (len(grids) > 1 or not self.is_folder)
                found.append(
                    Recording(
                        folder / f"{grid.name}.wav" if is_named_inside else path, grid, source
                    )
                )
        return found

    def check_pauses(self) -> None:
        """Refuse pause lengths that are out of order, or that this format has no use for."""
        if (pauses := self.source.pauses) and not self.is_timed:
            cause = "--pauses applies only to TextGrids and word timings"
            raise ProsodyError(cause, self.source.at(0))
        if pauses and pauses[0] > pauses[1]:
            raise ProsodyError("--pauses takes the shorter pause first")

    def sentences(self, system_lines: bool = False) -> list[Sentence]:
        """Return the sentences with their marks. Any fault stops it: figures must be whole."""
        if self.format.name == "ptb" and attested_forms.has_trees(self.lines):
            raise ProsodyError(_FORMS_ARE_NO_GOLD, self.source.at(0))
        found: list[Sentence] = []
        for lines, source in self._files:
            records = read(lines, replace(source, system_lines=system_lines), self.format.name)
            found += or_raise(as_sentences(records, source.language))
        return _without_titles(found)


def _without_titles(sentences: list[Sentence]) -> list[Sentence]:
    """In a file of sentences with ids, what stands above the first and has no marks is a title."""
    first = next((k for k, sentence in enumerate(sentences) if sentence.id or sentence.marks), 0)
    if not all(sentence.id for sentence in sentences[first:]):
        return sentences
    for title in sentences[:first]:
        warn("this line has no id and no marks, so it is passed over as a title", title.place)
    return sentences[first:]
