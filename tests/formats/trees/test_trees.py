"""Trees as treebanks, parsers and linguists write them."""

import pytest
from helpers import check_tree, one, phi, phraser, record

from prosody_tree import ProsodyError, dumps
from prosody_tree.base import limits


def read(text, **options):
    return [(p.id, p.text) for p in phraser(**options).phrase(text)]


def test_penn_helsinki_notes_and_bare_traces_are_not_words():
    text = """( (METADATA (AUTHOR A_PILOT) (DATE 1688)) (CODE <P_3>))

( (IP-MAT (CODE <heading>) (NP-SBJ *con*) (VBD hired)
          (NP-OB1 (D a) (N boat) (CP-REL (WNP-2 0) (C 0)
                  (IP-SUB (NP-SBJ (PRO we)) (VBD came) (PP (P in) (NP *T*-2)))))
          (NP-MSR (NUM 0) (NS times)) (NP *ICH*-1) (VB *) (. .))
  (ID LOG,3.1))"""
    assert read(text) == [("LOG,3.1", "hired a boat we came in 0 times.")]
    assert record(one(text, None))["traces"] == [6]


def test_corenlp_s_printout():
    text = """Document: ID=a.txt (2 sentences, 5 tokens)

Sentence #1 (3 tokens):
Gulls cry.

Tokens:
[Text=Gulls CharacterOffsetBegin=0 CharacterOffsetEnd=5 PartOfSpeech=NNS]

Constituency parse:
(ROOT
  (S (NP (NNS Gulls)) (VP (VBP cry)) (. .)))

Dependency Parse (enhanced plus plus dependencies):
root(ROOT-0, cry-2)

Sentence #2 (2 tokens, sentiment: Neutral):
Rain!
[Text=Rain]
"""
    assert read(text) == [("1", "Gulls cry."), ("2", "Rain!")]
    assert [record(p)["parser"] for p in phraser().phrase(text)] == ["", "neural"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("<DOC>\n<DATE>1996</DATE>\n<S ID=7>\n( (S (NN Rain)) )\n</S>\n</DOC>", [("7", "Rain")]),
        ('<seg id="a">(S (NN Rain))</seg>', [("a", "Rain")]),
        ("x1\t[S [NP Rain] [VP fell]]\nx2\t(S (NN Sun))", [("x1", "Rain fell"), ("x2", "Sun")]),
        ("(4a) [S [NP Rain] [VP fell]]", [("4a", "Rain fell")]),
        ("(ROOT (S (NN Rain) (VBD fell)))\n\nnsubj(fell-2, Rain-1)", [("", "Rain fell")]),
        (
            "(S (PERSON Ida/NNP) (/( rowed/VBD )/) and/or/CC swam/VBD ./.)",
            [("", "Ida (rowed) and/or swam.")],
        ),
        ("[S [NP the A/C] [VP runs 3 km/s]]", [("", "the A/C runs 3 km/s")]),
        ("[S [NP [Pro [I]]] [VP [V [row]] [NP [D [a]] [N [boat]]]]]", [("", "I row a boat")]),
        ("[S [NP [the old boat, roof]] [VP [{sank, sadly}]]]", [("", "the old boat sank, sadly")]),
        ("[S [NP [New York]] [VP [V [sleeps]]]]", [("", "New York sleeps")]),
        ("[S [Name Ida] [Aux will] [v row]]", [("", "Ida will row")]),
        (
            "\\Tree [.S [.NP Ida$_i$ ] [.VP hid her_{i/*j} oar_2. $t_i$ ] ]",
            [("", "Ida hid her oar.")],
        ),
        ("[_S [NP₁ Idaᵢ] [VP saw tᵢ]]", [("", "Ida saw")]),
        ("(S (NN file_a) (SYM *) (CD 0))", [("", "file_a * 0")]),
    ],
)
def test_other_notations(text, expected):
    assert read(text) == expected


def test_the_tags_of_chunks_are_used():
    assert phi("(S (NP Fish/NN swim/NN))", None) == "Fish swim"


def test_a_phrase_with_nothing_in_it_is_still_an_error():
    with pytest.raises(ProsodyError, match="NP has no word"):
        read("[S [NP] [VP ran]]")


@pytest.mark.parametrize(
    "brackets",
    [
        "($( -LRB-) (NN Kahn) ($( -RRB-)",
        "($( () (NN Kahn) ($( ))",
        "($LRB *LRB*) (NN Kahn) ($LRB *RRB*)",
    ],
)
def test_the_german_tag_for_brackets(brackets):
    phrasing = one(f"(VROOT (NP-SB (ART-NK Das) (NN-NK Boot)) {brackets})", None, lang="de")
    assert phrasing.text == "Das Boot (Kahn)"
    written = dumps(phrasing, "ptb")
    assert [t["tag"] for t in record(one(written, None, lang="de"))["tokens"]] == [
        "ART",
        "NN",
        "$(",
        "NN",
        "$(",
    ]


@pytest.mark.parametrize(
    ("lang", "tree", "expected"),
    [
        ("de", "(S (MPN (NE Jan) (NE Peter) (NE Voss)) (VVFIN rudert))", "Jan Peter Voss"),
        ("de", "(SIMPX (NX (NE Jan) (NE Voss)) (VVFIN rudert))", "Jan Voss"),
        (
            "zh",
            "(IP (NP (NP (NN 港口)) (ADJP (JJ 旧)) (NP (NN 渡船))) (VP (VV 沉)))",
            "港口 旧 渡船",
        ),
    ],
)
def test_each_language_knows_its_own_treebank_s_labels(lang, tree, expected):
    assert phi(tree, "ptb", lang=lang).startswith(expected)


def test_treebank_escapes_and_hyphens():
    tree = r"(NP (NML (JJ deep) (HYPH -) (NN sea)) (NN rope) (-LRB- -LRB-) (CD 1\/2) (-RRB- -RRB-))"
    assert one(tree, "ptb").words == ("deep-sea", "rope", "(1/2)")


def test_a_tree_may_be_as_deep_as_the_limit_and_no_deeper():
    def nested(depth):
        return "(NP " * (depth - 1) + "(NN rope)" + ")" * (depth - 1)

    check_tree(one(nested(limits.TREE_DEPTH), "ptb"))
    with pytest.raises(ProsodyError, match="limit of 1,000 levels"):
        one(nested(limits.TREE_DEPTH + 1), "ptb")
