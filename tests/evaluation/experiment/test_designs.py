"""Studies as they are run: conditions, lists, roles, and words that are not said as written."""

import json
import re
import warnings

import pytest

from prosody_tree import ProsodyWarning, compare, dumps, phrase

EARLY, LATE = "If {} calls, we leave.", "If {} calls us, go."
SAID = {1: "if:.2 {}:.3 calls:.3 :{} we:.1 leave:.3", 2: "if:.2 {}:.3 calls:.3 us:.1 :{} go:.3"}
NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"]


def sheet(count=2, experiment="call"):
    return "experiment\titem\tcondition\ttext\n" + "".join(
        f"{experiment}\t{item}\t{condition}\t{text.format(name)}\n"
        for item, name in enumerate(NAMES[:count], 1)
        for condition, text in enumerate([EARLY, LATE], 1)
    )


def recordings(naming, count=2):
    """Speaker 1 always pauses for 0.2 s. Speaker 2 pauses for 0.4 s, but only in item 1."""
    return {
        naming.format(speaker=s, item=i, condition=c): SAID[c].format(
            name, 0.2 if s == 1 else 0.4 if i == 1 else 0.01
        )
        for s in (1, 2)
        for i, name in enumerate(NAMES[:count], 1)
        for c in SAID
    }


@pytest.fixture(autouse=True)
def no_warning_goes_unnoticed():
    with warnings.catch_warnings(action="error", category=ProsodyWarning):
        yield


def speakers(scores):
    return {row["speaker"]: row["readings"] for row in scores.speakers()}


@pytest.mark.parametrize(
    ("naming", "option", "first"),
    [
        ("call_{speaker}_{item}_{condition}", None, "1"),
        ("call_{item}_{condition}_p{speaker}", None, "p1"),
        ("s{speaker}/item0{item}-cond{condition}", None, "s1"),
        ("{condition}/{item}/p{speaker}", "{condition}/{item}/{speaker}", "p1"),
        ("{speaker}/{item}_{condition}", "{speaker}/{item}", "1"),
    ],
)
def test_a_name_has_the_item_and_the_condition(study, naming, option, first):
    scores = study(recordings(naming), sheet(), naming=option)
    assert "4 sentences, 8 readings, 2 speakers." in str(scores)
    own = [r for r in scores.junctures() if r["speaker"] == first and r["human_strength"]]
    assert [(r["sentence"], r["item"], r["condition"], r["position"]) for r in own] == [
        ("1_1", "1", "1", 3),
        ("1_2", "1", "2", 4),
        ("2_1", "2", "1", 3),
        ("2_2", "2", "2", 4),
    ]


def test_a_condition_can_be_a_letter_on_the_item(study):
    items = 'item,cond,sentence\n7,a,We all left.\n7,b,"We, all, left."\n'
    found = study({"ann_7a": "we:.1 all:.2 left:.2", "ann_7B": "we:.1 :.2 all:.2 left:.2"}, items)
    assert [(row["condition"], row["human_breaks"]) for row in found.conditions()] == [
        ("a", 0),
        ("a", 0),
        ("b", 1),
        ("b", 0),
    ]


@pytest.mark.parametrize(
    "items",
    [
        f"Our stimuli\n\n{sheet()}",
        sheet().replace("\titem\t", " \t item \t"),
        re.sub(r"\d", r"\g<0>.0", sheet()),
    ],
)
def test_a_sheet_as_people_and_programs_save_it(study, items):
    with warnings.catch_warnings(action="ignore"):
        scores = study(recordings("{speaker}_{item}_{condition}"), items)
    assert "4 sentences, 8 readings" in str(scores)


def test_a_speaker_who_is_spelt_in_two_ways_is_reported(file):
    gold = file("gold.csv", "id,speaker,text\n1,ann,We | ran.\n2,Ann,We | sat.")
    with pytest.warns(ProsodyWarning, match="'ann' and 'Ann' differ, so these count as two speak"):
        compare(gold)


def test_two_experiments_can_number_their_items_alike(study):
    items = sheet() + sheet(1, "fill").partition("\n")[2]
    names = "{speaker}_{item}_{condition}"
    scores = study(recordings(f"call_{names}") | recordings(f"fill_{names}", 1), items)
    assert speakers(scores) == {"1": 6, "2": 6}
    assert {row["item"] for row in scores.junctures()} == {"call_1", "call_2", "fill_1"}


