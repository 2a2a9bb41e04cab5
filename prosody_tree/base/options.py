"""Describes an option once, for both the library and the command line."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.base.messages import Flag, Message


class Range(NamedTuple):
    """The range of numbers that an option accepts. If `lowest` is an `int`, they must be whole."""

    lowest: float
    highest: float | None = None
    ends_excluded: bool = False

    @property
    def whole(self) -> bool:
        """Whether the range holds only whole numbers."""
        return isinstance(self.lowest, int)

    def holds(self, value: Any) -> bool:
        """Return whether a value of any type is a number in the range."""
        if not isinstance(value, Integral if self.whole else Real):
            return False
        if self.ends_excluded and value in (self.lowest, self.highest):
            return False
        number = float(value)
        return self.lowest <= number and (self.highest is None or number <= self.highest)

    def __str__(self) -> str:
        if self.highest is None:
            return f"above {self.lowest - 1}"
        return f"between {self.lowest} and {self.highest}"


@dataclass(frozen=True)
class Option:
    """The description of an option: a keyword of the library, and the flag of the same name.

    An option with no `help` has no flag.
    """

    name: str
    help: str = ""
    metavar: str | None = None
    choices: Sequence[str] = ()
    numbers: Range | None = None
    #: How many numbers it takes.
    count: int = 1
    #: Whether it is on or off, as with --history and --no-history.
    switch: bool = False
    repeatable: bool = False
    #: Whether a value is a system in itself: it implies the model, and `compare` takes several.
    names_system: bool = False
    #: Reads the file that a value names, so that a pickled phraser does not depend on the file.
    load: Callable[[Any], Any] | None = None

    def accept(self, value: Any) -> Any:
        """Check a value that the user gave for this option, and return it ready for use.

        A value outside the option's choices or range is an error. A repeatable option gives a
        tuple. An option with a `load` function gives what that function makes of the value.
        """
        if self.choices and value not in self.choices:
            raise ProsodyError(unknown_name_message(self.name, value, self.choices))
        if self.numbers and not self._has_numbers(value, self.numbers):
            kind = "whole number" if self.numbers.whole else "number"
            wanted = f"must be a {kind}" if self.count == 1 else f"takes {self.count} {kind}s"
            raise ProsodyError(Message(Flag(self.name), f" {wanted} {self.numbers}"))
        if self.repeatable:
            return (value,) if isinstance(value, str) else tuple(value)
        return self.load(value) if self.load else value

    def _has_numbers(self, value: Any, numbers: Range) -> bool:
        """Return whether the value is as many numbers as the option takes, all in range."""
        given = value if self.count > 1 and isinstance(value, Collection) else [value]
        return len(given) == self.count and all(map(numbers.holds, given))
