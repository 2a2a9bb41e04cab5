"""The standard errors and intervals of fitted weights, by item and by speaker."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from prosody_tree import rank, train
from prosody_tree.base.errors import collect_warnings

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
#: How often each cluster chose the marked form, in 100 trials.
CHOSEN = 10, 45, 20, 35, 15, 25
NOUNS = "gulls", "seals", "terns", "otters", "whales", "ducks"


@pytest.fixture
def fitted(file, tmp_path):
    """Fit some lines of data, and return the report."""

    def fit(lines, **options):
        data = file("data.tsv", "\n".join(lines))
        options = {"sigma": 1000, "negative_weights": True} | options
        return str(train("optimality", data, tmp_path / "fitted.ranking", **options))

    return fit


def figures(report):
    """The first weight, its standard error and the ends of its interval."""
    return list(map(float, re.findall(r"-?\d+\.\d+", report.splitlines()[0])))


def t_interval(chosen):
    """The same figures, from the textbook t interval of the clusters' proportions."""
    shares = np.array(chosen) / 100
    mean = shares.mean()
    weight, error = np.log((1 - mean) / mean), stats.sem(shares) / (mean * (1 - mean))
    expected = [weight, error, *stats.t.interval(0.95, len(shares) - 1, weight, error)]
    return pytest.approx(expected, abs=0.002)


def test_with_equal_items_the_interval_is_student_s(fitted):
    rows = [f"i{k}\ta\t{n}\t1\ni{k}\tb\t{100 - n}\t0" for k, n in enumerate(CHOSEN)]
    report = fitted(["Input\tOutput\tFrequency\tA", *rows])
    assert figures(report) == t_interval(CHOSEN)
    assert "The speakers are not known" in report


def test_no_interval_is_narrower_than_for_independent_observations(fitted):
    rows = [f"i{k}\ta\t25\t1\ni{k}\tb\t75\t0" for k in range(4)]
    weight, error, low, _ = figures(fitted(["Input\tOutput\tFrequency\tA", *rows]))
    assert error == pytest.approx((1 / 100 + 1 / 300) ** 0.5, abs=0.001)
    assert weight - low == pytest.approx(1.96 * error, abs=0.002)


@pytest.mark.parametrize("heading", ["speaker", "Participant ID", "subject"])
def test_listed_tableaux_may_name_their_speakers(heading, fitted):
    rows = [
        f"{speaker}\t{item}\ta\t{n}\t1\n{speaker}\t{item}\tb\t{100 - n}\t0"
        for speaker, n in enumerate(CHOSEN)
        for item in "xyz"
    ]
    report = fitted([f"{heading}\tInput\tOutput\tFrequency\tA", *rows])
    assert figures(report) == t_interval(CHOSEN)
    assert "of 3 items by 6 speakers" in report


def test_a_candidate_competes_once_however_many_speakers_list_it(fitted):
    rows = "x\ta\t10\t1\tida", "x\tb\t20\t0\tida", "x\tb\t10\t0\ttom"
    report = fitted(["Input\tOutput\tFrequency\tA\tspeaker", *rows])
    assert figures(report)[0] == pytest.approx(np.log(3), abs=0.001)


def test_subject_can_still_be_a_constraint():
    assert "Subject" in rank("Input,Output,Frequency,Subject,A\nx,a,1,0,1\nx,b,0,1,0").constraints


def forms(speaker_of):
    """Attested forms in which the speakers differ, and the items do not."""
    yield "tree\tform\tcount\tparticipant"
    for k, n in enumerate(CHOSEN):
        for noun in NOUNS[:3]:
            tree = f"[S [NP {noun}] [VP dive]]"
            yield f"{tree}\t{noun} | dive\t{n}\t{speaker_of(k)}"
            yield f"{tree}\t{{({noun} dive)}}\t{100 - n}\t{speaker_of(k)}"


FLAT = {"lang": "en", "constraints": "star-phi", "gen": "exhaustive, non-recursive"}


def test_speakers_of_attested_forms_widen_the_interval_and_leave_the_weight(fitted):
    named, unnamed = fitted(forms(str), **FLAT), fitted(forms(lambda _: ""), **FLAT)
    assert figures(named) == t_interval(CHOSEN)
    assert figures(named)[0] == figures(unnamed)[0]
    assert figures(named)[1] > 3 * figures(unnamed)[1]
    assert "They allow for differences between speakers." in named


@pytest.mark.parametrize(
    ("speaker_of", "said"),
    [
        (lambda _: "ida", "There is one speaker"),
        (lambda k: k or "", "the 5 named speakers, but some data name no speaker"),
    ],
)
def test_the_report_says_how_far_speakers_are_known(speaker_of, said, fitted):
    assert said in fitted(forms(speaker_of), **FLAT)


def test_the_speakers_of_a_gold_table_are_clusters(fitted):
    rows = [
        f"{noun}\ts{speaker}\t{noun} {'| ' if take < n / 5 else ''}dive."
        for speaker, n in enumerate(CHOSEN)
        for noun in NOUNS[:2]
        for take in range(20)
    ]
    with collect_warnings():
        report = fitted(["id\tspeaker\ttext", *rows], **FLAT)
    assert figures(report) == t_interval(CHOSEN)


def test_the_conditions_of_one_item_are_one_cluster(fitted):
    rows = [
        f"{item}\t[S [NP {noun}] [VP {verb}]]\t{noun}{mark} {verb}\t{count}"
        for item, (noun, n) in enumerate(zip(NOUNS, CHOSEN, strict=True))
        for verb in ("dive", "swim")
        for mark, count in [(" |", n), ("", 100 - n)]
    ]
    report = fitted(["item\tinput\toutput\tcount", *rows], **FLAT)
    assert figures(report) == t_interval(CHOSEN)


def test_the_speakers_of_recordings_are_known(tmp_path):
    study, path = EXAMPLES / "study", tmp_path / "fitted.ranking"
    with collect_warnings():
        report = train("optimality", study / "recordings", path, items=study / "items.txt", **FLAT)
    assert "by 2 speakers" in str(report)
    assert "95% interval" in path.read_text("utf-8")


def test_a_manifest_names_the_speakers_and_the_report_states_the_design(file, tmp_path):
    folder = EXAMPLES / "study/recordings"
    paths = sorted(path.relative_to(folder) for path in folder.rglob("*.TextGrid"))
    rows = [f"{path},p{k},{k % 2}" for k, path in enumerate(paths)]
    manifest = file("manifest.csv", "\n".join(["file,speaker,item", *rows]))
    with collect_warnings():
        report = str(train("optimality", folder, tmp_path / "a", manifest=manifest, **FLAT))
    assert f"by {len(paths)} speakers" in report
    assert f"Design: {len(paths)} speakers, 2 items" in report
