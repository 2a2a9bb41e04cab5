"""Reads and writes listed tableaux, which bring their own candidates and constraints.

    Input   Output  Frequency   NoCoda  Max         OTSoft and OTWorkplace leave the first
    pat     pa      1                   1           three headings blank
            pat                 1

Any other column of counts is a constraint too. A column of text, or a column of ids before the
candidate, is passed over with a warning.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import Row, sniff, unescape_formula, write_rows
from prosody_tree.formats.tables.sentence_column import has_words
from prosody_tree.formats.tables.table import Table, first_row, read_table
from prosody_tree.formats.tables.titles import is_rule_or_comment
from prosody_tree.phonology.grammars import ListedCandidate, ListedTableaux
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.text.characters import letters

_INPUT = headings.heading("inputs?|ur")
_CANDIDATE = headings.heading("outputs?|candidates?|sr")
#: The other headings that the frequency may have, beside those of a count. It may have none.
_OUTCOME = headings.heading("|optimal|winner|wins?|prob.*")
#: A column with this heading is the frequency wherever it stands.
_FREQUENCY_HEADING = headings.heading("frequency")
#: Our own CSV starts with this column, which tells apart two sentences that have the same tree.
_SENTENCE = headings.heading("sentence")
_ENDS_IN_COUNTS = regex(r'(?:[\t,;] *+"?+[0-9]*+"?+){3,}$')
_VIOLATIONS = regex(r"([0-9]{1,9})(?:[.,]0+)?!?|[*!]*")
_FREQUENCY = regex(r"([0-9]{0,15}[.,]?[0-9]{1,20}([eE][-+]?[0-9]{1,2})?)?")
_NO_HEADER = (
    "listed tableaux need a heading: Input, Output and Frequency, or three blank cells, "
    "and then the constraints"
)


class _Columns(NamedTuple):
    """The column in which a table of listed tableaux keeps each thing."""

    input: int
    candidate: int
    frequency: int
    constraints: list[int]
    #: The columns of text or ids, which are not read.
    extra: list[int]


def is_listed(lines: Sequence[str]) -> bool:
    """Return whether the lines are meant as listed tableaux, though they may have faults.

    They are if they have the header and a constraint. With no header, most must end in counts.
    """
    _, rows = sniff(lines, _is_header)
    if header := first_row(_is_header)(rows):
        table = Table("", header, rows)
        columns = _find_columns(table)
        # An indented line of a tree can look like OTSoft's header, but has no candidates below it.
        has_candidates = 2 * len(table.filled(columns.candidate)) >= len(table.rows) > 0
        return bool(columns.constraints) and (header == rows[0] or has_candidates)
    filled = [line[-200:] for line in lines[:100] if line.strip("\t ,;")]
    endings = filter(None, map(_ENDS_IN_COUNTS.search, filled))
    numbers = [len(re.findall("[0-9]+", ending[0])) for ending in endings]
    return sum(count > 0 for count in numbers) > len(filled) / 2 and max(numbers) > 1


def _input_and_candidate(header: Row) -> tuple[int, int] | None:
    """Return the columns of the input and the candidate, or None if a row does not head them.

    Where their headings are blank, they are the first two columns after any of ids or notes.
    """
    table = Table("", header, [])
    first, second = table.column(_INPUT), table.column(_CANDIDATE)
    if first is not None and second is not None:
        return first, second
    start = 1 if 0 in table.columns(headings.ID, headings.NOTE, _SENTENCE) else 0
    is_input = first == start or not header.cell(start)
    is_candidate = second == start + 1 or not header.cell(start + 1)
    return (start, start + 1) if is_input and is_candidate else None


def _is_header(row: Row) -> bool:
    """Return whether a row heads the input, the candidate, the frequency and the constraints."""
    if not (columns := _input_and_candidate(row)):
        return False
    if all(map(row.has, (_INPUT, _CANDIDATE, _FREQUENCY_HEADING))):
        return True
    names = "".join(row.cells[max(columns) + 2 :])
    return bool(re.search(r"\w", names)) and not names.startswith(("[", "("))


def _find_columns(table: Table) -> _Columns:
    """Work out what each column of a table of listed tableaux holds.

    The frequency is headed `Frequency`, or else is the first column of numbers after the candidate.
    """
    inputs, candidates = _input_and_candidate(table.header) or (0, 1)
    last = max(inputs, candidates)
    others = [k for k in range(table.width) if k not in (inputs, candidates)]
    others = [k for k in others if k == last + 1 or table.header.cell(k) or table.filled(k)]
    headed = table.columns(headings.COUNT, _OUTCOME)
    numeric = (k for k in others if k > last and (k in headed or not _is_text(table, k)))
    frequency = next(chain(table.columns(_FREQUENCY_HEADING), numeric), table.width)
    ids = [k for k in table.columns(headings.ID, _SENTENCE) if k < last]
    ids += [k for k in range(frequency) if not table.header.cell(k)]
    extra = [k for k in others if k != frequency and (k in ids or _is_text(table, k))]
    constraints = [k for k in others if k != frequency and k not in extra]
    return _Columns(inputs, candidates, frequency, constraints, extra)


def _is_text(table: Table, column: int) -> bool:
    """Return whether a column holds text, and so is no constraint.

    A column that has both counts and text is a constraint with a fault, unless it is headed as
    notes. An empty column is a constraint that nothing violates, with the same exception.
    """
    cells = table.filled(column)
    has_text, has_counts = has_words(cells), any(map(_VIOLATIONS.fullmatch, cells))
    if column in table.columns(headings.NOTE):
        return has_text or not has_counts
    return has_text and not has_counts


def read(lines: Sequence[str], name: str) -> ListedTableaux:
    """Read the listed tableaux in the lines of the file `name`.

    A blank input is that of the row above, and a blank count is 0.
    """
    table = _read_candidate_rows(lines, name)
    columns = _find_columns(table)
    _check_header(table, columns)
    if not table.rows:
        raise ProsodyError("there is no candidate below this heading", table.place(table.header))
    _warn_of_extra_columns(table, columns)
    sentences = 0 if table.column(_SENTENCE) == 0 else None
    repeats_inputs = all(table.cells(columns.input))
    tableaux: dict[object, tuple[str, list[ListedCandidate]]] = {}
    key: object = None
    for row in table.rows:
        if text := unescape_formula(row.cell(columns.input)):
            key = (row.cell(sentences), text) if repeats_inputs else row.line
        elif not tableaux:
            raise ProsodyError("the first candidate has no input", table.place(row))
        tableaux.setdefault(key, (text, []))[1].append(_candidate(table, row, columns))
    if repeats_inputs:
        _warn_of_mistyped_inputs(table, list(tableaux.values()))
    names = tuple(unescape_formula(table.header.cell(k)) for k in columns.constraints)
    return ListedTableaux(names, list(tableaux.values()))


def _read_candidate_rows(lines: Sequence[str], name: str) -> Table:
    """Read the table, without its comments or OTSoft's second header, which has short names."""
    delimiter, _ = sniff(lines, _is_header)
    table = read_table(lines, name, first_row(_is_header), delimiter=delimiter, guess_titles=False)
    if not (columns := table.header.cells and _input_and_candidate(table.header)):
        raise ProsodyError(_NO_HEADER, table.place(Row(1, [])))
    inputs, candidates = columns
    if table.rows and not any(map(table.rows[0].cell, (inputs, candidates, candidates + 1))):
        del table.rows[0]
    table.rows = [row for row in table.rows if not _is_comment(table, row)]
    return table


