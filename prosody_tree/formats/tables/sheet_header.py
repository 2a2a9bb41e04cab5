"""Finds the header of a sheet or a gold table, which may have titles above it or be missing."""

from collections.abc import Sequence
from itertools import chain, takewhile

from prosody_tree.base.regexes import regex
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import Row
from prosody_tree.text.characters import letters, normalise
from prosody_tree.text.marks import split_marked

#: The heading of a column of readings, such as `gold`, `reader 2` or `marked_text`.
_READING = headings.heading(
    r"(sentence|text|phrasing|marked|gold|human|reference|reader|speaker|annotator|utterance)"
    r"s?([ _-]?(text|sentence|phrasing|\d+|[a-z]))?"
)
#: How the headings of an experiment's sheet often start.
_USUAL_HEADING = regex(
    r"(?i)(target|context|filler|list|cond|condition|stim|question|tree|parse)s?($|[_.-])"
)
#: What shows that a cell is a sentence: a stop, a mark, or five words.
_SENTENCE = regex(r"[.?!|‖。]|^(\S+\s+){4}")
_STATEMENT = regex(r"(?i)(?<!\bno)(?<!\bnr)[.!。][\"”’']?$")
_NAME = regex(r"[^\W\d][\w.-]*\w\??")


def find_header(rows: Sequence[Row], column: str) -> Row | None:
    """Return the header of a sheet, or None. It is among the first ten rows, above any marks.

    The best sign of it is the heading that the user gave as `column`, and the next a known heading.
    """
    top = list(takewhile(lambda row: not is_marked(row.cells, slashes=False), rows[:10]))
    name = "" if column.isdigit() else normalise(column).lower()
    named = [row for row in top if name and name in map(str.lower, row.cells)]
    known = (
        row
        for k, row in enumerate(top)
        if is_header(row.cells) or _has_wordy_headings(row, rows[k + 1 : k + 50])
    )
    first = top[:1] if name or _stands_over_sentences(rows) else []
    return next(chain(named, known, first), None)


def is_header(cells: Sequence[str]) -> bool:
    """Return whether one cell of a row is a known heading, and none reads like a sentence."""
    others = cells[1:] if headings.ID.fullmatch(cells[0]) else cells  # "No." may head the ids
    kinds = headings.ID, headings.TEXT, _READING
    is_known = any(kind.fullmatch(cell) for kind in kinds for cell in cells)
    return is_known and not any(map(_SENTENCE.search, others))


def _has_wordy_headings(row: Row, below: Sequence[Row]) -> bool:
    """Return whether a row is the header, although a heading such as `Plausible?` has a stop.

    It must have a known heading that does not come again below, as a label `item` or `prompt`
    would. None of its cells may be a statement, and it may not ask a question over questions.
    """
    known = headings.ID, headings.TEXT, headings.CONDITION
    has_heading = False
    for k, name in enumerate(row.cells):
        cells = [other.cell(k) for other in below]
        is_over_questions = any(cells) and all(cell.endswith("?") for cell in cells if cell)
        if (name.endswith("?") and is_over_questions) or _STATEMENT.search(name):
            return False
        is_known = name.lower() != "no." and any(kind.fullmatch(name) for kind in known)
        has_heading |= is_known and any(cells) and name not in cells
    return has_heading and len(row.filled) > 1


def _stands_over_sentences(rows: Sequence[Row]) -> bool:
    """Return whether a table's first row looks like a header, though no heading in it is known.

    Each of its cells must be a single name, and the second row must have a sentence. One of the
    names must be usual in a heading, or stand over a number.
    """
    if len(rows) < 2:
        return False
    names, below = rows[0].filled, rows[1].cells
    if not all(map(_NAME.fullmatch, rows[0].cells[: len(names)])):
        return False
    pairs = zip(names, below, strict=False)
    has_numbers = any(cell[-1:].isdigit() and not name[-1].isdigit() for name, cell in pairs)
    has_sentence = any(cell.count(" ") > 1 or _SENTENCE.search(cell) for cell in below)
    return has_sentence and (has_numbers or any(map(_USUAL_HEADING.match, names)))


def is_marked(cells: Sequence[str], slashes: bool) -> bool:
    """Return whether any cell has words and a boundary mark. With `slashes`, `/` is a mark too."""
    return any(letters(cell) and split_marked(cell, slashes)[1] for cell in cells)
