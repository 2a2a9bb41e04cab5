"""Input formats, encodings and limits."""

import unicodedata

import pytest
from helpers import one, phi, record

from prosody_tree import dumps
from prosody_tree.base import limits

PHI = "The+old pilot | didn't+see | the+boat."
PENN = """( (S (NP-SBJ-1 (DT The) (JJ old) (NN pilot))
    (VP (VBD did) (RB n't) (VP (VB see) (NP (DT the) (NN boat)) (ADVP (-NONE- *))))
    (. .)) )"""


def conllu(*rows):
    """Fill out rows of id, form, UPOS, XPOS, head, relation and MISC."""
    cells = (row.split() for row in rows)
    return "".join(
        "\t".join([i, f, "_", u, x, "_", h, r, "_", m]) + "\n" for i, f, u, x, h, r, m in cells
    )


ROWS = [
    "1 The DET DT 3 det _",
    "2 old ADJ JJ 3 amod _",
    "3 pilot NOUN NN 6 nsubj _",
    "4-5 didn't _ _ _ _ _",
    "4 did AUX VBD 6 aux _",
    "5 n't PART RB 6 advmod _",
    "6 see VERB VB 0 root _",
    "6.1 saw VERB VBD _ _ _",
    "7 the DET DT 8 det _",
    "8 boat NOUN NN 6 obj SpaceAfter=No",
    "9 . PUNCT . 6 punct _",
]
UPOS_ONLY = [" ".join([*row.split()[:3], "_ _ _", row.split()[-1]]) for row in ROWS]


@pytest.mark.parametrize(
    "text",
    [
        "The old pilot didn't see the boat.",
        "The/DT old/JJ pilot/NN did/VBD n't/RB see/VB the/DT boat/NN ./.",
        "The_DET old_ADJ pilot_NOUN did_AUX n't_PART see_VERB the_DET boat_NOUN ._PUNCT",
        "The/dt old/jj pilot/nn did/vbd n't/rb see/vb the/dt boat/nn ./.",
        "s1\tThe old pilot || didn't see the boat.",
        "[TP [DP_i The old pilot] [T' [T ∅] [VP [DP t_i] didn't see [DP the boat.]]]]",
        PENN,
        "# a comment\n(ROOT\n" + PENN[1:],
        "[S [NP The old pilot] [VP didn't [V see] [NP the boat.]]]",
        "[.S [.NP [.Det The ] [.Adj old ] [.N pilot ] ] [.VP didn't see [.NP the boat ] ] . ]",
        "# sent_id = 1\n" + conllu(*ROWS),
        conllu(*UPOS_ONLY),
        conllu(*ROWS).replace("\t", "  "),
    ],
)
def test_each_format_is_detected_and_gives_the_same_phrases(text):
    assert phi(text, None) == PHI


@pytest.mark.parametrize(
    "text",
    [
        "(A) comes first.",
        "[Laughs] No.",
        "and/or w/o km/s",
        "{this} is text",
        "# Harbour news",
        "(IP addresses) are numbers.",
        "1 cup of flour and about 0 eggs go in",
    ],
)
def test_prose_is_not_mistaken_for_another_format(text):
    assert one(text, None).text == text


def test_constituents_come_from_dependencies():
    rows = (
        "1 Boats NOUN NNS 4 nsubj _",
        "2 from ADP IN 3 case _",
        "3 Leith PROPN NNP 1 nmod _",
        "4 sank VERB VBD 0 root _",
    )
    spans = [tuple(c.values()) for c in record(one(conllu(*rows), "conllu"))["syntax"]]
    assert spans == [
        ("S", 0, 4),
        ("NP", 0, 3),
        ("NP", 0, 1),
        ("PP", 1, 3),
        ("NP", 2, 3),
        ("VP", 3, 4),
    ]


def test_a_multiword_token_keeps_its_written_form():
    rows = (
        "1-2 zum _ _ _ _ _",
        "1 zu ADP APPR 3 case _",
        "2 dem DET ART 3 det _",
        "3 Hafen NOUN NN 0 root _",
    )
    assert phi(conllu(*rows), "conllu", lang="de") == "zum+Hafen"


