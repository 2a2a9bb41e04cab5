"""Workbooks are read wherever a table is. Other libraries write the files for these tests."""

import datetime
import io
import struct
import zipfile

import openpyxl
import pytest
import xlwt
from odf import table as odf_table
from odf.opendocument import OpenDocumentSpreadsheet, OpenDocumentText
from odf.text import P

from prosody_tree import Phraser, ProsodyError, ProsodyWarning, compare, rank
from prosody_tree.base import limits

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")
ITEMS = [["id", "sentence"], [1.0, "The ferry sank."], [2, "The crew swam home."]]
READ = [("1", "The ferry sank."), ("2", "The crew swam home.")]
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlsx(sheets, change=lambda _book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    return saved(book)


def ods_cell(value):
    if isinstance(value, dict):
        return odf_table.TableCell(**value)
    if value is None:
        return odf_table.TableCell()
    if not isinstance(value, str):
        return odf_table.TableCell(valuetype="float", value=value)
    cell = odf_table.TableCell(valuetype="string")
    for line in value.split("\n"):
        cell.addElement(P(text=line))
    return cell


def ods(sheets, repeated=1):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = odf_table.Table(name=name)
        for values in rows:
            row = odf_table.TableRow(numberrowsrepeated=repeated)
            for value in values:
                row.addElement(ods_cell(value))
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    return saved(book)


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    return saved(book)


def archive(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return stream.getvalue()


def members_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


every_kind = pytest.mark.parametrize("write", [xlsx, ods, xls])


@pytest.fixture
def read(file):
    def run(data, name="book", **options):
        return [(p.id, p.text) for p in Phraser().phrase_file(file(name, data), **options)]

    return run


@every_kind
def test_a_workbook_is_known_by_its_content_in_a_file_a_folder_or_a_pipe(write, read, cli, file):
    data = write({"Items": ITEMS})
    assert read(data) == READ
    folder = file(f"items.{write.__name__}", data).parent
    assert [(p.id, p.text) for p in Phraser().phrase_file(folder)] == READ
    assert cli("phrase", "--to", "ids", stdin=data).stdout.startswith("1\tThe ferry")


@every_kind
def test_the_first_filled_sheet_is_read_and_named_if_there_are_others(write, read):
    assert read(write({"Blank": [], "Items": ITEMS, "Spare": []})) == READ
    with pytest.warns(ProsodyWarning, match="'Items' is read, and not 'Fillers'.*--sheet"):
        assert read(write({"Items": ITEMS, "Fillers": [["It rained."]]})) == READ


@every_kind
@pytest.mark.parametrize("sheet", ["Items", "items", 2, "2"])
def test_a_sheet_is_chosen_by_name_or_number(write, sheet, read):
    assert read(write({"Notes": [["Read aloud."]], "Items": ITEMS}), sheet=sheet) == READ


def test_a_name_comes_before_a_number(read):
    assert read(xlsx({"2": ITEMS, "1": [["It rained."]]}), sheet=2) == READ


def test_a_sheet_that_cannot_be_read_is_named(read):
    with pytest.raises(ProsodyError, match="unknown sheet '3'; choose from Items, Spare"):
        read(xlsx({"Items": ITEMS, "Spare": []}), sheet=3)
    with pytest.raises(ProsodyError, match="the sheet 'Spare' is empty"):
        read(xlsx({"Items": ITEMS, "Spare": []}), sheet="Spare")
    with pytest.raises(ProsodyError, match="every sheet of this workbook is empty"):
        read(xlsx({"Spare": []}))
    with pytest.raises(ProsodyError, match="--sheet applies only to a workbook"):
        read("The ferry sank.", sheet="Items")


def test_a_hidden_sheet_is_read_only_if_it_is_named(read):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    data = xlsx({"Old": [["It rained."]], "Items": ITEMS}, hide)
    assert read(data) == READ
    assert read(data, sheet="Old") == [("", "It rained.")]


def test_two_sheets_of_one_workbook_can_be_the_gold_and_the_items(file, cli):
    gold = [["id", "marked"], [1, "the ferry | sank"], [2, "the crew | swam | home"]]
    path = file("study#1.xlsx", xlsx({"Items": ITEMS, "Readings": gold}))
    assert compare(f"{path}#Readings", items=f"{path}#1")[0]["human_breaks"] == 3
    result = cli("train", "cart", f"{path}#Readings", "-o", path, status=2)
    assert "would be lost" in result.output


@every_kind
@pytest.mark.parametrize(
    "sentence", ['"No," she said.', 'A 6" nail,bent;fell.', '"Stop."', "He said 'go'."]
)
def test_a_single_column_keeps_its_commas_and_quotes(write, sentence, read):
    assert read(write({"S": [[sentence], [sentence + " "]]}))[0] == ("", sentence)


@every_kind
def test_a_line_is_a_row_whatever_the_cells_hold(write, file):
    rows = [
        [],
        [None, "start", "end", "word"],
        [None, 0, 1, "the\nold\tboat"],
        [None, 2, 1, "sank"],
    ]
    with pytest.raises(ProsodyError, match="line 4: 'sank' ends before it starts"):
        compare(file("words", write({"S": rows})))


def test_a_column_is_counted_from_a(read):
    data = xlsx({"S": [[None, "a", "The ferry sank.", "Did the ferry sink?"]]})
    assert [text for _, text in read(data, column=3)] == ["The ferry sank."]


def test_numbers_and_dates_are_read_as_they_are_shown(read):
    ids = [7.0, 1.1 + 2.2, "007", datetime.date(2024, 1, 2), True]
    data = xlsx({"S": [["id", "text"], *([name, "It sank."] for name in ids)]})
    assert [name for name, _ in read(data)] == ["7", "3.3", "007", "2024-01-02", "TRUE"]


def test_a_cell_that_is_merged_downwards_is_in_each_of_its_rows(read):
    rows = [["id", "text"], [1, "It sank."], [None, "It swam."], [None, "It flew."]]
    merged = xlsx({"S": rows}, lambda book: book["S"].merge_cells("A2:A3"))
    rows[1][0] = {"valuetype": "float", "value": 1, "numberrowsspanned": 2}
    for data in merged, ods({"S": rows}):
        assert [name for name, _ in read(data)] == ["1", "1", ""]


TABLEAU = [["input", "candidate", "frequency", "Wrap", "Align"], ["x", "a", 1, None, 1]]


@every_kind
def test_listed_tableaux_and_attested_forms_are_read(write, file):
    listed = write({"S": [*TABLEAU, [None, "b", 0, 1, None]]})
    assert list(map(list, rank(file("listed", listed)).strata)) == [["Wrap"], ["Align"]]
    form = ["[VP [V row] [NP boats]]", "{(row (boats))}"]
    assert rank(file("forms", write({"S": [form]}))).strata == rank([form]).strata


@pytest.mark.parametrize(
    ("write", "cell"), [(xlsx, "#REF!"), (xlsx, "=1+0"), (ods, {"formula": "of:=1+0"})]
)
def test_a_formula_with_no_result_is_not_taken_for_no_violations(write, cell, file):
    path = file("listed", write({"S": [*TABLEAU, [None, "b", 0, 1, cell]]}))
    with pytest.warns(ProsodyWarning, match="row 3"), pytest.raises(ProsodyError, match="line 3"):
        rank(path)


def test_a_formula_is_read_as_its_saved_result(read):
    members = members_of(xlsx({"S": [["id", "text"], ["=3+4", "It sank."]]}))
    sheet = members["xl/worksheets/sheet1.xml"].replace(b"<v />", b"<v></v>")
    members["xl/worksheets/sheet1.xml"] = sheet.replace(b"<v></v>", b"<v>7</v>")
    assert read(archive(members)) == [("7", "It sank.")]


def test_a_huge_range_is_refused_unless_it_is_empty(read):
    def stray(book):
        book["S"]["XFD1048576"] = "x"

    def styled(book):
        book["S"]["XFD1048576"].number_format = "0.00"

    block = {"valuetype": "float", "value": 1, "numbercolumnsrepeated": 16_384}
    for data in xlsx({"S": ITEMS}, stray), ods({"S": [[block]]}, repeated=1_048_576):
        with pytest.raises(ProsodyError, match="row 1,048,576 and column 16,384, and the limit"):
            read(data)
    assert read(xlsx({"S": ITEMS}, styled)) == READ


def test_an_archive_is_not_unpacked_past_the_limit_whatever_size_it_declares(read):
    size = limits.UNPACKED_MEGABYTES * 10**6 + 1
    data = archive(members_of(xlsx({"S": ITEMS})) | {"xl/sharedStrings.xml": b" " * size})
    with pytest.raises(ProsodyError, match="unpacks to more than 100 MB"):
        read(data)
    with pytest.raises(ProsodyError, match="this workbook is damaged"):
        read(data.replace(struct.pack("<I", size), struct.pack("<I", 100)))


def locked_ods():
    manifest = b"<manifest:manifest><manifest:encryption-data/></manifest:manifest>"
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as packed:
        packed.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        packed.writestr("content.xml", bytes(range(256)))
        packed.writestr("META-INF/manifest.xml", manifest)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: xlsx({"S": ITEMS})[:-200], "damaged or cut short"),
        (lambda: xls({"S": ITEMS})[:600], "damaged"),
        (lambda: archive({"xl/workbook.xml": "<workbook"}), "this workbook is damaged"),
        (lambda: OLE + "EncryptedPackage\0".encode("utf-16-le"), "protected by a password"),
        (locked_ods, "protected by a password"),
        (lambda: OLE + "WordDocument\0".encode("utf-16-le"), r"\(.doc\); save it as .*\.docx"),
        (lambda: saved(OpenDocumentText()), r"\(.odt\).*save it as .*\.docx"),
        (lambda: archive({"Index/Document.iwa": ""}), "Numbers.*Export To"),
        (lambda: archive({"xl/workbook.bin": ""}), r"\(.xlsb\); save it as .*\.xlsx"),
        (lambda: archive({"a.txt": "It sank."}), "ZIP archive; unpack it"),
    ],
)
def test_a_file_that_we_cannot_read_is_told_what_it_is(make, cause, read):
    with pytest.raises(ProsodyError, match=cause):
        read(make())
