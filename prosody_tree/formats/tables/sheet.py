"""Takes sentences from a table in CSV or TSV.

Each column that has marks is one reading. In a table with no marks, the sentences are in the
column that `stimuli.py` finds. Ids come from a column headed `id`; with no heading, from the first
other column. Other headings give the speaker, the item and the condition.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, takewhile
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Design, Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose.marked_text import marked_sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.tables.delimited import EXTENSIONS, Rows, rows_of, unguarded
from prosody_tree.formats.tables.sentence_column import (
    TEXT_HEADING,
    called,
    has_words,
    named_column,
    text_column,
    without_region_marks,
)
from prosody_tree.formats.tables.titles import without_titles
from prosody_tree.text.characters import letters, normalise
from prosody_tree.text.marks import has_bars, split_marked

_ID = r"((sent(ence)?|utt(erance)?|item)[ _-]?)?(id|no\.?|number)|item|#|path|file([ _]?name)?"
_ID_HEADING = regex(_ID, re.IGNORECASE)
_HEADING = regex(
    rf"{_ID}|(sentence|text|phrasing|marked|gold|human|reference|reader|speaker|annotator|utterance)"
    r"s?([ _-]?(text|sentence|phrasing|\d+|[a-z]))?",
    re.IGNORECASE,
)
_NAMED = r"([ _.-]?(id|no\.?|nr|num|number|name|label|code))?"
_DESIGN_HEADINGS = [
    regex(rf"({name}){_NAMED}", re.IGNORECASE)
    for name in ("exp|experiment", "item", "cond|condition")
]
_SPEAKER_HEADING = regex(
    rf"(speaker|participant|subject|subj|reader|annotator){_NAMED}", re.IGNORECASE
)
#: A column of marks with such a heading is one of several phrasings, and no one's in particular.
_NO_SPEAKER = regex(
    r"|(ref|gold|phrasing|marked|alt|version|sentence|text|utterance).*", re.IGNORECASE
)
_SENTENCE = regex(r"[.?!|‖。]|^(\S+\s+){4}")
_USUAL_HEADING = regex(r"(?i)(target|context|filler|list|cond|condition|stim|question)s?($|[_.-])")
_NAME = regex(r"[^\W\d][\w.-]*\w")
_ID_AND_TAB = regex(r"([\w./\\:-]*\w)\t+\S")
_DELIMITED = regex(r'"[\w.-]+"[\t;,]"|[\w.-]+[;,]"?[^\W\d]')


class _Columns(NamedTuple):
    """Where a table keeps each thing; None where it has no such column."""

    id: int | None
    speaker: int | None
    design: list[int | None]
    #: The columns of sentences, each with the speaker that its heading names.
    texts: dict[int, str]


def is_heading_line(line: str) -> bool:
    """Whether a line names a column of text and others, and could hardly be prose."""
    cells = _cells(line)
    is_bare = all(re.fullmatch(r"[\w#.-]+( [\w#.-]+)?", cell) for cell in cells)
    return len(cells) > 1 and is_bare and any(map(TEXT_HEADING.fullmatch, cells))


def _cells(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(" *\t *|[;,]", line.strip(" "))]


def looks_like_table(lines: Sequence[str]) -> bool:
    """Whether lines have more to them than an id, a tab and a sentence."""
    headed = any(len(row := _cells(line)) > 1 and _is_heading(row) for line in lines[:1])
    cells = [line.strip().split("\t") for line in lines]
    other = sum(len(row) > 2 or (len(row) == 2 and has_bars(row[0])) for row in cells)
    return headed or other + sum(bool(_DELIMITED.match(line)) for line in lines) > len(lines) / 2


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each marked cell. Those of one row share its id."""
    try:
        yield from _sentences(list(lines), source)
    except ProsodyError as error:
        yield error


def _sentences(lines: list[str], source: Source) -> Iterator[Record]:
    text = lines if source.gold else without_titles(lines, source)
    rows = rows_of(text, source)
    headings, body = _headings_and_body(rows, source)
    if not body:
        return
    slashes = source.gold and not any(map(has_bars, text))
    width = max(len(row) for _, row in body)
    has_marks = source.gold or any(map(has_bars, text))
    marked = [
        k
        for k in range(width if has_marks else 0)
        if any(_is_marked(row[k:][:1], slashes) for _, row in body)
    ]
    if source.gold and not marked:
        raise ProsodyError("no column of this table has the marks ||, | or !", source.at(0))
    columns = _text_columns(headings, body, marked, source)
    layout = _layout(headings, columns, width, source)
    if layout.design[-1] is not None and (source.gold or source.has_ids):
        _as_whole_numbers(body, [layout.speaker, *layout.design])
    for number, row in body:
        if not any(cell for k in columns for cell in row[k:][:1]):
            warn("this row has no sentence, so it is passed over", source.at(number))
        if len(row) > len(headings) > 0 and any(row[len(headings) :]):
            cause = "this row has more cells than the heading; quote a sentence that has a comma"
            yield ProsodyError(cause, source.at(number))
            continue
        name = _cell(row, layout.id) or (f"row {number}" if len(columns) > 1 else "")
        design = Design(*(_cell(row, k) for k in layout.design))
        for k, speaker in layout.texts.items():
            if not (cell := unguarded(_cell(row, k))):
                continue
            sentence = Sentence(cell, id=name, place=source.at(number))
            if has_marks:
                sentence = marked_sentence(cell, name, source.at(number), slashes)
            yield replace(sentence, design=design, speaker=speaker or _cell(row, layout.speaker))


