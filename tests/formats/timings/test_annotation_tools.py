"""ELAN's files and exports, Audacity's labels, and Praat's other objects."""

from itertools import combinations

import pympi
import pytest

from prosody_tree import Phraser, ProsodyError, ProsodyWarning, compare, dumps, rank
from prosody_tree.base.language import load_language
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")
#: In milliseconds. There is a pause of 0.4 s after "crew".
WORDS = [("the", 200, 400), ("crew", 400, 1000), ("swam", 1400, 1750), ("home", 1750, 2125)]
TIMES = [(start / 1000, end / 1000) for _, start, end in WORDS]
TEXT = "the crew swam home"
NOTATIONS = {
    "hh:mm:ss.ms": lambda ms: f"00:00:{ms / 1000:06.3f}",
    "ss.msec": lambda ms: str(ms / 1000),
    "msec": str,
    "PAL": lambda ms: f"00:00:{ms // 1000:02}:{ms % 1000 // 40:02}",
}


def gold(path, **settings):
    return GoldFile(Source(str(path), load_language("en"), **settings)).sentences()


def check(path, speaker=""):
    (sentence,) = gold(path)
    assert (sentence.text, sentence.speaker) == (TEXT, speaker)
    assert [token.time for token in sentence.tokens] == TIMES
    assert sentence.marks == ((len("the crew"), 3),)


def said(path, **options):
    return [phrasing.text for phrasing in Phraser().phrase_file(path, **options)]


@pytest.fixture
def elan():
    document = pympi.Eaf()
    document.add_linguistic_type("parts", "Symbolic_Subdivision", False)
    document.add_linguistic_type("same", "Symbolic_Association", False)
    return document


@pytest.fixture
def saved(tmp_path):
    def save(document, name="reading.eaf"):
        document.to_file(tmp_path / name)
        return tmp_path / name

    return save


def add_words(document, tier, delay=0, **options):
    document.add_tier(tier, **options)
    for word, start, end in WORDS:
        document.add_annotation(tier, start + delay, end + delay, word)


@pytest.mark.parametrize("name", ["reading.eaf", "reading"])
@pytest.mark.parametrize("tier", ["words", "words@A", "Ida's speech"])
def test_an_elan_tier_is_its_participants(name, tier, elan, saved):
    add_words(elan, tier, part="Ida")
    check(saved(elan, name), "Ida")


def test_a_folder_of_elan_files_is_a_gold(elan, saved):
    add_words(elan, "words")
    assert compare(saved(elan).parent)[0]["human_breaks"] == 1


def test_tiers_with_other_names_are_chosen_by_name(elan, saved):
    add_words(elan, "Ida")
    add_words(elan, "Ben", delay=3000)
    with pytest.raises(ProsodyError, match=r"found: 'Ida', 'Ben'.*--tier"):
        said(saved(elan))
    assert said(saved(elan), tier=["Ida", "Ben"]) == [TEXT, TEXT]


def test_an_associated_tier_has_its_parents_times_and_participant(elan, saved):
    add_words(elan, "ref", part="Ida")
    elan.add_tier("words", "same", "ref")
    for word, start, _ in reversed(WORDS):
        elan.add_ref_annotation("words", "ref", start + 1, word)
    check(saved(elan), "Ida")


def test_words_that_only_divide_an_utterance_are_phrased_but_are_no_gold(elan, saved):
    elan.add_tier("utterance")
    elan.add_annotation("utterance", 0, 9000, TEXT)
    elan.add_tier("words", "parts", "utterance")
    previous = None
    for word in TEXT.split():
        elan.add_ref_annotation("words", "utterance", 1, word, previous)
        previous = f"a{elan.maxaid}"
    references = elan.tiers["words"][1]
    for name in reversed(list(references)):  # the file's order is not that of the words
        references[name] = references.pop(name)
    assert said(saved(elan)) == [TEXT]
    with pytest.warns(ProsodyWarning, match="left out: 'the' has no times"):
        assert gold(saved(elan)) == []


