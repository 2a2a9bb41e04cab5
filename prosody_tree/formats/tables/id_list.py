"""Lists of `id|text`, as LJ Speech and other voice corpora have them. A line is one sentence.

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
from prosody_tree.formats.tables.delimited import EXTENSIONS
from prosody_tree.formats.tables.sentence_column import TEXT_HEADING
from prosody_tree.formats.tables.titles import without_titles
from prosody_tree.text.characters import is_han, normalise
from prosody_tree.text.marks import has_bars

#: A line's id: no spaces, and a digit or some sign of a file's name, which a first word would lack.
LINE = regex(
    r"""\s* "? (?= [^\s|]* (?: \d | [_/\\] | \.wav ) ) (?! [\d.,:]+ \s? \|\s )
        [\w./\\:-]*\w "? \s? \| (?!\|) \s* \S""",
    re.VERBOSE,
)
_SEPARATOR = regex(r"(?<![|\\\s])\|(?!\|)|(?<![|\\])\|(?![|\s])")


def heading_column(line: str) -> int | None:
    """Return the place of the text in a row of headings, or None if this is no such row."""
    cells = line.strip().split("|")
    if len(cells) < 2 or not all(re.fullmatch(r"\w+", cell) for cell in cells):
        return None
    return max((k for k, cell in enumerate(cells) if TEXT_HEADING.fullmatch(cell)), default=None)


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each line as a sentence with its id."""
    rows = [
        pair for pair in enumerate(without_titles(list(lines), source), 1) if pair[1].strip("| ")
    ]
    column = heading_column(rows[0][1]) if rows else None
    for number, line in rows[column is not None :]:
        name, bar, rest = line.partition("|")
        # Where the first bar has spaces around it, so have the other separators.
        pieces = (
            re.split(r"(?<![|\\])\|(?!\|)", rest) if name.endswith(" ") else _SEPARATOR.split(rest)
        )
        cells = [normalise(cell) for cell in [name, *pieces]]
        if name.startswith('"'):
            cells = [cell.removeprefix('"').removesuffix('"').replace('""', '"') for cell in cells]
        text = "".join(cells[column:][:1]) if column is not None else _last_text(cells[1:])
        if not (bar and text):
            yield ProsodyError("expected an id, a bar, and then the text", source.at(number))
        elif has_bars(text):
            yield marked_sentence(text, cells[0], source.at(number), slashes=False)
        else:
            yield Sentence(text, id=cells[0], place=source.at(number))


def _last_text(cells: list[str]) -> str:
    """Pass over a last column of one word, after one of many: it is a speaker or a note."""
    filled = [cell for cell in cells if cell] or [""]
    *earlier, last = filled
    is_label = (
        bool(earlier)
        and " " not in last
        and not is_han(last)
        and (last.isdigit() or earlier[-1].count(" ") > 1)
    )
    return earlier[-1] if is_label else last


def _recognises(opening: Opening) -> bool:
    """Whether the lines start with an id and a bar, or have headings between bars."""
    if heading_column(opening.start) is not None:
        return True
    if not (opening.source.gold or opening.source.extension in EXTENSIONS):
        return bool(LINE.match(opening.start))
    # Marked text can start with a number and a bar, and a table can have a title. So count.
    lines = list(opening.lines())
    return sum(LINE.match(line) is not None for line in lines) > len(lines) / 2


FORMAT = TextFormat(
    name="list",
    recognises=_recognises,
    read=read,
    has_phrasing=True,
    has_rows=True,
    warns_of_markup=True,
)
