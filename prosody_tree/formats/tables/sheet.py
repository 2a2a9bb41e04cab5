"""Reads sentences from a sheet or a gold table, in CSV or TSV.

Each column that has marks is one reading. In a table with no marks, the sentences are in the
column that `sentence_column.py` finds. Ids come from a column headed `id`, or in a table with no
header, from the first other column. Other headings give the speaker, the item and the condition.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Design, Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose.marked_text import marked_sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.tables import headings, sentence_column
from prosody_tree.formats.tables.delimited import EXTENSIONS, Row, unescape_formula
from prosody_tree.formats.tables.sheet_header import find_header, is_header, is_marked
from prosody_tree.formats.tables.table import Table, read_table
from prosody_tree.formats.trees import ptb_reader
from prosody_tree.text.marks import has_bars

_ANNOTATOR = headings.identifier("annotator")
#: A column of marks with such a heading is one of several phrasings, and no one's in particular.
_NO_SPEAKER = headings.heading(r"|(ref|gold|phrasing|marked|alt|version|sentence|text|utterance).*")
_ID_AND_TAB = regex(r"([\w./\\:-]*\w)\t+\S")
_DELIMITED = regex(r'"[\w.-]+"[\t;,]"|[\w.-]+[;,]"?[^\W\d]')


class _Columns(NamedTuple):
    """The indices of a sheet's columns of ids, speakers, items, conditions and sentences.

    An index is None where the sheet has no such column.
    """

    id: int | None
    speaker: int | None
    #: The columns of the experiment, the item and the condition.
    design: list[int | None]
    #: The columns of sentences, each with the speaker that its heading names.
    texts: dict[int, str]


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each cell in a table's columns of sentences, or else an error.

    The sentences of one row share its id.
    """
    try:
        yield from _sentences(list(lines), source)
    except ProsodyError as error:
        yield error


def _sentences(lines: list[str], source: Source) -> Iterator[Record]:
    """Yield the sentences of a table. A faulty row yields an error, and a faulty table raises."""
    table = read_table(
        lines,
        source.name,
        lambda rows: find_header(rows, source.column),
        guess_titles=not source.gold,  # `GoldFile` has taken them out already
    )
    if not table.rows:
        return
    is_barred = any(has_bars(cell) for row in [table.header, *table.rows] for cell in row.cells)
    has_marks, slashes = source.gold or is_barred, not is_barred
    marked = [k for k in range(table.width) if has_marks and is_marked(table.cells(k), slashes)]
    if source.gold and not marked:
        raise ProsodyError("no column of this table has the marks ||, | or !", table.place())
    columns = _find_columns(table, _text_columns(table, marked, source), source)
    table.restore_whole_numbers([columns.id, columns.speaker, *columns.design])
    for row in table.rows:
        place = table.place(row)
        if not any(map(row.cell, columns.texts)):
            warn("this row has no sentence, so it is passed over", place)
        if table.header.cells and any(row.cells[len(table.header.cells) :]):
            cause = "this row has more cells than the heading; quote a sentence that has a comma"
            yield ProsodyError(cause, place)
            continue
        name = row.cell(columns.id) or (f"row {row.line}" if len(columns.texts) > 1 else "")
        design = Design(*map(row.cell, columns.design))
        for k, speaker in columns.texts.items():
            if not (text := unescape_formula(row.cell(k))):
                continue
            records: Iterable[Record] = [Sentence(text, place=place)]
            if has_marks:
                records = [marked_sentence(text, name, place, slashes)]
            elif _is_a_tree(text, source):
                records = ptb_reader.read([text], source, row.line)
            who = speaker or row.cell(columns.speaker)
            for record in records:
                if isinstance(record, Sentence):
                    record = replace(record, id=name, design=design, speaker=who)
                yield record


def _is_a_tree(cell: str, source: Source) -> bool:
    """Return whether a cell holds a tree in brackets, and not a sentence."""
    return cell.startswith(("(", "[")) and ptb_reader.FORMAT.recognises(Opening([cell], source))


