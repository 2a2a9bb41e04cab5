"""`--parser roberta`. These tests download `FacebookAI/roberta-base` from Hugging Face, once."""

import json
import re
import sys

import nltk
import pytest
from helpers import AWKWARD, check_tree, one, phraser, record, squeezed

from prosody_tree import Phraser, ProsodyError, dumps
from prosody_tree.base.sentence import Constituent
from prosody_tree.formats.trees.escapes import unescape
from prosody_tree.syntax import roberta_files
from prosody_tree.syntax.neural.subwords import MOST_SUBWORDS, BytePairs
from prosody_tree.syntax.roberta_parser import with_wh_labels
from prosody_tree.web.app import create_app

pytest.importorskip("tokenizers", reason="the extra 'roberta' is not installed")
pytest.importorskip("huggingface_hub", reason="the extra 'roberta' is not installed")

TEXT = "The pilot saw the boat that carried the papers."
ROBERTA = {"parser": "roberta"}


def parse(text, format="lines", **options):
    return nltk.Tree.fromstring(dumps(one(text, format, **ROBERTA, **options), "ptb"))


def brackets(tree):
    return {(node.label(), " ".join(node.leaves())) for node in tree.subtrees()}


@pytest.mark.parametrize("recase", [str, str.lower, str.upper])
def test_raw_text_in_any_case_gets_a_full_parse(recase):
    found = {(label, words.lower()) for label, words in brackets(parse(recase(TEXT)))}
    assert found >= {
        ("NP", "the pilot"),
        ("VP", "saw the boat that carried the papers"),
        ("SBAR", "that carried the papers"),
        ("WHNP", "that"),
        ("VBD", "carried"),
    }


@pytest.mark.parametrize(
    ("mother", "tag", "label"), [("SBAR", "WDT", "WHNP"), ("SBAR", "PRP", "NP"), ("S", "WP", "NP")]
)
def test_only_a_wh_phrase_that_opens_an_sbar_is_relabelled(mother, tag, label):
    given = [Constituent(mother, 0, 2), Constituent("NP", 0, 1), Constituent("S", 1, 2)]
    assert with_wh_labels(given, [tag, "VBD"]) == [given[0], Constituent(label, 0, 1), given[2]]


def test_tokens_have_the_spaces_and_marks_that_print_has():
    vocabulary = BytePairs(lambda text: list(text.encode()))
    tokens = ["“", "Did", "n’t", "cafe\u0301\u200e", "?", "''"]
    assert bytes(vocabulary.encode(tokens).subwords[1:-1]).decode() == ' " Didn\'t café? "'
    assert len(vocabulary.split("x" * 900)) == MOST_SUBWORDS


def test_a_parse_does_not_depend_on_its_neighbours():
    lines = [f"Boat {k} left {'Okinoshima ' * (k % 5)}before dawn." for k in range(60)]
    together = phraser(**ROBERTA).phrase("\n".join(lines), format="lines")
    for k in 0, 7, 33, 59:
        assert record(together[k])["syntax"] == record(one(lines[k], **ROBERTA))["syntax"]
        assert together[k].text == lines[k]


@pytest.mark.parametrize(("noun", "verb"), [("NN", "VB"), ("NOUN", "VERB")])
def test_given_tags_are_kept_and_steer_the_parse(noun, verb):
    assert ("NP", "her duck") in brackets(parse(f"We/PRP saw/VBD her/PRP$ duck/{noun}", "tagged"))
    assert ("VP", "duck") in brackets(parse(f"We/PRP saw/VBD her/PRP duck/{verb}", "tagged"))


def test_a_given_parse_is_kept():
    tree = "(ROOT (S (NP (NNS Boats) (VBP sail)) (VP (RB slowly))))"
    assert dumps(one(tree, "ptb", **ROBERTA), "ptb") == f"{tree}\n"


@pytest.mark.parametrize("text", [AWKWARD, "\u200e", "渡船 🚢 " + "x" * 900, "</s> <mask> <s>"])
def test_any_characters_give_a_penn_tree_with_every_word(text):
    check_tree(one(text, **ROBERTA))
    assert "".join(map(unescape, parse(text).leaves())) == squeezed(text)


def test_a_sentence_beyond_the_encoder_s_limit_is_divided_at_its_semicolons():
    clause = "the tenant, who holds the keys, shall give notice to the owner when the term ends"
    tree = parse("; ".join([clause] * 30) + ".")
    assert sum(node.leaves() == ["the", "keys"] for node in tree.subtrees()) == 30
    assert len(tree[0]) > 1
    assert all(stretch.leaves()[-1] in ";." for stretch in tree[0])


def test_only_english_has_one():
    with pytest.raises(ProsodyError, match="no roberta parser ships for Czech"):
        Phraser(lang="cs", **ROBERTA)


def test_the_encoder_can_be_a_folder(tmp_path):
    assert parse(TEXT, parser_model=roberta_files.roberta_folder()) == parse(TEXT)
    with pytest.raises(ProsodyError, match=r"cannot read this file of FacebookAI/roberta-base"):
        Phraser(parser_model=tmp_path, **ROBERTA)


def test_the_signature_names_the_model(cli, readings):
    report = json.loads(cli("compare", readings, "--parser", "roberta", "--to", "json").stdout)
    assert re.search(
        r"parser:roberta\|parser-model:en-roberta-parser\.\w{8}\|", report["signature"]
    )


def test_a_saved_parse_gives_way_to_another_parser():
    saved = dumps(one(TEXT, **ROBERTA), "json")
    assert json.loads(saved)["parser"] == "roberta"
    assert record(one(saved, "json", rules="bf1990"))["parser"] == "speech"


def test_the_explorer_offers_it_only_once_the_encoder_is_downloaded(monkeypatch):
    roberta_files.roberta_folder()
    client, request = create_app().test_client(), {"text": TEXT, **ROBERTA}
    assert "roberta" in client.get("/api/choices").json["parsers"]["en"]
    assert client.post("/api/phrase", json=request).status_code == 200
    monkeypatch.setattr(roberta_files, "cached_folder", lambda *_: None)
    assert "roberta" not in client.get("/api/choices").json["parsers"]["en"]
    assert client.post("/api/phrase", json=request).status_code == 400


def test_it_runs_without_torch(shell):
    program = (
        "import sys, prosody_tree; prosody_tree.phrase('Gulls fly.', parser='roberta');"
        "print([name for name in ('torch', 'transformers', 'onnxruntime') if name in sys.modules])"
    )
    assert shell(sys.executable, "-c", program).stdout == "['onnxruntime']\n"
