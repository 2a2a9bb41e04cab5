"""The log-likelihood of people's phrasing under a MaxEnt grammar's weights, and its gradient.

An observation's log-probability is the logarithm of a sum over the candidates that fit it, less
that of the sum over all. The gradient of such a logarithm is minus the expected violations.

The data are divided into *blocks*. A block is a batch of inputs that are computed together: either
one listed tableau, or several sentences that share one chart.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.special import log_softmax

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality.candidate_set import CandidateSet
from prosody_tree.models.optimality.chart import LOGARITHMS, NUMBERS, Array, Chart
from prosody_tree.models.optimality.gen import Gen, Joint, Part, breaks_at, parts
from prosody_tree.models.optimality.violations import Profile
from prosody_tree.phonology.grammars import ListedCandidate

_CELLS = 50_000  # spans times sums, in one pass of the chart
#: Plain numbers are much quicker than logarithms, and are trusted between this and its inverse.
_SAFE = 1e120
#: Under these options, a set of breaks has just one structure.
_FLAT_GEN = {"exhaustive", "non-recursive"}
BreakCounts = Mapping[frozenset[int], float]
ProfileCounts = Mapping[Profile, float]


class Block(Protocol):
    """A batch of training inputs, which can be called with weights to get their log-likelihoods."""

    #: The name of the item (the sentence or tableau) that each input belongs to.
    items: Sequence[str]
    #: How many observations there are of all the inputs together.
    observations: float
    #: Whether several structures may lie behind one observation.
    hides_structure: bool

    def __call__(self, weights: Array) -> tuple[Array, Array]:
        """Return each input's log-likelihood, and its gradient."""


class ListedBlock:
    """A block of training data made of one tableau that lists its candidates and their
    frequencies.
    """

    def __init__(self, item: str, rows: Sequence[ListedCandidate]) -> None:
        self._profiles = np.array([row.profile for row in rows], float)
        self._counts = np.array([row.frequency for row in rows])
        self.items: Sequence[str] = [item]
        self.observations, self.hides_structure = float(self._counts.sum()), False

    def __call__(self, weights: Array) -> tuple[Array, Array]:
        logs = log_softmax(-self._profiles @ weights)
        surplus = self.observations * np.exp(logs) - self._counts
        return np.array([self._counts @ logs]), np.array([surplus @ self._profiles])


class ObservedSentence:
    """The observed phrasings of one sentence, with its violations in the sparse form for fitting.

    `breaks` counts the sets of breaks that were seen, where the structure was not observed.
    `profiles` counts the violation profiles, where it was. The baseline violations, which every
    candidate has, cancel out and are left out.
    """

    def __init__(
        self, item: str, candidates: CandidateSet, breaks: BreakCounts, profiles: ProfileCounts
    ) -> None:
        violations = candidates.violations
        self.item, self.place, self.size = item, candidates.place, violations.size
        self.breaks = breaks
        self.profiles = {tuple(profile - violations.baseline): n for profile, n in profiles.items()}
        cells = []
        for number, part in enumerate(_every_part(violations.gen)):
            counts = violations.by_part[part]
            counts = counts[None] if isinstance(part, Joint) else counts
            start, end, constraint = at = counts.nonzero()
            rows = np.array([np.full_like(start, number), start, end, constraint, counts[at]])
            cells.append(rows if isinstance(part, Joint) else rows[:, start < end])
        #: A column for each count that is not 0. The five rows are the part's number, its start,
        #: its end, the constraint's index and the count. A joint has its position as `end`.
        self.violations = np.hstack(cells, dtype=np.int32)


def _every_part(gen: Gen) -> list[Part]:
    """List every shell and joint of GEN, in the order in which they are numbered."""
    shells, joints = parts(gen)
    return [*shells, *joints]


def chart_blocks(
    sentences: Iterable[ObservedSentence], gen: Gen, constraints: int
) -> Iterator[Block]:
    """Group observed sentences of about the same length into blocks that each share one chart."""
    waiting: list[ObservedSentence] = []
    sums = 0
    for sentence in sorted(sentences, key=lambda sentence: sentence.size):
        sums += 1 + len(sentence.breaks)
        if waiting and sums * (sentence.size + 1) ** 2 > _CELLS:
            yield _ChartBlock(waiting, gen, constraints)
            waiting, sums = [], 1 + len(sentence.breaks)
        waiting.append(sentence)
    if waiting:
        yield _ChartBlock(waiting, gen, constraints)


