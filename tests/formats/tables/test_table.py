"""The reader that every kind of table shares."""

import pytest

from prosody_tree import ProsodyError, ProsodyWarning
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.table import first_row, read_table


def read(text):
    return read_table(text.split("\n"), "a", first_row(lambda row: row.has(headings.FILE)))


@pytest.mark.parametrize("delimiter", ["\t", ",", ";"])
def test_titles_and_repeated_headers_go_and_rows_keep_their_lines(delimiter):
    text = "Pilot,\nFile,Item No.\na.wav,7\n\nFile,Item No.\nb.wav"
    with pytest.warns(ProsodyWarning, match="a, line 1: this row stands above the heading"):
        table = read(text.replace(",", delimiter))
    assert [row.line for row in table.rows] == [3, 6]
    assert table.cells(table.column(headings.ITEM)) == ["7", ""]
    assert table.cells(table.column(headings.SPEAKER)) == ["", ""]


def test_a_table_may_have_no_header():
    table = read("a.wav,7")
    assert (table.header.cells, table.width, table.describe(1)) == ([], 2, "column 2")


def test_what_the_csv_module_refuses_gets_a_message():
    with pytest.raises(ProsodyError, match="a: this is not a CSV or TSV table"):
        read("file,item\n" + "a" * 140_000)
