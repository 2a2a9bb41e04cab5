"""How an input format declares itself.

The module that reads a format has one `FORMAT`, and `registry.py` lists it. Detection, the choices
of `--from`, and the files that are read from a folder all follow from the declarations.

Every file takes the same way in:

    bytes ─┬─ a BinaryFormat unpacks them ─┬─ lines ─┬─ a TextFormat reads sentences
           └─ or they are decoded ─────────┘         └─ or a TimedFormat reads grids of timed words
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.timings.grid import Grid


@dataclass(frozen=True, kw_only=True, eq=False)
class Format:
    """The description of a text-based input format: its name, its extensions and how to detect it.

    It is the base class of `TextFormat` and `TimedFormat`.
    """

    #: The value of `--from`. Several formats may share one, and the content then chooses.
    name: str
    #: The extensions that settle the format, whatever the file holds, such as `.conllu`.
    extensions: tuple[str, ...] = ()
    #: The extensions that its files often have, but that other formats have too, such as `.csv`.
    shared_extensions: tuple[str, ...] = ()
    #: Says whether the first lines of an input are in this format.
    recognises: Callable[[Opening], bool] = lambda _opening: False
    #: Whether the format can carry people's phrasing, and so can be the gold.
    has_phrasing: bool = False
    #: Whether it has a sentence in each row. Titles above the rows of a gold file are removed.
    has_rows: bool = False
    #: Whether `--column` applies to it.
    has_columns: bool = False
    #: Whether to warn of HTML or other markup in a file that was only detected as this format.
    warns_of_markup: bool = False


@dataclass(frozen=True, kw_only=True, eq=False)
class TextFormat(Format):
    """A format that reads lines of text and yields sentences or saved phrasings."""

    read: Callable[[Iterable[str], Source], Iterator[Record]]


@dataclass(frozen=True, kw_only=True, eq=False)
class TimedFormat(Format):
    """A format that reads lines of text and yields a grid of timed words for each recording."""

    read: Callable[[Sequence[str], Source], Iterable[Grid]]
    has_phrasing: bool = True


class Unpacked(NamedTuple):
    """The lines of text that were extracted from a binary file, such as a workbook.

    `extension` hints at the format of those lines, as `.tsv` does.
    """

    lines: Iterable[str]
    extension: str


@dataclass(frozen=True, kw_only=True, eq=False)
class BinaryFormat:
    """A format that reads bytes and yields lines of text, which are then read like any others.

    A workbook, for example, yields its cells as tab-separated lines. Every reader of tables then
    takes it, with no code of its own.
    """

    name: str
    extensions: tuple[str, ...]
    #: Every file of this format starts with one of these.
    signatures: tuple[bytes, ...]
    #: Says whether a whole file is in this format, where other formats have the same signature.
    recognises: Callable[[bytes], bool] = lambda _data: True
    read: Callable[[bytes, Source], Unpacked]
    #: Whether `--sheet` applies to it.
    has_sheets: bool = False
