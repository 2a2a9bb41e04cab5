"""The one way in for every file: from its bytes to lines of text."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from prosody_tree.base.files import blocks_of, read_blocks
from prosody_tree.formats.registry import BINARY_FORMATS
from prosody_tree.formats.source import Source
from prosody_tree.text.decoding import decode_lines

#: The lines of an input, which are read as they are asked for, and where they come from.
Input = tuple[Iterator[str], Source]


def open_file(source: Source, stream: io.BufferedIOBase | None = None) -> Input:
    """Open the file that the source names, or else a stream of bytes such as standard input.

    The bytes are unpacked if a binary format recognises them, and otherwise decoded as text.
    """
    blocks = blocks_of(stream) if stream else read_blocks(source.name)
    data = next(blocks, b"")
    for form in BINARY_FORMATS:
        if data.startswith(form.signature):
            data += b"".join(blocks)
            if form.recognises(data):
                return iter(form.read(data, source)), replace(source, unpacked_to=form.yields)
    code_page = source.language.code_page
    return decode_lines(chain([data], blocks), source.name, code_page, source.encoding), source
