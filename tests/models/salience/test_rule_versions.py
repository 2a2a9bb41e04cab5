"""What version 3 of the rule language adds, and what files of earlier versions keep."""

import pytest
from helpers import indexed, one

from prosody_tree import (
    Phraser,
    ProsodyError,
    ProsodyWarning,
    bundled_rule_sets,
    compare,
    rule_text,
)

TEXT = "Gulls followed the small green boat"
BUNDLE = "\nrule rest:\n X Y -> (X Y)"
STRENGTHS = "\nstrengths:\n secondary if index >= 99\n"
NAMED = f"""version 3
condition is_long: words(Y) > 2
condition is_heavy:
    is_long
    and Y is NP
{BUNDLE}
strengths:
    cut-off heavy_object: primary if is_heavy
    cut-off high_node:
        secondary if index >= 5 and not is_heavy
"""


def test_a_condition_can_be_named_and_used_again():
    assert str(one(TEXT, rules_text=NAMED)) == "Gulls ! followed || the small green boat"


def test_a_cut_off_is_explained_by_its_name():
    missed, met = (boundary.reason for boundary in one(TEXT, rules_text=NAMED).boundaries)
    assert met.endswith("primary by the cut-off heavy_object on line 10")
    assert missed.endswith("missing the cut-off high_node on line 11 (index = 3 < 5)")


def test_a_cut_off_can_be_left_out_by_its_name(file, readings):
    assert "||" not in str(one(TEXT, rules_text=NAMED, without=("heavy_object",)))
    scores = compare(readings, rules=file("my.rules", NAMED), ablate=True)
    assert [
        row["name"].partition(" without ")[2] for row in scores if row["role"] == "ablation"
    ] == [*("rest", "heavy_object", "high_node")]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("barrier b: is_long", "no condition named is_long is defined above"),
        ("condition c: c", "no condition named c"),
        ("condition c: X is NP\ncondition c: X is PP", "already a condition"),
        ("condition c: node is NP\nbarrier b: c", "unknown constituent 'node'"),
        ("strengths:\n cut-off rest: primary if index > 1", "already a rule named rest"),
        ("cut-off c: primary if index > 1", "below 'strengths:'"),
    ],
)
def test_a_faulty_name(rules, cause):
    with pytest.raises(ProsodyError, match=cause) as caught:
        Phraser(rules_text=f"version 3\n{rules}{BUNDLE}{STRENGTHS}")
    assert caught.value.place.line > 1


def test_conditions_that_double_each_other_are_refused_quickly():
    doubling = "".join(f"condition c{k + 1}: c{k} or c{k}\n" for k in range(28))
    with pytest.raises(ProsodyError, match="far too long"):
        Phraser(rules_text=f"version 3\ncondition c0: X is NP\n{doubling}{BUNDLE}{STRENGTHS}")


def test_the_files_that_people_copy_are_of_the_current_version(root):
    examples = (root / "docs/examples").glob("*.rules")
    assert all("\nversion 3\n" in rule_text(name) for name in [*bundled_rule_sets(), *examples])


def test_version_1_still_runs_a_test_that_cannot_hold_but_warns():
    rules = "constraint c: X ends with NP except rest at least primary"
    with pytest.warns(ProsodyWarning, match="line 1, column 27: this test can never hold"):
        assert "||" not in str(one(TEXT, rules_text=rules + BUNDLE + STRENGTHS))


def test_version_1_keeps_the_later_keywords_as_names():
    rules = """set min = 1
        rule weight:\n S Y -> (S Y) as prune
        rule divide:\n prune where if words(where) > min -> (prune where) as where
        where Y -> (where Y)"""
    assert Phraser(rules_text=rules + STRENGTHS).rule_names == ("weight", "divide")


def test_version_1_keeps_its_own_meanings_of_any_and_weight():
    rules = """set weight = 2
        rule first:\n X Y if words(Y) = weight + 1 -> (X Y) as any
        rule second:\n X any -> (X any) index = 40"""
    assert indexed(one(TEXT, rules_text=rules + STRENGTHS)) == (
        "Gulls <40> followed <5> the small green boat"
    )


def test_version_2_keeps_the_later_keywords_as_names():
    rules = (
        "version 2\nrule a:\n X Y -> (X Y) as condition\n condition Y -> (condition Y) as barrier"
    )
    assert Phraser(rules_text=rules + STRENGTHS).rule_names == ("a",)


@pytest.mark.parametrize(("rules", "version"), [("prune nothing", 2), ("barrier b: X is NP", 3)])
def test_an_earlier_version_is_told_which_it_needs(rules, version):
    with pytest.raises(ProsodyError, match=f"this needs 'version {version}'"):
        Phraser(rules_text=rules + BUNDLE + STRENGTHS)
