"""The threshold, template, cart and boosted models, and their files."""

import itertools
import json
import math
import re
import zipfile

import pytest
from helpers import check_tree, one, phraser, record

from prosody_tree import bundled_models, draw, dumps
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.models import cart
from prosody_tree.phonology.phrasing import analysis_of

SENTENCES = {
    "en": "When the storm came, the crews of the boats hauled their nets onto the quay and left.",
    "de": "Als der Sturm kam, zogen die Fischer ihre schweren Netze auf den alten Kai.",
    "cs": "Když přišla velká bouře, rybáři vytáhli své těžké sítě na staré kamenné molo.",
    "zh": "暴风雨来的时候，渔民们把沉重的渔网拉上了码头。",
}


def breaks(phrasing):
    return {b.position: b.strength for b in phrasing.boundaries if b.strength > 1}


@pytest.mark.parametrize(
    ("lang", "model"),
    [
        (lang, model)
        for lang, names in bundled_models().items()
        for model in names
        if model not in ("optimality", "roberta")
    ],
)
def test_every_bundled_pair_phrases_explains_and_draws(lang, model):
    phrasing = one(SENTENCES[lang], lang=lang, model=model)
    check_tree(phrasing)
    assert breaks(phrasing)
    assert all(
        boundary.reason in dumps(phrasing, "explanation") for boundary in phrasing.boundaries
    )
    assert draw(phrasing).count(b"boundary&#45;") == len(phrasing.boundaries)
    assert not one(SENTENCES[lang][:1], lang=lang, model=model).boundaries


@pytest.mark.parametrize(
    ("threshold", "expected"),
    [(12, {}), (11, {6: 2}), (6, {5: 2, 9: 2}), (4, {3: 2, 6: 2, 9: 2})],
)
def test_insert_phrase_breaks(threshold, expected):
    # Twelve syllables, in φ-phrases that end after 3, 5, 6, 9 and 12.
    text = "The old man from Leith sold the red boat to his son"
    assert breaks(one(text, model="threshold", threshold=threshold)) == expected


def test_punctuation_breaks_come_first_and_the_rate_sets_the_threshold():
    assert breaks(one(SENTENCES["en"], model="threshold", threshold=99)) == {4: 3}
    assert one("Yes", model="threshold", rate="fast").model == "threshold:13"


def clause(relations, breaks_after=()):
    """Write a CoNLL-U sentence with the given relations; `punct` is a comma."""
    rows = [
        [
            str(k),
            "," if r == "punct" else f"w{r}",
            "_",
            "X",
            "_",
            "_",
            "0",
            r,
            "_",
            "Break=2" if k in breaks_after else "_",
        ]
        for k, r in enumerate(relations.split(), 1)
    ]
    return "".join("\t".join(row) + "\n" for row in rows) + "\n"


@pytest.fixture
def bank(cli, file):
    corpus = clause("amod nsubj root case obl", [2]) * 2 + clause("advmod root nsubj amod obj", [3])
    report = cli("train", "template", file("c.conllu", corpus), "-o", "bank.model").stdout
    assert "AFUN    absolute agreement 2 of 3 (66.7%), mean ε 1.4142" in report
    return file("c.conllu", corpus).with_name("bank.model")


@pytest.mark.parametrize(
    ("relations", "expected"),
    [
        ("amod nsubj root amod obl", {2: 2}),
        ("advmod root nsubj case obj", {3: 2}),
        ("amod nsubj root obj", {}),  # step 3: too short to divide
        ("amod nsubj punct root case obl", {2: 3}),  # step 10: the boundary meets a comma
        ("amod nsubj root case obl punct advmod root nsubj amod obj", {2: 2, 5: 3, 8: 2}),  # step 4
        ("amod nsubj root case obl obj", {}),  # no template of six words
    ],
)
@pytest.mark.parametrize("functors", ["afun", "afunap"])
def test_template_steps(bank, relations, expected, functors):
    assert breaks(one(clause(relations), "conllu", model_file=bank, functors=functors)) == expected


def test_template_word_limits_and_halving(bank):
    short = clause("amod nsubj root case obl")
    assert breaks(one(short, "conllu", model_file=bank, word_limits=(6, 9, 4))) == {}
    long = one(
        "The old man from Leith sold the red boat to his son", model_file=bank, functors="afunap"
    )
    assert [b.position for b in long.boundaries if b.rule == "halving"] == [6]


def test_afun_on_raw_text_needs_a_functor_tagger(cli, bank):
    assert "--functors afunap" in cli("phrase", "It rained.", "--model-file", bank, status=1).stderr


@pytest.mark.parametrize(
    "text",
    ["Well, the old boat sank, and we swam home", "No", "Ropes, nets, tar and oil cost more"],
)
def test_viterbi_agrees_with_exhaustive_search(text):
    model, analysis = cart.Cart(ModelFile.load(MODELS / "en-cart.model")), analysis_of(one(text))
    windows = list(cart.junctures(analysis, model.settings))

    def log_probability(path):
        history, total = cart.start_of_sentence(model.settings), 0
        for (window, syllables), is_break in zip(windows, path, strict=True):
            history = history.after_word(syllables)
            p = model.probability(window, history, {})
            total += math.log(p if is_break else 1 - p)
            history = history.after_juncture(is_break)
        return total

    best = max(map(log_probability, itertools.product([False, True], repeat=len(windows))))
    assert log_probability([is_break for is_break, _ in model.viterbi(analysis)]) == pytest.approx(
        best
    )


