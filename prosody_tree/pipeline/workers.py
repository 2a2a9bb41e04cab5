"""Phrases and writes records in worker processes, in order and with a bounded backlog."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from prosody_tree.base.errors import ProsodyError, warn, warnings_kept
from prosody_tree.formats.source import Record
from prosody_tree.formats.writers import Writer
from prosody_tree.pipeline.pieces import Piece, pieces
from prosody_tree.pipeline.stream import Stream, batched

_BACKLOG = 2  # batches for each worker
_worker_stream: list[Stream] = []
#: A batch's pieces, and the warnings that it gave.
_Done = tuple[list[Piece | ProsodyError], list[str]]


def pieces_from_workers(
    stream: Stream, records: Iterable[Record], writer: Writer, jobs: int
) -> Iterator[Piece | ProsodyError]:
    """Yield what `pieces` would, from several processes."""
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(stream,))
    waiting: deque[Future[_Done]] = deque()
    faults: list[ProsodyError] = []
    try:
        for batch in batched(_until_fault(records, faults)):
            waiting.append(pool.submit(_work, batch, writer))
            if len(waiting) > _BACKLOG * jobs:
                yield from _passed_on(waiting.popleft().result())
        while waiting:
            yield from _passed_on(waiting.popleft().result())
        if faults:
            raise faults[0]
    except BrokenProcessPool:
        raise ProsodyError("a worker process was killed; try fewer --jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _until_fault(records: Iterable[Record], faults: list[ProsodyError]) -> Iterator[Record]:
    """Hold back an error that ends the input, so that what was read before it is still written."""
    try:
        yield from records
    except ProsodyError as fault:
        faults.append(fault)


def _start_worker(stream: Stream) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C for all
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _worker_stream.append(stream)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(batch: list[Record], writer: Writer) -> _Done:
    with warnings_kept() as messages:
        found = list(pieces(_worker_stream[0], batch, writer))
    return found, messages


def _passed_on(done: _Done) -> list[Piece | ProsodyError]:
    """Warn from the main process, which words a warning for the user and shows it only once."""
    found, messages = done
    for message in messages:
        warn(message)
    return found
