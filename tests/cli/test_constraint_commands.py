"""The habits that `tableau`, `rank` and `typology` share."""

import json

import nltk
import pytest

from prosody_tree import ProsodyError, ProsodyWarning, dumps, rank, tableau, typology

TREE, OTHER = "[VP [V gave] [NP children] [NP books]]", "[S [NP cats]\n  [VP purr]]"
SPLIT = "{(gave children) (books)}"
FOUR = "align-right, wrap, non-recursivity, star-phi"


@pytest.mark.parametrize(
    "arguments", [("tableau", TREE), ("rank", TREE, SPLIT), ("typology", TREE)]
)
def test_each_command_takes_either_flag_but_not_both(cli, arguments):
    printed = cli(*arguments, "--ranking", FOUR).stdout
    assert "non-recursivity" in printed
    assert cli(*arguments, "--constraints", FOUR).stdout == printed
    both = cli(*arguments, "--ranking", FOUR, "--constraints", "wrap", status=1)
    assert "two names for one option" in both.stderr


@pytest.mark.parametrize(
    ("call", "data"), [(tableau, TREE), (rank, {TREE: SPLIT}), (typology, TREE)]
)
def test_each_function_takes_either_keyword_but_not_both(call, data):
    assert call(data, ranking=FOUR) == call(data, constraints=FOUR) == call(data, FOUR)
    with pytest.raises(ProsodyError, match="two names for one option"):
        call(data, ranking=FOUR, constraints=FOUR)


@pytest.mark.parametrize(
    "arguments",
    [
        [TREE, SPLIT, OTHER, "cats | purr"],
        [f"{TREE}\t{SPLIT}", OTHER, "cats | purr"],
        [f"{TREE}\t{SPLIT}\n[S [NP cats] [VP purr]]\tcats | purr"],
    ],
)
def test_trees_and_forms_as_arguments_are_read_as_a_file_is(cli, arguments):
    expected = rank([(TREE, SPLIT), (OTHER, "cats | purr")], FOUR)
    assert cli("rank", *arguments, "--ranking", FOUR).stdout == dumps(expected)
    languages = dumps(typology([TREE, OTHER], FOUR))
    assert cli("typology", *arguments, "--ranking", FOUR).stdout == languages


def test_a_typology_takes_several_trees_or_one_of_nltk(cli):
    assert cli("typology", TREE, OTHER).stdout == dumps(typology([TREE, OTHER]))
    parse = "(S (NP (NNS cats)) (VP (VBP purr)))"
    assert typology(nltk.Tree.fromstring(parse), FOUR) == typology(parse, FOUR)


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["rank", TREE], 1, "needs its attested form as the next argument"),
        (["rank", TREE, OTHER], 1, "needs its attested form as the next argument"),
        (
            ["rank", TREE, SPLIT, OTHER, "{(dogs purr)}"],
            1,
            "TEXT, line 2: this candidate does not have",
        ),
        (["rank", TREE, SPLIT, "-i", "data.tsv"], 2, "give TREE or -i FILE, not both"),
        (["rank", __file__], 2, "use -i"),
        (["typology", TREE, "--words", 2], 2, "give --words or TREE, not both"),
    ],
)
def test_faulty_arguments(cli, arguments, status, cause):
    assert cause in cli(*arguments, status=status).stderr


@pytest.mark.parametrize("constraints", [FOUR, "wrap"])
@pytest.mark.filterwarnings("ignore:left out")
def test_a_typology_in_otsoft_s_layout_reads_back_as_the_same_languages(constraints):
    def languages(found):
        every = json.loads(dumps(found, "json"))["languages"]
        return [[{**form, "count": 0} for form in each["forms"]] + each["needed"] for each in every]

    found = typology([TREE, OTHER, "[NP gulls]", OTHER], constraints)
    assert languages(typology(dumps(found, "otsoft"))) == languages(found)


def test_otsoft_s_layout_says_what_it_cannot_hold():
    with pytest.warns(ProsodyWarning) as caught:
        dumps(typology(TREE, "wrap", gen="exhaustive"), "otsoft")
    gen, ties = (str(warning.message) for warning in caught)
    assert "GEN: exhaustive" in gen
    assert "left out 19 candidates that only tie" in ties
