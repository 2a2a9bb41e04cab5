"""The explorer's routes, and what they refuse."""

import pytest

from prosody_tree import dumps, tableau
from prosody_tree.models.optimality import candidate_set
from prosody_tree.web.app import MAX_REQUEST, create_app

TEXT = "Gulls followed the small green boat."


@pytest.fixture
def client():
    return create_app().test_client()


def test_only_loopback_names_and_our_own_page_are_answered(client):
    assert client.get("/api/choices", headers={"Host": "127.0.0.1:8000"}).status_code == 200
    assert client.get("/api/choices", headers={"Host": "example.org"}).status_code == 400
    assert (
        client.post("/api/phrase", json={}, headers={"Origin": "http://example.org"}).status_code
        == 403
    )
    assert "default-src 'self'" in client.get("/api/choices").headers["Content-Security-Policy"]


def test_the_size_of_a_request_is_capped(client):
    response = client.post("/api/phrase", json={"text": "a" * MAX_REQUEST})
    assert (response.status_code, "limit" in response.json["error"]) == (413, True)


def test_the_workbench_says_what_is_too_much_for_it(client):
    grammar = {"strata": [["match-xp"]], "text": "[NP gulls]\n" * 21}
    inputs = client.post("/api/inputs", json=grammar).json
    assert (len(inputs["rows"]), inputs["note"]) == (20, "These are the first 20 inputs.")
    assert (
        "typology of at most 20 inputs" in client.post("/api/typology", json=grammar).json["error"]
    )
    assert client.post("/api/inputs", json=grammar | {"attested": {"a": 1}}).status_code == 400


def test_an_attested_form_that_gen_rules_out_is_named(client):
    request = {"strata": [["match-xp"]], "gen": ["exhaustive"], "drawn": "{(gulls)}"}
    request["text"] = "[NP gulls]\n[VP eat [NP fish]]"
    request["attested"] = {"[VP eat [NP fish]]": "{eat (fish)}"}
    cause = "this structure is ruled out by GEN exhaustive"
    assert cause in client.post("/api/inputs", json=request).json["rows"][1]["fault"]
    assert f"{{eat (fish)}}: {cause}" in client.post("/api/win", json=request).json["error"]


def test_a_path_in_a_request_is_never_opened(client, file):
    path = str(file("secret.rules", "private words"))
    plain = client.post("/api/phrase", json={"text": TEXT}).json
    named = dict.fromkeys(("rules", "model_file", "parser_model"), path)
    assert client.post("/api/phrase", json={"text": TEXT, **named}).json == plain
    for field in "text", "lang", "model", "rules_text", "parser", "ranking":
        assert "private" not in client.post("/api/phrase", json={"text": TEXT, field: path}).text


@pytest.mark.parametrize(
    ("route", "body", "status"),
    [
        ("phrase", [], 400),
        ("phrase", {"text": 5}, 400),
        ("phrase", {"text": "(S (NP"}, 422),
        ("phrase", {"text": "a \ud800 b"}, 422),
        ("phrase", {"text": TEXT, "view": "x"}, 422),
        ("phrase", {"text": TEXT, "parser": "benepar"}, 400),
        ("phrase", {"text": TEXT, "ranking": [["match-xp"]]}, 400),
        ("phrase", {"text": TEXT, "ranking": ["rules/match.ranking"]}, 422),
        ("phrase", {"text": TEXT, "from": "pdf"}, 422),
        ("phrase", {"text": TEXT, "strata": ["wrap"]}, 400),
        ("phrase", {"text": TEXT, "strata": [["rules/match.ranking"]]}, 422),
        ("phrase", {"text": TEXT, "strata": [["wrap"]], "weights": [1e9]}, 400),
        ("phrase", {"text": TEXT, "strata": [["wrap"]], "gen": ["flat"]}, 422),
        ("phrase", {"text": TEXT, "strata": [["wrap"]], "listing": "all"}, 400),
        ("win", {"text": TEXT, "strata": [["wrap"]], "drawn": "{(a)}"}, 422),
        ("win", {"text": "gulls " * 17, "strata": [["wrap"]], "drawn": ""}, 422),
        ("download", {"text": TEXT, "strata": [["wrap"]], "format": "tableau", "to": "x"}, 422),
        ("download", {"text": TEXT, "format": "ranking"}, 400),
        ("grammar", {"file": "wrap >>"}, 422),
        ("gold", {"text": TEXT, "strengths": [0, "x"]}, 400),
        ("gold", {"text": TEXT, "strengths": [9]}, 422),
        ("download", {"text": "", "format": "svg"}, 400),
        ("download", {"text": TEXT, "format": "exe"}, 400),
    ],
)
def test_a_bad_request_gets_a_message(client, route, body, status):
    response = client.post(f"/api/{route}", json=body)
    assert (response.status_code, bool(response.json["error"])) == (status, True)