@pytest.mark.parametrize(
    ("name", "good", "bad", "fault"),
    [
        (
            "a.mrg",
            "(S (NN Rain))\n",
            "(S (NP (DT a) (NN)) (VP (VBD fell))\n",
            "line 2, column 15: NN has no word",
        ),
        (
            "a.mrg",
            "(S (NN Rain))\n",
            "(S (NP (NN snow))\n",
            "line 2, column 1: this tree lacks 1 closing",
        ),
        ("a.mrg", "(S (NN Rain))\n", "snow)\n", "line 2, column 1: 'snow' stands outside"),
        ("a.tagged", "Rain/NN\n", "It/PRP snows\n", "line 2, column 8: 'snows' has no tag"),
        ("a.conllu", conllu("1 Rain X NN 0 root _") + "\n", "1\tsnow\n\n", "line 3: expected 10"),
        (
            "a.conllu",
            conllu("1 Rain X NN 0 root _") + "\n",
            conllu("1 a X _ 2 x _", "2 b X _ 1 x _") + "\n",
            "line 3: the heads form a cycle",
        ),
        (
            "a.txt",
            "Rain\n\n",
            "snow " * 2600 + "\n\n",
            "line 3: this sentence has 2,600 words, and the limit is 2,500",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_record_is_reported_and_the_others_are_written(
    cli, file, name, good, bad, fault
):
    result = cli("phrase", "-i", file(name, good + bad + good), status=1)
    assert result.stdout == "Rain\nRain\n"
    assert f"{name}, {fault}" in result.stderr


CLEAN = {
    "en": "The café’s owner—a Dane—left.\nIt rained.\n",
    "cs": "Příliš těžká loď odplula.\n",
    "zh": "渡船今天晚到了。\n",
}


@pytest.mark.parametrize(
    ("lang", "encoding"),
    [
        *(
            ("en", name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        ("cs", "cp1250"),
        ("zh", "gb18030"),
        ("zh", "utf-16"),
    ],
)
def test_encodings(cli, file, lang, encoding):
    saved = file("a.txt", CLEAN[lang].encode(encoding))
    clean = cli("phrase", CLEAN[lang], "--lang", lang).stdout
    assert cli("phrase", "-i", saved, "--lang", lang).stdout == clean


@pytest.mark.parametrize(
    "retype",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\xa0"),
        lambda text: f"\x1b[32m{text}\x1b[0m",
        lambda text: unicodedata.normalize("NFD", text),
    ],
)
def test_other_ways_of_typing(cli, retype):
    clean = cli("phrase", "--from", "lines", stdin=CLEAN["en"]).stdout
    assert cli("phrase", "--from", "lines", stdin=retype(CLEAN["en"]).encode()).stdout == clean


def test_a_guessed_code_page_is_announced_and_can_be_overridden(cli, file):
    path = file("a.txt", "Łódź\n".encode("cp1250"))
    assert "read as cp1252" in cli("phrase", "-i", path).stderr
    assert cli("phrase", "-i", path, "--encoding", "cp1250").output == "Łódź\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\n", "a PDF file"),
        (b"PK\x03\x04word/", "DOCX"),
        (b"\x7fELF\x02\x01\x01", "binary data"),
        ("é à ü ç\n".encode() + b"\xff\n", "line 2: byte 0xff is not utf-8"),
    ],
)
def test_what_is_not_text_is_named(cli, file, content, cause):
    assert cause in cli("phrase", "-i", file("a", content), status=1).stderr


def test_a_stray_control_character_is_passed_over_with_one_warning(cli, file):
    trees = "(S (NN Ra\x02in))\n(S (NN Snow) (SYM \x13))\n(S (NN Sun\x00))\n" + "(NN Fog)\n" * 20
    result = cli("phrase", "-i", file("a.mrg", trees))
    assert result.stdout.startswith("Rain\nSnow \ufffd\nSun\nFog\n")
    assert result.stderr.count("Warning") == 1
    assert "a.mrg, line 1, column 10: the control character 0x02" in result.stderr


def test_the_smallest_inputs(cli, file):
    assert cli("phrase", "-i", file("empty.txt", "")).output == ""
    assert cli("phrase", "...").output == "...\n"
    assert cli("phrase", "Yes.", "--to", "brackets").output == "(φ (ω Yes.))\n"


@pytest.mark.parametrize("piece", ["the end of", "we sail and", "ropes,"])
def test_the_longest_sentence_needs_no_recursion(piece):
    words = (piece.split() * 2500)[: limits.SENTENCE["words"]]
    phrasing = one(" ".join(words))
    assert one(dumps(phrasing, "json"), "json") == phrasing
    for form in "brackets", "forest", "ssml", "textgrid", "conllu", "csv", "explanation":
        assert dumps(phrasing, form).count(words[0].strip(",")) >= words.count(words[0])