def test_a_word_with_an_unaligned_slot_has_no_times(elan, saved):
    add_words(elan, "words")
    elan.timeslots[next(k for k, time in elan.timeslots.items() if time == 1000)] = None
    assert said(saved(elan)) == [TEXT]
    with pytest.warns(ProsodyWarning, match=r"line \d+: this sentence is left out: 'crew'"):
        assert gold(saved(elan)) == []


def test_a_gold_of_whole_utterances_is_warned_of(elan, saved):
    elan.add_annotation("default", 0, 2000, TEXT)
    with pytest.warns(ProsodyWarning, match="a pause inside a label counts as none"):
        gold(saved(elan))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("</TIME_ORDER>", "", r"line \d+: this is not valid XML: mismatched tag"),
        ('TIME_SLOT_REF1="ts2"', 'TIME_SLOT_REF1="x"', r"line \d+: .*time slot that is not there"),
        ('TIME_VALUE="200"', 'TIME_VALUE="soon"', r"line \d+: expected a time"),
        ('TIME_VALUE="200"', 'TIME_VALUE="900"', r"line \d+: 'the' ends before it starts"),
        ('TIER_ID="words"', 'TIER_ID="words" PARENT_REF="words"', "depends on itself"),
        ("ANNOTATION_DOCUMENT", "TEXT", "not an ELAN file"),
    ],
)
def test_a_faulty_elan_file_is_refused(old, new, cause, elan, saved, file):
    add_words(elan, "words")
    with pytest.raises(ProsodyError, match=cause):
        said(file("faulty.eaf", saved(elan).read_text().replace(old, new)))


def export(names, notations, quantities=("begin", "end", "duration"), after=()):
    lines = []
    for word, begin, end in WORDS:
        values = {"begin": begin, "end": end, "duration": end - begin}
        times = [NOTATIONS[n](values[quantity]) for quantity in quantities for n in notations]
        lines.append("\t".join([*names, *times, word, *after]) + "\n")
    return "".join(lines)


CHOICES = [c for k in (1, 2, 3, 4) for c in combinations(NOTATIONS, k) if c != ("PAL",)]


@pytest.mark.parametrize("names", [(), ("words",), ("words", ""), ("tx", "A"), ("words", "1")])
@pytest.mark.parametrize("quantities", [("begin", "end"), ("begin", "end", "duration")])
def test_elans_export_is_read_with_any_choice_of_columns(names, quantities, file):
    for notations in CHOICES:
        check(file("export.txt", export(names, notations, quantities)), "".join(names[1:]))


def test_a_time_with_a_duration_is_read_only_if_one_reading_fits(file):
    path = file("export.txt", export(["words"], ["hh:mm:ss.ms"], ["begin", "duration"]))
    with pytest.warns(ProsodyWarning, match="taken for the begin and the duration"):
        check(path)
    path = file("export.txt", "words\t1.0\t0.8\tit\nwords\t1.2\t0.2\tsank\n")
    with pytest.warns(ProsodyWarning, match="taken for the end and the duration"):
        assert [token.time for token in gold(path)[0].tokens] == [(0.2, 1.0), (1.0, 1.2)]
    with pytest.raises(ProsodyError, match="either the begin time or the end time"):
        gold(file("export.txt", "words\t1.0\t0.2\tit\nwords\t2.0\t0.3\tsank\n"))


@pytest.mark.parametrize(
    ("notation", "quantities"), [("PAL", ["begin", "end"]), ("hh:mm:ss.ms", ["begin"])]
)
def test_an_export_with_no_usable_times_is_refused(notation, quantities, file):
    with pytest.raises(ProsodyError, match="export it from ELAN with the begin time and the end"):
        said(file("export.txt", export(["words", "A"], [notation], quantities)))


def test_durations_are_not_taken_for_labels_that_are_all_empty(file):
    rows = "words\tA\t0.2\t0.5\t0.3\t\nwords\tA\t0.5\t0.9\t0.4\t\n"
    with pytest.warns(ProsodyWarning, match="has no words"):
        assert said(file("export.txt", rows)) == []