def test_each_condition_shows_where_the_breaks_fall(study):
    scores = study(recordings("call_{speaker}_{item}_{condition}"), sheet(), rate="fast")
    names = "condition", "words_before", "human_share", "mean_pause", "system_share"
    assert [[row[n] for n in names] for row in scores.conditions() if row["human_breaks"]] == [
        ["1", ["calls,", "calls,"], 0.75, 0.267, 1],
        ["2", ["us,", "us,"], 0.75, 0.267, 1],
    ]
    assert "1 1, 2 calls, 3 3 of 4 75 0.27 2 of 2" in " ".join(str(scores).split())


def test_sentences_of_different_lengths_are_not_set_word_under_word(file):
    table = "item,condition,text\n1,a,We | ran home.\n2,a,The crew | ran home.\n3,a,I | sat down."
    rows = [row for row in compare(file("gold.csv", table)).conditions() if row["human_breaks"]]
    assert [(row["items"], row["position"]) for row in rows] == [(["1", "3"], 1), (["2"], 2)]


def test_an_item_is_resampled_with_all_its_conditions(study):
    scores = study(recordings("{speaker}_{item}_{condition}", 6), sheet(6))
    assert json.loads(scores.report("json"))["resampling"]["items"] == 6
    assert "The 6 items and the 2 speakers are both resampled" in " ".join(str(scores).split())
    assert "|resampled:items,speakers|" in scores.signature


def test_saved_items_keep_their_conditions(study, file):
    saved = file("items.jsonl", dumps(phrase(sheet()), "json"))
    scores = study(recordings("call_{speaker}_{item}_{condition}"), saved.read_text("utf-8"))
    assert "4 sentences, 8 readings" in str(scores)


def test_a_system_file_can_be_made_from_the_sheet(study, file):
    system = file("mine.txt", dumps(phrase(sheet()), "ids"))
    scores = study(
        recordings("{speaker}_{item}_{condition}"), sheet(), system=system, model="salience"
    )
    assert scores[0]["f1"] == scores[1]["f1"]


def test_the_shared_studies(shared):
    conditions, spelt_out = (
        compare(shared / f"cases/{name}/recordings", items=shared / f"cases/{name}/items.txt")
        for name in ("conditions", "spelt-out")
    )
    assert "4 sentences, 8 readings, 2 speakers." in str(conditions)
    assert "2 sentences, 2 readings, 1 speaker." in str(spelt_out)


ITEM, WORDS = "1\tWe all left.", "we:.1 :.3 all:.2 left:.2"
ROLES = {"participant - words": f":1 {WORDS}", "experimenter - words": "next:.3 please:.3"}
PAIR = {"A - words": WORDS, "B - words": f":2 {WORDS}"}


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"ann/1": ROLES, "bo/1": ROLES}, ["ann", "bo"]),
        ({"ann_1": ROLES, "bo_1": ROLES}, ["ann", "bo"]),
        ({"list1/s1_1": WORDS, "list1/s2_1": WORDS}, ["s1", "s2"]),
        ({"listA/ann_1": WORDS, "listB/bo_1": WORDS}, ["listA/ann", "listB/bo"]),
        ({"native/s1_1": WORDS, "learner/s1_1": WORDS}, ["native/s1", "learner/s1"]),
        ({"L01_1": WORDS, "L02_1": WORDS}, ["L01", "L02"]),
        ({"s1_day1_1": WORDS, "s1_day2_1": WORDS}, ["s1_day1", "s1_day2"]),
        ({"s1/s1_1": WORDS, "s2/s2_1": WORDS}, ["s1", "s2"]),
        ({"x/ann_1": WORDS, "x/bo_1": WORDS}, ["ann", "bo"]),
        ({"a/1": {"s1 - words": WORDS}, "b/1": {"s1 - words": WORDS}}, ["a", "b"]),
        ({"s1_1_07": WORDS, "s2_1_31": WORDS}, ["s1_07", "s2_31"]),
        ({"pilot/s1_1": WORDS, "pilot/s2_1": WORDS}, ["s1", "s2"]),
        ({"list1/ann/1": WORDS, "list1/bo/1_take2": WORDS}, ["ann", "bo"]),
        ({"pair1/1": PAIR, "pair2/1": PAIR}, ["pair1 A", "pair1 B", "pair2 A", "pair2 B"]),
    ],
)
def test_speakers_are_told_apart(study, files, expected):
    assert speakers(study(files, ITEM)) == dict.fromkeys(expected, 1)


