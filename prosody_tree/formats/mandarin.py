"""Mandarin text with `#1` to `#4` after prosodic words, phrases, intonation phrases and sentences.

DataBaker's files have an id and a tab before each sentence, and a line of pinyin under it.
"""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.marked import joined, split_id
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.characters import is_han

MARK = re.compile(r"[#＃]([0-9])")
_PINYIN = re.compile(r"\s.*|([a-zü:]+[1-6]\s*)+", re.IGNORECASE)
_NUMBERED = re.compile(r"([0-9]+) +(.+)")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each line of characters. `#4` counts as a primary boundary."""
    for number, line in enumerate(lines, 1):
        if not line.strip() or (not is_han(line) and _PINYIN.fullmatch(line)):
            continue
        name, text = split_id(line)
        if not name and (numbered := _NUMBERED.fullmatch(text)):
            name, text = numbered.groups()
        pieces = MARK.split(text)
        levels = [int(level) for level in pieces[1::2]]
        if any(not 1 <= level <= 4 for level in levels):
            yield ProsodyError("the marks are #1, #2, #3 and #4", source.at(number))
        else:
            stretches = [piece.strip() for piece in pieces[::2]]
            yield joined(stretches, [min(level, 3) for level in levels], name, source.at(number))
