"""Finds the end of a sentence that has no space after it: `The ferry sank.The crew swam.`

Addresses, file names, initials and names in code have such stops too, and must stay whole. So a
full stop needs a word that opens sentences after it, or else a known word before it.
"""

import re
from collections.abc import Iterator

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import EMOJI
from prosody_tree.text.tokens import Abbreviation, tokeniser
from prosody_tree.text.vocabulary import is_known_word

_INNER_STOP = regex(
    rf"(?<![^\W_])(?P<before>[^\W_]++)[)\]”’]?(?P<stop>\.|[?!]++)[)\]”’]?(?:{EMOJI.pattern})?"
    r"""(?P<quote>"?)(?P<after_opening>[“‘]?(?P<after>[^\W\d_]++))(?![\w(])"""
)
_NOT_PROSE = regex(r"[@/\\_=#<>{}]|(?i:^\W*www\.)")
_SAYABLE = regex(r"(?i)(?=.*[aeiouyáéíóúůýě]).{2,}")  # as `Rmd` is not
_LONGEST_CHUNK = 200  # characters
_END_OF_NAME = regex(
    "com|org|net|edu|gov|io|co|uk|de|cz|txt|pdf|docx?|xlsx?|[ct]sv|json|xml|html|js|py|wav|png|jpe?g"
    "|gif|zip|exe|md|tex|java|swift|ruby|praat|textgrid"
)


def split_run_ons(chunk: str, language: Language, is_quoting: bool) -> Iterator[str]:
    """Split a chunk of text wherever a sentence ends inside it with no space.

    For example, `sank.The` yields `sank.` and `The`. Every piece but the last ends a sentence.

    `is_quoting` says whether a straight quotation mark is open, so that the next one closes.
    """
    start = position = 0
    is_prose = len(chunk) <= _LONGEST_CHUNK and not _NOT_PROSE.search(chunk)
    while is_prose and (match := _INNER_STOP.search(chunk, position)):
        position = match.start("after")
        if _ends_sentence(match, chunk[start:], language):
            closes = is_quoting != bool(chunk.count('"', 0, match.start("quote")) % 2)
            cut = match.start("after_opening" if closes else "quote")
            yield chunk[start:cut]
            start = cut
    yield chunk[start:]


def _ends_sentence(match: re.Match[str], rest: str, language: Language) -> bool:
    """Whether a full stop, `?` or `!` in the middle of a chunk ends a sentence.

    `match` is a match of `_INNER_STOP`. `rest` is the chunk from the last cut onwards.
    """
    before, after = match["before"], match["after"]
    if not after.istitle() or _END_OF_NAME.fullmatch(after.lower()):
        return False
    opens = after in language.names("text", "sentence_openers")
    if match["stop"] != ".":
        return opens or not before.istitle() or bool(match["quote"])

    is_item = before.isdigit() and len(before) < 3 and rest.startswith(before)
    if is_item or tokeniser(language).abbreviation(before, after) is not Abbreviation.NONE:
        return False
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
