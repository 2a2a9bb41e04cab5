"""The explorer's routes. They serve its own page and are no public interface."""

import base64
import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from flask import Response, abort, jsonify, request

import prosody_tree
from prosody_tree import Phraser, Phrasing
from prosody_tree.library import catalogue, explorer, explorer_sound, workbench
from prosody_tree.library.workbench import Workbench
from prosody_tree.library.workbench_inputs import GrammarInputs, typology_data
from prosody_tree.web import fields
from prosody_tree.web.control_names import for_the_page
from prosody_tree.web.fields import field, list_field

_LATEX = "application/x-tex"
_DOWNLOADS = {"svg": "image/svg+xml", "pdf": "application/pdf"}
_DOWNLOADS |= dict.fromkeys(("tex", "forest", "tableau", "typology"), _LATEX) | {
    "ranking": "text/plain"
}
# Python has one warning filter for all threads, so only one request at a time may change it.
_WARNING_FILTER = threading.RLock()


@contextmanager
def _collect_warnings() -> Iterator[list[str]]:
    """Collect the warnings of a block, while holding a lock that keeps other requests out.

    Every route that may warn needs this, or its warnings would go to another request.
    """
    with _WARNING_FILTER, explorer.collect_warnings() as messages:
        yield messages


def choices() -> Response:
    """Respond with the models, parsers, rules and grammars that the page's menus offer."""
    return jsonify(
        catalogue.menus() | workbench.menus() | {"sound": explorer_sound.sound_choices()}
    )


@_collect_warnings()
def phrase() -> Response:
    """Phrase the text, and give one of its sentences in every form that the page shows."""
    with _collect_warnings() as of_text:
        phrasing, number, count = _chosen_sentence()
        answer = _views_of(phrasing) if phrasing else {}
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
    """Respond with the user's own boundaries for the sentence, as a line of marked text."""
    return jsonify(line=_required_sentence().marked(_own_marks()))


@_collect_warnings()
def listen() -> Response:
    """Respond with a WAV file of the phrasing that is drawn, or of the user's own marks."""
    marks = None if field("strengths", list) is None else _own_marks()
    sound = explorer_sound.said_aloud(_as_drawn(_required_sentence()), marks)
    return Response(sound, mimetype="audio/wav")


