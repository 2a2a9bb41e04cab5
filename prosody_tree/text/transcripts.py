"""What aligners and transcribers write for silence, noise and words that they do not know."""

import re

from prosody_tree.base.regexes import regex

#: What an aligner writes for a word that its dictionary lacks.
UNKNOWN_WORD = regex(r"[<\[](unk|unknown|oov)[>\]]|spn", re.IGNORECASE)
_SILENCE = regex(r"|!?sil|sp|pau|h?#|_+|\*+|brth|ssil", re.IGNORECASE)
_NOISE = regex(r"<[^<>]*>|\[[^][]*\]|\{[^{}]*\}|\+[A-Z]+\+|\+\+[A-Z]+\+\+|(?i:%hesitation)")
_LAUGHED = regex(r"[<\[]laugh(?:ter)?-(.+)[>\]]|\(\((.+)\)\)", re.IGNORECASE)


def spoken_in(label: str) -> str:
    """Return the words of a label; the empty string if it is only silence or noise.

    >>> [spoken_in(label) for label in ("sil", "well <cough>", "[laughter-yes]", "<unk>")]
    ['', 'well', 'yes', '<unk>']
    """
    if laughed := _LAUGHED.fullmatch(label):
        return laughed[1] or laughed[2]
    spoken = " ".join(_NOISE.sub(_if_unknown, label).split())
    return "" if _SILENCE.fullmatch(spoken) else spoken


def _if_unknown(noise: re.Match[str]) -> str:
    return noise[0] if UNKNOWN_WORD.fullmatch(noise[0]) else ""
