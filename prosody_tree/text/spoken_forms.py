"""Whether some words are a way of saying a number, a symbol or an abbreviation.

There are too many ways to list, above all in a language that inflects. So a form is refused only
where the language's file shows it to be wrong: another number, or no number at all.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import letters

_DIGITS = regex(r"\d")
_WHOLE_NUMBER = regex(r"\W*(\d{1,12}|\d{1,3}(?:,\d{3}){1,3})(?:st|nd|rd|th)?\W*")
_ROMAN = regex(r"\W*[IVXLC]{1,8}\W*")
_SIGNS = "&+=@%$£€°§×#"
#: The most words that one digit, sign or letter may take to say.
_WORDS_EACH = 3


class SpokenForms:
    """The `[spoken_forms]` of a language, with the forms and numbers of its `[syllables]`."""

    def __init__(self, language: Language) -> None:
        syllables = language.sections.get("syllables", {})
        own = language.sections.get("spoken_forms", {})
        self._forms = {short: [long] for short, long in syllables.get("spoken", {}).items()}
        for short, longs in own.get("others", {}).items():
            self._forms[short] = [*self._forms.get(short, ()), *longs]
        self._values = {name: int(value) for value, name in syllables.get("numbers", {}).items()}
        self._values |= dict.fromkeys(language.names("spoken_forms", "zeros"), 0)
        ordinals = own.get("ordinals", "").split()
        self._values |= dict(zip(ordinals, sorted(set(self._values.values()) - {0}), strict=False))
        self._titles = language.names("text", "titles") | language.names("text", "abbreviations")
        listed = language.names("spoken_forms", "number_words")
        self._number_words = listed and listed | self._values.keys()
        self._fill = language.names("spoken_forms", "inside_numbers")

    def lengths(self, written: str, words: Sequence[str]) -> Iterator[int]:
        """Yield how many of the first words could together say what is written, fewest first."""
        short = letters(written).lower()
        signs = [sign for sign in written if sign in _SIGNS]
        if _DIGITS.search(written) or signs or (self._number_words and _ROMAN.fullmatch(written)):
            says = self._says_number
        elif short in self._forms or short in self._titles or re.search(r"\w\.\w", written):
            says = self._says_abbreviation
        else:
            return
        said = [letters(word).lower() for word in words[: _WORDS_EACH * (len(short) + len(signs))]]
        for count in range(1, len(said) + 1):
            if _DIGITS.search(said[count - 1]):
                return
            if says(written, said[:count]):
                yield count

    def _says_abbreviation(self, written: str, said: Sequence[str]) -> bool:
        """It is a listed form, or has the letters in order, as *drive* has those of `Dr.`"""
        short = letters(written).lower()
        if " ".join(said) in self._forms.get(short, ()):
            return True
        parts = re.findall(r"\w+", written.lower())
        return len(said) == len(parts) and all(map(re.match, map(".*".join, parts), said))

    def _says_number(self, written: str, said: Sequence[str]) -> bool:
        if not self._number_words:
            return True
        beside = [sign for sign in written if sign in _SIGNS]
        beside += re.findall(r"[^\W\d_]+", written.lower())
        allowed = {word for x in beside for form in self._forms.get(x, ()) for word in form.split()}
        allowed |= {*beside, *"".join(beside)}
        core = [word for word in said if word not in allowed or word in self._values]
        if not (_DIGITS.search(written) or _ROMAN.fullmatch(written)):
            return not core
        if not (core and self._number_words.issuperset(core) and set(core) - self._fill):
            return False
        numerals = [word for word in core if word not in self._fill]
        if (whole := _WHOLE_NUMBER.fullmatch(written)) and self._values.keys() >= set(numerals):
            values, digits = [self._values[numeral] for numeral in numerals], letters(whole[1])
            return _added(values) == int(digits) or _in_groups(values) == digits
        return True


def _added(values: Sequence[int]) -> int | None:
    """Return the one number that some numerals make, or None if they make several."""
    total = group = 0
    for value in values:
        if value > 100:
            total, group = total + (group or 1) * value, 0
        elif value == 100:
            group = (group or 1) * value
        elif group % 10 or (group % 100 and (value > 9 or group % 100 == 10)):
            return None
        else:
            group += value
    return total + group


def _in_groups(values: Sequence[int]) -> str:
    """Return the digits of numerals that are read in groups, as *nineteen eighty-four* is."""
    digits, after_tens = "", False
    for value in values:
        digits = (digits[:-1] if after_tens and 0 < value < 10 else digits) + str(value)
        after_tens = 20 <= value < 100
    return digits


@cache
def spoken_forms(language: Language) -> SpokenForms:
    """Return a language's forms, compiled once."""
    return SpokenForms(language)
