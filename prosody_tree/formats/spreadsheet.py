"""CSV and TSV. Reading takes marked sentences from a table; writing keeps text as text.

Each column that has marks is one reference. Ids come from a column headed `id`; with no heading,
from the first column without marks.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.formats.marked import marked_sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.characters import letters, normalise
from prosody_tree.text.marks import has_bars, split_marked

_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_ID = r"(sent(ence)?[ _-]?)?(id|no\.?|number)|item|#"
_ID_HEADING = re.compile(_ID, re.IGNORECASE)
_HEADING = re.compile(
    rf"{_ID}|(sentence|text|phrasing|marked|gold|human|reference|reader|speaker|annotator|utterance)"
    r"s?([ _-]?(text|sentence|phrasing|\d+|[a-z]))?",
    re.IGNORECASE,
)
_SENTENCE = re.compile(r"[.?!|‖。]|^(\S+\s+){4}")
_DELIMITED = re.compile(r'"[\w.-]+"[\t;,]"|[\w.-]+[;,]"?[^\W\d]')
_Rows = list[tuple[int, list[str]]]


def looks_like_table(lines: Sequence[str]) -> bool:
    """Whether lines have more to them than an id, a tab and a sentence."""
    headed = any(
        len(row := re.split("[\t;,]", line)) > 1 and _is_heading(row) for line in lines[:1]
    )
    cells = [line.strip().split("\t") for line in lines]
    other = sum(len(row) > 2 or (len(row) == 2 and has_bars(row[0])) for row in cells)
    return headed or other + sum(bool(_DELIMITED.match(line)) for line in lines) > len(lines) / 2


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each marked cell. Those of one row share its id."""
    text = list(lines)
    try:
        rows = _rows(text)
    except csv.Error as error:
        yield ProsodyError(f"this is not a CSV or TSV table: {error}", source.at(0))
        return
    top = list(takewhile(lambda row: not _is_marked(row[1], slashes=False), rows[:10]))
    heading_at = next((k for k, (_, row) in enumerate(top) if _is_heading(row)), -1)
    headings, body = rows[heading_at][1] if heading_at >= 0 else [], rows[heading_at + 1 :]
    for number, _ in rows[: max(heading_at, 0)]:
        warn("this row stands above the heading, so it is passed over", source.at(number))
    if not body:
        return
    slashes = not any(map(has_bars, text))
    width = max(len(row) for _, row in body)
    columns = [k for k in range(width) if any(_is_marked(row[k:][:1], slashes) for _, row in body)]
    if not columns:
        yield ProsodyError("no column of this table has the marks ||, | or !", source.at(0))
        return
    id_columns = [k for k, heading in enumerate(headings) if _ID_HEADING.fullmatch(heading)]
    unmarked = [] if headings else [k for k in range(width) if k not in columns]
    id_column = next(iter(id_columns + unmarked), None)
    for number, row in body:
        if len(row) > len(headings) > 0 and any(row[len(headings) :]):
            cause = "this row has more cells than the heading; quote a sentence that has a comma"
            yield ProsodyError(cause, source.at(number))
            continue
        name = "".join(row[id_column:][:1]) if id_column is not None else ""
        name = name or (f"row {number}" if len(columns) > 1 else "")
        for cell in (row[k] for k in columns if k < len(row) and row[k]):
            unguarded = cell[1:] if cell[0] == "'" and cell[1:].startswith(_FORMULA) else cell
            yield marked_sentence(unguarded, name, source.at(number), slashes)


def _rows(lines: list[str]) -> _Rows:
    """Split with the delimiter that gives the most rows the same number of cells."""
    if lines and re.fullmatch(r"sep=.", lines[0].strip(" ")):
        return _split(["", *lines[1:]], lines[0].strip(" ")[-1])

    def regularity(delimiter: str) -> float:
        rows = _split(lines, delimiter)
        widths = [len(row) for _, row in rows]
        usual = max(set(widths), key=widths.count, default=1)
        cut = [lines[number - 1][:300] for number, row in rows if len(row) > 1]
        if delimiter != "\t" and all(
            re.match(f'[^"{delimiter}]+ [^"{delimiter}]+{delimiter} ', x) for x in cut
        ):
            return 0  # several words, the delimiter and a space: that is a sentence's own comma
        # One column is right only when every delimiter leaves the rows ragged.
        return widths.count(usual) * (1 if usual > 1 else 0.6)

    return _split(lines, max("\t;,", key=regularity))


def _split(lines: Sequence[str], delimiter: str) -> _Rows:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows = [(reader.line_num, [normalise(cell) for cell in row]) for row in reader]
    return [(number, row) for number, row in rows if any(row)]


def _is_heading(row: Sequence[str]) -> bool:
    """Whether one cell is a known heading, and none reads like a sentence."""
    others = row[1:] if _ID_HEADING.fullmatch(row[0]) else row  # "No." may head the ids
    return any(map(_HEADING.fullmatch, row)) and not any(map(_SENTENCE.search, others))


def _is_marked(cells: Sequence[str], slashes: bool) -> bool:
    return any(letters(cell) and split_marked(cell, slashes)[1] for cell in cells)


def write_rows(rows: Iterable[Iterable[object]]) -> str:
    """Write CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA) else cell
            for cell in row
        ]
        for row in rows
    )
    return output.getvalue()
