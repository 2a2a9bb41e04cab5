"""Which item a recording is of, and whose it is, from its path within the study's folder.

s01/early.TextGrid    the file is the item, and the folder the speaker
s01_early.TextGrid    an item's id is one part of the name, and the rest is the speaker
early/s01.TextGrid    any other way needs a pattern, here {item}/{speaker}
"""

import re
from collections.abc import Collection
from pathlib import PurePath
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError

_SEPARATORS = "-_. "


class Name(NamedTuple):
    """What a path says. The speaker is empty if it does not say."""

    item: str
    speaker: str


class Naming:
    """Reads paths, given the items' ids and perhaps the user's pattern. Case does not matter."""

    def __init__(self, ids: Collection[str], pattern: str | None = None) -> None:
        self._ids = {name.lower(): name for name in ids} | {name: name for name in ids}
        any_id = "|".join(map(re.escape, sorted(ids, key=len, reverse=True)))
        self._part = re.compile(rf"(?<![^\W_])(?:{any_id})(?![^\W_])", re.IGNORECASE)
        self._pattern = None if pattern is None else _compiled(pattern, any_id)

    def read(self, path: PurePath, place: Place) -> Name | None:
        """Return the item and the speaker, or None if the path names none of the items."""
        if self._pattern:
            found = self._pattern.search(path.with_suffix("").as_posix())
            if not found:
                return None
            return Name(self._id(found["item"]), found.groupdict().get("speaker", ""))
        parts = list(self._part.finditer(path.stem))
        if len(parts) > 1:
            raise ProsodyError(
                f"the item could be {parts[0][0]!r} or {parts[1][0]!r}; "
                "say which with --naming, as in '{speaker}_{item}'",
                place,
            )
        if not parts:
            return None
        rest = path.stem[: parts[0].start()] + path.stem[parts[0].end() :].lstrip(_SEPARATORS)
        folder = "/".join(path.parent.parts)
        return Name(self._id(parts[0][0]), folder or rest.strip(_SEPARATORS))

    def _id(self, spelt: str) -> str:
        return self._ids.get(spelt) or self._ids.get(spelt.lower(), spelt)


def _compiled(pattern: str, any_id: str) -> re.Pattern[str]:
    fields = {"{item}": f"(?P<item>{any_id})", "{speaker}": "(?P<speaker>[^/]+?)", "*": "[^/]*?"}
    pieces = re.split(r"(\{[^{}]*\}|\*)", re.sub(r"(?i)\.textgrid$", "", pattern))
    named = [piece for piece in pieces[1::2] if piece != "*"]
    if sorted(named) not in (["{item}"], ["{item}", "{speaker}"]):
        raise ProsodyError(
            f"--naming takes {{item}} once, and may have {{speaker}} and *, but it is {pattern!r}"
        )
    expression = "".join(fields.get(piece) or re.escape(piece) for piece in pieces)
    return re.compile(rf"(?:^|/){expression}$", re.IGNORECASE)
