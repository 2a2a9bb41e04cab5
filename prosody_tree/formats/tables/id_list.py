"""Reads lists of `id|text`, as LJ Speech and other voice corpora have them. A line is a sentence.

    LJ001-0002|in being comparatively modern.|in being comparatively modern.

The last column is the text, unless it is only a label. A bar with a space on each side,
or a double one, is a boundary in that text and no separator.
"""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose.marked_text import marked_sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import EXTENSIONS, Row
from prosody_tree.formats.tables.titles import without_titles
from prosody_tree.text.characters import is_han, normalise
from prosody_tree.text.marks import has_bars

#: A line that starts with an id and a bar. An id has no spaces. It has a digit or some sign of a
#: file's name, which the first word of a sentence would lack.
_LINE = regex(
    r"""\s* "? (?= [^\s|]* (?: \d | [_/\\] | \.wav ) ) (?! [\d.,:]+ \s? \|\s )
        [\w./\\:-]*\w "? \s? \| (?!\|) \s* \S""",
    re.VERBOSE,
)
_SEPARATOR = regex(r"(?<![|\\\s])\|(?!\|)|(?<![|\\])\|(?![|\s])")
_SPACED_SEPARATOR = regex(r"(?<![|\\])\|(?!\|)")


def _text_column(line: str) -> int | None:
    """Return the column of text in a header such as `file|text`, or None if this is no header."""
    cells = line.strip().split("|")
    if len(cells) < 2 or not all(re.fullmatch(r"\w+", cell) for cell in cells):
        return None
    return max((k for k, cell in enumerate(cells) if headings.TEXT.fullmatch(cell)), default=None)


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence with its id for each `id|text` line, or an error for a faulty line."""
    numbered = enumerate(without_titles(list(lines), source.name), 1)
    rows = [(number, line) for number, line in numbered if line.strip("| ")]
    column = _text_column(rows[0][1]) if rows else None
    for number, line in rows if column is None else rows[1:]:
        name, bar, rest = line.partition("|")
        # Where the first bar has spaces around it, so have the other separators.
        separator = _SPACED_SEPARATOR if name.endswith(" ") else _SEPARATOR
        cells = [normalise(cell) for cell in [name, *separator.split(rest)]]
        if name.startswith('"'):
            cells = [cell.removeprefix('"').removesuffix('"').replace('""', '"') for cell in cells]
        text = _last_text(cells[1:]) if column is None else Row(number, cells).cell(column)
        if not (bar and text):
            yield ProsodyError("expected an id, a bar, and then the text", source.at(number))
        elif has_bars(text):
            yield marked_sentence(text, cells[0], source.at(number), slashes=False)
        else:
            yield Sentence(text, id=cells[0], place=source.at(number))


def _last_text(cells: list[str]) -> str:
    """Return the last cell of a line that holds text.

    A last cell that is a number, or one word after a cell of several, is a speaker or a note. The
    cell before it is then the text.
    """
    *earlier, last = [cell for cell in cells if cell] or [""]
    if not earlier or " " in last or is_han(last):
        return last
    return earlier[-1] if last.isdigit() or earlier[-1].count(" ") > 1 else last


def _recognises(opening: Opening) -> bool:
    """Return whether the lines start with an id and a bar, or have headings between bars."""
    if _text_column(opening.start) is not None:
        return True
    if not (opening.source.gold or opening.source.extension in EXTENSIONS):
        return bool(_LINE.match(opening.start))
    # Marked text can start with a number and a bar, and a table can have a title. So count.
    lines = list(opening.lines())
    return sum(_LINE.match(line) is not None for line in lines) > len(lines) / 2


FORMAT = TextFormat(
    name="list",
    recognises=_recognises,
    read=read,
    has_phrasing=True,
    has_rows=True,
    warns_of_markup=True,
)
