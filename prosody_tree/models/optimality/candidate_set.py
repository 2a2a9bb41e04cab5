"""The candidates for one sentence, under one ranking or one set of weights.

`CandidateSet` is the interface that tableaux, phrasing and learning all use. It has two
implementations. `ChartedSet` evaluates the candidates with the chart, without listing them.
`ListedSet`, in `listed_set.py`, lists them, and is used if the chart cannot count a constraint.

A candidate's *profile* is its number of violations of each constraint. A ranking is handled as
integer weights that put the candidates in the same order; see `search.strict_weights`.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import Protocol

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.models.optimality import notation
from prosody_tree.models.optimality.chart import count_candidates
from prosody_tree.models.optimality.constraints import Constraint, tested_features
from prosody_tree.models.optimality.contenders import contenders
from prosody_tree.models.optimality.maxent import ChartDistribution, Distribution
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.search import Search, strict_weights
from prosody_tree.models.optimality.syntactic_input import SyntacticInput
from prosody_tree.models.optimality.violations import Profile, Violations, gen_for, implied_options
from prosody_tree.phonology.annotation import WordFeatures, word_features
from prosody_tree.phonology.structure import WORD, Structure

_PRECISION = 10**9  # of a weight, where candidates are put in order


class Ordering(Protocol):
    """A set of candidates, sorted by their weighted sums of violations."""

    def candidates(self) -> Iterator[Structure]:
        """Yield the candidates, best first."""

    def winners(self) -> int:
        """Count the candidates that tie for best, before ties are broken."""


class CandidateSet(ABC):
    """The candidates for one sentence under one ranking or one set of weights.

    The winner, the contenders and the probabilities are each computed on first use.
    """

    def __init__(
        self, sentence: SyntacticInput, ranking: Ranking, constraints: Sequence[Constraint]
    ) -> None:
        self.sentence, self.ranking, self.names = sentence, ranking, ranking.constraints
        self.constraints, self.gen = constraints, gen_for(constraints, ranking.gen)
        self.implied_gen = implied_options(constraints, ranking.gen)
        self.place = sentence.analysis.sentence.place
        #: Shows how far the long loops over candidates and contenders have got.
        self.progress: Progress = no_progress
        strata = [list(map(self.names.index, stratum)) for stratum in ranking.strata]
        self._weights = [round(w * _PRECISION) for w in ranking.weights] or strict_weights(strata)

    @property
    @abstractmethod
    def total(self) -> int:
        """The number of candidates."""

    @abstractmethod
    def profile(self, structure: Structure) -> Profile:
        """Count a candidate's violations of each constraint."""

    @abstractmethod
    def ordering(self, weights: Sequence[int], breaks: Collection[int] | None = None) -> Ordering:
        """Return the candidates sorted under `weights`, which has an integer for each constraint.

        If `breaks` is given, only candidates that break at exactly those positions are included.
        """

    @abstractmethod
    def _make_distribution(self) -> Distribution:
        """Work out the candidates' probabilities under the grammar's weights."""

    @abstractmethod
    def _find_contenders(self) -> dict[Profile, list[int]]:
        """Return each profile that wins under some strict ranking, with such a ranking."""

    def cost(self, structure: Structure) -> int:
        """Return a candidate's weighted sum of violations, which is lower for a better one.

        Two candidates that tie under the ranking have the same cost.
        """
        counts = self.profile(structure)
        return sum(n * weight for n, weight in zip(counts, self._weights, strict=True))

    @cached_property
    def search(self) -> Ordering:
        """All the candidates, sorted from best to worst under this set's own grammar."""
        return self.ordering(self._weights)

    @cached_property
    def distribution(self) -> Distribution:
        """The candidates' probabilities, in a weighted grammar."""
        self.check_gen()
        return self._make_distribution()

    def best_with(self, breaks: Collection[int]) -> Structure:
        """Return the best candidate that breaks at exactly these positions.

        If GEN has no such candidate, the best of all the candidates is returned.
        """
        return next(self.ordering(self._weights, breaks).candidates(), None) or self.best

    def check_gen(self) -> None:
        """Raise an error if the options of GEN leave no candidate for this sentence."""
        if self.ranking.gen and not self.total:
            options = ",".join(sorted(self.ranking.gen))
            cause = f" {options} leaves no candidate for {self.sentence.size} {self.gen.leaves}"
            raise ProsodyError(Message(Flag("gen"), cause), self.place)

    @cached_property
    def best(self) -> Structure:
        """The winning candidate, after any tie has been broken."""
        self.check_gen()
        return next(self.search.candidates())

    @cached_property
    def contenders(self) -> dict[Profile, list[int]]:
        """The profiles that win under some strict ranking.

        Each profile is mapped to integer weights that stand for one such ranking.
        """
        self.check_gen()
        rankings = sorted(self._find_contenders().items())
        return {profile: strict_weights([[k] for k in ranking]) for profile, ranking in rankings}

    def contender_orderings(self, breaks: Collection[int] | None = None) -> Iterator[Ordering]:
        """Yield an `Ordering` for each contender, under a ranking that makes that contender win.

        If `breaks` is given, only candidates that break at exactly those positions are included.
        """
        for weights in self.progress(list(self.contenders.values()), "Contenders"):
            yield self.ordering(weights, breaks)

    @cached_property
    def words(self) -> list[str]:
        """The text of each of the sentence's ω."""
        return notation.omega_texts(self.sentence.analysis)

    @cached_property
    def syntax(self) -> str:
        """The sentence's syntax in square brackets, as a tableau shows its input."""
        return notation.write_syntax(self.sentence.analysis)

    @cached_property
    def features(self) -> WordFeatures:
        """The sentence's words, with those of their features that the constraints test for."""
        return word_features(self.sentence.analysis, tested_features(self.constraints))

    def write(self, structure: Structure) -> str:
        """Write a candidate as text, such as `{(cats dogs) birds}`."""
        return notation.write_candidate(structure, self.words)

    def breaks_between(self, stretches: Sequence[str]) -> set[int]:
        """Return the positions, counted in ω, of the breaks that a user marked.

        `stretches` is the text between the breaks, so `["cats dogs", "birds"]` gives `{2}`.
        """
        return notation.read_breaks(stretches, self.words)

    def read(self, typed: str) -> Structure:
        """Parse a candidate that a user typed, and check that GEN allows it."""
        return notation.read_candidate(typed, self.sentence, self.gen.options, self.gen.fault_in)


class ChartedSet(CandidateSet):
    """A `CandidateSet` that is evaluated by the chart, with no list of its candidates."""

    @cached_property
    def violations(self) -> Violations:
        """The violations of every part that a candidate could have."""
        return Violations(self.sentence, self.constraints, self.gen)

    @cached_property
    def total(self) -> int:
        # Without clitics, all sentences of one length share a count.
        is_content = tuple(x or self.gen.leaf != WORD for x in self.sentence.is_content)
        return count_candidates(self.gen.options, is_content)

    def profile(self, structure: Structure) -> Profile:
        return self.violations.profile(structure)

    def ordering(self, weights: Sequence[int], breaks: Collection[int] | None = None) -> Ordering:
        return Search(self.violations, weights, breaks)

    def _make_distribution(self) -> Distribution:
        return ChartDistribution(self.violations, self.ranking.weights)

    def _find_contenders(self) -> dict[Profile, list[int]]:
        return contenders(self.violations, self.place, self.progress)
