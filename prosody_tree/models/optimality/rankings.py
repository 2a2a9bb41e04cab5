"""Reads a ranking: a line such as `match-xp:lexical >> bin-min, wrap`, or a file that holds one.

With weights, as in `match-xp=1.5, wrap=0.7`, it is a MaxEnt grammar. A file may also define
constraints, and say what GEN is, which labels are clauses, and that no word leans.
"""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, unknown_name_message
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import NEUTRAL, Language, load_language
from prosody_tree.base.regexes import regex
from prosody_tree.base.resources import RULES
from prosody_tree.models.optimality import definitions
from prosody_tree.models.optimality.constraints import QUALIFIERS, Constraint
from prosody_tree.text.decoding import read_lines

#: What starts a ranking file that we write.
VERSION_LINE = f"version {definitions.RANKING_FILES.version}"
_DOMINATES = regex(">>|≫|»")
_SIGN = regex(f"{_DOMINATES.pattern}|,")
_WORD = regex(rf"{_SIGN.pattern}|(?:\s*=\s*|(?!{_SIGN.pattern})\S)+")
_WEIGHT = regex(r"[-+]?([0-9]{1,6}\.?[0-9]*|\.[0-9]+)(e-[0-9]{1,3})?")
_STATEMENT = regex(r"\s*(version|gen|clauses|leaning(?=\s+\w)|condition|constraint)\s")
_SETTING = regex(r"^[ \t]*(version|gen|clauses|leaning)\s.*\n?", re.MULTILINE)
_BELOW_A_HEADING = regex(r"\s+\S|(printed|means|after|one)\s")


class Ranking(NamedTuple):
    """A ranking or a weighted grammar, with the settings and definitions of its file.

    `strata` holds the constraints' names, highest first. Those in one stratum are not ranked among
    themselves.
    """

    name: str
    strata: tuple[tuple[str, ...], ...]
    gen: frozenset[str] = frozenset()
    clauses: frozenset[str] | None = None
    #: The file's statements, each on its own line, and the name of the file.
    definitions: str = ""
    source: str = ""
    #: In a weighted grammar, which has one stratum: the weight of each constraint.
    weights: tuple[float, ...] = ()
    leaning: bool = True

    @property
    def constraints(self) -> tuple[str, ...]:
        """The names of all the ranking's constraints, highest first."""
        return tuple(name for stratum in self.strata for name in stratum)

    @property
    def own_constraints(self) -> str:
        """The text of the constraints and conditions that the file defines, without its
        settings.
        """
        return re.sub(r"\n{3,}", "\n\n", _SETTING.sub("", self.definitions)).strip()

    def read(self, language: Language) -> list[Constraint]:
        """Return the `Constraint` for each name, with its labels checked against a language."""
        file = definitions.read_definitions(self.definitions, self.source, language, False)
        defined = definitions.bundled_constraints() | file.constraints
        return [_look_up(name, defined) for name in self.constraints]


def settings(gen: Iterable[str], clauses: Iterable[str] | None, leaning: bool) -> Iterator[str]:
    """Yield the `gen`, `clauses` and `leaning` lines of a ranking file, omitting defaults."""
    if options := sorted(gen):
        yield f"gen {', '.join(options)}"
    if clauses is not None:
        yield f"clauses {', '.join(sorted(clauses)) or 'none'}"
    if not leaning:
        yield "leaning none"


def bundled_rankings() -> list[str]:
    """Return the names that `--ranking` accepts in place of a file."""
    return sorted(path.stem for path in RULES.glob("*.ranking"))


@cache
def constraint_meanings() -> dict[str, str]:
    """Return what each bundled constraint counts, alone and with each qualifier that it takes."""
    meanings = {}
    for name, constraint in definitions.bundled_constraints().items():
        meanings[name] = constraint.meaning
        for qualifier in QUALIFIERS:
            with suppress(ProsodyError):
                meanings[f"{name}:{qualifier}"] = constraint.qualified(qualifier).meaning
    return meanings


def _look_up(name: str, defined: Mapping[str, Constraint]) -> Constraint:
    """Look up a constraint by a name such as `wrap:lexical`, and apply the name's qualifiers."""
    base, *qualifiers = name.split(":")
    if base not in defined:
        raise ProsodyError(unknown_name_message("constraint", base, defined))
    constraint = defined[base]
    for qualifier in qualifiers:
        constraint = constraint.qualified(qualifier)
    return constraint


def load_ranking(ranking: StrPath | Sequence[str] | Ranking) -> Ranking:
    """Return the `Ranking` for a line of constraints, a bundled ranking's name, or a file.

    A list of constraints' names is accepted too, and is never taken for a file.
    """
    if isinstance(ranking, Ranking):  # it has been read already
        return ranking
    if not isinstance(ranking, str | os.PathLike):
        return _read_names(ranking)
    text = os.fspath(ranking)
    if text in bundled_rankings():
        return _read_file(RULES / f"{text}.ranking")
    bundled = definitions.bundled_constraints()
    is_line = _DOMINATES.search(text) or text.strip().lower().partition(":")[0] in bundled
    looks_like_file = os.path.exists(text) or re.fullmatch(r"[^=]*[./\\][^=]*", text)  # noqa: PTH110
    if not is_line and looks_like_file:
        return _read_file(Path(text))
    if not is_line and text.split() == [text] and not re.search("[:,=]", text):
        known = [*bundled_rankings(), *bundled]
        raise ProsodyError(unknown_name_message("ranking or constraint", text, known))
    return _read_line(text)