def _headings_and_body(rows: Rows, source: Source) -> tuple[list[str], Rows]:
    """Return the row of headings, or an empty one, and the rows of sentences below it."""
    top = [row for _, row in takewhile(lambda r: not _is_marked(r[1], slashes=False), rows[:10])]
    name = "" if source.column.isdigit() else normalise(source.column).lower()
    named = (k for k, row in enumerate(top) if name and name in map(str.lower, row))
    at = next(chain(named, (k for k, row in enumerate(top) if _is_heading(row))), -1)
    if at < 0 and (name or _stands_over_sentences(rows)) and top:
        at = 0
    for number, _ in rows[: max(at, 0)]:
        warn("this row stands above the heading, so it is passed over", source.at(number))
    headings = rows[at][1] if at >= 0 else []
    # Where two files were put together, the headings come again.
    return headings, [(number, row) for number, row in rows[at + 1 :] if row != headings]


def _stands_over_sentences(rows: Rows) -> bool:
    """Whether the first row is all single names, over a row that has a sentence.

    One of them must be usual in a heading, or stand over a number.
    """
    if len(rows) < 2:
        return False
    names, below = list(takewhile(bool, rows[0][1])), rows[1][1]
    if any(rows[0][1][len(names) :]) or not all(map(_NAME.fullmatch, names)):
        return False
    pairs = zip(names, below, strict=False)
    has_numbers = any(cell[-1:].isdigit() and not name[-1].isdigit() for name, cell in pairs)
    has_sentence = any(cell.count(" ") > 1 or _SENTENCE.search(cell) for cell in below)
    return has_sentence and (has_numbers or any(map(_USUAL_HEADING.match, names)))


def _as_whole_numbers(body: Rows, columns: Iterable[int | None]) -> None:
    """Undo what pandas does to a column of numbers that has a gap: `7.0` is item 7."""
    for k in columns:
        filled = [row for _, row in body if _cell(row, k)]
        if k is not None and all(re.fullmatch(r"\d+\.0+", row[k]) for row in filled):
            for row in filled:
                row[k] = row[k].partition(".")[0]


def _cell(row: Sequence[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _layout(headings: Sequence[str], texts: Sequence[int], width: int, source: Source) -> _Columns:
    def headed(pattern: re.Pattern[str]) -> list[int]:
        return [k for k, name in enumerate(headings) if pattern.fullmatch(name) and k not in texts]

    _, item, condition = design = [next(iter(headed(p)), None) for p in _DESIGN_HEADINGS]
    ids = headed(_ID_HEADING) if headings else [k for k in range(width) if k not in texts]
    if condition is not None and item is not None and (source.gold or source.has_ids):
        ids = [*(k for k in ids if k != item), item]  # the conditions of an item share its number
    names = [_cell(headings, k) for k in texts]
    if not source.gold or len(names) == 1 or any(map(_NO_SPEAKER.fullmatch, names)):
        names = [""] * len(names)
    speakers = headed(_SPEAKER_HEADING) if source.gold else []
    first_id, speaker = (next(iter(found), None) for found in (ids, speakers))
    return _Columns(first_id, speaker, design, dict(zip(texts, names, strict=True)))


def _text_columns(
    headings: Sequence[str], body: Rows, marked: list[int], source: Source
) -> list[int]:
    """Return the columns of sentences, and take any region marks out of their cells."""
    width = max(len(row) for _, row in body)
    table = [[_cell(row, k) for _, row in body] for k in range(max(width, len(headings)))]
    if source.column:
        chosen = [named_column(headings, len(table), source)]
    else:
        chosen = marked or [text_column(headings, table, source)]
    for k in chosen:
        if not has_words(table[k]):
            fault = "has no words, only numbers or signs" if any(table[k]) else "is empty"
            cause = f"{called(k, headings)} {fault}; name that of the sentences "
            raise ProsodyError(Message(cause, Flag("column", lead="with")), source.at(0))
        if k not in marked:
            for (_, row), cell in zip(body, without_region_marks(table[k]), strict=True):
                row[k : k + 1] = [cell] * (k < len(row))
    return chosen


def _is_heading(row: Sequence[str]) -> bool:
    """Whether one cell is a known heading, and none reads like a sentence."""
    others = row[1:] if _ID_HEADING.fullmatch(row[0]) else row  # "No." may head the ids
    is_known = any(_HEADING.fullmatch(cell) or TEXT_HEADING.fullmatch(cell) for cell in row)
    return is_known and not any(map(_SENTENCE.search, others))


def _is_marked(cells: Sequence[str], slashes: bool) -> bool:
    return any(letters(cell) and split_marked(cell, slashes)[1] for cell in cells)


def _recognises(opening: Opening) -> bool:
    """Whether the input is named as a table, or has headings or ids in columns."""
    if opening.source.extension in EXTENSIONS:
        return True
    if opening.source.column:
        return bool(re.search("[\t,;]", "".join(islice(opening.lines(), 9))))
    if opening.source.gold:
        return looks_like_table(list(opening.lines()))
    if opening.source.has_ids and any(map(is_heading_line, islice(opening.lines(), 9))):
        return True  # a sheet of items may have a title
    if is_heading_line(opening.start):
        return bool(opening.line(1))
    # An id has a digit, or else the next line has one too. A tab alone could be an indent.
    first = _ID_AND_TAB.match(opening.start)
    if not first or has_bars(opening.start):
        return False
    return any(map(str.isdigit, first[1])) or bool(_ID_AND_TAB.match(opening.line(1)))


FORMAT = TextFormat(
    name="table",
    shared_extensions=EXTENSIONS,
    recognises=_recognises,
    read=read,
    has_phrasing=True,
    has_rows=True,
    has_columns=True,
    warns_of_markup=True,
)
