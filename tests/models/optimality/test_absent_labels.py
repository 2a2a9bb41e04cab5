"""The warning about a constraint that tests for a feature or a label that no input has."""

import pytest

from prosody_tree import phrase, rank, tableau, train, typology
from prosody_tree.base.errors import collect_warnings

FOCUSED, PLAIN = "[VP sell [NP boats]Foc [NP today]]", "[VP sell [NP boats] [NP today]]"


@pytest.fixture
def ranking(file):
    """Return a ranking file whose one constraint makes a test of each XP."""
    return lambda test: file("own.ranking", f"constraint own:\n  one for each XP if {test}\nown")


def warnings_of(function, *arguments, **options):
    with collect_warnings() as warnings:
        function(*arguments, **options)
    return [warning for warning in warnings if "no input has" in warning]


def test_every_command_warns_once_and_names_what_was_read(ranking, file, tmp_path):
    own, forms = ranking("it is [F]"), f"{FOCUSED}\tsell boats | today\n{PLAIN}\tsell boats today"
    cause = "the constraint own tests for [F], which no input has"
    expected = [f"{cause}; the features that were read are [foc]"]
    trees, data = f"{FOCUSED}\n{PLAIN}", file("forms.tsv", forms)
    assert warnings_of(tableau, trees, own) == expected
    assert warnings_of(phrase, trees, ranking=own) == expected
    assert warnings_of(typology, trees, own) == expected
    assert warnings_of(rank, forms, own) == expected
    assert warnings_of(train, "optimality", data, tmp_path / "a", constraints=own) == expected


@pytest.mark.parametrize(
    ("test", "text", "is_absent"),
    [
        ("it is [foc]", f"{PLAIN}\n{FOCUSED}", False),
        ("it is [F] | [Foc]", FOCUSED, False),
        ("it is [F]", "[VP sell [NP-F boats]]", False),
        ("count([F] in it) > 0", "[VP sell [NP boats_F]]", False),
        ("count([F] in it) > 0", "We sell boats.", True),
        ("it is FocP", PLAIN, True),
        ("it is PP under VP", PLAIN, True),
        ("it is NP", "[VP sell [DP boats]]", False),
        ("it is DP", "[VP sell [DP boats]]", False),
        ("it is DP", "We sell the boats.", True),
        ("it is PP", "We sell the boats.", False),
        ('it starts with coordinator | "of"', PLAIN, False),
    ],
)
def test_which_tests_are_warned_of(test, text, is_absent, ranking):
    assert len(warnings_of(phrase, text, ranking=ranking(test))) == is_absent


def test_a_bundled_grammar_is_meant_for_any_input():
    assert not warnings_of(phrase, PLAIN, ranking="reading")
