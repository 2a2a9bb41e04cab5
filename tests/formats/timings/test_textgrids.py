"""TextGrids as aligners and transcribers leave them."""

import json

import conllu
import pytest
from helpers import grid, phraser, record
from praatio import textgrid

from prosody_tree import dumps

TALK = {
    "Ida - words": "we:.3 rowed:.3 :.9 then:.3 :.2 swam:.3",
    "Ida - phones": "w:.1 i:.2",
    "Tom - word": ":.8 really:.4",
    "Noise - word": "{NS}:2",
}


def said(tiers):
    return [(record(p)["speaker"], p.text) for p in phraser().phrase(grid(tiers))]


@pytest.fixture
def gold(cli, file):
    def run(tiers, *options):
        report = cli("compare", file("a.TextGrid", grid(tiers)), "--to", "json", *options).stdout
        return [sentence["strengths"]["H"] for sentence in json.loads(report)["sentences"]]

    return run


def test_every_speaker_is_read_in_order_of_time():
    assert said(TALK) == [("Ida", "we rowed"), ("Tom", "really"), ("Ida", "then swam")]
    assert said({"words@B": ":1 no:1", "A - utterances": "row~home:1"}) == [
        ("A", "row home"),
        ("B", "no"),
    ]
    assert said({"A_words": "yes:1", "B_words": ":1 no:1"})[1] == ("B_words", "no")


def test_a_tier_that_says_the_same_words_again_is_no_speaker():
    assert said({"prosodic words": "we~rowed:2", "words": "we:1 rowed:1"}) == [("", "we rowed")]


def test_a_tier_or_a_speaker_can_be_chosen(cli, file):
    path = file("a.TextGrid", grid(TALK))
    assert cli("phrase", "-i", path, "--tier", "Tom").stdout == "really\n"
    assert cli("phrase", "-i", path, "--tier", "Ida - words").stdout.count("\n") == 2
    assert "no tier or speaker 'Al'" in cli("phrase", "-i", path, "--tier", "Al", status=1).stderr
    assert "only to TextGrids" in cli("phrase", "Rain", "--tier", "Tom", status=1).stderr
    unnamed = file("b.TextGrid", grid({"one": "yes:1", "two": "no:1"}))
    assert "--tier" in cli("phrase", "-i", unnamed, status=1).stderr
    assert cli("phrase", "-i", unnamed, "--tier", "two").stdout == "no\n"


def test_another_speaker_s_turn_is_no_pause(gold):
    talk = TALK | {"Ida - utterances": "we~rowed~then~swam:2.3"}
    assert gold(talk) == [*gold(talk, "--tier", "Ida"), [0]] == [[0, 0, 2, 0], [0]]


def test_noises_are_passed_over_but_an_unknown_word_is_kept():
    words = "!SIL:.1 we:.1 <NOISE>:.1 <unk>:.1 [laughter-rowed]:.1 +BREATH+:.1 ((home)):.1 sp:.1"
    assert said({"words": words}) == [("", "we <unk> rowed home")]


def test_words_can_be_points_and_long_pauses_divide_them():
    assert said({"words": "we@.3 rowed@.6 sil@1.8 home@2"}) == [("", "we rowed"), ("", "home")]
    assert said({"words": "We:.3 rowed:.3 :1.2 home.:.3"}) == [("", "We rowed home.")]


@pytest.mark.parametrize(
    ("tiers", "expected"),
    [
        ({"tobi": "H*@.5 L-L%@3.5", "break indices": "3@1 1@2 4@3.5"}, [2, 0, 0]),
        ({"ToBI": "4@1 1@2"}, [3, 0, 0]),
        ({"ToBI": "H*@.5"}, [0, 3, 0]),
        ({"breaks": ":3.5"}, [0, 3, 0]),
        ({"breaks": "2p@1 3p@2"}, [0, 0, 0]),
    ],
)
def test_where_the_boundaries_come_from(gold, tiers, expected):
    assert gold({"words": "we:1 rowed:1 :.5 home:1", **tiers}) == [expected]


def test_a_written_grid_keeps_its_speakers_times_and_duration(file):
    phrasings = phraser().phrase(grid(TALK, end=9.5))
    path = file("out.TextGrid", dumps(phrasings, "textgrid"))
    written = textgrid.openTextgrid(str(path), includeEmptyIntervals=False)
    assert written.maxTimestamp == 9.5
    assert [tuple(entry) for entry in written.getTier("Tom - words").entries] == [
        (0.8, 1.2, "really")
    ]
    assert list(phraser().phrase_file(path)) == list(phrasings)


def test_conllu_keeps_times_and_speakers():
    sentences = conllu.parse(dumps(phraser().phrase(grid(TALK)), "conllu"))
    assert sentences[1].metadata == {"sent_id": "2", "speaker": "Tom", "text": "really"}
    assert sentences[1][0]["misc"] == {"AlignBegin": "800", "AlignEnd": "1200"}


def test_a_tier_called_phi_does_not_make_words_of_the_silences(file):
    tiers = {"words": "sil:.2 gulls:.3 sp:.2 cry:.3", "phi": ":.2 gulls:.3 :.2 cry:.3"}
    (phrasing,) = phraser().phrase_file(file("a.TextGrid", grid(tiers)))
    assert phrasing.words == ("gulls", "cry")
