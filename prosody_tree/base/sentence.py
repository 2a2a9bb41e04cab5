"""What every reader yields: a sentence, with as much analysis as the input supplied.

Trees are flat. A parse is the list of its constituents in preorder, each a label over a span of
tokens, so no operation on a tree recurses, however deep the tree is:

    (S (NP the dog) (VP barked))        S 0-3, NP 0-2, VP 2-3
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeVar

from prosody_tree.base.errors import NOWHERE, Place


class Token(NamedTuple):
    """A word or a punctuation mark, as the user wrote it, with its offset and its tags.

    `start` is the offset of its first character in the sentence's text.
    """

    text: str
    start: int
    tag: str = ""
    upos: str = ""
    #: Position of the dependency head; -1 for the root and None where there is no dependency tree.
    head: int | None = None
    relation: str = ""
    #: Start and end in seconds, where the input was aligned with a recording.
    time: tuple[float, float] | None = None
    #: The input's own label for the word, kept where `tag` alone could not tell it from ours.
    given_tag: str = ""
    #: Whether it came in a parse that gave it no tag, so that any tag that it has is our guess.
    guessed: bool = False
    #: What the input marks on the word, such as an accent. None of it is spoken.
    features: tuple[str, ...] = ()

    @property
    def end(self) -> int:
        """The offset just after the token's last character."""
        return self.start + len(self.text)


class Constituent(NamedTuple):
    """A node of a parse: a label over the tokens from `start` up to `end`."""

    label: str
    start: int
    end: int


class Null(NamedTuple):
    """An unspoken leaf, such as a trace, kept so that the user's tree can be shown whole."""

    #: The token that it stands before.
    position: int
    #: The place in the parse of the constituent that it hangs from; -1 for none.
    mother: int
    #: The label of the highest node that holds nothing spoken; empty if the leaf is bare.
    label: str
    text: str


class Design(NamedTuple):
    """The experiment, item and condition that a sentence belongs to, such as item 7, "early".

    Any of the three is empty if the input does not give it.
    """

    experiment: str = ""
    item: str = ""
    condition: str = ""


@dataclass(frozen=True)
class Sentence:
    """One sentence of the input: its text, with any tokens, parse and phrasing that it has.

    Raw text has no tokens yet, and unparsed input has no constituents.
    """

    text: str
    tokens: tuple[Token, ...] = ()
    constituents: tuple[Constituent, ...] | None = None
    #: Positions of the tokens that a trace of wh-movement stands before.
    traces: tuple[int, ...] = ()
    #: The parser that made the constituents; empty if they came with the input.
    parser: str = ""
    #: The input's own phrasing: where in the text each boundary falls, and its strength.
    marks: tuple[tuple[int, int], ...] = field(default=(), compare=False)
    id: str = ""
    speaker: str = ""
    design: Design = field(default=Design(), compare=False)
    nulls: tuple[Null, ...] = ()
    #: What the input marks on each of the constituents, such as focus; empty if on none.
    features: tuple[tuple[str, ...], ...] = ()
    #: Whether the tree was typed, so that its labels go by convention and by no treebank's list.
    typed: bool = False
    #: Whether the input shows that a paragraph starts here.
    starts_paragraph: bool = field(default=False, compare=False)
    #: The start and end, in seconds, of the recording that the tokens' times are in.
    recording: tuple[float, float] | None = None
    #: The path of that recording's sound file, if it has one.
    sound: str = field(default="", compare=False)
    #: The start, the end and the label of each phone that is said, if the input has phones.
    phones: tuple[tuple[float, float, str], ...] = field(default=(), compare=False, repr=False)
    #: The offsets in the text after which another speaker takes a turn, so the gap is no pause.
    interruptions: tuple[int, ...] = field(default=(), compare=False)
    place: Place = field(default=NOWHERE, compare=False)
    #: The lines of the CoNLL-U record that the sentence came from, to be written back untouched.
    record: tuple[str, ...] = field(default=(), compare=False, repr=False)
    #: The mismatches in the JSON record that it came from, likewise.
    mismatches: tuple[tuple[str, str, int, int], ...] | None = field(
        default=None, compare=False, repr=False
    )
    #: A message for each guess that a leaf is not spoken. Tableaux pass these on as warnings.
    doubts: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def shallow(self) -> bool:
        """Whether the constituents are only the speech parser's, with no clause and no VP."""
        return self.parser == "speech"

    def shown_label(self, number: int) -> str:
        """Return the label of the constituent with this index, with its features: `DP[+wh]`."""
        label = (self.constituents or ())[number].label
        return with_features(label, self.features[number] if self.features else ())


def with_features(label: str, features: Sequence[str]) -> str:
    """Return a label with its features in brackets after it, as in `DP[+wh]`.

    A feature that the label already shows is not repeated.
    """
    shown = re.findall(r"[^\W_]+", label)[1:]
    others = [feature for feature in features if feature not in shown]
    return f"{label}[{', '.join(others)}]" if others else label


class _Spanning(Protocol):
    """Any tree node that has a start and an end."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


_Node = TypeVar("_Node", bound=_Spanning)


def in_preorder(outer_first: Iterable[_Node]) -> tuple[_Node, ...]:
    """Sort the nodes of a tree so that a mother precedes her daughters, and left precedes right.

    Nodes with the same span keep their order.
    """
    return tuple(sorted(outer_first, key=lambda c: (c.start, -c.end)))


def parents(constituents: Sequence[Constituent], size: int) -> tuple[list[int], list[int]]:
    """Return two lists: the mother of each constituent, and the mother of each of `size` tokens.

    A mother is an index into `constituents`, which must be in preorder. It is -1 at the top level.
    """
    of_constituent: list[int] = []
    of_token: list[int] = []
    stack = [-1]
    for position in range(size):
        while stack[-1] >= 0 and constituents[stack[-1]].end <= position:
            stack.pop()
        while (k := len(of_constituent)) < len(constituents) and constituents[k].start == position:
            of_constituent.append(stack[-1])
            stack.append(k)
        of_token.append(stack[-1])
    return of_constituent, of_token
