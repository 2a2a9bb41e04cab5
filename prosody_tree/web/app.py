"""The explorer's routes. They serve its own page and are no public interface.

A request names bundled things only, or carries its text with it; none can name a path.
"""

import json
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

import prosody_tree
from prosody_tree import Phraser, Phrasing, ProsodyError

MAX_REQUEST = 100_000  # bytes
_LOOPBACK = ["127.0.0.1", "localhost"]
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# Windows takes types from its registry, where .js can be text/plain. A browser would not run that.
_TYPES = {".js": "text/javascript", ".css": "text/css"}
_DOWNLOADS = {"svg": "image/svg+xml", "pdf": "application/pdf", "forest": "application/x-tex"}


def create_app() -> Flask:
    """Return the explorer, which answers only to loopback names and to its own page."""
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MAX_REQUEST, TRUSTED_HOSTS=_LOOPBACK)
    app.before_request(_refuse_other_sites)
    app.after_request(_add_headers)
    app.register_error_handler(ProsodyError, _input_error)
    app.register_error_handler(HTTPException, _http_error)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    app.add_url_rule("/api/choices", view_func=choices)
    for view in phrase, gold, download:
        app.add_url_rule(f"/api/{view.__name__}", view_func=view, methods=["POST"])
    return app


def _refuse_other_sites() -> None:
    if request.origin and urlsplit(request.origin).netloc != request.host:
        abort(403, "The explorer answers only its own page.")


def _add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if response.status_code == 200 and (kind := _TYPES.get(PurePosixPath(request.path).suffix)):
        response.mimetype = kind
    return response


def _input_error(error: ProsodyError) -> tuple[Response, int]:
    _, line, column = place = error.place
    fault = {"error": str(error), "in_rules": bool(place.source), "line": line, "column": column}
    return jsonify(fault), 422


def _http_error(error: HTTPException) -> tuple[Response, int]:
    too_large = f"The text and rules are over the explorer's limit of {MAX_REQUEST:,} bytes."
    return jsonify(error=too_large if error.code == 413 else error.description), error.code or 500


def _field(name: str, kind: type, default: Any = None) -> Any:
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, "The request must be a JSON object.")
    value = body.get(name)
    if value is not None and type(value) is not kind:
        abort(400, f"The field {name!r} must be of type {kind.__name__}.")
    return default if value is None else value


_phraser = lru_cache(32)(Phraser)


def _chosen_phraser() -> tuple[Phraser, tuple[str, ...]]:
    """Return the phraser, and the names of its rules with those that are switched off."""
    options = {name: _field(name, str) for name in ("lang", "model", "rate", "rules_text")}
    names = _phraser(**options).rule_names
    # An edit may have removed a rule that was switched off.
    without = tuple(name for name in names if name in _field("without", list, []))
    return _phraser(**options, without=without) if without else _phraser(**options), names


def _chosen_sentence() -> tuple[Phrasing | None, int, int]:
    """Return the chosen sentence's phrasing, its number from 0, and how many the text has."""
    phrasings = _chosen_phraser()[0].phrase(_field("text", str, ""))
    number = max(min(_field("sentence", int, 0), len(phrasings) - 1), 0)
    return phrasings[number] if phrasings else None, number, len(phrasings)


def _required_sentence() -> Phrasing:
    return _chosen_sentence()[0] or abort(400, "There is no sentence.")


def choices() -> Response:
    """List what ships, for the page's menus."""
    rules = {name: prosody_tree.rule_text(name) for name in prosody_tree.bundled_rule_sets()}
    return jsonify(models=prosody_tree.bundled_models(), rules=rules)


def phrase() -> Response:
    """Phrase the text, and give one of its sentences in every form that the page shows."""
    phrasing, number, count = _chosen_sentence()
    answer = {"rule_names": _chosen_phraser()[1], "sentence": number, "sentences": count}
    if phrasing is None:
        return jsonify(answer)
    return jsonify(
        **answer,
        marked=str(phrasing),
        phrasing=json.loads(prosody_tree.dumps(phrasing, "json")),
        explanation=prosody_tree.dumps(phrasing, "explanation"),
        svg=prosody_tree.draw(phrasing, view=_field("view", str, "prosody")).decode(),
    )


def gold() -> Response:
    """Write the user's own boundaries as a line of marked text."""
    strengths = _field("strengths", list, [])
    if not all(type(strength) is int for strength in strengths):
        abort(400, "The strengths must be whole numbers.")
    marks = {position: strength for position, strength in enumerate(strengths) if strength}
    return jsonify(line=_required_sentence().marked(marks))


def download() -> Response:
    """Give the chosen sentence as a file."""
    if (form := _field("format", str)) not in _DOWNLOADS:
        abort(400, f"The format must be one of {', '.join(_DOWNLOADS)}.")
    phrasing = _required_sentence()
    if form == "forest":
        return Response(prosody_tree.dumps(phrasing, form), mimetype=_DOWNLOADS[form])
    picture = prosody_tree.draw(phrasing, form, view=_field("view", str, "prosody"))
    return Response(picture, mimetype=_DOWNLOADS[form])
