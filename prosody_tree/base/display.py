"""How a result shows itself, in `print` and in Jupyter.

A result knows nothing of formats or pictures. The module that can write it registers here.
"""

from functools import singledispatch


@singledispatch
def as_text(result: object) -> str:
    """Return a result as plain text."""
    raise NotImplementedError(type(result))


@singledispatch
def as_html(result: object) -> str:
    """Return a result as part of a page, with its own style."""
    raise NotImplementedError(type(result))


@singledispatch
def as_svg(result: object) -> str:
    """Return a picture of a result."""
    raise NotImplementedError(type(result))
