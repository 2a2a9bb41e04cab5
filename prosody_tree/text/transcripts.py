"""Recognises the labels that aligners and transcribers use for silence, noise and unknown words."""

import re

from prosody_tree.base.regexes import regex

#: The label that an aligner writes for a word that its dictionary lacks.
UNKNOWN_WORD = regex(r"[<\[](unk|unknown|oov)[>\]]|spn", re.IGNORECASE)
_SILENCE = regex(r"|!?sil|sp|pau|h?#|_+|\*+|brth|ssil", re.IGNORECASE)
_NOISE = regex(r"<[^<>]*>|\[[^][]*\]|\{[^{}]*\}|\+[A-Z]+\+|\+\+[A-Z]+\+\+|(?i:%hesitation)")
_LAUGHED = regex(r"[<\[]laugh(?:ter)?-(.+)[>\]]|\(\((.+)\)\)", re.IGNORECASE)


def spoken_words(label: str) -> str:
    """Return the spoken words in a transcript's label, without its marks for noise.

    The result is empty if the label is only silence or noise.

    >>> [spoken_words(label) for label in ("sil", "well <cough>", "[laughter-yes]", "<unk>")]
    ['', 'well', 'yes', '<unk>']
    """
    if laughed := _LAUGHED.fullmatch(label):
        return laughed[1] or laughed[2]
    spoken = " ".join(_NOISE.sub(_keep_unknown_word, label).split())
    return "" if _SILENCE.fullmatch(spoken) else spoken


def _keep_unknown_word(noise: re.Match[str]) -> str:
    """Return the replacement for a mark of noise: nothing, unless it stands for an unknown word."""
    return noise[0] if UNKNOWN_WORD.fullmatch(noise[0]) else ""