def _read_names(names: object) -> Ranking:
    """Make a ranking from a list of constraints' names, highest first, or a tuple of strata."""
    if isinstance(names, tuple) and all(isinstance(stratum, tuple) for stratum in names):
        names = [", ".join(stratum) for stratum in names]
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise ProsodyError("a ranking is a string, a path, or a list of constraints' names")
    return _read_line((", " if "=" in "".join(names) else " >> ").join(names))


def _read_line(line: str) -> Ranking:
    """Make a ranking from one line, such as `wrap >> bin-min` or `wrap=1.5, bin-min=0.7`."""
    strata, weights = _read_strata([(1, line)], "ranking", definitions.bundled_constraints())
    name = ",".join(f"{x}={weight:g}" for x, weight in zip(strata[0], weights, strict=False))
    return Ranking(name or ">>".join(map(",".join, strata)), strata, weights=weights)


def _read_file(path: Path) -> Ranking:
    """Read the ranking file at a path. The ranking is named after the file."""
    return read_ranking(read_lines(path, "cp1252"), str(path), path.stem)


def read_ranking(lines: Iterable[str], source: str, name: str) -> Ranking:
    """Parse the lines of a ranking file into a `Ranking`.

    A statement (a setting or a definition) starts with its keyword, and goes on while lines are
    indented. All the other lines are the ranking itself.
    """
    statements, ranked, is_open = [], [], False
    for number, line in enumerate(lines, 1):
        bare, keyword = line.partition("#")[0], _STATEMENT.match(line)
        goes_on = is_open and not _DOMINATES.search(bare) and _BELOW_A_HEADING.match(bare)
        statements.append(line if keyword or goes_on else "")
        if keyword:
            is_open = keyword[1] in ("condition", "constraint")
        elif bare.strip() and not goes_on:
            ranked.append((number, bare))
            is_open = False
    text = "\n".join(statements)
    file = definitions.read_definitions(text, source, load_language(NEUTRAL), True)
    defined = definitions.bundled_constraints() | file.constraints
    strata, weights = _read_strata(ranked, source, defined)
    gen, kept_text = file.gen or frozenset(), text if file.constraints else ""
    return Ranking(name, strata, gen, file.clauses, kept_text, source, weights, file.leaning)


def _read_strata(
    lines: Sequence[tuple[int, str]], source: str, defined: Mapping[str, Constraint]
) -> tuple[tuple[tuple[str, ...], ...], tuple[float, ...]]:
    """Parse numbered lines of constraints' names into strata, and weights if they have any.

    `>>` starts a new stratum, and a comma goes on with the same one.
    """
    strata: list[list[str]] = [[]]
    weights: list[float] = []
    is_weighted = any("=" in line for _, line in lines)
    wants_name, place, excerpt = True, Place(source), ""
    for number, excerpt in lines:
        wants_name |= is_weighted and not excerpt.lstrip().startswith(",")
        for word in _WORD.finditer(excerpt):
            place = Place(source, number, word.start() + 1)
            name, _, weight = map(str.strip, word[0].lower().replace("−", "-").partition("="))
            cause = _fault_in_word(name, wants_name, list(chain(*strata)), defined)
            if is_weighted and name != "," and not (cause or _WEIGHT.fullmatch(weight)):
                cause = (
                    "a weighted grammar needs a number for every constraint, as in wrap=1.5, "
                    "and cannot have >>"
                )
            if cause:
                raise ProsodyError(cause, place, excerpt)
            if wants_name:
                strata[-1].append(name)
                if is_weighted:
                    weights.append(float(weight))
            elif name != ",":
                strata.append([])
            wants_name = not wants_name
    if wants_name:
        raise ProsodyError("expected the name of a constraint, such as match-xp", place, excerpt)
    return tuple(map(tuple, strata)), tuple(weights)


def _fault_in_word(
    word: str, wants_name: bool, earlier: Sequence[str], defined: Mapping[str, Constraint]
) -> str:
    """Say what is wrong with the next word of a ranking, or return "" if nothing is.

    `wants_name` says whether a constraint is due, rather than `>>` or a comma.
    """
    is_sign = _SIGN.fullmatch(word) is not None
    if not wants_name:
        return "" if is_sign else "a ranking needs >> or a comma between every two constraints"
    if is_sign:
        return "expected the name of a constraint, such as match-xp"
    if word in earlier:
        return f"{word} is already ranked"
    try:
        _look_up(word, defined)
    except ProsodyError as error:
        return error.cause
    return ""
