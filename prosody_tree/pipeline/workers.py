"""Phrases sentences and formats their output in several worker processes, keeping their order.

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
from typing import NamedTuple, cast

from prosody_tree.base.errors import ProsodyError, collect_warnings, warn
from prosody_tree.formats.source import Record
from prosody_tree.formats.writers import Writer
from prosody_tree.pipeline.batches import FIRST_BATCH, IsReady, batched
from prosody_tree.pipeline.stream import Stream
from prosody_tree.pipeline.writing import Piece, pieces

_KILLED = "a worker process was killed; try fewer --jobs"


class _BatchResult(NamedTuple):
    """What a worker returns for a batch: its output, its warnings, and any error that ended it."""

    results: list[Piece | ProsodyError]
    messages: list[str]
    fault: ProsodyError | None

    def replay(self) -> Iterator[Piece | ProsodyError]:
        """Issue the batch's warnings, yield its output, and raise any error that ended it.

        This runs in the main process, which words a warning for the user and shows it only once.
        """
        for message in self.messages:
            warn(message)
        yield from self.results
        if self.fault:
            raise self.fault


class _Worker:
    """The main process's handle on one worker process."""

    def __init__(self, stream: Stream, writer: Writer) -> None:
        self._pipe, far_end = multiprocessing.Pipe()
        self._process = multiprocessing.Process(
            target=_run_worker, args=(far_end, stream, writer), daemon=True
        )
        self._process.start()
        far_end.close()

    def send(self, batch: list[Record]) -> None:
        """Send the worker a batch of sentences to phrase."""
        with suppress(OSError):  # if it is dead, `result` says so
            self._pipe.send(batch)

    def result(self) -> _BatchResult:
        """Wait for the result of the worker's batch. If the worker has died, that is an error."""
        try:
            return cast(_BatchResult, self._pipe.recv())
        except (EOFError, OSError):
            return _BatchResult([], [], ProsodyError(_KILLED))

    def stop(self) -> None:
        """Kill the worker process, and close its pipe."""
        self._process.kill()
        self._process.join()
        self._pipe.close()


def pieces_from_workers(
    stream: Stream, records: Iterable[Record], writer: Writer, is_ready: IsReady, jobs: int
) -> Iterator[Piece | ProsodyError]:
    """Phrase sentences in `jobs` processes, and yield each one's output or error, in order.

    Whenever the input keeps us waiting, all that has been read so far is answered first.
    """
    batches = batched(records, is_ready, FIRST_BATCH)
    workers = [_Worker(stream, writer) for _ in range(jobs)]
    turns, busy = cycle(workers), deque[_Worker]()
    try:
        while isinstance(batch := _next_or_error(batches), list):
            done = busy.popleft().result() if len(busy) == jobs else None
            busy.append(next(turns))
            busy[-1].send(batch)  # first, so that it works while its last batch is written
            if done:
                yield from done.replay()
            while busy and not is_ready():
                yield from busy.popleft().result().replay()
        for worker in busy:
            yield from worker.result().replay()
        if batch:
            raise batch
    finally:
        for worker in workers:
            worker.stop()


def _next_or_error(batches: Iterator[list[Record]]) -> list[Record] | ProsodyError | None:
    """Return the next batch, or None at the end, or the error that ended the input.

    The error is not raised, so that what was read before it can still be written.
    """
    try:
        return next(batches, None)
    except ProsodyError as fault:
        return fault


def _run_worker(pipe: Connection, stream: Stream, writer: Writer) -> None:
    """Run a worker process: receive batches and send back their results, until the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C for all
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(_phrase_batch(pipe.recv(), stream, writer))


def _exit_with_parent() -> None:
    """Wait for the main process to end, and then end this worker."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _phrase_batch(batch: list[Record], stream: Stream, writer: Writer) -> _BatchResult:
    """Phrase and write one batch in a worker, and collect its warnings and any error."""
    results: list[Piece | ProsodyError] = []
    fault = None
    with collect_warnings() as messages:
        try:
            results.extend(pieces(stream, batch, writer))
        except ProsodyError as error:
            fault = error
    return _BatchResult(results, messages, fault)
