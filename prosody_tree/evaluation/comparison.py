"""A corpus of people's phrasings, and how each system fares on it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from prosody_tree.base.version import __version__
from prosody_tree.evaluation import metrics, significance
from prosody_tree.evaluation.alignment import GoldSentence
from prosody_tree.evaluation.metrics import BreakCounts, Confusion
from prosody_tree.evaluation.pauses import Correlation, correlate
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.junctures import (
    Marks,
    breaks,
    by_position,
    marks_at,
    word_junctures,
)
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.phonology.ranking import Decision, ranked_phrasing
from prosody_tree.text.marks import BREAK

BASELINE = "punctuation"
NO_BOUNDARY = "(no boundary)"
RULE_COLUMNS = ("correct", "strength differs", "inserted", "missed")
_PAUSE_MARK = re.compile(r"""[,;:.?!)—]["'”’]*(?=\s)|[，、；：。？！—…]""")


@dataclass
class System:
    """One system's marks for each sentence, with its trees if it is one of our models."""

    name: str
    marks: list[Marks]
    phrasings: list[Phrasing] = field(default_factory=list)
    #: "system", "baseline", or the table that a variant belongs in: "ablation", "sweep".
    role: str = "system"
    #: The span of each node of each sentence's tree, in junctures; empty if it has no trees.
    nodes: list[list[tuple[int, int]]] = field(default_factory=list)

    @classmethod
    def of(cls, name: str, phrasings: list[Phrasing], role: str = "system") -> "System":
        """Make a system of a model's results. Only those in the main table keep their trees."""
        marks = [
            marks_at(p.text, ((b.offset, b.strength) for b in p.boundaries)) for p in phrasings
        ]
        nodes = []
        for phrasing in phrasings:
            at = word_junctures(analysis_of(phrasing))
            nodes.append([(at[b.start], at[b.end]) for b in phrasing.boundaries])
        return cls(name, marks, phrasings if role == "system" else [], role, nodes)


def punctuation_baseline(gold: Sequence[GoldSentence]) -> System:
    """A primary boundary after each punctuation mark, with no knowledge of words."""
    texts = [item.sentence.text for item in gold]
    marks = [marks_at(text, ((m.end(), 3) for m in _PAUSE_MARK.finditer(text))) for text in texts]
    return System(BASELINE, marks, role="baseline")


@dataclass
class Comparison:
    """The gold sentences, our analysis of each, and every system's marks for them."""

    source: str
    gold: list[GoldSentence]
    analyses: list[Analysis]
    systems: list[System]
    sentence_ends: bool = False
    seed: int = 0
    #: Other settings that the figures depend on, for the signature.
    settings: dict[str, str] = field(default_factory=dict)

    @cached_property
    def scores(self) -> list["Score"]:
        """A score for each system, in the order of `systems`."""
        return [Score(system, self) for system in self.systems]

    def scores_of(self, *roles: str) -> list["Score"]:
        """Return the scores of the systems that have one of these roles."""
        return [score for score in self.scores if score.system.role in roles]

    @cached_property
    def junctures(self) -> list[list[int]]:
        """For each sentence, the juncture at each position."""
        return list(map(word_junctures, self.analyses))

    @cached_property
    def reference_pairs(self) -> list[BreakCounts]:
        """The counts of each reference against each other of the same sentence."""
        return metrics.reference_pairs(item.references for item in self.gold)

    @cached_property
    def paired_tests(self) -> list[tuple["Score", "Score", float]]:
        """Each pair of systems, with the p-value of their difference in F1."""
        pairs = combinations(self.scores_of("system", "baseline"), 2)
        return [
            (a, b, significance.paired_test(a.sentences, b.sentences, self.seed)) for a, b in pairs
        ]

    @cached_property
    def correlations(self) -> list[Correlation]:
        """Each system's index against the pauses; empty if the gold has no times."""
        if not any(reading.timings for item in self.gold for reading in item.readings):
            return []
        return [correlate(s.system.name, self.gold, s.trees()) for s in self.scores_of("system")]

    @property
    def signature(self) -> str:
        """The settings and the version that the figures depend on, on one line."""
        settings = {
            "gold": self.source,
            "sentences": len(self.gold),
            "references": max(len(item.references) for item in self.gold),
            "lang": self.analyses[0].language.code,
            **self.settings,
            "break": f">={BREAK}",
            "ends": "yes" if self.sentence_ends else "no",
            "resamples": significance.RESAMPLES,
            "seed": self.seed,
            "version": __version__,
        }
        return "|".join(f"{name}:{value}" for name, value in settings.items())


