"""Finds which item a recording is of, from its path within the study's folder.

s01/early.TextGrid      the file's name is the item's id
s01_early.TextGrid      the item's id is one part of the name
clos_2_1_3.TextGrid     two parts of the name are an item and its condition
early/s01.TextGrid      any other way needs a pattern, here {item}/{speaker}
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.speaker_names import SEPARATORS, SpeakerClues
from prosody_tree.formats.folders import TIMED_EXTENSIONS

#: A part of a name: a run of letters and digits.
_PART = re.compile(r"[^\W_]+")
#: What may stand before the number of an item or a condition, such as the `item0` of `item07`.
_PADDING = re.compile(r"^(item|cond(ition)?)?0*(?=.)")
#: The extension of a file of timed words, which is ignored at the end of a pattern.
_EXTENSION = re.compile(f"({'|'.join(map(re.escape, TIMED_EXTENSIONS))})$", re.IGNORECASE)
#: The fields that a `--naming` pattern can have.
_FIELDS = ("item", "speaker", "condition", "experiment")
#: The normalised parts of a name, as `_key` returns them.
_Key = tuple[str, ...]


class Naming:
    """A parser of recordings' paths, which finds the item and the clues to the speaker in each.

    It follows the user's `--naming` pattern if there is one, and otherwise looks for the items in
    the file names. Case does not matter.

    In `2_1_1`, the item and the condition could be the last two parts or the first two. A *layout*
    says which. It is the number of parts that follow the item and the condition.
    """

    def __init__(self, items: Mapping[str, Sentence], pattern: str | None = None) -> None:
        self._items = items
        self._ids = {name.lower(): name for name in items} | {name: name for name in items}
        any_id = "|".join(map(re.escape, sorted(items, key=len, reverse=True)))
        self._id_in_name = re.compile(rf"(?<![^\W_])(?:{any_id})(?![^\W_])", re.IGNORECASE)
        self._by_design: defaultdict[_Key, list[str]] = defaultdict(list)
        for name, sentence in items.items():
            _, item, condition = sentence.design
            if item and condition:
                self._by_design[_key(f"{item} {condition}")].append(name)
                if item[-1].isdigit() != condition[0].isdigit():  # as in 7b
                    self._by_design[_key(item + condition)].append(name)
        if pattern and "{condition}" in pattern and not self._by_design:
            raise ProsodyError("--naming has {condition}, but the items have no such column")
        self._pattern = None if pattern is None else _compile_pattern(pattern, any_id)

    def layouts(self, paths: Iterable[PurePath]) -> Sequence[int | None]:
        """Return the layouts that these file names could have, the most usual first.

        A layout is the number of parts after the item and the condition. The last is always None,
        which means that a name holds the item's id, or follows the user's pattern.
        """
        if self._pattern:
            return [None]
        return [*sorted({layout for path in paths for layout in self._by_layout(path)}), None]

    def read(self, path: PurePath, place: Place, layout: int | None) -> SpeakerClues | None:
        """Return the item that a path names and the clues to its speaker, or None with no item."""
        if self._pattern:
            return self._by_pattern(path, self._pattern)
        if layout is not None:
            return self._by_layout(path).get(layout)
        parts = list(self._id_in_name.finditer(path.stem))
        if len(parts) > 1 and not self._by_design:
            raise ProsodyError(
                f"the item could be {parts[0][0]!r} or {parts[1][0]!r}; "
                "say which with --naming, as in '{speaker}_{item}'",
                place,
            )
        if len(parts) != 1:
            return None
        return _clues_in(self._exact_id(parts[0][0]), path, *parts[0].span())

    def ends_like_a_condition(self, path: PurePath) -> bool:
        """Whether the last part of a file's name is also the name of a condition."""
        return any(key[-1:] == _key(path.stem)[-1:] for key in self._by_design)

    def _by_pattern(self, path: PurePath, pattern: re.Pattern[str]) -> SpeakerClues | None:
        """Read the item and the speaker from a path by the user's pattern, or return None."""
        if not (match := pattern.search(path.with_suffix("").as_posix())):
            return None
        fields = match.groupdict()
        name: str | None = self._exact_id(fields["item"])
        if "condition" in fields:
            key = _key(f"{fields['item']} {fields['condition']}")
            name = self._find_sentence(key, fields.get("experiment") or path.as_posix())
        return SpeakerClues(name, speaker=fields.get("speaker", "")) if name else None

    def _by_layout(self, path: PurePath) -> dict[int, SpeakerClues]:
        """Return the item and the speaker clues for each layout that fits a file's name.

        A layout fits if the parts that it picks out are an item and one of its conditions.
        """
        parts, key = list(_PART.finditer(path.stem)), _key(path.stem)
        layouts = {}
        for end in range(1, len(parts) + 1):
            for start in reversed(range(end)):
                if name := self._find_sentence(key[start:end], path.as_posix()):
                    clues = _clues_in(name, path, parts[start].start(), parts[end - 1].end())
                    experiment = self._items[name].design.experiment
                    folder, rest = (_without(experiment, s) for s in (clues.folder, clues.rest))
                    layouts[len(parts) - end] = clues._replace(folder=folder, rest=rest)
        return layouts

    def _find_sentence(self, key: _Key, path: str) -> str | None:
        """Return the id of the one sentence with the item and condition in `key`, or else None.

        If several experiments have that item and condition, the path must name the experiment.
        """
        names = self._by_design.get(key, [])
        if len(names) > 1:
            names = [n for n in names if _without(self._items[n].design.experiment, path) != path]
        return names[0] if len(names) == 1 else None

    def _exact_id(self, spelt: str) -> str:
        """Return an item's id as the items spell it, given a spelling that may differ in case."""
        return self._ids.get(spelt) or self._ids.get(spelt.lower(), spelt)


