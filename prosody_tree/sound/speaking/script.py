"""What a voice is to say: a sentence, divided into stretches at its breaks."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.sound.transcript import words_of
from prosody_tree.text.characters import letters
from prosody_tree.text.marks import BREAK
from prosody_tree.text.splitting import split_sentences

_PRIMARY = 3


class Stretch(NamedTuple):
    """Some written words that are said with no pause, and the strength of the break after them.

    The strength is 0 at the end of the sentence.
    """

    words: list[str]
    strength: int


class Script(NamedTuple):
    """What a synthesiser is to say: one sentence, with its words grouped between its breaks."""

    sentence: Sentence
    stretches: list[Stretch]
    language: Language


def script_of(phrasing: Phrasing) -> Script:
    """Group a phrasing's words between its breaks, and return that `Script` for a synthesiser.

    A tertiary boundary is no break, and so is not heard.
    """
    analysis = analysis_of(phrasing)
    breaks = {b.position: b.strength for b in phrasing.boundaries if b.strength >= BREAK}
    return Script(analysis.sentence, _stretches(list(phrasing.words), breaks), analysis.language)


def script_as_marked(sentence: Sentence, language: Language) -> Script:
    """Return the script of a sentence with the user's own marks.

    A line of marked text may hold several sentences. The end of each counts as a primary boundary.
    """
    words = [word.text for word in words_of([sentence], language)]
    sizes = accumulate(len(letters(word)) for word in words)
    positions = {size: position for position, size in enumerate(sizes, 1)}
    ends = accumulate(len(letters(s.text)) for s in split_sentences([sentence.text], language))
    strengths = dict.fromkeys(ends, _PRIMARY)
    strengths |= {len(letters(sentence.text[:offset])): s for offset, s in sentence.marks}
    breaks = {}
    for juncture, strength in strengths.items():
        if strength >= BREAK and juncture:
            # A mark inside a written word moves to the end of that word.
            breaks[positions[min(size for size in positions if size >= juncture)]] = strength
    breaks.pop(len(words), None)
    return Script(sentence, _stretches(words, breaks), language)


def _stretches(words: list[str], breaks: dict[int, int]) -> list[Stretch]:
    """Divide some words at their breaks, given as the strength at each position."""
    edges = pairwise([0, *sorted(breaks), len(words)])
    return [Stretch(words[start:end], breaks.get(end, 0)) for start, end in edges]
