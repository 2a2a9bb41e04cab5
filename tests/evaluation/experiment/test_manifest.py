"""A manifest: the table that says who read what in each recording."""

import warnings
from pathlib import PurePath

import openpyxl
import pytest

from prosody_tree import ProsodyError, ProsodyWarning, compare
from prosody_tree.base.language import load_language
from prosody_tree.evaluation.experiment.items import read_items
from prosody_tree.evaluation.experiment.manifest import Manifest
from prosody_tree.evaluation.experiment.study import Study
from prosody_tree.formats.source import Source

ITEMS = "item\tcondition\ttext\n7\ta\tWe all left.\n7\tb\tWe, all, left.\n"
WORDS = "we:.1 :.3 all:.2 left:.2"
FILES = {"day1/rec1": WORDS, "day2/rec2": WORDS}
HEADER = "file,speaker,item,condition\n"
ROWS = "rec1.wav,ann,7,a\nrec2.wav,bo,7,b\n"
EXPECTED = {("ann", "7", "a"), ("bo", "7", "b")}


@pytest.fixture(autouse=True)
def no_warning_goes_unnoticed():
    with warnings.catch_warnings(action="error", category=ProsodyWarning):
        yield


@pytest.fixture
def readings(study, file):
    """Compare with a manifest, and return the speaker, item and condition of each reading."""

    def run(manifest, files=FILES, items=ITEMS, **options):
        scores = study(files, items, manifest=file("manifest.csv", manifest), **options)
        return {(row["speaker"], row["item"], row["condition"]) for row in scores.junctures()}

    return run


@pytest.mark.parametrize(
    "manifest",
    [
        HEADER + ROWS,
        HEADER + ROWS + ROWS,
        HEADER + "day1/rec1,ann,07,A\n./day2/REC2.TextGrid,bo,7.0,b\n",
        HEADER + "C:\\sound\\day1\\rec1.WAV,ann,7,a\n/data/day2/rec2.flac,bo,7,b\n",
        "Cond;Item No.;Notes;Participant ID;File name\na;7;;ann;rec1\nb;7;hoarse;bo;rec2\n",
    ],
)
def test_a_manifest_says_who_read_what(readings, manifest):
    assert readings(manifest) == EXPECTED


def test_it_overrules_the_names_and_the_tiers(readings):
    files = {"s1_7_b": {"x - words": WORDS}, "s2_7_a": {"y - words": WORDS}}
    found = readings(HEADER + "s1_7_b,ann,7,a\ns2_7_a,ann,7,b\n", files)
    assert found == {("ann", "7", "a"), ("ann", "7", "b")}


@pytest.mark.parametrize(
    ("manifest", "names"),
    [
        ("file,speaker\nx_7_a,ann\ny_7_b,bo\n", ["x_7_a", "y_7_b"]),
        ("file,speaker,condition\nx_7,ann,a\ny_7,bo,b\n", ["x_7", "y_7"]),
        ("file,item,condition\nann_7,7,a\nbo_7,7,b\n", ["ann_7", "bo_7"]),
    ],
)
def test_the_name_supplies_a_column_that_is_missing(readings, manifest, names):
    assert readings(manifest, dict.fromkeys(names, WORDS)) == EXPECTED


def test_it_gives_conditions_to_a_plain_list_of_items(readings):
    assert readings(HEADER + ROWS, items="7a\tWe all left.\n7b\tWe, all, left.\n") == EXPECTED


def test_conditions_that_share_a_sentence_are_reported(readings):
    with pytest.warns(ProsodyWarning, match="several conditions share the one sentence of 7"):
        found = readings(HEADER + ROWS, items="7\tWe all left.\n")
    assert found == {("ann", "7", None), ("bo", "7", None)}


def test_it_needs_no_items(readings):
    files = FILES | {"day2/rec2": "they:.2 :.3 stayed:.3"}
    assert readings(HEADER + ROWS, files, items=None) == EXPECTED


