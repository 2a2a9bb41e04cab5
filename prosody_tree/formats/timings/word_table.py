"""Reads a table with a timed word in each row, such as the CSV of an aligner.

Begin,End,Label,Type,Speaker        MFA; any table with such headings will do
0.3,0.6,ferry,words,s1

Ferry,ferry,0.3,0.6                 Gentle: as written, as aligned, start and end
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import EXTENSIONS, Row, unescape_formula
from prosody_tree.formats.tables.table import Table, first_row, read_table
from prosody_tree.formats.timings import grid
from prosody_tree.formats.timings.grid import Annotation, Grid
from prosody_tree.formats.timings.table_recordings import check_no_overlap, recording_names

_START = headings.heading(r"(begin|start|onset)([ _]?time)?|[tx]min")
_END = headings.heading(r"(end|stop|offset)([ _]?time)?|[tx]max")
_WORD = headings.heading("label|words?")
_PHONE = headings.heading("phone(me)?|segment|syllable")
_TIER = headings.heading("type|tier")
_PRAAT_TEXT = headings.heading("text")
_TIME = r'"?\d+([.,]\d+)?(e[-+]?\d+)?"?'
_GENTLE_ROW = regex(
    r"""\s*"?(?P<word>[\w'’]+)"? *(?P<gap>[,;\t]) *"""
    rf'("?((?P=word)|<unk>|\[oov\])"? *(?P=gap) *{_TIME} *(?P=gap) *{_TIME}|(?P=gap){{2}})[\s,;]*$',
    re.IGNORECASE,
)
_SENTENCE = regex(r"\w +\w+ +\w")


def read(lines: Sequence[str], source: Source) -> Iterator[Grid]:
    """Yield the grid of a table of timed words, or one for each recording that it holds."""
    table = read_table(lines, source.name, first_row(_is_header))
    if not table.header.cells:
        yield grid.make_grid((("words", _gentle_word(row, source)) for row in table.rows), source)
        return
    words = _words(table)
    design = headings.SPEAKER, headings.PARTICIPANT, headings.ITEM, headings.CONDITION
    table.restore_whole_numbers(table.columns(*design))
    speaker, participant = table.column(headings.SPEAKER), table.column(headings.PARTICIPANT)
    speakers = grid.with_gaps_filled(
        [row.cell(speaker) or row.cell(participant) for row in table.rows]
    )
    contents = [content or "words" for content in table.cells(table.column(_TIER))]
    tiers = map(grid.tier_name, speakers, contents)
    recordings: dict[str, list[tuple[str, Annotation]]] = {}
    for name, tier, word in zip(recording_names(table, speakers, words), tiers, words, strict=True):
        recordings.setdefault(name, []).append((tier, word))
    for name, entries in (recordings or {"": []}).items():
        recording = grid.make_grid(entries, source, name)
        check_no_overlap(
            recording, source, "if this has several recordings, name them in a column 'file'"
        )
        yield recording


def _words(table: Table) -> list[Annotation]:
    """Return the timed word in each row of a table that has a header."""
    header = table.header
    start, end = table.columns(_START)[0], table.columns(_END)[0]
    word = table.column(_PRAAT_TEXT if _is_praat_header(header) else _WORD)
    if word is None:
        raise ProsodyError("no column is headed Label or Word", table.place(header))
    repeats = sum(first == second for first, second in pairwise(table.cells(word)))
    if header.has(_PHONE) and 3 * repeats > len(table.rows):
        unit = header.cell(table.column(_PHONE))
        cause = f"this has a row for each {unit}; give one for each word"
        raise ProsodyError(cause, table.place(header))
    words = []
    for row in table.rows:
        if any(row.cells[len(header.cells) :]) or len(row.cells) <= max(start, end, word):
            cause = f"this row has {len(row.cells)} cells, but the header has {len(header.cells)}"
            raise ProsodyError(cause, table.place(row))
        label = unescape_formula(row.cell(word))
        words.append(grid.interval(row.cell(start), row.cell(end), label, table.place(row)))
    return words


def _gentle_word(row: Row, source: Source) -> Annotation:
    """Return the timed word in a row of Gentle's CSV, which has no header."""
    word, aligned, start, end = map(row.cell, range(4))
    if any(row.cells[4:]) or " " in word or bool(aligned) != bool(start):
        cause = "expected a word, its aligned form, a start and an end; or else a row of headings"
        raise ProsodyError(f"{cause} such as Begin, End, Label", source.at(row.line))
    return grid.interval(start, end, word, source.at(row.line))


def _is_header(row: Row) -> bool:
    """Return whether a row is the header of a table of timed words.

    It must have Praat's headings, or else headings for a start, an end and a word or its tier, and
    none for sentences.
    """
    has_words = row.has(_WORD) or (row.has(_TIER) and row.has(headings.SPEAKER))
    is_timed = row.has(_START) and row.has(_END) and has_words
    return _is_praat_header(row) or (is_timed and not row.has(headings.TEXT))


def _is_praat_header(row: Row) -> bool:
    """Return whether a row has the headings of Praat's "Down to Table", whose `text` is a word."""
    return {cell.lower() for cell in row.cells} >= {"tmin", "tier", "text", "tmax"}


def _is_header_line(line: str) -> bool:
    """Return whether a line is the header of timed words, whichever delimiter it has."""
    return _is_header(Row(0, [cell.strip('" ') for cell in re.split("[,;\t]", line)]))


def _has_headed_words(lines: Sequence[str]) -> bool:
    """Return whether the lines have a header of timed words, and no sentences under it."""
    for k, line in enumerate(lines):
        if _is_header_line(line):
            below = lines[k + 1 :]
            return 2 * sum(bool(_SENTENCE.search(row)) for row in below) <= len(below)
    return False


def _is_gentle_row(line: str) -> bool:
    """Return whether a line looks like a row of the Gentle aligner's CSV: `Ferry,ferry,0.3,0.6`.

    A row for a word that Gentle did not find counts too.
    """
    return _GENTLE_ROW.match(line.replace("’", "'")) is not None


def _recognises(opening: Opening) -> bool:
    """Return whether a table has headings for a word and its times, or has Gentle's rows."""
    if opening.source.column:
        return False
    is_likely = _is_gentle_row(opening.start) or _is_header_line(opening.start)
    if not (is_likely or opening.source.extension in EXTENSIONS):
        return False
    top = list(islice(opening.lines(), 10))
    rows = [line for line in top if _is_gentle_row(line)]
    has_times = any(re.search(r"\d\W*$", row) for row in rows)
    return _has_headed_words(top) or (has_times and 2 * len(rows) > len(top))


FORMAT = TimedFormat(
    name="timings", shared_extensions=EXTENSIONS, recognises=_recognises, read=read
)
