"""Finds which item a recording is of, from its path within the study's folder.

s01/early.TextGrid      the file's name is the item's id
s01_early.TextGrid      the item's id is one part of the name
clos_2_1_3.TextGrid     two parts of the name are an item and its condition
early/s01.TextGrid      any other way needs a pattern, here {item}/{speaker}
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePath

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.speaker_names import SpeakerClues
from prosody_tree.formats.folders import TIMED_EXTENSIONS

_SEPARATORS = "-_. "
#: A part of a name: a run of letters and digits.
_PART = re.compile(r"[^\W_]+")
#: What may stand before the number of an item or a condition, such as the `item0` of `item07`.
_PADDING = re.compile(r"^(item|cond(ition)?)?0*(?=.)")
#: A part of a path that numbers a take, such as `take2`, `take_b` or `rep3`.
_TAKE = r"(take|rep|repetition)([-_ ]?\d+|[-_ ][a-z])"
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
        self._by_id: defaultdict[_Key, list[str]] = defaultdict(list)
        self._by_item: defaultdict[_Key, list[str]] = defaultdict(list)
        self._by_design: defaultdict[_Key, list[str]] = defaultdict(list)
        self._id_in_name = _whole_part(_any_of(items))
        for name, sentence in items.items():
            self._by_id[_key(name)].append(name)
            _, item, condition = sentence.design
            if item and condition:
                self._by_item[_key(item)].append(name)
                self._by_design[_key(f"{item} {condition}")].append(name)
                if item[-1].isdigit() != condition[0].isdigit():  # as in 7b
                    self._by_design[_key(item + condition)].append(name)
        if pattern and "{condition}" in pattern and not self._by_design:
            raise ProsodyError("--naming has {condition}, but the items have no such column")
        any_id = _any_of({*items, *(sentence.design.item for sentence in items.values())} - {""})
        self._pattern = None if pattern is None else _compile_pattern(pattern, any_id)

    def layouts(self, paths: Iterable[PurePath]) -> Sequence[int | None]:
        """Return the layouts that these file names could have, the most usual first.

        A layout is the number of parts after the item and the condition. The last is always None,
        which means that a name holds the item's id, or follows the user's pattern.
        """
        if self._pattern:
            return [None]
        return [*sorted({layout for path in paths for layout in self._by_layout(path)}), None]

    def read(
        self, path: PurePath, place: Place, layout: int | None, may_lack_condition: bool
    ) -> list[SpeakerClues]:
        """Return the id of each sentence that a recording's path may name, as `SpeakerClues`.

        Each result also has the part of the path that may identify the speaker. The list is empty
        if the path names no sentence. `layout` is one of those from `layouts`.

        With `may_lack_condition`, a name such as `s1_7` stands for every condition of item 7.
        """
        if self._pattern:
            return self._by_pattern(path)
        if layout is not None:
            return [clues] if (clues := self._by_layout(path).get(layout)) else []
        parts = list(self._id_in_name.finditer(path.stem))
        if len(parts) > 1 and not self._by_design:
            raise ProsodyError(
                f"the item could be {parts[0][0]!r} or {parts[1][0]!r}; "
                "say which with --naming, as in '{speaker}_{item}'",
                place,
            )
        if not parts and may_lack_condition:
            parts = [part for part in _PART.finditer(path.stem) if _key(part[0]) in self._by_item]
        if len(parts) != 1:
            return []
        return [self._clues_in(name, path, *parts[0].span()) for name in self.ids_of(parts[0][0])]

    def ids_of(self, item: str, condition: str = "") -> list[str]:
        """Return the ids of the sentences that an item, and perhaps a condition, can stand for.

        Item `7` stands for the id `7`, or else for each condition of item 7. With the condition
        `a`, it stands first for that condition, or for an id such as `7_a` or `7a`. Case and
        padding do not count.
        """
        key = _key(item)
        exact = self._ids.get(item) or self._ids.get(item.lower())
        choices = [[exact] if exact else [], self._by_item.get(key), self._by_id.get(key)]
        if condition:
            joined = _key(f"{item} {condition}"), _key(item + condition)
            choices = [self._by_design.get(joined[0]), *map(self._by_id.get, joined), *choices]
        names = next(filter(None, choices), [])
        return [name for name in names if self.fits(name, condition=condition)]

    def fits(self, name: str, experiment: str = "", condition: str = "") -> bool:
        """Whether the sentence with the id `name` can be of this experiment and condition.

        A value that is empty, in the arguments or in the sentence, matches anything.
        """
        design = self._items[name].design
        pairs = (experiment, design.experiment), (condition, design.condition)
        return all(_key(given) == _key(own) for given, own in pairs if given and own)

    def stated_speaker(self, path: PurePath) -> str:
        """Return the part of a path that the user's pattern calls the speaker, if there is one."""
        return self._fields(path).get("speaker", "")

    def ends_like_a_condition(self, path: PurePath) -> bool:
        """Whether the last part of a file's name is also the name of a condition."""
        return any(key[-1:] == _key(path.stem)[-1:] for key in self._by_design)

    def _fields(self, path: PurePath) -> dict[str, str]:
        """Return the fields of the user's pattern in a path. There are none if it does not fit."""
        match = self._pattern and self._pattern.search(path.with_suffix("").as_posix())
        return match.groupdict() if match else {}

    def _by_pattern(self, path: PurePath) -> list[SpeakerClues]:
        """Return the sentence ids and the speaker that the `--naming` pattern finds in a path.

        The list has a `SpeakerClues` for each id. It is empty if the path does not fit.
        """
        if not (fields := self._fields(path)):
            return []
        names = [
            n for n in self.ids_of(fields["item"]) if self.fits(n, fields.get("experiment", ""))
        ]
        if "condition" in fields:
            key = _key(f"{fields['item']} {fields['condition']}")
            name = self._find_sentence(key, fields.get("experiment") or path.as_posix())
            names = [name] if name else []
        return [SpeakerClues(name, speaker=fields.get("speaker", "")) for name in names]

    def _by_layout(self, path: PurePath) -> dict[int, SpeakerClues]:
        """Return the item and the speaker clues for each layout that fits a file's name.

        A layout fits if the parts that it picks out are an item and one of its conditions.
        """
        parts, key = list(_PART.finditer(path.stem)), _key(path.stem)
        layouts = {}
        for end in range(1, len(parts) + 1):
            for start in reversed(range(end)):
                if name := self._find_sentence(key[start:end], path.as_posix()):
                    span = parts[start].start(), parts[end - 1].end()
                    layouts[len(parts) - end] = self._clues_in(name, path, *span)
        return layouts

    def _find_sentence(self, key: _Key, path: str) -> str | None:
        """Return the id of the one sentence with the item and condition in `key`, or else None.

        If several experiments have that item and condition, the path must name the experiment.
        """
        names = self._by_design.get(key, [])
        if len(names) > 1:
            names = [n for n in names if _without(self._items[n].design.experiment, path) != path]
        return names[0] if len(names) == 1 else None

    def _clues_in(self, name: str, path: PurePath, start: int, end: int) -> SpeakerClues:
        """Return `SpeakerClues` with the sentence id `name`, and what is left of the path.

        The characters `start` to `end` of the file's name, which name the sentence, are cut out. So
        are the experiment and the take. What is left may identify the speaker.
        """
        rest = "/".join([*path.parent.parts, path.stem[:start] + path.stem[end:]])
        rest = _without(self._items[name].design.experiment, _tidied(rest))
        return SpeakerClues(name, _tidied(_whole_part(_TAKE).sub("", rest)))


