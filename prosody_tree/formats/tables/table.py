"""The one reader of tables, which finds the delimiter, the header and the rows of data.

Sheets, gold tables, timed words, listed tableaux and attested forms are all read with it. Each
says how to know its header, and then asks for columns by their kind of heading:

>>> from prosody_tree.formats.tables import headings
>>> lines = ["File;Speaker ID", "a.wav;s1", "File;Speaker ID", "b.wav;s2"]
>>> table = read_table(lines, "list.csv", first_row(lambda row: row.has(headings.FILE)))
>>> speaker = table.column(headings.SPEAKER)
>>> [(row.line, row.cell(speaker)) for row in table.rows]
[(2, 's1'), (4, 's2')]
"""

import re
from collections.abc import Callable, Iterable, Sequence

from prosody_tree.base.errors import Place, warn
from prosody_tree.formats.tables import titles
from prosody_tree.formats.tables.delimited import MOST_ROWS_SEARCHED, Row, split_rows
from prosody_tree.formats.tables.headings import Heading

#: A function that is given all the rows of a table, and returns its header, or None.
HeaderFinder = Callable[[Sequence[Row]], Row | None]


class Table:
    """A header and the rows of data below it. Columns are counted from 0.

    `name` is that of the file. A table without a header has an empty one, on line 0. A row that
    repeats the header, as where two files were joined, is left out.
    """

    def __init__(self, name: str, header: Row | None, rows: Iterable[Row]) -> None:
        self.name, self.header = name, header or Row(0, [])
        self.rows = [
            row for row in rows if row.line > self.header.line and row.cells != self.header.cells
        ]
        self.width = max(len(row.cells) for row in [self.header, *self.rows])

    def columns(self, *kinds: Heading) -> list[int]:
        """Return the columns that have any of these kinds of heading, from left to right."""
        names = enumerate(self.header.cells)
        return [k for k, name in names if any(kind.fullmatch(name) for kind in kinds)]

    def column(self, *kinds: Heading) -> int | None:
        """Return the first column that has any of these kinds of heading, or None."""
        return min(self.columns(*kinds), default=None)

    def cells(self, column: int | None) -> list[str]:
        """Return a column's cell in each row of data. A cell that is missing is empty."""
        return [row.cell(column) for row in self.rows]

    def filled(self, column: int | None) -> list[str]:
        """Return the cells of a column that are not empty."""
        return [cell for cell in self.cells(column) if cell]

    def rewrite(self, column: int, cells: Iterable[str]) -> None:
        """Give a column a new cell for each row of data. Its empty cells stay as they are."""
        for row, cell in zip(self.rows, cells, strict=True):
            if row.cell(column):
                row.cells[column] = cell

    def restore_whole_numbers(self, columns: Iterable[int | None]) -> None:
        """Turn `7.0` back into `7` in these columns. pandas writes so where a column has a gap."""
        for k in columns:
            if k is not None and all(re.fullmatch(r"\d+\.0+", cell) for cell in self.filled(k)):
                self.rewrite(k, [cell.partition(".")[0] for cell in self.cells(k)])

    def describe(self, column: int) -> str:
        """Return what a message calls a column: `the column 'text'`, or else `column 2`."""
        name = self.header.cell(column)
        return f"the column {name!r}" if name else f"column {column + 1}"

    def place(self, row: Row | None = None) -> Place:
        """Return the place of a row, for a message. With no row, it is the file as a whole."""
        return Place(self.name, row.line if row else 0)


def first_row(test: Callable[[Row], bool]) -> HeaderFinder:
    """Return a function that finds the first row near the top of a table to pass a test."""
    return lambda rows: next(filter(test, rows[:MOST_ROWS_SEARCHED]), None)


def read_table(
    lines: Sequence[str],
    name: str,
    find_header: HeaderFinder,
    *,
    delimiter: str = "",
    is_data: Callable[[Row], bool] = lambda _row: True,
    guess_titles: bool = True,
) -> Table:
    """Read the lines of the file `name` as a table, and warn of the titles that are passed over.

    Without a `delimiter`, the one that gives the most regular rows is used. Any row above the
    header is a title. If there is no header, so is any row above the first that passes `is_data`.

    With `guess_titles`, comments, rules and titles are also known by their look, as `titles.py`
    describes. Turn it off where data can look like them, as the input `# ka=ta #` does.
    """
    tidy = titles.without_titles if guess_titles else titles.without_fences
    rows = split_rows(tidy(lines, name), name, delimiter)
    header = find_header(rows)
    first = header or first_row(is_data)(rows)
    start = rows.index(first) if first else 0
    for title in rows[:start]:
        cause = f"this row stands above the {'heading' if header else 'data'}, so it is passed over"
        warn(cause, Place(name, title.line))
    return Table(name, header, rows[start:])
