"""The page's messages name its controls, and no flag."""

import json

import pytest
from helpers import grid

from prosody_tree import dumps, phrase
from prosody_tree.web.app import create_app

TREE = "[S [NP cats] [VP purr]]"
RANKED = {"text": TREE, "model": "optimality", "strata": [["wrap"]]}


def messages(request, route="phrase"):
    answer = create_app().test_client().post(f"/api/{route}", json=request).json
    tableau = answer.get("tableau") or {}
    shown = [answer.get("error"), answer.get("warnings"), tableau.get("refused")]
    return json.dumps(shown, ensure_ascii=False)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"text": "渡船晚到了。"}, 'if so, choose Chinese under Language"'),
        ({"text": "[S [NP cailín beag] [VP chonaic madra mór]]"}, 'its language under Language"'),
        ({"text": "a " * 2600}, "choose lines under Format"),
        ({"text": "Row <b>on</b>."}, "name the format under Format"),
        ({"text": "id,text,prompt\na,Row.,Go."}, "name one under Column"),
        ({"text": "id,text,n\na,Row on.,1", "column": "n"}, "of sentences under Column"),
        ({"text": grid({"x": "a:1", "y": "b:1"})}, "name one under Tier"),
        ({"text": "Row.", "column": "2"}, "Column applies only"),
        ({"text": "Row.", "tier": "x"}, "Tier applies only"),
        ({"text": "Row.", "model": "cart", "rate": "fast"}, "Rate does not apply"),
        (RANKED | {"rate": "fast"}, "Rate makes no difference"),
        (RANKED | {"text": "Row.", "parser": "speech"}, "choose a full parser if Parser has one"),
        (RANKED | {"gen": ["phi-root"], "candidates": ["{(cats) (purr)}"]}, "by GEN phi-root"),
        (RANKED | {"candidates": ["{(cats) {(purr)}}"]}, "only with GEN recursive-iota"),
    ],
)
def test_a_message_names_the_control(body, words):
    shown = messages(body)
    assert words in shown
    assert "--" not in shown


@pytest.mark.parametrize(
    ("lang", "words"),
    [
        ("cs", "choose Czech under Language"),
        ("ga", "choose Any other under Language, and type ga under Code"),
    ],
)
def test_a_language_is_named_as_the_menu_names_it(lang, words):
    assert words in messages({"text": dumps(phrase(TREE, lang=lang), "json"), "lang": "en"})


def test_a_download_names_the_control():
    body = RANKED | {"weights": [1], "listing": "phrasings", "format": "tableau", "to": "otsoft"}
    assert "not for sets of breaks" in messages(body, "download")
