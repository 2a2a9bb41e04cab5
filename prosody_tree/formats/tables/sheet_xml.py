"""Looks through the XML of an `.xlsx` or `.ods` workbook for what calamine does not report.

calamine reads the values. But it sets aside memory for a sheet's whole rectangle, so we must know
that size first. It also gives an error such as `#REF!` as an empty cell, which in a tableau would
count as no violations, and it does not know the merged cells of an `.ods`.
"""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from prosody_tree.formats.archives import Parts

#: What stands for a formula whose result was not saved, as happens when a script writes the file.
NO_RESULT = "#N/A"


class FilledCell(NamedTuple):
    """A cell that is not empty. Rows and columns count from 0."""

    row: int
    column: int
    #: What the cell shows, if calamine would give it as empty.
    text: str = ""
    #: The number of rows that it is merged over, if only the XML says so.
    height: int = 1


def xlsx_cells(parts: Parts, sheet_name: str) -> Iterator[FilledCell]:
    """Yield the filled cells of one sheet of an `.xlsx` workbook."""
    row = -1
    for _, element in iterparse(io.BytesIO(_xlsx_sheet(parts, sheet_name))):
        if _name(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            row, column = _position(cell.get("r", "")) or (row, column + 1)
            texts = {_name(child.tag): "".join(child.itertext()) for child in cell}
            if cell.get("t") == "e":
                yield FilledCell(row, column, texts.get("v") or NO_RESULT)
            elif "f" in texts and not texts.get("v") and cell.get("t") != "str":
                yield FilledCell(row, column, NO_RESULT)
            elif texts:
                yield FilledCell(row, column)
        element.clear()


def _xlsx_sheet(parts: Parts, sheet_name: str) -> bytes:
    """Return the XML of the sheet that has this name."""
    sheets = fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
    ids = {sheet.get("name"): _attributes(sheet)["id"] for sheet in sheets}
    links = fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    path = "xl/" + targets[ids[sheet_name]].removeprefix("/").removeprefix("xl/")
    return {name.lower(): content for name, content in parts.items()}[path.lower()]


def _position(reference: str) -> tuple[int, int] | None:
    """Return the row and the column of a reference to a cell.

    >>> _position("AB3")
    (2, 27)
    """
    if not (match := re.fullmatch(r"([A-Z]+)(\d+)", reference.upper())):
        return None
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def ods_cells(parts: Parts) -> Iterator[tuple[str, FilledCell]]:
    """Yield the filled cells of an `.ods` workbook, each after the name of its sheet.

    Equal cells in a block are stored once. The block's last cell is yielded first, so that a
    caller can refuse a huge block at once.
    """
    sheet, row = "", 0
    for event, element in iterparse(io.BytesIO(parts["content.xml"]), ("start", "end")):
        if (event, _name(element.tag)) == ("start", "table"):
            sheet, row = _attributes(element).get("name", ""), 0
        elif (event, _name(element.tag)) == ("end", "table-row"):
            height = int(_attributes(element).get("number-rows-repeated", 1))
            yield from ((sheet, cell) for cell in _ods_row(element, range(row, row + height)))
            row += height
            element.clear()


def _ods_row(element: Element, rows: range) -> Iterator[FilledCell]:
    """Yield the filled cells of a row of an `.ods` sheet, which is repeated over some `rows`."""
    columns = range(0)
    for cell in element:
        values = _attributes(cell)
        columns = range(columns.stop, columns.stop + int(values.get("number-columns-repeated", 1)))
        shown = " ".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
        if not (shown or values.keys() & {"value-type", "formula"}):
            continue
        has_value = "value-type" in values and "error" not in cell.attrib.values()
        text = "" if has_value else shown or NO_RESULT
        height = int(values.get("number-rows-spanned", 1))
        for row in reversed(rows):
            yield from (FilledCell(row, column, text, height) for column in reversed(columns))


def _name(qualified: str) -> str:
    """Return the name of an XML element or attribute without its namespace."""
    return qualified.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    """Return an element's attributes, by their names without namespaces."""
    return {_name(name): value for name, value in element.items()}
