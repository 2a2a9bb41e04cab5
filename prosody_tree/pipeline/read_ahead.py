"""Reads a pipe ahead of the work, so that the sentences which have arrived can go in one batch.

A reader cannot tell whether its next sentence is complete without waiting for more input. So the
reader runs in a thread of its own, and the rest of the program asks what it has finished.
"""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Self

from prosody_tree.formats.source import Record
from prosody_tree.pipeline.batches import size_of_record


class ReadAhead(Iterator[Record]):
    """An iterator over a reader's sentences, which knows whether the next one has arrived.

    Reading starts when the first sentence is asked for. It pauses whenever `limit` characters are
    waiting, so that memory stays flat. An error in the reader is raised after the sentences that
    came before it.
    """

    def __init__(self, records: Iterable[Record], limit: int) -> None:
        #: The characters in the sentences that have been read, and not yet taken.
        self.waiting_size = 0
        self._limit, self._waiting = limit, deque[Record]()
        self._end: BaseException | None = None
        self._changed = threading.Condition()
        # A daemon, since the program may end while the pipe is still open.
        self._thread = threading.Thread(target=self._read, args=(records,), daemon=True)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Record:
        if self._thread.ident is None:
            self._thread.start()
        with self._changed:
            self._changed.wait_for(self.is_ready)
            if self._end and not self._waiting:
                end, self._end = self._end, StopIteration()
                raise end
            record = self._waiting.popleft()
            self.waiting_size -= size_of_record(record)
            self._changed.notify_all()
            return record

    def is_ready(self) -> bool:
        """Whether `next` would return at once, because a sentence or the end has arrived."""
        return bool(self._waiting) or self._end is not None

    def is_resting(self) -> bool:
        """Whether the thread has paused at the limit or has ended, so that it is safe to fork."""
        return self.waiting_size >= self._limit or self._end is not None

    def _read(self, records: Iterable[Record]) -> None:
        """Run the thread: add each sentence to those that wait, and then note how reading ended."""
        end: BaseException = StopIteration()
        try:
            for record in records:
                with self._changed:
                    self._waiting.append(record)
                    self.waiting_size += size_of_record(record)
                    self._changed.notify_all()
                    self._changed.wait_for(lambda: self.waiting_size < self._limit)
        except BaseException as error:
            end = error
        with self._changed:
            self._end = end
            self._changed.notify_all()
