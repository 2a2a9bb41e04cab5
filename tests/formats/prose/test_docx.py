"""Word documents are read with no word lost in silence. python-docx writes them for these tests."""

import io

import docx
import pytest
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml

from prosody_tree import Phraser, ProsodyError, ProsodyWarning, compare

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")
NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:v="urn:schemas-microsoft-com:vml"'
)
ITEMS = [["id", "sentence"], ["a", "The ferry sank."], ["b", "The crew swam home."]]


def run(text):
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def document(*blocks):
    """A block is the text of a paragraph, the XML inside one, or the rows of a table."""
    result = docx.Document()
    for block in blocks:
        if isinstance(block, list):
            table = result.add_table(len(block), len(block[0]))
            for row, texts in zip(table.rows, block, strict=True):
                for cell, text in zip(row.cells, texts, strict=True):
                    cell.text = text
        elif block.startswith("<"):
            result.add_paragraph()._p.extend(parse_xml(f"<w:p {NAMESPACES}>{block}</w:p>"))
        else:
            result.add_paragraph(block)
    return result


@pytest.fixture
def saved(file):
    def save(result, name="text"):
        stream = io.BytesIO()
        result.save(stream)
        return file(name, stream.getvalue())

    return save


@pytest.fixture
def read(saved):
    return lambda result, **options: [
        phrasing.text for phrasing in Phraser().phrase_file(saved(result), **options)
    ]


def test_a_heading_a_list_item_and_a_cell_each_end_a_sentence(read):
    result = document("It rained. We left.", [["the ferry", "the crew"]])
    result.add_heading("What to bring")
    result.add_paragraph("oars", "List Bullet")
    result.add_paragraph("rope & nets", "List Number")
    assert read(result) == [
        *("It rained.", "We left.", "the ferry", "the crew"),
        *("What to bring", "oars", "rope & nets"),
    ]


def test_a_soft_line_break_is_a_space_in_prose_and_a_new_line_in_a_gold(read, saved):
    assert read(document("The ferry left\nthe island.")) == ["The ferry left the island."]
    gold = saved(document("a\tThe ferry | sank.\nb\tThe crew | swam."))
    assert compare(gold)[0]["human_breaks"] == 2


@pytest.mark.parametrize("gap", ['<w:br w:type="page"/>', "<w:cr/>", "<w:tab/>"])
def test_a_break_or_a_tab_does_not_join_two_words(gap, read):
    text = run("The ferry") + f"<w:r>{gap}</w:r>" + run("sank.")
    assert read(document(text)) == ["The ferry sank."]


def test_links_fields_and_content_controls_keep_their_text(read):
    link = f'<w:hyperlink w:anchor="top">{run("ferry ")}</w:hyperlink>'
    control = f"<w:sdt><w:sdtContent>{run('sank ')}</w:sdtContent></w:sdt>"
    field = f'<w:fldSimple w:instr="DATE">{run("today")}</w:fldSimple>'
    text = run("Th") + run("e ") + link + control + field + run(".")
    assert read(document(text)) == ["The ferry sank today."]


def test_tracked_changes_are_accepted(read):
    deleted = "<w:del><w:r><w:delText>old </w:delText></w:r></w:del>"
    changes = f"{deleted}<w:ins>{run('new ')}</w:ins><w:moveFrom>{run('here ')}</w:moveFrom>"
    text = run("The ") + changes + run("ferry sank ") + f"<w:moveTo>{run('here.')}</w:moveTo>"
    with pytest.warns(ProsodyWarning, match="tracked changes"):
        assert read(document(text)) == ["The new ferry sank here."]


def test_a_text_box_is_read_once_and_outside_its_sentence(read):
    content = f"<w:txbxContent><w:p>{run('Mind the gap.')}</w:p></w:txbxContent>"
    box = (
        f'<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>{content}</w:drawing>'
        f"</mc:Choice><mc:Fallback><w:pict><v:shape><v:textbox>{content}</v:textbox></v:shape>"
        "</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )
    text = run("The ferry ") + box + run("sank.")
    assert read(document(text)) == ["The ferry sank.", "Mind the gap."]


def test_footnotes_come_last_and_their_numbers_are_not_words(read):
    reference = '<w:r><w:footnoteReference w:id="2"/></w:r>'
    result = document(run("The ferry") + reference + run(" sank."), "We swam.")
    note = f'<w:footnote w:id="2"><w:p>{run("It was old.")}</w:p></w:footnote>'
    notes = f"<w:footnotes {NAMESPACES}>{note}</w:footnotes>".encode()
    part = Part(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, notes)
    result.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    with pytest.warns(ProsodyWarning, match="footnotes and endnotes are read after"):
        assert read(result) == ["The ferry sank.", "We swam.", "It was old."]


def test_text_that_is_passed_over_is_quoted(read):
    result = document(run("It sank.") + "<m:oMath><m:r><m:t>x+y</m:t></m:r></m:oMath>")
    result.sections[0].header.paragraphs[0].text = "Draft two"
    with pytest.warns(ProsodyWarning, match="passed over: 'x.y', 'Draft two'"):
        assert read(result) == ["It sank."]


def test_a_document_that_is_one_table_is_read_as_a_table(read, saved, file):
    assert read(document(ITEMS)) == ["The ferry sank.", "The crew swam home."]
    assert read(document(ITEMS), format="text") == [cell for row in ITEMS for cell in row]
    gold = file("gold.txt", "a\tthe ferry | sank\nb\tthe crew | swam home\n")
    with pytest.warns(ProsodyWarning, match="without the text outside it: 'Read these.'"):
        assert compare(gold, items=saved(document("Read these.", ITEMS)))[0]["human_breaks"] == 2


def test_a_merged_cell_of_a_table_is_in_each_of_its_rows(saved):
    result = document([["id", "text"], ["a", "It sank."], ["", "It\nswam."]])
    result.tables[0].cell(1, 0).merge(result.tables[0].cell(2, 0))
    phrasings = Phraser().phrase_file(saved(result))
    assert [(p.id, p.text) for p in phrasings] == [("a", "It sank."), ("a", "It swam.")]


def test_typed_trees_are_read_and_an_error_names_the_paragraph(read):
    assert read(document("[S [NP Ida]", "[VP rows]]")) == ["Ida rows"]
    with pytest.raises(ProsodyError, match="line 2"):
        read(document("(S (NP (NN rain)))", "(S (NP (NN)))"))


def test_a_document_comes_through_a_pipe_and_has_no_sheets(saved, cli):
    data = saved(document("It sank.")).read_bytes()
    assert "sank." in cli("phrase", stdin=data).stdout
    assert "only to a workbook" in cli("phrase", "--sheet", "1", stdin=data, status=1).stderr
