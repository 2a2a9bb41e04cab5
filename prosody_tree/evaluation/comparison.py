"""How each system fares on the gold, beside people, the baselines and the other systems."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from prosody_tree.base.version import __version__
from prosody_tree.evaluation.gold import Gold, Trial
from prosody_tree.evaluation.pauses import Correlation, correlate
from prosody_tree.evaluation.scores import BreakScore, Score, TreeScore
from prosody_tree.evaluation.significance import RESAMPLES, Difference, Origin
from prosody_tree.evaluation.systems import System
from prosody_tree.evaluation.trees import TRIVIAL, TreeShape, trivial_tree
from prosody_tree.text.marks import BREAK


class Contrast(NamedTuple):
    """One system's `f1`, `uncrossed`, `found` and `log_loss`, less another's."""

    first: str
    second: str
    differences: dict[str, Difference]


@dataclass
class Comparison:
    """The gold, and every system's marks for it."""

    source: str
    gold: Gold
    systems: list[System]
    #: Other settings that the figures depend on, for the signature.
    settings: dict[str, str] = field(default_factory=dict)
    #: Whether a sentence's H lines are H1, H2... even if they have speakers, as a table's are.
    numbers_readings: bool = False

    @cached_property
    def scores(self) -> list[Score]:
        """A score for each system, in the order of `systems`."""
        return [Score(system, self.gold) for system in self.systems]

    def scores_of(self, *roles: str) -> list[Score]:
        """Return the scores of the systems that have one of these roles."""
        return [score for score in self.scores if score.system.role in roles]

    @cached_property
    def people(self) -> BreakScore | None:
        """People against each other, scored as a system is; None if no sentence has two."""
        trials = list(self.gold.trials_of_people())
        return BreakScore(trials, self.gold) if trials else None

    @cached_property
    def reading_pairs(self) -> BreakScore:
        """Each reading against each later one of its sentence, whoever they are by."""
        trials = (
            Trial(k, Origin(sentence.item), first.marks, second.marks)
            for k, sentence in enumerate(self.gold.sentences)
            for first, second in combinations(sentence.readings, 2)
        )
        return BreakScore(trials, Gold(self.gold.sentences, self.gold.analyses))

    @cached_property
    def trivial(self) -> TreeScore:
        """The figures of the trivial tree over the first system's φ-phrases."""
        trees = (trivial_tree(analysis, analysis.phi_edges) for analysis in self.gold.analyses)
        return TreeScore(list(map(TreeShape.of, trees)), self.gold)

    @cached_property
    def paired_tests(self) -> list[Contrast]:
        """Each pair of systems, the baseline included."""
        return [_contrast(*pair) for pair in combinations(self.scores_of("system", "baseline"), 2)]

    @cached_property
    def against_trivial(self) -> list[Contrast]:
        """Each system that has trees, against the trivial tree."""
        return [
            Contrast(score.system.name, TRIVIAL, _of_trees(score.tree, self.trivial))
            for score in self.scores_of("system")
            if score.tree
        ]

    @cached_property
    def ablations(self) -> list[Contrast]:
        """Each system with a rule left out, against the same with every rule."""
        return [
            _contrast(score, self.scores[score.system.whole])
            for score in self.scores
            if score.system.whole is not None
        ]

    @cached_property
    def correlations(self) -> list[Correlation]:
        """Each system's index against the pauses; empty if the gold has no times."""
        if not any(r.timings for sentence in self.gold.sentences for r in sentence.readings):
            return []
        return [correlate(s.system, self.gold, s.phrasings()) for s in self.scores_of("system")]

    @property
    def signature(self) -> str:
        """The settings and the version that the figures depend on, on one line."""
        gold = self.gold
        settings = {
            "gold": self.source,
            "sentences": len(gold.sentences),
            "references": max(len(sentence.readings) for sentence in gold.sentences),
            "lang": gold.analyses[0].language.code,
            **self.settings,
            "against": "nearest" if gold.nearest else "pooled",
            "break": f">={BREAK}",
            "ends": "yes" if gold.sentence_ends else "no",
            "resampled": "items,speakers" if gold.resampling.speakers else "items",
            "resamples": RESAMPLES,
            "seed": gold.seed,
            "version": __version__,
        }
        return "|".join(f"{name}:{value}" for name, value in settings.items())


def _contrast(first: Score, second: Score) -> Contrast:
    differences = {"f1": first.f1.minus(second.f1), **_of_trees(first.tree, second.tree)}
    if first.log_loss and second.log_loss:
        differences["log_loss"] = first.log_loss.minus(second.log_loss)
    return Contrast(first.system.name, second.system.name, differences)


def _of_trees(first: TreeScore, second: TreeScore) -> dict[str, Difference]:
    if not (first and second):
        return {}
    return {
        "uncrossed": first.uncrossed.minus(second.uncrossed),
        "found": first.found.minus(second.found),
    }