def test_what_either_side_lacks_is_named(readings):
    manifest = HEADER + ROWS + "lost.wav,cy,7,a\nfiller.wav,cy,90,x\n"
    with pytest.warns(ProsodyWarning) as caught:
        found = readings(manifest, FILES | {"cy_7_a": WORDS, "filler": WORDS})
    assert found == EXPECTED
    assert [str(warning.message).partition(": ")[2] for warning in caught] == [
        "these are skipped, because they are not listed here: cy_7_a.TextGrid",
        "these files are listed here, but were not found: lost.wav",
        "these are skipped, because no item has their id: 90_x",
    ]


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ("", "needs a header with the column 'file'"),
        (ROWS, "needs a header with the column 'file'"),
        (HEADER, "none of the recordings is listed here: day1/rec1.TextGrid"),
        (HEADER + "rec1,,7,a\n", "line 2: the column 'speaker' is empty here"),
        (HEADER + ROWS + "rec1,cy,7,a\n", "line 4: rec1 is also on line 2, with other values"),
        (HEADER + "a/day1/rec1,ann,7,a\nb/day1/rec1,bo,7,a\n", "line 3: .* or that on line 2"),
        (HEADER + "rec1,ann,8,a\nrec2,ann,7,c\n", "the manifest gives 8_a, 7_c"),
    ],
)
def test_faults_in_a_manifest(readings, manifest, message):
    with pytest.raises(ProsodyError, match=message):
        readings(manifest)


def test_a_row_may_not_stand_for_two_recordings(readings):
    with pytest.raises(ProsodyError, match=r"line 2: rec1\.wav could be day1/.* or day3/"):
        readings(HEADER + ROWS, FILES | {"day3/rec1": WORDS})


def test_the_items_and_the_manifest_can_be_sheets_of_one_workbook(readings, file, tmp_path):
    readings(HEADER + ROWS)
    book, path = openpyxl.Workbook(), tmp_path / "study.xlsx"
    for name, table in ("Files", (HEADER + ROWS).replace(",", "\t")), ("Items", ITEMS):
        sheet = book.create_sheet(name)
        for row in table.splitlines():
            sheet.append([7.0 if cell == "7" else cell for cell in row.split("\t")])
    book.save(path)
    file("study/~$notes.TextGrid", "Office's lock on an open file")
    system = file("system.txt", "We | all left.\nWe all | left.\n")
    scores = compare(
        tmp_path / "study", items=path, sheet="Items", manifest=f"{path}#Files", system=system
    )
    assert {(r["speaker"], r["item"], r["condition"]) for r in scores.junctures()} == EXPECTED
    assert "|sheet:Items|" in scores.signature


def test_marked_text_takes_no_manifest(file):
    with pytest.raises(ProsodyError, match="--manifest applies only to TextGrids"):
        compare(file("gold.txt", "We | ran."), manifest=file("manifest.csv", HEADER + ROWS))


def test_the_command_takes_a_manifest_and_does_not_overwrite_it(readings, cli, tmp_path):
    readings(HEADER + ROWS)
    manifest = tmp_path / "manifest.csv"
    command = "compare", tmp_path / "study", "--items", tmp_path / "items.txt"
    report = cli(*command, "--manifest", manifest).stdout
    assert "For example, day1/rec1.TextGrid is speaker ann, item 7, condition a." in report
    assert "|manifest:manifest.csv|" in report
    cli(*command, "--manifest", manifest, "-o", manifest, status=2)
    assert manifest.read_text("utf-8") == HEADER + ROWS


@pytest.mark.parametrize(
    ("path", "pattern", "rows", "expected"),
    [
        ("s1/7_b.wav", None, None, ["7_b"]),
        ("s1_7.wav", None, None, ["7_a", "7_b"]),
        ("7/ann.wav", "{item}/{speaker}", None, ["7_a", "7_b"]),
        ("s1_filler.wav", None, None, []),
        ("day2/rec2.wav", None, ROWS, ["7_b"]),
        ("rec1.wav", None, "rec1,ann,7,\n", ["7_a", "7_b"]),
        ("s1_7_a.wav", None, ROWS, []),
    ],
)
def test_the_items_that_a_path_may_be_of(file, path, pattern, rows, expected):
    def source(name, text):
        return Source(str(file(name, text)), load_language("en"))

    manifest = Manifest(source("manifest.csv", HEADER + rows)) if rows else None
    study = Study(read_items(source("items.tsv", ITEMS)), pattern, manifest)
    assert [item.id for item in study.possible_items(PurePath(path))] == expected
