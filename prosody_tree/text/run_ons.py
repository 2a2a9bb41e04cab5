"""Finds the end of a sentence that has no space after it: `The ferry sank.The crew swam.`

Addresses, file names, initials and names in code have such stops too, and must stay whole. So a
full stop needs a word that opens sentences after it, or else an ordinary word before it.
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
_LONGEST_CHUNK = 200  # characters
_END_OF_NAME = regex(
    "com|org|net|edu|gov|io|co|uk|de|cz|txt|pdf|docx?|xlsx?|[ct]sv|json|xml|html|js|py|wav|png|jpe?g"
    "|gif|zip|exe|md|tex"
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
    if found["stop"] != ".":
        return True
    is_item = before.isdigit() and len(before) < 3 and rest.startswith(before)
    if is_item or tokeniser(language).abbreviation(before, after) is not Abbreviation.NONE:
        return False
    if len(after) == 1 and found.string.startswith(".", found.end()):  # an initial
        return False
    if after in language.names("text", "sentence_openers"):
        return not re.match(r"\.[a-z]", found.string[found.end() :])
    is_dotted_name = len(re.findall(r"\.\w", rest)) > 1
    return before.islower() and len(after) > 1 and not is_dotted_name and _is_word(before, language)


def _is_word(word: str, language: Language) -> bool:
    """Tell a word from a name such as `os`. With no list of the language's, only length can."""
    if len(word) < 3:
        return word in language.names("text", "short_words")
    return is_known(word, language) if language.tagger == "crf" else len(word) > 3
