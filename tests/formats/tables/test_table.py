"""The reader that every kind of table shares."""

import pytest

from prosody_tree import Phraser, ProsodyError, ProsodyWarning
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


def sheet(text, **options):
    return [(p.id, p.text) for p in Phraser().phrase(text, **options)]


@pytest.mark.filterwarnings("ignore:.*the sentences are taken from")
@pytest.mark.parametrize(
    "header",
    [
        "item,condition,plain,Answer known?",
        "item,Cond.no,sentence,Is this one of the plausible ones?",
        "id,List no.,What was said?,Natural?",
        "num_id,cond,target,Natural?",
    ],
)
def test_a_heading_may_be_a_question(header):
    rows = sheet(f"{header}\n1,a,The ferry sank.,Yes\n2,a,We swam home.,No\n", format="table")
    assert [text for _, text in rows] == ["The ferry sank.", "We swam home."]


@pytest.mark.parametrize("first", ["The ferry sank.", "Did the ferry sink?"])
def test_a_label_such_as_item_does_not_make_a_row_the_header(first):
    rows = sheet(f"item\t{first}\nfiller\tIt rained.\nitem\tWe swam home.\n", format="table")
    assert rows[0] == ("item", first)


@pytest.mark.filterwarnings("ignore:.*the sentences are taken from")
def test_an_answer_no_is_not_the_heading_of_the_ids():
    rows = sheet("item,plain,Known?\n1,we swam home,Yes\n2,it sank,No\n", format="table")
    assert rows == [("1", "we swam home"), ("2", "it sank")]


@pytest.mark.parametrize("header", ["id\ttree", "item\tsentence"])
def test_a_tree_in_a_cell_is_read_as_a_tree(header):
    rows = "1\t[S [NP_i Ida] [VP [V_x rows] [NP_j boats]]]\n2\t(Sadly) it sank.\n"
    found = sheet(f"{header}\n{rows}", format="table")
    assert found == [("1", "Ida rows boats"), ("2", "(Sadly) it sank.")]
    with pytest.raises(ProsodyError, match="line 2"):
        sheet(f"{header}\n1\t(S (NP (NN)))\n", format="table")


def test_an_id_that_was_saved_as_a_float_is_a_whole_number():
    assert sheet("id,text\n1.0,It sank.\n2.0,We swam.\n") == [("1", "It sank."), ("2", "We swam.")]
    assert sheet("id,text\n1.0,It sank.\n1.1,We swam.\n")[0] == ("1.0", "It sank.")


def test_a_column_of_labels_is_not_taken_for_sentences_in_silence():
    with pytest.warns(ProsodyWarning, match="taken from the column 'condition'"):
        sheet("item,condition\n1,early\n1,late\n", format="table")
