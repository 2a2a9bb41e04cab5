"""The comparison juncture by juncture, for R or pandas."""

from collections.abc import Iterator

from prosody_tree.evaluation.alignment import GoldSentence
from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.readings import Reading
from prosody_tree.formats import junctures
from prosody_tree.formats.spreadsheet import write_rows
from prosody_tree.phonology.junctures import Marks, breaks, word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of

COLUMNS = (
    *("system", "sentence", *junctures.COLUMNS, "human_strength", "human_share"),
    *("item", "speaker", "pause", "duration_before"),
)


def rows(comparison: Comparison) -> Iterator[junctures.Row]:
    """Yield the `COLUMNS` of each system at each juncture of each reading.

    References with neither speakers nor times give one row, that of the nearest to the system.
    """
    for score in comparison.scores_of("system"):
        sentences = comparison.gold, score.trees(), score.system.marks, score.references
        for item, tree, marks, nearest in zip(*sentences, strict=True):
            recorded = any(reading.speaker or reading.timings for reading in item.readings)
            for reading in item.readings if recorded else [Reading(nearest)]:
                yield from ([score.system.name, *row] for row in _of(reading, item, tree, marks))


def _of(
    reading: Reading, item: GoldSentence, tree: Phrasing, marks: Marks
) -> Iterator[junctures.Row]:
    votes = list(map(breaks, item.references))
    inner = word_junctures(analysis_of(tree))[1:-1]
    for (*row, _), juncture in zip(junctures.rows(tree), inner, strict=True):
        share = round(sum(juncture in vote for vote in votes) / len(votes), 3)
        yield [
            *(item.id, *row, marks.get(juncture, 0), reading.marks.get(juncture, 0), share),
            *(item.id, reading.speaker or None, *reading.timings.get(juncture, (None, None))),
        ]


def write(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield the rows as CSV."""
    yield write_rows([COLUMNS])
    yield write_rows(rows(comparison))
