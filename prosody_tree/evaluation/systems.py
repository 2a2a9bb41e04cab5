"""The systems that are compared with people: our models, other tools' files, and the baseline."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.trees import TreeShape
from prosody_tree.phonology.juncture_marks import Marks, marks_from_offsets
from prosody_tree.phonology.phrasing import Phrasing, analysis_of

#: The punctuation that the baseline breaks after. Chinese marks need no space after them.
_PAUSE_MARK = re.compile(r"""[,;:.?!)—،؛؟۔।॥։።፣]["'”’]*(?=\s)|[，、；：。？！—…]""")


@dataclass
class System:
    """One thing that is compared with people: our model, another tool's file, or the baseline.

    It holds the boundaries for each sentence, and the trees too if it is one of our models.
    """

    name: str
    marks: list[Marks] = field(default_factory=list)
    phrasings: list[Phrasing] = field(default_factory=list)
    #: "system" or "baseline". A variant has the name of its table: "ablation" or "sweep".
    role: str = "system"
    #: The constituents of each sentence; empty if it has no trees.
    shapes: list[TreeShape] = field(default_factory=list)
    #: For an ablation, the index in `Comparison.systems` of the same system with every rule.
    ablation_of: int | None = None

    def add(self, phrasings: Iterable[Phrasing]) -> None:
        """Add a model's phrasing of each sentence.

        Only a system with the role "system" keeps the phrasings. A variant keeps just their marks
        and the shapes of their trees.
        """
        for phrasing in phrasings:
            if source := analysis_of(phrasing).moved_from:
                cause = f"{self.name} has changed the order of the words, so its breaks cannot be "
                advice = "compared; leave movement out of ", Flag("gen")
                raise ProsodyError(Message(cause, *advice), source[0].sentence.place)
            boundaries = ((b.offset, b.strength) for b in phrasing.boundaries)
            self.marks.append(marks_from_offsets(phrasing.text, boundaries))
            self.shapes.append(TreeShape.of(phrasing))
            if self.role == "system":
                self.phrasings.append(phrasing)


def punctuation_baseline(gold: Sequence[GoldSentence]) -> System:
    """Return the baseline system, which puts a primary boundary after each punctuation mark."""
    baseline = System("punctuation", role="baseline")
    for text in (item.sentence.text for item in gold):
        pauses = ((match.end(), 3) for match in _PAUSE_MARK.finditer(text))
        baseline.marks.append(marks_from_offsets(text, pauses))
    return baseline
