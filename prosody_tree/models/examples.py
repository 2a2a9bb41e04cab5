"""What the trained models learn from."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from prosody_tree.phonology.analysis import Analysis

SEED = 0
_T = TypeVar("_T")


class Example(NamedTuple):
    """A sentence as one speaker phrased it."""

    analysis: Analysis
    #: The positions at which the speaker made a break, of strength 2 or 3.
    breaks: set[int]


class Corpus(NamedTuple):
    """The examples to learn from."""

    examples: Sequence[Example]
    #: Copies an example as a transcript would have it. That takes a new analysis.
    unpunctuated: Callable[[Example], Example]


class Progress(Protocol):
    """Passes items through, and may show how far it has got."""

    def __call__(self, items: Sequence[_T], description: str, /) -> Iterable[_T]: ...


def silently(items: Sequence[_T], _description: str, /) -> Iterable[_T]:
    """The `Progress` that shows nothing."""
    return items


class Trained(NamedTuple):
    """What training yields: the settings and the members of a model file."""

    settings: dict[str, object]
    members: dict[str, bytes]
    #: What the user should know of how the training went.
    report: str = ""
