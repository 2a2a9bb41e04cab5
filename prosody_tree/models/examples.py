"""What the trained models learn from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from prosody_tree.phonology.analysis import Analysis

SEED = 0
_T = TypeVar("_T")


class Example(NamedTuple):
    analysis: Analysis
    #: The positions at which the speaker made a break, of strength 2 or 3.
    breaks: set[int]


class Progress(Protocol):
    """Passes items through, and may show how far it has got."""

    def __call__(self, items: Sequence[_T], description: str, /) -> Iterable[_T]: ...


def silently(items: Sequence[_T], _description: str, /) -> Iterable[_T]:
    return items


class Trained(NamedTuple):
    settings: dict[str, object]
    members: dict[str, bytes]
    #: What the user should know of how the training went.
    report: str = ""