class Score:
    """A system's figures. Each sentence is scored against its reference that is nearest."""

    def __init__(self, system: System, comparison: Comparison) -> None:
        self.system, self._comparison = system, comparison
        pairs = zip(comparison.gold, system.marks, strict=True)
        self.references = [metrics.closest(item.references, marks) for item, marks in pairs]
        self.sentences = [
            BreakCounts.of(human, marks, comparison.sentence_ends)
            for human, marks in zip(self.references, system.marks, strict=True)
        ]
        self.total = sum(self.sentences, BreakCounts())

    @cached_property
    def confusion(self) -> Confusion:
        """People's strength against the system's, over all junctures."""
        table: Confusion = Counter()
        rows = zip(self.references, self.system.marks, self._comparison.junctures, strict=True)
        for human, marks, junctures in rows:
            table.update(metrics.confusion(human, marks, junctures[1:-1]))
        return table

    @cached_property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """The 95% intervals of `precision`, `recall` and `f1`."""
        return significance.bootstrap(self.sentences, self._comparison.seed)

    @cached_property
    def harmful(self) -> int:
        """Count the breaks inside a φ-phrase that no reference has."""
        comparison, count = self._comparison, 0
        for k, marks in enumerate(self.system.marks):
            edges = {comparison.junctures[k][phi.end] for phi in self._analysis(k).phi_phrases}
            attested = map(breaks, comparison.gold[k].references)
            count += len(breaks(marks).difference(edges, *attested))
        return count

    @cached_property
    def uncrossed(self) -> float | None:
        """The percentage of people's phrases that no node cuts across, if there is any to judge."""
        if not self.system.nodes:
            return None
        rows = zip(self.references, self._comparison.junctures, self.system.nodes, strict=True)
        kept = [whole for row in rows for whole in metrics.uncrossed(*row)]
        return 100 * sum(kept) / len(kept) if kept else None

    def _analysis(self, number: int) -> Analysis:
        """Return the system's own analysis of a sentence, or else the first system's."""
        if self.system.phrasings:
            return analysis_of(self.system.phrasings[number])
        return self._comparison.analyses[number]

    @cached_property
    def by_rule(self) -> dict[str, Counter[str]]:
        """Tally the `RULE_COLUMNS` by the rule that made the boundary."""
        tallies: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for k, phrasing in enumerate(self.system.phrasings):
            junctures, human, marks = (
                self._comparison.junctures[k],
                self.references[k],
                self.system.marks[k],
            )
            rules = {
                junctures[boundary.position]: boundary.rule for boundary in phrasing.boundaries
            }
            for juncture in breaks(human) | breaks(marks):
                outcome = verdict(human.get(juncture, 0), marks.get(juncture, 0))
                tallies[rules.get(juncture, NO_BOUNDARY)][outcome or "correct"] += 1
        return dict(sorted(tallies.items(), key=lambda item: (-item[1].total(), item[0])))

    def trees(self) -> Iterator[Phrasing]:
        """Yield a tree for each sentence. Another tool's marks are hung on our φ-phrases."""
        if self.system.phrasings:
            yield from self.system.phrasings
            return
        for analysis, marks in zip(self._comparison.analyses, self.system.marks, strict=True):
            given = by_position(analysis, marks).items()
            decisions = {position: Decision(strength, "given", "") for position, strength in given}
            yield ranked_phrasing(analysis, decisions, self.system.name)


def verdict(human: int, system: int) -> str:
    """Name the system's error at a juncture; the empty string if it made none."""
    if (human >= BREAK) != (system >= BREAK):
        return "missed" if human >= BREAK else "inserted"
    return "strength differs" if BREAK <= human != system else ""
