"""The one exception and the one warning that the package raises."""

import importlib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import NamedTuple, TypeVar

from prosody_tree.base.messages import Message

_T = TypeVar("_T")


class Place(NamedTuple):
    """Where something stands in the user's input. Lines and columns count from 1; 0 is unknown."""

    source: str = ""
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        line = f"line {self.line}" if self.line else ""
        column = f"column {self.column}" if self.column else ""
        return ", ".join(part for part in (self.source, line, column) if part)


NOWHERE = Place()


class ProsodyError(Exception):
    """Input or a setting that cannot be used.

    `cause` says why, `place` where, and `excerpt` is the line that the place is on.

    >>> import prosody_tree
    >>> try:
    ...     prosody_tree.phrase("(S (NP (NN)))")
    ... except ProsodyError as error:
    ...     print(error.place.column, error.cause)
    8 NN has no word under it
    """

    def __init__(self, cause: str, place: Place = NOWHERE, excerpt: str = "") -> None:
        super().__init__(cause, place, excerpt)
        self.cause, self.place, self.excerpt = cause, place, excerpt

    def __str__(self) -> str:
        message = _located(self.cause, self.place)
        if not (self.excerpt and self.place.column):
            return message
        start = max(0, self.place.column - 60)
        shown = "".join(c if c.isprintable() else " " for c in self.excerpt[start : start + 100])
        caret = " " * (self.place.column - 1 - start) + "^"
        return Message(message, f"\n    {shown.rstrip()}\n    {caret}")


class ProsodyWarning(UserWarning):
    """The work went on, but in a way that the user should know of.

    To stop instead, as with any warning:

    >>> import warnings, prosody_tree
    >>> with warnings.catch_warnings(action="error", category=ProsodyWarning):
    ...     prosody_tree.phrase("渡船晚到了。")
    Traceback (most recent call last):
    prosody_tree.base.errors.ProsodyWarning: line 1: this looks like Chinese; if so, add --lang zh
    """


def or_raise(results: Iterable[_T | ProsodyError]) -> Iterator[_T]:
    """Pass results through, and stop at the first error."""
    for result in results:
        if isinstance(result, ProsodyError):
            raise result
        yield result


def warn(cause: str, place: Place = NOWHERE) -> None:
    """Issue a `ProsodyWarning`, which the command line prints once and goes on."""
    warnings.warn(_located(cause, place), ProsodyWarning, stacklevel=2)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Give a list, which has the block's warnings once it has ended."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ProsodyWarning)
        yield messages
    messages += [w.message.args[0] for w in caught if isinstance(w.message, ProsodyWarning)]


def _located(cause: str, place: Place) -> str:
    return Message(f"{place}: ", cause) if str(place) else cause


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """Word the complaint about a name that is not among the known ones."""
    import difflib

    names = list(known)
    if len(names) > 16 and (close := difflib.get_close_matches(name, names)):
        return f"unknown {kind} {name!r}; did you mean {' or '.join(close)}?"
    return f"unknown {kind} {name!r}; choose from {', '.join(names)}"


def some(names: Iterable[str], most: int = 12) -> str:
    """List the first few names, each once, and count the rest."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more


def counted(count: int, noun: str) -> str:
    """Write a number with its noun, as in `1 item` and `1,200 items`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ProsodyError(
            f"this needs the '{extra}' extra ({error}). "
            f'In your copy of prosody-tree, run: pip install ".[{extra}]"'
        ) from None
