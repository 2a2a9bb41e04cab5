"""Reads a manifest, which is a table that says who read what in each recording.

    file            speaker   item   condition
    rec001.wav      ann       7      early
    rec002.wav      bo        7      late

A file's extension does not count, so one manifest serves for the sound files and their TextGrids.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePath, PureWindowsPath
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, list_a_few, warn
from prosody_tree.base.sentence import Design
from prosody_tree.formats.folders import TIMED_EXTENSIONS
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import Row
from prosody_tree.formats.tables.table import first_row, read_table
from prosody_tree.formats.timings.sound_files import SOUND_EXTENSIONS

_FILE = headings.identifier(
    r"((sound|audio|wav)[ _-]?)?(file|path)|file[ _-]?path|recording|sound|audio|wav|textgrid"
)
_EXTENSIONS = {*TIMED_EXTENSIONS, *SOUND_EXTENSIONS}
#: The folders and the name of a file, as `_parts` returns them.
_Parts = tuple[str, ...]


class ManifestRow(NamedTuple):
    """One row of a manifest. A field is empty if the manifest has no such column."""

    file: str
    speaker: str
    design: Design
    place: Place


class Manifest:
    """The rows of a manifest, which can be looked up by the paths of recordings."""

    def __init__(self, source: Source) -> None:
        self.place = source.at(0)
        self.entries: dict[_Parts, ManifestRow] = {}
        self._by_name: defaultdict[str, list[_Parts]] = defaultdict(list)
        for entry in _read_entries(source):
            parts = _parts(entry.file)
            first = self.entries.setdefault(parts, entry)
            if first is entry:
                self._by_name[parts[-1]].append(parts)
            elif (first.speaker, first.design) != (entry.speaker, entry.design):
                cause = f"{entry.file} is also on line {first.place.line}, with other values"
                raise ProsodyError(cause, entry.place)

    def entries_for(self, paths: Iterable[PurePath]) -> dict[PurePath, ManifestRow]:
        """Return the row for each of the recordings that has one.

        A row may have fewer folders than the recording's path, or more, so `a.wav` and
        `sound/s1/a.wav` both stand for `s1/a.TextGrid`. It is an error if that is ambiguous.
        """
        parts_of = {path: _parts(path.as_posix()) for path in paths}
        exact = self.entries.keys() & parts_of.values()
        path_of: dict[ManifestRow, PurePath] = {}
        for path, parts in parts_of.items():
            near = (p for p in self._by_name[parts[-1]] if p not in exact and _same_end(p, parts))
            entries = [self.entries[p] for p in ([parts] if parts in exact else near)]
            if len(entries) > 1:
                cause = f"{path} could be this row, or that on line {entries[0].place.line}"
                raise ProsodyError(cause, entries[1].place)
            if entries and (other := path_of.setdefault(entries[0], path)) != path:
                cause = f"{entries[0].file} could be {other} or {path}; give its folder too"
                raise ProsodyError(cause, entries[0].place)
        return {path: entry for entry, path in path_of.items()}

    def checked_entries(self, paths: Sequence[PurePath]) -> dict[PurePath, ManifestRow]:
        """Return the rows for all of a study's recordings, and warn of what either side lacks.

        It is an error if no recording has a row.
        """
        listed = self.entries_for(paths)
        unlisted = [path.as_posix() for path in paths if path not in listed]
        if not listed:
            cause = f"none of the recordings is listed here: {list_a_few(unlisted, 4)}"
            raise ProsodyError(cause, self.place)
        if unlisted:
            warn(
                f"these are skipped, because they are not listed here: {list_a_few(unlisted)}",
                self.place,
            )
        used = set(listed.values())
        if missing := [entry.file for entry in self.entries.values() if entry not in used]:
            warn(
                f"these files are listed here, but were not found: {list_a_few(missing)}",
                self.place,
            )
        return listed


def _read_entries(source: Source) -> list[ManifestRow]:
    """Read the rows of a manifest. An empty cell for a file, a speaker or an item is an error."""
    lines, source = open_file(source)
    table = read_table(list(lines), source.name, first_row(_is_header))
    file = table.column(_FILE)
    speaker = next(
        iter(table.columns(headings.SPEAKER) + table.columns(headings.PARTICIPANT)), None
    )
    item = table.column(headings.ITEM)
    if file is None:
        cause = "a manifest needs a header with the column 'file', and 'speaker' or 'item' or both"
        raise ProsodyError(cause, table.place())
    design = table.column(headings.EXPERIMENT), item, table.column(headings.CONDITION)
    entries = []
    for row in table.rows:
        for column in file, speaker, item:
            if column is not None and not row.cell(column):
                raise ProsodyError(f"{table.describe(column)} is empty here", table.place(row))
        # pandas writes `7.0` for 7 in a column that has a gap.
        name, *cells = (re.sub(r"^(\d+)\.0+$", r"\1", row.cell(k)) for k in (speaker, *design))
        entries.append(ManifestRow(row.cell(file), name, Design(*cells), table.place(row)))
    return entries


def _is_header(row: Row) -> bool:
    """Whether a row has the heading of the files, and that of the speakers or the items."""
    others = headings.SPEAKER, headings.PARTICIPANT, headings.ITEM
    return row.has(_FILE) and any(map(row.has, others))


def _parts(file: str) -> _Parts:
    """Split a path at either kind of slash, in lower case and without a recording's extension."""
    path = PureWindowsPath(unicodedata.normalize("NFC", file).lower())
    return (*path.parent.parts, path.stem if path.suffix in _EXTENSIONS else path.name)


def _same_end(first: _Parts, second: _Parts) -> bool:
    """Whether the longer of two paths ends with the shorter."""
    return all(a == b for a, b in zip(reversed(first), reversed(second), strict=False))
