"""The package's one exception and one warning, and helpers that word common messages."""

import importlib
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import NamedTuple, TypeVar

from prosody_tree.base.messages import Message

_T = TypeVar("_T")


class Place(NamedTuple):
    """A position in the user's input: the name of a file, a line and a column.

    Lines and columns count from 1, and 0 means that one is unknown.
    """

    source: str = ""
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        line = f"line {self.line}" if self.line else ""
        column = f"column {self.column}" if self.column else ""
        return ", ".join(part for part in (self.source, line, column) if part)


NOWHERE = Place()


class ProsodyError(Exception):
    """The error that is raised for input or a setting that cannot be used.

    `cause` says why, `place` says where, and `excerpt` is the line that the place is on.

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
        message = _with_place(self.cause, self.place)
        if not (self.excerpt and self.place.column):
            return message
        start = max(0, self.place.column - 60)
        shown = "".join(c if c.isprintable() else " " for c in self.excerpt[start : start + 100])
        caret = " " * (self.place.column - 1 - start) + "^"
        return Message(message, f"\n    {shown.rstrip()}\n    {caret}")


class ProsodyWarning(UserWarning):
    """The warning that is issued when the work goes on, but in a way that the user should know of.

    To stop instead, turn it into an error, as with any warning:

    >>> import warnings, prosody_tree
    >>> with warnings.catch_warnings(action="error", category=ProsodyWarning):
    ...     prosody_tree.phrase("渡船晚到了。")
    Traceback (most recent call last):
    prosody_tree.base.errors.ProsodyWarning: line 1: this looks like Chinese; if so, add --lang zh
    """


def or_raise(results: Iterable[_T | ProsodyError]) -> Iterator[_T]:
    """Yield each of some results, but raise the first one that is an error."""
    for result in results:
        if isinstance(result, ProsodyError):
            raise result
        yield result


def warn(cause: str, place: Place = NOWHERE) -> None:
    """Issue a `ProsodyWarning`, with the file and line in front of its message if they are known.

    The command line prints each distinct warning once, and the work goes on.
    """
    warnings.warn(_with_place(cause, place), ProsodyWarning, stacklevel=2)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Catch each `ProsodyWarning` in a `with` block, so that none is shown.

    The block is given a list, which holds their messages once the block has ended.
    """
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ProsodyWarning)
        yield messages
    messages += [w.message.args[0] for w in caught if isinstance(w.message, ProsodyWarning)]


def _with_place(cause: str, place: Place) -> str:
    """Return a message with its place in front, as in `a.txt, line 3: ...`, if that is known."""
    return Message(f"{place}: ", cause) if str(place) else cause


def unknown_name_message(kind: str, name: str, known: Iterable[str]) -> str:
    """Return the error message for a name that is not among the known ones.

    The message lists the known names, or suggests the closest if there are many.
    """
    import difflib

    names = list(known)
    if len(names) > 16 and (close := difflib.get_close_matches(name, names)):
        return f"unknown {kind} {name!r}; did you mean {' or '.join(close)}?"
    return f"unknown {kind} {name!r}; choose from {', '.join(names)}"


def check_known(kind: str, name: str, known: Collection[str]) -> None:
    """Raise an error if a name is not among the known ones. `kind` says what it is a name of."""
    if name not in known:
        raise ProsodyError(unknown_name_message(kind, name, known))


def list_a_few(names: Iterable[str], most: int = 12) -> str:
    """Join the first `most` distinct names with commas, and count the rest: `a, b and 3 more`."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more


def counted(count: int, noun: str) -> str:
    """Write a number with its noun, as in `1 item` and `1,200 items`."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def import_extra(module: str, extra: str) -> ModuleType:
    """Import and return an optional module, or raise an error that says how to install it.

    `extra` is the name of the pip extra that supplies the module, such as `sound`.
    """
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ProsodyError(
            f"this needs the '{extra}' extra ({error}). "
            f'In your copy of prosody-tree, run: pip install ".[{extra}]"'
        ) from None
