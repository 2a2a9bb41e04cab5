"""Each output format, checked by a consumer that we did not write."""

import csv
import io
import json
import subprocess
import wave
from xml.etree import ElementTree

import conllu
import nltk
import pytest
from helpers import AWKWARD, needs, needs_latex, one, phraser, record, squeezed
from praatio import textgrid

from prosody_tree import ProsodyError, dumps

TEXT = "The last ferry from the island brought the papers and a crate of herring."


@pytest.mark.parametrize("text", [TEXT, AWKWARD, "Ring (020) 555-0100 about the permit(s)."])
def test_brackets_read_back_with_nltk(text):
    phrasing = one(text)
    tree = nltk.Tree.fromstring(dumps(phrasing, "brackets"))
    assert " ".join(tree.leaves()).replace("-LRB-", "(").replace("-RRB-", ")") == text
    assert int(tree.label()) == max(phrasing.boundaries, key=lambda b: b.step).index


@pytest.mark.parametrize(
    "text", ["Halt ! Use a | sign", r"a \| b \\! c || d‖ x|y", "yes / no", "a // b, c"]
)
def test_marked_text_reads_back_unchanged(text):
    marked = dumps(one(text))
    assert one(marked, "marked").text == text
    assert dumps(one(marked, "marked")) == marked


@needs_latex("standalone.cls", "forest.sty", "tikz.sty", "elocalloc.sty", "inlinedef.sty")
@needs("pdftotext")
def test_forest_compiles(tmp_path, shell):
    (tmp_path / "t.tex").write_text(
        dumps([one(TEXT), one(AWKWARD), one("Yes.")], "forest"), "utf-8"
    )
    compiled = shell("pdflatex", "-halt-on-error", "t.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]
    printed = shell("pdftotext", "t.pdf", "-", cwd=tmp_path).stdout
    assert all(
        piece in printed for piece in ("R&D", "a<b", "C:\\temp\\", "50%", "[sic]", "herring.")
    )


def test_ssml_is_xml_with_a_break_for_each_boundary():
    phrasing = one(AWKWARD + " \x1b")
    speak = ElementTree.fromstring(dumps(phrasing, "ssml", weakest="tertiary"))
    assert (speak.tag, speak.get("version")) == (
        "{http://www.w3.org/2001/10/synthesis}speak",
        "1.1",
    )
    assert squeezed("".join(speak.itertext())) == squeezed(AWKWARD) + "\ufffd"
    assert len(speak[0]) == len(phrasing.boundaries)


def test_ssml_has_paragraphs_a_voice_and_by_default_only_breaks(cli):
    text = f"{TEXT} We left.\n\nIt rained."
    speak = ElementTree.fromstring(
        cli("phrase", text, "--to", "ssml", "--voice", "en-GB-A&B").stdout
    )
    (voice,) = speak
    assert (voice.get("name"), [len(paragraph) for paragraph in voice]) == ("en-GB-A&B", [2, 1])
    assert "en-GB" in speak.attrib.values()
    assert len(voice[0][0]) == sum(b.strength > 1 for b in one(TEXT).boundaries)
    assert "only to SSML" in cli("phrase", text, "--weakest", "primary", status=1).stderr


@needs("espeak-ng")
def test_stronger_breaks_make_longer_speech(tmp_path):
    def frames(strength):
        rules = f"rule all:\n X Y -> (X Y)\nstrengths:\n {strength} if index > 0"
        ssml = dumps(one(TEXT, rules_text=rules), "ssml", weakest="tertiary")
        subprocess.run(["espeak-ng", "-m", "-w", tmp_path / "a.wav", ssml], check=True)
        with wave.open(str(tmp_path / "a.wav")) as audio:
            return audio.getnframes()

    assert frames("tertiary") < frames("secondary") < frames("primary")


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


def test_conllu_gains_breaks_and_keeps_everything_else():
    source = (
        "# sent_id = s1\n# note = kept\n"
        "1\tYes\tyes\tINTJ\tUH\tPolarity=Pos\t4\tdiscourse\t4:discourse\tSpaceAfter=No\n"
        "2\t,\t,\tPUNCT\t,\t_\t1\tpunct\t_\t_\n"
        "3\twe\twe\tPRON\tPRP\t_\t4\tnsubj\t_\tBreak=3\n"
        "4\tsail\tsail\tVERB\tVBP\t_\t0\troot\t_\tGloss=x\n\n"
    )
    written = dumps(one(source, "conllu"), "conllu")
    assert written == source.replace("Break=3", "_").replace("SpaceAfter", "Break=2|SpaceAfter")
    assert conllu.parse(written)[0][0]["misc"]["Break"] == "2"


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("en", "It/PRON is/AUX not/PART late/ADJ ,/PUNCT and/CCONJ we/PRON have/AUX left/VERB"),
        ("en", "There/PRON is/VERB a/DET boat/NOUN if/SCONJ you/PRON have/VERB $/SYM 5/NUM"),
        ("zh", "他/PRON 是/AUX 学生/NOUN 。/PUNCT"),
    ],
)
def test_conllu_has_universal_tags(lang, expected):
    words = [pair.split("/")[0] for pair in expected.split()]
    phrasing = one(("" if lang == "zh" else " ").join(words), lang=lang)
    (sentence,) = conllu.parse(dumps(phrasing, "conllu"))
    assert " ".join(f"{token['form']}/{token['upos']}" for token in sentence) == expected
    assert sentence.metadata["sent_id"] == "1"


def test_conllu_from_text():
    phrasing = one(AWKWARD)
    (sentence,) = conllu.parse(dumps(phrasing, "conllu"))
    assert squeezed("".join(token["form"] for token in sentence)) == squeezed(AWKWARD)
    breaks = [int(t["misc"]["Break"]) for t in sentence if "Break" in (t["misc"] or {})]
    assert breaks == [boundary.strength for boundary in phrasing.boundaries]


@pytest.mark.parametrize("options", [{"rules": "bf1990"}, {"model": "boosted"}, {"lang": "de"}])
def test_json_reads_back_as_it_was_saved(options):
    phrasing = one(TEXT, **options)
    assert one(dumps(phrasing, "json"), None) == phrasing
    assert one(json.dumps(record(phrasing), indent=2), None) == phrasing


def test_json_is_phrased_again_when_an_option_asks():
    text = "We met the young and still hopeful pilot."
    assert one(dumps(one(text), "json"), "json", model="threshold") == one(text, model="threshold")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda r: r.update(version=99), "format version 99"),
        (lambda r: r["boundaries"][0].update(index=-1), "negative"),
        (lambda r: r.pop("tokens"), "'tokens' is missing"),
        (lambda r: r["boundaries"][0].update(start=1), "binary tree"),
        (lambda r: r.update(text="Something else"), "do not match"),
    ],
)
def test_damaged_json_is_refused(damage, cause):
    damage(saved := record(one(TEXT)))
    with pytest.raises(ProsodyError, match=cause):
        one(json.dumps(saved), "json")


def test_csv_has_a_row_for_each_juncture_and_no_formula():
    phrasing = one("Type =SUM or +1 or -2 or @home now")
    rows = list(csv.DictReader(io.StringIO(dumps(phrasing, "csv"))))
    assert len(rows) == len(phrasing.words) - 1
    assert [row["word_after"] for row in rows[::2]] == ["'=SUM", "'+1", "'-2", "'@home"]
    assert [int(row["index"]) for row in rows if row["rule"]] == [
        b.index for b in phrasing.boundaries
    ]
    assert [row["depth"] for row in rows].count("0") == 1
