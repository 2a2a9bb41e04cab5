"""Shows a progress bar for each loop that is running, once the user has waited a while."""

from dataclasses import dataclass
from time import monotonic
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_DELAY = 0.7  # seconds before progress is shown


@dataclass(eq=False)
class Loop:
    """A loop that is running, with its number of items if that is known, and any bar it has."""

    description: str
    total: int | None
    done: int = 0
    bar: "TaskID | None" = None


class Bars:
    """The progress bars of the loops that are running, which share one display."""

    def __init__(self) -> None:
        self._loops: list[Loop] = []
        self._display: Progress | None = None
        #: When the user last saw something happen.
        self._waiting_since = 0.0

    def enter(self, loop: Loop) -> None:
        """Note that a loop has started. It gets its bar later, if it turns out to be slow."""
        if not self._loops:
            self._waiting_since = monotonic()
        self._loops.append(loop)

    def advance(self, loop: Loop) -> None:
        """Count an item of a loop. Once the user has waited a while, every loop has a bar."""
        loop.done += 1
        if loop not in self._loops or monotonic() - self._waiting_since < _DELAY:
            return
        display = self._display or self._start()
        for each in self._loops:
            if each.bar is None:
                each.bar = display.add_task(each.description, total=each.total)
            display.update(each.bar, completed=each.done)

    def leave(self, loop: Loop) -> None:
        """Take away the bar of a loop that has ended, and the display with the last one."""
        if loop in self._loops:
            self._loops.remove(loop)
            if self._display and loop.bar is not None:
                self._display.remove_task(loop.bar)
        if not self._loops:
            self.hide()

    def hide(self) -> None:
        """Take the display off the terminal, until the user has waited again."""
        if self._display:
            self._display.stop()
        for loop in self._loops:
            loop.bar = None
        self._display, self._waiting_since = None, monotonic()

    def _clear(self) -> None:
        """Take the display off the terminal, and forget the loops."""
        self.hide()
        self._loops = []

    def _start(self) -> "Progress":
        """Put an empty display on the terminal."""
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TimeElapsedColumn

        columns = "{task.description}", BarColumn(), "{task.completed:,}", TimeElapsedColumn()
        console = Console(stderr=True)
        self._display = Progress(*columns, console=console, transient=True, redirect_stdout=False)
        self._display.start()
        # An error leaves its loops unfinished, and their bars must go before it is printed.
        if context := click.get_current_context(silent=True):
            context.call_on_close(self._clear)
        return self._display
