"""A sentence to tokens, which keep the user's characters and their offsets."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import cache, lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Token
from prosody_tree.text.characters import CITATION, OPENING, has_letter, plain_letters

_MARKS = "\u0300-\u036f\u00ad\u200c\u200d\u2060"
_TOKEN = regex(
    rf"""
      (?:https?://|www\.) \S* [\w/]                    # a web address
    | (?-x:{CITATION.pattern})                         # a citation mark
    | (?: (?<![^(\["“]) (?: --? | [−.] ) )?             # a sign or point, as in -5 and .txt,
      [^\W_] [\w{_MARKS}]*                             # a word or number,
      (?: (?: [-‐‑'’./&@\\+] | (?<=\d)[,:–](?=\d) )    # with what joins it to more
          \w [\w{_MARKS}]*
        | \( [a-z]{{1,3}} \) )*                        # an optional ending, as in form(s),
      (?: -$ )?                                        # and the hyphen of "pre- and post-war"
    | [.!?…]+ | -+ | ([^\s])\1*                        # a run of punctuation
    """,
    re.VERBOSE,
)
_DOTTED = regex(r"[^\W\d_]{1,2}(\.[^\W\d_]{1,2})+")
_CHUNK = regex(rf"(?:{CITATION.pattern}|[^ ])+")
#: What numbers a page, a figure or a volume: 12, S2, IV, iii, B.
_NUMERAL = regex(r"[A-Z]?\d|(?:[IVXLC]+|[ivx]{2,}|[B-H])(?![\w'’])")
_ORDINAL = regex(r"\d\d?|[IVX]{1,5}")
_CLOSES_LEFT = regex(r"[,.;:!?%)\]}…]+|''|[”’]|n['’]t|['’](s|d|m|ll|re|ve)?", re.IGNORECASE)


class Abbreviation(Enum):
    """Whether a word keeps its full stop, and whether that stop can end a sentence too."""

    NONE = auto()
    MAYBE_FINAL = auto()
    NEVER_FINAL = auto()


class Tokeniser:
    """Splits text that is written with spaces, by the `[text]` section of a language."""

    def __init__(self, language: Language) -> None:
        self._is_neutral = language.is_neutral
        self._titles = language.names("text", "titles")
        self._abbreviations = language.names("text", "abbreviations")
        self._before_numbers = language.names("text", "before_numbers")
        self._also_words = language.names("text", "also_words")
        self._not_initials = language.names("text", "not_initials")
        self._ordinal_dot = bool(language.sections["text"].get("ordinal_dot"))
        clitics = language.sections["text"].get("clitics", "(?!)")
        self._clitic = re.compile(f"(?<=.)(?:{clitics})$", re.IGNORECASE)
        self._pieces = lru_cache(30_000)(self._split_chunk)

    def abbreviation(self, stem: str, following: str) -> Abbreviation:
        """Say whether a full stop after `stem` belongs to it."""
        lower = plain_letters(stem).lower()
        if lower in self._titles or (
            lower in self._before_numbers and self._numbers(stem, following)
        ):
            return Abbreviation.NEVER_FINAL
        initial = len(stem) == 1 and stem.isalpha() and stem not in self._not_initials
        ordinal = self._ordinal_dot and _ORDINAL.fullmatch(stem)
        if initial or ordinal or lower in self._abbreviations or _DOTTED.fullmatch(stem):
            return Abbreviation.MAYBE_FINAL
        return Abbreviation.NONE

    def takes_number(self, chunk: str) -> bool:
        """Whether this is an abbreviation that a number follows, such as `No.`."""
        return chunk.endswith(".") and chunk[:-1].lower().lstrip("([") in self._before_numbers

    def _numbers(self, stem: str, following: str) -> bool:
        """After what may be an ordinary word, only digits are sure: "I said no. I left"."""
        if stem.lower() in self._also_words and (stem.islower() or following.rstrip(".,") == "I"):
            return following[:1].isdigit()
        return _NUMERAL.match(following) is not None

    def __call__(self, text: str, goes_on: bool = False) -> list[Token]:
        """Split a sentence, or a piece of one that `goes_on`."""
        tokens = []
        start = 0
        chunks = _CHUNK.findall(text) if "[" in text else text.split(" ")
        for chunk, following in zip(chunks, [*chunks[1:], "a" * goes_on], strict=True):
            # Only a chunk with a full stop depends on what follows it.
            ahead = ""
            if following and "." in chunk:
                ahead = following if _NUMERAL.match(following) else "a"
            for piece in self._pieces(chunk, ahead):
                tokens.append(Token(piece, start))
                start += len(piece)
            start += 1
        return tokens

    def split_leaf(self, leaf: str) -> list[str]:
        """Split only the clitics and closing punctuation off a word that a tree left untagged."""
        first, *rest = self._pieces(leaf, "a")
        if self._is_neutral and not set("".join(rest)) <= set(",.;?!"):
            return [leaf]  # in another spelling, a colon or an apostrophe may be a letter
        return [first, *rest] if all(map(_CLOSES_LEFT.fullmatch, rest)) else [leaf]

    def _split_chunk(self, chunk: str, ahead: str) -> list[str]:
        pieces: list[str] = []
        for match in _TOKEN.finditer(chunk):
            piece = match[0]
            goes_on = bool(ahead) or match.end() < len(chunk)
            if piece == "." and pieces and self._keeps_stop(pieces[-1], ahead, goes_on):
                pieces[-1] += "."
            elif clitic := self._clitic.search(piece):
                pieces += [piece[: clitic.start()], clitic[0]]
            else:
                pieces.append(piece)
        return pieces

    def _keeps_stop(self, stem: str, ahead: str, goes_on: bool) -> bool:
        is_abbreviation = self.abbreviation(stem, ahead) is not Abbreviation.NONE
        return is_abbreviation and (goes_on or "." in stem)


@cache
def tokeniser(language: Language) -> Tokeniser:
    """Return a language's tokeniser, compiled once."""
    return Tokeniser(language)


def plain_words(tokens: Iterable[Token]) -> list[str]:
    """Return the tokens as a tagger or a parser should see them, and none of them empty."""
    return [plain_letters(token.text) or token.text for token in tokens]


def placed_in(text: str, tokens: Iterable[Token]) -> tuple[Token, ...]:
    """Give the tokens their offsets in a text; empty if it is not made of just these tokens."""
    placed, offset = [], 0
    for token in tokens:
        offset += text.startswith(" ", offset)
        if not text.startswith(token.text, offset):
            return ()
        placed.append(token._replace(start=offset))
        offset += len(token.text)
    return tuple(placed) if offset == len(text) else ()


def lay_out(tokens: Iterable[Token], spaced: bool) -> tuple[str, tuple[Token, ...]]:
    """Restore the text of input that came as bare tokens, and give each token its offset."""
    pieces: list[str] = []
    placed: list[Token] = []
    offset, glued, quoting = 0, True, False
    for token in tokens:
        text = token.text
        quote_opens = text == '"' and (token.tag == "``" or (token.tag != "''" and not quoting))
        opens = quote_opens or text[0] in OPENING or text in "$£€#"
        joins = token.tag == "HYPH"
        closes = not quote_opens and (_CLOSES_LEFT.fullmatch(text) or text == '"')
        latin = bool(pieces) and _is_latin(pieces[-1][-1]) and _is_latin(text[0])
        if not (glued or closes or joins) and (spaced or latin):
            pieces.append(" ")
            offset += 1
        placed.append(token._replace(start=offset))
        pieces.append(text)
        offset += len(text)
        glued = joins or (opens and not has_letter(text))
        quoting = quote_opens if text == '"' else quoting
    return "".join(pieces), tuple(placed)


def _is_latin(character: str) -> bool:
    return character.isascii() and character.isalnum()
