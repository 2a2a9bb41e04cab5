"""Writes a command's output, its errors and its progress bar."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import nullcontext
from itertools import chain
from typing import TypeVar

import click

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import atomic_write
from prosody_tree.cli.progress_bars import Bars, Loop

_T = TypeVar("_T")
_BARS = Bars()


def progress(items: Iterable[_T], description: str, /) -> Iterator[_T]:
    """Yield the items, and show a progress bar on the terminal if that takes a while.

    A loop inside another gets a bar of its own, under that of the outer loop.
    """
    if not sys.stderr.isatty():
        yield from items
        return
    loop = Loop(description, len(items) if isinstance(items, Sized) else None)
    _BARS.enter(loop)
    try:
        for item in items:
            yield item
            _BARS.advance(loop)
    finally:
        _BARS.leave(loop)


class Faults:
    """Prints and counts the errors of malformed sentences, so that a command can go on."""

    def __init__(self) -> None:
        self.count = 0

    def skip(self, results: Iterable[_T | ProsodyError]) -> Iterator[_T]:
        """Yield the results that are not errors, and print and count those that are."""
        for result in results:
            if isinstance(result, ProsodyError):
                self.count += 1
                click.echo(f"Error: {result}", err=True)
            else:
                yield result

    def exit(self) -> None:
        """End the command with status 1 if there was any fault."""
        if self.count:
            click.get_current_context().exit(1)


def write_out(texts: Iterable[str], output: str | None) -> None:
    """Write UTF-8 to a file, which is replaced only when complete, or to standard output."""
    opened = nullcontext(sys.stdout.buffer) if output in (None, "-") else atomic_write(str(output))
    with opened as file:
        is_terminal = file.isatty()
        for text in texts:
            if is_terminal:
                _BARS.hide()  # or else the bars would erase the last lines of the text
            file.write(text.encode(errors="replace"))
            file.flush()


def write_results(
    results: Iterable[_T | ProsodyError],
    document: Callable[[Iterator[_T]], Iterable[str]],
    output: str | None,
    show_progress: bool = True,
) -> None:
    """Write each result as soon as it is ready, and report each error. Any error gives status 1.

    `document` turns the results into text. If there are only errors, the output is left untouched.
    """
    faults = Faults()
    valid = faults.skip(results)
    if show_progress:
        valid = progress(valid, "Sentences")
    if (first := next(valid, None)) is not None:
        write_out(document(chain([first], valid)), output)
    elif not faults.count:
        write_out([], output)
    faults.exit()
