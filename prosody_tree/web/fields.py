"""Reads the fields of a JSON request from the explorer's page, and checks the type of each.

A request may name a bundled model or grammar, or it may carry the text of one. It can never name a
file, so that the page cannot make the server open one.
"""

from typing import Any

from flask import abort, request

from prosody_tree.library.catalogue import hidden_names
from prosody_tree.library.workbench import LISTINGS, Draft, Listing, ranking_of

_WEIGHT_LIMIT = 1_000_000  # as in a ranking file


def field(name: str, kind: type, default: Any = None) -> Any:
    """Return a field of the request, or the default if it is missing or null."""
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


def list_field(name: str, *kinds: type) -> tuple[Any, ...]:
    """Return a field of the request that is a list of the given types. A missing one is empty."""
    return _checked(field(name, list, []), name, kinds)


def _checked(values: list[Any], name: str, kinds: tuple[type, ...]) -> tuple[Any, ...]:
    """Return a list as a tuple, or refuse the request if a value is not of the given types."""
    if not all(type(value) in kinds for value in values):
        abort(400, f"The field {name!r} must hold values of type {kinds[0].__name__}.")
    return tuple(values)


def draft() -> Draft | None:
    """Return the ranking of constraints that the user is editing on the page, as a `Draft`.

    The page sends it in parts: the strata of constraint names, any weights, the options of GEN and
    the user's own definitions. The result is None if the request has no `strata`.
    """
    if field("strata", list) is None:
        return None
    weights = list_field("weights", float, int)
    if not all(abs(weight) < _WEIGHT_LIMIT for weight in weights):
        abort(400, f"A weight must be a number under {_WEIGHT_LIMIT:,}.")
    return Draft(
        tuple(_checked(stratum, "strata", (str,)) for stratum in list_field("strata", list)),
        weights,
        list_field("gen", str),
        field("clauses", str, ""),
        field("definitions", str, ""),
        field("leaning", bool, True),
    )


def listing() -> Listing:
    """Return the user's choice of which candidates the tableau shows, as a `Listing`.

    The choice has a kind, such as the `best` candidates or the `contenders`, and how many to show.
    It also has the candidates that the user typed, and the one whose tree is drawn.
    """
    if (kind := field("listing", str, LISTINGS[0])) not in LISTINGS:
        abort(400, f"The listing must be one of {', '.join(LISTINGS)}.")
    top, drawn = field("top", int, Listing().top), field("drawn", str, "")
    return Listing(kind, top, list_field("candidates", str), drawn)


def attested() -> dict[str, str]:
    """Return a mapping from each input to the candidate that the user wants to win for it."""
    forms: dict[str, str] = field("attested", dict, {})
    _checked(list(forms.values()), "attested", (str,))
    return forms


def input_settings() -> tuple[str | None, str, str]:
    """Return the format, the column and the tier with which the request's text is read."""
    return field("from", str), field("column", str, ""), field("tier", str, "")


def options() -> dict[str, Any]:
    """Return the arguments for a `Phraser` that the request gives."""
    chosen = {name: field(name, str) for name in ("lang", "model", "rate", "rules_text", "parser")}
    for kind, hidden in hidden_names().items():
        if chosen[kind] in hidden:
            abort(400, f"The explorer has only the {kind}s that ship with it.")
    # A ranking is a list of names, since a string could be a path.
    names = None if field("ranking", list) is None else list_field("ranking", str)
    grammar = draft()
    return chosen | {"ranking": ranking_of(grammar) if grammar else names}
