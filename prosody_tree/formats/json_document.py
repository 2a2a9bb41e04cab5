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


def parse_json(text: str, source: Source, first_line: int = 1) -> Any:
    """Parse JSON text, and raise an error with the line and column if it is faulty.

    The text starts at `first_line` of the source.
    """
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        place = source.at(first_line + error.lineno - 1, error.colno)
        raise ProsodyError(f"this is not valid JSON: {error.msg}", place) from None
    except (RecursionError, ValueError):
        cause = "this JSON is too deep, or has too long a number"
        raise ProsodyError(cause, source.at(first_line)) from None


class JsonDocument:
    """A parsed JSON file, which knows the line on which each object and list opens.

    `value` is the parsed content. `field` and `items` take values from it and check their types.
    """

    def __init__(self, lines: Sequence[str], source: Source) -> None:
        self.value, self.source = parse_json("\n".join(lines), source), source
        openings = (
            number
            for number, line in enumerate(lines, 1)
            for match in _STRING_OR_OPENING.finditer(line)
            if match[1]
        )
        self._lines = dict(zip(map(id, self._containers()), openings, strict=False))

    def _containers(self) -> Iterator[Any]:
        """Yield the document's objects and lists in the order in which they open.

        A string with half of a surrogate pair raises an error.
        """
        waiting = [self.value]
        while waiting:
            if isinstance(value := waiting.pop(), dict | list):
                yield value
                waiting += reversed(value.values() if isinstance(value, dict) else value)
            elif isinstance(value, str) and SURROGATE.search(value):
                raise ProsodyError("this JSON has half a character, as \\ud800", self.source.at(0))

    def place(self, container: Any) -> Place:
        """Return the place in the file where one of the document's objects or lists opens."""
        return self.source.at(self._lines.get(id(container), 1))

    def field(self, record: dict[str, Any], name: str, kind: type[_T]) -> _T:
        """Return a field of a JSON object, and raise an error unless it has the type `kind`.

        A field that is missing or null gives an empty value of that type.
        """
        if (value := record.get(name)) is None:
            return kind()
        if not isinstance(value, kind):
            raise ProsodyError(f"{name!r} should be {_KINDS[kind]}", self.place(record))
        return value

    def items(self, record: dict[str, Any], name: str, kind: type[_T]) -> list[_T]:
        """Return a field of a JSON object that must be a list, with items of the type `kind`."""
        items: list[Any] = self.field(record, name, list)
        if not all(isinstance(item, kind) for item in items):
            raise ProsodyError(f"each of the {name!r} should be {_KINDS[kind]}", self.place(items))
        return items
