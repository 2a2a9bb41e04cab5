"""The text, CSV and LaTeX reports of a comparison."""

import csv
import io

from helpers import AWKWARD, needs_latex

GOLD = "The ferry | from Leith || was late, ! they said."
SYSTEM = "The ferry from | Leith | was late , they | said ."


def test_errors_are_marked_against_most_of_the_readings(cli, file):
    gold = file("gold.txt", "a\tWe | all ran home.\na\tWe | all | ran home.\na\tWe all ran home.")
    text = cli("compare", gold, "--system", file("s.txt", "We all | ran home.")).stdout
    assert "  S:  We   all | ran home.\n         -     +\n" in text


def test_the_appendix_is_word_aligned(cli, file):
    text = cli("compare", file("gold.txt", GOLD), "--system", file("s.txt", SYSTEM)).stdout
    assert (
        "  H:  The ferry | from   Leith || was late, ! they   said.\n"
        "  S:  The ferry   from | Leith |  was late,   they | said.\n"
        "                -      +       ~                   +\n"
    ) in text
    assert "\x1b" not in text


def test_a_row_for_each_juncture(cli, file):
    rows = list(
        csv.DictReader(io.StringIO(cli("compare", file("g.txt", GOLD), "--to", "csv").stdout))
    )
    assert [row["human_strength"] for row in rows] == list("0203010")
    assert (rows[1]["word_before"], rows[1]["tag_after"], rows[1]["syllables_before"]) == (
        "ferry",
        "IN",
        "3",
    )


@needs_latex("geometry.sty", "booktabs.sty")
def test_the_latex_appendix_compiles(cli, file, readings, shell, tmp_path):
    gold = file("my_gold.txt", f"{readings.read_text('utf-8')}[a_1]\t{AWKWARD} | more\n")
    cli("compare", gold, "--ablate", "-o", "a.tex")
    compiled = shell("pdflatex", "-halt-on-error", "a.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]
