"""Phrases sentences and formats each one's output, and decides how many processes to use."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from prosody_tree.base.cores import usable_cores
from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.formats.source import Record
from prosody_tree.formats.writers import Writer
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.pipeline.batches import IsReady, always_ready
from prosody_tree.pipeline.stream import Stream

#: With less input than this for each, a process would not repay its start.
_BYTES_FOR_A_JOB = 60_000


class Piece(NamedTuple):
    """One sentence's part of an output document, such as a line of text, with its language."""

    content: Any
    language: Language


def piece_of(phrasing: Phrasing, writer: Writer) -> Piece:
    """Format one phrasing with a writer, and return that part of the output with its language."""
    return Piece(writer.piece(phrasing), analysis_of(phrasing).language)


def pieces(
    stream: Stream, records: Iterable[Record], writer: Writer, is_ready: IsReady = always_ready
) -> Iterator[Piece | ProsodyError]:
    """Phrase a reader's sentences, and yield each one's formatted output or its error."""
    for result in stream.run(records, is_ready, writer.explains):
        yield result if isinstance(result, ProsodyError) else piece_of(result, writer)


def size_for_every_core() -> int:
    """Return the least input, in bytes, for which `jobs_for` uses every core."""
    return usable_cores() * _BYTES_FOR_A_JOB


def jobs_for(size: int, stream: Stream) -> int:
    """Return how many processes to use for so many bytes of input: at most one for each core."""
    if stream.is_heavy:
        return 1
    return max(min(usable_cores(), size // _BYTES_FOR_A_JOB), 1)
