"""TextGrid and CSV output, each checked by a consumer that we did not write."""

import csv
import io

from helpers import AWKWARD, one, phraser
from praatio import textgrid

from prosody_tree import dumps

TEXT = "The last ferry from the island brought the papers and a crate of herring."


def test_textgrid_opens_with_praatio_and_reads_back(file):
    phrasings = [one(TEXT), one(AWKWARD), one("The labels sp and sil stay.")]
    path = file("a.TextGrid", dumps(phrasings, "textgrid"))
    grid = textgrid.openTextgrid(str(path), includeEmptyIntervals=False)
    words = grid.getTier("words").entries
    assert [word.label for word in words] == [word for p in phrasings for word in p.words]
    assert {round(word.end - word.start, 6) for word in words} == {0.4}
    assert [e.label for e in grid.getTier("phi").entries] == [
        x for p in phrasings for x in p.phi_phrases
    ]
    indices = [int(point.label) for point in grid.getTier("breaks").entries]
    assert indices == [b.strength + 1 for p in phrasings for b in p.boundaries]
    assert dumps(phraser().phrase_file(path), "textgrid") == path.read_text("utf-8")


def test_csv_has_a_row_for_each_juncture_and_no_formula():
    phrasing = one("Type =SUM or +1 or -2 or @home now")
    rows = list(csv.DictReader(io.StringIO(dumps(phrasing, "csv"))))
    assert len(rows) == len(phrasing.words) - 1
    assert [row["word_after"] for row in rows[::2]] == ["'=SUM", "'+1", "'-2", "'@home"]
    assert [int(row["index"]) for row in rows if row["rule"]] == [
        b.index for b in phrasing.boundaries
    ]
    assert [row["depth"] for row in rows].count("0") == 1
