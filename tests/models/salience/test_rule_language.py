"""Users' own rule files."""

import pytest
from helpers import indexed, one

from prosody_tree import Phraser, ProsodyError

STRENGTHS = "\nstrengths:\n    primary if index >= 8\n    secondary if index >= 4\n"
BUNDLE = "\nrule rest:\n    X Y -> (X Y)"
TEXT = "Gulls followed the small green boat"


def run(rules, text=TEXT, **options):
    return one(text, rules_text=rules + STRENGTHS, **options)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("rule r:\n X verb Y -> (X (verb Y))", "Gulls <7> followed <5> the small green boat"),
        ("length syllables" + BUNDLE, "Gulls <4> followed <9> the small green boat"),
        (
            "rule r:\n X Y -> (X Y) index = 2 * words(Y) - 1",
            "Gulls <1> followed <5> the small green boat",
        ),
        (
            'rule r:\n X Y if Y ends with "Boat" -> (X Y)',
            "Gulls <7> followed <5> the small green boat",
        ),
        (
            "rule r:\n X Y if not (X is NP or Y has VBD) -> (X Y)",
            "Gulls <7> followed <5> the small green boat",
        ),
    ],
)
def test_rules_do_what_they_say(rules, expected):
    assert indexed(run(rules + BUNDLE.replace("rest", "last"))) == expected


def test_a_branch_that_lacks_a_constituent_gives_way():
    balancing = """rule verb_balancing:
        X? verb Y?  if words(X) + words(verb) < words(Y)  ->  (X verb) Y
                    else                                  ->  X (verb Y)"""
    for text, reason in (
        ("We sold the small green boat", "no X, so X"),
        ("It all sank", "no Y, so (X"),
    ):
        assert run(balancing, text).boundaries[-1].reason.startswith(reason)


def test_settings_follow_the_rate():
    rules = "set n = 3 slow, 5 normal, 9 fast" + BUNDLE + "\nstrengths:\n secondary if index >= n"
    strengths = [
        [boundary.strength for boundary in one(TEXT, rules_text=rules, rate=rate).boundaries]
        for rate in ("slow", "normal", "fast")
    ]
    assert strengths == [[2, 2], [1, 2], [1, 1]]


@pytest.mark.parametrize(
    ("rules", "line", "column", "cause"),
    [
        ("rule r:\n  X Y => (X Y)", 2, 7, "expected '->'"),
        ("rule r\n  X Y -> (X Y)", 1, 7, "expected ':'"),
        ("rule r:\n  X Y -> X Y", 2, 10, "could never finish"),
        ("rule r:\n  X -> (X)", 2, 9, "could never finish"),
        ("rule r:\n  X Y -> (Y X)", 2, 11, "once and in order"),
        ("rule r:\n  X Y Z -> (X Y Z)", 2, 13, "binary"),
        ("rule r:\n  X verbb -> (X verbb)", 2, 5, "did you mean verb"),
        ("rule r:\n  X Y if size(X) > 1 -> (X Y)", 2, 10, "unknown measure"),
        ("rule r:\n  X Y if words(Z) > 1 -> (X Y)", 2, 16, "unknown constituent 'Z'"),
        ("rule r:\n  X Y if words(X) > n -> (X Y)", 2, 21, "n is not set"),
        ("rule r:\n  X Y if __import__('os') -> (X Y)", 2, 21, "or a name"),
        ("rule r:\n  X Y? Z -> (X Y) Z", 2, 5, "optional"),
        ("rule r:\n  A B C D -> (A B) (C D) as x", 2, 15, "single outermost"),
        ("rule r:", 1, 6, "no pattern"),
        ("X Y -> (X Y)", 1, 1, "below 'rule NAME:'"),
        (BUNDLE + BUNDLE, 4, 6, "already a rule"),
        ("constraint c: Y is NP except gone", 1, 30, "unknown rule"),
        ("version 99", 1, 9, "version 1 to 3"),
    ],
)
def test_errors_show_line_column_and_cause(rules, line, column, cause):
    with pytest.raises(ProsodyError) as caught:
        Phraser(rules_text=rules + STRENGTHS)
    assert caught.value.place[1:] == (line, column)
    assert cause in caught.value.cause


def test_deep_nesting_is_refused():
    with pytest.raises(ProsodyError, match="nested more than"):
        run(f"rule r:\n X Y if {'not ' * 5000} X is NP -> (X Y)")


def test_a_rule_file_on_the_command_line(cli, file):
    path = file("my.rules", (BUNDLE + STRENGTHS).replace("\n", "\r\n").encode("utf-16"))
    assert (
        cli("phrase", TEXT, "--rules", path).stdout == "Gulls ! followed | the small green boat\n"
    )
    error = cli(
        "phrase", TEXT, "--rules", file("bad.rules", "rule r:\n  X Y -> (X Y"), status=1
    ).stderr
    assert "bad.rules, line 2, column 14" in error
    assert error.endswith("      X Y -> (X Y\n                 ^\n")