@_collect_warnings()
def hear() -> Response:
    """Respond with the pauses and the lengthening in the user's recording of the sentence."""
    most_in_base64 = 4 * (explorer_sound.MOST_BYTES // 3 + 1)
    request.max_content_length = (request.max_content_length or 0) + most_in_base64
    try:
        recording = base64.b64decode(field("sound", str, ""), validate=True)
    except ValueError:
        abort(400, "The field 'sound' must be in base64.")
    return jsonify(explorer_sound.heard_reading(_as_drawn(_required_sentence()), recording))


@_collect_warnings()
def win() -> Response:
    """Give the rankings under which a candidate wins, or the reason that there is none.

    The forms that are attested for the text's other sentences must win too.
    """
    bench = _workbench(_required_sentence())
    others = list(_inputs().attested_inputs(but=bench.input)) if fields.attested() else []
    hierarchy = bench.rankings_for(field("drawn", str, ""), others)
    return jsonify(
        strata=hierarchy.strata,
        needed=list(map(str, hierarchy.needed)),
        ties=hierarchy.forms[0].count - 1,
        forms=[form.structures[0] for form in hierarchy.forms],
        pairs=list(map(asdict, hierarchy.pairs)),
    )


@_collect_warnings()
def inputs() -> Response:
    """Respond with the winner of each sentence of the text, beside any form that is attested."""
    data = _inputs().winners_data()
    for row in data["rows"]:
        row["fault"] = for_the_page(row.get("fault", ""))
    return jsonify(data)


@_collect_warnings()
def typology() -> Response:
    """Respond with the languages that the constraints predict for the sentences of the text."""
    return jsonify(typology_data(_inputs().typology()))


@_collect_warnings()
def grammar() -> Response:
    """Respond with an uploaded ranking file, divided into the parts that the page edits."""
    return jsonify(workbench.Draft.of_file(field("file", str, ""))._asdict())


@_collect_warnings()
def download() -> Response:
    """Give the chosen sentence, its tableau, the typology or the grammar as a file."""
    if (form := field("format", str)) not in _DOWNLOADS:
        abort(400, f"The format must be one of {', '.join(_DOWNLOADS)}.")
    if form == "ranking":
        draft = fields.draft() or abort(400, "There is no grammar.")
        return Response(draft.file_text(), mimetype=_DOWNLOADS[form])
    phrasing, view = _required_sentence(), field("view", str, "prosody")
    if form in ("tableau", "typology"):
        to = field("to", str, "latex")
        result = (
            _inputs().typology()
            if form == "typology"
            else _workbench(phrasing).tableau(fields.listing())
        )
        return Response(
            prosody_tree.dumps(result, to), mimetype=_LATEX if to == "latex" else "text/plain"
        )
    content: str | bytes
    if form == "forest" or (form, view) == ("tex", "prosody"):  # the easier of the two to edit
        content = prosody_tree.dumps(_as_drawn(phrasing), "forest")
    else:
        content = prosody_tree.draw(_as_drawn(phrasing), form, view=view)
    return Response(content, mimetype=_DOWNLOADS[form])


@lru_cache(32)
def _phraser(**options: Any) -> tuple[Phraser, list[str]]:
    """Return a cached `Phraser` for the options, with the warnings that building it gave."""
    with _collect_warnings() as messages:
        phraser = Phraser(**options)
    return phraser, messages


def _chosen_sentence() -> explorer.ChosenSentence:
    """Phrase the sentence that the request chooses, with the options that it gives."""
    phraser, _ = _phraser(**(options := fields.options()))
    # An edit may have removed a rule that was switched off.
    if without := tuple(n for n in phraser.rule_names if n in field("without", list, [])):
        phraser, _ = _phraser(**options, without=without)
    text, number = field("text", str, ""), field("sentence", int, 0)
    return explorer.phrase_one(phraser, text, number, *fields.input_settings())


def _required_sentence() -> Phrasing:
    """Return the phrasing of the chosen sentence, or refuse the request if the text has none."""
    return _chosen_sentence()[0] or abort(400, "There is no sentence.")


def _own_marks() -> dict[int, int]:
    """Return the strength of each boundary that the user has marked, by its position."""
    return {k: strength for k, strength in enumerate(list_field("strengths", int)) if strength}


def _workbench(phrasing: Phrasing) -> Workbench:
    """Return a `Workbench` for a sentence, under the grammar in the request."""
    return Workbench(phrasing, _grammar_phraser())


def _inputs() -> GrammarInputs:
    """Return the sentences of the request's text, as inputs of the grammar in the request."""
    phraser = _grammar_phraser()
    records = explorer.read_text(phraser, field("text", str, ""), *fields.input_settings())
    return GrammarInputs(phraser, records, fields.attested())


def _grammar_phraser() -> Phraser:
    """Return the `Phraser` for the grammar in the request."""
    return _phraser(**fields.options() | {"model": "optimality", "rules_text": None})[0]


def _as_drawn(phrasing: Phrasing) -> Phrasing:
    """Return the candidate that the user chose to draw, as a phrasing; with none, the one given."""
    candidate = field("drawn", str)
    return _workbench(phrasing).phrasing_of(candidate) if candidate else phrasing


def _views_of(predicted: Phrasing) -> dict[str, object]:
    """Return a phrasing as marked text, JSON, an explanation, a picture and any tableau.

    A sentence that is too long for a tableau still has its tree.
    """
    phrasing, tableau = _as_drawn(predicted), None
    if fields.options()["ranking"]:
        tableau = _workbench(predicted).tableau_data(fields.listing())
        tableau["note"] = for_the_page(tableau["note"])
        refused = tableau.get("refused", {})
        tableau["refused"] = {typed: for_the_page(cause) for typed, cause in refused.items()}
    return {
        "marked": str(phrasing),
        "phrasing": json.loads(prosody_tree.dumps(phrasing, "json")),
        "explanation": prosody_tree.dumps(phrasing, "explanation"),
        "svg": prosody_tree.draw(phrasing, view=field("view", str, "prosody")).decode(),
        "tableau": tableau,
    }
