"""Converts boundaries to and from `Marks`, the form in which people's and models' are compared.

`Marks` maps each juncture to its boundary's strength. A juncture is a place in a sentence, named by
the number of letters and digits before it, which no tokeniser changes. For example, `We left | at
noon` has the marks `{6: 2}`.
"""

from collections.abc import Iterable
from itertools import accumulate

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.text.characters import letters
from prosody_tree.text.marks import BREAK

#: The strength of the boundary at each juncture inside a sentence that has one.
Marks = dict[int, int]


def breaks(marks: Marks) -> set[int]:
    """Return the junctures that have a break, which is a secondary or primary boundary."""
    return {juncture for juncture, strength in marks.items() if strength >= BREAK}


def marks_from_offsets(text: str, boundaries: Iterable[tuple[int, int]]) -> Marks:
    """Convert boundaries from (character offset, strength) pairs to `Marks`, keyed by juncture.

    Boundaries at the ends of the text are dropped. Of two at one juncture, the stronger is kept.
    """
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
    """Return the number of letters before each written word, and then the sentence's total.

    These numbers are the junctures of the sentence's positions.
    """
    return [0, *accumulate(len(letters(word)) for word in analysis.written)]


def by_position(analysis: Analysis, marks: Marks) -> dict[int, int]:
    """Convert marks from junctures to positions between written words.

    A mark that falls inside a written word is dropped.
    """
    return {k: marks[j] for k, j in enumerate(word_junctures(analysis)) if j in marks}
