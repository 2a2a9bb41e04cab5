"""Splits a sentence into tokens, which keep the user's characters and their offsets.

A *chunk* is the text between two spaces. One chunk may hold several tokens: `didn't,` is `did`,
`n't` and a comma.
"""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import cache, lru_cache
from itertools import pairwise

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Token
from prosody_tree.text.characters import CITATION, OPENING, has_letter, plain_letters

_COMBINING = "\u0300-\u036f\u00ad\u200c\u200d\u2060"
_TOKEN = regex(
    rf"""
      (?:https?://|www\.) \S* [\w/]                    # a web address
    | (?-x:{CITATION.pattern})                         # a citation mark
    | (?: (?<![^(\["“]) (?: --? | [−.] ) )?             # a sign or point, as in -5 and .txt,
      [^\W_] [\w{_COMBINING}]*                             # a word or number,
      (?: (?: [-‐‑'’./&@\\+] | (?<=\d)[,:–‒](?=\d) )   # with what joins it to more
          \w [\w{_COMBINING}]*
        | \( [a-z]{{1,3}} \) )*                        # an optional ending, as in form(s),
      (?: -$ )?                                        # and the hyphen of "pre- and post-war"
    | [.!?…]+ | -+ | ([^\s])\1*                        # a run of punctuation
    """,
    re.VERBOSE,
)
_DOTTED = regex(r"[^\W\d_]{1,2}(\.[^\W\d_]{1,2})+")
_CHUNK = regex(rf"(?:{CITATION.pattern}|[^ ])+")
#: The number of a page, a figure or a volume: 12, S2, IV, iii, B.
_NUMERAL = regex(r"[A-Z]?\d|(?:[IVXLC]+|[ivx]{2,}|[B-H])(?![\w'’])")
#: A stand-in for any following chunk that is not a numeral. It lets more calls share the cache.
_ANY_WORD = "a"
_ORDINAL = regex(r"\d\d?|[IVX]{1,5}")
_LATIN_PAIR = regex("[A-Za-z0-9]{2}")
_CLOSES_LEFT = regex(r"[,.;:!?%)\]}…]+|''|[”’]|n['’]t|['’](s|d|m|ll|re|ve)?", re.IGNORECASE)


class Abbreviation(Enum):
    """The three kinds of word before a full stop, for tokenising and for splitting sentences.

    A word is no abbreviation, or an abbreviation that may end a sentence, or one that never does.
    """

    NONE = auto()
    MAYBE_FINAL = auto()
    NEVER_FINAL = auto()


