"""Models that break at all punctuation and phrase each stretch alone, as the Mandarin ones do."""

import itertools
import re

import pytest
from helpers import check_tree, one, phraser

from prosody_tree import bundled_models, compare, train
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.models.stretches import stretch_of
from prosody_tree.phonology.phrasing import analysis_of

pytestmark = pytest.mark.filterwarnings("ignore:.*the corpus has only")

CLAUSES = "暴风雨来的时候", "渔民们把沉重的渔网拉上了村子东边的旧码头", "孩子们都跑回了家"
SENTENCE = "，".join(CLAUSES) + "。"
TRAINED = pytest.mark.parametrize("model", ["boosted", "cart"])


def breaks(phrasing):
    return {b.position: b.strength for b in phrasing.boundaries if b.strength > 1}


@TRAINED
def test_a_stretch_is_phrased_as_it_would_be_alone(model):
    whole = one(SENTENCE, lang="zh", model=model)
    first, second, third = (one(clause, lang="zh", model=model) for clause in CLAUSES)
    probabilities = (*first.probabilities, 1, *second.probabilities, 1, *third.probabilities)
    assert whole.probabilities == probabilities
    assert breaks(second)
    assert str(whole) == f"{first}， || {second}， || {third}。"


@TRAINED
@pytest.mark.parametrize(
    ("text", "marks"),
    [
        ("船、网、绳子都湿了。", 2),
        ("他说：“船来了！”大家（包括孩子）都笑了……", 4),
        ("好，好，好", 2),
        ("——票价涨了50%，要$5[3]，A&B也涨了——", 2),
        ("……", 0),
    ],
)
def test_every_mark_is_a_primary_break(model, text, marks):
    phrasing = one(text, lang="zh", model=model)
    check_tree(phrasing)
    ruled = [b for b in phrasing.boundaries if b.rule == "punctuation"]
    assert [(b.strength, phrasing.probabilities[b.position - 1]) for b in ruled] == [(3, 1)] * marks
    assert len(phrasing.probabilities) == len(phrasing.words) - 1


def test_a_stretch_keeps_its_spoken_symbols_and_its_part_of_the_parse():
    tree = "[S [NP The fare] [VP rose [PP to [NP $ 5 , [NP half a wage]]]] .]"
    analysis = analysis_of(one(tree, "ptb", parser="speech"))
    first, second = (stretch_of(analysis, *span) for span in analysis.between_punctuation)
    assert (first.written[-1].replace(" ", ""), second.sentence.text) == ("$5", "half a wage")
    lengths = (part.lengths("syllables")[-1] for part in (analysis, first, second))
    assert next(lengths) == sum(lengths)
    assert [c.label for c in second.parse] == ["S", "VP", "PP", "NP", "NP"]
    assert {(c.start, c.end) for c in second.parse} == {(0, 3)}


def test_a_faster_rate_removes_breaks_but_none_at_punctuation():
    slow, normal, fast = (
        breaks(one(SENTENCE, lang="zh", rate=rate)).keys() for rate in ("slow", "normal", "fast")
    )
    assert slow >= normal >= fast >= breaks(one(SENTENCE, lang="zh", threshold=99)).keys()
    assert slow != fast


def test_mandarin_defaults_to_boosted_unless_a_threshold_is_given(file):
    assert bundled_models()["zh"][0] == one(SENTENCE, lang="zh").model == "boosted"
    assert one(SENTENCE, lang="zh", threshold=5).model == "threshold:5"
    gold = file("gold.txt", "暴风雨来的时候， || 渔民们 | 回家了。\n")
    for options, name in ({}, "boosted"), ({"threshold": 5}, "threshold:5"):
        assert name in str(compare(gold, lang="zh", **options))


@TRAINED
def test_the_mandarin_models_learned_from_aishell_training_files_alone(model):
    data = ModelFile.load(MODELS / f"zh-{model}.model").training_data
    assert data == ["aishell3/train.txt", "aishell3/train.prosody.txt"]


def corpus(opening):
    nouns = itertools.permutations(["cook", "pilot", "nurse", "clerk", "guard"], 2)
    return "".join(f"{opening}the {a} saw | the {b} at noon.\n" for a, b in nouns)


@TRAINED
@pytest.mark.parametrize(
    ("opening", "settings", "by_stretch", "is_announced"),
    [
        ("", {}, True, True),
        ("", {"by_stretch": False}, False, False),
        ("Well, ", {}, False, False),
        ("Well, ", {"by_stretch": True}, True, False),
    ],
)
def test_train_phrases_by_stretch_if_the_corpus_has_no_punctuation(
    file, tmp_path, model, opening, settings, by_stretch, is_announced
):
    small = {"trees": 3} if model == "boosted" else {}
    trained = train(model, file("c.txt", corpus(opening)), tmp_path / "m", **settings, **small)
    assert ("--no-by-stretch" in trained.report) == is_announced
    assert ModelFile.load(trained).settings["by_stretch"] == by_stretch
    (phrasing,) = phraser(model_file=trained.path).phrase("Well, the aunt saw the duck at noon.")
    assert any(b.rule == "punctuation" for b in phrasing.boundaries) == by_stretch
    if by_stretch:
        assert list(breaks(phrasing)) == [1, 4]


def test_a_larger_leaf_size_gives_a_smaller_tree(cli, file):
    lines = (f"{'one ' * a}more | {'two ' * b}less\n" for a in range(12) for b in range(12))
    path = file("c.txt", "".join(lines) + "one more two | less\n" * 3)

    def leaves(size):
        report = cli("train", "cart", path, "--leaf-size", size, "-o", "m").stdout
        return int(re.search(r"(\d+) leaves", report)[1])

    assert leaves(1) > leaves(18)