def _is_comment(table: Table, row: Row) -> bool:
    """Return whether a row is a comment or a rule, and warn if it might be a candidate.

    An input may start with `#` too, but its row has a frequency or counts.
    """
    if not is_rule_or_comment(row.cells[0]) or any(map(_is_number, row.filled[1:])):
        return False
    if len(row.filled) > 1:
        warn("this row looks like a comment, so it is passed over", table.place(row))
    return True


def _is_number(cell: str) -> bool:
    """Return whether a cell is a frequency, or a count of violations."""
    return bool(_FREQUENCY.fullmatch(cell) or _VIOLATIONS.fullmatch(cell))


def _check_header(table: Table, columns: _Columns) -> None:
    """Refuse a header unless it has one frequency, and a name of its own for each constraint."""
    place, third = table.place(table.header), table.header.cell(columns.frequency)
    names = [table.header.cell(k) for k in columns.constraints]
    is_frequency = headings.COUNT.fullmatch(third) or _OUTCOME.fullmatch(third)
    if not is_frequency or "frequency" in map(str.lower, names):
        raise ProsodyError("the third column, and no other, must be the frequency", place)
    if "probability" in names:
        cause = "harmony and probability are no constraints; delete those columns"
        raise ProsodyError(cause, place)
    for k, name in zip(columns.constraints, names, strict=True):
        if not name and any(table.header.cells[k:]):
            raise ProsodyError(f"column {k + 1} has no heading", place)
        if name and names.count(name) > 1:
            raise ProsodyError(f"two columns are headed {name}", place)