def _key(text: str) -> _Key:
    """Split a name into lower-case parts with no padding, so that `item07` is the same as `7`."""
    return tuple(_PADDING.sub("", part.lower()) for part in _PART.findall(text))


def _clues_in(name: str, path: PurePath, start: int, end: int) -> SpeakerClues:
    """Return the speaker clues in a path: its folder, and its file name without the item.

    The item `name` stands from `start` to `end` in the file name.
    """
    rest = path.stem[:start] + path.stem[end:].lstrip(SEPARATORS)
    return SpeakerClues(name, "/".join(path.parent.parts), rest.strip(SEPARATORS))


def _without(part: str, text: str) -> str:
    """Remove the first whole occurrence of `part` from a name, in any case, with its separator."""
    if not part:
        return text
    pattern = rf"(?<![^\W_]){re.escape(part)}(?![^\W_])[{SEPARATORS}]?"
    return re.sub(pattern, "", text, count=1, flags=re.IGNORECASE).strip(SEPARATORS)


def _compile_pattern(pattern: str, any_id: str) -> re.Pattern[str]:
    """Compile a `--naming` pattern, such as `{item}/{speaker}`, to a regular expression.

    `any_id` is an expression that matches the id of any item. A faulty pattern is an error.
    """
    pieces = re.split(r"(\{[^{}]*\}|\*)", _EXTENSION.sub("", pattern))
    used = [piece for piece in pieces[1::2] if piece != "*"]
    fields = {f"{{{name}}}": f"(?P<{name}>[^/]+?)" for name in _FIELDS}
    if "{item}" not in used or len(set(used)) < len(used) or set(used) - fields.keys():
        raise ProsodyError(
            "--naming takes {item} once, and may have {speaker}, {condition}, {experiment} and *, "
            f"but it is {pattern!r}"
        )
    fields["*"] = "[^/]*?"
    if "{condition}" not in used:
        fields["{item}"] = f"(?P<item>{any_id})"
    elif "{item}{condition}" in pattern:
        fields["{item}"] = r"(?P<item>[^/]*?\d)(?!\d)"
    expression = "".join(fields.get(piece) or re.escape(piece) for piece in pieces)
    return re.compile(rf"(?:^|/){expression}$", re.IGNORECASE)
