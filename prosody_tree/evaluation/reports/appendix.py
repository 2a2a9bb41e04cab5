"""Each sentence with its H and S lines, cut into the same words, as in the paper's appendices."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.metrics import verdict
from prosody_tree.evaluation.readings import Reading
from prosody_tree.text.characters import letter_offsets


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


def _human_labels(sentence: GoldSentence, by_number: bool) -> list[str]:
    """Name several readings by their speakers, where those tell them apart."""
    speakers = [reading.speaker for reading in sentence.readings]
    if all(speakers) and 1 < len(speakers) == len(set(speakers)) and not by_number:
        return [f"H {speaker}" for speaker in speakers]
    return numbered("H", len(speakers))


def _usual_verdict(readings: Sequence[Reading], juncture: int, strength: int) -> str:
    """Return the error that the system makes against more than half of the readings, if any."""
    verdicts = Counter(verdict(reading.marks.get(juncture, 0), strength) for reading in readings)
    usual, count = verdicts.most_common(1)[0]
    return usual if 2 * count > len(readings) else ""


def legend(comparison: Comparison) -> str:
    """Say which system each label stands for."""
    systems = comparison.scores_of("system")
    labels = zip(numbered("S", len(systems)), systems, strict=True)
    named = "; ".join(["H: the gold phrasing", *(f"{k}: {s.system.name}" for k, s in labels)])
    if all(len(sentence.readings) == 1 for sentence in comparison.gold.sentences):
        return named
    against = "the nearest H line" if comparison.gold.nearest else "most H lines"
    return f"{named}. A system's errors are marked against {against}"


def entries(comparison: Comparison) -> Iterator[Entry]:
    """Yield the sentences in the order of the gold."""
    gold, systems = comparison.gold, [score.system for score in comparison.scores_of("system")]
    for k, (sentence, analysis) in enumerate(zip(gold.sentences, gold.analyses, strict=True)):
        text, junctures = sentence.sentence.text, gold.junctures[k]
        offsets = letter_offsets(text)
        # Cut at our own words, and wherever anyone has put a mark inside one.
        marked = [*(r.marks for r in sentence.readings), *(system.marks[k] for system in systems)]
        cuts = {juncture: offsets[juncture] for marks in marked for juncture in marks}
        cuts |= {j: analysis.offset(position) for position, j in enumerate(junctures[1:-1], 1)}
        ends = [*sorted(cuts), -1]
        words = [text[a:b].strip() for a, b in pairwise([0, *sorted(cuts.values()), len(text)])]
        labels = _human_labels(sentence, comparison.numbers_readings)
        lines = [
            Line(label, [reading.marks.get(j, 0) for j in ends], [""] * len(ends))
            for label, reading in zip(labels, sentence.readings, strict=True)
        ]
        for label, system in zip(numbered("S", len(systems)), systems, strict=True):
            marks = system.marks[k]
            counted = gold.counted(sentence.readings, marks)
            verdicts = [_usual_verdict(counted, j, marks.get(j, 0)) for j in ends]
            lines.append(Line(label, [marks.get(j, 0) for j in ends], verdicts))
        errors = sum(v in ("missed", "inserted") for line in lines for v in line.verdicts)
        yield Entry(sentence.id, words, lines, errors)
