"""Checks and converts the arguments that several of the library's functions take."""

import os
from collections.abc import Iterable

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language
from prosody_tree.formats.source import Source

OneOrMore = StrPath | Iterable[StrPath] | None


def one_or_more(names: OneOrMore) -> tuple[str, ...]:
    """Return a name or a path, or several, as a tuple of strings."""
    if names is None:
        return ()
    several = [names] if isinstance(names, str | os.PathLike) else names
    return tuple(os.fspath(name) for name in several)


def source_of(
    path: StrPath,
    language: Language,
    encoding: str | None = None,
    tier: OneOrMore = None,
    column: str | int | None = None,
    pauses: tuple[float, float] | None = None,
    sheet: str | int | None = None,
    assumes_language: bool = False,
) -> Source:
    """Return the `Source` for a file or a folder: its path, with the settings for reading it.

    `pauses` has the shortest secondary and primary pauses, in seconds.
    """
    match pauses:
        case (int() | float() as first, int() | float() as second) if first > 0 and second > 0:
            pass
        case _ if pauses is not None:
            raise ProsodyError(f"pauses takes two lengths in seconds, not {pauses!r}")
    return Source(
        os.fspath(path),
        language,
        encoding,
        assumes_language=assumes_language,
        column="" if column is None else str(column),
        sheet="" if sheet is None else str(sheet),
        pauses=pauses,
        tiers=one_or_more(tier),
    )
