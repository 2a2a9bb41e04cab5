"""The systems that are compared with people: our models, other tools' files, and the baseline."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.trees import TreeShape
from prosody_tree.phonology.juncture_marks import Marks, marks_from_offsets
from prosody_tree.phonology.phrasing import Phrasing

BASELINE = "punctuation"
#: The punctuation that the baseline breaks after. Chinese marks need no space after them.
_PAUSE_MARK = re.compile(r"""[,;:.?!)—،؛؟۔।॥։።፣]["'”’]*(?=\s)|[，、；：。？！—…]""")


@dataclass
class System:
    """One system's marks for each sentence, with its trees if it is one of our models."""

    name: str
    marks: list[Marks]
    phrasings: list[Phrasing] = field(default_factory=list)
    #: "system" or "baseline". A variant has the name of its table: "ablation" or "sweep".
    role: str = "system"
    #: The constituents of each sentence; empty if it has no trees.
    shapes: list[TreeShape] = field(default_factory=list)
    #: For an ablation, the index in `Comparison.systems` of the same system with every rule.
    ablation_of: int | None = None

    @classmethod
    def of(cls, name: str, phrasings: list[Phrasing], role: str, whole: int | None) -> Self:
        """Make a system from a model's phrasing of each sentence.

        Only a system with the role "system" keeps the phrasings. A variant keeps just their marks
        and the shapes of their trees. `whole` becomes `ablation_of`.
        """
        marks = [
            marks_from_offsets(p.text, ((b.offset, b.strength) for b in p.boundaries))
            for p in phrasings
        ]
        kept = phrasings if role == "system" else []
        return cls(name, marks, kept, role, list(map(TreeShape.of, phrasings)), whole)


def punctuation_baseline(gold: Sequence[GoldSentence]) -> System:
    """Return the baseline system, which puts a primary boundary after each punctuation mark."""
    texts = [item.sentence.text for item in gold]
    marks = [
        marks_from_offsets(text, ((m.end(), 3) for m in _PAUSE_MARK.finditer(text)))
        for text in texts
    ]
    return System(BASELINE, marks, role="baseline")
