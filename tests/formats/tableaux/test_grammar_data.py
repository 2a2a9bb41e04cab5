"""Listed tableaux and attested forms, as spreadsheets and people save them."""

import openpyxl
import pytest

from prosody_tree import ProsodyError, train, typology
from prosody_tree.base.errors import collect_warnings
from prosody_tree.base.language import load_language
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import attested_forms, listed_tableaux

CRY, EAT = "[S [NP gulls] [VP cry]]", "[S [NP cats] [VP eat [NP fish]]]"
FORMS = f"{CRY}\t{{(gulls cry)}}\t3\n{EAT}\tcats | eat fish\t2"
LISTED = "Input,Output,Frequency,NoCoda,Max\npat,pa,3,0,1\npat,pat,1,1,0"
#: Its rows look like comments, or like the details of an export.
CLITICS = LISTED.replace("\npat", "\n# ka=pat #")


def forms(text):
    """Return the attested forms of a text, and the warnings."""
    with collect_warnings() as warnings:
        data = list(attested_forms.read(text.split("\n"), Source("a", load_language("en"))))
    return [(d.sentence.text, d.candidate or d.stretches, d.frequency) for d in data], warnings


def listed(text):
    """Return the listed tableaux of a text, and the warnings."""
    assert listed_tableaux.is_listed(text.split("\n"))
    with collect_warnings() as warnings:
        tableaux = listed_tableaux.read(text.split("\n"), "a")
    return tableaux, warnings


def with_column(text, delimiter, at, *cells):
    rows = [line.split(delimiter) for line in text.split("\n")]
    return "\n".join(
        delimiter.join([*row[:at], cell, *row[at:]]) for row, cell in zip(rows, cells, strict=True)
    )


HEADED = f"tree\tform\tcount\n{FORMS}"


@pytest.mark.parametrize("delimiter", ["\t", ",", ";"])
@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (FORMS, ""),
        (HEADED, ""),
        (FORMS.replace("\t", "\t\t"), ""),
        (FORMS.replace("\n", "\t\t\n") + "\t\t", ""),
        (HEADED.replace("3\n", "3\ntree\tform\tcount\n"), ""),
        (with_column(HEADED, "\t", 0, "id", "1", "2"), ""),
        (with_column(HEADED, "\t", 3, "note", "", "said fast"), ""),
        (with_column(HEADED, "\t", 3, "note", "", "x").replace("tree\tform", "input\toutput"), ""),
        (f"n\tform\ttree\n3\t{{(gulls cry)}}\t{CRY}\n2\tcats | eat fish\t{EAT}", ""),
        (f"Field notes\t\t\n{HEADED}", "line 1: this row stands above the heading"),
        (f"Field notes\n{FORMS}", "line 1: this row stands above the data"),
        (f"Baum\tGestalt\tZahl\n{FORMS}", "line 1: this row stands above the data"),
        (HEADED.replace("count", "speakers"), "the counts from the column 'speakers'"),
        (with_column(FORMS, "\t", 0, "1", "2"), "trees from column 2, the forms from column 3"),
        (with_column(FORMS, "\t", 2, "slow", ""), "the counts from column 4, and nothing else"),
    ],
)
def test_attested_forms_are_read_however_they_are_saved(text, warning, delimiter):
    text = text.replace("\t", delimiter)
    data, warnings = forms(text)
    assert data == [("gulls cry", "{(gulls cry)}", 3), ("cats eat fish", ["cats", "eat fish"], 2)]
    assert [warning in message for message in warnings] == ([True] if warning else [])
    assert attested_forms.has_trees(text.split("\n"))
    assert not listed_tableaux.is_listed(text.split("\n"))


def test_a_numbered_column_of_ids_is_no_count():
    assert forms(f"tree,form,id\n{CRY},gulls cry,7") == ([("gulls cry", ["gulls cry"], 1)], [])


def test_marked_text_keeps_its_commas_and_its_lines_with_no_break():
    data, warnings = forms("Row, row\nWhen it rains, | we row, and sing")
    assert [form for _, form, _ in data] == [["Row, row"], ["When it rains,", "we row, and sing"]]
    assert not warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FORMS.replace("\t2", "\t2x"), "line 2: expected a count, but found '2x'"),
        (f"tree,form\n{CRY},gulls cry\n{EAT},", "line 3: a line needs a tree, ','"),
        (f"{CRY}\n{FORMS}", "line 1: a line needs a tree"),
        (f"{EAT},cats | eat fish,cats eat | fish", "column 2 and column 3 could each be the forms"),
    ],
)
def test_faulty_forms_are_refused(text, cause):
    with pytest.raises(ProsodyError, match=cause):
        forms(text)


@pytest.mark.parametrize(
    "text",
    [
        "(S (NP (NNS gulls)) (, ,) (VP (VBP cry)))",
        f"a\t{CRY}",
        "(he said), we row | home",
        f"id,tree,ida,tom\n1,{EAT},cats | eat fish,cats eat | fish",
        "[S\n\t[NP\n\t\t[N\n\t\t\tgulls]]\n\t[VP cry]]\n[S\n[NP cats]\n[VP purr]]",
    ],
)
def test_bare_trees_and_gold_files_are_neither_forms_nor_tableaux(text):
    assert not attested_forms.has_trees(text.split("\n"))
    assert not listed_tableaux.is_listed(text.split("\n"))


