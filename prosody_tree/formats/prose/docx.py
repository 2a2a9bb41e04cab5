"""Reads a Word document, as a table if that is what it holds, and otherwise as paragraphs.

`FORMAT` unpacks a document into lines, with a paragraph on each. Those may be in any format, such
as typed trees or marked text. If they are prose, `PARAGRAPHS_FORMAT` reads them.

A soft line break is a space in prose, and starts a line in other formats. The line that a message
names therefore counts paragraphs, table cells and soft line breaks. A text box is read after the
paragraph that it is anchored to. Automatic numbers and the addresses of links are left out.
"""

from collections.abc import Iterable, Iterator, Sequence

from prosody_tree.base.errors import list_a_few, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats import archives
from prosody_tree.formats.declaration import BinaryFormat, TextFormat, Unpacked
from prosody_tree.formats.prose.plain_text import read_prose
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.tables.delimited import split_rows, tabbed_lines

#: Ends a line that has a soft line break, so that its paragraph goes on. It is white space.
_GOES_ON = "\N{LINE SEPARATOR}"
_ENDS_A_SENTENCE = regex(r"[.?!…。？！][\"”’')»«]*\s*$")
_BODY = regex(r"word/document\d*\.xml")
_Rows = list[list[str]]


def read(data: bytes, source: Source) -> Unpacked:
    """Turn the bytes of a Word document into lines of text.

    A document that is a table gives its rows, with tabs between the cells. Any other gives its
    paragraphs, and then its footnotes and endnotes.
    """
    from prosody_tree.formats.prose.docx_content import content_of  # slow to load

    with archives.reporting_damage("Word document", source):
        blocks, notes = content_of(archives.unpack(data, source), source)
    paragraphs = [block for block in blocks if isinstance(block, str) and block.strip()]
    rows = [row for block in blocks if not isinstance(block, str) for row in block]
    if _is_a_table(rows, paragraphs, source):
        if outside := list_a_few((repr(text.strip()[:30]) for text in paragraphs + notes), 3):
            warn(f"this is read as a table, without the text outside it: {outside}", source.at(0))
        return Unpacked(tabbed_lines(rows), ".tsv")
    if notes:
        warn("the footnotes and endnotes are read after the rest of the text", source.at(0))
    texts = (text for block in [*blocks, *notes] for text in _paragraphs(block))
    lines = [line for text in texts for line in text.replace("\n", _GOES_ON + "\n").split("\n")]
    return Unpacked(lines, ".docx")


def _is_a_table(rows: _Rows, paragraphs: Sequence[str], source: Source) -> bool:
    """Return whether a document is one table, perhaps in several pieces, and little else.

    It may have titles. If it should hold items or a gold, it may also have some instructions.
    """
    if len(rows) < 2 or len({len(row) for row in rows}) > 1 or len(rows[0]) < 2:
        return bool(rows and source.column)
    is_mostly_table = sum(len(cell) for row in rows for cell in row) > sum(map(len, paragraphs))
    if source.column or ((source.has_ids or source.gold) and is_mostly_table):
        return True
    return is_mostly_table and not any(map(_ENDS_A_SENTENCE.search, paragraphs))


def _paragraphs(block: str | _Rows) -> list[str]:
    """Return the paragraphs in one block of a document, which is a paragraph or a table's rows."""
    if isinstance(block, str):
        return [block]
    return [text for row in block for cell in row for text in cell.split("\n\n")]


def read_paragraphs(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Split the lines that `read` took from a Word document into sentences, and yield each.

    No sentence runs on past the end of its paragraph or its table cell.
    """
    if source.extension == ".tsv":
        for row in split_rows(list(lines), source.name, "\t"):
            for cell in row.filled:
                yield from read_prose([cell], source, row.line)
        return
    paragraph: list[str] = []
    for number, line in enumerate(lines, 1):
        paragraph.append(line.removesuffix(_GOES_ON))
        if not line.endswith(_GOES_ON):
            yield from read_prose(paragraph, source, number + 1 - len(paragraph))
            paragraph = []


FORMAT = BinaryFormat(
    name="docx",
    extensions=(".docx",),
    signatures=(archives.ZIP_SIGNATURE,),
    recognises=lambda data: any(map(_BODY.fullmatch, archives.names_in(data))),
    read=read,
)
PARAGRAPHS_FORMAT = TextFormat(
    name="text", recognises=lambda opening: bool(opening.source.unpacked_to), read=read_paragraphs
)
