"""The comparison juncture by juncture, for R or pandas."""

from collections import Counter
from collections.abc import Iterable, Iterator

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.readings import Reading
from prosody_tree.formats.tables import juncture_csv
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.juncture_marks import Marks, breaks, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of

COLUMNS = (
    *("system", "sentence", *juncture_csv.COLUMNS, "human_strength", "human_share"),
    *("item", "speaker", "pause", "duration_before", "condition"),
)


def rows(comparison: Comparison) -> Iterator[juncture_csv.Row]:
    """Yield the `COLUMNS` of each system at each juncture of each reading that counts.

    A reading with a speaker or times always has its rows.
    """
    gold = comparison.gold
    for score in comparison.scores_of("system"):
        for sentence, phrasing, marks in zip(
            gold.sentences, score.phrasings(), score.system.marks, strict=True
        ):
            recorded = any(reading.speaker or reading.timings for reading in sentence.readings)
            readings = sentence.readings if recorded else gold.counted(sentence.readings, marks)
            for row in _of(sentence, readings, phrasing, marks):
                yield [score.system.name, sentence.id, *row]


def _of(
    sentence: GoldSentence, readings: Iterable[Reading], phrasing: Phrasing, marks: Marks
) -> Iterator[juncture_csv.Row]:
    votes = Counter(j for reading in sentence.readings for j in breaks(reading.marks))
    inner = word_junctures(analysis_of(phrasing))[1:-1]
    own_rows = juncture_csv.rows(phrasing)
    for reading in readings:
        for (*row, _), juncture in zip(own_rows, inner, strict=True):
            share = round(votes[juncture] / len(sentence.readings), 3)
            yield [
                *(*row, marks.get(juncture, 0), reading.marks.get(juncture, 0), share),
                *(sentence.item, reading.speaker or None),
                *(*reading.timings.get(juncture, (None, None)), sentence.condition or None),
            ]


def write(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield the rows as CSV."""
    yield write_rows([COLUMNS])
    yield write_rows(rows(comparison))