def test_cart_trains_on_databaker_as_distributed_and_is_seeded(cli, file, tmp_path):
    entry = "{:06}\t我们#1今天#2看见了#1小船#4。\r\n\two3 men5 jin1 tian1\r\n"
    corpus = file("corpus.txt", "".join(map(entry.format, range(30))))
    for name in "a.model", "b.model":
        cli("train", "cart", corpus, "--lang", "zh", "--no-history", "-o", name)
    assert (tmp_path / "a.model").read_bytes() == (tmp_path / "b.model").read_bytes()
    assert "今天 | 看见" in cli("phrase", "我们今天看见了小船。", "--model-file", "a.model").stdout
    header = json.loads(zipfile.Path(tmp_path / "a.model", "model.json").read_text())
    assert (header["version"], header["language"], header["settings"]["history"]) == (
        2,
        "zh",
        False,
    )
    assert header["training_data"][0].endswith("corpus.txt")


def test_a_faster_rate_only_removes_boosted_breaks(readings):
    text = readings.read_text("utf-8")
    slow, normal, fast = (
        {(k, at) for k, p in enumerate(phrasings) for at in breaks(p)}
        for rate in ("slow", "normal", "fast")
        for phrasings in [phraser(model="boosted", rate=rate).phrase(text, format="marked")]
    )
    assert slow >= normal >= fast
    assert slow != fast


def test_boosted_builds_its_tree_from_probabilities():
    normal = one(SENTENCES["en"], model="boosted")
    junctures = record(normal)["junctures"]
    assert len(junctures) == len(normal.words) - 1
    assert all(0 <= juncture["probability"] <= 1 for juncture in junctures)
    root = max(normal.boundaries, key=lambda boundary: boundary.step)
    assert normal.probabilities[root.position - 1] == max(normal.probabilities)


def test_boosted_can_be_told_to_break_at_punctuation():
    text = "Oh, row, Ida, row"
    free, bound = (
        breaks(one(text, model="boosted", break_at_punctuation=on)) for on in (False, True)
    )
    assert free.keys() < bound.keys() == {1, 2, 3}


def test_boosted_serves_unpunctuated_text():
    text = "the ferry had left the harbour long before dawn but nobody on the island had seen it go"
    assert 9 in breaks(one(text, model="boosted"))


def test_boosted_learns_one_speaker(cli, file):
    nouns = "Fähre", "Möwe", "Katze", "Frau", "Köchin", "Lotsin"
    lines = [f"Die {a} sieht || die {b} am Morgen.\n" for a, b in itertools.permutations(nouns, 2)]
    cli("train", "boosted", file("de.txt", "".join(lines)), "--lang", "de", "--trees", 5, "-o", "m")
    assert breaks(one("Die Tante sieht die Ente am Morgen.", model_file="m")) == {3: 3}


def rewritten(path, member, change, model="cart"):
    with zipfile.ZipFile(MODELS / f"en-{model}.model") as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda p: p.write_bytes((MODELS / "en-cart.model").read_bytes()[:999]), "damaged"),
        (lambda p: rewritten(p, "tree.json", lambda _: b'[["x", 0, 0, 0, 0.5]]'), "malformed"),
        (
            lambda p: rewritten(p, "model.json", lambda b: re.sub(rb'n": \d', b'n": 9', b)),
            "version 9",
        ),
        (lambda p: rewritten(p, "model.json", lambda b: b.replace(b'"en"', b'"de"')), "--lang de"),
        (
            lambda p: rewritten(p, "model.json", lambda b: b.replace(b'"cart"', b'"boosted"')),
            "boosted model",
        ),
        (lambda p: None, "cannot read the model"),
    ],
)
def test_a_damaged_or_mismatched_model_is_refused(cli, tmp_path, damage, cause):
    damage(tmp_path / "m.model")
    error = cli(
        "phrase", "Yes", "--model", "cart", "--lang", "en", "--model-file", "m.model", status=1
    ).stderr
    assert error.startswith("Error: m.model: ")
    assert cause in error


@pytest.mark.parametrize(
    ("member", "change"),
    [
        ("trees.txt", lambda text: text[: len(text) // 2]),
        ("trees.txt", lambda text: text.replace(b"left_child=", b"left_child=9999", 1)),
        ("trees.txt", lambda text: text.replace(b"split_feature=", b"split_feature=7 ", 1)),
        ("decoder.json", lambda text: text.replace(b'"to_end"', b'"unheard_of"')),
    ],
)
def test_damaged_boosted_trees_do_not_crash_the_process(cli, tmp_path, member, change):
    rewritten(tmp_path / "m.model", f"punctuated/{member}", change, "boosted")
    assert "damaged" in cli("phrase", SENTENCES["en"], "--model-file", "m.model", status=1).stderr
