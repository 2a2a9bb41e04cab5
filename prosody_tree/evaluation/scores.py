"""The scores of one system against people: for its breaks, its trees and its probabilities."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from statistics import fmean

from prosody_tree.evaluation.gold import Gold, Trial
from prosody_tree.evaluation.jackknife import Origin
from prosody_tree.evaluation.metrics import BreakCounts, Confusion, verdict
from prosody_tree.evaluation.significance import BITS, PERCENTAGE, Ratio
from prosody_tree.evaluation.systems import System
from prosody_tree.evaluation.trees import TreeShape
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.juncture_marks import breaks, by_position
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, phrasing_of_breaks

NO_BOUNDARY = "(no boundary)"
#: The lowest probability that log loss uses. It stands in where a system ruled out what a reader
#: did, such as a break inside an ω.
LEAST_CHANCE = 0.001
#: The outcomes that are counted for each rule.
RULE_COLUMNS = ("correct", "strength differs", "inserted", "missed")


class BreakScore:
    """The precision, recall, F1 and agreement of the breaks in some trials.

    The breaks that are scored may be a system's, or other people's.
    """

    def __init__(self, trials: Iterable[Trial], gold: Gold) -> None:
        self.trials = list(trials)
        self.counts = [BreakCounts.of(t.reading, t.marks, gold.sentence_ends) for t in self.trials]
        # One break moves a figure less where the trials count for less, as between people.
        weight = fmean([trial.weight for trial in self.trials] or [1])
        scale = PERCENTAGE._replace(step=weight * PERCENTAGE.step)

        def ratio(term: Callable[[BreakCounts], tuple[float, float]]) -> Ratio:
            """Return a score, such as precision, as a `Ratio` that is summed over all the trials.

            `term` gives the numerator and the denominator for one trial's counts of breaks.
            """
            pairs = zip(self.trials, map(term, self.counts), strict=True)
            terms = ((t.origin, t.weight * part, t.weight * whole) for t, (part, whole) in pairs)
            return Ratio(terms, gold.resampling, scale)

        self.precision = ratio(lambda c: (100 * c.hits, c.system))
        self.recall = ratio(lambda c: (100 * c.hits, c.people))
        self.f1 = ratio(lambda c: (200 * c.hits, c.people + c.system))
        #: Romportl & Matoušek's absolute agreement: the percentage of trials with no error.
        self.agreement = ratio(lambda c: (0 if c.errors else 100, 1))
        #: Their ε: the square root of the number of errors, averaged over the trials with any.
        self.epsilon = ratio(lambda c: (math.sqrt(c.errors), 1 if c.errors else 0))


class TreeScore:
    """The percentages of people's phrases that a system's trees leave uncrossed, and find.

    Every reading counts, even where breaks are scored against only the nearest. The reason is that
    the trivial tree has no breaks to choose a reading by, and must be judged on the same phrases.
    The score is false if there are no trees, or no phrases to judge them by.
    """

    def __init__(self, shapes: Sequence[TreeShape], gold: Gold) -> None:
        uncrossed, found = [], []
        for shape, sentence in zip(shapes, gold.sentences, strict=False):
            for reading in sentence.readings:
                phrases, left_uncrossed, constituents = shape.count_phrases(reading.marks)
                if phrases:
                    origin = Origin(sentence.item, reading.speaker)
                    uncrossed.append((origin, 100 * left_uncrossed, phrases))
                    found.append((origin, 100 * constituents, phrases))
        self.uncrossed = Ratio(uncrossed, gold.resampling)
        self.found = Ratio(found, gold.resampling)

    def __bool__(self) -> bool:
        return bool(self.found)


class Score(BreakScore):
    """All the figures of one system against the gold: breaks, trees, log loss and error counts."""

    def __init__(self, system: System, gold: Gold) -> None:
        super().__init__(gold.trials(system.marks), gold)
        self.system, self._gold = system, gold
        self.total = sum(self.counts, BreakCounts())

    @cached_property
    def tree(self) -> TreeScore:
        """The score of the system's trees against people's phrases. It is false with no trees."""
        return TreeScore(self.system.shapes, self._gold)

    @cached_property
    def log_loss(self) -> Ratio:
        """The log loss of the system's probabilities of a break, in bits for each juncture.

        It covers every juncture between words in every reading. It is false if the system gives no
        probabilities.
        """
        terms = []
        for phrasing, sentence in zip(self.system.phrasings, self._gold.sentences, strict=False):
            if not phrasing.probabilities:
                continue
            probabilities = list(enumerate(phrasing.probabilities, 1))
            for reading in sentence.readings:
                made = breaks(by_position(analysis_of(phrasing), reading.marks))
                chances = [p if position in made else 1 - p for position, p in probabilities]
                bits = -sum(math.log2(max(chance, LEAST_CHANCE)) for chance in chances)
                terms.append((Origin(sentence.item, reading.speaker), bits, len(chances)))
        return Ratio(terms, self._gold.resampling, BITS)

    @cached_property
    def confusion(self) -> Confusion:
        """The confusion matrix of people's boundary strengths against the system's.

        It counts every juncture between words, and any other juncture that either side marked.
        """
        return Counter(
            (reading.get(juncture, 0), marks.get(juncture, 0))
            for number, _, reading, marks, _ in self.trials
            for juncture in {*reading, *marks, *self._gold.junctures[number][1:-1]}
        )

    @cached_property
    def harmful(self) -> int:
        """The number of the system's breaks that fall inside a φ-phrase and that no reading has.

        The φ-phrases are the system's own if it has any, and otherwise the first system's.
        """
        gold, count = self._gold, 0
        analyses = list(map(analysis_of, self.system.phrasings)) or gold.analyses
        for k, marks in enumerate(self.system.marks):
            edges = {gold.junctures[k][phi.end] for phi in analyses[k].phi_phrases}
            attested = (breaks(reading.marks) for reading in gold.sentences[k].readings)
            count += len(breaks(marks).difference(edges, *attested))
        return count

    @cached_property
    def by_rule(self) -> dict[str, Counter[str]]:
        """The counts of correct and wrong breaks, for each rule that made a boundary.

        The busiest rule comes first. The result is empty for a system that has no phrasings.
        """
        if not self.system.phrasings:
            return {}
        tallies: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for number, _, reading, marks, _ in self.trials:
            junctures, phrasing = self._gold.junctures[number], self.system.phrasings[number]
            rules = {junctures[b.position]: b.rule for b in phrasing.boundaries}
            for juncture in breaks(reading) | breaks(marks):
                outcome = verdict(reading.get(juncture, 0), marks.get(juncture, 0))
                tallies[rules.get(juncture, NO_BOUNDARY)][outcome or "correct"] += 1
        return dict(sorted(tallies.items(), key=lambda item: (-item[1].total(), item[0])))

    def phrasings(self) -> Iterator[Phrasing]:
        """Yield the system's phrasing of each sentence, with its tree.

        Another tool gives only marks, so its phrasings are built from those marks and our
        φ-phrases.
        """
        if self.system.phrasings:
            yield from self.system.phrasings
            return
        for analysis, marks in zip(self._gold.analyses, self.system.marks, strict=True):
            marked = by_position(analysis, marks).items()
            decisions = {position: Decision(strength, "given", "") for position, strength in marked}
            yield phrasing_of_breaks(analysis, decisions, self.system.name)
