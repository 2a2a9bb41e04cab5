"""Finds the headings and scene breaks of a book, where no blank line need set them off.

    Chapter 1                          a heading, which is a sentence of its own
    The ferry left at dawn, and
    nobody saw it go.
    * * *                              a scene break, which is not spoken
    Morning came.

Any other line break is only a space, because prose is often wrapped at the margin.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import CLOSING, DASHES, has_letter, normalise
from prosody_tree.text.silent_marks import without_marks

#: A line of ornaments: stars, rules, bullets, fleurons and geometric shapes, or `-o-o-`.
ORNAMENTS = regex(
    rf"[{DASHES}*＊∗_=~～#+§•·⋆⁂※═\u25a0-\u25ff★☆\u2720-\u2767 ]+|(-+[oO0])+-+|o[O0]o"
)
_ENDS_SENTENCE = regex(rf"[.!?…。！？][{re.escape(CLOSING)}]*$")
#: The number of a chapter, in figures or as a Roman numeral.
_NUMBER = r"(?:\d{1,3}(?:\.\d{1,2})*|(?-i:[IVXLC]+|[ivxl]+|[A-H]))"
_LONGEST_HEADING = 80  # characters
_LONGEST_TITLE = 40  # characters, in a heading with no such word as "Chapter"
#: The longest word that a title leaves in lower case, such as *with*.
_LONGEST_MINOR_WORD = 4
#: The characters that must be left over on a line, to show that the margin did not end it.
_SPARE_ROOM = 10


def laid_out(lines: Iterable[str], language: Language) -> Iterator[tuple[int, str]]:
    """Yield each line of a book as (line number, text), with blank lines added around headings.

    The text is normalised, and a scene break such as `* * *` becomes a blank line. A line that may
    be a heading is held until the next is read.
    """
    previous, held, after_heading = "", "", False
    number = 0
    for number, line in enumerate(map(normalise, lines), 1):
        if held:
            after_heading = _is_heading(held, line, after_heading, language)
            texts = ["", held, ""] if after_heading else [held]
            yield from ((number - 1, text) for text in texts)
            previous = "" if after_heading else held
        else:
            after_heading = False
        held = ""
        if ORNAMENTS.fullmatch(line) and _is_scene_break(line, previous, language):
            yield number, (previous := "")
        elif _may_be_heading(line, language) and _is_finished(previous, language):
            held = line
        else:
            yield number, (previous := line)
    if held:
        yield number, held


def _is_finished(line: str, language: Language) -> bool:
    """Whether a line is blank or ends in a stop, so that no sentence need go on from it."""
    return not line or _ENDS_SENTENCE.search(without_marks(line[-40:], language)) is not None


def _is_scene_break(ornaments: str, previous: str, language: Language) -> bool:
    """Whether a line of ornaments divides the text.

    In the middle of a sentence, a dash or a blank such as `____` may only have been wrapped.
    """
    is_a_rule = len(ornaments) > 2 and "_" not in ornaments
    return is_a_rule or _is_finished(previous, language)


def _may_be_heading(line: str, language: Language) -> bool:
    """Whether a line has the form of a heading, whatever the lines around it."""
    if len(line) > _LONGEST_HEADING:
        return False
    text = without_marks(line, language)
    return bool(_named_heading(language).fullmatch(text)) or _is_bare_title(text)


def _is_heading(line: str, following: str, after_heading: bool, language: Language) -> bool:
    """Whether a line that has the form of a heading is one, given the line that follows it.

    `after_heading` says that the line before was a heading, so that this one may be its title.
    """
    line, following = without_marks(line, language), without_marks(following, language)
    first_word = re.search(r"[^\W_]+", following)
    if first_word and first_word[0][0].islower():
        return False
    word = first_word[0] if first_word else ""
    has_room = len(line) + len(word) + _SPARE_ROOM <= len(following)
    if named := _named_heading(language).fullmatch(line):
        title = named["title"]
        return not title or _is_title(title) or bool(named["separator"] and (has_room or not word))
    if (named := _named_heading(language).fullmatch(following)) and not named["title"]:
        return line.isupper() or after_heading
    opens = word in language.names("text", "sentence_openers") or not following[:1].isalnum()
    stands_out = not any(map(str.islower, line)) and not following.isupper()
    return has_room and (opens or stands_out or after_heading)


def _is_bare_title(line: str) -> bool:
    """Whether a line could be a heading with no such word as "Chapter": `The Storm`, or `XII`."""
    is_cased = line.upper() != line.lower() or line.isdecimal()
    return len(line) <= _LONGEST_TITLE and is_cased and line[-1:].isalnum() and _is_title(line)


def _is_title(text: str) -> bool:
    """Whether a text is capitalised as a title is, and does not break off at a comma or a stop."""
    words = [word for word in text.split() if has_letter(word)]
    if not words or words[0][0].islower() or words[-1][0].islower() or text[-1] in ",;，、":
        return False
    has_inner_stop = re.search(r"[.!?] |[。！？].", text) is not None
    minor = (word for word in words if word[0].islower())
    return not has_inner_stop and all(len(word) <= _LONGEST_MINOR_WORD for word in minor)


@cache
def _named_heading(language: Language) -> re.Pattern[str]:
    """Return the pattern of a heading such as `Chapter 1: The Storm`, from the language file."""
    name = language.sections["text"].get("heading", "(?!)").replace("NUMBER", _NUMBER)
    title = rf"(?: (?: \s? (?P<separator>[.:：、{DASHES}]+) \s? | \s ) (?P<title> \S.* ) | [.:] )?"
    return re.compile(f"(?:{name}) {title}", re.IGNORECASE | re.VERBOSE)
