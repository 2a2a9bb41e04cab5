"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from prosody_tree.base.errors import Place, ProsodyError

StrPath = str | os.PathLike[str]


def is_among(path: StrPath, others: Iterable[StrPath]) -> bool:
    """Whether a path leads to the same file as one of the others, so that writing would lose it."""
    return os.path.realpath(path) in map(os.path.realpath, others)


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only when the block ends without an error."""
    given = Path(path)
    try:
        if given.exists() and not given.is_file():  # a device or a pipe has nothing to keep
            with given.open("wb") as file:
                yield file
            return
        target = given.resolve()
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        try:
            with draft.open("xb") as file:
                yield file
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ProsodyError(f"cannot write the file: {error.strerror}", Place(str(path))) from None
