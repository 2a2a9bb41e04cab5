"""Finds the header of a table of listed tableaux, and works out what each column holds."""

import re
from itertools import chain
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import Row
from prosody_tree.formats.tables.sentence_column import has_words
from prosody_tree.formats.tables.table import Table

_INPUT = headings.heading("inputs?|ur")
_CANDIDATE = headings.heading("outputs?|candidates?|sr")
#: The other headings that the frequency may have, beside those of a count. It may have none.
_OUTCOME = headings.heading("|optimal|winner|wins?|prob.*")
#: A column with this heading is the frequency wherever it stands.
_FREQUENCY_HEADING = headings.heading("frequency")
#: Our own CSV starts with this column, which tells apart two sentences that have the same tree.
SENTENCE = headings.heading("sentence")
#: These head a column of speakers, but are also the name of a constraint.
_SUBJECT = headings.heading("subj(ect)?")
#: Our own CSV ends with this column.
_GEN = headings.heading("gen")
VIOLATIONS = regex(r"([0-9]{1,9})(?:[.,]0+)?!?|[*!]*")


class ListedColumns(NamedTuple):
    """The column in which a table of listed tableaux keeps each thing."""

    input: int
    candidate: int
    frequency: int
    speaker: int | None
    constraints: list[int]
    #: The columns of text or ids, which are not read.
    extra: list[int]


def input_and_candidate(header: Row) -> tuple[int, int] | None:
    """Return the columns of the input and the candidate, or None if a row does not head them.

    Where their headings are blank, they are the first two columns after any of labels.
    """
    table = Table("", header, [])
    first, second = table.column(_INPUT), table.column(_CANDIDATE)
    if first is not None and second is not None:
        return first, second
    labels = headings.ID, headings.NOTE, SENTENCE, headings.SPEAKER, headings.PARTICIPANT
    start = 1 if 0 in table.columns(*labels) else 0
    is_input = first == start or not header.cell(start)
    is_candidate = second == start + 1 or not header.cell(start + 1)
    return (start, start + 1) if is_input and is_candidate else None


def is_header(row: Row) -> bool:
    """Return whether a row heads the input, the candidate, the frequency and the constraints."""
    if not (columns := input_and_candidate(row)):
        return False
    if all(map(row.has, (_INPUT, _CANDIDATE, _FREQUENCY_HEADING))):
        return True
    return bool(re.search(r"\w", "".join(row.cells[max(columns) + 2 :])))


def find_columns(table: Table) -> ListedColumns:
    """Work out what each column of a table of listed tableaux holds.

    The frequency is headed `Frequency`, or else is the first column of numbers after the candidate.
    """
    inputs, candidates = input_and_candidate(table.header) or (0, 1)
    last = max(inputs, candidates)
    speakers = table.columns(headings.SPEAKER, headings.PARTICIPANT)
    counted = [k for k in table.columns(_SUBJECT) if k > last and not _is_text(table, k)]
    speaker = next((k for k in speakers if k not in counted), None)
    others = [k for k in range(table.width) if k not in (inputs, candidates, speaker)]
    others = [k for k in others if k == last + 1 or table.header.cell(k) or table.filled(k)]
    headed = table.columns(headings.COUNT, _OUTCOME)
    numeric = (k for k in others if k > last and (k in headed or not _is_text(table, k)))
    frequency = next(chain(table.columns(_FREQUENCY_HEADING), numeric), table.width)
    ids = [k for k in table.columns(headings.ID, SENTENCE) if k < last]
    ids += [k for k in range(frequency) if not table.header.cell(k)]
    extra = [k for k in others if k != frequency and (k in ids or _is_text(table, k))]
    constraints = [k for k in others if k != frequency and k not in extra]
    return ListedColumns(inputs, candidates, frequency, speaker, constraints, extra)


def _is_text(table: Table, column: int) -> bool:
    """Return whether a column holds text, and so is no constraint.

    A column that has both counts and text is a constraint with a fault, unless it is headed as
    notes. An empty column is a constraint that nothing violates, with the same exception.
    """
    cells = table.filled(column)
    has_text, has_counts = has_words(cells), any(map(VIOLATIONS.fullmatch, cells))
    if column in table.columns(headings.NOTE):
        return has_text or not has_counts
    return has_text and not has_counts


def check_header(table: Table, columns: ListedColumns) -> None:
    """Refuse a header unless it has one frequency, and a name of its own for each constraint."""
    place, third = table.place(table.header), table.header.cell(columns.frequency)
    names = [table.header.cell(k) for k in columns.constraints]
    is_frequency = headings.COUNT.fullmatch(third) or _OUTCOME.fullmatch(third)
    if not is_frequency or "frequency" in map(str.lower, names):
        raise ProsodyError("the frequency must be in the third column, and only there", place)
    if "probability" in names:
        cause = "harmony and probability are not constraints; delete those columns"
        raise ProsodyError(cause, place)
    for k, name in zip(columns.constraints, names, strict=True):
        if not name and any(table.header.cells[k:]):
            raise ProsodyError(f"column {k + 1} has no heading", place)
        if name and names.count(name) > 1:
            raise ProsodyError(f"two columns are headed {name}", place)


def warn_of_extra_columns(table: Table, columns: ListedColumns) -> None:
    """Name each column that is passed over, and each constraint that may be a column of ids."""
    for k in columns.extra:
        if table.column(SENTENCE) != 0 or k not in (0, table.column(_GEN)):
            warn(f"{table.describe(k)} is not a constraint, so it is passed over", table.place())
    for k in columns.constraints:
        # `ID` is also short for the constraint Ident, but its counts would repeat.
        is_unique = len(set(table.filled(k))) > max(len(table.rows) / 2, 2)
        if k < max(columns.input, columns.candidate, columns.frequency) or (
            is_unique and k in table.columns(headings.ID)
        ):
            cause = "has counts, so it is read as a constraint; if it is not one, delete it"
            warn(f"{table.describe(k)} {cause}", table.place())
