"""`Phrasing`, the result of every model: a sentence with its prosodic structure."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeVar

from prosody_tree.base.display import as_svg
from prosody_tree.base.errors import ProsodyError
from prosody_tree.phonology import structure
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.bundling import Decision, bundled_boundaries
from prosody_tree.phonology.structure import Domain, Structure
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning
from prosody_tree.text.marks import MARKS, escape, join_marked

_T = TypeVar("_T")
_PHI_EDGE = Decision(1, "phi_edge", "the edge of a φ-phrase, with no break")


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
        boundaries = structure.boundaries_of(self._structure, self._analysis)
        object.__setattr__(self, "boundaries", boundaries)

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
        """The text of each host word with the function words that adjoin to it.

        Under `gen="clitics"` these are the outermost ω, and a stray syllable is in none of them.
        """
        return tuple(self._analysis.text_of(*span) for span in omega_spans(self))

    @property
    def phi_phrases(self) -> tuple[str, ...]:
        """The text of each φ-phrase: a head, with the words between it and the head before."""
        return tuple(self._analysis.text_of(p.start, p.end) for p in self._analysis.phi_phrases)

    def marked(self, strengths: Mapping[int, int] | None = None) -> str:
        """Return the sentence with a mark at each boundary: `||`, `|` or `!`.

        The boundaries are the phrasing's own, unless `strengths` maps other positions to strengths.
        """
        if strengths is None:
            strengths = {boundary.position: boundary.strength for boundary in self.boundaries}
        size = len(self._analysis.words)
        if not all(0 < position < size and s in MARKS for position, s in strengths.items()):
            cause = "a boundary needs a position between words, and a strength of 1 to 3"
            raise ProsodyError(cause)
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
    """Build a `Phrasing` for a model that only chooses breaks, and builds no tree itself.

    `breaks` maps each position to the model's decision there. Every other edge of a φ-phrase gets a
    tertiary boundary. Among boundaries of one strength, the more probable stands higher.
    """
    decisions = dict.fromkeys(analysis.phi_edges, _PHI_EDGE) | dict(breaks)
    ranks = {
        position: (decision.strength, probabilities[position - 1] if probabilities else 0.0)
        for position, decision in decisions.items()
    }
    tree = structure.indexed_tree(bundled_boundaries(analysis, decisions, ranks), analysis)
    return Phrasing(analysis, tree, model, tuple(probabilities))


def analysis_of(phrasing: Phrasing) -> Analysis:
    """Return the `Analysis` that a phrasing was made from. It is internal, and may change."""
    if not isinstance(phrasing, Phrasing):
        raise ProsodyError("expected the Phrasing of one sentence, such as phrase(text)[0]")
    return phrasing._analysis


def pruning_of(phrasing: Phrasing) -> Pruning:
    """Return the `Pruning` that says which constituents a phrasing's model was able to see."""
    return phrasing._pruning


def structure_of(phrasing: Phrasing) -> Structure:
    """Return a phrasing's prosodic structure, whose spans count written words."""
    return phrasing._structure


def tableau_of(phrasing: Phrasing) -> Tableau | None:
    """Compute the tableau in which a phrasing is the winner.

    The result is None if the phrasing was not chosen by constraints.
    """
    return phrasing._tableau() if phrasing._tableau else None


def omega_spans(phrasing: Phrasing) -> list[tuple[int, int]]:
    """Return the start and end of each of a phrasing's outermost phonological words (ω)."""
    if not structure.lists_omegas(domains := structure_of(phrasing)):
        return list(pairwise(analysis_of(phrasing).word_edges))
    parts = structure.omegas_and_strays(domains)
    return [(part.start, part.end) for part in parts if part.label == structure.OMEGA]


def omega_edges(phrasing: Phrasing) -> list[int]:
    """Return the positions of the edges of a phrasing's leaves, which are usually its ω.

    Every boundary counts as an edge, because a trained model's break may divide a phonological word
    in two.
    """
    word_edges = analysis_of(phrasing).word_edges
    return sorted({*word_edges, *(boundary.position for boundary in phrasing.boundaries)})


def fold(
    phrasing: Phrasing, leaf: Callable[[str, int, int], _T], join: Callable[[Domain, list[_T]], _T]
) -> _T:
    """Compute a value for a phrasing's structure from the bottom up.

    `leaf(label, start, end)` gives the value of a leaf. Its label is ω, or σ for a stray syllable,
    or empty for a word in an ω that the structure lists. `join(domain, values)` gives the value of
    a domain, from the values of its daughters.
    """
    edges = omega_edges(phrasing)  # this also refuses anything that is no `Phrasing`
    return structure.fold_structure(structure_of(phrasing), edges, leaf, join)


def with_adjunction(
    analysis: Analysis, start: int, end: int, escape: Callable[[str], str] = escape
) -> str:
    """Write the words between two positions, with `+` where one is adjoined to another.

    This is the paper's notation for phonological words, as in `to+the+quay`.
    """
    spans = analysis.phonological_spans(start, end)
    return " ".join("+".join(map(escape, analysis.written[a:b])) for a, b in spans)
