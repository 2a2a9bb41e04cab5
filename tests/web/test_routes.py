"""The explorer's routes, and what they refuse."""

import pytest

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


def test_a_path_in_a_request_is_never_opened(client, file):
    path = str(file("secret.rules", "private words"))
    plain = client.post("/api/phrase", json={"text": TEXT}).json
    named = dict.fromkeys(("rules", "model_file", "parser_model"), path)
    assert client.post("/api/phrase", json={"text": TEXT, **named}).json == plain
    for field in "text", "lang", "model", "rules_text":
        assert "private" not in client.post("/api/phrase", json={"text": TEXT, field: path}).text


@pytest.mark.parametrize(
    ("route", "body", "status"),
    [
        ("phrase", [], 400),
        ("phrase", {"text": 5}, 400),
        ("phrase", {"text": "(S (NP"}, 422),
        ("phrase", {"text": "a \ud800 b"}, 422),
        ("phrase", {"text": TEXT, "view": "x"}, 422),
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
