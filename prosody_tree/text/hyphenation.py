"""Rejoins a word that the margin divided, as in text that was copied from a PDF.

pro-  posal        proposal             the hyphen was the typesetter's
well- known        well-known           it is the word's own
pre-  and post-    pre- and post-war    it waits for a later word

In English, the words that the bundled models know decide whether a hyphen stays. So a rare word may
keep a hyphen by mistake (*motor-cade*), or lose its own. A German compound loses its hyphen unless
a capital follows.
"""

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import SOFT_HYPHEN
from prosody_tree.text.vocabulary import is_in_vocabulary, is_known_word

_HYPHENS = "-‐"
#: Other hyphens at which a word may be divided. They stay in the word when it is rejoined.
_ALWAYS_KEPT = SOFT_HYPHEN + "\N{NON-BREAKING HYPHEN}"
_DIVIDED = regex(rf"[^\W_][{_HYPHENS}{_ALWAYS_KEPT}]$|\d–$")
_LAST_PART = regex(r"(?<![^\W_])[^\W_]+$")
_FIRST_PART = regex(r"[^\W_]+")
_ADDRESS = regex(r"://|www\.|@")
_LONGEST_WORD = 300  # characters, as in an address
_SHORTEST_PART = 3  # letters; shorter syllables are too often words by chance


def is_divided(chunk: str) -> bool:
    """Whether the last word of a line ends in a hyphen, so that it may go on in the next line.

    An en dash after a digit counts too, as in a range of pages.
    """
    return len(chunk) <= _LONGEST_WORD and _DIVIDED.search(chunk[-2:]) is not None


def rejoined(head: str, tail: str, language: Language) -> str | None:
    """Join the two halves of a word that was hyphenated at the end of a line, and return the word.

    `head` is the text after the line's last space, such as `pro-`. `tail` is the text before the
    next line's first space, such as `posal`. The result is None if they are two separate words.
    """
    stem, hyphen = head[:-1], head[-1]
    if tail[0] in _HYPHENS and _FIRST_PART.match(tail, 1):  # Czech says a real hyphen twice
        return stem + tail
    before, after = _LAST_PART.search(stem), _FIRST_PART.match(tail)
    if not (before and after):
        return None
    if hyphen == "–":
        return head + tail if tail[0].isdigit() else None
    if hyphen in _ALWAYS_KEPT or _ADDRESS.search(head):
        return head + tail
    first, second = before[0], after[0]
    if tail in language.names("text", "after_open_hyphen"):
        return stem + tail if is_in_vocabulary(first + second, language) else None
    if tail.rstrip(",") in language.names("text", "sentence_openers"):
        return None
    rest_of_head, rest_of_tail = stem[: before.start()], tail[after.end() : -1]
    in_compound = rest_of_head.endswith(tuple(_HYPHENS)) or rest_of_tail.startswith(tuple(_HYPHENS))
    return head + tail if _keeps_hyphen(first, second, in_compound, language) else stem + tail


def rejoined_across_gap(head: str, tail: str, language: Language) -> str | None:
    """Join the two halves of a hyphenated word that a blank line or a page's end separates.

    This is stricter than `rejoined`: the result is None unless the whole word is in the vocabulary.
    """
    before, after = _LAST_PART.search(head[:-1]), _FIRST_PART.match(tail)
    if before and after and tail[0].islower() and is_in_vocabulary(before[0] + after[0], language):
        return rejoined(head, tail, language)
    return None


def _keeps_hyphen(first: str, second: str, in_compound: bool, language: Language) -> bool:
    """Whether a hyphen at the end of a line is part of the word's spelling, as in *well-known*.
    `first` and `second` are the parts on each side of it.

    `in_compound` says that one of them has another hyphen beside it.
    """
    solid = first + second
    if not solid.isalpha() or min(len(first), len(second)) < 2:
        return True
    if is_in_vocabulary(solid, language):
        return False
    changes_case = not solid.isupper() and (second[0].isupper() or first[1:].isupper())
    if changes_case or is_in_vocabulary(f"{first}-{second}", language):
        return True
    if is_known_word(solid, language) or second.lower() in language.names("text", "endings"):
        return False
    if second.lower() in language.names("text", "hyphenated_endings"):
        return is_known_word(first, language)
    if first.lower() in language.names("text", "solid_prefixes") and not in_compound:
        return False
    if first.lower() in language.names("text", "hyphenated_prefixes"):
        return is_known_word(second, language) and len(second) >= _SHORTEST_PART
    if not (in_compound or language.sections["text"].get("hyphenated_compounds")):
        return False
    return all(
        is_known_word(part, language) and (in_compound or len(part) >= _SHORTEST_PART)
        for part in (first, second)
    )
