"""Reads plain text, either as running prose or as one sentence a line."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.characters import normalise
from prosody_tree.text.splitting import split_sentences


def read_prose(lines: Iterable[str], source: Source, first_line: int = 1) -> Iterator[Sentence]:
    """Split running prose into sentences, and yield each.

    `first_line` is the number that the first of the lines has in the source.
    """
    for text, line, starts_paragraph in split_sentences(lines, source.language, is_page=True):
        place = source.at(first_line + line - 1)
        yield Sentence(text, starts_paragraph=starts_paragraph, place=place)


def read_lines(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each line that is not blank as one sentence."""
    for number, line in enumerate(lines, 1):
        if text := normalise(line):
            yield Sentence(text, place=source.at(number))


FORMAT = TextFormat(
    name="text", shared_extensions=(".txt", ".lab"), read=read_prose, warns_of_markup=True
)
LINES_FORMAT = TextFormat(name="lines", read=read_lines)
