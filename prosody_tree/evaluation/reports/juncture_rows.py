"""Writes a comparison as a table with one row for each juncture, for R or pandas."""

from collections import Counter
from collections.abc import Iterator

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.gold import Gold
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.readings import CUES
from prosody_tree.formats.tables import juncture_csv
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.juncture_marks import Marks, breaks, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of

COLUMNS = (
    *("system", "sentence", *juncture_csv.COLUMNS, "human_strength", "human_share"),
    *("item", "speaker", "pause", "duration_before", "condition"),
    *CUES[1:],
)


def rows(comparison: Comparison) -> Iterator[juncture_csv.Row]:
    """Yield a table row for each system, for each gap between two words in each person's reading.

    A row has the values of `COLUMNS`. It sets the system's boundary strength beside the person's.

    With `--nearest`, only the nearest reading has rows. But if a sentence's readings have speakers
    or timings, they all have rows even then.
    """
    gold = comparison.gold
    for score in comparison.scores_of("system"):
        for k, phrasing in enumerate(score.phrasings()):
            sentence, marks = gold.sentences[k], score.system.marks[k]
            for row in _sentence_rows(gold, sentence, phrasing, marks):
                yield [score.system.name, sentence.id, *row]


def _sentence_rows(
    gold: Gold, sentence: GoldSentence, phrasing: Phrasing, marks: Marks
) -> Iterator[juncture_csv.Row]:
    """Yield a table row for each gap between two words, in each person's reading of one sentence.

    A row starts with the columns of `juncture_csv`, which describe the gap in the system's
    `phrasing`. It goes on with the person's boundary strength, the share of people who break there,
    the item, speaker and condition, and measures such as the pause. That is all of `COLUMNS` but
    `system` and `sentence`.
    """
    readings = sentence.readings
    votes = Counter(j for reading in readings for j in breaks(reading.marks))
    inner = word_junctures(analysis_of(phrasing))[1:-1]
    phrasing_rows = juncture_csv.rows(phrasing)
    recorded = any(reading.speaker or reading.timings for reading in readings)
    listed = readings if recorded else gold.scoring_readings(readings, marks)
    for reading in listed:
        # The last column is the strength, which is taken from the system's own marks instead.
        for (*row, _), juncture in zip(phrasing_rows, inner, strict=True):
            share = round(votes[juncture] / len(readings), 3)
            timing = reading.timings.get(juncture)
            duration = timing.duration if timing else None
            pause, *cues = (reading.cue_at(juncture, cue) for cue in CUES)
            row += [marks.get(juncture, 0), reading.marks.get(juncture, 0), share, sentence.item]
            yield [
                *row,
                reading.speaker or None,
                pause,
                duration,
                sentence.condition or None,
                *cues,
            ]


def write(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield the table of junctures as CSV, with a header row."""
    yield write_rows([COLUMNS])
    yield write_rows(rows(comparison))
