"""How a result shows itself, in `print` and in Jupyter.

A result knows nothing of formats or pictures. The module that can write it registers here.
"""

from functools import singledispatch
from importlib import import_module
from typing import Any


@singledispatch
def as_text(result: object) -> str:
    """Return a result as plain text."""
    return _once_registered(as_text, result)


@singledispatch
def as_html(result: object) -> str:
    """Return a result as part of a page, with its own style."""
    return _once_registered(as_html, result)


@singledispatch
def as_svg(result: object) -> str:
    """Return a picture of a result."""
    return _once_registered(as_svg, result)


def _once_registered(write: Any, result: object) -> str:
    """The writers may not be loaded yet, as where a result was only unpickled."""
    import_module("prosody_tree.library.api")
    if write.dispatch(type(result)) is write.dispatch(object):
        raise NotImplementedError(type(result))
    return str(write(result))
