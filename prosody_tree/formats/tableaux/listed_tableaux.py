"""Listed tableaux, in the layout of OTSoft and OTWorkplace, or as CSV with a heading.

The columns are the input, the candidate, its frequency, and then one for each constraint.
"""

import csv
import re
from collections.abc import Iterator, Sequence

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables.delimited import split_rows, unguarded, write_rows
from prosody_tree.phonology.grammars import ListedCandidate, ListedTableaux
from prosody_tree.phonology.tableau import Tableau

_HEADING = regex(
    r'(?P<sentence>sentence[\t,;])? *"?(?:inputs?|ur)?"? *(?P<delimiter>[\t,;]) *'
    r'"?(?:outputs?|candidates?|sr)?"? *(?P=delimiter)[^\t,;]*(?P=delimiter)(?![\s\[(]).*\w',
    re.IGNORECASE,
)
_ENDS_IN_COUNTS = regex(r'(?:[\t,;] *"?[0-9]*"?){3}$')
_COUNT = regex(r"([0-9]{1,9})(?:[.,]0+)?!?|[*!]*")
_FREQUENCY = regex(r"([0-9]{0,15}[.,]?[0-9]{1,20}([eE][-+]?[0-9]{1,2})?)?")
_OF_FREQUENCY = regex(r"(?i)freq.*|counts?|n|tokens|observed|optimal|winner|wins?|prob.*")
_NO_HEADING = (
    "listed tableaux need a heading: Input, Output and Frequency, or three blank cells, "
    "and then the constraints"
)


def _tidied(line: str) -> str:
    return re.sub(r"(?<=[\t,;]) +", "", line)


def _has_content(line: str) -> bool:
    return bool(line.strip("\t ,;")) and not line.startswith("sep=")


def is_listed(lines: Sequence[str]) -> bool:
    """Whether the first line is such a heading, or most lines end in counts."""
    filled = [_tidied(line) for line in lines[:100] if _has_content(line)]
    counted = sum(bool(_ENDS_IN_COUNTS.search(x[-200:]) and re.search(r"\d", x)) for x in filled)
    return any(map(_HEADING.match, filled[:1])) or counted > len(filled) / 2


def _from_the_heading(lines: Sequence[str], source: str) -> tuple[re.Match[str], list[str]]:
    """Find the heading, and blank out what stands above it."""
    for k, line in enumerate(lines[:100]):
        if heading := _HEADING.match(_tidied(line)):
            if any(map(_has_content, lines[:k])):
                warn("what stands above this heading is passed over", Place(source, k + 1))
            return heading, [*[""] * k, *lines[k:]]
    raise ProsodyError(_NO_HEADING, Place(source, 1))


def read(lines: Sequence[str], source: str) -> ListedTableaux:
    """Read the tableaux. A blank input is that of the row above, and a blank count is 0."""
    heading, lines = _from_the_heading(lines, source)
    try:
        rows = split_rows(lines, heading["delimiter"])
    except csv.Error as error:
        raise ProsodyError(f"this is not a table: {error}", Place(source)) from None
    skipped = 1 if heading["sentence"] else 0
    sentences = {number: row[0] * skipped for number, row in rows}
    (top, names), *body = ((n, [unguarded(cell) for cell in row[skipped:]]) for n, row in rows)
    constraints = _constraints(names, Place(source, top))
    if body and not any(body[0][1][:3]):  # OTSoft's second heading, of short names
        del body[0]
    body = [(number, row) for number, row in body if row != names]
    if not body:
        raise ProsodyError("there is no candidate below this heading", Place(source, top))
    repeats_inputs = all(row[0] for _, row in body)
    tableaux: dict[object, tuple[str, list[ListedCandidate]]] = {}
    key: object = None
    for number, row in body:
        if row[0]:
            key = (sentences[number], row[0]) if repeats_inputs else number
        elif not tableaux:
            raise ProsodyError("the first candidate has no input", Place(source, number))
        candidate = _candidate(row, constraints, Place(source, number))
        tableaux.setdefault(key, (row[0], []))[1].append(candidate)
    return ListedTableaux(constraints, list(tableaux.values()))


def _constraints(heading: list[str], place: Place) -> tuple[str, ...]:
    _, _, third, *names = [*heading, "", ""]
    if (third and not _OF_FREQUENCY.fullmatch(third)) or "frequency" in map(str.lower, names):
        raise ProsodyError("the third column, and no other, must be the frequency", place)
    if "probability" in names:
        raise ProsodyError(
            "harmony and probability are no constraints; delete those columns", place
        )
    while names and not names[-1]:
        names.pop()
    for k, name in enumerate(names):
        if not name or name in names[:k]:
            cause = f"two columns are headed {name}" if name else f"column {k + 4} has no heading"
            raise ProsodyError(cause, place)
    return tuple(names)


def _candidate(row: Sequence[str], constraints: Sequence[str], place: Place) -> ListedCandidate:
    width = len(constraints) + 3
    _, structure, frequency, *cells = [*row, *[""] * width][:width]
    if any(row[width:]):
        raise ProsodyError("this row has more cells than the heading", place)
    if not structure:
        raise ProsodyError("this row has no candidate in its second column", place)
    if not _FREQUENCY.fullmatch(frequency):
        raise ProsodyError(f"the third column is a frequency, and {frequency!r} is none", place)
    profile = []
    for name, cell in zip(constraints, cells, strict=True):
        if not (count := _COUNT.fullmatch(cell)):
            raise ProsodyError(f"{cell!r}, under {name}, is not a number of violations", place)
        profile.append(int(count[1] or cell.count("*")))
    return ListedCandidate(structure, float(frequency.replace(",", ".") or 0), tuple(profile))


def write(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield OTSoft's layout, which names the constraints twice. A winner has a frequency of 1."""
    for number, tableau in enumerate(tableaux):
        if tableau.phrasings:
            raise ProsodyError(
                Message("OTSoft's layout is for candidates, not for ", Flag("phrasings"))
            )
        rows: list[list[object]] = [] if number else [["", "", "", *tableau.ranking]] * 2
        for k, candidate in enumerate(tableau.candidates):
            won = 1 if candidate.optimal and not tableau.better else ""
            counts = candidate.violations.values()
            rows.append(["" if k else tableau.syntax, candidate.structure, won, *counts])
        yield write_rows(rows, "\t")
