"""The result of `compare`: each system's scores, with the baselines and the paired tests."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from prosody_tree.base.version import __version__
from prosody_tree.evaluation.correlations import Correlation, correlate
from prosody_tree.evaluation.design import StudyDesign
from prosody_tree.evaluation.gold import Gold, Trial
from prosody_tree.evaluation.jackknife import Origin
from prosody_tree.evaluation.readings import CUES
from prosody_tree.evaluation.scores import BreakScore, Score, TreeScore
from prosody_tree.evaluation.significance import Difference
from prosody_tree.evaluation.systems import System
from prosody_tree.evaluation.trees import TRIVIAL, TreeShape, trivial_tree
from prosody_tree.text.marks import BREAK


class Contrast(NamedTuple):
    """The differences between two systems' figures, each with its interval and p-value.

    `differences` holds the first system's figure minus the second's. Its keys are those of `f1`,
    `uncrossed`, `found` and `log_loss` that both systems have.
    """

    first: str
    second: str
    differences: dict[str, Difference]


@dataclass
class Comparison:
    """A comparison of some systems with people's phrasing, from which every report is written.

    It holds the gold and every system's marks. Each score is computed on first use.
    """

    #: The name of the gold file or folder.
    source: str
    gold: Gold
    systems: list[System]
    #: Other settings that the figures depend on, for the signature.
    settings: dict[str, str] = field(default_factory=dict)
    #: Whether reports label readings H1, H2... even if they have speakers, as in a gold table.
    numbers_readings: bool = False
    #: The path of every recording in the gold, including any that gave no reading.
    recordings: Sequence[str] = ()

    @cached_property
    def design(self) -> StudyDesign:
        """The design of the study, as it was understood from the gold."""
        return StudyDesign.of(self.gold.sentences, self.recordings)

    @cached_property
    def scores(self) -> list[Score]:
        """Each system's figures against people, as a `Score`, in the order of `systems`."""
        return [Score(system, self.gold) for system in self.systems]

    def systems_of(self, *roles: str) -> list[System]:
        """Return the systems with one of these roles, such as "baseline"."""
        return [system for system in self.systems if system.role in roles]

    def scores_of(self, *roles: str) -> list[Score]:
        """Return the scores of the systems with one of these roles, such as "baseline"."""
        return [score for score in self.scores if score.system.role in roles]

    @cached_property
    def people(self) -> BreakScore | None:
        """The precision, recall and F1 of people's breaks, scored against each other's.

        It is None if no sentence was read by two people.
        """
        trials = list(self.gold.trials_of_people())
        return BreakScore(trials, self.gold) if trials else None

    @cached_property
    def reading_pairs(self) -> BreakScore:
        """The agreement over every pair of readings of a sentence, with no weighting.

        Unlike `people`, it includes two readings by the same speaker.
        """
        trials = (
            Trial(k, Origin(sentence.item), first.marks, second.marks)
            for k, sentence in enumerate(self.gold.sentences)
            for first, second in combinations(sentence.readings, 2)
        )
        return BreakScore(trials, Gold(self.gold.sentences, self.gold.analyses))

    @cached_property
    def trivial(self) -> TreeScore:
        """The percentages of people's phrases that a baseline tree leaves uncrossed, and finds.

        That tree uses no syntax. It halves each sentence again and again, at the edges of the first
        system's φ-phrases.
        """
        trees = (trivial_tree(analysis, analysis.phi_edges) for analysis in self.gold.analyses)
        return TreeScore(list(map(TreeShape.of, trees)), self.gold)

    @cached_property
    def paired_tests(self) -> list[Contrast]:
        """The significance tests between each pair of systems, the baseline included."""
        return [_contrast(*pair) for pair in combinations(self.scores_of("system", "baseline"), 2)]

    @cached_property
    def against_trivial(self) -> list[Contrast]:
        """The significance tests of each system's trees against the trivial baseline tree."""
        return [
            Contrast(score.system.name, TRIVIAL, _tree_differences(score.tree, self.trivial))
            for score in self.scores_of("system")
            if score.tree
        ]

    @cached_property
    def ablations(self) -> list[Contrast]:
        """The significance tests of each system with one rule left out against the full system."""
        return [
            _contrast(score, self.scores[score.system.ablation_of])
            for score in self.scores
            if score.system.ablation_of is not None
        ]

    @cached_property
    def correlations(self) -> list[Correlation]:
        """The correlation of each system's indices with the pauses. It is empty with no timings."""
        is_timed = any(r.timings for sentence in self.gold.sentences for r in sentence.readings)
        return self._correlations_with("pause") if is_timed else []

    @cached_property
    def cue_correlations(self) -> list[Correlation]:
        """The correlation of each system's indices with each other cue that has been measured."""
        readings = [reading for sentence in self.gold.sentences for reading in sentence.readings]
        correlations = []
        for cue in CUES[1:]:
            if any(r.cue_at(juncture, cue) is not None for r in readings for juncture in r.timings):
                correlations += self._correlations_with(cue)
        return correlations

    def _correlations_with(self, cue: str) -> list[Correlation]:
        """Return the correlation of each system's indices with one cue."""
        scores = self.scores_of("system")
        return [correlate(score.system, self.gold, score.phrasings(), cue) for score in scores]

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
            "intervals": "jackknife-t",
            "version": __version__,
        }
        return "|".join(f"{name}:{value}" for name, value in settings.items())


def _contrast(first: Score, second: Score) -> Contrast:
    """Test the differences between two systems in F1, and in any other figure that both have."""
    differences = {"f1": first.f1.minus(second.f1), **_tree_differences(first.tree, second.tree)}
    if first.log_loss and second.log_loss:
        differences["log_loss"] = first.log_loss.minus(second.log_loss)
    return Contrast(first.system.name, second.system.name, differences)


def _tree_differences(first: TreeScore, second: TreeScore) -> dict[str, Difference]:
    """Test the differences in `uncrossed` and `found`, if both sides have trees to score."""
    names = ("uncrossed", "found") if first and second else ()
    return {name: getattr(first, name).minus(getattr(second, name)) for name in names}
