"""What every model returns: a binary tree over a sentence, with a strength for each boundary.

Each inner node of the tree divides its stretch of words at one juncture, so nodes and boundaries
are the same thing, and the tree is stored flat, as its boundaries:

          8                  position  start  end  index
         / \\                     3       0     5     4
        4   he was coming        5       0     8     8
       / \\
    He told me  last night
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.sentence import Constituent
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning
from prosody_tree.text.marks import MARKS, escape, join_marked

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True, kw_only=True)
class Boundary:
    """A prosodic boundary, and the node of the tree that stands over it.

    >>> import prosody_tree
    >>> (phrasing,) = prosody_tree.phrase("The old ferry sank.", rules="bf1990")
    >>> (boundary,) = phrasing.boundaries
    >>> phrasing.text[: boundary.offset], boundary.strength, boundary.rule
    ('The old ferry', 2, 'verb_balancing')
    """

    #: Where in the sentence's text the material before the boundary ends.
    offset: int
    #: 3 for primary, 2 for secondary, 1 for tertiary.
    strength: int
    #: The salience index of the node.
    index: int
    rule: str
    #: Why the rule applied, with its arithmetic.
    reason: str
    #: The node joins the words from `start` to `position` with those from `position` to `end`.
    position: int
    start: int
    end: int
    #: The node's place in the derivation, counting from 1.
    step: int


@dataclass(frozen=True)
class Phrasing:
    """The prosodic phrasing of one sentence. `str()` gives it as marked text.

    >>> import prosody_tree
    >>> (phrasing,) = prosody_tree.phrase("The old ferry sank.", rules="bf1990")
    >>> print(phrasing)
    The old ferry | sank.
    >>> phrasing.phonological_words
    ('The old', 'ferry', 'sank.')
    """

    _analysis: Analysis = field(repr=False)
    #: The boundaries, from left to right.
    boundaries: tuple[Boundary, ...]
    #: The name of the model, with that of its rule set if it has one.
    model: str
    #: The probability of a break after each word but the last, from a model that estimates it.
    probabilities: tuple[float, ...] = ()
    _pruning: Pruning = field(default=AS_IN_1990, repr=False)
    _structure: tuple[Constituent, ...] = field(default=(), repr=False)
    _tableau: Callable[[], Tableau] | None = field(default=None, repr=False, compare=False)

    @property
    def text(self) -> str:
        """The sentence as it was given, with accents composed and white space made single."""
        return self._analysis.sentence.text

    @property
    def id(self) -> str:
        """The sentence's identifier in the input, or the empty string."""
        return self._analysis.sentence.id

    @property
    def words(self) -> tuple[str, ...]:
        """The written words, with their punctuation. A boundary's position counts these."""
        return tuple(self._analysis.written)

    @property
    def phonological_words(self) -> tuple[str, ...]:
        """The text of each host word with the function words that adjoin to it."""
        spans = pairwise(self._analysis.word_edges)
        return tuple(self._analysis.text_of(*span) for span in spans)

    @property
    def phi_phrases(self) -> tuple[str, ...]:
        """The text of each φ-phrase: a head, and what stands between it and the last."""
        return tuple(self._analysis.text_of(p.start, p.end) for p in self._analysis.phi_phrases)

    def marked(self, strengths: Mapping[int, int] | None = None) -> str:
        """Return marked text, with the tree's boundaries or the strengths given by position."""
        if strengths is None:
            strengths = {boundary.position: boundary.strength for boundary in self.boundaries}
        size = len(self._analysis.words)
        if not all(0 < position < size and s in MARKS for position, s in strengths.items()):
            raise ProsodyError(
                "a boundary needs a position between words, and a strength of 1 to 3"
            )
        positions = sorted(strengths)
        stretches = (self._analysis.text_of(*span) for span in pairwise([0, *positions, size]))
        return join_marked(stretches, [strengths[position] for position in positions])

    def __str__(self) -> str:
        return self.marked()

    def __repr__(self) -> str:
        return f"<Phrasing {self}>"

    def _repr_svg_(self) -> str:
        """Draw the tree in Jupyter."""
        from prosody_tree.render.drawing import draw

        return draw(self).decode()


def analysis_of(phrasing: Phrasing) -> Analysis:
    """Return the analysis behind a phrasing. It is for the package's use, and may change."""
    if not isinstance(phrasing, Phrasing):
        raise ProsodyError("expected the Phrasing of one sentence, such as phrase(text)[0]")
    return phrasing._analysis


def pruning_of(phrasing: Phrasing) -> Pruning:
    """Return which constituents of the parse the model was able to see."""
    return phrasing._pruning


def structure_of(phrasing: Phrasing) -> tuple[Constituent, ...]:
    """Return the ι and φ, by position, if the model builds such a structure; see `structure.py`."""
    return phrasing._structure


def tableau_of(phrasing: Phrasing) -> Tableau | None:
    """Work out the tableau that the phrasing won, if it has one."""
    return phrasing._tableau() if phrasing._tableau else None


def leaves(phrasing: Phrasing) -> list[tuple[int, int]]:
    """Return the stretches between boundaries: φ-phrases, unless a model has broken one."""
    positions = (boundary.position for boundary in phrasing.boundaries)
    return list(pairwise((0, *positions, len(phrasing._analysis.words))))


def fold(
    phrasing: Phrasing, leaf: Callable[[int, int], _T], join: Callable[[Boundary, _T, _T], _T]
) -> _T:
    """Build a value for the tree from its leaves up, left to right, without recursion."""
    closing: defaultdict[int, list[Boundary]] = defaultdict(list)
    for boundary in phrasing.boundaries:
        closing[boundary.end].append(boundary)
    stack = []
    for start, end in leaves(phrasing):
        stack.append(leaf(start, end))
        for boundary in reversed(closing[end]):
            right = stack.pop()
            stack[-1] = join(boundary, stack[-1], right)
    return stack[0]


def with_adjunction(
    analysis: Analysis, start: int, end: int, escape: Callable[[str], str] = escape
) -> str:
    """Write a stretch with the paper's `+` inside its phonological words."""
    spans = analysis.phonological_spans(start, end)
    return " ".join("+".join(map(escape, analysis.written[a:b])) for a, b in spans)
