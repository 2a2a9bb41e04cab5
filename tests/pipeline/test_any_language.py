"""Languages that have no file of their own. The analyses are model-labelled."""

import sys
import warnings

import pytest
from helpers import check_tree, one, phi, record

from prosody_tree import (
    Phraser,
    ProsodyError,
    ProsodyWarning,
    compare,
    draw,
    dumps,
    phrase,
    tableau,
    train,
)
from prosody_tree.base.language import load_language
from prosody_tree.formats.writers import WRITERS
from prosody_tree.text.syllables import syllable_counter
from prosody_tree.web.app import create_app


def conllu(words, spaced=True):
    """Write a sentence from `form/UPOS/head/relation`, with `|` after a word for a break."""
    rows = []
    for k, word in enumerate(words.split(), 1):
        form, upos, head, relation = word.rstrip("|").split("/")
        misc = ["Break=2"] * word.endswith("|") + ["SpaceAfter=No"] * (not spaced)
        rows.append(f"{k}\t{form}\t_\t{upos}\t_\t_\t{head}\t{relation}\t_\t{'|'.join(misc) or '_'}")
    return "\n".join(rows) + "\n\n"


JAPANESE = conllu(
    "猫/NOUN/7/nsubj が/ADP/1/case| 来/VERB/5/acl た/AUX/3/aux "
    "人/NOUN/7/obl に/ADP/5/case 会う/VERB/0/root",
    spaced=False,
)


def omegas(text, lang="und", **options):
    return list(one(text, None, lang=lang, **options).phonological_words)


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("[S [NP wo] [VP he [NP jiu]]]", ["wo", "he", "jiu"]),
        ("[S [NP the] [VP of [NP it]]]", ["the", "of", "it"]),
        ("[VP [V vai] [PP [P a] [NP Roma]]]", ["vai", "a Roma"]),
        ("[VP [PP [NP Kyoto] [P e]] [V iku]]", ["Kyoto e", "iku"]),
        ("[VP [CP [TP [DP Ken] [V kita]] [C to]] [V itta]]", ["Ken", "kita to", "itta"]),
        ("[S [PP [N ie] [P de]] [N hon] [P o] [V yomu]]", ["ie de", "hon o", "yomu"]),
        ("[NP [N cani] [Conj e] [N gatti]]", ["cani", "e gatti"]),
        ("[S [NP inu =ga] [VP al- kitab]]", ["inu =ga", "al- kitab"]),
        ("[TP [T sí]]", ["sí"]),
    ],
)
def test_only_a_tag_makes_a_function_word_and_it_leans_to_its_sister(tree, expected):
    assert omegas(tree) == expected


def test_with_dependencies_a_function_word_leans_to_its_head():
    assert omegas(JAPANESE, "ja") == ["猫が", "来た", "人に", "会う"]
    fixed = "resto/VERB/0/root a/ADP/5/case causa/NOUN/2/fixed di/ADP/2/fixed te/PRON/1/obl"
    assert omegas(conllu(fixed), "it") == ["resto", "a causa di te"]


def test_head_final_phrases_and_a_vp_are_built():
    assert tableau(JAPANESE, "wrap", top=1, lang="ja")[0].syntax == (
        "[S [PP [NP 猫+が]] [VP [PP [NP [S [VP [VP 来+た]]] [NP 人+に]]] 会う]]"
    )


def test_only_a_model_that_asks_for_a_full_parse_gets_a_vp_from_dependencies():
    english = conllu("Gulls/NOUN/2/nsubj eat/VERB/0/root fish/NOUN/2/obj")
    assert "(VP " in dumps(one(english, "conllu"), "ptb")
    assert "(VP " not in dumps(one(english, "conllu", rules="bf1990"), "ptb")


@pytest.mark.parametrize("lang", ["en", "ga"])
def test_every_word_can_be_an_omega(lang):
    tree = "[PP [P to] [NP John]]"
    assert omegas(tree, lang) == ["to John"]
    (found,) = tableau(tree, "match-xp >> match-phi", top=1, lang=lang, leaning=False)
    assert found.candidates[0].structure == "{(to (John))}"
    assert phi(tree, None, lang=lang, leaning=False) == "to John"


def test_the_user_says_which_labels_are_clauses():
    tree = "[ΣP [V chonaic] [TP [DP Seán] [VP [DP madra]]]]"
    flat = "{(chonaic Seán madra)}"
    counts = [
        tableau(tree, "match-xp", candidates=flat, lang="ga", clauses=clauses)[0].candidates[0]
        for clauses in (None, "CP", ["CP", "ΣP"])
    ]
    assert [row.violations["match-xp"] for row in counts] == [3, 4, 4]
    saved = one(tree, None, lang="ga", clauses="CP")
    assert one(dumps(saved, "json"), "json") == saved