def _warn_of_extra_columns(table: Table, columns: _Columns) -> None:
    """Name each column that is passed over, and each constraint that may be a column of ids."""
    for k in columns.extra:
        if k > 0 or table.column(_SENTENCE) != 0:
            warn(f"{table.describe(k)} is no constraint, so it is passed over", table.place())
    for k in columns.constraints:
        # `ID` is also short for the constraint Ident, but its counts would repeat.
        is_unique = len(set(table.filled(k))) > max(len(table.rows) / 2, 2)
        if k < max(columns.input, columns.candidate, columns.frequency) or (
            is_unique and k in table.columns(headings.ID)
        ):
            cause = "has counts, so it is read as a constraint; if it is none, delete it"
            warn(f"{table.describe(k)} {cause}", table.place())


def _warn_of_mistyped_inputs(
    table: Table, tableaux: list[tuple[str, list[ListedCandidate]]]
) -> None:
    """Name each input with one candidate that differs from another only in case or punctuation."""
    spellings = defaultdict(set)
    for text, _ in tableaux:
        spellings[letters(text).lower()].add(text)
    for text, candidates in tableaux:
        if len(candidates) == 1 and (others := spellings[letters(text).lower()] - {text}):
            cause = f"{text!r} has one candidate, and is read apart from {min(others)!r}"
            warn(cause, table.place())


def _candidate(table: Table, row: Row, columns: _Columns) -> ListedCandidate:
    """Read the candidate in one row, with its frequency and its counts of violations."""
    place = table.place(row)
    structure, frequency = row.cell(columns.candidate), row.cell(columns.frequency)
    if any(row.cell(k) and not table.header.cell(k) for k in columns.constraints):
        raise ProsodyError("this row has more cells than the heading", place)
    if not structure:
        raise ProsodyError("this row has no candidate in its second column", place)
    if not _FREQUENCY.fullmatch(frequency):
        raise ProsodyError(f"the third column is a frequency, and {frequency!r} is none", place)
    profile = []
    for k in columns.constraints:
        cell, name = unescape_formula(row.cell(k)), unescape_formula(table.header.cell(k))
        if not (count := _VIOLATIONS.fullmatch(cell)):
            raise ProsodyError(f"{cell!r}, under {name}, is not a number of violations", place)
        profile.append(int(count[1] or cell.count("*")))
    observed = float(frequency.replace(",", ".") or 0)
    return ListedCandidate(unescape_formula(structure), observed, tuple(profile))


def write(tableaux: Iterator[Tableau]) -> Iterator[str]:
    """Yield tableaux in OTSoft's layout, which names the constraints in two header rows.

    A winner has a frequency of 1.
    """
    for number, tableau in enumerate(tableaux):
        if tableau.phrasings:
            cause = Message("OTSoft's layout is for candidates, not for ", Flag("phrasings"))
            raise ProsodyError(cause)
        rows: list[list[object]] = [] if number else [["", "", "", *tableau.ranking]] * 2
        for k, candidate in enumerate(tableau.candidates):
            won = 1 if candidate.optimal and not tableau.better else ""
            counts = candidate.violations.values()
            rows.append(["" if k else tableau.syntax, candidate.structure, won, *counts])
        yield write_rows(rows, "\t")
