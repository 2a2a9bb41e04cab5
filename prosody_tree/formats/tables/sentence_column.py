"""Finds the column of sentences in a sheet, and removes the marks between their regions."""

import re
from collections.abc import Sequence

from prosody_tree.base.errors import ProsodyError, unknown_name_message, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.table import Table
from prosody_tree.text.characters import is_han, normalise, unspace

#: Part of the heading of a column whose text is not the sentence to be spoken.
_ASIDE_HEADING = regex(r"instruct|message|context|comment|notes?$|question", re.IGNORECASE)
#: A column of sentences has at least this many words in its mean cell.
_FEWEST_WORDS = 1.5
#: The marks that self-paced reading and eye tracking put between regions, each with two numbers.
#: A cell is divided if it has the second number of marks. If most cells of the column have the
#: first number, any cell with the mark is divided.
_REGION_MARKS = {"*": (1, 2), "^": (1, 2), "_": (2, 3), "/": (2, 3)}
_EMPHASIS = regex(r"(?<!\S)([*_/])\w[^*_/]*(?<=\S)\1(?!\w)")
_ENDS_A_SENTENCE = regex(r"[.?!。？！][\"”’']?$")
_FILE_NAME = regex(r"\S+\.[^\W\d]\w{1,7}")
_Column = Sequence[str]


def named_column(table: Table, column: str) -> int:
    """Return the column that the user has given by its heading, or by its number from 1."""
    name, names = normalise(column), table.header.cells
    lower = [heading.lower() for heading in names]
    numbers = [str(number) for number in range(1, table.width + 1)]
    for wanted, known in (name, names), (name.lower(), lower), (name, numbers):
        if wanted in known:
            return known.index(wanted)
    raise ProsodyError(unknown_name_message("column", name, names or numbers), table.place())


def find_column(table: Table) -> int:
    """Return the column of sentences: the one whose heading says so, or else the likeliest.

    If the choice is a guess, a warning names the column.
    """
    named = table.columns(headings.TEXT)
    varied = [k for k in named if len(set(table.filled(k))) > 1]
    best, is_guess = _likeliest(table)
    # A prompt may be what the speaker was told, and not what they said.
    if varied or [table.header.cell(k).lower() for k in named] not in ([], ["prompt"]):
        headed = (varied or named)[-1]
        if _has_sentences(table, best) and _heading_misleads(table, headed):
            is_guess = True
        else:
            best, is_guess = headed, len(named) > 1
    if is_guess:
        taken = f"the sentences are taken from {table.describe(best)}; if that is wrong, name one "
        warn(Message(taken, Flag("column", lead="with")), table.place())
    return best


def _has_sentences(table: Table, column: int) -> bool:
    """Return whether a column seems to hold sentences: its cells vary, and most end in a stop.

    A column that is headed as instructions, comments, questions or the like does not count.
    """
    cells = set(table.filled(column))
    ended = sum(_ENDS_A_SENTENCE.search(cell) is not None for cell in cells)
    return 2 * ended > len(cells) > 1 and not _ASIDE_HEADING.search(table.header.cell(column))


def _heading_misleads(table: Table, column: int) -> bool:
    """Return whether a column that is headed as text holds file names, or one instruction.

    Only a column headed `text` counts as an instruction when it never changes. One headed
    `sentence` may repeat an ambiguous sentence.
    """
    cells = table.filled(column)
    is_constant = len(cells) > 1 and len(set(cells)) == 1
    is_instruction = is_constant and table.header.cell(column).lower() == "text"
    return is_instruction or (bool(cells) and all(map(_FILE_NAME.fullmatch, cells)))


def _likeliest(table: Table) -> tuple[int, bool]:
    """Return the column with the longest and most varied text, and whether that is a guess.

    It is a guess if another column has words, or if this one has only labels such as `early`.
    """
    columns = range(table.width)
    lengths = [_mean_length(without_region_marks(table.cells(k))) for k in columns]

    def likelihood(k: int) -> tuple[bool, float, int]:
        """Return a sort key that is higher the likelier column `k` is to hold the sentences.

        Variety counts as well as length, since an instruction may be long but seldom changes.
        """
        is_fit = lengths[k] >= _FEWEST_WORDS and not _ASIDE_HEADING.search(table.header.cell(k))
        return is_fit, lengths[k] * len(set(table.filled(k))) ** 2, k

    worded = [k for k in columns if has_words(table.cells(k))]
    rivals = [k for k in worded if table.header.cells or lengths[k] >= _FEWEST_WORDS]
    best = max(worded or columns, key=likelihood)
    has_stops = any(map(_ENDS_A_SENTENCE.search, table.filled(best)))
    has_only_labels = bool(worded) and lengths[best] < _FEWEST_WORDS and not has_stops
    return best, len(rivals) > 1 or (has_only_labels and table.width > 1)


def has_words(column: _Column) -> bool:
    """Return whether any cell of a column has a letter, other than the `e` of `1e-3`."""
    return any(re.search(r"[^\W\d_]", re.sub(r"(?<=\d)[eE](?=[-+]?\d)", "", c)) for c in column)


def _mean_length(column: _Column) -> float:
    """Return the mean number of words in the filled cells. A Chinese character counts as one."""
    lengths = [len(cell.split()) + sum(map(is_han, cell)) for cell in column if cell]
    return sum(lengths) / max(len(lengths), 1)


def without_region_marks(column: _Column) -> list[str]:
    """Put a space for each mark that divides a column's cells into regions.

    >>> without_region_marks(["The*old*pilot", "*Pilot * old the"])
    ['The old pilot', '*Pilot old the']
    """
    cells = list(column)
    for mark, (usual, enough_alone) in _REGION_MARKS.items():
        counts = [_region_edges(cell, mark) for cell in cells]
        is_usual = 2 * sum(count >= usual for count in counts) > max(sum(map(bool, cells)), usual)
        edge = rf"(?<=.)(?!(?<=\d)/\d){re.escape(mark)}"  # not a first *, nor the bar of 3/4
        for k, cell in enumerate(cells):
            if counts[k] >= (1 if is_usual else enough_alone):
                cells[k] = unspace(normalise(re.sub(edge, " ", cell)))
    return cells


def _region_edges(cell: str, mark: str) -> int:
    """Count the places where a mark stands between two words, as `*` does in `crew*rowed`."""
    if mark not in cell or "://" in cell or _FILE_NAME.fullmatch(cell):
        return 0
    between_words = rf"[^\s\d] ?{re.escape(mark)} ?(?=[^\W\d_])"
    return len(re.findall(between_words, _EMPHASIS.sub("", cell)))