@pytest.mark.parametrize(
    ("naming", "expected"),
    [
        ("L0{speaker}_{item}_{condition}", ["L01", "L02"]),
        ("cond{condition}/s{speaker}_{item}_{condition}", ["s1", "s2"]),
        ("item0{item}/s{speaker}_{item}_{condition}_take{item}", ["s1", "s2"]),
        ("{speaker}/{item}_{condition}", ["1", "2"]),
        ("group{speaker}/s1_{item}_{condition}", ["group1/s1", "group2/s1"]),
    ],
)
def test_only_the_item_the_condition_and_the_take_leave_a_speaker_the_same(study, naming, expected):
    assert speakers(study(recordings(naming), sheet())) == dict.fromkeys(expected, 4)


def test_a_trial_number_in_the_names_is_doubted_until_a_pattern_explains_it(study):
    files = recordings("s{speaker}_{item}_{condition}_t{item}{condition}", 3)
    with pytest.warns(ProsodyWarning, match="a speaker of its own: s1_t11, .* or --manifest"):
        assert len(speakers(study(files, sheet(3)))) == 12
    scores = study({}, sheet(3), naming="{speaker}_{item}_{condition}_*")
    assert speakers(scores) == {"s1": 6, "s2": 6}


def test_a_recognisers_label_does_not_divide_a_speaker(study):
    files = {"ann_1": {"SPEAKER_00 - words": WORDS}, "ann_2": {"SPEAKER_01 - words": WORDS}}
    assert speakers(study(files, f"{ITEM}\n2\tWe all left.")) == {"ann": 2}


def test_the_words_decide_a_condition_that_the_name_lacks(study):
    files = {"ann_1": SAID[1].format("Ann", 0.2), "bo_1": SAID[2].format("Ann", 0.2)}
    rows = study(files, sheet(1)).junctures()
    assert {(row["speaker"], row["condition"]) for row in rows} == {("ann", "1"), ("bo", "2")}


def test_conditions_with_the_same_words_are_not_guessed_at(study):
    items = 'item,cond,sentence\n7,a,We all left.\n7,b,"We, all, left."\n8,a,We all left.\n'
    with pytest.warns(ProsodyWarning) as caught:
        assert speakers(study({"ann_7": WORDS, "ann_8": WORDS}, items)) == {"ann": 1}
    assert "it could be of 7_a or 7_b, which have the same words" in str(caught[0].message)


def test_every_report_states_the_design(study):
    scores = study(recordings("L0{speaker}_{item}_{condition}"), sheet())
    for page in (*map(scores.report, ["text", "html", "latex"]), scores._repr_html_()):
        assert "Design: 2 speakers, 2 items, 2 conditions, 8 readings." in page
        assert "1.TextGrid is speaker L01, item 1, condition 1." in page
    counts = {"speakers": 2, "items": 2, "conditions": 2, "readings": 8}
    example = {"file": "L01_1_1.TextGrid", "speaker": "L01", "item": "1", "condition": "1"}
    design = json.loads(scores.report("json"))["design"]
    assert design == counts | {"without_speaker": 0, "example": example, "unused": []}
    assert scores[0].items() >= counts.items()


def test_the_design_says_what_is_not_known(study, file):
    report = str(study({"1": WORDS}, ITEM))
    assert "Design: speakers not known, 1 item, no conditions, 1 reading." in report
    assert "For example, 1.TextGrid is item 1." in report
    gold = file("gold.csv", "id,speaker,text\n1,ann,We | ran.\n2,,We | sat.")
    assert "2 readings (1 with no speaker).\nSignature" in str(compare(gold))


def test_groups_are_not_merged_without_items_either(study):
    files = {"native/s1_a": WORDS, "learner/s1_b": "they:.2 :.3 stayed:.3"}
    assert speakers(study(files, None)) == {"native/s1": 1, "learner/s1": 1}


