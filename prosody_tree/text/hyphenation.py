"""Rejoins a word that the margin divided, as in text that was copied from a PDF.

pro-  posal        proposal             the hyphen was the typesetter's
well- known        well-known           it is the word's own
pre-  and post-    pre- and post-war    it waits for a later word
"""

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import SOFT_HYPHEN
from prosody_tree.text.vocabulary import is_known, is_listed

_HYPHENS = "-‐"
#: A word may be divided after these too, and they always stay.
_KEPT = SOFT_HYPHEN + "\N{NON-BREAKING HYPHEN}"
_DIVIDED = regex(rf"[^\W_][{_HYPHENS}{_KEPT}]$|\d–$")
_LAST_PART = regex(r"(?<![^\W_])[^\W_]+$")
_FIRST_PART = regex(r"[^\W_]+")
_ADDRESS = regex(r"://|www\.|@")
_LONGEST_WORD = 300  # characters, as in an address
_SHORTEST_PART = 3  # letters; shorter syllables are too often words by chance


def is_divided(chunk: str) -> bool:
    """Whether the last chunk of a line may go on in the next."""
    return len(chunk) <= _LONGEST_WORD and _DIVIDED.search(chunk[-2:]) is not None


def rejoined(head: str, tail: str, language: Language) -> str | None:
    """Return one word for a divided chunk and the next line's first; None if they are two."""
    stem, hyphen = head[:-1], head[-1]
    if tail[0] in _HYPHENS and _FIRST_PART.match(tail, 1):  # Czech says a real hyphen twice
        return stem + tail
    before, after = _LAST_PART.search(stem), _FIRST_PART.match(tail)
    if not (before and after):
        return None
    if hyphen == "–":
        return head + tail if tail[0].isdigit() else None
    if hyphen in _KEPT or _ADDRESS.search(head):
        return head + tail
    first, second = before[0], after[0]
    if tail in language.names("text", "after_open_hyphen"):
        return stem + tail if is_listed(first + second, language) else None
    if tail.rstrip(",") in language.names("text", "sentence_openers"):
        return None
    beside = stem[: before.start()][-1:] + tail[after.end() : -1][:1]
    in_compound = any(sign in _HYPHENS for sign in beside)
    return head + tail if _is_own(first, second, in_compound, language) else stem + tail


def rejoined_overleaf(head: str, tail: str, language: Language) -> str | None:
    """The same across a blank line or a page's end, where only a known word is joined."""
    before, after = _LAST_PART.search(head[:-1]), _FIRST_PART.match(tail)
    if before and after and tail[0].islower() and is_listed(before[0] + after[0], language):
        return rejoined(head, tail, language)
    return None


def _is_own(first: str, second: str, in_compound: bool, language: Language) -> bool:
    """Whether the hyphen between two parts belongs to the word."""
    if not (first + second).isalpha() or min(len(first), len(second)) < 2:
        return True
    if not (first + second).isupper() and (second[0].isupper() or first[1:].isupper()):
        return not is_listed(first + second, language)
    if is_listed(first + second, language):
        return False
    if is_listed(f"{first}-{second}", language):
        return True
    if is_known(first + second, language) or second.lower() in language.names("text", "endings"):
        return False
    if second.lower() in language.names("text", "hyphenated_endings"):
        return is_known(first, language)
    if first.lower() in language.names("text", "solid_prefixes") and not in_compound:
        return False
    if first.lower() in language.names("text", "hyphenated_prefixes"):
        return is_known(second, language) and len(second) >= _SHORTEST_PART
    if not (in_compound or language.sections["text"].get("hyphenated_compounds")):
        return False
    return all(
        is_known(part, language) and (in_compound or len(part) >= _SHORTEST_PART)
        for part in (first, second)
    )
