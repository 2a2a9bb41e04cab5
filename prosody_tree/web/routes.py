"""The explorer's routes. They serve its own page and are no public interface.

A request names bundled things only, or carries its text with it; none can name a path.
"""

import json
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from flask import Response, abort, jsonify, request

import prosody_tree
from prosody_tree import Phraser, Phrasing, ProsodyError, ProsodyWarning, Tableau
from prosody_tree.library import exploring

_LATEX = "application/x-tex"
_DOWNLOADS = {"svg": "image/svg+xml", "pdf": "application/pdf"}
_DOWNLOADS |= dict.fromkeys(("tex", "forest", "tableau"), _LATEX)
# Python has one warning filter for all threads, so only one request at a time may change it.
_WARNING_FILTER = threading.RLock()


def choices() -> Response:
    """List what ships, for the page's menus."""
    return jsonify(exploring.menus())


def phrase() -> Response:
    """Phrase the text, and give one of its sentences in every form that the page shows."""
    with _warnings_kept() as of_text:
        phrasing, number, count = _chosen_sentence()
        answer = _forms(phrasing) if phrasing else {}
    phraser, of_rules = _phraser(**_options())
    return jsonify(
        **answer,
        rule_names=phraser.rule_names,
        sentence=number,
        sentences=count,
        warnings=list(dict.fromkeys(of_rules + of_text)),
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
    phrasing, view = _required_sentence(), _field("view", str, "prosody")
    content: str | bytes
    if form == "tableau":
        content = prosody_tree.dumps(_tableau(phrasing), "latex")
    elif form == "forest" or (form, view) == ("tex", "prosody"):  # the easier of the two to edit
        content = prosody_tree.dumps(phrasing, "forest")
    else:
        content = prosody_tree.draw(phrasing, form, view=view)
    return Response(content, mimetype=_DOWNLOADS[form])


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


def _options() -> dict[str, Any]:
    options = {n: _field(n, str) for n in ("lang", "model", "rate", "rules_text", "parser")}
    if options["parser"] == "benepar":
        abort(400, "The explorer has only the parsers that ship with it.")
    ranking = _field("ranking", list)  # a list of names, since a string could be a path
    if ranking is not None and not all(type(name) is str for name in ranking):
        abort(400, "The ranking must be a list of names.")
    return options | {"ranking": None if ranking is None else tuple(ranking)}


@contextmanager
def _warnings_kept() -> Iterator[list[str]]:
    """Give a list, which has the block's warnings once it has ended."""
    messages: list[str] = []
    with _WARNING_FILTER, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ProsodyWarning)
        yield messages
    messages += [str(warning.message) for warning in caught if warning.category is ProsodyWarning]


@lru_cache(32)
def _phraser(**options: Any) -> tuple[Phraser, list[str]]:
    with _warnings_kept() as messages:
        phraser = Phraser(**options)
    return phraser, messages


def _chosen_sentence() -> exploring.Chosen:
    phraser, _ = _phraser(**_options())
    # An edit may have removed a rule that was switched off.
    if without := tuple(n for n in phraser.rule_names if n in _field("without", list, [])):
        phraser, _ = _phraser(**_options(), without=without)
    return exploring.chosen(phraser, _field("text", str, ""), _field("sentence", int, 0))


def _required_sentence() -> Phrasing:
    return _chosen_sentence()[0] or abort(400, "There is no sentence.")


def _forms(phrasing: Phrasing) -> dict[str, object]:
    return {
        "marked": str(phrasing),
        "phrasing": json.loads(prosody_tree.dumps(phrasing, "json")),
        "explanation": prosody_tree.dumps(phrasing, "explanation"),
        "svg": prosody_tree.draw(phrasing, view=_field("view", str, "prosody")).decode(),
        "tableau": _cells(phrasing) if _options()["ranking"] else None,
    }


def _tableau(phrasing: Phrasing) -> Tableau:
    options = _options() | {"model": "optimality", "rules_text": None, "rate": None}
    return exploring.tableau_behind(phrasing, _phraser(**options)[0])


def _cells(phrasing: Phrasing) -> dict[str, object]:
    """Return the tableau as data, or why there is none. A long sentence still has its tree."""
    try:
        return exploring.table_of(_tableau(phrasing))
    except ProsodyError as error:
        return {"input": "", "ranking": [], "note": error.cause}