class Tokeniser:
    """Splits sentences into tokens, in a language that puts spaces between words.

    Its lists of abbreviations and clitics come from the `[text]` section of the language file.
    """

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
        self._split_cached = lru_cache(30_000)(self._split_chunk)

    def abbreviation(self, stem: str, following: str) -> Abbreviation:
        """Classify `stem` as an abbreviation or not, given that a full stop comes after it.

        `following` is the next chunk of text. It matters for `No.`, which is an abbreviation only
        before a number.
        """
        lower = plain_letters(stem).lower()
        has_number = lower in self._before_numbers and self._is_number_after(stem, following)
        if has_number or lower in self._titles:
            return Abbreviation.NEVER_FINAL
        initial = len(stem) == 1 and stem.isalpha() and stem not in self._not_initials
        ordinal = self._ordinal_dot and _ORDINAL.fullmatch(stem)
        if initial or ordinal or lower in self._abbreviations or _DOTTED.fullmatch(stem):
            return Abbreviation.MAYBE_FINAL
        return Abbreviation.NONE

    def takes_number(self, chunk: str) -> bool:
        """Whether a word is an abbreviation that usually stands before a number, such as `No.`."""
        return chunk.endswith(".") and chunk[:-1].lower().lstrip("([") in self._before_numbers

    def _is_number_after(self, stem: str, following: str) -> bool:
        """Whether the chunk that follows an abbreviation such as `No.` or `Fig.` is a number.

        If the abbreviation may also be an ordinary word, only digits count. So there is no Roman
        numeral in "I said no. I left".
        """
        if stem.lower() in self._also_words and (stem.islower() or following.rstrip(".,") == "I"):
            return following[:1].isdigit()
        return _NUMERAL.match(following) is not None

    def __call__(self, text: str, goes_on: bool = False) -> list[Token]:
        """Split a sentence into tokens.

        `goes_on` says that the text is only part of a sentence, and that more words follow it.
        """
        tokens = []
        start = 0
        chunks = _CHUNK.findall(text) if "[" in text else text.split(" ")
        after_last = _ANY_WORD if goes_on else ""
        for chunk, following in pairwise([*chunks, after_last]):
            # Only a chunk with a full stop depends on what follows it.
            ahead = ""
            if following and "." in chunk:
                ahead = following if _NUMERAL.match(following) else _ANY_WORD
            for piece in self._split_cached(chunk, ahead):
                tokens.append(Token(piece, start))
                start += len(piece)
            start += 1
        return tokens

    def split_leaf(self, leaf: str) -> list[str]:
        """Split an untagged leaf of a tree into tokens: `didn't,` gives `did`, `n't` and `,`.

        Only clitics and closing punctuation are split off. Any other leaf stays one token.
        """
        first, *rest = self._split_cached(leaf, _ANY_WORD)
        if self._is_neutral and not set("".join(rest)) <= set(",.;?!"):
            return [leaf]  # in another spelling, a colon or an apostrophe may be a letter
        return [first, *rest] if all(map(_CLOSES_LEFT.fullmatch, rest)) else [leaf]

    def _split_chunk(self, chunk: str, ahead: str) -> list[str]:
        """Split the text between two spaces into tokens: `didn't,` gives `did`, `n't` and `,`.

        `ahead` stands for the text after the next space. It is empty at the end of the sentence.
        """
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
        """Whether a full stop is part of the token before it, as in `Dr.`.

        At the very end of a sentence, only an abbreviation with an inner stop keeps it, such as
        `p.m.`.
        """
        is_abbreviation = self.abbreviation(stem, ahead) is not Abbreviation.NONE
        return is_abbreviation and (goes_on or "." in stem)


#: Returns the `Tokeniser` of a language, which is built only once.
tokeniser = cache(Tokeniser)


def plain_words(tokens: Iterable[Token]) -> list[str]:
    """Return the tokens' texts in plain letters, for a tagger or a parser.

    Ligatures are expanded and soft hyphens removed. A token that this would leave empty is
    unchanged.
    """
    return [plain_letters(token.text) or token.text for token in tokens]


def with_offsets(text: str, tokens: Iterable[Token]) -> tuple[Token, ...]:
    """Return copies of some tokens, each with `start` set to its character offset in a text.

    The result is empty unless the text consists of exactly these tokens, with or without a space
    between them.
    """
    placed, offset = [], 0
    for token in tokens:
        if text.startswith(" ", offset):
            offset += 1
        if not text.startswith(token.text, offset):
            return ()
        placed.append(token._replace(start=offset))
        offset += len(token.text)
    return tuple(placed) if offset == len(text) else ()


def detokenise(tokens: Iterable[Token], spaced: bool) -> tuple[str, tuple[Token, ...]]:
    """Detokenise: join bare tokens into a text, and return it with the tokens at their offsets.

    Punctuation and clitics are attached to their words. If the language is not `spaced`, only words
    in Latin letters or digits get a space between them.
    """
    joined, placed = "", list[Token]()
    glued, quoting = True, False
    for token in tokens:
        text = token.text
        quote_opens = text == '"' and (token.tag == "``" or (token.tag != "''" and not quoting))
        opens = quote_opens or text[0] in OPENING or text in "$£€#"
        joins = token.tag == "HYPH"
        closes = not quote_opens and (_CLOSES_LEFT.fullmatch(text) or text == '"')
        if not (glued or closes or joins) and (spaced or _LATIN_PAIR.match(joined[-1] + text[0])):
            joined += " "
        placed.append(token._replace(start=len(joined)))
        joined += text
        glued = joins or (opens and not has_letter(text))
        quoting = quote_opens if text == '"' else quoting
    return joined, tuple(placed)
