"""Decodes bytes into lines of text.

This is the only module that deals with encodings and line ends.

A byte-order mark decides the encoding, as does the pattern of zero bytes in UTF-16. Otherwise the
first bytes beyond ASCII decide between UTF-8 and the language's legacy code page.
"""

import codecs
import io
from collections.abc import Iterable, Iterator
from itertools import chain

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.files import StrPath, read_blocks
from prosody_tree.base.regexes import regex

_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SIGNATURES = {
    b"%PDF-": "a PDF file",
    b"PK\x03\x04": "a ZIP archive, such as a DOCX, XLSX or ODT file",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file",
    b"{\\rtf": "an RTF file",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"ooBinaryFile": "a binary Praat file",
}
_CONTROL = regex("[\x00-\x06\x0e-\x19]")
#: Control characters that make up a whole leaf of a bracketed tree. They are replaced instead of
#: being removed, or the leaf's tag would have no word.
_CONTROL_LEAF = regex(rf"(?<= ){_CONTROL.pattern}+(?=\))")
_MOST_CONTROLS = 2  # a short line with more control characters is taken for binary data
_LINE_END = regex(r"\r\n?|\n")
SURROGATE = regex("[\ud800-\udfff]")
_COLOUR_CODE = regex("\x1b\\[[0-9;]*m")  # in text that was saved from a terminal
_HINT = "name its encoding with --encoding"


def read_lines(path: StrPath, code_page: str) -> Iterator[str]:
    """Yield a text file's lines as it is read. `code_page` is assumed if it is not Unicode."""
    return decode_lines(read_blocks(path), str(path), code_page)


def split_lines(text: str) -> list[str]:
    """Split a string into lines, and remove any byte-order mark.

    A surrogate code point is an error, because it stands for a byte that was never decoded.
    """
    if undecoded := SURROGATE.search(text):
        place = Place(line=text.count("\n", 0, undecoded.start()) + 1)
        cause = f"U+{ord(undecoded[0]):X} is not a character; decode the text again"
        raise ProsodyError(cause, place)
    return _LINE_END.split(text.removeprefix("\ufeff"))


def decode_lines(
    blocks: Iterator[bytes], source: str, code_page: str, encoding: str | None = None
) -> Iterator[str]:
    """Decode blocks of bytes, and yield each line without its line end as soon as it is complete.

    `source` names the input in messages. If no `encoding` is given it is detected, and `code_page`
    is assumed for text that is not Unicode. Binary data is an error.
    """
    head = next(blocks, b"")
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise ProsodyError(f"this is {kind}, not text; save it as plain text", Place(source))
    encoding = encoding or _evident_encoding(head)
    controls = len(_CONTROL.findall(head.decode("latin-1")))
    if not encoding and controls > _MOST_CONTROLS + len(head) // 50:
        raise ProsodyError(f"this is binary data, not text; if it is text, {_HINT}", Place(source))
    decoder = _Decoder(source, code_page, encoding)
    texts = (decoder.decode(block) for block in chain([head], blocks, [b""]))
    warned = False
    for number, line in enumerate(_whole_lines(texts), 1):
        if control := _CONTROL.search(line):
            place, byte = Place(source, number, control.start() + 1), f"0x{ord(control[0]):02x}"
            if len(_CONTROL.findall(line)) > max(_MOST_CONTROLS, len(line) // 50):
                cause = f"this is binary data, not text (byte {byte})"
                raise ProsodyError(f"{cause}; if it is text, {_HINT}", place)
            if not warned:
                warn(
                    f"the control character {byte} is passed over, and so are any later ones", place
                )
            warned = True
            line = _CONTROL.sub("", _CONTROL_LEAF.sub("\ufffd", line))
        yield _COLOUR_CODE.sub("", line).removeprefix("\ufeff").removesuffix("\x1a")


def _whole_lines(texts: Iterable[str]) -> Iterator[str]:
    """Yield the lines of a text that arrives in pieces, which may end in the middle of a line."""
    unfinished: list[str] = []
    for text in texts:
        *ended, rest = text.split("\n")
        for piece in ended:
            yield "".join([*unfinished, piece])
            unfinished.clear()
        unfinished.append(rest)
    if any(unfinished):
        yield "".join(unfinished)


def _evident_encoding(head: bytes) -> str | None:
    """Return the encoding that a file's first bytes reveal, or None if they reveal none.

    The evidence is a byte-order mark, or the zero in every other byte that is typical of UTF-16.
    """
    for bom, encoding in _BOMS.items():
        if head.startswith(bom):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(head) // 50, 1):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


class _Decoder:
    """An incremental decoder that tries UTF-8 first and falls back on a legacy code page.

    It does not fall back if an encoding was given, or once it has decoded a character beyond ASCII.
    Every kind of line end becomes a line feed.
    """

    def __init__(self, source: str, code_page: str, encoding: str | None) -> None:
        self._source, self._code_page = source, code_page
        self._is_certain = encoding is not None
        self._line = 1
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        self._set_encoding(encoding or "utf-8")

    def _set_encoding(self, encoding: str) -> None:
        """Decode with this encoding from now on. An unknown encoding is an error."""
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise ProsodyError(f"unknown encoding {encoding!r}; try utf-8 or cp1252") from None
        self._encoding, self._codec = encoding, codecs.getincrementaldecoder(encoding)()

    def decode(self, block: bytes) -> str:
        """Decode the next block of bytes. An empty block marks the end of the stream."""
        held = self._codec.getstate()[0]
        try:
            text = self._codec.decode(block, final=not block)
        except UnicodeDecodeError as error:
            place = Place(self._source, self._line + error.object[: error.start].count(b"\n"))
            if self._is_certain or _mostly_utf8(error.object) or b"\0" in block:
                cause = f"byte 0x{error.object[error.start]:02x} is not {self._encoding} text"
                raise ProsodyError(f"{cause}; if the file is not binary, {_HINT}", place) from None
            self._is_certain = True
            self._set_encoding(self._code_page)
            text = self.decode(held + block)
            warn(f"not UTF-8, so read as {self._code_page}; if that is wrong, {_HINT}", place)
            return text
        except UnicodeError as error:
            raise ProsodyError(f"{error}; {_HINT}", Place(self._source, self._line)) from None
        self._is_certain = self._is_certain or not text.isascii()
        text = self._line_ends.decode(text, final=not block)
        self._line += text.count("\n")
        return text


def _mostly_utf8(data: bytes) -> bool:
    """Whether bytes are UTF-8 with a few flaws, which a code page would turn into nonsense."""
    text = data.decode("utf-8", "replace")
    flaws = text.count("\ufffd")
    return sum(c > "\x7f" for c in text) - flaws > 2 * flaws
