"""The default rules. The expected phrasings are model-labelled."""

import pytest
from helpers import one, phi

from prosody_tree import rule_text
from prosody_tree.models.conditions import preparsed
from prosody_tree.models.conditions.notation import FileText
from prosody_tree.models.salience.reader import RULE_FILES

LONG = (
    "the crew carried the nets from the boat to the shed on the quay in the rain and " * 4 + "left"
)


def after(phrasing, word):
    (boundary,) = (b for b in phrasing.boundaries if phrasing.words[b.position - 1] == word)
    return boundary


@pytest.mark.parametrize("parser", ["neural", "speech"])
@pytest.mark.parametrize(
    ("text", "before_root"),
    [
        ("After the long winter we painted the boat in the yard", "winter"),
        ("That the rope had snapped was a great shock", "snapped"),
        ("The pilot who steered the ferry was waiting", "ferry"),
        ("The crew mended the nets because the storm had torn them", "nets"),
    ],
)
def test_the_root_is_at_the_main_division(text, before_root, parser):
    phrasing = one(text, parser=parser)
    root = after(phrasing, before_root)
    assert (root.start, root.end) == (0, len(phrasing.words))


@pytest.mark.parametrize(
    ("tree", "higher", "lower"),
    [
        (
            "[S [SBAR As [S [NP Ida] [VP [V rowed]]]] [S [NP the boat] [VP [V sank]]]]",
            "rowed",
            "boat",
        ),
        (
            "[S [SBAR As [S [NP Ida] [VP [V rowed] [NP the boat]]]] [S it [VP sank]]]",
            "boat",
            "rowed",
        ),
        ("[NP [NP rope] or [NP [NP the thick black tar] and [NP paint]]]", "rope", "tar"),
        ("[NP [NP [NP the thick black rope] or [NP tar]] and [NP paint]]", "tar", "rope"),
        ("[S We [VP [VP rowed] and [VP [VP swam] or [VP [V walked] home]]]]", "rowed", "swam"),
        ("[S [NP Ida] [VP [V hit] [NP [NP the man] [PP with [NP the oar]]]]]", "hit", "man"),
        ("[S [NP Ida] [VP [V hit] [NP the man] [PP with [NP the oar]]]]", "man", "hit"),
        (
            "[S Ida [VP [V saw] [NP [NP the cook] [PP with [NP the old brass lamp]]]]]",
            "saw",
            "cook",
        ),
        ("[NP [NP [NP the son] [PP of [NP the cook]]] [SBAR who [VP left]]]", "cook", "son"),
        ("[NP [NP the son] [PP of [NP [NP the old cook] [SBAR who [VP left]]]]]", "son", "cook"),
        ("[S [NP [NP The raft] [VP towed [PP past [NP the pier]]]] [VP sank]]", "pier", "raft"),
    ],
)
def test_the_user_s_brackets_decide_which_boundary_is_higher(tree, higher, lower):
    phrasing = one(tree, "ptb")
    above, below = after(phrasing, higher), after(phrasing, lower)
    assert above.start < below.position < above.end


@pytest.mark.parametrize("parser", ["neural", "speech"])
@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (
            "[S [S [NP Ida] [VP [V took] rope]] and [S [NP Tom] [VP ∅ [NP tar]]]]",
            "Ida | took | rope | and+Tom | tar",
        ),
        (
            "[S [SBAR If [S [NP Ida] [VP [V rows]]]] [S [NP it] [VP [V helps]]]]",
            "If+Ida | rows | it+helps",
        ),
        ("[S We [VP [V ran] [PP [P up] [NP the mast]]]]", "We+ran | up+the+mast"),
        ("[S We [VP [V ran] [PRT up] [NP the flag]]]", "We+ran+up | the+flag"),
        ("[S [NP The young] [VP crew [NP the boats]]]", "The+young | crew | the+boats"),
    ],
)
def test_the_user_s_brackets_decide_the_words_and_phi_phrases(tree, expected, parser):
    assert phi(tree, "ptb", parser=parser) == expected


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        ("The catch of the northern fleet more than tripled in June.", "more than tripled"),
        ("The last ferry left the island shortly before the storm.", "shortly before"),
        ("The harbour board sold two of its oldest wooden tugs.", "two of"),
        ("Each of the deckhands earns ninety pounds a day.", "pounds a day"),
        ("The whole crew was proud of the boat.", "proud of"),
    ],
)
def test_no_break_falls_in_what_is_said_as_one(text, whole):
    assert whole in str(one(text)).replace(" !", "")


def count(phrasing, *strengths):
    return sum(boundary.strength in strengths for boundary in phrasing.boundaries)


def test_a_long_sentence_has_fewer_primary_boundaries_than_in_1990():
    assert 0 < count(one(LONG), 3) < count(one(LONG, rules="bf1990"), 3)


def test_a_faster_rate_has_fewer_breaks():
    slow, normal, fast = (count(one(LONG, rate=rate), 2, 3) for rate in ("slow", "normal", "fast"))
    assert slow >= normal > fast


@pytest.mark.parametrize("rate", ["slow", "normal", "fast"])
def test_no_boundary_is_stronger_than_one_above_it(rate):
    nodes = one(f"Well, {LONG}; then, at last, we slept.", rate=rate).boundaries
    assert all(
        a.strength >= b.strength for a in nodes for b in nodes if a.start < b.position < a.end
    )


@pytest.mark.parametrize(
    "name",
    [
        *("left_corner", "clause_corner", "complement", "syntactic_constituency"),
        *("sentential_subject", "verb_balancing", "relative_clause", "verb_adjacency"),
        *("short_phrase", "long_phrase", "initial_phrase", "final_bundling"),
    ],
)
def test_each_rule_of_release_1_0_can_still_be_dropped(name):
    text = (
        "After the storm we met the pilot who had rowed, and a friend of the cook was waiting "
        "on the quay in the cold rain because the boat had sunk."
    )

    def reasons(phrasing):
        return [(boundary.rule, boundary.reason) for boundary in phrasing.boundaries]

    assert reasons(one(text, without=(name,))) != reasons(one(text))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ('"The tide has turned," said the old ferryman.', "said"),
        ("The skipper wanted the heavy anchor raised.", "anchor"),
    ],
)
def test_a_lone_verb_is_not_cut_off(text, word):
    assert after(one(text), word).strength == 1


def test_the_stored_syntax_tree_is_that_of_the_rules():
    """If this fails, run scripts/preparse_rules.py."""
    text = rule_text("refined")
    tree = FileText(text, "refined", RULE_FILES).tree()
    assert preparsed.PATH.read_text("utf-8") == preparsed.as_stored(text, tree)
    assert preparsed.tree_of(text) == tree
    assert preparsed.tree_of(text.replace("+ 18", "+ 19")) is None
