"""The papers' worked examples and the corpora, read in place from the data folder."""

import json
import re
import sys
from itertools import pairwise

import nltk
import pytest
from helpers import indexed, one, phraser, squeezed

from prosody_tree import dumps, typology
from prosody_tree.base.language import load_language
from prosody_tree.formats.registry import detect
from prosody_tree.formats.source import Source
from prosody_tree.formats.trees.escapes import unescape
from prosody_tree.syntax.tagging import tagger

LANGUAGES = {"pavoque": "de", "parczech": "cs", "databaker": "zh"}


@pytest.fixture
def score(shared, shell):
    def run(*arguments, given=None):
        return shell(
            sys.executable, shared / "tools/score", *arguments, input=given, check=True
        ).stdout

    return run


@pytest.fixture
def figures(shared, score):
    def run(corpus, **options):
        gold = shared / f"corpora/{corpus}.txt"
        if corpus == "stories/dev":
            phrasings = phraser(**options).phrase_file(gold.with_suffix(".conllu"))
        else:
            phrasings = phraser(**options).phrase(score("text", gold), format="lines")
        return json.loads(score(gold, "-", given=dumps(phrasings)))

    return run


def test_the_worked_examples_hold(shared, shell):
    assert (
        shell(sys.executable, shared / "tools/check-papers").stdout
        == "29 of 29 worked examples hold\n"
    )


@pytest.mark.parametrize(("name", "languages"), [("kinyambo", 8), ("japanese", 274)])
def test_listed_typologies_are_those_of_otworkplace(shared, name, languages):
    assert len(typology(shared / f"conformance/listed/{name}.txt").languages) == languages


def test_figure_11_is_the_same_under_the_refined_rules(shared):
    cases = (shared / "conformance/cases.tsv").read_text("utf-8")
    expected = re.search(r"index\tB&F Figure 11\t(.*)", cases)[1]
    text = re.sub(r" <\d+>", "", expected)
    assert indexed(one(text)) == expected
    assert str(one(text)) == str(one(text, rules="bf1990"))


@pytest.mark.parametrize(
    ("corpus", "options", "at_least"),
    [
        ("bf1990/appendix-a", {"rules": "bf1990"}, {"f1": 78, "primary_matched": 26}),
        ("bf1990/appendix-a", {}, {"f1": 88, "primary_matched": 28}),
        ("bf1990/appendix-b", {}, {"f1": 74, "primary_exact": 13}),
        ("natural/dev", {"rate": "fast"}, {"f1": 61}),
        ("libritts/dev", {"rate": "fast"}, {"f1": 70.5}),
        ("libritts/dev", {"rate": "fast", "parser": "speech"}, {"f1": 67}),
        ("stories/dev", {"rate": "fast"}, {"f1": 76}),
        ("libritts/dev", {"ranking": "reading"}, {"f1": 70.5}),
        ("natural/dev", {"ranking": "reading"}, {"f1": 63}),
        ("libritts/dev", {"model": "cart"}, {"f1": 66}),
        ("ljspeech/dev", {"model": "cart"}, {"f1": 65}),
        ("libritts/dev", {"model": "boosted"}, {"f1": 71}),
        ("ljspeech/dev", {"model": "boosted"}, {"f1": 71}),
        ("stories/dev", {"model": "boosted", "rate": "slow"}, {"f1": 77}),
        ("databaker/dev", {"lang": "zh"}, {"f1": 66}),
        ("databaker/dev", {"lang": "zh", "model": "cart"}, {"f1": 61}),
    ],
)
def test_accuracy_does_not_fall(figures, corpus, options, at_least):
    found = figures(corpus, **options)
    assert all(found[name] >= floor for name, floor in at_least.items()), found


def test_mandarin_cart(cli, shared, figures, tmp_path):
    cli(
        "train",
        "cart",
        shared / "corpora/databaker/train.native.txt",
        "--lang",
        "zh",
        "-o",
        "zh.model",
    )
    assert figures("databaker/dev", model_file=tmp_path / "zh.model")["f1"] >= 72


@pytest.mark.parametrize(
    "corpus",
    [
        "bf1990/appendix-a",
        "bf1990/appendix-b",
        *(f"{name}/dev" for name in ("libritts", "ljspeech", "stories", *LANGUAGES)),
    ],
)
def test_compare_agrees_with_the_independent_scorer(cli, shared, score, corpus):
    gold, lang = shared / f"corpora/{corpus}.txt", LANGUAGES.get(corpus.split("/")[0], "en")
    options = "--lang", lang, "--parser", "speech", "--to", "json", "--summary"
    report = json.loads(cli("compare", gold, *options).stdout)
    marked = dumps(phraser(lang=lang, parser="speech").phrase(score("text", gold), format="lines"))
    for ours, predicted in zip(
        report["systems"], [marked, score("punctuation", gold)], strict=True
    ):
        theirs = json.loads(score(gold, "-", given=predicted))
        assert all(ours[name] == theirs[name] for name in ("precision", "recall", "f1")), ours


