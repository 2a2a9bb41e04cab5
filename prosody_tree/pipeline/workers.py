"""Phrases and writes records in worker processes, in order.

Each worker has a pipe to itself and one batch at a time. So memory stays flat, and a worker can be
stopped at any moment, which the standard pools do not allow.
"""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import cycle
from multiprocessing.connection import Connection
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError, collect_warnings, warn
from prosody_tree.formats.source import Record
from prosody_tree.formats.writers import Writer
from prosody_tree.pipeline.stream import Stream, batched
from prosody_tree.pipeline.writing import Piece, pieces

_FIRST_BATCH = 1000  # characters; few, so that output starts soon
_KILLED = "a worker process was killed; try fewer --jobs"


class _Done(NamedTuple):
    """A batch's pieces and warnings, as far as any error that ends the work."""

    found: list[Piece | ProsodyError]
    messages: list[str]
    fault: ProsodyError | None

    def passed_on(self) -> Iterator[Piece | ProsodyError]:
        """Warn from the main process, which words a warning for the user and shows it only once."""
        for message in self.messages:
            warn(message)
        yield from self.found
        if self.fault:
            raise self.fault


class _Worker:
    """A process, as the main one sees it."""

    def __init__(self, stream: Stream, writer: Writer) -> None:
        self._pipe, far_end = multiprocessing.Pipe()
        self._process = multiprocessing.Process(
            target=_serve, args=(far_end, stream, writer), daemon=True
        )
        self._process.start()
        far_end.close()

    def give(self, batch: list[Record]) -> None:
        with suppress(OSError):  # if it is dead, `result` says so
            self._pipe.send(batch)

    def result(self) -> _Done:
        try:
            done: _Done = self._pipe.recv()
        except (EOFError, OSError):
            return _Done([], [], ProsodyError(_KILLED))
        return done

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def pieces_from_workers(
    stream: Stream, records: Iterable[Record], writer: Writer, jobs: int
) -> Iterator[Piece | ProsodyError]:
    """Yield what `pieces` would, from several processes."""
    batches = batched(records, first=_FIRST_BATCH)
    workers = [_Worker(stream, writer) for _ in range(jobs)]
    turns, busy = cycle(workers), deque[_Worker]()
    try:
        while isinstance(batch := _next_or_fault(batches), list):
            done = busy.popleft().result() if len(busy) == jobs else None
            busy.append(next(turns))
            busy[-1].give(batch)  # first, so that it works while its last batch is written
            yield from done.passed_on() if done else ()
        for worker in busy:
            yield from worker.result().passed_on()
        if batch:
            raise batch
    finally:
        for worker in workers:
            worker.stop()


def _next_or_fault(batches: Iterator[list[Record]]) -> list[Record] | ProsodyError | None:
    """Hold back an error that ends the input, so that what was read before it is still written."""
    try:
        return next(batches, None)
    except ProsodyError as fault:
        return fault


def _serve(pipe: Connection, stream: Stream, writer: Writer) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C for all
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(_work(pipe.recv(), stream, writer))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(batch: list[Record], stream: Stream, writer: Writer) -> _Done:
    found: list[Piece | ProsodyError] = []
    fault = None
    with collect_warnings() as messages:
        try:
            found.extend(pieces(stream, batch, writer))
        except ProsodyError as error:
            fault = error
    return _Done(found, messages, fault)