def _text_columns(table: Table, marked: list[int], source: Source) -> list[int]:
    """Return the indices of a table's columns of sentences.

    They are the column that `--column` names, or else those with boundary marks (`marked`), or else
    the likeliest. Region marks, as in `The crew*rowed`, are replaced by spaces in the table.
    """
    if source.column:
        chosen = [sentence_column.named_column(table, source.column)]
    else:
        chosen = marked or [sentence_column.find_column(table)]
    for k in chosen:
        if not sentence_column.has_words(table.cells(k)):
            fault = "has no words, only numbers or signs" if table.filled(k) else "is empty"
            cause = f"{table.describe(k)} {fault}; name the column of sentences "
            raise ProsodyError(Message(cause, Flag("column", lead="with")), table.place())
        if k not in marked and not any(_is_a_tree(cell, source) for cell in table.filled(k)):
            table.rewrite(k, sentence_column.without_region_marks(table.cells(k)))
    return chosen


def _find_columns(table: Table, texts: Sequence[int], source: Source) -> _Columns:
    """Find the columns of ids, speakers and the design, given the columns of sentences."""
    others = [k for k in range(table.width) if k not in texts]

    def headed(*kinds: headings.Heading) -> list[int]:
        return [k for k in table.columns(*kinds) if k in others]

    kinds = headings.EXPERIMENT, headings.ITEM, headings.CONDITION
    _, item, condition = design = [min(headed(kind), default=None) for kind in kinds]
    ids = headed(headings.ID) if table.header.cells else others
    if condition is not None and item is not None and (source.gold or source.has_ids):
        ids = [*(k for k in ids if k != item), item]  # the conditions of an item share its number
    names = [table.header.cell(k) for k in texts]
    if not source.gold or len(names) == 1 or any(map(_NO_SPEAKER.fullmatch, names)):
        names = [""] * len(names)
    speakers = headed(headings.SPEAKER, headings.PARTICIPANT, _ANNOTATOR) if source.gold else []
    named_texts = dict(zip(texts, names, strict=True))
    return _Columns(ids[0] if ids else None, min(speakers, default=None), design, named_texts)


def _rough_cells(line: str) -> list[str]:
    """Split a line at every tab, semicolon and comma, for use before the delimiter is known."""
    return [cell.strip('"') for cell in re.split(" *\t *|[;,]", line.strip(" "))]


def _is_header_line(line: str) -> bool:
    """Return whether a line heads sentences, or items and conditions, and could hardly be prose."""
    cells = _rough_cells(line)
    is_bare = all(re.fullmatch(r"[\w#.-]+( [\w#.-]+)?|\w[\w ]*\?", cell) for cell in cells)
    row = Row(0, cells)
    has_design = row.has(headings.ITEM) and row.has(headings.CONDITION)
    return len(cells) > 1 and is_bare and (row.has(headings.TEXT) or has_design)


def _is_gold_table(lines: Sequence[str]) -> bool:
    """Return whether a file of people's phrasing is a table, and not lines of marked text.

    It is a table if it has a header, or if most lines have more than an id, a tab and a sentence.
    """
    if lines and len(first := _rough_cells(lines[0])) > 1 and is_header(first):
        return True
    rows = [line.strip().split("\t") for line in lines]
    tabbed = sum(len(row) > 2 or (len(row) == 2 and has_bars(row[0])) for row in rows)
    return tabbed + sum(bool(_DELIMITED.match(line)) for line in lines) > len(lines) / 2


def _recognises(opening: Opening) -> bool:
    """Return whether the input is named as a table, or has headings or ids in columns."""
    if opening.source.extension in EXTENSIONS:
        return True
    if opening.source.column:
        return bool(re.search("[\t,;]", "".join(islice(opening.lines(), 9))))
    if opening.source.gold:
        return _is_gold_table(list(opening.lines()))
    if opening.source.has_ids and any(map(_is_header_line, islice(opening.lines(), 9))):
        return True  # a sheet of items may have a title
    if _is_header_line(opening.start):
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
