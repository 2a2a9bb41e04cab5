"""The parser that ships: its chart, its windows, and what it makes of users' text."""

import json
import re
from functools import cache

import nltk
import numpy as np
import pytest
from helpers import AWKWARD, check_tree, one, phraser, record, squeezed
from hypothesis import given
from hypothesis import strategies as st

from prosody_tree import ProsodyError, dumps
from prosody_tree.base.language import load_language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.sentence import Constituent
from prosody_tree.formats.trees.escapes import unescape
from prosody_tree.syntax.neural import chart, tables
from prosody_tree.syntax.neural.network import Window, load_network
from prosody_tree.syntax.neural.parser import WINDOW, model_path, windows, with_clauses

TEXT = "The pilot saw the boat that carried the papers."
NEURAL = {"rules": "bf1990", "parser": "neural"}


def parse(text, format="lines"):
    return nltk.Tree.fromstring(dumps(one(text, format, **NEURAL), "ptb"))


def brackets(tree):
    return {(node.label(), " ".join(node.leaves())) for node in tree.subtrees()}


def test_raw_text_gets_clauses_and_verb_phrases():
    assert brackets(parse(TEXT)) >= {
        ("NP", "The pilot"),
        ("VP", "saw the boat that carried the papers"),
        ("SBAR", "that carried the papers"),
        ("VBD", "carried"),
    }


@given(data=st.data(), size=st.integers(1, 7))
def test_the_chart_finds_the_best_spans_that_do_not_cross(data, size):
    count = size * (size + 1) // 2
    gains = np.array(data.draw(st.lists(st.integers(-5, 5), min_size=count, max_size=count)), "f")

    def gain(start, end):
        return max(gains[chart.span_number(start, end, size)], 0)

    @cache
    def best(start, end):
        inside = (best(start, k) + best(k, end) for k in range(start + 1, end))
        return gain(start, end) + max(inside, default=0)

    found = chart.best_spans(gains, size)
    assert sum(gain(*span) for span in found) == best(0, size)
    assert not any(a < c < b < d for a, b in found for c, d in found)


def test_a_parse_does_not_depend_on_its_neighbours_or_on_jobs(cli, file):
    lines = [f"Boat {k} left the harbour {'long ' * (k % 7)}before dawn." for k in range(210)]
    options = "phrase", "--parser", "neural", "--from", "lines", "--to", "json", "-i"
    forwards = cli(*options, file("a.txt", "\n".join(lines))).stdout.splitlines()
    backwards = cli(*options, file("b.txt", "\n".join(lines[::-1])), "--jobs", 2).stdout
    assert forwards == backwards.splitlines()[::-1]
    alone = [cli(*options[:-1], stdin=line).stdout.strip() for line in lines[:14]]
    assert alone == forwards[:14]


def test_padding_and_the_batch_change_no_probability():
    network = load_network(model_path(load_language("en")))
    rows = [["We", "rowed", "home"], ["Okoye", "outmanoeuvred", "Zbigniew"], ["It", "sank"]]
    batch = [Window(row, ["", "VBD", ""][: len(row)]) for row in rows]
    for window, together in zip(batch, network.predict(batch), strict=True):
        (alone,) = network.predict([window])
        assert alone.constituents == together.constituents
        assert np.abs(alone.tag_chances - together.tag_chances).max() < 1e-4


def test_a_table_in_eight_bits_is_near_its_weights():
    weights = np.random.default_rng(0).normal(size=(5, 40)).astype("f") * [[1], [9], [0], [1], [2]]
    members = tables.as_members({"a": tables.Quantised.from_floats(weights, across=1)})
    table = tables.tables_in(ModelFile("parser", "en", [], {}, members))["a"]
    assert np.all(np.abs(table.floats() - weights) <= np.abs(weights).max(1, keepdims=True) / 250)
    assert np.array_equal(table.rows(np.array([3, 1])), table.floats()[[3, 1]])


