"""The types that training takes and returns: examples, a corpus, and what was learned."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from prosody_tree.phonology.analysis import Analysis

SEED = 0
_T = TypeVar("_T")


class Example(NamedTuple):
    """A training example: an analysed sentence, with the breaks that one speaker made in it."""

    analysis: Analysis
    #: The positions at which the speaker made a break, of strength 2 or 3.
    breaks: set[int]


class Corpus(NamedTuple):
    """The examples that a model is trained on, with a way to strip one of its punctuation."""

    examples: Sequence[Example]
    #: Copies an example as a transcript would have it. That takes a new analysis.
    unpunctuated: Callable[[Example], Example]


class Progress(Protocol):
    """A function that wraps a long loop, as `tqdm.tqdm` does, and may show how far it has got."""

    def __call__(self, items: Sequence[_T], description: str, /) -> Iterable[_T]: ...


def no_progress(items: Sequence[_T], _description: str, /) -> Iterable[_T]:
    """Return the items unchanged. This is the `Progress` that shows nothing."""
    return items


class Trained(NamedTuple):
    """The result of training a model: the content of its model file, and a report for the user.

    `settings` go in the file's header, and `members` maps names to the bytes of what was learned.
    """

    settings: dict[str, object]
    members: dict[str, bytes]
    #: What the user should know of how the training went.
    report: str = ""
