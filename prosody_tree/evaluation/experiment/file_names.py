"""Which item a recording is of, from its path within the study's folder.

s01/early.TextGrid      the file is the item
s01_early.TextGrid      an item's id is one part of the name
clos_2_1_3.TextGrid     or two parts are an item and its condition
early/s01.TextGrid      any other way needs a pattern, here {item}/{speaker}
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import PurePath

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.speaker_names import SEPARATORS, SpeakerClues

_PART = re.compile(r"[^\W_]+")
_PADDING = re.compile(r"^(item|cond(ition)?)?0*(?=.)")
_Key = tuple[str, ...]


class Naming:
    """Reads paths, given the items and perhaps the user's pattern. Case does not matter.

    In `2_1_1` the item and the condition could be the last two parts or the first two. A *layout*
    says which: it is the number of parts that follow them.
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
        self._pattern = None if pattern is None else _compiled(pattern, any_id)

    def layouts(self, paths: Iterable[PurePath]) -> Sequence[int | None]:
        """Return the layouts that the names could have, the most usual first; None is by id."""
        if self._pattern:
            return [None]
        return [*sorted({layout for path in paths for layout, _ in self._designed(path)}), None]

    def read(self, path: PurePath, place: Place, layout: int | None) -> SpeakerClues | None:
        """Return the item and the signs of its speaker, or None if the path names no item."""
        if self._pattern:
            return self._by_pattern(path, self._pattern)
        if layout is not None:
            return dict(self._designed(path)).get(layout)
        parts = list(self._id_in_name.finditer(path.stem))
        if len(parts) > 1 and not self._by_design:
            raise ProsodyError(
                f"the item could be {parts[0][0]!r} or {parts[1][0]!r}; "
                "say which with --naming, as in '{speaker}_{item}'",
                place,
            )
        if len(parts) != 1:
            return None
        return _voice(self._id(parts[0][0]), path, *parts[0].span())

    def ends_like_a_condition(self, path: PurePath) -> bool:
        """Whether the last part of a name is also the name of a condition."""
        return any(key[-1:] == _key(path.stem)[-1:] for key in self._by_design)

    def _by_pattern(self, path: PurePath, pattern: re.Pattern[str]) -> SpeakerClues | None:
        if not (found := pattern.search(path.with_suffix("").as_posix())):
            return None
        fields = found.groupdict()
        name: str | None = self._id(fields["item"])
        if "condition" in fields:
            key = _key(f"{fields['item']} {fields['condition']}")
            name = self._of_experiment(key, fields.get("experiment") or path.as_posix())
        return SpeakerClues(name, named=fields.get("speaker", "")) if name else None

    def _designed(self, path: PurePath) -> Iterator[tuple[int, SpeakerClues]]:
        """Yield each layout in which the name has an item and a condition."""
        parts, key = list(_PART.finditer(path.stem)), _key(path.stem)
        for end in range(1, len(parts) + 1) if self._by_design else ():
            for start in reversed(range(end)):
                if name := self._of_experiment(key[start:end], path.as_posix()):
                    voice = _voice(name, path, parts[start].start(), parts[end - 1].end())
                    experiment = self._items[name].design.experiment
                    folder, rest = (_without(experiment, x) for x in (voice.folder, voice.rest))
                    yield len(parts) - end, voice._replace(folder=folder, rest=rest)

    def _of_experiment(self, key: _Key, path: str) -> str | None:
        """Return the one sentence with this item and condition; of several, the path must say."""
        names = self._by_design.get(key, [])
        if len(names) > 1:
            names = [n for n in names if _without(self._items[n].design.experiment, path) != path]
        return names[0] if len(names) == 1 else None

    def _id(self, spelt: str) -> str:
        return self._ids.get(spelt) or self._ids.get(spelt.lower(), spelt)


def _key(text: str) -> _Key:
    """Return the parts of a name, such that `item07` is the same as `7`."""
    return tuple(_PADDING.sub("", part.lower()) for part in _PART.findall(text))


def _voice(name: str, path: PurePath, start: int, end: int) -> SpeakerClues:
    rest = path.stem[:start] + path.stem[end:].lstrip(SEPARATORS)
    return SpeakerClues(name, "/".join(path.parent.parts), rest.strip(SEPARATORS))


def _without(part: str, text: str) -> str:
    if not part:
        return text
    pattern = rf"(?<![^\W_]){re.escape(part)}(?![^\W_])[{SEPARATORS}]?"
    return re.sub(pattern, "", text, count=1, flags=re.IGNORECASE).strip(SEPARATORS)


def _compiled(pattern: str, any_id: str) -> re.Pattern[str]:
    pieces = re.split(r"(\{[^{}]*\}|\*)", re.sub(r"(?i)\.(textgrid|json|ctm|[ct]sv)$", "", pattern))
    named = [piece for piece in pieces[1::2] if piece != "*"]
    fields = {
        f"{{{n}}}": f"(?P<{n}>[^/]+?)" for n in ("item", "speaker", "condition", "experiment")
    }
    if "{item}" not in named or len(set(named)) < len(named) or set(named) - fields.keys():
        raise ProsodyError(
            "--naming takes {item} once, and may have {speaker}, {condition}, {experiment} and *, "
            f"but it is {pattern!r}"
        )
    fields["*"] = "[^/]*?"
    if "{condition}" not in named:
        fields["{item}"] = f"(?P<item>{any_id})"
    elif "{item}{condition}" in pattern:
        fields["{item}"] = r"(?P<item>[^/]*?\d)(?!\d)"
    expression = "".join(fields.get(piece) or re.escape(piece) for piece in pieces)
    return re.compile(rf"(?:^|/){expression}$", re.IGNORECASE)
