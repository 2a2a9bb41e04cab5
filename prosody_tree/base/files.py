"""Reads a file in blocks, and writes a file whole or not at all."""

import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from prosody_tree.base.errors import Place, ProsodyError

StrPath = str | os.PathLike[str]


def read_blocks(path: StrPath) -> Iterator[bytes]:
    """Yield a file's bytes in blocks, as they arrive."""
    try:
        with Path(path).open("rb") as file:
            yield from blocks_of(file)
    except OSError as error:
        raise ProsodyError(f"cannot read the file: {error.strerror}", Place(str(path))) from None


def blocks_of(stream: io.BufferedIOBase) -> Iterator[bytes]:
    """Yield a stream's bytes in blocks, without waiting for a block to fill."""
    return iter(lambda: stream.read1(1 << 16), b"")


def split_sheet(path: StrPath) -> tuple[str, str]:
    """Split a name such as `study.xlsx#Items` into a file and its sheet.

    The sheet is empty if the whole name is that of a file, or if no part of it is.
    """
    name = os.fspath(path)
    ends = (k for k, character in enumerate(name) if character == "#")
    if not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on a long name)
        for end in ends:
            if os.path.isfile(name[:end]):  # noqa: PTH113
                return name[:end], name[end + 1 :]
    return name, ""


def is_among(path: StrPath, others: Iterable[StrPath]) -> bool:
    """Return whether a path leads to the same file as any of the others.

    It is used to keep an output from overwriting an input.
    """
    return os.path.realpath(path) in (os.path.realpath(split_sheet(other)[0]) for other in others)


@contextmanager
def atomic_write(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only when the block ends without an error."""
    named = Path(path)
    try:
        if named.exists() and not named.is_file():  # a device or a pipe has nothing to keep
            with named.open("wb") as file:
                yield file
            return
        target = named.resolve()
        draft = target.with_name(f".{os.urandom(6).hex()}.part")
        try:
            with draft.open("xb") as file:
                yield file
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ProsodyError(f"cannot write the file: {error.strerror}", Place(str(path))) from None


def size_of(path: StrPath) -> int | None:
    """Return the size of a file or a folder in bytes, or None for a pipe or a missing file."""
    try:
        if (entry := Path(split_sheet(path)[0])).is_dir():
            return sum(file.stat().st_size for file in entry.rglob("*") if file.is_file())
        return entry.stat().st_size if entry.is_file() else None
    except (OSError, ValueError):
        return None
