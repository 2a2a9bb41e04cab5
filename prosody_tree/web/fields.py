"""Reads a request, trusting none of its types.

A request names bundled things only, or carries its text with it; none can name a path.
"""

from typing import Any

from flask import abort, request

from prosody_tree.library.catalogue import hidden_names
from prosody_tree.library.workbench import LISTINGS, Draft, Listing, ranking_of

_HEAVIEST = 1_000_000  # as in a ranking file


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


def each(name: str, *kinds: type) -> tuple[Any, ...]:
    """Return a field that is a list; an empty one if it is missing."""
    return _checked(field(name, list, []), name, kinds)


def _checked(values: list[Any], name: str, kinds: tuple[type, ...]) -> tuple[Any, ...]:
    if not all(type(value) in kinds for value in values):
        abort(400, f"The field {name!r} must hold values of type {kinds[0].__name__}.")
    return tuple(values)


def draft() -> Draft | None:
    """Return the grammar on the workbench, if the request has one."""
    if field("strata", list) is None:
        return None
    weights = each("weights", float, int)
    if not all(abs(weight) < _HEAVIEST for weight in weights):
        abort(400, f"A weight must be a number under {_HEAVIEST:,}.")
    return Draft(
        tuple(_checked(own, "strata", (str,)) for own in each("strata", list)),
        weights,
        each("gen", str),
        field("clauses", str, ""),
        field("definitions", str, ""),
        field("leaning", bool, True),
    )


def listing() -> Listing:
    """Return which rows the tableau should have."""
    if (kind := field("listing", str, LISTINGS[0])) not in LISTINGS:
        abort(400, f"The listing must be one of {', '.join(LISTINGS)}.")
    top, drawn = field("top", int, Listing().top), field("drawn", str, "")
    return Listing(kind, top, each("candidates", str), drawn)


def options() -> dict[str, Any]:
    """Return the arguments for a `Phraser`."""
    found = {name: field(name, str) for name in ("lang", "model", "rate", "rules_text", "parser")}
    for kind, hidden in hidden_names().items():
        if found[kind] in hidden:
            abort(400, f"The explorer has only the {kind}s that ship with it.")
    # A ranking is a list of names, since a string could be a path.
    names = None if field("ranking", list) is None else each("ranking", str)
    own = draft()
    return found | {"ranking": ranking_of(own) if own else names}
