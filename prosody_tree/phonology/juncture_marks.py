"""Boundaries by juncture, so that people's marks can be set beside ours.

A juncture is named by the number of letters and digits before it, which no tokeniser changes.
"""

from collections.abc import Iterable

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.text.characters import letters
from prosody_tree.text.marks import BREAK

#: The strength of the boundary at each juncture inside a sentence that has one.
Marks = dict[int, int]


def breaks(marks: Marks) -> set[int]:
    """Return the places of the marks that are secondary or primary."""
    return {juncture for juncture, strength in marks.items() if strength >= BREAK}


def marks_at(text: str, boundaries: Iterable[tuple[int, int]]) -> Marks:
    """Rename boundaries from offsets in a text to junctures."""
    size = len(letters(text))
    marks: Marks = {}
    juncture = previous = 0
    for offset, strength in sorted(boundaries):
        juncture += len(letters(text[previous:offset]))
        previous = offset
        if 0 < juncture < size:
            marks[juncture] = max(strength, marks.get(juncture, 0))
    return marks


def word_junctures(analysis: Analysis) -> list[int]:
    """Return the juncture at each position of a sentence, both ends included."""
    junctures = [0]
    for word in analysis.written:
        junctures.append(junctures[-1] + len(letters(word)))
    return junctures


def by_position(analysis: Analysis, marks: Marks) -> dict[int, int]:
    """Return the marks that fall between our written words, by position."""
    return {k: marks[j] for k, j in enumerate(word_junctures(analysis)) if j in marks}
