"""Messages that refer to an option, in a form that each interface can word in its own way.

The command line calls an option by its flag, and the explorer calls it by its control. A `Message`
reads as the command line's wording, and keeps each `Flag` in it as data:

>>> advice = Message("name the format ", Flag("from", lead="with"))
>>> print(advice)
name the format with --from
>>> advice.reworded(lambda flag: f"in the {flag.option} menu")
'name the format in the from menu'
"""

from collections.abc import Callable
from typing import NamedTuple, Self


class Flag(NamedTuple):
    """A mention of an option in a message, such as `add --lang zh`."""

    #: The option's name, as a keyword of the library spells it.
    option: str
    #: The value that the message recommends, if it recommends one.
    value: str = ""
    #: The word that leads up to the flag on the command line, such as "add" or "with".
    lead: str = ""
    #: Whether the value only describes a choice, as in "use a full parser". No flag is then shown.
    is_described: bool = False

    def __str__(self) -> str:
        flag = "" if self.is_described else "--" + self.option.replace("_", "-")
        return " ".join(filter(None, [self.lead, flag, self.value]))


class Message(str):
    """A string that remembers the flags that it was joined from. Messages can be nested."""

    parts: tuple[str | Flag, ...]

    def __new__(cls, *parts: str | Flag) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = parts
        return message

    def reworded(self, word_flag: Callable[[Flag], str]) -> str:
        """Return the text with each flag replaced by what `word_flag` calls it."""
        texts = []
        for part in self.parts:
            if isinstance(part, Flag):
                texts.append(word_flag(part))
            else:
                texts.append(part.reworded(word_flag) if isinstance(part, Message) else part)
        return "".join(texts)