def test_scripts_have_their_type_whatever_the_system_says(client, monkeypatch):
    monkeypatch.setattr("mimetypes.guess_type", lambda *_, **__: ("text/plain", None))
    assert client.get("/static/explorer.js").mimetype == "text/javascript"


def test_warnings_reach_the_page_each_time(client):
    for _ in range(2):
        (warning,) = client.post("/api/phrase", json={"text": "渡船晚到了。"}).json["warnings"]
        assert "looks like Chinese" in warning


def test_a_sentence_too_long_for_a_tableau_keeps_its_tree(client):
    text = f"[S {' '.join(['[NP boats]'] * 61)}]"
    answer = client.post("/api/phrase", json={"text": text, "ranking": ["star-phi"]}).json
    assert ("<svg" in answer["svg"], "rows" in answer["tableau"]) == (True, False)
    assert "60" in answer["tableau"]["note"]


@pytest.mark.parametrize(("view", "drawn"), [("prosody", "{forest}"), ("mapping", "{tikzpicture}")])
def test_latex_follows_the_view(client, view, drawn):
    body = {"text": TEXT, "format": "tex", "view": view}
    assert drawn in client.post("/api/download", json=body).text


def test_one_chart_serves_the_tree_and_its_tableau(client, monkeypatch):
    made, search = [], candidate_set.Search
    monkeypatch.setattr(candidate_set, "Search", lambda *given: made.append(1) or search(*given))
    request = {"text": f"Terns dive. {TEXT} Seals bask.", "ranking": ["wrap", "bin-max"]}
    assert client.post("/api/phrase", json=request).json["tableau"]["rows"]
    assert len(made) == 1


@pytest.mark.parametrize("name", ["match", "align-wrap", "reading"])
def test_a_bundled_grammar_is_the_same_in_parts_and_once_downloaded(client, file, name):
    body = {"text": TEXT, **client.get("/api/choices").json["grammars"][name]}
    saved = client.post("/api/download", json={**body, "format": "ranking"}).text
    shown = client.post("/api/download", json={**body, "format": "tableau", "to": "json"}).text
    assert shown == dumps(tableau(TEXT, name), "json")
    assert shown == dumps(tableau(TEXT, file("my.ranking", saved)), "json")


@pytest.mark.parametrize(
    "text",
    [
        *("渡船晚到了。", "Row <b>on</b>.", "[S [NP cailín beag] [VP chonaic madra mór]]"),
        *("id,text,prompt\na,Row.,Go.", "a " * 2600),
    ],
)
def test_no_message_names_a_flag(client, text):
    answer = client.post("/api/phrase", json={"text": text}).json
    (message,) = answer.get("warnings") or [answer["error"]]
    assert ("--" in message, " under " in message) == (False, True)


@pytest.mark.parametrize(
    "text",
    [
        "match-xp = 0.0000004\nstar-phi = 1e-7",
        "match-xp = 250000",
        "leaning none\nclauses S', CP\nmatch-xp",
        "  gen binary\nconstraint mine:\n  one for each phi\nmine >> match-xp",
    ],
)
def test_a_user_s_ranking_file_means_the_same_on_the_workbench(client, file, text):
    body = {"text": TEXT, **client.post("/api/grammar", json={"file": text}).json}
    saved = client.post("/api/download", json={**body, "format": "ranking"}).text
    shown = client.post("/api/download", json={**body, "format": "tableau", "to": "json"}).text
    assert shown == dumps(tableau(TEXT, file("a.ranking", text)), "json")
    assert shown == dumps(tableau(TEXT, file("b.ranking", saved)), "json")
    assert saved.count("gen binary") == text.count("gen binary")


def test_a_repeated_request_has_its_warning_again(client):
    request = {"text": TEXT, "ranking": ["wrap"], "parser": "speech"}
    first, second = (client.post("/api/phrase", json=request).json["warnings"] for _ in "12")
    assert first == second != []
