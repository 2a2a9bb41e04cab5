"""The explorer's routes. They serve its own page and are no public interface."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from flask import Response, abort, jsonify

import prosody_tree
from prosody_tree import Phraser, Phrasing
from prosody_tree.library import catalogue, explorer, workbench
from prosody_tree.library.workbench import Workbench
from prosody_tree.web import fields
from prosody_tree.web.control_names import for_the_page
from prosody_tree.web.fields import each, field

_LATEX = "application/x-tex"
_DOWNLOADS = {"svg": "image/svg+xml", "pdf": "application/pdf"}
_DOWNLOADS |= dict.fromkeys(("tex", "forest", "tableau"), _LATEX) | {"ranking": "text/plain"}
# Python has one warning filter for all threads, so only one request at a time may change it.
_WARNING_FILTER = threading.RLock()


@contextmanager
def _collect_warnings() -> Iterator[list[str]]:
    """Every route that may warn needs this, or its warnings would go to another request."""
    with _WARNING_FILTER, explorer.collect_warnings() as messages:
        yield messages


def choices() -> Response:
    """List what ships, for the page's menus."""
    return jsonify(catalogue.menus() | workbench.menus())


@_collect_warnings()
def phrase() -> Response:
    """Phrase the text, and give one of its sentences in every form that the page shows."""
    with _collect_warnings() as of_text:
        phrasing, number, count = _chosen_sentence()
        answer = _forms(phrasing) if phrasing else {}
    phraser, of_rules = _phraser(**fields.options())
    draft = fields.draft()
    return jsonify(
        **answer,
        rule_names=phraser.rule_names,
        own_constraints=draft.own_meanings() if draft else {},
        sentence=number,
        sentences=count,
        warnings=list(dict.fromkeys(map(for_the_page, of_rules + of_text))),
    )


@_collect_warnings()
def gold() -> Response:
    """Write the user's own boundaries as a line of marked text."""
    marks = {k: strength for k, strength in enumerate(each("strengths", int)) if strength}
    return jsonify(line=_required_sentence().marked(marks))


@_collect_warnings()
def win() -> Response:
    """Give the rankings under which a candidate wins, or the reason that there is none."""
    found = _workbench(_required_sentence()).rankings_for(field("drawn", str, ""))
    return jsonify(
        strata=found.strata,
        needed=list(map(str, found.needed)),
        ties=found.forms[0].count - 1,
        pairs=[{"loser": pair.loser, "prefers": pair.prefers} for pair in found.pairs],
    )


@_collect_warnings()
def grammar() -> Response:
    """Give the text of a ranking file in the parts that the page edits."""
    return jsonify(workbench.Draft.of_file(field("file", str, ""))._asdict())


@_collect_warnings()
def download() -> Response:
    """Give the chosen sentence, its tableau or the grammar as a file."""
    if (form := field("format", str)) not in _DOWNLOADS:
        abort(400, f"The format must be one of {', '.join(_DOWNLOADS)}.")
    if form == "ranking":
        draft = fields.draft() or abort(400, "There is no grammar.")
        return Response(draft.file(), mimetype=_DOWNLOADS[form])
    phrasing, view = _required_sentence(), field("view", str, "prosody")
    if form == "tableau":
        to, tableau = field("to", str, "latex"), _workbench(phrasing).tableau(fields.listing())
        kind = _LATEX if to == "latex" else "text/plain"
        return Response(prosody_tree.dumps(tableau, to), mimetype=kind)
    content: str | bytes
    if form == "forest" or (form, view) == ("tex", "prosody"):  # the easier of the two to edit
        content = prosody_tree.dumps(_as_drawn(phrasing), "forest")
    else:
        content = prosody_tree.draw(_as_drawn(phrasing), form, view=view)
    return Response(content, mimetype=_DOWNLOADS[form])


@lru_cache(32)
def _phraser(**options: Any) -> tuple[Phraser, list[str]]:
    with _collect_warnings() as messages:
        phraser = Phraser(**options)
    return phraser, messages


def _chosen_sentence() -> explorer.ChosenSentence:
    phraser, _ = _phraser(**(options := fields.options()))
    # An edit may have removed a rule that was switched off.
    if without := tuple(n for n in phraser.rule_names if n in field("without", list, [])):
        phraser, _ = _phraser(**options, without=without)
    reading = field("from", str), field("column", str, ""), field("tier", str, "")
    return explorer.phrase_one(phraser, field("text", str, ""), field("sentence", int, 0), *reading)


def _required_sentence() -> Phrasing:
    return _chosen_sentence()[0] or abort(400, "There is no sentence.")


def _workbench(phrasing: Phrasing) -> Workbench:
    options = fields.options() | {"model": "optimality", "rules_text": None}
    return Workbench(phrasing, _phraser(**options)[0])


def _as_drawn(phrasing: Phrasing) -> Phrasing:
    candidate = field("drawn", str)
    return _workbench(phrasing).drawn(candidate) if candidate else phrasing


def _forms(own: Phrasing) -> dict[str, object]:
    """A sentence that is too long for a tableau still has its tree."""
    phrasing, tableau = _as_drawn(own), None
    if fields.options()["ranking"]:
        tableau = _workbench(own).for_the_page(fields.listing())
        tableau["note"] = for_the_page(tableau["note"])
        tableau["refused"] = {x: for_the_page(y) for x, y in tableau.get("refused", {}).items()}
    return {
        "marked": str(phrasing),
        "phrasing": json.loads(prosody_tree.dumps(phrasing, "json")),
        "explanation": prosody_tree.dumps(phrasing, "explanation"),
        "svg": prosody_tree.draw(phrasing, view=field("view", str, "prosody")).decode(),
        "tableau": tableau,
    }
