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
from prosody_tree.text.vocabulary import is_known

_STOP = regex(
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


def divided(chunk: str, language: Language, is_quoting: bool) -> Iterator[str]:
    """Yield the pieces of a chunk; all but the last end a sentence.

    `is_quoting` says whether a straight quotation mark is open, so that the next one closes.
    """
    start = at = 0
    is_prose = len(chunk) <= _LONGEST_CHUNK and not _NOT_PROSE.search(chunk)
    while is_prose and (found := _STOP.search(chunk, at)):
        at = found.start("after")
        if _is_end(found, chunk[start:], language):
            closes = is_quoting != bool(chunk.count('"', 0, found.start("quote")) % 2)
            cut = found.start("after_opening" if closes else "quote")
            yield chunk[start:cut]
            start = cut
    yield chunk[start:]


def _is_end(found: re.Match[str], rest: str, language: Language) -> bool:
    before, after = found["before"], found["after"]
    if not after.istitle() or _END_OF_NAME.fullmatch(after.lower()):
        return False
    opens = after in language.names("text", "sentence_openers")
    if found["stop"] != ".":
        return opens or not before.istitle() or bool(found["quote"])
    words = tokeniser(language)
    is_item = before.isdigit() and len(before) < 3 and rest.startswith(before)
    if is_item or words.abbreviation(before, after) is not Abbreviation.NONE:
        return False
    beyond = found.string[found.end() :]
    if len(after) == 1 and (beyond.startswith(".") or words.takes_number(f"{before}.")):
        return False  # an initial, or the letter of a figure
    if opens:
        return not re.match(r"\.[a-z]", beyond)
    is_dotted_name = len(re.findall(r"\.\w", rest)) > 1
    is_ordinary = before.islower() and _is_word(before, language) and _SAYABLE.fullmatch(after)
    return bool(is_ordinary) and not is_dotted_name


def _is_word(word: str, language: Language) -> bool:
    """Tell a word from a name such as `os`. Almost any two letters have been seen."""
    if len(word) < 3:
        return word.lower() in language.names("text", "short_words")
    return is_known(word, language)
