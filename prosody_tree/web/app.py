"""Sets up the explorer's server: its routes, whom it answers, and how it reports an error."""

from pathlib import PurePosixPath
from urllib.parse import urlsplit

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from prosody_tree import ProsodyError
from prosody_tree.library.explorer_sound import MOST_BYTES
from prosody_tree.web import routes
from prosody_tree.web.control_names import for_the_page

MAX_REQUEST = 100_000  # bytes
_LOOPBACK = ["127.0.0.1", "localhost"]
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; media-src blob:; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# Windows takes types from its registry, where .js can be text/plain. A browser would not run that.
_TYPES = {".js": "text/javascript", ".css": "text/css"}


def create_app() -> Flask:
    """Return the explorer, which answers only to loopback names and to its own page."""
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MAX_REQUEST, TRUSTED_HOSTS=_LOOPBACK)
    app.before_request(_refuse_other_sites)
    app.after_request(_add_headers)
    app.register_error_handler(ProsodyError, _input_error)
    app.register_error_handler(HTTPException, _http_error)
    app.add_url_rule("/", "page", lambda: app.send_static_file("index.html"))
    app.add_url_rule("/api/choices", view_func=routes.choices)
    views = routes.phrase, routes.gold, routes.win, routes.grammar, routes.download
    for view in *views, routes.inputs, routes.typology, routes.listen, routes.hear:
        app.add_url_rule(f"/api/{view.__name__}", view_func=view, methods=["POST"])
    return app


def _refuse_other_sites() -> None:
    """Refuse a request that comes from another site's page."""
    if request.origin and urlsplit(request.origin).netloc != request.host:
        abort(403, "The explorer answers only its own page.")


def _add_headers(response: Response) -> Response:
    """Add the security headers to a response, and correct the type of a script or a style sheet."""
    response.headers.update(_HEADERS)
    if response.status_code == 200 and (kind := _TYPES.get(PurePosixPath(request.path).suffix)):
        response.mimetype = kind
    return response


def _input_error(error: ProsodyError) -> tuple[Response, int]:
    """Return the JSON response for an error in the user's input, with its place."""
    source, line, column = error.place
    where = {"source": source, "in_rules": bool(source), "line": line, "column": column}
    return jsonify(error=for_the_page(str(error)), **where), 422


def _http_error(error: HTTPException) -> tuple[Response, int]:
    """Return the JSON response for an HTTP error, such as a request that is too large."""
    too_large = f"The text and rules are over the explorer's limit of {MAX_REQUEST:,} bytes."
    if request.endpoint == "hear":
        too_large = f"The sound is over the explorer's limit of {MOST_BYTES / 1e6:g} MB."
    return jsonify(error=too_large if error.code == 413 else error.description), error.code or 500
