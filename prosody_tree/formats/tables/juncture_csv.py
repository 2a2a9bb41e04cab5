"""Writes phrasings as CSV for R or pandas, with a row for each juncture between written words."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.language import Language
from prosody_tree.formats.tables.delimited import write_rows
from prosody_tree.phonology.phrasing import Phrasing, analysis_of

COLUMNS = (
    *("position", "word_before", "word_after", "tag_before", "tag_after"),
    *("punctuation", "phi_edge"),
    *("words_before", "words_after", "syllables_before", "syllables_after"),
    *("left_words", "right_words", "left_syllables", "right_syllables"),
    *("depth", "index", "rule", "probability", "strength"),
)
Row = list[object]


def rows(phrasing: Phrasing) -> list[Row]:
    """Return a row with the values of `COLUMNS` for each juncture of a phrasing.

    The columns that describe a node of the tree are None where the juncture has no boundary.
    """
    analysis = analysis_of(phrasing)
    tokens, size = analysis.sentence.tokens, len(analysis.words)
    words, syllables = analysis.lengths("words"), analysis.lengths("syllables")
    depths = _depths(phrasing)
    nodes = {boundary.position: boundary for boundary in phrasing.boundaries}

    def lengths(start: int, position: int, end: int) -> Row:
        """Return four lengths: words before and after `position`, then syllables before and after.

        They are counted within the span from `start` to `end`.
        """
        spans = (start, position), (position, end)
        return [total[b] - total[a] for total in (words, syllables) for a, b in spans]

    junctures = []
    for k in range(1, size):
        row: Row = [k, analysis.written[k - 1], analysis.written[k]]
        row += [tokens[analysis.words[k - 1].last].tag, tokens[analysis.words[k].first].tag]
        row += [analysis.punctuation[k], int(k in analysis.phi_edges), *lengths(0, k, size)]
        if node := nodes.get(k):
            row += [*lengths(node.start, k, node.end), depths[k], node.index, node.rule]
        else:
            row += [None] * 7
        probability = phrasing.probabilities[k - 1] if phrasing.probabilities else None
        junctures.append([*row, probability, node.strength if node else 0])
    return junctures


def records(phrasing: Phrasing) -> list[dict[str, object]]:
    """Return a dictionary for each juncture of a phrasing, with `COLUMNS` as its keys."""
    return [dict(zip(COLUMNS, row, strict=True)) for row in rows(phrasing)]


def _depths(phrasing: Phrasing) -> dict[int, int]:
    """Return the depth of each boundary's node in the tree, by the boundary's position."""
    depths: dict[int, int] = {}
    ends: list[int] = []
    for boundary in sorted(phrasing.boundaries, key=lambda b: (b.start, -b.end)):
        while ends and ends[-1] <= boundary.start:
            ends.pop()
        depths[boundary.position] = len(ends)
        ends.append(boundary.end)
    return depths


def write(phrasing: Phrasing) -> tuple[str, list[Row]]:
    """Return a sentence's id and its rows of junctures, which `document` then writes as CSV."""
    return phrasing.id, rows(phrasing)


def document(sentences: Iterable[tuple[str, list[Row]]], _language: Language) -> Iterator[str]:
    """Yield the CSV text: the header, and then each sentence's rows.

    A sentence that has no id is given its number.
    """
    yield write_rows([("sentence", *COLUMNS)])
    for number, (name, junctures) in enumerate(sentences, 1):
        yield write_rows([name or number, *row] for row in junctures)