def test_roles_are_no_speakers_without_items_either(study):
    other = ROLES | {"participant - words": ":1 they:.2 :.3 stayed:.3"}
    with pytest.warns(ProsodyWarning, match="tiers of experimenter are skipped"):
        assert speakers(study({"s1_a": ROLES, "s2_b": other}, None)) == {"s1": 1, "s2": 1}


def test_without_items_the_same_words_in_several_files_are_reported(study):
    with pytest.warns(ProsodyWarning, match="with --items they are readings of one item"):
        study({"s1_a": WORDS, "s2_a": WORDS}, None)


def test_a_name_that_may_end_in_its_condition_is_reported(study):
    with pytest.warns(ProsodyWarning, match="could be the condition"):
        study(recordings("{item}_{condition}_{speaker}"), sheet())


@pytest.mark.parametrize(
    ("files", "warning", "expected"),
    [
        ({"s1/1": WORDS, "s1/1_take_b": WORDS}, r"read an item twice or more: s1 \(1\)", {"s1": 2}),
        ({"ann/1_take1": WORDS, "ann/1_take2": WORDS}, "read an item twice", {"ann": 2}),
        (
            {"ann/1": ROLES | {"experimenter - words": WORDS}},
            "the readings of experimenter are skipped",
            {"ann": 1},
        ),
    ],
)
def test_a_doubt_about_the_speakers_is_reported(study, files, warning, expected):
    with pytest.warns(ProsodyWarning, match=warning):
        assert speakers(study(files, ITEM)) == expected


def reading_of(study, written, said, **options):
    """Read some words in the middle of an item, with a pause after each word."""
    words = " :.2 ".join(f"{word}:.2" for word in f"so {said} then".split())
    return study(
        {"s1/a": words, "s1/b": "ok:.1 :.2 go:.1"}, f"a\tSo {written} then.\nb\tOk, go.", **options
    )


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("9,", "nine"),
        ("Dr. Ng", "doctor ng"),
        ("Elm Dr.", "elm drive"),
        ("Mrs Ng", "missus ng"),
        ("1984", "nineteen eighty four"),
        ("2,005", "two thousand and five"),
        ("120 121", "a hundred twenty one hundred twenty-one"),
        ("the 21st", "the twenty first"),
        ("$5", "five dollars"),
        ("$5 million", "five million dollars"),
        ("Henry VIII", "henry the eighth"),
        ("1905", "nineteen oh five"),
        ("40%", "forty per cent"),
        ("9:30 p.m.", "nine thirty p m"),
        ("a 9-year-old", "a nine year old"),
        ("salt & pepper", "salt and pepper"),
        ("e.g. rope", "for example rope"),
        ("twenty one boats", "21 boats"),
        ("doctor Ng", "Dr. Ng"),
    ],
)
def test_what_is_spelt_out_is_no_misreading(study, written, said):
    rows = [row for row in reading_of(study, written, said).junctures() if row["item"] == "a"]
    assert (rows[0]["pause"], rows[-1]["pause"]) == (0.2, 0.2)


def test_a_pause_inside_a_number_is_at_no_juncture(study):
    assert reading_of(study, "1984", "nineteen eighty four")[0]["human_breaks"] == 3


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("9", "ten"),
        ("9", "boats"),
        ("1905", "nineteen oh six"),
        ("2nd", "third"),
        ("9", "nine nine"),
        ("9", ""),
        ("9", "8"),
        ("Dr. Ng", "mister ng"),
    ],
)
def test_another_number_or_title_is_a_misreading(study, written, said):
    with pytest.warns(ProsodyWarning) as caught:
        reading_of(study, written, said)
    assert "reading of a is left out" in str(caught[0].message)


@pytest.mark.parametrize(
    ("lang", "item", "said"),
    [
        ("de", "Am 3. Mai, ja.", "am:.2 dritten:.3 mai:.2 :.3 ja:.2"),
        ("cs", "Ve 21 hodin, ano.", "ve:.2 dvacet:.3 jedna:.2 hodin:.2 :.3 ano:.2"),
        ("zh", "有21条船，对。", "有:.2 二十一:.3 条:.2 船:.2 :.3 对:.2"),
    ],
)
def test_numbers_are_spelt_out_in_other_languages(study, lang, item, said):
    assert study({"s1/a": said}, f"a\t{item}", lang=lang)[-1]["recall"] == 100