@pytest.mark.parametrize(("rules", "at_least"), [("refined", 79), ("bf1990", 70)])
def test_the_uncrossed_share_is_the_scorer_s(cli, shared, score, rules, at_least):
    gold = shared / "corpora/natural/dev.txt"
    report = json.loads(cli("compare", gold, "--rules", rules, "--to", "json", "--summary").stdout)
    trees = dumps(phraser(rules=rules).phrase(score("text", gold), format="lines"), "json")
    theirs = json.loads(score("trees", gold, "-", given=trees))["uncrossed"]
    assert report["systems"][0]["uncrossed"] == theirs >= at_least


def test_the_syntax_cases_hold(shared, shell):
    checked = shell(sys.executable, shared / "tools/check-cases", shared / "cases/syntax.toml")
    assert int(checked.stdout.splitlines()[-1].split()[0]) >= 17, checked.stdout


@pytest.mark.parametrize(
    ("treebank", "at_least"), [("treebanks/en-mctb", 82.5), ("corpora/natural", 88.5)]
)
def test_the_neural_parser_s_accuracy(shared, shell, treebank, at_least):
    scorer, gold = (sys.executable, shared / "tools/score-parses"), shared / treebank / "dev.mrg"
    parses = dumps(phraser().phrase(shell(*scorer, "text", gold).stdout, format="lines"), "ptb")
    assert json.loads(shell(*scorer, gold, "-", input=parses).stdout)["f1"] >= at_least


def test_compare_gives_the_counts_of_the_paper(cli, shared):
    folder = shared / "corpora/bf1990"
    options = "--system", folder / "appendix-a.system-1990.txt", "--to", "json"
    report = json.loads(cli("compare", folder / "appendix-a.txt", *options).stdout)
    assert list(report["systems"][0]["primary"].values()) == [31, 16, 9, 5, 1, 0]


@pytest.mark.parametrize(("treebank", "floor"), [("en-ewt", 0.945), ("en-gum", 0.96)])
def test_tagger_accuracy(shared, treebank, floor):
    import conllu

    tag, right = tagger(load_language("en")), []
    for sentence in conllu.parse((shared / f"treebanks/{treebank}/test.conllu").read_text("utf-8")):
        words = sentence.filter(id=lambda number: isinstance(number, int))
        right += [
            a == w["xpos"] for a, w in zip(tag([w["form"] for w in words]), words, strict=True)
        ]
    assert sum(right) / len(right) >= floor


def test_the_reference_tableaux_hold(shared, shell):
    checked = shell(sys.executable, shared / "tools/check-tableaux")
    assert checked.stdout == "32 of 32 tableaux hold\n"


def test_the_input_cases_hold(shared, shell):
    checked = shell(sys.executable, shared / "tools/check-cases", shared / "cases/inputs.toml")
    assert checked.returncode == 0, checked.stdout


def test_no_english_sentence_is_taken_for_another_format(shared, score):
    """A file could start with any of them."""
    sentences = []
    for corpus in "libritts", "ljspeech", "natural", "stories", "bf1990":
        for path in (shared / "corpora" / corpus).glob("*.txt"):
            sentences += score("text", path).splitlines()
    for path in shared.glob("treebanks/en-*/*.conllu"):
        sentences += re.findall("^# text = (.*)", path.read_text("utf-8"), re.MULTILINE)
    source = Source("a.txt", load_language("en"))
    assert len(sentences) > 35_000
    assert [pair for pair in pairwise(sentences) if detect(pair, source)[0].name != "text"] == []


def test_every_masc_tree_keeps_its_words(shared):
    path = shared / "treebanks/en-masc/masc.mrg"
    trees = nltk.Tree.fromstring(f"(ALL {path.read_text('utf-8')})")
    assert len(trees) == 5859

    def is_spoken(word, tag):  # one null subject has a wrong tag
        return tag not in ("-NONE-", "CODE") and not word.startswith("*PRO*")

    spoken = ("".join(unescape(w) for w, tag in tree.pos() if is_spoken(w, tag)) for tree in trees)
    found = [squeezed("".join(p.words)) for p in phraser(parser="speech").phrase_file(path)]
    assert found == list(filter(None, spoken))


def test_every_ewt_sentence_keeps_its_words(shared):
    path = shared / "treebanks/en-ewt/test.conllu"
    texts = re.findall("^# text = (.*)", path.read_text("utf-8"), re.MULTILINE)
    for phrasings in (
        phraser().phrase("\n".join(texts), format="lines"),
        phraser().phrase_file(path),
    ):
        assert [squeezed("".join(p.words)) for p in phrasings] == list(map(squeezed, texts))


@pytest.mark.parametrize(("number", "likelihood"), [(1, "-1109.9"), (2, "-1089.3")])
def test_listed_log_likelihoods_are_the_published_ones(shared, cli, tmp_path, number, likelihood):
    data = shared / f"conformance/listed/persian-{number}.csv"
    result = cli("train", "optimality", data, "--sigma", 1000, "-o", tmp_path / "fitted.ranking")
    assert f"Log-likelihood {likelihood}," in result.stdout
