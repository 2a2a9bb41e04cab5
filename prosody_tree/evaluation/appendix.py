"""Each sentence with its H and S lines, cut into the same words, as in the paper's appendices."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.evaluation.alignment import GoldSentence
from prosody_tree.evaluation.comparison import Comparison, verdict
from prosody_tree.phonology.junctures import letter_offsets


class Line(NamedTuple):
    """One phrasing of a sentence: people's, labelled H, or a system's, labelled S."""

    label: str
    #: The strength of the boundary after each word, and the error that it is, if any.
    strengths: list[int]
    verdicts: list[str]


class Entry(NamedTuple):
    """A sentence, cut at every place where any of its lines has a boundary."""

    id: str
    words: list[str]
    lines: list[Line]
    #: The breaks missed or inserted, over all systems.
    errors: int


def numbered(label: str, count: int) -> list[str]:
    """Return `H` for one line, and `H1`, `H2`... for several."""
    return [label] if count == 1 else [f"{label}{k}" for k in range(1, count + 1)]


def _human_labels(item: GoldSentence) -> list[str]:
    """Name several readings by their speakers, where those tell them apart."""
    speakers = [reading.speaker for reading in item.readings]
    if all(speakers) and 1 < len(speakers) == len(set(speakers)):
        return [f"H {speaker}" for speaker in speakers]
    return numbered("H", len(speakers))


def legend(comparison: Comparison) -> str:
    """Say which system each label stands for."""
    systems = comparison.scores_of("system")
    labels = zip(numbered("S", len(systems)), systems, strict=True)
    return "; ".join(
        ["H: the gold phrasing", *(f"{label}: {score.system.name}" for label, score in labels)]
    )


def entries(comparison: Comparison) -> Iterator[Entry]:
    """Yield the sentences in the order of the gold."""
    scores = comparison.scores_of("system")
    for k, (item, analysis) in enumerate(zip(comparison.gold, comparison.analyses, strict=True)):
        text, junctures = item.sentence.text, comparison.junctures[k]
        offsets = letter_offsets(text)
        # Cut at our own words, and wherever anyone has put a mark inside one.
        marked = [*item.references, *(score.system.marks[k] for score in scores)]
        cuts = {juncture: offsets[juncture] for marks in marked for juncture in marks}
        cuts |= {j: analysis.offset(position) for position, j in enumerate(junctures[1:-1], 1)}
        ends = [*sorted(cuts), -1]
        words = [text[a:b].strip() for a, b in pairwise([0, *sorted(cuts.values()), len(text)])]
        lines = [
            Line(label, [marks.get(j, 0) for j in ends], [""] * len(ends))
            for label, marks in zip(_human_labels(item), item.references, strict=True)
        ]
        for label, score in zip(numbered("S", len(scores)), scores, strict=True):
            human, marks = score.references[k], score.system.marks[k]
            verdicts = [verdict(human.get(j, 0), marks.get(j, 0)) for j in ends]
            lines.append(Line(label, [marks.get(j, 0) for j in ends], verdicts))
        yield Entry(item.id, words, lines, sum(score.sentences[k].errors for score in scores))