@pytest.mark.parametrize("delimiter", ["\t", ",", ";"])
@pytest.mark.parametrize("names", ["Input,Output,Frequency", ",,"])
@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"{LISTED}\n-----\n# checked", ""),
        (f"{LISTED}\n# checked, twice", "line 4: this row looks like a comment"),
        (f"Codas,,,,\n\n{LISTED}", "line 1: this row stands above the heading"),
        (with_column(LISTED, ",", 0, "id", "1", "2"), "the column 'id' is not a constraint"),
        (with_column(LISTED, ",", 4, "who", "Ida", ""), "the column 'who' is not a constraint"),
        (with_column(LISTED, ",", 2, "note", "rare", "2"), "the column 'note' is not a constraint"),
        ("Codas\n" + with_column(LISTED, ",", 5, "note", "rare", "ok"), "passed over"),
    ],
)
def test_listed_tableaux_are_read_however_they_are_saved(text, warning, names, delimiter):
    tableaux, warnings = listed(
        text.replace("Input,Output,Frequency", names).replace(",", delimiter)
    )
    assert tableaux == listed(LISTED)[0]
    assert bool(warnings) == bool(warning)
    assert all(warning in message for message in warnings)


def test_a_column_of_counts_is_a_constraint_wherever_it_stands():
    tableaux, (warning,) = listed(with_column(LISTED, ",", 0, "Dep", "0", "1"))
    assert tableaux.constraints == ("Dep", "NoCoda", "Max")
    assert "'Dep' has counts, so it is read as a constraint" in warning
    tableaux, warnings = listed(with_column(LISTED, ",", 5, "ID", "0", "1"))
    assert (tableaux.constraints, warnings) == (("NoCoda", "Max", "ID"), [])


def test_headed_columns_of_tableaux_may_be_in_any_order():
    tableaux, _ = listed("NoCoda,Max,Frequency,Output,Input\n0,1,3,pa,pat\n1,0,1,pat,pat")
    assert tableaux == listed(LISTED)[0]


def test_an_input_that_seems_mistyped_is_named():
    _, (warning,) = listed(f"{LISTED}\nPat.,pata,0,0,0")
    assert "'Pat.' has only one candidate; check whether it is a typo for 'pat'" in warning


def test_the_headings_of_forms_and_counts_tell_sentences_from_a_gold_table():
    text = "sentence,form,count\nGulls cry.,Gulls | cry.,3E+00"
    assert attested_forms.has_trees(text.split("\n"))
    assert forms(text) == ([("Gulls cry.", ["Gulls", "cry."], 3)], [])


def test_a_slip_among_counts_does_not_turn_a_constraint_into_text():
    with pytest.raises(ProsodyError, match="line 2: 'l', under Max, is not a number"):
        listed(LISTED.replace("0,1", "0,l"))


@pytest.mark.parametrize(
    ("plain", "saved", "options"),
    [
        (
            FORMS,
            "Field notes;;;\n" + with_column(HEADED, "\t", 0, "id", "1", "2").replace("\t", ";"),
            ["--constraints", "match-xp, bin-min"],
        ),
        (
            CLITICS,
            "Codas\n" + with_column(CLITICS, ",", 5, "note", "a", ""),
            [],
        ),
    ],
)
def test_the_three_learners_take_the_same_files(cli, file, plain, saved, options):
    for command in (["rank", "-i"], ["typology", "-i"], ["train", "optimality", "-o", "a.ranking"]):
        first, second = (cli(*command, file("a.csv", text), *options) for text in (plain, saved))
        assert first.stdout == second.stdout
        assert "passed over" in second.stderr


OTSOFT = "\t\t\tNoCoda\tMax\n\t\t\tNC\tM\npat\tpa\t3\t0\t1\n\tpat\t1\t1\t0"


def test_the_closing_rows_of_ot_help_are_skipped():
    closing = "\n[end of tableaux]\t\t\n\n[minimal weight]\t1\n[positive constraints]\t0\t0"
    assert listed(OTSOFT + closing) == listed(LISTED)
    _, (warning,) = listed(f"{OTSOFT}{closing}\ntap\tta\t1\t0\t1")
    assert "line 9: the rows below [end of tableaux] are passed over" in warning


@pytest.mark.parametrize("name", ["[+voi]Agree", "(σσ)Foot", "[+son -nas]"])
def test_a_constraint_s_name_may_start_with_a_bracket(name):
    tableaux, warnings = listed(OTSOFT.replace("NoCoda", name))
    assert (tableaux.constraints, warnings) == ((name, "Max"), [])


def test_listed_candidates_may_have_bars(file, tmp_path):
    data = file("a.csv", LISTED.replace("pat,pa,", "pat,pa|t,"))
    assert str(train("optimality", data, tmp_path / "a.ranking")).startswith("NoCoda")


@pytest.mark.parametrize(
    "text",
    [
        "a\tgulls | cry\t1\t20\t3\nb\tgulls cry\t2\t31\t4",
        f"input,output,count,speaker,item\n{CRY},gulls | cry,3,1,1",
    ],
)
def test_readings_with_columns_of_numbers_are_not_tableaux(text):
    assert not listed_tableaux.is_listed(text.split("\n"))


def test_the_learners_read_the_chosen_sheet_of_a_workbook(cli, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "data.xlsx"
    book.active.append(["Notes on the study"])
    sheet = book.create_sheet("codas")
    for row in ["Input", "Output", "Frequency", "NoCoda", "Max"], ["pat", "pa", 3.0, 0, 1.0]:
        sheet.append(row)
    sheet.append([None, "pat", None, 1.0])
    book.save(path)
    assert "NoCoda >> Max" in cli("rank", "-i", path, "--sheet", "codas").stdout
    assert len(typology(path, sheet=2).languages) == 2
    with collect_warnings():
        assert "3 observations" in str(train("optimality", path, tmp_path / "a", sheet=2))
    with pytest.raises(ProsodyError, match="--sheet applies only to a workbook"):
        typology(LISTED, sheet=2)
