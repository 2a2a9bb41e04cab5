"""Tests and conversions for characters in any language: letters, white space and punctuation."""

import unicodedata
from functools import lru_cache

from prosody_tree.base.regexes import regex

OPENING = frozenset("([{（【《「『〈“‘„‚«‹¿¡`")
CLOSING = ")]}）】》」』〉”’\"'»«›‹“‘"
#: The em dash, and the characters that are typed in its place, such as the box-drawing line `─`.
LONG_DASHES = "—―─━⎯⸺⸻﹘╌╍┄┅"
#: Every kind of dash, written for use in a character class.
DASHES = rf"\-–‒{LONG_DASHES}"
#: The kinds of punctuation that speech marks with a boundary. Quotation marks are not among them.
PUNCTUATION = {
    "comma": regex(r"[,，、]+"),
    "dash": regex(f"[{DASHES}]+"),
    "bracket": regex(r"[][(){}（）【】]+"),
    "stop": regex(r"[.;:!?…。；：！？]+"),
}
_HAN = "\u3000-\u303f\u3400-\u9fff\uff00-\uffef"
HAN_LETTERS = "\u3400-\u9fff"
#: A reference to a note or a source, which a reader passes over: [3], [4, 7-9], [2011], ¹².
CITATION = regex(
    r"\[(?:(?:note )?\d{1,4}[a-z]?(?:[,;–-] ?\d{1,4}){0,30}|citation needed)\]|[⁰¹²³⁴-⁹]+"
)
SOFT_HYPHEN = "\u00ad"
#: A run of emoji, with their joiners and variation selectors, or an emoticon such as :-).
EMOJI = regex(
    "[\u2600-\u27bf\u2b00-\u2bff\u231a-\u23ae\u23b0-\u23ff\U0001f000-\U0001faff\U000e0020-\U000e007f"
    r"\u200d\ufe0f]++|[:;]-?[)(DP]++(?!\w)"
)
#: Ligatures, and the styled letters of mathematics.
_TYPESET = [*range(0xFB00, 0xFB07), 0x132, 0x133, 0x17F, *range(0x1D400, 0x1D800)]
_AS_PLAIN = {code: unicodedata.normalize("NFKC", chr(code)) for code in _TYPESET} | str.maketrans(
    {SOFT_HYPHEN: "", "\u2060": "", "‐": "-", "‑": "-", "‒": "–"} | dict.fromkeys(LONG_DASHES, "—")
)
_BREAK_IN_HAN = regex(rf"(?<=[{_HAN}]) (?=[{_HAN}])")
#: A Chinese character or punctuation mark, which takes no space.
HAN_OR_PUNCTUATION = regex(f"[{_HAN}]")
_HAN_LETTER = regex(f"[{HAN_LETTERS}]")
#: The scripts that put no space between words: Thai, Lao, Tibetan, Burmese, Khmer, kana and Han.
UNSPACED_SCRIPT = regex(f"[\u0e00-\u109f\u1780-\u17ff\u3040-\u30ff{_HAN}]")
_INVISIBLE = regex("[\ufeff\u200b]")
_LETTER = regex(r"[^\W_]")
_UNWRITABLE = regex("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def normalise(text: str) -> str:
    """Return text with its accents composed (NFC), and each run of white space as one space.

    Zero-width spaces and byte-order marks are removed. Nothing else changes.
    """
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def plain_letters(text: str) -> str:
    """Replace ligatures, styled letters, special hyphens and dashes with plain characters.

    This is for looking a word up. Output keeps the user's own text.

    >>> plain_letters("ofﬁ\N{SOFT HYPHEN}cer")
    'officer'
    """
    return text if text.isascii() else text.translate(_AS_PLAIN)


def unspace(text: str) -> str:
    """Remove the spaces between Chinese characters."""
    return _BREAK_IN_HAN.sub("", text)


def has_letter(text: str) -> bool:
    """Whether a text has a letter or a digit, and so something to say."""
    return _LETTER.search(text) is not None


def is_spoken(token: str) -> bool:
    """Whether a token is a word: it has a letter or a digit, and is no citation mark."""
    return token.isalpha() or (has_letter(token) and not CITATION.fullmatch(token))


def is_spoken_sign(token: str) -> bool:
    """Whether a token with no letter is read out, as `&`, `$` and `%` are."""
    are_signs = all(c in "&%‰#§@％" or unicodedata.category(c)[0] == "S" for c in token)
    return are_signs and "`" not in token


def letters(text: str) -> str:
    """Return only the letters and digits of a text. A ligature becomes its separate letters."""
    return "".join(_LETTER.findall(plain_letters(text)))


def letter_offsets(text: str) -> list[int]:
    """Return the offset in a text of each letter and digit. A ligature's letters share one."""
    return [match.start() for match in _LETTER.finditer(text) for _ in plain_letters(match[0])]


def printable(text: str) -> str:
    """Replace with U+FFFD the control characters that XML and similar formats cannot hold."""
    return _UNWRITABLE.sub("\ufffd", text)


@lru_cache(1024)
def punctuation_kind(token: str) -> str:
    """Return a token's kind of punctuation: `comma`, `dash`, `bracket` or `stop`.

    The result is empty for any other token.
    """
    return next((kind for kind, pattern in PUNCTUATION.items() if pattern.fullmatch(token)), "")


def is_han(text: str) -> bool:
    """Whether the text has a Chinese character."""
    # The pattern is slow to compile, and plain English never needs it.
    return not text.isascii() and _HAN_LETTER.search(text) is not None
