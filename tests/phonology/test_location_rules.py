"""Phonological words and φ-phrases."""

import pytest
from helpers import phi


@pytest.mark.parametrize(
    "expected",
    [
        "A+tired sailor | mended | the+torn blue sail",
        "They+handed+us | the+keys | to+the+boat",
        "The+crew | had+been+waiting | on+the+quay",
        "The+harbour | is | a+safe place",
        "She+gave+up | her+cabin",
        "She+gave | a+key | to+the+cook",
        "Did+the+pilot | want | to+leave?",
        "The+cook | bought | bread and+cheese",
        "The+cook | bought | some bread | and+a+large cheese",
        "We+crossed | a+cold, dark river",
        "The+pilot's daughter | can+easily steer",
        "What did+you+pay+for?",
    ],
)
@pytest.mark.parametrize("rules", ["bf1990", "refined"])
def test_words_and_phi_phrases_from_text(expected, rules):
    assert phi(expected.replace(" | ", " ").replace("+", " "), rules=rules) == expected


RELATIVE = """( (S (NP-SBJ (NP (DT The) (NN boat)) (SBAR (WHNP-1 (WDT that)) (S (NP-SBJ (PRP we))
    (VP (VBD came) (PP (IN on) (NP (-NONE- *T*-1)))))))
    (VP (VBD was) (VP (VBN sold) (NP (-NONE- *-2)))) (. .)))"""


def test_a_wh_trace_ends_a_phonological_word():
    assert phi(RELATIVE, "ptb") == "The+boat | that we+came+on | was+sold."


def test_a_given_parse_decides_what_a_coordinator_joins():
    words = "(S (VP (VB Buy) (NP (NN rope) (CC and) (NN tar))))"
    phrases = "(S (VP (VB Buy) (NP (NP (NN rope)) (CC and) (NP (NN tar)))))"
    assert phi(words, "ptb") == "Buy | rope and+tar"
    assert phi(phrases, "ptb") == "Buy | rope | and+tar"


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        # The auxiliary joins rightward; the name and the lone final verb join leftward.
        ("de", "Der+alte Kapitän Hansen | hat+die+Fähre | in+den+Hafen gebracht."),
        ("de", "Die+Fähre | legt | am+frühen Morgen+ab."),
        ("de", "Die+Köchin | sah+ihn | im+Hafen."),
        ("cs", "Starý kapitán | přivezl | čerstvé ryby | do+přístavu."),
        ("zh", "我们 今天 | 看见+了 | 一条 小船。"),
    ],
)
def test_other_languages(lang, expected):
    text = expected.replace(" | ", " ").replace("+", " ")
    assert phi(text.replace(" ", "") if lang == "zh" else text, lang=lang) == expected