class _ChartBlock:
    """A block of training sentences whose likelihoods are computed together, in one chart.

    Each column of the chart is one sum over candidates. A sentence has one column for all its
    candidates, and one for each observed set of breaks, which sums those that have just these
    breaks.
    """

    def __init__(self, sentences: Sequence[ObservedSentence], gen: Gen, constraints: int) -> None:
        self.items: Sequence[str] = [sentence.item for sentence in sentences]
        self._gen, self._size = gen, max(sentence.size for sentence in sentences)
        edges = self._size + 1
        self._shapes = {p: (edges,) * (1 if isinstance(p, Joint) else 2) for p in _every_part(gen)}
        self._offsets = np.cumsum([0, *map(np.prod, self._shapes.values())])
        self._violations = self._matrix(sentences, constraints)

        seen = [sum([*s.breaks.values(), *s.profiles.values()]) for s in sentences]
        self.observations = float(sum(seen))
        is_flat = gen.options & {*_FLAT_GEN, "recursive-iota"} == _FLAT_GEN
        self.hides_structure = not is_flat and any(sentence.breaks for sentence in sentences)
        self._attested = np.zeros((len(sentences), constraints))
        columns: list[tuple[int, frozenset[int] | None, float]] = []
        for k, sentence in enumerate(sentences):
            self._attested[k] = sum(n * np.array(counts) for counts, n in sentence.profiles.items())
            columns += [(k, None, -seen[k]), *((k, *pair) for pair in sentence.breaks.items())]
        self._owners = np.array([k for k, _, _ in columns])
        self._sizes = np.array([sentences[k].size for k in self._owners])
        self._places = [sentences[k].place for k in self._owners]
        #: How often each column's logarithm counts for each sentence.
        at = np.arange(len(columns)), self._owners
        self._counts = sparse.csr_array(([count for _, _, count in columns], at))
        is_beyond = np.arange(edges)[:, None] > self._sizes
        is_fixed = np.array([breaks is not None for _, breaks, _ in columns])
        is_break = np.array([[k in (c[1] or ()) for c in columns] for k in range(edges)])
        #: For each joint, the positions and columns at which it may not stand.
        self._barred = dict.fromkeys(parts(gen)[1], is_beyond)
        for joint in self._barred:
            if joint.is_inner:
                self._barred[joint] = is_beyond | (is_fixed & (is_break != breaks_at(joint)))

    def _matrix(self, sentences: Sequence[ObservedSentence], constraints: int) -> sparse.csc_array:
        """Return all the sentences' violations as one sparse matrix, to be multiplied by the
        weights.

        There is a row for each part, span and sentence, and a column for each sentence and
        constraint.
        """
        part, start, end, constraint, amount = np.hstack([s.violations for s in sentences])
        count = len(sentences)
        owner = np.repeat(range(count), [s.violations.shape[1] for s in sentences])
        rows = (self._offsets[part] + start * (self._size + 1) + end) * count + owner
        at = rows.astype(np.int32), (owner * constraints + constraint).astype(np.int32)
        shape = self._offsets[-1] * count, count * constraints
        return sparse.csc_array((amount.astype(float), at), shape)

    def __call__(self, weights: Array) -> tuple[Array, Array]:
        count = len(self.items)
        harmonies = -(self._violations @ np.tile(weights, count)).reshape(-1, count)
        with np.errstate(all="ignore"):
            totals, by_part = self._sums(np.exp(harmonies), in_logarithms=False)
            if np.all((totals > 1 / _SAFE) & (totals < _SAFE)) and by_part.max() < np.inf:
                logs, chances = np.log(totals), by_part / totals
            else:
                logs, by_part = self._sums(harmonies, in_logarithms=True)
                chances = np.exp(by_part - logs)
        if (impossible := np.flatnonzero(logs == -np.inf)).size:
            place = self._places[impossible[0]]
            raise ProsodyError("GEN has no candidate with these breaks", place)
        expected = self._violations.T @ (chances @ self._counts).ravel()
        likelihoods = logs @ self._counts - self._attested @ weights
        return likelihoods, -expected.reshape(count, -1) - self._attested

    def _sums(self, cells: Array, in_logarithms: bool) -> tuple[Array, Array]:
        """Run the chart on the parts' values in `cells`, which are plain numbers or logarithms.

        Return each column's sum over its candidates, and its sum over those that have each part.
        """
        algebra = LOGARITHMS if in_logarithms else NUMBERS
        pieces = np.split(cells.take(self._owners, axis=1), self._offsets[1:-1])
        shapes = zip(self._shapes.items(), pieces, strict=True)
        values = {part: piece.reshape(*shape, -1) for (part, shape), piece in shapes}
        for joint, is_barred in self._barred.items():
            values[joint][is_barred] = algebra.nothing
        chart = Chart(self._size, self._gen, values, algebra)
        by_part = chart.totals_by_part(self._sizes)
        rows = [by_part[part].reshape(-1, len(self._owners)) for part in self._shapes]
        return chart.totals(self._sizes), np.vstack(rows)
