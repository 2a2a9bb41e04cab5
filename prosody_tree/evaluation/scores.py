"""The figures of one system: of its breaks, and of its trees."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.gold import Gold, Trial
from prosody_tree.evaluation.metrics import BreakCounts, Confusion
from prosody_tree.evaluation.significance import Origin, Ratio
from prosody_tree.evaluation.systems import System
from prosody_tree.evaluation.trees import TreeShape
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.juncture_marks import breaks, by_position
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, phrasing_of_breaks

NO_BOUNDARY = "(no boundary)"
#: What a system is taken to have given an outcome that it ruled out, such as a break in an ω.
LEAST_CHANCE = 0.001
RULE_COLUMNS = ("correct", "strength differs", "inserted", "missed")


class BreakScore:
    """The figures of some trials, whether the marks are a system's or other people's."""

    def __init__(self, trials: Iterable[Trial], gold: Gold) -> None:
        self.trials = list(trials)
        self.counts = [BreakCounts.of(t.reading, t.marks, gold.sentence_ends) for t in self.trials]

        def ratio(term: Callable[[BreakCounts], tuple[float, float]]) -> Ratio:
            pairs = zip(self.trials, map(term, self.counts), strict=True)
            terms = ((t.origin, t.weight * part, t.weight * whole) for t, (part, whole) in pairs)
            return Ratio(terms, gold.resampling)

        self.precision = ratio(lambda c: (100 * c.hits, c.system))
        self.recall = ratio(lambda c: (100 * c.hits, c.people))
        self.f1 = ratio(lambda c: (200 * c.hits, c.people + c.system))
        #: Romportl & Matoušek's absolute agreement, and their ε over the trials that differ.
        self.agreement = ratio(lambda c: (100 * (c.errors == 0), 1))
        self.epsilon = ratio(lambda c: (math.sqrt(c.errors), c.errors > 0))


class TreeScore:
    """The percentages of people's phrases that some trees leave uncrossed, and find.

    Every reading counts, even where breaks are scored against the nearest: the trivial tree has no
    breaks to choose one by, and must be judged by the same phrases.
    """

    def __init__(self, shapes: Sequence[TreeShape], gold: Gold) -> None:
        counts = [
            (Origin(sentence.item, reading.speaker), shape.judged_by(reading.marks))
            for shape, sentence in zip(shapes, gold.sentences, strict=False)
            for reading in sentence.readings
        ]
        judged = [(origin, count) for origin, count in counts if count.phrases]
        self.uncrossed = Ratio(
            ((origin, 100 * c.uncrossed, c.phrases) for origin, c in judged), gold.resampling
        )
        self.found = Ratio(
            ((origin, 100 * c.found, c.phrases) for origin, c in judged), gold.resampling
        )

    def __bool__(self) -> bool:
        return bool(self.found)


class Score(BreakScore):
    """All of a system's figures."""

    def __init__(self, system: System, gold: Gold) -> None:
        super().__init__(gold.trials(system.marks), gold)
        self.system, self._gold = system, gold
        self.total = sum(self.counts, BreakCounts())

    @cached_property
    def tree(self) -> TreeScore:
        """The figures of its trees, which are false if it has none to judge."""
        return TreeScore(self.system.shapes, self._gold)

    @cached_property
    def log_loss(self) -> Ratio:
        """Bits for each juncture between words, in every reading; false with no probabilities."""
        terms = []
        for phrasing, sentence in zip(self.system.phrasings, self._gold.sentences, strict=False):
            for reading in sentence.readings if phrasing.probabilities else ():
                made = breaks(by_position(analysis_of(phrasing), reading.marks))
                chances = [
                    p if k in made else 1 - p for k, p in enumerate(phrasing.probabilities, 1)
                ]
                bits = -sum(math.log2(max(chance, LEAST_CHANCE)) for chance in chances)
                terms.append((Origin(sentence.item, reading.speaker), bits, len(chances)))
        return Ratio(terms, self._gold.resampling)

    @cached_property
    def confusion(self) -> Confusion:
        """People's strength against the system's, over all junctures."""
        table: Confusion = Counter()
        for trial in self.trials:
            inner = self._gold.junctures[trial.number][1:-1]
            table.update(metrics.confusion(trial.reading, trial.marks, inner))
        return table

    @cached_property
    def harmful(self) -> int:
        """Count the breaks inside a φ-phrase that no reading has."""
        gold, count = self._gold, 0
        for k, marks in enumerate(self.system.marks):
            edges = {gold.junctures[k][phi.end] for phi in self._analysis(k).phi_phrases}
            attested = (breaks(reading.marks) for reading in gold.sentences[k].readings)
            count += len(breaks(marks).difference(edges, *attested))
        return count

    def _analysis(self, number: int) -> Analysis:
        """Return the system's own analysis of a sentence, or else the first system's."""
        if self.system.phrasings:
            return analysis_of(self.system.phrasings[number])
        return self._gold.analyses[number]

    @cached_property
    def by_rule(self) -> dict[str, Counter[str]]:
        """Tally the `RULE_COLUMNS` by the rule that made the boundary."""
        tallies: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for number, _, reading, marks, _ in self.trials if self.system.phrasings else ():
            junctures = self._gold.junctures[number]
            rules = {
                junctures[b.position]: b.rule for b in self.system.phrasings[number].boundaries
            }
            for juncture in breaks(reading) | breaks(marks):
                outcome = metrics.verdict(reading.get(juncture, 0), marks.get(juncture, 0))
                tallies[rules.get(juncture, NO_BOUNDARY)][outcome or "correct"] += 1
        return dict(sorted(tallies.items(), key=lambda item: (-item[1].total(), item[0])))

    def phrasings(self) -> Iterator[Phrasing]:
        """Yield one for each sentence. Another tool's marks are hung on our φ-phrases."""
        if self.system.phrasings:
            yield from self.system.phrasings
            return
        for analysis, marks in zip(self._gold.analyses, self.system.marks, strict=True):
            given = by_position(analysis, marks).items()
            decisions = {position: Decision(strength, "given", "") for position, strength in given}
            yield phrasing_of_breaks(analysis, decisions, self.system.name)
