"""Groups a reader's sentences into batches, which are quicker to parse than single sentences."""

from collections.abc import Callable, Iterable, Iterator

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Record

#: A function that says whether the input's next sentence, or its end, can be had without waiting.
IsReady = Callable[[], bool]

#: A batch ends with the record that brings it to this many characters: about 300 sentences.
_BATCH_SIZE = 40_000
#: The characters in a first batch that is to be small, so that the output starts soon.
FIRST_BATCH = 1000
_MIN_SIZE = 50  # characters that any record counts as


def always_ready() -> bool:
    """The `IsReady` of a file or a string, which never keeps us waiting."""
    return True


def size_of_record(record: Record) -> int:
    """Return the characters that a sentence or an error counts as, towards the size of a batch."""
    return max(0 if isinstance(record, ProsodyError) else len(record.text), _MIN_SIZE)


def batched(
    records: Iterable[Record], is_ready: IsReady = always_ready, first: int = _BATCH_SIZE
) -> Iterator[list[Record]]:
    """Group a reader's sentences into lists that have about the same amount of text.

    A batch ends early if the next sentence has not arrived, so that a lone line from a pipe is
    answered at once. The size of a batch doubles from `first` up to the usual. Where an error ends
    the input, what was read before it is still yielded.
    """
    batch, size, full = [], 0, first
    try:
        for record in records:
            batch.append(record)
            size += size_of_record(record)
            if size >= full or not is_ready():
                yield batch
                batch, size, full = [], 0, min(2 * full, _BATCH_SIZE)
    except ProsodyError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
