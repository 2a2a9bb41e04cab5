"""The public API, which later releases must keep."""

import dataclasses
import inspect
import pickle
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import nltk
import pytest
from helpers import one

import prosody_tree
from prosody_tree import Phraser, ProsodyError, dumps, from_nltk, phrase, rule_text, to_nltk
from prosody_tree.models import OPTIONS

TEXT = "The ferry (from Leith) was late. We walked home along the canal."


def test_the_public_names():
    assert set(prosody_tree.__all__) == {
        *("phrase", "Phraser", "Phrasing", "Phrasings", "Boundary", "dumps", "draw"),
        *("to_nltk", "from_nltk", "mismatches", "Mismatch", "ProsodyError", "ProsodyWarning"),
        *("bundled_models", "bundled_rule_sets", "rule_text", "__version__"),
        *("tableau", "Tableau", "Tableaux", "compare", "Scores", "train", "TrainedModel"),
        *("rank", "Hierarchy", "typology", "Typology", "align", "Alignment", "speak", "Speech"),
    }


def test_a_phraser_takes_every_option_that_a_model_declares():
    assert OPTIONS.keys() <= inspect.signature(Phraser).parameters.keys()


def test_a_phrasing_describes_itself():
    (phrasing,) = phrase("The old ferry was leaving.", rules="bf1990")
    assert phrasing.phonological_words == ("The old", "ferry", "was leaving.")
    assert phrasing.phi_phrases == ("The old ferry", "was leaving.")
    assert phrasing.text[: phrasing.boundaries[0].offset] == "The old ferry"
    assert phrasing.marked({2: 3}) == "The old || ferry was leaving."
    with pytest.raises(dataclasses.FrozenInstanceError):
        phrasing.boundaries = ()


@pytest.mark.parametrize("model", ["salience", "threshold", "cart", "boosted", "optimality"])
def test_phrasers_and_results_pickle(model):
    phraser = Phraser(model=model)
    results = phraser.phrase(TEXT)
    assert pickle.loads(pickle.dumps(phraser)).phrase(TEXT) == results
    assert pickle.loads(pickle.dumps(results)) == results


def test_a_pickled_phraser_outlives_its_rule_file(file):
    path = file("my.rules", rule_text("bf1990"))
    saved = pickle.dumps(Phraser(rules=path))
    path.unlink()
    assert str(pickle.loads(saved).phrase(TEXT)) == str(phrase(TEXT, rules="bf1990"))


def test_threads_can_share_a_phraser():
    phraser, texts = Phraser(), [TEXT * k for k in range(1, 9)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(phraser.phrase, texts)) == list(map(phraser.phrase, texts))


def test_an_nltk_parse_goes_in():
    parse = "(S (NP (DT The) (NN ferry)) (VP (VBD sank)))"
    assert phrase(nltk.Tree.fromstring(parse)) == phrase(parse)


def test_an_indexed_tree_goes_out_and_comes_back():
    phrasing = one("The ferry (from Leith) brought the papers and—oddly—a crate of herring.")
    back = from_nltk(to_nltk(phrasing))
    assert (str(back), back.boundaries) == (str(phrasing), phrasing.boundaries)
    brackets = dumps(phrasing, "brackets")
    assert dumps(from_nltk(nltk.Tree.fromstring(brackets)), "brackets") == brackets
    with pytest.raises(ProsodyError, match="not an indexed tree"):
        from_nltk(nltk.Tree.fromstring("(S (NN Rain))"))


def test_results_draw_themselves_in_jupyter():
    results = phrase(TEXT)
    assert results._repr_html_().count("<svg") == 2
    assert ">canal.<" in results[1]._repr_svg_()


@pytest.mark.parametrize(
    "call",
    [
        lambda: phrase(None),
        lambda: to_nltk(phrase("a")),
        lambda: phrase("a", model="threshold", threshold="5"),
        lambda: phrase("a", rules="bf1990", rules_text=""),
        lambda: phrase("a", lang="French"),
        lambda: phrase("a", model="neural"),
        lambda: phrase("a", format="xml"),
        lambda: dumps(one("a"), "xml"),
        lambda: one("a b").marked({5: 1}),
    ],
)
def test_mistakes_raise_our_own_error(call):
    with pytest.raises(ProsodyError):
        call()


def test_no_two_classes_have_one_name(root):
    sources = (path.read_text("utf-8") for path in (root / "prosody_tree").rglob("*.py"))
    names = Counter(n for text in sources for n in re.findall(r"^class ([A-Z]\w*)", text, re.M))
    assert [name for name, count in names.items() if count > 1] == []
