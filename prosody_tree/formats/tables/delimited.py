"""CSV and TSV as rows of cells. Reading finds the delimiter; writing keeps text as text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import normalise

#: The extensions of a table, whatever its rows hold.
EXTENSIONS = (".csv", ".tsv")
_FORMULA = ("=", "+", "-", "@", "\t", "\r")
#: Each row's cells, with the number of its last line.
Rows = list[tuple[int, list[str]]]


def rows_of(lines: Sequence[str], source: Source) -> Rows:
    """Split with the delimiter that gives the most rows the same number of cells."""
    if lines and re.fullmatch(r"sep=.", first := lines[0].strip(" ")):
        lines, delimiter = ["", *lines[1:]], first[-1]
    else:
        delimiter = ""
    try:
        delimiter = delimiter or _best_delimiter(lines)
        if number := _unclosed_quote(lines, delimiter):
            raise ProsodyError(
                "a quotation mark opens a cell and never closes it", source.at(number)
            )
        return split_rows(lines, delimiter)
    except csv.Error as error:
        raise ProsodyError(f"this is not a CSV or TSV table: {error}", source.at(0)) from None


def _unclosed_quote(lines: Sequence[str], delimiter: str) -> int:
    """Return the line of a row whose stray quotation mark would swallow the next rows, or 0."""
    start = 0
    for end, _ in split_rows(lines, delimiter) if delimiter != "\t" else ():
        start = next(k for k in range(start, end) if lines[k].strip(f" {delimiter}"))
        try:
            if end - start > 1:
                row = [re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', x) for x in lines[start:end]]
                list(_reader(row, delimiter, strict=True))
        except csv.Error:
            return start + 1
        start = end
    return 0


def _best_delimiter(lines: Sequence[str]) -> str:
    def regularity(delimiter: str) -> float:
        is_broken = _unclosed_quote(lines, delimiter)
        rows = split_rows([x.replace('"', "") for x in lines] if is_broken else lines, delimiter)
        widths = [len(row) for _, row in rows]
        usual = max(set(widths), key=widths.count, default=1)
        cut = [lines[number - 1][:300] for number, row in rows if len(row) > 1]
        if delimiter != "\t" and all(
            re.match(f'[^"{delimiter}]+ [^"{delimiter}]+{delimiter} ', x) for x in cut
        ):
            return 0  # several words, the delimiter and a space: that is a sentence's own comma
        # One column is right only when every delimiter leaves the rows ragged.
        return widths.count(usual) / max(len(rows), 1) * (1 if usual > 1 else 0.6)

    return max("\t;,", key=regularity)


def _reader(lines: Sequence[str], delimiter: str, **dialect: Any) -> Any:
    ended = (f"{line}\n" for line in lines)
    return csv.reader(ended, delimiter=delimiter, skipinitialspace=True, **dialect)


def split_rows(lines: Sequence[str], delimiter: str) -> Rows:
    """Return the number and the cells of each row that is not blank."""

    def cells(**dialect: Any) -> Rows:
        reader = _reader(lines, delimiter, **dialect)
        return [(reader.line_num, [normalise(cell) for cell in row]) for row in reader]

    try:
        rows = cells(strict=delimiter == "\t")
    except csv.Error:  # between tabs, a quotation mark is mostly the sentence's own
        rows = cells(quoting=csv.QUOTE_NONE)
    return [(number, row) for number, row in rows if any(row)]


def unguarded(cell: str) -> str:
    """Take off the apostrophe that `write_rows` puts before a formula."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA) else cell


def write_rows(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """Write CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter, lineterminator="\n").writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA) else cell
            for cell in row
        ]
        for row in rows
    )
    return output.getvalue()
