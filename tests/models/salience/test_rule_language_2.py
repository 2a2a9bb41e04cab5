"""What version 2 of the rule language adds."""

import pytest
from helpers import check_tree, indexed, one, record

from prosody_tree import Phraser, ProsodyError, ProsodyWarning, dumps

FULL = "version 2\nparse full\nprune nothing\n"
BUNDLE = "\nrule rest:\n X Y -> (X Y)"
STRENGTHS = "\nstrengths:\n secondary if index >= 99\n"
# The φ-phrases are: If gulls | follow | the small green boat | crews | cheer
TREE = """[S [SBAR If [S [NP gulls] [VP [V follow] [NP the small green boat]]]]
    [NP crews] [VP [V cheer]]]"""


def run(rules, strengths=STRENGTHS, heading=FULL):
    return one(TREE, "ptb", rules_text=heading + rules + strengths)


def where(condition, heading=FULL):
    """Return the word before each juncture of two φ-phrases at which a condition holds."""
    phrasing = run(
        f"constraint c{condition} except rest at least primary" + BUNDLE, heading=heading
    )
    return [phrasing.words[b.position - 1] for b in phrasing.boundaries if b.strength == 3]


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        (": X ends with clause", ["boat"]),
        (": X ends with NP", ["gulls", "boat", "crews"]),
        (": X ends with NP under VP", ["boat"]),
        (": Y starts with VP", ["gulls", "crews"]),
        (": Y has NP", ["follow", "boat"]),
        (": X in SBAR and not Y in SBAR", ["boat"]),
        (": words(any ending X) = 5", ["boat"]),
        (": words(VP starting Y) > 1", ["gulls"]),
        (": words(clause around Y) = 7", ["boat", "crews"]),
        (": min(words(X), words(Y), 2) = 1 and max(words(X), words(Y)) = 3", ["follow", "boat"]),
        (": parse is given and X is verb", ["follow"]),
        (" within VP: words(X) > 0", ["follow"]),
    ],
)
def test_conditions_see_the_syntax(condition, expected):
    assert where(condition) == expected


def test_a_phrase_can_start_or_end_inside_a_constituent():
    def primary(condition):
        phrasing = run(
            "rule r:\n divide X Y where lowest words(X)" if "Y" in condition else BUNDLE,
            f"\nstrengths:\n primary if {condition}",
        )
        return [b.position for b in phrasing.boundaries if b.strength == 3]

    assert primary("Y starts inside SBAR") == [2, 3]
    assert primary("X ends inside VP") == [3]


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("", "If [NP gulls] follow [NP the small green boat] [NP crews] cheer"),
        ("prune all but VP", "If gulls [VP follow the small green boat] crews [VP cheer]"),
        ("prune clause, NP", "If gulls [VP follow the small green boat] crews [VP cheer]"),
    ],
)
def test_the_file_says_what_is_pruned(statement, expected):
    phrasing = run(statement + BUNDLE, heading="version 2\n")
    assert f"  {expected}\n" in dumps(phrasing, "explanation")
    assert one(dumps(phrasing, "json"), "json") == phrasing


def test_a_category_of_the_user_s_own_can_be_declared():
    rules = FULL + "category FOCP\nrule r within FOCP:\n X Y -> (X Y)" + BUNDLE + STRENGTHS
    phrasing = one("[S [NP Gulls] [FocP [V follow] [NP boats]]]", "ptb", rules_text=rules)
    assert indexed(phrasing) == "Gulls <5> follow <3> boats"


def test_the_file_chooses_the_parser():
    def parser(heading):
        return record(one("Gulls follow boats", rules_text=heading + BUNDLE + STRENGTHS))["parser"]

    assert list(map(parser, [FULL, "version 2", "version 1"])) == ["neural", "speech", "speech"]


def test_a_rule_applies_at_the_best_place():
    phrasing = run("rule r:\n X Y -> (X Y)\n  where lowest words(X) + words(Y)")
    assert indexed(phrasing) == "If gulls <3> follow <7> the small green boat <11> crews <3> cheer"
    assert phrasing.boundaries[0].reason.startswith("words(X) + words(Y) = 2 is the lowest, so")


def test_the_best_place_is_found_throughout_a_long_sentence():
    rules = "version 2\nrule r:\n X Y -> (X Y) where lowest words(X) + words(Y)" + STRENGTHS
    phrasing = one(" ".join(["boats/NNS sink/VBP"] * 32), "tagged", rules_text=rules)
    check_tree(phrasing)
    assert all(b.position - b.start == b.end - b.position for b in phrasing.boundaries)


