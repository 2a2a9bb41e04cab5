"""Unpacks the XML files in a ZIP archive, such as a workbook, up to a limit on their size."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.limits import UNPACKED_MEGABYTES
from prosody_tree.formats.source import Source

ZIP_SIGNATURE = b"PK\x03\x04"
#: The signature of the container that Office used until 2007, and still uses for encrypted files.
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
#: The content of each file in an archive, by its name.
Parts = Mapping[str, bytes]


@contextmanager
def reporting_damage(kind: str, source: Source) -> Iterator[None]:
    """Turn any failure of a library that reads a file of this `kind` into an error about the file.

    Such libraries raise many types of exception. One that is written in Rust may also panic, which
    raises no `Exception`.
    """
    try:
        yield
    except (ProsodyError, Warning, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        cause = f"this {kind} is damaged ({str(error)[:100]}); open it and save it again"
        raise ProsodyError(cause, source.at(0)) from None


def names_in(data: bytes) -> list[str]:
    """Return the names of the files in an archive. One that is damaged has none."""
    import zipfile

    try:
        return zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return []


def unpack(data: bytes, source: Source) -> Parts:
    """Return the XML files of an archive. Pictures and other media are left packed.

    An archive declares the size of each file. Their sum is checked first, and then no file is
    unpacked beyond its declared size, which may be false.
    """
    import zipfile

    archive = zipfile.ZipFile(io.BytesIO(data))
    wanted = [f for f in archive.infolist() if f.filename.endswith((".xml", ".rels", "mimetype"))]
    if sum(file.file_size for file in wanted) > UNPACKED_MEGABYTES * 10**6:
        cause = f"this file unpacks to more than {UNPACKED_MEGABYTES} MB, which is the limit"
        raise ProsodyError(f"{cause}; save what is needed as CSV or plain text", source.at(0))
    if any(file.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for file in wanted):
        raise zipfile.BadZipFile("it is not compressed as office files are")
    return {file.filename: archive.open(file).read(file.file_size + 1) for file in wanted}


def repack(parts: Parts) -> io.BytesIO:
    """Build a new ZIP archive in memory from the files that `unpack` returned.

    A library that is given this archive sees only the files whose sizes were checked.
    """
    import zipfile

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    stream.seek(0)
    return stream


def has_stream(data: bytes, name: str) -> bool:
    """Return whether a file with `OLE_SIGNATURE` lists a stream of this name."""
    return f"{name}\0".encode("utf-16-le") in data
