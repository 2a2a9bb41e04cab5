"""One CSV row for each juncture between written words, for R or pandas."""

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
    """Return the `COLUMNS` of each juncture. Those of a tree node are None where there is none."""
    analysis = analysis_of(phrasing)
    tokens, size = analysis.sentence.tokens, len(analysis.words)
    words, syllables = analysis.lengths("words"), analysis.lengths("syllables")
    depths = _depths(phrasing)
    nodes = {boundary.position: boundary for boundary in phrasing.boundaries}

    def lengths(start: int, position: int, end: int) -> Row:
        spans = (start, position), (position, end)
        return [total[b] - total[a] for total in (words, syllables) for a, b in spans]

    found = []
    for k in range(1, size):
        row: Row = [k, analysis.written[k - 1], analysis.written[k]]
        row += [tokens[analysis.words[k - 1].last].tag, tokens[analysis.words[k].first].tag]
        row += [analysis.punctuation[k], int(k in analysis.phi_edges), *lengths(0, k, size)]
        if node := nodes.get(k):
            row += [*lengths(node.start, k, node.end), depths[k], node.index, node.rule]
        else:
            row += [None] * 7
        probability = phrasing.probabilities[k - 1] if phrasing.probabilities else None
        found.append([*row, probability, node.strength if node else 0])
    return found


def records(phrasing: Phrasing) -> list[dict[str, object]]:
    """Return the same rows, each by the names of its columns."""
    return [dict(zip(COLUMNS, row, strict=True)) for row in rows(phrasing)]


def _depths(phrasing: Phrasing) -> dict[int, int]:
    """Return how many nodes stand above each boundary's own."""
    depths: dict[int, int] = {}
    ends: list[int] = []
    for boundary in sorted(phrasing.boundaries, key=lambda b: (b.start, -b.end)):
        while ends and ends[-1] <= boundary.start:
            ends.pop()
        depths[boundary.position] = len(ends)
        ends.append(boundary.end)
    return depths


def write(phrasing: Phrasing) -> tuple[str, list[Row]]:
    """Return a sentence's id and rows; `document` numbers the sentences that have no id."""
    return phrasing.id, rows(phrasing)


def document(sentences: Iterable[tuple[str, list[Row]]], _language: Language) -> Iterator[str]:
    """Yield the heading, and then each sentence's rows."""
    yield write_rows([("sentence", *COLUMNS)])
    for number, (name, junctures) in enumerate(sentences, 1):
        yield write_rows([name or number, *row] for row in junctures)
