"""Lists each sentence with people's and the systems' phrasings, as the paper's appendices do.

A person's phrasing is an H line and a system's is an S line. All the lines of a sentence are cut
into the same words, so that a report can align them.
"""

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
    """One phrasing of a sentence in a report: the boundary and any error after each word.

    Its label is H for a person's phrasing, and S for a system's.
    """

    label: str
    #: The strength of the boundary after each word, or 0 for none.
    strengths: list[int]
    #: The name of the system's error after each word, or the empty string for none.
    verdicts: list[str]


class Entry(NamedTuple):
    """One sentence as a report lists it: its words, and a line for each reading and each system.

    The text is cut between written words, and also wherever any line has a boundary inside one.
    """

    id: str
    words: list[str]
    lines: list[Line]
    #: The number of breaks missed or inserted, over all systems.
    errors: int


def numbered(label: str, count: int) -> list[str]:
    """Return `count` labels: just `H` for one line, and `H1`, `H2`... for several."""
    return [label] if count == 1 else [f"{label}{k}" for k in range(1, count + 1)]


def _human_labels(sentence: GoldSentence, by_number: bool) -> list[str]:
    """Return a label for each reading of a sentence, such as `H s07` or `H2`.

    Speakers' names are used if there are several readings, each by a different named speaker.
    Otherwise, or with `by_number`, the readings are numbered.
    """
    speakers = [reading.speaker for reading in sentence.readings]
    if all(speakers) and 1 < len(speakers) == len(set(speakers)) and not by_number:
        return [f"H {speaker}" for speaker in speakers]
    return numbered("H", len(speakers))


def _majority_verdict(readings: Sequence[Reading], juncture: int, strength: int) -> str:
    """Name the error that a system's `strength` at a juncture is against most of the readings.

    The result is "missed", "inserted" or "strength differs". It is the empty string unless more
    than half of the readings give the same error.
    """
    verdicts = Counter(verdict(reading.marks.get(juncture, 0), strength) for reading in readings)
    usual, count = verdicts.most_common(1)[0]
    return usual if 2 * count > len(readings) else ""


def legend(comparison: Comparison) -> str:
    """Return the legend of the listed sentences, which says what the labels H and S stand for."""
    systems = comparison.systems_of("system")
    labels = zip(numbered("S", len(systems)), systems, strict=True)
    named = "; ".join(["H: the gold phrasing", *(f"{k}: {s.name}" for k, s in labels)])
    if all(len(sentence.readings) == 1 for sentence in comparison.gold.sentences):
        return named
    against = "the nearest H line" if comparison.gold.nearest else "most H lines"
    return f"{named}. A system's errors are marked against {against}"


def entries(comparison: Comparison) -> Iterator[Entry]:
    """Yield each gold sentence with its readings and the systems' phrasings, ready for a report."""
    gold, systems = comparison.gold, comparison.systems_of("system")
    for k, (sentence, analysis) in enumerate(zip(gold.sentences, gold.analyses, strict=True)):
        text, junctures = sentence.sentence.text, gold.junctures[k]
        offsets = letter_offsets(text)
        # Cut at our own words, and wherever anyone has put a mark inside one.
        marked = [*(r.marks for r in sentence.readings), *(system.marks[k] for system in systems)]
        cuts = {juncture: offsets[juncture] for marks in marked for juncture in marks}
        cuts |= {j: analysis.offset(position) for position, j in enumerate(junctures[1:-1], 1)}
        ends = [*sorted(cuts), -1]  # the last word ends at no juncture, so it has no mark
        words = [text[a:b].strip() for a, b in pairwise([0, *sorted(cuts.values()), len(text)])]
        labels = _human_labels(sentence, comparison.numbers_readings)
        lines = [
            Line(label, [reading.marks.get(j, 0) for j in ends], [""] * len(ends))
            for label, reading in zip(labels, sentence.readings, strict=True)
        ]
        for label, system in zip(numbered("S", len(systems)), systems, strict=True):
            marks = system.marks[k]
            counted = gold.scoring_readings(sentence.readings, marks)
            verdicts = [_majority_verdict(counted, j, marks.get(j, 0)) for j in ends]
            lines.append(Line(label, [marks.get(j, 0) for j in ends], verdicts))
        errors = sum(v in ("missed", "inserted") for line in lines for v in line.verdicts)
        yield Entry(sentence.id, words, lines, errors)
