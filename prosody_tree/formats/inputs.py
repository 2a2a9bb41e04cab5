"""The one way in for every file: from its bytes to lines of text."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from prosody_tree.base.files import blocks_of, read_blocks
from prosody_tree.formats.registry import BINARY_FORMATS
from prosody_tree.formats.source import Source
from prosody_tree.text.decoding import decode_lines


class Input(NamedTuple):
    """The lines of an input, which are read as they are asked for, and where they come from."""

    lines: Iterator[str]
    source: Source


def open_file(source: Source) -> Input:
    """Open the file that the source names."""
    return _decoded(read_blocks(source.name), source)


def open_stream(stream: io.BufferedIOBase, source: Source) -> Input:
    """Open a stream of bytes, such as standard input."""
    return _decoded(blocks_of(stream), source)


def _decoded(blocks: Iterator[bytes], source: Source) -> Input:
    """Unpack the bytes if a binary format recognises them, and otherwise decode them as text."""
    data = next(blocks, b"")
    for form in BINARY_FORMATS:
        if data.startswith(form.signature):
            data += b"".join(blocks)
            if form.recognises(data):
                return Input(
                    iter(form.read(data, source)), replace(source, unpacked_to=form.yields)
                )
    code_page = source.language.code_page
    return Input(
        decode_lines(chain([data], blocks), source.name, code_page, source.encoding), source
    )
