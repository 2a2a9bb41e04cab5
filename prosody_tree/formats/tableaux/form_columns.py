"""Finds the header, and the columns of trees, forms and counts, in a table of attested forms.

A column is found by its heading, or else by what it holds. A warning says which columns were
taken, unless their headings or the usual order (tree, form, count) leave no doubt.
"""

import re
from collections.abc import Sequence
from itertools import chain, combinations, permutations, takewhile
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import Row
from prosody_tree.formats.tables.table import Table, first_row
from prosody_tree.text.characters import letters
from prosody_tree.text.marks import has_bars, split_marked

#: A tree starts with a bracket, or with a LaTeX command.
TREE_STARTS = ("[", "(", "\\")
COUNT = regex(r"[0-9]{1,9}(\.[0-9]+|,[0-9]{1,2})?([eE][-+]?[0-9]{1,2})?")
_CANDIDATE = regex(r'\{(?!").*\(.*\}')
_TREE = headings.heading("trees?|inputs?|syntax|parse")
_FORM = headings.heading("(attested[ _-]?)?forms?|attested|candidates?|outputs?")
#: These may head the forms too, but are as usual in a gold table.
_MARKED = headings.heading("phrasing|marked")
#: The headings of columns that may hold numbers, but never counts.
_LABELS = (
    *(headings.ID, headings.NOTE, headings.SPEAKER, headings.PARTICIPANT),
    *(headings.EXPERIMENT, headings.ITEM, headings.CONDITION),
)


class Columns(NamedTuple):
    """Where a table of attested forms has its syntax trees, their phrasings and their counts.

    Each field is the index of a column, or None if the table has no such column.
    """

    tree: int | None
    form: int | None
    counts: int | None


def depth(text: str) -> int:
    """Return how many more round and square brackets a text opens than it closes."""
    return text.count("[") + text.count("(") - text.count("]") - text.count(")")


def _is_tree(cell: str) -> bool:
    """Return whether a cell is one whole tree, such as `[NP gulls]`."""
    is_bracketed = cell.startswith(TREE_STARTS) and cell.endswith(("]", ")", "}"))
    return is_bracketed and " " in cell and depth(cell) == 0


def _is_form_of(tree: str, form: str) -> bool:
    """Return whether a cell could be the form of a tree or sentence: it has no other words."""
    words = re.findall(r"\w+", form.lower())
    is_form = any(map(str.isalpha, form)) and not form.startswith("[")
    return is_form and all(word in tree.lower() for word in words)


def shows_forms(row: Row) -> bool:
    """Return whether a row shows that its table has attested forms, and is no gold table.

    It has a tree and a form of it, or a candidate and any other cell. Or it heads forms and counts.
    """
    if row.has(_FORM) and row.has(headings.COUNT):
        return True
    if len(row.filled) > 1 and any(map(_CANDIDATE.fullmatch, row.cells)):
        return True
    pairs = permutations(row.filled, 2)
    return any(_is_tree(tree) and " " in form and _is_form_of(tree, form) for tree, form in pairs)


def is_typical(row: Row) -> bool:
    """Return whether a row is a header, or pairs a tree or sentence with its form.

    Such a row shows that its line was split at the right delimiter.
    """
    pairs = permutations(row.filled, 2)
    is_said_twice = any(has_bars(form) and letters(text) == letters(form) for text, form in pairs)
    return is_said_twice or shows_forms(row) or _is_header(row)


def is_data(row: Row, has_marks: bool = False) -> bool:
    """Return whether a row is meant as an attested form, even a faulty one, and not as a title.

    In a file that `has_marks`, a sentence with a stop may be a form that has no breaks.
    """
    if len(row.filled) == 1 and has_marks and row.filled[0].endswith((".", "?", "!", "。")):
        return True
    if any(cell.startswith((*TREE_STARTS, "{")) or split_marked(cell)[1] for cell in row.cells):
        return True
    return any(_is_form_of(text, form) for text, form in combinations(row.filled, 2))


def _is_header(row: Row) -> bool:
    """Return whether a row has several short names, and one heads trees, sentences or forms."""
    is_known = any(map(row.has, (_TREE, _FORM, _MARKED, headings.TEXT)))
    has_data = any(re.search(r"^[\[({]|\||\w{4}[.?!]$", cell) for cell in row.cells)
    return is_known and len(row.filled) > 1 and not has_data


