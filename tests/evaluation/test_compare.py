"""System against people: gold formats and figures."""

import csv
import io
import json

import pytest
from praatio import textgrid

import prosody_tree
from prosody_tree import ProsodyWarning

GOLD = "The ferry | from Leith || was late, ! they said."
SYSTEM = "The ferry from | Leith | was late , they | said ."


@pytest.fixture
def compare(cli, file):
    def run(gold, *options, name="gold.txt", system=SYSTEM):
        options += ("--system", file("system.txt", system)) if system else ()
        return json.loads(cli("compare", file(name, gold), "--to", "json", *options).stdout)

    return run


def test_the_figures(compare):
    report = compare(GOLD)
    system, baseline = report["systems"]
    assert [system[name] for name in ("precision", "recall", "f1")] == [33.3, 50.0, 40.0]
    assert (system["absolute_agreement"], system["mean_epsilon"], system["harmful"]) == (
        0,
        1.7321,
        2,
    )
    assert system["primary"] == {
        "human": 1,
        "exact": 0,
        "approximate": 1,
        "tertiary": 0,
        "missed": 0,
        "overgenerated": 0,
    }
    assert system["confusion"] == [[2, 0, 2, 0], [1, 0, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0]]
    assert (baseline["name"], baseline["system_breaks"], baseline["hits"]) == ("punctuation", 1, 0)
    assert "|ends:no|" in report["signature"]
    assert compare(GOLD, "--sentence-ends")["systems"][0]["f1"] == 57.1


CONLLU = "".join(
    f"{k}\t{word}\t_\t_\t_\t_\t_\t_\t_\t{f'Break={strength}' if strength else '_'}\n"
    for k, (word, strength) in enumerate(
        [
            ("The", 0),
            ("ferry", 2),
            ("from", 0),
            ("Leith", 3),
            ("was", 0),
            ("late", 1),
            ("they", 0),
            ("said", 0),
        ],
        1,
    )
)


@pytest.mark.parametrize(
    ("name", "gold"),
    [
        ("a.txt", f"s1\t{GOLD}"),
        ("a.txt", "The ferry / from Leith // was late, ! they said."),
        ("a.txt", "The ferry| from Leith ‖ was late, ! they said."),
        ("a.txt", "1. H: The ferry | from Leith ||\n  was late, ! they said.\n"),
        ("a.conllu", CONLLU),
        ("a.csv", f'id,sentence,note\ns1,"{GOLD}",windy\n'),
        ("a.csv", f"Pilot study;\n\nSentence;Reader\n{GOLD};A\n"),
        ("a.tsv", f"s1\t{GOLD}\n"),
        ("a.txt", "The ferry｜from Leith||was late, ! they said."),
        ("a.txt", f"# notes\n{GOLD}"),
        ("a.csv", GOLD),
        ("a.txt", f"id\tsentence\ns1\t{GOLD}\n".encode("utf-16")),
        ("a.txt", f"{GOLD}\ts1\n"),
        ("a.txt", f's1,"{GOLD}",windy\n'),
        ("a.txt", f"Pilot study\ns1\t{GOLD}\n"),
    ],
)
def test_gold_formats(compare, name, gold):
    assert compare(gold, name=name)["sentences"][0]["strengths"]["H"] == [0, 2, 0, 3, 0, 1, 0, 0]


@pytest.mark.parametrize(
    ("name", "gold", "ids"),
    [
        ("a.csv", "s1,We | ran.\ns2,No.\ns3,It | sank.", ["s1", "s2", "s3"]),
        ("a.txt", "sentence1\tIt sank.\nsentence2\tWe | ran.", ["sentence1", "sentence2"]),
        ("a.tsv", "It | sank.\ts1\nWe | ran.\ts2", ["s1", "s2"]),
        ("a.txt", "No, thanks.\nWe | ran.", ["1", "2"]),
        ("a.txt", "(4a) It | sank.\n(4b) We | ran.", ["4a", "4b"]),
    ],
)
def test_no_sentence_is_taken_for_a_heading(compare, name, gold, ids):
    assert [s["id"] for s in compare(gold, name=name, system=None)["sentences"]] == ids


ROWS = ["We | ran.", "It sank.", "They || swam."]


