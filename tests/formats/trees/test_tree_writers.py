"""The writers of brackets, forest, CoNLL-U and JSON, checked by reading their output."""

import json

import conllu
import nltk
import pytest
from helpers import AWKWARD, needs, needs_latex, one, record, squeezed

from prosody_tree import ProsodyError, dumps

TEXT = "The last ferry from the island brought the papers and a crate of herring."


@pytest.mark.parametrize("text", [TEXT, AWKWARD, "Ring (020) 555-0100 about the permit(s)."])
def test_brackets_read_back_with_nltk(text):
    phrasing = one(text)
    tree = nltk.Tree.fromstring(dumps(phrasing, "brackets"))
    assert " ".join(tree.leaves()).replace("-LRB-", "(").replace("-RRB-", ")") == text
    assert int(tree.label()) == max(phrasing.boundaries, key=lambda b: b.step).index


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
