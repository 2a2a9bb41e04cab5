"""One file of each versioned format, as users stored it. These files are never regenerated."""

import json
from pathlib import Path

import pytest
from helpers import one, phraser, record

from prosody_tree import compare, dumps, rank, tableau, typology

STORED = Path(__file__).with_name("stored")
TREE = (
    "[S [SBAR When [S [NP the tide] [VP [V turns]]]] "
    "[NP the boats] [VP [V leave] [NP the harbour]]]"
)


def test_json_version_1():
    path = STORED / "phrasing-1.jsonl"
    (phrasing,) = phraser().phrase_file(path)
    assert str(phrasing) == "Well, || the ferry ! from the island ! didn’t bring ! the papers."
    saved, rewritten = json.loads(path.read_text("utf-8")), record(phrasing)
    assert all(rewritten[key] == saved[key] for key in saved.keys() - {"version"})


def test_rules_version_1():
    phrasing = one(
        "Well, the ferry from the island didn’t bring the papers.", rules=STORED / "rules-1.rules"
    )
    found = [(b.rule, b.index, b.strength) for b in phrasing.boundaries]
    assert found == [("rest", 11, 2), ("inside", 8, 1), ("subject", 9, 3), ("centre", 7, 2)]


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("template", {"functors": "afunap"}, "The old ferry | brought the papers."),
        (
            "cart",
            {},
            "When the storm | reached the harbour | the crews | hauled their nets onto the quay.",
        ),
        (
            "boosted",
            {},
            "When the storm | reached the harbour || the crews | hauled their nets "
            "| onto the quay.",
        ),
    ],
)
def test_models_version_1(name, options, expected):
    text = expected.replace(" ||", "").replace(" |", "")
    phrasing = one(text, model_file=STORED / f"{name}-1.model", **options)
    assert str(phrasing).replace(" !", "") == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cart", "When the storm | reached the harbour, || the crews | hauled their nets"),
        ("boosted", "When the storm | reached the harbour, || the crews hauled their nets |"),
    ],
)
def test_models_version_2_phrase_by_stretch(name, expected):
    text = "When the storm reached the harbour, the crews hauled their nets onto the quay."
    phrasing = one(text, model_file=STORED / f"{name}-2.model")
    assert str(phrasing).replace(" !", "") == f"{expected} onto the quay."


def fields(report):
    """Every field of a report, as its path. Those named after a rule or a line are left out."""
    if isinstance(report, list):
        return {path for entry in report for path in fields(entry)}
    if not isinstance(report, dict):
        return {""}
    data = {"by_rule", "strengths"}
    return {f"{key}/{p}" for key in report for p in fields(key in data or report[key])}


def test_comparison_version_1_is_what_the_nearest_reading_gives(readings):
    saved = json.loads((STORED / "comparison-1.json").read_text("utf-8"))
    report = json.loads(compare(readings, rules="bf1990", nearest=True).report("json"))
    assert fields(report) >= fields(saved)
    del saved["systems"][-1]["intervals"]  # those of version 1 were too narrow in a small study
    assert report["systems"][-1].items() >= saved["systems"][-1].items()


@pytest.mark.parametrize(
    ("version", "models"),
    [
        (2, ["salience:refined", "optimality:match"]),
        (3, ["optimality:match", "salience:bf1990"]),
        (4, ["optimality:ranking-3"]),
    ],
)
def test_later_json(version, models):
    path = STORED / f"phrasing-{version}.jsonl"
    lines = path.read_text("utf-8").splitlines()
    phrasings = list(phraser().phrase_file(path))
    assert [p.model for p in phrasings] == models
    for line, phrasing in zip(lines, phrasings, strict=True):
        saved, rewritten = json.loads(line), record(phrasing)
        assert all(rewritten[key] == saved[key] for key in saved.keys() - {"version"})


def test_rules_version_2():
    phrasing = one(TREE, "ptb", rules=STORED / "rules-2.rules")
    assert str(phrasing) == "When the tide ! turns || the boats ! leave | the harbour"


@pytest.mark.parametrize("version", [1, 2])
def test_a_ranking_and_its_tableau(version):
    saved = json.loads((STORED / f"tableau-{version}.json").read_text("utf-8"))
    found = json.loads(dumps(tableau(TREE, STORED / f"ranking-{version}.ranking", top=3), "json"))
    assert all(found[key] == saved[key] for key in saved.keys() - {"version"})


def test_a_ranking_of_version_3_chooses_the_phonological_words():
    saved = json.loads((STORED / "phrasing-4.jsonl").read_text("utf-8"))
    tree = "[S [NP [PRP She]] [VP [VBD rowed] [PP [IN to] [NP [DT the] [NN quay]]]]]"
    found = record(one(tree, "ptb", ranking=STORED / "ranking-3.ranking"))
    assert found["structure"] == saved["structure"]
    assert found["stray_syllables"] == saved["stray_syllables"] == [0, 2, 3]


def test_a_weighted_ranking():
    (found,) = tableau(TREE, STORED / "ranking-2-weighted.ranking", top=1)
    assert (found.weights, found.gen) == ((1.5, -0.25), ("exhaustive",))


@pytest.mark.parametrize(
    ("name", "learn", "data"),
    [("hierarchy", rank, "kimatuumbi.tsv"), ("typology", typology, "v-np-np.txt")],
)
def test_a_grammar_keeps_its_fields(name, learn, data):
    saved = json.loads((STORED / f"{name}-1.json").read_text("utf-8"))
    result = learn(STORED.parents[1] / "docs/examples/grammars" / data, saved["constraints"])
    found = json.loads(dumps(result, "json"))
    assert all(found[key] == saved[key] for key in saved.keys() - {"version"})


@pytest.mark.parametrize("version", [2, 3, 4])
def test_a_comparison_keeps_its_fields(version):
    saved = json.loads((STORED / f"comparison-{version}.json").read_text("utf-8"))
    study = STORED.parents[1] / "docs/examples/study"
    scores = compare(study / "recordings", items=study / "items.txt", rules="bf1990")
    report = json.loads(scores.report("json"))
    assert fields(report) >= fields(saved)
    assert all(
        report[key] == saved[key] for key in ("speakers", "reference_agreement", "sentences")
    )


def test_rules_version_3():
    phrasing = one(TREE, "ptb", rules=STORED / "rules-3.rules")
    assert str(phrasing) == "When the tide ! turns || the boats ! leave ! the harbour"
    assert phrasing.boundaries[2].reason.startswith("1 + 1 < 3 and not after_a_clause, so")