@pytest.mark.parametrize(
    "above",
    [
        "Pilot study\n\n",
        "Exported:{0}2024-03-01\nSource: the lab\n",
        "# Pilot\n",
        "Our data:\n```csv\n",
    ],
)
@pytest.mark.parametrize(
    ("name", "row"), [("a.txt", "{2}"), ("a.txt", "s{1}\t{2}"), ("a.csv", "s{1},{2}")]
)
def test_what_stands_around_the_rows_is_not_scored(compare, above, name, row):
    separator = "," if name == "a.csv" else "\t"
    rows = "".join(row.format("", k, text) + "\n" for k, text in enumerate(ROWS))
    below = f"-----\n{separator}\n" + "```\n" * ("```" in above)
    dressed = compare(above.format(separator) + rows + below, name=name, system=None)
    assert dressed == compare(rows, name=name, system=None)


def test_the_separators_of_a_list_are_no_breaks(compare):
    report = compare("a1|We ran.|We | ran.\na2|It sank.|It sank.", system=None)
    assert [(s["id"], s["strengths"]["H"]) for s in report["sentences"]] == [
        ("a1", [2, 0]),
        ("a2", [0, 0]),
    ]


def test_a_markdown_table_is_refused(cli, file):
    table = file("a.txt", "| id | text |\n| --- | --- |\n| a | We ran. |")
    assert "a.txt, line 2: the bars of a Markdown table" in cli("compare", table, status=1).stderr


def test_saved_json_of_another_language_is_refused(cli):
    cli("phrase", "Die Fähre sank.", "--lang", "de", "-o", "de.jsonl")
    assert "use --lang de" in cli("compare", "de.jsonl", status=1).stderr


def test_a_slash_in_a_word_is_no_mark(compare):
    (sentence,) = compare("Bring rope and/or tar / today", system=None)["sentences"]
    assert (sentence["words"][2], sentence["strengths"]["H"]) == ("and/or", [0, 0, 0, 2, 0])


def test_mandarin_gold(compare):
    gold = "01\t我们#1今天#3，看见了#2小船#4。\n"
    report = compare(gold, "--lang", "zh", system="我们今天， || 看见了 | 小船。")
    assert report["systems"][0]["f1"] == 100


def test_the_appendix_layout_brings_its_own_system(compare):
    report = compare(f"1. H: {GOLD}\n   S: {SYSTEM}\n", system=None)
    assert {s["name"]: s["f1"] for s in report["systems"]}["S lines"] == 40.0


@pytest.mark.parametrize(
    ("form", "encoding", "options", "indices", "expected"),
    [
        ("long_textgrid", "utf-8", (), None, [2, 0, 3, 0]),
        ("short_textgrid", "utf-16", (), None, [2, 0, 3, 0]),
        ("long_textgrid", "utf-8", ("--pauses", 0.2, 0.6), None, [0, 0, 2, 0]),
        ("short_textgrid", "utf-8", (), [(1, "4-"), (2, "2"), (3, "3p")], [3, 1, 0, 0]),
    ],
)
def test_textgrid_gold(compare, tmp_path, form, encoding, options, indices, expected):
    grid = textgrid.Textgrid()
    words = [(0, 1, "Gulls"), (1.15, 2, '"followed"'), (2, 3, "us"), (3.5, 4, "home")]
    grid.addTier(textgrid.IntervalTier("short notes", [(0, 1, "g")], 0, 4))
    grid.addTier(textgrid.IntervalTier("words", words, 0, 4))
    if indices:
        grid.addTier(textgrid.PointTier("breaks", indices, 0, 4))
    grid.save(str(tmp_path / "saved"), form, includeBlankSpaces=True)
    content = (tmp_path / "saved").read_text("utf-8").encode(encoding)
    (sentence,) = compare(content, *options, system=None)["sentences"]
    assert (sentence["words"][1], sentence["strengths"]["H"]) == ('"followed"', expected)


def test_several_readings_are_pooled_unless_the_nearest_is_asked_for(compare):
    gold = f"a\t{GOLD}\na\tThe ferry from | Leith || was late, they said.\n"
    pooled, nearest = compare(gold), compare(gold, "--nearest")
    assert [(r["systems"][0]["f1"], r["systems"][0]["harmful"]) for r in (pooled, nearest)] == [
        (60.0, 1),
        (80.0, 1),
    ]
    assert "|against:pooled|" in pooled["signature"]
    assert "|against:nearest|" in nearest["signature"]
    assert pooled["reference_agreement"].items() >= {"pairs": 1, "f1": 50.0}.items()
    assert pooled["people"]["f1"] == 50.0


