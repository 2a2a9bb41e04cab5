"""Reads Mandarin text in which the marks `#1` to `#4` show the phrasing.

`#1` follows a prosodic word, `#2` a phrase, `#3` an intonation phrase and `#4` a sentence.
DataBaker's files have an id and a tab before each sentence, and a line of pinyin under it.
"""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose.marked_text import join_stretches
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.characters import HAN_LETTERS, is_han, normalise

_MARK = regex(r"[#＃]([0-9])")
#: A mark after a Chinese character, and later the `#4` that ends a sentence.
_MARKED_SENTENCE = regex(f"[{HAN_LETTERS}]#[1-4].*#4")
_PINYIN = regex(r"\s.*|([a-zü:]+[1-6]\s*)+", re.IGNORECASE)
#: A line with an id that a space, a comma or a semicolon divides from the text.
_ID_FIRST = regex(r'"?([0-9]+(?= )|[\w.-]*[0-9](?="?[,;]))"?[ ,;]+(.+)', re.ASCII)


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each line of Chinese characters, with its marks as boundaries.

    Lines of pinyin are skipped. `#4` counts as a primary boundary, as `#3` does.
    """
    for number, line in enumerate(lines, 1):
        if not line.strip() or (not is_han(line) and _PINYIN.fullmatch(line)):
            continue
        name, text = _id_and_text(line)
        pieces = _MARK.split(text)
        levels = [int(level) for level in pieces[1::2]]
        if any(not 1 <= level <= 4 for level in levels):
            yield ProsodyError("the marks are #1, #2, #3 and #4", source.at(number))
        else:
            stretches = [piece.strip() for piece in pieces[::2]]
            strengths = [min(level, 3) for level in levels]
            yield join_stretches(stretches, strengths, name, source.at(number))


def _id_and_text(line: str) -> tuple[str, str]:
    """Split a line into the sentence's id, which may be empty, and its marked text.

    The line may have been saved from a spreadsheet, with quotes and more columns.
    """
    cells = [normalise(cell) for cell in line.strip().split("\t")]
    if len(cells) == 1 and (numbered := _ID_FIRST.fullmatch(cells[0])):
        cells = list(numbered.groups())
    if line.startswith('"'):
        cells = [cell.removeprefix('"').removesuffix('"') for cell in cells]
    text = next((cell for cell in cells if _MARK.search(cell)), cells[min(1, len(cells) - 1)])
    return next((cell for cell in cells if cell is not text), ""), text


def _recognises(opening: Opening) -> bool:
    """Return whether the input has marks such as `#1` among Chinese characters."""
    if opening.source.gold:
        return any(is_han(line) and _MARK.search(line) for line in opening.lines())
    return is_han(opening.start) and bool(_MARKED_SENTENCE.search(opening.start))


FORMAT = TextFormat(
    name="mandarin", recognises=_recognises, read=read, has_phrasing=True, has_rows=True
)
