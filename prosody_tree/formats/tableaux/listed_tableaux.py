"""Reads and writes listed tableaux, which bring their own candidates and constraints.

    Input   Output  Frequency   NoCoda  Max         OTSoft and OTWorkplace leave the first
    pat     pa      1                   1           three headings blank
            pat                 1

Any other column of counts is a constraint too. A column of text, or a column of ids before the
candidate, is passed over with a warning. A column headed `speaker` says whose frequencies they are.
`listed_columns.py` finds the columns.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tableaux import listed_columns
from prosody_tree.formats.tableaux.listed_columns import VIOLATIONS, ListedColumns
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import Row, sniff, unescape_formula, write_rows
from prosody_tree.formats.tables.table import Table, first_row, read_table
from prosody_tree.formats.tables.titles import is_rule_or_comment
from prosody_tree.phonology.grammars import ListedCandidate, ListedTableaux
from prosody_tree.text.characters import letters
from prosody_tree.text.marks import has_bars

#: OT-Help ends its tableaux with this row, and has its own settings below.
_END_OF_TABLEAUX = regex(r'\s*"?\[end of tableaux\]', re.IGNORECASE)
_ENDS_IN_COUNTS = regex(r'(?:[\t,;] *+"?+[0-9]*+"?+){3,}$')
_FREQUENCY = regex(r"([0-9]{0,15}[.,]?[0-9]{1,20}([eE][-+]?[0-9]{1,2})?)?")
_NO_HEADER = (
    "listed tableaux need a heading: Input, Output and Frequency, or three blank cells, "
    "and then the constraints"
)


def is_listed(lines: Sequence[str]) -> bool:
    """Return whether the lines are meant as listed tableaux, though they may have faults.

    They are if they have the header and a constraint. With no header, most must end in counts,
    and none may have the bars of marked text.
    """
    _, rows = sniff(lines, listed_columns.is_header)
    if header := first_row(listed_columns.is_header)(rows):
        return _has_tableaux(Table("", header, rows), is_at_top=header == rows[0])
    if any(map(has_bars, lines)):
        return False
    filled = [line[-200:] for line in lines[:100] if line.strip("\t ,;")]
    endings = filter(None, map(_ENDS_IN_COUNTS.search, filled))
    numbers = [len(re.findall("[0-9]+", ending[0])) for ending in endings]
    return sum(count > 0 for count in numbers) > len(filled) / 2 and max(numbers) > 1


def _has_tableaux(table: Table, is_at_top: bool) -> bool:
    """Return whether a table has tableaux, given that its header looks like theirs.

    An indented line of a tree can look like OTSoft's header, but has no candidates or counts below
    it. Attested forms can have the same first headings, but any others label an experiment's rows.
    """
    columns = listed_columns.find_columns(table)
    labels = table.columns(headings.EXPERIMENT, headings.ITEM, headings.CONDITION)
    if set(columns.constraints) <= set(labels):
        return False
    if table.header.filled[0].startswith(("[", "(")):
        cells = chain.from_iterable(map(table.filled, columns.constraints))
        return any(map(VIOLATIONS.fullmatch, cells))
    return is_at_top or 2 * len(table.filled(columns.candidate)) >= len(table.rows) > 0


def read(lines: Sequence[str], name: str) -> ListedTableaux:
    """Read the listed tableaux in the lines of the file `name`.

    A blank input is that of the row above, and so is its speaker. A blank count is 0.
    """
    table = _read_candidate_rows(_before_the_end(lines, name), name)
    columns = listed_columns.find_columns(table)
    listed_columns.check_header(table, columns)
    if not table.rows:
        raise ProsodyError("there is no candidate below this heading", table.place(table.header))
    listed_columns.warn_of_extra_columns(table, columns)
    sentences = 0 if table.column(listed_columns.SENTENCE) == 0 else None
    repeats_inputs = all(table.cells(columns.input))
    tableaux: dict[object, tuple[str, list[ListedCandidate]]] = {}
    key: object = None
    speaker = ""
    for row in table.rows:
        if text := unescape_formula(row.cell(columns.input)):
            key = (row.cell(sentences), text) if repeats_inputs else row.line
        elif not tableaux:
            raise ProsodyError("the first candidate has no input", table.place(row))
        if text or row.cell(columns.speaker):
            speaker = row.cell(columns.speaker)
        tableaux.setdefault(key, (text, []))[1].append(_candidate(table, row, columns, speaker))
    if columns.speaker is not None:
        tableaux = {key: (text, _merged(rows)) for key, (text, rows) in tableaux.items()}
    if repeats_inputs:
        _warn_of_mistyped_inputs(table, list(tableaux.values()))
    names = tuple(unescape_formula(table.header.cell(k)) for k in columns.constraints)
    return ListedTableaux(names, list(tableaux.values()))


def _merged(rows: Sequence[ListedCandidate]) -> list[ListedCandidate]:
    """Join the rows that several speakers have for one candidate, so that it competes only once."""
    merged: defaultdict[tuple[str, tuple[int, ...]], Counter[str]] = defaultdict(Counter)
    for structure, frequencies, profile in rows:
        merged[structure, profile].update(frequencies)
    return [ListedCandidate(text, counts, profile) for (text, profile), counts in merged.items()]


def _before_the_end(lines: Sequence[str], name: str) -> Sequence[str]:
    """Return the lines above OT-Help's closing row, and warn if more than settings follow it."""
    end = next((k for k, line in enumerate(lines) if _END_OF_TABLEAUX.match(line)), len(lines))
    for number, line in enumerate(lines[end:], end + 1):
        if line.strip("\t ,;") and not line.lstrip('" ').startswith("["):
            warn("the rows below [end of tableaux] are passed over", Place(name, number))
            break
    return lines[:end]


