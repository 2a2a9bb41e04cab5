"""A ranking: a line such as `match-xp:lexical >> bin-min, wrap`, or a file that holds one.

With weights, as in `match-xp=1.5, wrap=0.7`, it is a MaxEnt grammar. A file may also define
constraints, and say what GEN is, which labels are clauses, and that no word leans.
"""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, unknown
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import NEUTRAL, Language, load_language
from prosody_tree.base.regexes import regex
from prosody_tree.base.resources import RULES
from prosody_tree.models.optimality.constraints import QUALIFIERS, Constraint
from prosody_tree.models.optimality.definitions import (
    RANKING_FILES,
    bundled_constraints,
    read_definitions,
)
from prosody_tree.text.decoding import read_lines

#: What starts a ranking file that we write.
VERSION_LINE = f"version {RANKING_FILES.version}"
_DOMINATES = regex(">>|≫|»")
_SIGN = regex(f"{_DOMINATES.pattern}|,")
_WORD = regex(rf"{_SIGN.pattern}|(?:\s*=\s*|(?!{_SIGN.pattern})\S)+")
_WEIGHT = regex(r"[-+]?([0-9]{1,6}\.?[0-9]*|\.[0-9]+)(e-[0-9]{1,3})?")
_STATEMENT = regex(r"\s*(version|gen|clauses|leaning(?=\s+\w)|condition|constraint)\s")
_SETTING = regex(r"^[ \t]*(version|gen|clauses|leaning)\s.*\n?", re.MULTILINE)
_BELOW_A_HEADING = regex(r"\s+\S|(means|after|one)\s")


class Ranking(NamedTuple):
    """The names of constraints in strata, highest first, and what else its file says."""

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
        """The names, highest first."""
        return tuple(name for stratum in self.strata for name in stratum)

    @property
    def own_constraints(self) -> str:
        """The file's definitions, without its settings."""
        return re.sub(r"\n{3,}", "\n\n", _SETTING.sub("", self.definitions)).strip()

    def read(self, language: Language) -> list[Constraint]:
        """Return the constraints themselves, with their labels checked against a language."""
        known = dict(bundled_constraints())
        if self.definitions.strip():
            known |= read_definitions(self.definitions, self.source, language, False).constraints
        return [_constraint(name, known) for name in self.constraints]


def settings(gen: Iterable[str], clauses: Iterable[str] | None, leaning: bool) -> Iterator[str]:
    """Yield the lines of a ranking file that say these things."""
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
    found = {}
    for name, constraint in bundled_constraints().items():
        found[name] = constraint.meaning
        for qualifier in QUALIFIERS:
            with suppress(ProsodyError):
                found[f"{name}:{qualifier}"] = constraint.qualified(qualifier).meaning
    return found


def _constraint(name: str, known: Mapping[str, Constraint]) -> Constraint:
    base, *qualifiers = name.split(":")
    if base not in known:
        raise ProsodyError(unknown("constraint", base, known))
    constraint = known[base]
    for qualifier in qualifiers:
        constraint = constraint.qualified(qualifier)
    return constraint


def load_ranking(given: StrPath | Sequence[str] | Ranking) -> Ranking:
    """Read a ranking, the name of a bundled one, or a file. A list of names is never a file."""
    if isinstance(given, Ranking):  # it has been read already
        return given
    if not isinstance(given, str | os.PathLike):
        return _of_names(given)
    text = os.fspath(given)
    if text in bundled_rankings():
        return _of_file(RULES / f"{text}.ranking")
    is_line = (
        _DOMINATES.search(text) or text.strip().lower().partition(":")[0] in bundled_constraints()
    )
    looks_like_file = os.path.exists(text) or re.fullmatch(r"[^=]*[./\\][^=]*", text)  # noqa: PTH110
    if not is_line and looks_like_file:
        return _of_file(Path(text))
    if not is_line and text.split() == [text] and not re.search("[:,=]", text):
        known = [*bundled_rankings(), *bundled_constraints()]
        raise ProsodyError(unknown("ranking or constraint", text, known))
    return _of_line(text)


def _of_names(given: object) -> Ranking:
    """Read a list of names, highest first, or a tuple of strata."""
    if isinstance(given, tuple) and all(isinstance(stratum, tuple) for stratum in given):
        given = [", ".join(stratum) for stratum in given]
    if not isinstance(given, Sequence) or not all(isinstance(name, str) for name in given):
        raise ProsodyError("a ranking is a string, a path, or a list of constraints' names")
    return _of_line((", " if "=" in "".join(given) else " >> ").join(given))


def _of_line(line: str) -> Ranking:
    strata, weights = _strata([(1, line)], "ranking", bundled_constraints())
    name = ",".join(f"{x}={weight:g}" for x, weight in zip(strata[0], weights, strict=False))
    return Ranking(name or ">>".join(map(",".join, strata)), strata, weights=weights)


def _of_file(path: Path) -> Ranking:
    return read_ranking(read_lines(path, "cp1252"), str(path), path.stem)


def read_ranking(lines: Iterable[str], source: str, name: str) -> Ranking:
    """Read the lines of a ranking file.

    A statement starts with its keyword, and goes on while lines are indented. The rest ranks.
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
    own, gen, clauses, leaning = read_definitions(text, source, load_language(NEUTRAL), True)
    strata, weights = _strata(ranked, source, bundled_constraints() | own)
    definitions = text if own else ""
    return Ranking(name, strata, gen or frozenset(), clauses, definitions, source, weights, leaning)


def _strata(
    lines: Sequence[tuple[int, str]], source: str, known: Mapping[str, Constraint]
) -> tuple[tuple[tuple[str, ...], ...], tuple[float, ...]]:
    """Read names with `>>` or commas between them, and their weights if they have any."""
    strata: list[list[str]] = [[]]
    weights: list[float] = []
    is_weighted = any("=" in line for _, line in lines)
    wants_name, place, excerpt = True, Place(source), ""
    for number, excerpt in lines:
        wants_name |= is_weighted and not excerpt.lstrip().startswith(",")
        for word in _WORD.finditer(excerpt):
            place = Place(source, number, word.start() + 1)
            name, _, weight = map(str.strip, word[0].lower().replace("−", "-").partition("="))
            cause = _fault(name, wants_name, [x for own in strata for x in own], known)
            if is_weighted and name != "," and not (cause or _WEIGHT.fullmatch(weight)):
                cause = "a weighted grammar has no >>, and a number for each name, as in wrap=1.5"
            if cause:
                raise ProsodyError(cause, place, excerpt)
            if wants_name:
                strata[-1].append(name)
                weights += [float(weight)] if is_weighted else []
            elif name != ",":
                strata.append([])
            wants_name = not wants_name
    if wants_name:
        raise ProsodyError("expected the name of a constraint, such as match-xp", place, excerpt)
    return tuple(map(tuple, strata)), tuple(weights)


def _fault(
    word: str, wants_name: bool, earlier: Sequence[str], known: Mapping[str, Constraint]
) -> str:
    is_sign = _SIGN.fullmatch(word) is not None
    if not wants_name:
        return "" if is_sign else "a ranking needs >> or a comma between every two constraints"
    if is_sign:
        return "expected the name of a constraint, such as match-xp"
    if word in earlier:
        return f"{word} is already ranked"
    try:
        _constraint(word, known)
    except ProsodyError as error:
        return error.cause
    return ""
