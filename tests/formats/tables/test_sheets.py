"""Sheets of sentences, and lists with ids."""

import re

import pytest
from helpers import phraser

from prosody_tree import ProsodyError, ProsodyWarning

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("metadata.csv", "a1|Dr. No. 2|Row. Or / swim!\na2|x|Go"),
        ("a.txt", "a1|Row. Or / swim!\na2|Go"),
        ("a.txt", "a1|Row. Or / swim!|7\na2|Go|7"),
        ("a.txt", "file|text|speaker\na1|Row. Or / swim!|Ida\na2|Go|Tom"),
        ("a.txt", "a1\tRow. Or / swim!\na2\tGo"),
        ("a.txt", "id,sentence\na1,Row. Or / swim!\na2,Go"),
        ("a.csv", "# Take one\n,\na1,Row. Or / swim!\na2,Go\n,"),
        ("a.tsv", "client\tpath\tsentence\tvotes\nx y z w v\ta1\tRow. Or / swim!\t2\nx\ta2\tGo\t1"),
    ],
)
def test_lists_and_tables_keep_their_ids_and_rows(read, name, text):
    assert read(name, text) == [("a1", "Row. Or / swim!"), ("a2", "Go")]


SHEET = """item,cond,hint,target,aside
1,a,Please read this to yourself and then say it aloud.,We row home.,
1,b,Please read this to yourself and then say it aloud.,We swim home.,
"""


@pytest.mark.parametrize(
    "text", [SHEET, SHEET.replace("item,cond", "trial,kind"), SHEET.replace("hint", "prompt")]
)
def test_a_repeated_instruction_is_not_the_sentence_and_a_guess_is_named(text):
    with pytest.warns(ProsodyWarning, match="taken from the column 'target'.* --column"):
        phrasings = phraser().phrase(text, format="table")
    assert [phrasing.text for phrasing in phrasings] == ["We row home.", "We swim home."]


def test_a_prompt_that_never_changes_gives_way_to_the_sentence(read):
    with pytest.warns(ProsodyWarning, match="taken from the column 'sentence'"):
        assert read("a.csv", "sentence,prompt\nRow.,Say it.\nGo.,Say it.") == ["Row.", "Go."]


@pytest.mark.parametrize("column", ["hint", "HINT", 3, "3"])
def test_the_column_can_be_named(read, column):
    assert read("a.txt", SHEET, column=column)[0][1].startswith("Please read")


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (SHEET, "aside", "the column 'aside' is empty"),
        (SHEET, "item", "the column 'item' has no words"),
        (SHEET, "tarjet", "unknown column 'tarjet'; choose from item, cond"),
        (SHEET, 9, "unknown column '9'"),
        ("id,text\na,\nb,", None, "the column 'text' is empty"),
        ("id,text\na,0.5\nb,1e-3", None, "the column 'text' has no words"),
        ("1,0.25\n2,0.5", None, "column 2 has no words"),
    ],
)
def test_a_column_with_no_sentences_gets_a_message(read, text, column, message):
    with pytest.raises(ProsodyError, match=f"a.csv: {message}"):
        read("a.csv", text, column=column)


def test_the_column_is_that_of_the_items_in_an_experiment(cli, file):
    gold = file("gold.txt", "1\tWe row | home.\n")
    items = file("items.csv", "id,target,other\n1,We row home.,Some other and longer text.\n")
    report = cli("compare", gold, "--items", items, "--column", "target")
    assert "column:target" in report.stdout
    assert not report.stderr
    assert "only to tables" in cli("phrase", "Row", "--column", "a", status=1).stderr


@pytest.mark.parametrize("mark", ["*", " * ", "* ", "^", " ^", "_", "/", "/ "])
def test_region_marks_divide_words(read, mark):
    sheet = "id,sentence\na,The tide*turned*at noon.\nb,*Tide*the*turned."
    sheet = re.sub(r"(?<=\w)\*", mark, sheet)
    assert read("a.csv", sheet) == [("a", "The tide turned at noon."), ("b", "*Tide the turned.")]


def test_fillers_need_no_region_marks_and_an_unknown_heading_is_no_sentence(read):
    sheet = "nr,Satz\nA1,We all rowed\nA2,The*tide*turned\nA3,Go home"
    assert read("a.csv", sheet, column=2) == [*("We all rowed", "The tide turned", "Go home")]
    assert read("a.csv", "sentence\nHe/she may row and/or sail.") == ["He/she may row and/or sail."]


def test_other_stars_and_slashes_stay(read):
    cells = ["It is *very* late.", "Row and/or sail at 2*3 km/h.", "See a_b_c.", "Go."]
    assert read("a.csv", "\n".join(["sentence", *cells])) == cells


def test_quotation_marks_between_tabs_are_the_sentence_s_own(read):
    assert read("a.tsv", 'a1\t"Row," she said.\na2\t"Go') == [
        ("a1", '"Row," she said.'),
        ("a2", '"Go'),
    ]


def test_ids_can_be_written_back(cli, file):
    assert cli("phrase", "-i", file("a.txt", "a1|Rain."), "--to", "ids").stdout == "a1\tRain.\n"


@pytest.mark.parametrize(
    "text",
    [
        "text,target\nRead this one aloud.,We row home.\nRead this one aloud.,Go on in.",
        "stimulus,target\nsound/a.wav,We row home.\nsound/b.wav,Go on in.",
        "list,target,\nA,We row home.,\nB,Go on in.,",
        "target,context\nWe row home.,What do you do now?\nGo on in.,What did she tell you?",
    ],
)
def test_the_sentences_are_found_under_a_heading_of_the_user_s_own(read, text):
    with pytest.warns(ProsodyWarning, match="the column 'target'"):
        assert read("a.csv", text) == ["We row home.", "Go on in."]


def test_an_unclosed_quote_is_named_and_a_cell_of_two_lines_is_read(read):
    with pytest.raises(ProsodyError, match=r"line 3: a quotation mark opens"):
        read("a.csv", 'id,text\n\n1,"We row.\n2,Go on.\n3,"Come, in."')
    assert read("a.csv", "id,text" + '\n1,"We\nall\nrow." ' * 3) == [("1", "We all row.")] * 3


def test_a_fraction_is_no_region_mark(read):
    assert read("a.csv", "id,text\n1,We/all/rowed/for 3/4 mile") == [
        ("1", "We all rowed for 3/4 mile")
    ]


def test_an_ambiguous_sentence_may_repeat_and_a_first_row_may_be_one_word(read):
    rows = "sentence,sense\nOld men and dogs.,All are old.\nOld men and dogs.,Just the men are."
    assert read("a.csv", rows) == ["Old men and dogs."] * 2
    assert read("a.csv", "Ida,Hello\nTom,We row.") == [("Ida", "Hello"), ("Tom", "We row.")]