@pytest.mark.parametrize(
    "table",
    ["id,ann,bo\n1,We | ran.,We ! ran.", "id,speaker,text\n1,ann,We | ran.\n1,bo,We ran."],
)
def test_a_table_names_its_speakers(compare, table):
    report = compare(table, name="a.csv", system=None)
    assert [(s["speaker"], s["breaks"]) for s in report["speakers"][::2]] == [("ann", 1), ("bo", 0)]
    assert list(report["sentences"][0]["strengths"]) == ["H1", "H2", "S"]


def test_alternative_phrasings_are_no_speakers(compare):
    table = "id,reference 1,reference 2\n1,We | all ran.,We all | ran."
    assert compare(table, name="a.csv", system=None)["speakers"] == []


def test_a_list_of_constraints_is_not_taken_for_several_systems_in_silence(readings):
    with pytest.warns(ProsodyWarning, match="for one ranking, write 'bin-min >> match-xp'"):
        scores = prosody_tree.compare(readings, ranking=["bin-min", "match-xp"])
    assert [row["name"] for row in scores][:2] == ["optimality:bin-min", "optimality:match-xp"]


def test_different_words_are_reported_with_their_place(cli, file):
    system = file("system.txt", "\n" + SYSTEM.replace("late", "lost"))
    error = cli("compare", file("gold.txt", f"s7\t{GOLD}"), "--system", system, status=1).stderr
    assert (
        "system.txt, line 2: the words of sentence s7 differ at word 6: 'lost' here, but 'late,'"
        in error
    )


def test_several_systems_with_repeatable_tests_and_tallies(cli, readings):
    options = "--rules", "bf1990", "--rules", "refined", "--model", "threshold", "--threshold", 9
    first, again = (cli("compare", readings, *options, "--to", "json").stdout for _ in range(2))
    assert first == again
    report = json.loads(first)
    names = [system["name"] for system in report["systems"]]
    assert names == ["salience:bf1990", "salience:refined", "threshold:9", "punctuation"]
    assert report["paired_tests"][2]["p"] < 0.05
    for system in report["systems"][:3]:
        low, high = system["intervals"]["f1"]
        assert low < system["f1"] < high
        inserted = sum(tally["inserted"] for tally in system["by_rule"].values())
        assert inserted == system["system_breaks"] - system["hits"]


def test_whispers_language_is_followed_unless_one_is_named(cli, file):
    times = {"Wir": 0, "rudern": 0.3, "heim.": 0.9}
    words = [{"word": f" {word}", "start": at, "end": at + 0.3} for word, at in times.items()]
    segment = {"start": 0, "end": 1.2, "text": " Wir rudern heim.", "words": words}
    gold = file("gold.json", json.dumps({"segments": [segment], "language": "de"}))
    followed = cli("compare", gold)
    assert "read as German, which Whisper says it is" in followed.stderr
    assert "|lang:de|" in followed.stdout
    assert "|lang:en|" in cli("compare", gold, "--lang", "en").stdout


def test_the_seed_is_accepted_and_changes_nothing(cli, readings):
    assert cli("compare", readings, "--seed", 7).stdout == cli("compare", readings).stdout


def test_no_printed_interval_disagrees_with_its_p(cli, readings):
    report = json.loads(cli("compare", readings, "--ablate", "--to", "json").stdout)
    tests = report["ablation_tests"] + report["paired_tests"]
    assert {test["p"] < 0.05 for test in tests} == {True, False}
    for test in tests:
        low, high = test["interval"]
        assert (low > 0 or high < 0) == (test["p"] < 0.05)


def test_ablation_and_sweep(cli, readings):
    text = cli("compare", readings, "--rules", "bf1990", "--ablate", "--summary").stdout
    assert text.count("salience:bf1990 without ") == 7
    report = json.loads(cli("compare", readings, "--ablate", "--to", "json").stdout)
    f1 = {system["name"]: system["f1"] for system in report["systems"]}
    for test in report["ablation_tests"]:
        (without, whole), (low, high) = test["systems"], test["interval"]
        assert test["difference"] == pytest.approx(f1[without] - f1[whole], abs=0.11)
        assert low <= test["difference"] <= high
    rows = list(
        csv.DictReader(io.StringIO(cli("compare", readings, "--sweep", "--to", "figures").stdout))
    )
    made = [int(row["system_breaks"]) for row in rows if row["role"] == "sweep"]
    assert made[0] > made[len(made) // 2] > made[-1]
