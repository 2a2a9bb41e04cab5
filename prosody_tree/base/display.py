"""Lets a result show itself, in `print` and in Jupyter, without importing the code that writes it.

A result such as a `Tableau` knows nothing of formats or pictures. It calls `as_text`, `as_html` or
`as_svg`, and the module that can write it registers a function for its type there.
"""

from collections.abc import Callable
from functools import singledispatch
from typing import Any

#: Functions that import the modules which register here. `prosody_tree/__init__.py` adds one. They
#: are needed where a result was only unpickled, since nothing has then imported its writer.
LOADERS: list[Callable[[], object]] = []


@singledispatch
def as_text(result: object) -> str:
    """Return a result as plain text."""
    return _load_and_retry(as_text, result)


@singledispatch
def as_html(result: object) -> str:
    """Return a result as a fragment of HTML, with its own style."""
    return _load_and_retry(as_html, result)


@singledispatch
def as_svg(result: object) -> str:
    """Return a picture of a result, as SVG."""
    return _load_and_retry(as_svg, result)


def _load_and_retry(write: Any, result: object) -> str:
    """Import the modules that register writers, and return the text that `write` then gives.

    `write` is `as_text`, `as_html` or `as_svg`, which had no function for the type of `result`. If
    it still has none, `NotImplementedError` is raised.
    """
    for load in LOADERS:
        load()
    if write.dispatch(type(result)) is write.dispatch(object):
        raise NotImplementedError(type(result))
    return str(write(result))
