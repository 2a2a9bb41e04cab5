"""What every model returns: a sentence with its prosodic structure."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

from prosody_tree.base.display import as_svg
from prosody_tree.base.errors import ProsodyError
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.bundling import Decision, bundled_at_breaks
from prosody_tree.phonology.structure import (
    Domain,
    Structure,
    boundaries_of,
    fold_structure,
    indexed_tree,
)
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning
from prosody_tree.text.marks import MARKS, escape, join_marked

_T = TypeVar("_T")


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
    _structure: Structure = field(repr=False)
    #: The boundaries, from left to right. They follow from the structure.
    boundaries: tuple[Boundary, ...] = field(init=False)
    #: The name of the model, with that of its rule set if it has one.
    model: str
    #: The probability of a break after each word but the last, from a model that estimates it.
    probabilities: tuple[float, ...] = ()
    _pruning: Pruning = field(default=AS_IN_1990, repr=False)
    _tableau: Callable[[], Tableau] | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "boundaries", boundaries_of(self._structure, self._analysis))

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
        return as_svg(self)


def phrasing_of_breaks(
    analysis: Analysis,
    breaks: Mapping[int, Decision],
    model: str,
    probabilities: Sequence[float] = (),
) -> Phrasing:
    """Return the phrasing of a model that decides only on breaks, which are given by position."""
    boundaries = bundled_at_breaks(analysis, breaks, probabilities)
    return Phrasing(analysis, indexed_tree(boundaries, analysis), model, tuple(probabilities))


def analysis_of(phrasing: Phrasing) -> Analysis:
    """Return the analysis behind a phrasing. It is for the package's use, and may change."""
    if not isinstance(phrasing, Phrasing):
        raise ProsodyError("expected the Phrasing of one sentence, such as phrase(text)[0]")
    return phrasing._analysis


def pruning_of(phrasing: Phrasing) -> Pruning:
    """Return which constituents of the parse the model was able to see."""
    return phrasing._pruning


def structure_of(phrasing: Phrasing) -> Structure:
    """Return the structure that the model built, over written words."""
    return phrasing._structure


def tableau_of(phrasing: Phrasing) -> Tableau | None:
    """Work out the tableau that the phrasing won, if it has one."""
    return phrasing._tableau() if phrasing._tableau else None


def omega_edges(phrasing: Phrasing) -> list[int]:
    """Return the edges of the structure's ω. A trained model's break may divide one in two."""
    own = analysis_of(phrasing).word_edges
    return sorted({*own, *(boundary.position for boundary in phrasing.boundaries)})


def fold(
    phrasing: Phrasing, omega: Callable[[int, int], _T], join: Callable[[Domain, list[_T]], _T]
) -> _T:
    """Build a value for the structure from its ω up."""
    edges = omega_edges(phrasing)
    return fold_structure(phrasing._structure, edges, omega, join)


def with_adjunction(
    analysis: Analysis, start: int, end: int, escape: Callable[[str], str] = escape
) -> str:
    """Write a stretch with the paper's `+` inside its phonological words."""
    spans = analysis.phonological_spans(start, end)
    return " ".join("+".join(map(escape, analysis.written[a:b])) for a, b in spans)