def without_design(
    found: Mapping[PurePath, list[SpeakerClues]], items: Mapping[str, Sentence]
) -> dict[PurePath, list[SpeakerClues]]:
    """Return `found` with the item and the condition removed from each clue to the speaker.

    `found` maps each recording's path to its `SpeakerClues`. For `early/s1_7_early`, the clue
    `early/s1` becomes `s1`. Every path must have such a mention, since a folder `7` that only
    sometimes holds item 7 is a speaker.
    """
    result = dict(found)
    for field in "id", "item", "condition":

        def shortened(clues: SpeakerClues, field: str = field) -> SpeakerClues:
            values = {"id": clues.item, **items[clues.item].design._asdict()}
            return clues._replace(rest=_without(values[field], clues.rest))

        shorter = {path: list(map(shortened, clues)) for path, clues in result.items()}
        if all(shorter[path] != clues for path, clues in result.items() if clues):
            result = shorter
    return result


def _key(text: str) -> _Key:
    """Split a name into lower-case parts with no padding, so that `item07` is the same as `7`."""
    parts = _PART.findall(unicodedata.normalize("NFKC", text).lower())
    return tuple(_PADDING.sub("", part) for part in parts)


def _any_of(names: Iterable[str]) -> str:
    """Return a regular expression that matches any of the names, the longest first."""
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True)))


def _whole_part(expression: str) -> re.Pattern[str]:
    """Compile an expression that matches only where no letter or digit stands next to it."""
    return re.compile(rf"(?<![^\W_])(?:{expression})(?![^\W_])", re.IGNORECASE)


def _without(part: str, text: str) -> str:
    """Remove the first whole occurrence of `part` from a path, in any case and with any padding."""
    padded = _whole_part(rf"(item|cond(ition)?)?0*{re.escape(part)}")
    return _tidied(padded.sub("", text, count=1)) if part and padded.search(text) else text


def _tidied(path: str) -> str:
    """Remove the separators and the empty folders that are left where a part was taken out."""
    names = (re.sub(r"([-_. ])[-_. ]+", r"\1", name).strip(_SEPARATORS) for name in path.split("/"))
    return "/".join(filter(None, names))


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
