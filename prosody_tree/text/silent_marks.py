"""Finds the marks in a book's text that a reader passes over: emphasis and references to notes.

    She was _not_ on the *Mary Rose*.1 It sailed at noon,† and never returned.[2]

The marks stay in the text, as tokens of their own. Taggers and parsers do not see them, so a
sentence is phrased as it would be without them. The `boosted` model counts them as punctuation.
"""

import re
from collections.abc import Callable, Iterator, Sequence

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Token
from prosody_tree.text.characters import CITATION, DASHES, HAN_LETTERS
from prosody_tree.text.tokens import Abbreviation, tokeniser

_QUOTES = "\"'“”‘’„«»‹›"
#: A run of emphasis marks. A longer run is a blank, such as `____`, or hides a word.
_RUN = r"(?<![*_])(?![*_]*(?:___|\*{4}))[*_]{1,6}+(?![*_])"
#: Raised digits. They mark a note after punctuation, a word or a year, but not in `m²` or `10³`.
_SUPERSCRIPTS = "[⁰¹²³⁴-⁹]++(?:[,⁻–][⁰¹²³⁴-⁹]++)*+"
_MARK = regex(
    rf"""
      (?<![^\s(\[{_QUOTES}{DASHES}/]) {_RUN} (?= [\w(\[{_QUOTES}…$£€¿¡] | \.\.\. )  # opening
    | (?<=[^\s(\[]) {_RUN} (?! [^\W¹²³⁴-⁹] | [({{] )                 # closing
    | (?<=[{HAN_LETTERS}]) \*{{1,3}} (?=[{HAN_LETTERS}])             # either, in Chinese
    | (?<=[^\s(\[]) [†‡]++ (?!\w)                                    # a dagger
    | (?: (?<=[^\w\s]) | (?<=_) | (?<=[^\W\d]{{3}}) | (?<=\d{{4}}) ) {_SUPERSCRIPTS}
    | (?<=\S) (?=\[) (?: (?-x:{CITATION.pattern}) | \[\^\w{{1,20}}\] )  # [12] or [^note]
    | (?<=[.,;!?”"]) \[[A-Za-z*†‡]\] (?!\w)                          # a letter in brackets
    | (?<=[.,;!?*_)\]{_QUOTES}]) (?P<number> \d{{1,3}}+ (?:[,–-]\d{{1,2}}+)*+ ) (?= [*_]* (?!\S) )
    """,
    re.VERBOSE,
)
#: A quick first test, which nearly all ordinary text fails.
_ANY_MARK = regex(r"[*_†‡\[⁰¹²³⁴-⁹\d](?<![\w\s]\d)")
#: The end of the text before a note's number: a word, and the punctuation that follows it.
_BEFORE_NUMBER = regex(
    rf"""(?: (?<![\w./\\@]) _* (?P<word> [^\W\d_]{{2,}} | (?<=['’])s ) | \d (?=[.,]?[”")]) )
         (?P<punctuation> [.,;!?*_)\]{_QUOTES}]+ ) $""",
    re.VERBOSE,
)
#: Punctuation that a note's number can follow. An ellipsis and an apostrophe are not enough.
_TAKES_A_NOTE = regex(r"(?!.*\.\.).*[.,;!?”“\"»«]")
_LONGEST_WORD = 60  # characters


def find_marks(text: str, language: Language) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each emphasis mark and each reference to a note in a text."""
    if _ANY_MARK.search(text):
        for match in _MARK.finditer(text):
            if not match["number"] or _is_note_number(match, language):
                yield match.span()


def _is_note_number(number: re.Match[str], language: Language) -> bool:
    """Whether a number that touches the punctuation before it refers to a note, as in `noon.1`.

    It does not in `3.5`, `v1.2`, `p.12` or `No.1`, nor in `Gen.1 says`, where the sentence goes on.
    A note number after a year, as in `1914.3`, is mistaken for a decimal.
    """
    text, start, end = number.string, number.start(), number.end()
    before = _BEFORE_NUMBER.search(text, max(0, start - _LONGEST_WORD), start)
    if not (before and language.spaced and _TAKES_A_NOTE.match(before["punctuation"])):
        return False
    if before["punctuation"] != ".":
        return True
    is_abbreviation = tokeniser(language).abbreviation(before["word"], "1") is not Abbreviation.NONE
    return not (is_abbreviation or text[end + 1 : end + 2].islower())


def without_marks(text: str, language: Language) -> str:
    """Return a text without its emphasis marks and its references to notes.

    >>> from prosody_tree.base.language import load_language
    >>> without_marks("_Nobody_ saw snake_case on p.12 at **noon**.3", load_language("en"))
    'Nobody saw snake_case on p.12 at noon.'
    """
    kept, position = "", 0
    for start, end in find_marks(text, language):
        kept, position = kept + text[position:start], end
    return kept + text[position:]


def tokenise_around_marks(
    text: str, language: Language, tokenise: Callable[[str], list[Token]]
) -> list[Token]:
    """Split a text into the tokens that it would have without its marks, and add the marks.

    A mark inside a token stays part of it, as the second one does in `_well_-known`.
    """
    if not (marks := list(find_marks(text, language))):
        return tokenise(text)
    hidden = {offset for start, end in marks for offset in range(start, end)}
    offsets = [offset for offset in range(len(text)) if offset not in hidden]
    tokens = []
    for token in tokenise("".join(text[offset] for offset in offsets)):
        start, end = offsets[token.start], offsets[token.end - 1] + 1
        tokens.append(token._replace(text=text[start:end], start=start))
        hidden.difference_update(range(start, end))
    tokens += [Token(text[start:end], start) for start, end in marks if start in hidden]
    return sorted(tokens, key=lambda token: token.start)


def mark_tokens(tokens: Sequence[Token], language: Language) -> set[int]:
    """Return the indices of the tokens that are emphasis marks or references to notes."""
    text = ""
    for token in tokens:
        text = text.ljust(token.start) + token.text
    marks = set(find_marks(text, language))
    return {i for i, token in enumerate(tokens) if (token.start, token.end) in marks}
