"""Typed trees with features of any name, with symbols for words, and with strong function words."""

import warnings

import pytest
from helpers import one, record

from prosody_tree import ProsodyWarning, phrase, rank, tableau, typology


def seen(tree, lang="und"):
    """The tree as the constraints see it. It must give no warning."""
    with warnings.catch_warnings(action="error", category=ProsodyWarning):
        return tableau(tree, "wrap", top=1, lang=lang)[0].syntax


def omegas(tree, **options):
    words = one(tree, None, **options).phonological_words
    return " ".join(word.replace(" ", "+") for word in words)


@pytest.mark.parametrize(
    ("subject", "features"),
    [
        ("[DP[topic] ka]", ["topic"]),
        ("[DP[animate] ka]", ["animate"]),
        ("[DP[Foc] ka]", ["Foc"]),
        ("[DP[+wh, nom] ka]", ["+wh", "nom"]),
        ("[DP[+wh -def] ka]", ["+wh", "-def"]),
        ("[DP[case=erg][3sg] ka]", ["case=erg", "3sg"]),
        ("[DP[contrastive topic] [N ka]]", ["contrastive topic"]),
        ("[.DP[topic] ka ]", ["topic"]),
    ],
)
def test_a_label_takes_any_feature(subject, features):
    phrasing = one(f"[TP {subject} [VP lo]]", None, lang="und")
    assert (phrasing.text, record(phrasing)["syntax"][1]["features"]) == ("ka lo", features)


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("[NP[N ka]]", "[NP ka]"),
        ("[S[NP[ka]] [VP[lo] [NP[mi]]]]", "[S [NP ka] [VP lo [NP mi]]]"),
        ("[VP[lo][NP mi]]", "[VP lo [NP mi]]"),
        ("[S[ka lo] [VP mi]]", "[S [ka lo] [VP mi]]"),
        ("(TP (DP[+wh, nom] ka) (VP lo))", "[TP [DP[+wh, nom] ka] [VP lo]]"),
    ],
)
def test_a_bracket_that_touches_a_label_may_still_hold_words(tree, expected):
    assert seen(tree) == expected


def test_a_feature_that_could_be_a_word_is_reported():
    with pytest.warns(ProsodyWarning, match="'lo' was taken for a feature; if it is a word, put"):
        assert omegas("[VP[lo] [NP mi]]", lang="und") == "mi"


@pytest.mark.parametrize("lang", ["und", "en"])
@pytest.mark.parametrize(
    "tree",
    [
        "[VP V [NP N] [NP N]]",
        "[TP DP T [vP v [VP V DP]]]",
        "[XP a [XP b [XP c [XP d [XP e [XP i]]]]]]",
        "[XP r [XP s [XP t]]]",
        "[XP F [YP G] [ZP Q]]",
        "[XP a [c d]]",
        "[[A B] C]",
        "[PP P [DP D [NP N1] [NP N[F]]]]",
    ],
)
def test_a_schematic_tree_keeps_every_leaf(tree, lang):
    assert seen(tree, lang) == tree


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("[VP [V] [NP [N]]]", "[VP V [NP N]]"),
        ("(XP a (XP e))", "[XP a [XP e]]"),
        ("[VP V [NP t] [NP N] [NP e_i] [NP pro]]", "[VP V [NP N]]"),
        ("[PP [P a] [NP b]]", "[PP [NP a+b]]"),
        ('[VP "V" [NP Ida]]', "[VP V [NP Ida]]"),
    ],
)
def test_a_schematic_tree_can_have_traces_and_function_words(tree, expected):
    assert seen(tree) == expected


@pytest.mark.parametrize("options", [{}, {"ranking": "match"}])
@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("[S [NP we]F [VP [V called] [NP Tom]]]", "we called Tom"),
        ("[S [NP Tom] [VP [V called] [NP us_F]]]", "Tom called us"),
        ("[S [NP Tom] [T can[+focus]] [VP row]]", "Tom can row"),
        ("[S [NP Tom] [VP [V waved] [PP to [NP us]F]]]", "Tom waved to+us"),
        ("[S [NP Tom] [VP called us]F]", "Tom called+us"),
        ("[S [NP[-F] we] [VP rowed]]", "we+rowed"),
        ("[S [NP[3sg, F] she] [VP rowed]]", "she+rowed"),
        ("(S (NP-FOC (PRP we)) (VP (VBD rowed)))", "we rowed"),
    ],
)
def test_a_focused_function_word_does_not_lean(tree, expected, options):
    assert omegas(tree, **options) == expected


def test_a_focused_function_word_keeps_its_mark():
    assert seen("[S [NP we]F [VP rowed]]", "en") == "[S [NP[F] we] [VP rowed]]"


def test_the_rules_of_1990_know_no_focus():
    assert omegas("[S [NP we]F [VP rowed]]", rules="bf1990") == "we+rowed"


STRANDED = [
    "[VP [V wait] [PP [P for] [NP t]]]",
    "[VP wait [PP for <what>]]",
    "[VP [V wait] [PP [P' [P for]]]]",
    "(VP (VB wait) (PP (IN for) (NP (-NONE- *T*-1))))",
    "(VP (VB wait) (PP (IN for) (NP (-NONE- *))))",
]


@pytest.mark.parametrize("lang", ["en", "und"])
@pytest.mark.parametrize("tree", STRANDED)
def test_a_stranded_preposition_is_strong_under_a_ranking(tree, lang):
    assert omegas(tree, ranking="match", lang=lang) == "wait for"


@pytest.mark.parametrize("rules", ["bf1990", "refined"])
@pytest.mark.parametrize("tree", STRANDED)
def test_a_stranded_preposition_leans_left_under_rules(tree, rules):
    assert omegas(tree, rules=rules) == "wait+for"


def test_a_preposition_with_an_object_leans_despite_a_trace():
    tree = "[VP [V wait] [PP [NP t] [P for] [NP Tom]]]"
    assert omegas(tree, ranking="match") == "wait for+Tom"


DOUBTFUL = "[CP [C] [TP [DP e] [T' T [VP [V ka] [DP e] [DP lo]]]]]"


@pytest.mark.parametrize(
    "run",
    [
        lambda: tableau(f"{DOUBTFUL}\n{DOUBTFUL}", "match-xp", lang="und"),
        lambda: rank([(DOUBTFUL, "ka | lo")] * 2, "match-xp, bin-min", lang="und"),
        lambda: typology([DOUBTFUL] * 2, "match-xp, bin-min", lang="und"),
    ],
)
def test_each_doubtful_silent_leaf_is_named_once(run):
    with pytest.warns(ProsodyWarning, match='if it is spoken, write ".+" in double') as caught:
        run()
    named = [str(warning.message).split("the leaf ")[1].split()[0] for warning in caught]
    assert named == ["C", "e", "T"]


def test_quotes_have_a_doubtful_leaf_spoken():
    assert seen('[TP [DP "e"] [T\' "T" [VP ka]]]') == "[TP [DP e] T [VP ka]]"


@pytest.mark.parametrize("leaf", ["t", "t_i", "pro", "PRO", "∅", "*T*-1", "<Ida>", "~Ida~", "e_i"])
def test_an_obvious_trace_gets_no_warning(leaf):
    assert seen(f"[VP ka [DP {leaf}]]") == "[VP ka]"


@pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")
def test_phrase_does_not_warn_of_silent_leaves():
    assert phrase(DOUBTFUL, lang="und", ranking="match")[0].text == "ka lo"