def _read_candidate_rows(lines: Sequence[str], name: str) -> Table:
    """Read the table, without its comments or OTSoft's second header, which has short names."""
    delimiter, _ = sniff(lines, listed_columns.is_header)
    table = read_table(
        lines, name, first_row(listed_columns.is_header), delimiter=delimiter, guess_titles=False
    )
    if not (columns := table.header.cells and listed_columns.input_and_candidate(table.header)):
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
    return bool(_FREQUENCY.fullmatch(cell) or VIOLATIONS.fullmatch(cell))


def _warn_of_mistyped_inputs(
    table: Table, tableaux: list[tuple[str, list[ListedCandidate]]]
) -> None:
    """Name each input with one candidate that differs from another only in case or punctuation."""
    spellings = defaultdict(set)
    for text, _ in tableaux:
        spellings[letters(text).lower()].add(text)
    for text, candidates in tableaux:
        if len(candidates) == 1 and (others := spellings[letters(text).lower()] - {text}):
            cause = (
                f"{text!r} has only one candidate; check whether it is a typo for {min(others)!r}"
            )
            warn(cause, table.place())


def _candidate(table: Table, row: Row, columns: ListedColumns, speaker: str) -> ListedCandidate:
    """Read the candidate in one row, with its frequency and its counts of violations."""
    place = table.place(row)
    structure, frequency = row.cell(columns.candidate), row.cell(columns.frequency)
    if any(row.cell(k) and not table.header.cell(k) for k in columns.constraints):
        raise ProsodyError("this row has more cells than the heading", place)
    if not structure:
        raise ProsodyError("this row has no candidate in its second column", place)
    if not _FREQUENCY.fullmatch(frequency):
        raise ProsodyError(
            f"expected a frequency in the third column, but found {frequency!r}", place
        )
    profile = []
    for k in columns.constraints:
        cell, name = unescape_formula(row.cell(k)), unescape_formula(table.header.cell(k))
        if not (count := VIOLATIONS.fullmatch(cell)):
            raise ProsodyError(f"{cell!r}, under {name}, is not a number of violations", place)
        profile.append(int(count[1] or cell.count("*")))
    observed = float(frequency.replace(",", ".") or 0)
    frequencies = {speaker: observed} if observed else {}
    return ListedCandidate(unescape_formula(structure), frequencies, tuple(profile))


def write_header(constraints: Sequence[str], gen_line: str) -> str:
    """Return the two header rows of OTSoft's layout, which both name the constraints.

    The layout has no room for a line that states GEN, so a warning gives any such line.
    """
    if gen_line:
        warn(f"OTSoft's layout has no place for this line: {gen_line}")
    return write_rows([["", "", "", *constraints]] * 2, "\t")


def write_tableau(name: str, rows: Iterable[tuple[str, bool, Mapping[str, int]]]) -> str:
    """Return the rows of one input in OTSoft's layout.

    Each row has a candidate, whether it wins, and its violations. A winner has a frequency of 1.
    """
    cells = (
        ["" if k else name, candidate, 1 if wins else "", *violations.values()]
        for k, (candidate, wins, violations) in enumerate(rows)
    )
    return write_rows(cells, "\t")
