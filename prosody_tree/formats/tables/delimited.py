"""Splits CSV and TSV into rows of cells, and writes rows so that text stays text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables.headings import Heading
from prosody_tree.text.characters import normalise

WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm", ".ods", ".xls")
#: The extensions of a table, whatever its rows hold.
EXTENSIONS = (".csv", ".tsv", *WORKBOOK_EXTENSIONS)
#: How far down a table we look for its header, or for a row that shows its delimiter.
MOST_ROWS_SEARCHED = 100
#: The delimiters that we try. Where two fit equally well, the earlier one is taken.
_DELIMITERS = "\t;,"
#: A spreadsheet runs a cell as a formula if it starts with one of these.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CONTROL = regex("[\x00-\x1f]")


class Row(NamedTuple):
    """The cells of one row of a table, with the number of the line on which the row ends."""

    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """Return the cell in a column. It is empty if the column is None or the row too short."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def has(self, kind: Heading) -> bool:
        """Return whether any cell matches a heading's pattern, such as `headings.ITEM`."""
        return any(map(kind.fullmatch, self.cells))

    @property
    def filled(self) -> list[str]:
        """The cells of the row that are not empty."""
        return [cell for cell in self.cells if cell]


def split_rows(lines: Sequence[str], name: str, delimiter: str = "") -> list[Row]:
    """Split the lines of the file `name` into rows of cells, and leave out the blank rows.

    A first line such as Excel's `sep=;` sets the delimiter. Otherwise it is the one that is given,
    or else the one that gives the most rows the same number of cells.
    """
    if lines and re.fullmatch(r"sep=.", first := lines[0].strip(" ")):
        lines, delimiter = ["", *lines[1:]], first[-1]
    try:
        delimiter = delimiter or max(_DELIMITERS, key=lambda sign: _regularity(lines, sign))
        if number := _unclosed_quote(lines, delimiter):
            cause = "a quotation mark opens a cell and never closes it"
            raise ProsodyError(cause, Place(name, number))
        return _split(lines, delimiter)
    except csv.Error as error:
        raise ProsodyError(f"this is not a CSV or TSV table: {error}", Place(name)) from None


def sniff(lines: Sequence[str], is_typical: Callable[[Row], bool]) -> tuple[str, list[Row]]:
    """Guess a table's delimiter, and return it with the table's first rows, split into cells.

    The delimiter is the first that makes one of those rows pass the test `is_typical`. This suits a
    table whose cells are full of commas, or whose rows are ragged. If no delimiter passes, the
    result is a tab and no rows. Nothing is raised, whatever the lines hold.
    """
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            rows = _split(lines[:MOST_ROWS_SEARCHED], delimiter)
            if any(map(is_typical, rows)):
                return delimiter, rows
    return "\t", []


def _unclosed_quote(lines: Sequence[str], delimiter: str) -> int:
    """Return the line of a row whose stray quotation mark would swallow the next rows, or 0."""
    if delimiter == "\t":
        return 0
    start = 0
    for end, _ in _split(lines, delimiter):
        start = next(k for k in range(start, end) if lines[k].strip(f" {delimiter}"))
        if end - start > 1:
            closing_quote = f'" +(?={re.escape(delimiter)}|$)'
            row = [re.sub(closing_quote, '"', line) for line in lines[start:end]]
            try:
                list(_reader(row, delimiter, strict=True))
            except csv.Error:
                return start + 1
        start = end
    return 0


def _regularity(lines: Sequence[str], delimiter: str) -> float:
    """Score from 0 to 1 how well a delimiter fits some lines of a table.

    The score rests on the share of the rows that get the commonest number of cells.
    """
    is_broken = _unclosed_quote(lines, delimiter)
    rows = _split([line.replace('"', "") for line in lines] if is_broken else lines, delimiter)
    widths = [len(row.cells) for row in rows]
    usual = max(set(widths), key=widths.count, default=1)
    divided = [lines[row.line - 1][:300] for row in rows if len(row.cells) > 1]
    # Several words, the delimiter and a space: that is a sentence's own comma.
    punctuation = f'[^"{delimiter}]+ [^"{delimiter}]+{delimiter} '
    if delimiter != "\t" and all(re.match(punctuation, line) for line in divided):
        return 0
    # One column is right only when every delimiter leaves the rows ragged.
    return widths.count(usual) / max(len(rows), 1) * (1 if usual > 1 else 0.6)


def _reader(lines: Sequence[str], delimiter: str, **dialect: Any) -> Any:
    """Return a `csv.reader` over lines that have lost their line ends."""
    ended = (f"{line}\n" for line in lines)
    return csv.reader(ended, delimiter=delimiter, skipinitialspace=True, **dialect)


def _split(lines: Sequence[str], delimiter: str) -> list[Row]:
    """Split lines at a delimiter, and return the rows that are not blank."""

    def read(**dialect: Any) -> list[Row]:
        reader = _reader(lines, delimiter, **dialect)
        return [Row(reader.line_num, [normalise(cell) for cell in cells]) for cells in reader]

    try:
        rows = read(strict=delimiter == "\t")
    except csv.Error:  # between tabs, a quotation mark is mostly the sentence's own
        rows = read(quoting=csv.QUOTE_NONE)
    return [row for row in rows if any(row.cells)]


def tabbed_lines(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return a line for each row of cells, which `split_rows` splits into the same cells.

    Tabs and line breaks in a cell become spaces. A row of one cell ends in a tab, so that a comma
    in the cell cannot be taken for the delimiter.
    """
    lines = []
    width = max(map(len, rows), default=0)
    for row in rows:
        cells = [normalise(_CONTROL.sub(" ", cell)) for cell in row]
        cells += [""] * (max(width, 2) - len(cells))
        quoted = ('"' + c.replace('"', '""') + '"' if c.startswith('"') else c for c in cells)
        lines.append("\t".join(quoted) if any(cells) else "")
    return lines


def unescape_formula(cell: str) -> str:
    """Remove the apostrophe that `write_rows` puts before text that looks like a formula."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell


def _escape_formula(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def write_rows(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """Return rows as CSV. Text that a spreadsheet would run gets an apostrophe, as in `'=1+1`."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator="\n")
    writer.writerows(map(_escape_formula, row) for row in rows)
    return output.getvalue()
