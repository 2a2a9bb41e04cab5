"""Reads the cells of a workbook as text, with the library calamine."""

import io
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from prosody_tree.base.errors import ProsodyError, list_a_few, warn
from prosody_tree.base.limits import SHEET_CELLS
from prosody_tree.formats import archives, unreadable
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables.sheet_xml import FilledCell, ods_cells, xlsx_cells


class Workbook:
    """The sheets of an `.xlsx`, `.ods` or `.xls` file. `names` has the `visible` and `hidden`."""

    def __init__(self, data: bytes, source: Source) -> None:
        self._source = source
        is_zip = data.startswith(archives.ZIP_SIGNATURE)
        self._parts = archives.unpack(data, source) if is_zip else {}
        if b":encryption-data" in self._parts.get("META-INF/manifest.xml", b""):
            raise unreadable.password_error(source)
        # calamine loads all the sheets of an .ods as it opens the file, so they are checked first.
        self._ods_cells: dict[str, list[FilledCell]] = {}
        if "content.xml" in self._parts:
            for name, pairs in groupby(ods_cells(self._parts), itemgetter(0)):
                self._ods_cells[name] = list(self._checked(name, (cell for _, cell in pairs)))
        try:
            stream = archives.repack(self._parts) if is_zip else io.BytesIO(data)
            self._book = CalamineWorkbook.from_filelike(stream)
        except PasswordError:
            raise unreadable.password_error(source) from None
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        self.hidden = [name for name in self.names if name not in self.visible]

    def is_filled(self, name: str) -> bool:
        """Return whether the sheet of this name has any cell that is not empty."""
        if not self._parts:
            return self._book.get_sheet_by_name(name).height > 0
        return next(self._filled_cells(name), None) is not None

    def rows(self, name: str) -> list[list[str]]:
        """Return the text of each cell of a sheet, from A1.

        A cell that is merged downwards, as an item's number often is over its conditions, is
        repeated in each of its rows. A cell that is merged sideways stays in its first column.
        """
        cells = list(self._checked(name, self._filled_cells(name)))
        sheet = self._book.get_sheet_by_name(name)
        rows = [list(map(_as_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        self._restore_errors(rows, [cell for cell in cells if cell.text])
        merged = [(cell.row, cell.column, cell.height) for cell in cells if cell.height > 1]
        for (top, column), (bottom, _) in sheet.merged_cell_ranges or []:
            merged.append((top, column, bottom - top + 1))
        for top, column, height in merged:
            for row in rows[top + 1 : top + height]:
                if any(row) and column < min(len(row), len(rows[top])):
                    row[column] = rows[top][column]
        return rows

    def _filled_cells(self, name: str) -> Iterator[FilledCell]:
        """Yield the filled cells of a sheet, as its XML has them. An `.xls` has no XML."""
        if "xl/workbook.xml" in self._parts:
            return xlsx_cells(self._parts, name)
        return iter(self._ods_cells.get(name, []))

    def _checked(self, name: str, cells: Iterable[FilledCell]) -> Iterator[FilledCell]:
        """Yield a sheet's cells unchanged, but raise an error if the sheet is too large.

        It is too large once its rows times its columns exceed `SHEET_CELLS`.
        """
        height = width = 0
        for cell in cells:
            height, width = max(height, cell.row + 1), max(width, cell.column + 1)
            if height * width > SHEET_CELLS:
                cause = (
                    f"the sheet {name!r} reaches row {height:,} and column {width:,}, and the "
                    f"limit is {SHEET_CELLS:,} cells; delete any stray cells, or save it as CSV"
                )
                raise ProsodyError(cause, self._source.at(0))
            yield cell

    def _restore_errors(self, rows: list[list[str]], cells: list[FilledCell]) -> None:
        """Put back the cells that calamine gave as empty, and warn of those that are errors.

        An error keeps its text, such as `#REF!`. A formula with no saved result becomes `#N/A`.
        """
        for row, column, text, _ in cells:
            rows += [[] for _ in range(len(rows), row + 1)]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        if errors := sorted(cell for cell in cells if cell.text.startswith(("#", "Err:"))):
            places = list_a_few((f"row {c.row + 1} ({c.text})" for c in errors), 4)
            cause = f"a formula has an error or no saved result in {places}"
            warn(f"{cause}; open the workbook, correct it and save it", self._source.at(0))


def _as_text(value: object) -> str:
    """Write the value of a cell as a spreadsheet shows it by default, with dates in ISO form.

    >>> import datetime
    >>> [_as_text(value) for value in (1.0, 0.1 + 0.2, True, datetime.time(0, 1, 2, 500_000))]
    ['1', '0.3', 'TRUE', '00:01:02.500000']
    """
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}" if isinstance(value, float) else str(value)