DIVIDING = """weight edge:
    + 10 if X ends with clause
weight balance:
    + min(words(X), words(Y))
rule r:
    divide X Y where highest weight"""


def test_division_goes_from_the_top_down_and_shows_its_weights():
    phrasing = run(DIVIDING)
    assert indexed(phrasing) == "If gulls <3> follow <7> the small green boat <11> crews <3> cheer"
    root = phrasing.boundaries[2]
    assert (root.rule, phrasing.boundaries[1].rule) == ("edge", "r")
    assert root.reason.startswith("weight = 12 (edge +10, balance +2), against 2 before “the”;")


def test_a_cycle_finishes_each_constituent_before_the_next():
    rules = "rule a within S:\n N:NP V:VP -> (N V)\n{}rule b within VP:\n X Y -> (X Y)" + BUNDLE
    assert run(rules.format("then ")).boundaries[0].rule == "a"
    assert run(rules.format("")).boundaries[0].rule == "rest"


def test_nested_strengths_raise_the_boundaries_above():
    flat, nested = (
        run(DIVIDING, f"\n{word}strengths:\n primary within SBAR if Y is NP")
        for word in ("", "nested ")
    )
    assert [b.strength for b in flat.boundaries] == [1, 3, 1, 1]
    assert [b.strength for b in nested.boundaries] == [1, 3, 3, 1]


def test_a_reason_gives_the_branch_that_failed_as_well():
    rules = """rule r:
        X V:verb Y  if words(X) > words(Y) -> (X V) Y  else if not Y has finite -> X (V Y)"""
    reason = run(rules + BUNDLE).boundaries[1].reason
    assert reason.startswith("words(X) = 1 ≤ words(Y) = 3 and Y has no finite, so X (V Y)")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("constraint c: X ends with VP", "VP is pruned"),
        ("prune nothing\nconstraint c: X ends with clause", "add 'parse full'"),
        ("rule r within S:\n X Y -> (X Y)", "S is pruned"),
        ("rule r:\n S Y -> (S Y)", "S is pruned"),
        ("constraint c: X is NP under VP", "VP is pruned"),
        ("constraint c: X in verb", "not a category"),
        ("constraint c: X is comma", "cannot find punctuation"),
        ('constraint c: X ends with ","', "write comma, dash"),
        ("constraint c: X is DP", "know DP as NP"),
        ("constraint c: X is core\nrule r:\n X Y -> (X Y) as core", "no earlier rule makes"),
        ("rule q:\n core Y -> (core Y)\nrule r:\n X Y -> (X Y) as core", "no earlier rule makes"),
        ("rule r:\n X Y if Y has core -> (X Y) as core", "only 'is' can find it"),
        ("strengths:\n primary if before is verb", "cannot test a stretch"),
        ("rule r:\n divide X Y where highest weight", "no 'weight NAME:'"),
        ("weight w:\n + 1", "nothing uses the points"),
        ("weight w:", "no line below it"),
        ("rule r:\n X Y -> (X Y)\n divide X Y where lowest words(X)", "stand alone"),
        ("rule r:\n X Y -> (X Y)\n A B -> (A B) where lowest words(A)", "all have a 'where'"),
        ("then rule r:\n X Y -> (X Y)", "must follow a rule"),
    ],
)
def test_what_could_never_hold_or_run_is_refused(rules, cause):
    with pytest.raises(ProsodyError) as caught:
        Phraser(rules_text=f"version 2\n{rules}{BUNDLE}{STRENGTHS}")
    assert cause in caught.value.cause
    assert caught.value.place.line > 1


def test_a_label_of_another_language_is_pointed_out():
    with pytest.warns(ProsodyWarning, match="ADJA is not a label of English"):
        Phraser(rules_text="version 2\nconstraint c: X is ADJA" + BUNDLE + STRENGTHS)


def test_a_cut_off_weighs_the_nodes_and_not_the_stretches_that_were_divided():
    rules = "weight w:\n + index(X)\nrule r:\n divide X Y where highest weight"
    phrasing = run(rules, "\nstrengths:\n primary if weight != index(X)")
    assert {boundary.strength for boundary in phrasing.boundaries} == {1}


def test_no_text_of_a_rule_file_is_run_and_long_sums_compile():
    odd = "\"'+__import__('sys').exit()+'{0}\""
    rules = (
        f"version 3\nrule all:\n    X Y -> (X Y)\nstrengths:\n"
        f"    primary if X has {odd}\n    secondary if {' + '.join(['words(X)'] * 3000)} = 6000\n"
    )
    assert str(Phraser(rules_text=rules).phrase("The old ferry sank.")) == "The old ferry | sank."