def test_prose_with_a_line_of_numbers_is_no_export(file):
    lines = ["The catch, by day:", "3, 3, 4, 6.5, 7, 9, 12"]
    assert said(file("catch.txt", "\n\n".join(lines))) == lines


def test_an_export_of_several_files_has_a_recording_for_each(file):
    parts = (
        export(["words", "A"], ["ss.msec"], after=[f"{name}.eaf", rf"C:\study\{name}.eaf"])
        for name in ("early", "late")
    )
    assert [s.id for s in gold(file("export.txt", "".join(parts)))] == ["early", "late"]


def test_an_export_with_a_column_for_each_tier_is_read(file):
    header = "Begin Time - msec\tDuration - msec\tutterance\twords\tgloss\n"
    rows = (f"{start}\t{end - start}\t{TEXT}\t{word}\tX\n" for word, start, end in WORDS)
    check(file("export.txt", '"#file:///a.wav -- offset: 0"\n\n' + header + "".join(rows)))


@pytest.mark.parametrize("name", ["labels.txt", "labels"])
@pytest.mark.parametrize("point", ".,")
def test_audacitys_labels_are_timed_words(name, point, file):
    rows = [f"{start / 1000:f}\t{end / 1000:f}\t{word}\n" for word, start, end in WORDS]
    rows[1:1] = ["\\\t100.000000\t900.000000\n", "0.400000\t0.400000\t\n"]
    check(file(name, "".join(rows).replace(".", point)))


def test_whisperxs_labels_have_speakers(file):
    path = file("talk.aud", "0.5\t1.5\t[[A]]It sank.\n1.75\t3.0\t[[B]]We swam home.\n")
    assert said(path, tier="B") == ["We swam home."]


def test_a_faulty_label_is_named(file):
    rows = "0.200000\t0.400000\tthe\n0.400000\tlater\tcrew\n1.400000\t1.750000\tswam\n"
    with pytest.raises(ProsodyError, match="line 2: expected a time in seconds"):
        said(file("labels.txt", rows))


@pytest.mark.parametrize(
    "starts",
    [("1\t2", "3\t4"), ("1.0\t2.0", "2.0\t2.0"), ("u1\t0.0\t2.5", "u2\t2.5\t4.5")],
)
def test_a_sheet_with_two_columns_of_numbers_is_still_a_sheet(starts, file):
    rows = f"{starts[0]}\tthe ferry sank\n{starts[1]}\twe swam home\n"
    assert said(file("items.tsv", rows)) == ["the ferry sank", "we swam home"]


def test_ctm_with_tabs_is_still_ctm(file):
    rows = (f"u1\tA\t{start / 1000}\t{(end - start) / 1000}\t{w}\n" for w, start, end in WORDS)
    check(file("aligned.txt", "".join(rows)))
    assert (
        dumps(Phraser().phrase("u1\tA\t0.0\t0.3\tit\nu1\tA\t0.3\t0.4\tsank"), "ids")[:3] == "u1\t"
    )


def praat(kind):
    return f'File type = "ooTextFile"\nObject class = "{kind}"\n\nxmin = 0\n'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('"Praat chronological TextGrid text file"\n0 1\n', "chronological.*Save as text file"),
        (praat("OTGrammar 2"), "a Praat OTGrammar; give its tableaux to 'rank'"),
        (praat("OTGrammar 2").encode("utf-16"), "a Praat OTGrammar"),
        (praat("PitchTier"), "a Praat PitchTier; it has no words"),
        (praat("Collection"), "a Praat Collection; .*select just one TextGrid"),
        (b"ooBinaryFile\x08TextGrid\0\0", "a binary Praat TextGrid; .*Save as text file"),
        (b"ooBinaryFile\x07Sound 2\0\0", "a binary Praat Sound; it has no words"),
    ],
)
def test_praats_other_files_are_told_what_they_are(content, cause, file):
    for command in said, compare, rank:
        with pytest.raises(ProsodyError, match=cause):
            command(file("object", content))
