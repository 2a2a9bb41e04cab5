"""What is set against people: one of our models, another tool's file, or the baseline."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.trees import TreeShape
from prosody_tree.phonology.juncture_marks import Marks, marks_at
from prosody_tree.phonology.phrasing import Phrasing

BASELINE = "punctuation"
_PAUSE_MARK = re.compile(r"""[,;:.?!)—،؛؟۔।॥։።፣]["'”’]*(?=\s)|[，、；：。？！—…]""")


@dataclass
class System:
    """One system's marks for each sentence, with its trees if it is one of our models."""

    name: str
    marks: list[Marks]
    phrasings: list[Phrasing] = field(default_factory=list)
    #: "system", "baseline", or the table that a variant belongs in: "ablation", "sweep".
    role: str = "system"
    #: The constituents of each sentence; empty if it has no trees.
    shapes: list[TreeShape] = field(default_factory=list)
    #: For an ablation, the place among the systems of the one that has every rule.
    whole: int | None = None

    @classmethod
    def of(cls, name: str, phrasings: list[Phrasing], role: str, whole: int | None) -> Self:
        """Make a system of a model's results. Only those in the main table keep their phrasings."""
        marks = [
            marks_at(p.text, ((b.offset, b.strength) for b in p.boundaries)) for p in phrasings
        ]
        kept = phrasings if role == "system" else []
        return cls(name, marks, kept, role, list(map(TreeShape.of, phrasings)), whole)


def punctuation_baseline(gold: Sequence[GoldSentence]) -> System:
    """A primary boundary after each punctuation mark, with no knowledge of words."""
    texts = [item.sentence.text for item in gold]
    marks = [marks_at(text, ((m.end(), 3) for m in _PAUSE_MARK.finditer(text))) for text in texts]
    return System(BASELINE, marks, role="baseline")
