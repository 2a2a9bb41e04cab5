"""The one way in for every file: from its bytes to lines of text."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import blocks_of, read_blocks, split_sheet
from prosody_tree.base.messages import Flag, Message
from prosody_tree.formats import unreadable
from prosody_tree.formats.declaration import BinaryFormat
from prosody_tree.formats.registry import BINARY_FORMATS
from prosody_tree.formats.source import Source
from prosody_tree.text.decoding import decode_lines

#: The lines of an input, which are read as they are asked for, and where they come from.
Input = tuple[Iterator[str], Source]


def open_file(source: Source, stream: io.BufferedIOBase | None = None) -> Input:
    """Open the file that the source names, or else a stream of bytes such as standard input.

    The bytes are unpacked if a binary format recognises them, and otherwise decoded as text. A
    name such as `study.xlsx#Items` chooses a sheet, whatever sheet the source has.
    """
    path, sheet = split_sheet(source.name)
    source = replace(source, sheet=sheet or source.sheet)
    blocks = blocks_of(stream) if stream else read_blocks(path)
    data, form = _binary_format(next(blocks, b""), blocks, source)
    if source.sheet and not (form and form.has_sheets):
        cause = Message(Flag("sheet"), " applies only to a workbook, and this file is not one")
        raise ProsodyError(cause, source.at(0))
    if form:
        lines, extension = form.read(data, source)
        return iter(lines), replace(source, unpacked_to=extension)
    code_page = source.language.code_page
    return decode_lines(chain([data], blocks), source.name, code_page, source.encoding), source


def _binary_format(
    head: bytes, rest: Iterator[bytes], source: Source
) -> tuple[bytes, BinaryFormat | None]:
    """Detect a binary format, such as a workbook, and return (the bytes read, the format).

    `head` is the file's first bytes, and `rest` yields the others. A binary file is read whole, and
    is an error if no format reads it. For a text file, the result is `(head, None)`.
    """
    forms = [form for form in BINARY_FORMATS if head.startswith(form.signatures)]
    if not (forms or head.startswith(unreadable.SIGNATURES)):
        return head, None
    data = head + b"".join(rest)
    for form in forms:
        if form.recognises(data):
            return data, form
    raise unreadable.binary_error(data, source)
