"""The candidates for one sentence, under one ranking or one set of weights."""

from collections.abc import Collection, Sequence
from functools import cached_property

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.models.optimality import notation
from prosody_tree.models.optimality.chart import count_candidates
from prosody_tree.models.optimality.constraints import Constraint, tested_features
from prosody_tree.models.optimality.contenders import contenders
from prosody_tree.models.optimality.maxent import Distribution
from prosody_tree.models.optimality.rankings import Ranking
from prosody_tree.models.optimality.search import Search, strict_weights
from prosody_tree.models.optimality.syntactic_input import SyntacticInput
from prosody_tree.models.optimality.violations import Profile, Violations, gen_for, implied_options
from prosody_tree.phonology.annotation import WordFeatures, without_features, word_features
from prosody_tree.phonology.structure import Structure

_PRECISION = 10**9  # of a weight, where candidates are put in order


class CandidateSet:
    """The candidates for one sentence under one ranking or one set of weights.

    The winner, the contenders and the probabilities are each computed on first use.
    """

    def __init__(
        self, sentence: SyntacticInput, ranking: Ranking, constraints: Sequence[Constraint]
    ) -> None:
        self.sentence, self.ranking, self.names = sentence, ranking, ranking.constraints
        self.gen, self.implied_gen = gen_for(constraints, ranking.gen), implied_options(constraints)
        self.constraints, self.place = constraints, sentence.analysis.sentence.place
        self.violations = Violations(sentence, constraints, self.gen)
        strata = [list(map(self.names.index, stratum)) for stratum in ranking.strata]
        self._weights = [round(w * _PRECISION) for w in ranking.weights] or strict_weights(strata)

    def cost(self, structure: Structure) -> int:
        """Return a candidate's weighted sum of violations, which is lower for a better one.

        Two candidates that tie under the ranking have the same cost.
        """
        counts = self.violations.profile(structure)
        return sum(n * weight for n, weight in zip(counts, self._weights, strict=True))

    @cached_property
    def search(self) -> Search:
        """The search that lists the candidates from best to worst."""
        return Search(self.violations, self._weights)

    @cached_property
    def distribution(self) -> Distribution:
        """The candidates' probabilities, in a weighted grammar."""
        self.check_gen()
        return Distribution(self.violations, self.ranking.weights)

    def best_with(self, breaks: Collection[int]) -> Structure:
        """Return the best candidate that has just these breaks, or if there is none, the best."""
        return next(Search(self.violations, self._weights, breaks).candidates(), None) or self.best

    def check_gen(self) -> None:
        """Raise an error if the options of GEN leave no candidate for this sentence."""
        if self.ranking.gen and not count_candidates(self.sentence.size, self.gen):
            options = ",".join(sorted(self.ranking.gen))
            cause = f" {options} leaves no candidate for {self.sentence.size} ω"
            raise ProsodyError(Message(Flag("gen"), cause), self.place)

    @cached_property
    def best(self) -> Structure:
        """The winning candidate, after any tie has been broken."""
        self.check_gen()
        return next(self.search.candidates())

    @cached_property
    def contenders(self) -> dict[Profile, list[int]]:
        """Each profile that some strict ranking makes optimal, with weights under which it wins."""
        self.check_gen()
        rankings = sorted(contenders(self.violations, self.place).items())
        return {profile: strict_weights([[k] for k in ranking]) for profile, ranking in rankings}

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
        """Return the positions, in ω, of the breaks between a user's stretches of the sentence."""
        return notation.read_breaks(stretches, self.words)

    def read(self, typed: str) -> Structure:
        """Parse a candidate that a user typed, and check that GEN allows it."""
        typed = without_features(typed, self.sentence.analysis)
        return notation.read_candidate(typed, self.words, self.gen.fault_in)
