"""Finds the end of a sentence that has no space after it: `The ferry sank.The crew swam.`

Addresses, file names, initials and names in code have such stops too, and must stay whole. So a
full stop needs a word that opens sentences after it, or else a known word before it.
A name that is made of ordinary words, such as `string.Format`, is therefore divided by mistake.
"""

import re
from collections.abc import Iterator

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import EMOJI
from prosody_tree.text.silent_marks import without_marks
from prosody_tree.text.tokens import Abbreviation, tokeniser
from prosody_tree.text.vocabulary import is_known_word

#: The quotation marks, in families. A mark is closed by another of its own family.
_QUOTE_FAMILIES = ('"', "“”„", "«»", "‹›", "‘’‚'")
_QUOTES = "".join(_QUOTE_FAMILIES)
_INNER_STOP = regex(
    rf"(?<![^\W_])(?P<before>[^\W_]++)[*_)\]{_QUOTES}]{{0,4}}(?P<stop>\.|[?!]++)(?:[*_]+(?=\W))?[)\]]?"
    rf"(?P<quotes>[{_QUOTES}]{{0,2}}[)\]]?(?:{EMOJI.pattern})?[{_QUOTES}]{{0,2}})"
    r"(?P<after>[^\W\d_]++)(?![\w(])"
)
_APOSTROPHE = regex(r"(?<=\w)['’](?=\w)")
_NOT_PROSE = regex(r"[@/\\_=#<>{}]|(?i:^\W*www\.)")
_SAYABLE = regex(r"(?i)(?=.*[aeiouyáéíóúůýě]).{2,}")  # as `Rmd` is not
_LONGEST_CHUNK = 200  # characters
_END_OF_NAME = regex(
    "com|org|net|edu|gov|io|co|uk|de|cz|txt|pdf|docx?|xlsx?|[ct]sv|json|xml|html|js|py|wav|png|jpe?g"
    "|gif|zip|exe|md|tex|java|swift|ruby|praat|textgrid"
)


def split_run_ons(chunk: str, language: Language, earlier: str) -> Iterator[str]:
    """Split a string that has no spaces wherever a sentence ends inside it, and yield the pieces.

    For example, `sank.The` yields `sank.` and `The`. Every piece but the last ends a sentence.
    `earlier` is the text before `chunk` on its line, which shows whether a quotation is open.
    """
    start = position = 0
    is_prose = len(chunk) <= _LONGEST_CHUNK and not _NOT_PROSE.search(
        without_marks(chunk, language)
    )
    while is_prose and (match := _INNER_STOP.search(chunk, position)):
        position = match.start("after")
        if _ends_sentence(match, chunk[start:], language):
            marks = (k for k in range(*match.span("quotes")) if chunk[k] in _QUOTES)
            cut = next((k for k in marks if _opens(earlier + chunk[: k + 1], language)), position)
            yield chunk[start:cut]
            start = cut
    yield chunk[start:]


def _opens(text: str, language: Language) -> bool:
    """Whether the quotation mark at the end of a text opens a quotation, and does not close one.

    The same mark can do either: `«` opens in French and closes in German. So the spaces around the
    earlier marks of its family decide. If there are none, the language's usual closing marks do.
    """
    if text[-1] in "”’„‚":
        return text[-1] in "„‚"
    family = next(marks for marks in _QUOTE_FAMILIES if text[-1] in marks)
    spaced, is_open = f" {_APOSTROPHE.sub('', text)}.", None
    for mark in re.finditer(f"[{family}]", spaced):
        before, after = spaced[mark.start() - 1], spaced[mark.end()]
        if " " in (before, after):
            is_open = before == " "
        elif is_open is None:
            is_open = mark[0] not in language.names("text", "closing_quotes")
        else:
            is_open = not is_open
    return bool(is_open)


def _ends_sentence(match: re.Match[str], rest: str, language: Language) -> bool:
    """Whether a full stop, `?` or `!` with no space after it ends a sentence, as in `sank.The`.

    `match` is a match of `_INNER_STOP`. `rest` is the unspaced text that it is in, from the last
    end of a sentence onwards.
    """
    before, after = match["before"], match["after"]
    is_quoted = not set(match["quotes"]).isdisjoint(_QUOTES)
    if not after.istitle() or (_END_OF_NAME.fullmatch(after.lower()) and not is_quoted):
        return False
    opens = after in language.names("text", "sentence_openers")
    if match["stop"] != ".":
        return opens or not before.istitle() or is_quoted

    is_item = before.isdigit() and len(before) < 3 and rest.startswith(before)
    if is_item or tokeniser(language).abbreviation(before, after) is not Abbreviation.NONE:
        return is_quoted and opens
    if is_quoted:
        return True
    beyond = match.string[match.end() :]
    if len(after) == 1 and (beyond[:1] == "." or tokeniser(language).takes_number(f"{before}.")):
        return False  # an initial, or the letter of a figure
    if opens:
        return not re.match(r"\.[a-z]", beyond)
    is_dotted_name = len(re.findall(r"\.\w", rest)) > 1
    is_ordinary = before.islower() and _is_word(before, language) and _SAYABLE.fullmatch(after)
    return bool(is_ordinary) and not is_dotted_name


def _is_word(word: str, language: Language) -> bool:
    """Whether a string is an ordinary word, as opposed to a name in code such as `os`.

    The models have seen almost any two letters, so a word that short must be in the language's list
    of short words.
    """
    if len(word) < 3:
        return word.lower() in language.names("text", "short_words")
    return is_known_word(word, language)
