"""Parses JSON, and remembers the line of each object and list so that an error can name it."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source
from prosody_tree.text.decoding import SURROGATE

_T = TypeVar("_T", str, dict[str, Any], list[Any])
_STRING_OR_OPENING = regex(r'"(?:[^"\\]++|\\.)*+"|([\[{])')
_KINDS = {str: "text", dict: "an object", list: "a list"}


def parsed(text: str, source: Source, first_line: int = 1) -> Any:
    """Return the value of some JSON that starts at `first_line` of the source."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        place = source.at(first_line + error.lineno - 1, error.colno)
        raise ProsodyError(f"this is not valid JSON: {error.msg}", place) from None
    except (RecursionError, ValueError):
        cause = "this JSON is too deep, or has too long a number"
        raise ProsodyError(cause, source.at(first_line)) from None


class JsonDocument:
    """A whole file's `value`."""

    def __init__(self, lines: Sequence[str], source: Source) -> None:
        self.value, self.source = parsed("\n".join(lines), source), source
        openings = (
            number
            for number, line in enumerate(lines, 1)
            for found in _STRING_OR_OPENING.finditer(line)
            if found[1]
        )
        self._lines = dict(zip(map(id, self._containers()), openings, strict=False))

    def _containers(self) -> Iterator[Any]:
        """Yield the objects and lists in the order in which they open."""
        waiting = [self.value]
        while waiting:
            if isinstance(value := waiting.pop(), dict | list):
                yield value
                waiting += reversed(value.values() if isinstance(value, dict) else value)
            elif isinstance(value, str) and SURROGATE.search(value):
                raise ProsodyError("this JSON has half a character, as \\ud800", self.source.at(0))

    def place(self, container: Any) -> Place:
        """Return where an object or a list opens."""
        return self.source.at(self._lines.get(id(container), 1))

    def field(self, of: dict[str, Any], name: str, kind: type[_T]) -> _T:
        """Return a field, which must be of one kind. If it is missing or null, it is empty."""
        if (value := of.get(name)) is None:
            return kind()
        if not isinstance(value, kind):
            raise ProsodyError(f"{name!r} should be {_KINDS[kind]}", self.place(of))
        return value

    def items(self, of: dict[str, Any], name: str, kind: type[_T]) -> list[_T]:
        """Return a field that is a list, with items of one kind."""
        found: list[Any] = self.field(of, name, list)
        if not all(isinstance(item, kind) for item in found):
            raise ProsodyError(f"each of the {name!r} should be {_KINDS[kind]}", self.place(found))
        return found