def find_header(rows: Sequence[Row]) -> Row | None:
    """Return the header of a table of attested forms, or None. It stands above all the data."""
    top = takewhile(lambda row: _is_header(row) or not is_data(row), rows)
    return first_row(_is_header)(list(top))


def with_gaps_closed(table: Table) -> Table:
    """Remove the empty cells of a table that was typed by hand, and lined up with several tabs.

    This is done only if no row has more than two cells and a count. A cell that is alone in its
    row is a form, so it goes in the second column.
    """
    rows = [row.filled for row in table.rows]
    is_narrow = all(len(row) < 3 or (len(row) == 3 and COUNT.fullmatch(row[2])) for row in rows)
    if not is_narrow or len(table.header.filled) > max(map(len, rows), default=0):
        return table
    closed = [
        Row(row.line, row.filled if len(row.filled) > 1 else ["", *row.filled])
        for row in table.rows
    ]
    return Table(table.name, Row(table.header.line, table.header.filled), closed)


def find_columns(table: Table) -> Columns:
    """Return the columns of trees, forms and counts, and warn if the choice is a guess."""
    form = _form_column(table)
    others = [k for k in range(table.width) if k != form and table.filled(k)]
    trees = chain(
        (k for k in table.columns(_TREE) if k in others),
        (k for k in others if any(map(_is_tree, table.cells(k)))),
        (k for k in others if _has_forms_of(table, k, form)),
        (k for k in others if any(cell.startswith(TREE_STARTS) for cell in table.cells(k))),
        (k for k in table.columns(headings.TEXT) if k in others),
    )
    tree = next(trees, None)
    counts = chain(
        table.columns(headings.COUNT),
        (k for k in others if k > form and k != tree and _has_counts(table, k)),
    )
    columns = Columns(tree, form, next(counts, None))
    _warn_of_guess(table, columns)
    return columns


def _form_column(table: Table) -> int:
    """Return the column of forms: by its heading, its candidates, its marks or its words."""
    every = range(table.width)
    with_candidates = [k for k in every if any(map(_CANDIDATE.fullmatch, table.cells(k)))]
    with_bars = [k for k in every if any(map(has_bars, table.cells(k)))]
    columns = table.columns(_FORM) or table.columns(_MARKED) or with_candidates or with_bars
    if len(columns) > 1:
        rivals = " and ".join(map(table.describe, columns))
        raise ProsodyError(
            f"{rivals} could each be the forms; give only one of them the heading 'form'",
            table.place(),
        )
    repeating = (
        right for left, right in combinations(every, 2) if _has_forms_of(table, left, right)
    )
    return next(chain(columns, repeating), 1)


def _has_forms_of(table: Table, trees: int, forms: int) -> bool:
    """Return whether, in some row, the column `forms` repeats the words of the column `trees`."""
    return any(map(_is_form_of, table.cells(trees), table.cells(forms)))


def _has_counts(table: Table, column: int) -> bool:
    """Return whether a column is mostly numbers, and is not headed as ids or other labels."""
    cells = table.filled(column)
    numbers = [cell for cell in cells if COUNT.fullmatch(cell)]
    return 2 * len(numbers) >= len(cells) and column not in table.columns(*_LABELS)


def _warn_of_guess(table: Table, columns: Columns) -> None:
    """Say which columns were taken, unless a heading or the usual order accounts for them all."""
    certain = set(table.columns(headings.TEXT, *_LABELS))
    certain |= {k for k in table.columns(_TREE, _FORM, _MARKED, headings.COUNT) if k in columns}
    if columns.form == 1 and (columns.tree == 0 or not table.filled(0)):
        certain |= {0, 1}
        if columns.counts == 2 and not table.header.cells:
            certain.add(2)
    filled = {k for k in range(table.width) if table.filled(k)}
    if filled <= certain:
        return
    names = "trees", "forms", "counts"
    taken = [
        f"the {name} from {table.describe(k)}"
        for name, k in zip(names, columns, strict=True)
        if k is not None
    ]
    advice = "if that is wrong, head the right columns 'tree', 'form' and 'count'"
    warn(f"this takes {', '.join(taken)}, and nothing else; {advice}", table.place())
