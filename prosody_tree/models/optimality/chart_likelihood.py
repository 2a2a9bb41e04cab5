"""The likelihood of phrasings of sentences, whose candidates are summed by the chart.

`likelihood.py` explains the sums and the blocks.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from scipy import sparse

from prosody_tree.base.errors import ProsodyError
from prosody_tree.models.optimality.candidate_set import ChartedSet
from prosody_tree.models.optimality.chart import LOGARITHMS, NUMBERS, Array, Chart
from prosody_tree.models.optimality.gen import Gen, Joint, Part, breaks_at
from prosody_tree.models.optimality.gen_grammar import parts
from prosody_tree.models.optimality.likelihood import Block, Observation
from prosody_tree.models.optimality.violations import Profile

_CELLS = 50_000  # spans times sums, in one pass of the chart
#: Plain numbers are much quicker than logarithms, and are trusted between this and its inverse.
_SAFE = 1e120
#: Under these options, a set of breaks has just one structure.
_FLAT_GEN = {"exhaustive", "non-recursive"}
#: What was observed of a phrasing: only its set of breaks, or the violations of its structure.
Outcome = frozenset[int] | Profile


class ObservedSentence:
    """The observed phrasings of one sentence, with its violations in the sparse form for fitting.

    `counts` says how often each speaker gave each outcome.
    """

    def __init__(
        self, item: str, candidates: ChartedSet, counts: Mapping[tuple[str, Outcome], float]
    ) -> None:
        violations = candidates.violations
        self.item, self.place, self.counts = item, candidates.place, counts
        self.size, self.baseline = violations.size, violations.baseline
        self.barred = violations.barred
        outcomes = dict.fromkeys(outcome for _, outcome in counts)
        #: The distinct sets of breaks that were observed.
        self.breaks = [outcome for outcome in outcomes if isinstance(outcome, frozenset)]
        cells = []
        for number, part in enumerate(_every_part(violations.gen)):
            amounts = violations.by_part[part]
            amounts = amounts[None] if isinstance(part, Joint) else amounts
            start, end, constraint = at = amounts.nonzero()
            rows = np.array([np.full_like(start, number), start, end, constraint, amounts[at]])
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


class _ChartBlock(Block):
    """A block of training sentences whose likelihoods are computed together, in one chart.

    Each column of the chart is one sum over candidates. A sentence has one column for all its
    candidates, and one for each observed set of breaks, which sums those that have just these
    breaks. An observed structure is a sum of one candidate, and needs no column.
    """

    def __init__(self, sentences: Sequence[ObservedSentence], gen: Gen, constraints: int) -> None:
        self._gen, self._size = gen, max(sentence.size for sentence in sentences)
        edges = self._size + 1
        self._shapes = {p: (edges,) * (1 if isinstance(p, Joint) else 2) for p in _every_part(gen)}
        self._offsets = np.cumsum([0, *map(np.prod, self._shapes.values())])
        self._violations = self._matrix(sentences, constraints)
        is_flat = gen.options & {*_FLAT_GEN, "recursive-iota", "clitics"} == _FLAT_GEN
        self.hides_structure = not is_flat and any(sentence.breaks for sentence in sentences)

        columns = [(k, breaks) for k, s in enumerate(sentences) for breaks in [None, *s.breaks]]
        self._owners = np.array([k for k, _ in columns])
        self._sizes = np.array([sentences[k].size for k in self._owners])
        self._places = [sentences[k].place for k in self._owners]
        is_beyond = np.arange(edges)[:, None] > self._sizes
        is_fixed = np.array([breaks is not None for _, breaks in columns])
        is_break = np.array([[k in (breaks or ()) for _, breaks in columns] for k in range(edges)])
        #: For each part, the spans or positions, and the columns, at which it may not stand.
        self._barred: dict[Part, Array] = {}
        for joint in parts(gen)[1]:
            is_wrong = is_fixed & (is_break != breaks_at(joint))
            self._barred[joint] = is_beyond | is_wrong if joint.is_inner else is_beyond
        for shell in sentences[0].barred:
            padded = [np.pad(s.barred[shell], (0, self._size - s.size)) for s in sentences]
            self._barred[shell] = np.stack(padded, axis=-1)[..., self._owners]

        numbers = {column: number for number, column in enumerate(columns)}
        observations, profiles = [], list[Array]()
        for k, sentence in enumerate(sentences):
            for (speaker, outcome), n in sentence.counts.items():
                if isinstance(outcome, frozenset):
                    number = numbers[k, outcome]
                else:
                    number = len(columns) + len(profiles)
                    # The chart leaves out the baseline, since every candidate has it.
                    profiles.append(outcome - sentence.baseline)
                observation = Observation(sentence.item, speaker, n, number, numbers[k, None])
                observations.append(observation)
        self._profiles = np.reshape(profiles, (-1, constraints))
        super().__init__(len(sentences), observations)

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

    def sums(self, weights: Array) -> tuple[Array, Array]:
        harmonies = -(self._violations @ np.tile(weights, self.inputs)).reshape(-1, self.inputs)
        with np.errstate(all="ignore"):
            totals, by_part = self._run_chart(np.exp(harmonies), in_logarithms=False)
            if np.all((totals > 1 / _SAFE) & (totals < _SAFE)) and by_part.max() < np.inf:
                logs, chances = np.log(totals), by_part / totals
            else:
                logs, by_part = self._run_chart(harmonies, in_logarithms=True)
                chances = np.exp(by_part - logs)
        if (impossible := np.flatnonzero(logs == -np.inf)).size:
            place = self._places[impossible[0]]
            raise ProsodyError("GEN has no candidate with these breaks", place)
        logs = np.concatenate([logs, -self._profiles @ weights])
        return logs, np.vstack([self._expected(chances), self._profiles])

    def _expected(self, chances: Array) -> Array:
        """Return each column's expected violations, given the probability of each part in it.

        The matrix of violations takes one column from each sentence. So it is given every
        sentence's first column, then every second column, and so on.
        """
        counts = np.bincount(self._owners)
        firsts = counts.cumsum() - counts
        expected = np.empty((len(self._owners), self._profiles.shape[1]))
        for k in range(counts.max()):
            columns = firsts + np.minimum(k, counts - 1)
            products = self._violations.T @ chances.take(columns, axis=1).ravel()
            expected[columns] = products.reshape(self.inputs, -1)
        return expected

    def _run_chart(self, cells: Array, in_logarithms: bool) -> tuple[Array, Array]:
        """Run the chart on the parts' values in `cells`, which are plain numbers or logarithms.

        Return each column's sum over its candidates, and its sum over those that have each part.
        """
        algebra = LOGARITHMS if in_logarithms else NUMBERS
        pieces = np.split(cells.take(self._owners, axis=1), self._offsets[1:-1])
        shapes = zip(self._shapes.items(), pieces, strict=True)
        values = {part: piece.reshape(*shape, -1) for (part, shape), piece in shapes}
        chart = Chart(self._size, self._gen, values, algebra, self._barred)
        by_part = chart.totals_by_part(self._sizes)
        rows = [by_part[part].reshape(-1, len(self._owners)) for part in self._shapes]
        return chart.totals(self._sizes), np.vstack(rows)
