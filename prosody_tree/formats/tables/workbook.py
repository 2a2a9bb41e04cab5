"""Unpacks one sheet of a workbook (`.xlsx`, `.ods` or `.xls`) into tab-separated lines.

Each row of the sheet is one line, so the line that an error names is the number of its row.
"""

from collections.abc import Sequence

from prosody_tree.base.errors import ProsodyError, list_a_few, unknown_name_message, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.formats import archives
from prosody_tree.formats.declaration import BinaryFormat, Unpacked
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables.delimited import WORKBOOK_EXTENSIONS, tabbed_lines
from prosody_tree.text.characters import normalise

_ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"


def read(data: bytes, source: Source) -> Unpacked:
    """Return the rows of the sheet that the source names, or else of the first that has any."""
    from prosody_tree.formats.tables.workbook_cells import Workbook  # slow to load

    with archives.reporting_damage("workbook", source):
        book = Workbook(data, source)
        if source.sheet:
            name = _named_sheet(book.names, source)
        else:
            name = _first_sheet(list(filter(book.is_filled, book.visible)), book.hidden, source)
        rows = book.rows(name)
    if not any(map(any, rows)):
        raise ProsodyError(f"the sheet {name!r} is empty", source.at(0))
    if not source.column.isdigit():  # a column's number counts from A, even if A is empty
        margin = min(next(k for k, cell in enumerate(row) if cell) for row in rows if any(row))
        rows = [row[margin:] for row in rows]
    return Unpacked(tabbed_lines(rows), ".tsv")


def _named_sheet(names: Sequence[str], source: Source) -> str:
    """Return the sheet that the user has given by its name, or else by its number from 1."""
    wanted = normalise(source.sheet).lower()
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for known in [normalise(name).lower() for name in names], numbers:
        if wanted in known:
            return names[known.index(wanted)]
    raise ProsodyError(unknown_name_message("sheet", source.sheet, names), source.at(0))


def _first_sheet(filled: Sequence[str], hidden: Sequence[str], source: Source) -> str:
    """Return the first of the visible sheets that are not empty, and warn if there are others."""
    advice = Flag("sheet", lead="with"), ", or as FILE#SHEET"
    if not filled and hidden:
        cause = f"every sheet is empty or hidden; name one of {list_a_few(map(repr, hidden))} "
        raise ProsodyError(Message(cause, *advice), source.at(0))
    if not filled:
        raise ProsodyError("every sheet of this workbook is empty", source.at(0))
    if others := list_a_few(map(repr, filled[1:])):
        cause = f"the sheet {filled[0]!r} is read, and not {others}; name the one to read "
        warn(Message(cause, *advice), source.at(0))
    return filled[0]


def _recognises(data: bytes) -> bool:
    """Return whether an archive, or a file in Office's older container, is a workbook."""
    if data.startswith(archives.OLE_SIGNATURE):
        is_document = archives.has_stream(data, "WordDocument")  # which may have a sheet inside
        return not is_document and any(archives.has_stream(data, n) for n in ("Workbook", "Book"))
    names = archives.names_in(data)
    # An OpenDocument file keeps its type near its start, and does not compress it.
    return "xl/workbook.xml" in names or ("content.xml" in names and _ODS_TYPE in data)


FORMAT = BinaryFormat(
    name="workbook",
    extensions=WORKBOOK_EXTENSIONS,
    signatures=(archives.ZIP_SIGNATURE, archives.OLE_SIGNATURE),
    recognises=_recognises,
    read=read,
    has_sheets=True,
)