@pytest.mark.parametrize(("noun", "verb"), [("NN", "VB"), ("NOUN", "VERB")])
def test_given_tags_are_kept_and_steer_the_parse(noun, verb):
    assert ("NP", "her duck") in brackets(parse(f"We/PRP saw/VBD her/PRP$ duck/{noun}", "tagged"))
    assert ("VP", "duck") in brackets(parse(f"We/PRP saw/VBD her/PRP duck/{verb}", "tagged"))


def test_a_given_verb_is_never_left_inside_an_np():
    found = brackets(parse("They/PRP watched/VBD the/DT boat/NN race/VB", "tagged"))
    assert {("NP", "the boat"), ("VP", "race"), ("S", "the boat race")} <= found


def test_a_given_verb_that_stands_bare_in_a_clause_gets_a_vp():
    parse = [Constituent("S", 0, 5), Constituent("NP", 0, 1), Constituent("NP", 2, 4)]
    assert with_clauses(parse, [1]) == (*parse[:2], Constituent("VP", 1, 4), parse[2])


def test_a_given_parse_is_kept():
    tree = "(ROOT (S (NP (NNS Boats) (VBP sail)) (VP (RB slowly))))"
    assert dumps(one(tree, "ptb", **NEURAL), "ptb") == f"{tree}\n"


def test_a_single_case_gives_one_parse():
    upper, lower = (record(one(recase(TEXT), **NEURAL)) for recase in (str.upper, str.lower))
    assert upper["syntax"] == lower["syntax"] == record(one(TEXT, **NEURAL))["syntax"]


@pytest.mark.parametrize("text", [AWKWARD, "\u200e", "渡船 🚢 " + "x" * 900, "( ) ((", "a " * 400])
def test_any_characters_give_a_penn_tree_with_every_word(text):
    phrasing = one(text.strip(), **NEURAL)
    check_tree(phrasing)
    leaves = nltk.Tree.fromstring(dumps(phrasing, "ptb")).leaves()
    assert "".join(map(unescape, leaves)) == squeezed(text)


def test_a_long_sentence_is_divided_at_its_semicolons():
    clause = "the tenant, who holds the keys, shall give notice to the owner when the term ends"
    tree = parse("; ".join([clause] * 30) + ".")
    assert sum(node.leaves() == ["the", "keys"] for node in tree.subtrees()) == 30
    assert len(tree[0]) > 1
    assert all(stretch.leaves()[-1] in ";." for stretch in tree[0])


@given(sizes=st.lists(st.integers(1, 8), min_size=1, max_size=200))
def test_windows_cover_the_sentence_and_fit(sizes):
    spans = windows(["word"] * len(sizes), sizes, ())
    assert [k for start, end in spans for k in range(start, end)] == list(range(len(sizes)))
    assert all(0 < sum(sizes[start:end]) <= WINDOW for start, end in spans)


def test_only_english_has_one():
    with pytest.raises(ProsodyError, match="no neural parser ships for Czech"):
        phraser(lang="cs", parser="neural")


def test_compare_holds_a_system_for_each_parser(cli, readings):
    options = "--rules", "bf1990", "--parser", "speech", "--parser", "neural", "--to", "json"
    report = json.loads(cli("compare", readings, *options).stdout)
    names = [system["name"] for system in report["systems"]]
    assert names == ["salience:bf1990 [speech]", "salience:bf1990 [neural]", "punctuation"]
    assert re.search(r"parser:speech,neural\|parser-model:en-parser\.\w{8}\|", report["signature"])


def test_a_saved_parse_gives_way_to_another_parser_but_given_tags_do_not():
    saved = dumps(one("Fish/NN swim/NN here/?", "tagged"), "json")
    again = record(one(saved, "json", rules="bf1990"))
    assert (again["parser"], [t["tag"] for t in again["tokens"]]) == ("speech", ["NN", "NN", "RB"])