@pytest.mark.parametrize(("code", "expected"), [("en-GB", "en"), ("deu", "de"), ("pt_BR", "pt")])
def test_a_code_may_have_a_region_or_three_letters(code, expected):
    assert record(one("[S [NP a] [VP b]]", None, lang=code))["language"] == expected


def test_raw_text_is_refused_with_advice(cli):
    error = cli("phrase", "Tá an bád mall. Tá sé fuar.", "--lang", "ga", status=1).stderr
    assert error.count("Error: TEXT, line 1: there is no parser for the language 'ga'") == 1
    assert "UDPipe" in error
    with pytest.raises(ProsodyError, match="give a code such as"):
        Phraser(lang="Irish")


def test_other_tools_can_be_compared_on_raw_text(file):
    gold, system = file("gold.txt", "Tá an bád | mall."), file("s.txt", "Tá an bád | mall.")
    assert compare(gold, system=system, lang="ga")[0]["f1"] == 100


@pytest.mark.parametrize("model", ["threshold", "salience", "optimality"])
def test_every_output_works(model):
    phrasing = one(JAPANESE, "conllu", lang="ja", model=model)
    assert all(dumps(phrasing, form) for form in WRITERS)
    assert "会う" in draw(phrasing, view="mapping").decode()
    assert one(dumps(phrasing, "json"), "json") == phrasing


@pytest.mark.parametrize("model", ["cart", "template", "boosted"])
@pytest.mark.filterwarnings("ignore:the corpus has only")
def test_a_model_can_be_trained(model, file, tmp_path):
    trained = train(model, file("ja.conllu", JAPANESE * 30), tmp_path / "ja.model", lang="ja")
    (phrasing,) = phrase(JAPANESE, model_file=trained)
    check_tree(phrasing)
    assert str(phrasing).startswith("猫が |")


def test_the_explorer_takes_any_code():
    client = create_app().test_client()
    assert "und" in client.get("/api/choices").json["models"]
    answer = client.post("/api/phrase", json={"text": JAPANESE, "lang": "ja"}).json
    assert answer["phrasing"]["language"] == "ja"


@pytest.mark.parametrize(
    "text",
    [
        "[S [NP wo] [VP he [NP jiu]]]",
        "[ΣP [V díolfaidh] [TP [DP múinteoirí] [VP [DP málaí]]]]",
        "[S [NP [N Taroo] [P ga]] [VP [NP [N hon] [P o]] [V yonda]]]",
        JAPANESE * 3,
    ],
)
def test_what_is_plainly_not_english_gets_one_warning(cli, text):
    assert cli("phrase", text).stderr.count("--lang") == 1
    assert cli("phrase", text, "--lang", "und").stderr == ""


@pytest.mark.parametrize(
    "tree",
    [
        "[S [NP gulls] [VP eat [NP fish]]]",
        "[S [NP Zbigniew] [VP met [NP Siobhán]]]",
        "[S [NP the skuas] [VP harried [NP kittiwakes]]]",
        "[XP a [XP b [XP c]]]",
        "[S [NP I] [VP didn't row]]",
    ],
)
def test_english_gets_none(tree):
    with warnings.catch_warnings(action="error", category=ProsodyWarning):
        assert phrase(tree)


def test_optimality_says_when_the_parse_is_shallow(cli):
    result = cli("phrase", "Loď odplula. Pršelo.", "--lang", "cs", "--ranking", "match")
    assert result.stderr.count("builds no VP or clause") == 1


@pytest.mark.parametrize(
    ("word", "count"),
    {
        "málaí": 2,
        "tʃɪkən": 2,
        "молоко": 3,
        "きょうと": 3,
        "학교": 2,
        "नमस्ते": 3,
        "كتاب": 2,
        "vlk": 1,
    }.items(),
)
def test_syllables_are_estimated_from_the_script(word, count):
    assert syllable_counter(load_language("und")).count(word) == count


@pytest.mark.parametrize(("treebank", "lang"), [("ja-gsd", "ja"), ("it-pud", "it")])
def test_adpositions_lean_their_own_way(shared, shell, treebank, lang):
    file = shared / f"treebanks/{treebank}/dev.conllu"
    checked = shell(sys.executable, shared / "tools/check-leaning", file, lang)
    assert float(checked.stdout.split()[0]) >= 97


def test_slovenian_is_learned_with_no_file_of_its_own(shared, tmp_path):
    model = train("boosted", shared / "corpora/rog/train.conllu", tmp_path / "sl.model", lang="sl")
    assert compare(shared / "corpora/rog/dev.conllu", model_file=model)[0]["f1"] >= 48
