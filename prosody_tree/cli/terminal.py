"""Writes a command's output, its errors and its progress bar."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import nullcontext
from itertools import chain
from typing import TypeVar

import click

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import atomic_write

_T = TypeVar("_T")
_PROGRESS_DELAY = 0.7  # seconds before progress is shown


def progress(items: Iterable[_T], description: str, /) -> Iterator[_T]:
    """Yield the items, and show a progress bar on the terminal if that takes a while."""
    remaining, began = iter(items), time.monotonic()
    is_terminal = sys.stderr.isatty()
    for done, item in enumerate(remaining, 1):  # noqa: B007
        yield item
        if is_terminal and time.monotonic() - began >= _PROGRESS_DELAY:
            break
    else:
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), "{task.completed:,}", TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        total = len(items) if isinstance(items, Sized) else None
        task = bar.add_task(description, total=total, completed=done)
        for item in remaining:
            yield item
            bar.advance(task)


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
        for text in texts:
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
    sound = faults.skip(results)
    if show_progress:
        sound = progress(sound, "Sentences")
    if (first := next(sound, None)) is not None:
        write_out(document(chain([first], sound)), output)
    elif not faults.count:
        write_out([], output)
    faults.exit()
