"""A ranking: a line such as `match-xp:lexical >> bin-min`, or a file that holds one."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, unknown
from prosody_tree.base.files import StrPath
from prosody_tree.base.resources import RULES
from prosody_tree.models.optimality.constraints import CONSTRAINTS
from prosody_tree.text.decoding import read_lines

VERSION = 1
#: After a constraint's name, this limits it to the XPs that have a lexical head.
LEXICAL = ":lexical"
_DOMINATES = re.compile(">>|≫|»")
_WORD = re.compile(rf"{_DOMINATES.pattern}|(?:(?!{_DOMINATES.pattern})\S)+")
_VERSION = re.compile(r"\s*version\s+(\S+)\s*")


class Ranking(NamedTuple):
    """The names of constraints, highest first."""

    name: str
    constraints: tuple[str, ...]

    @property
    def nests(self) -> bool:
        """Whether an ι may hold another."""
        return any(CONSTRAINTS[name.removesuffix(LEXICAL)].nests for name in self.constraints)


def bundled_rankings() -> list[str]:
    """Return the names that `--ranking` accepts in place of a file."""
    return sorted(path.stem for path in RULES.glob("*.ranking"))


def constraint_names() -> list[str]:
    """Return every name that a ranking can have in it."""
    return [
        name + suffix
        for name, constraint in CONSTRAINTS.items()
        for suffix in (("", LEXICAL) if constraint.sees_xps else ("",))
    ]


def load_ranking(given: StrPath | Sequence[str]) -> Ranking:
    """Read a ranking, the name of a bundled one, or a file. A list of names is never a file."""
    if not isinstance(given, str | os.PathLike):
        if not isinstance(given, Sequence) or not all(isinstance(name, str) for name in given):
            raise ProsodyError("a ranking is a string, a path, or a list of constraints' names")
        return _of_line(" >> ".join(given))
    text = os.fspath(given)
    if text in bundled_rankings():
        return _of_file(RULES / f"{text}.ranking")
    is_line = _DOMINATES.search(text) or text.strip().lower() in constraint_names()
    looks_like_file = os.path.exists(text) or re.search(r"[./\\]", text)  # noqa: PTH110
    if not is_line and looks_like_file:
        return _of_file(Path(text))
    if not is_line and text.split() == [text] and LEXICAL not in text and "," not in text:
        known = [*bundled_rankings(), *constraint_names()]
        raise ProsodyError(unknown("ranking or constraint", text, known))
    return _of_line(text)


def _of_line(line: str) -> Ranking:
    names = _names([(1, line)], "ranking")
    return Ranking(">>".join(names), names)


def _of_file(path: Path) -> Ranking:
    lines = enumerate((line.partition("#")[0] for line in read_lines(path, "cp1252")), 1)
    filled = [(number, line) for number, line in lines if line.strip()]
    if filled and (stated := _VERSION.fullmatch(filled[0][1])):
        if stated[1] != str(VERSION):
            cause = f"this release reads ranking files of version {VERSION}"
            raise ProsodyError(cause, Place(str(path), filled[0][0]))
        filled = filled[1:]
    return Ranking(path.stem, _names(filled, str(path)))


def _names(lines: Sequence[tuple[int, str]], source: str) -> tuple[str, ...]:
    """Read names with `>>` between them."""
    names: list[str] = []
    wants_name, place, excerpt = True, Place(source), ""
    for number, excerpt in lines:
        for word in _WORD.finditer(excerpt):
            place, name = Place(source, number, word.start() + 1), word[0].lower()
            if cause := _fault(name, wants_name, names):
                raise ProsodyError(cause, place, excerpt)
            names += [name] if wants_name else []
            wants_name = not wants_name
    if wants_name:
        raise ProsodyError("expected the name of a constraint, such as match-xp", place, excerpt)
    return tuple(names)


def _fault(word: str, wants_name: bool, earlier: Sequence[str]) -> str:
    is_sign = _DOMINATES.fullmatch(word) is not None
    if "," in word or not (wants_name or is_sign):
        return "a ranking is strict, so it needs >> between every two constraints"
    if not wants_name:
        return ""
    if is_sign:
        return "expected the name of a constraint, such as match-xp"
    if word in earlier:
        return f"{word} is already ranked"
    if word not in constraint_names() and word.removesuffix(LEXICAL) in CONSTRAINTS:
        return f"{word.removesuffix(LEXICAL)} does not look at XPs, so it cannot take {LEXICAL}"
    return "" if word in constraint_names() else unknown("constraint", word, constraint_names())
