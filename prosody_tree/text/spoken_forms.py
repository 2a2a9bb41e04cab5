"""Decides whether some spoken words are a way of saying a number, a symbol or an abbreviation.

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
    """Matches written numbers, symbols and abbreviations to the words that say them aloud.

    It uses the `[spoken_forms]` section of a language file, and the spoken forms and names of
    numbers in `[syllables]`.
    """

    def __init__(self, language: Language) -> None:
        syllables = language.sections.get("syllables", {})
        section = language.sections.get("spoken_forms", {})
        self._forms = {short: [long] for short, long in syllables.get("spoken", {}).items()}
        for short, longs in section.get("others", {}).items():
            self._forms[short] = [*self._forms.get(short, ()), *longs]
        self._values = {name: int(value) for value, name in syllables.get("numbers", {}).items()}
        self._values |= dict.fromkeys(language.names("spoken_forms", "zeros"), 0)
        ordinals = section.get("ordinals", "").split()
        self._values |= dict(zip(ordinals, sorted(set(self._values.values()) - {0}), strict=False))
        self._titles = language.names("text", "titles") | language.names("text", "abbreviations")
        listed = language.names("spoken_forms", "number_words")
        self._number_words = listed and listed | self._values.keys()
        self._inside_numbers = language.names("spoken_forms", "inside_numbers")

    def listed(self, written: str) -> list[str]:
        """Return the ways that the language's file gives to say a sign or an abbreviation."""
        return self._forms.get(written, [])

    def lengths(self, written: str, words: Sequence[str]) -> Iterator[int]:
        """Yield each count n for which the first n `words` could be a way of saying `written`.

        The smallest count comes first. For example, `21` and the words *twenty one boats* yield 2.
        """
        short = letters(written).lower()
        signs = [sign for sign in written if sign in _SIGNS]
        if _DIGITS.search(written) or signs or (self._number_words and _ROMAN.fullmatch(written)):
            says = self._says_number
        elif short in self._forms or short in self._titles or re.search(r"\w\.\w", written):
            says = self._says_abbreviation
        else:
            return
        most = _WORDS_EACH * (len(short) + len(signs))
        spoken = [letters(word).lower() for word in words[:most]]
        for count in range(1, len(spoken) + 1):
            if _DIGITS.search(spoken[count - 1]):
                return
            if says(written, spoken[:count]):
                yield count

    def _says_abbreviation(self, written: str, spoken: Sequence[str]) -> bool:
        """Whether the `spoken` words are a way of saying an abbreviation.

        They must be a listed form, or else have its letters in order, as *drive* has those of
        `Dr.`.
        """
        short = letters(written).lower()
        if " ".join(spoken) in self._forms.get(short, ()):
            return True
        parts = re.findall(r"\w+", written.lower())
        return len(spoken) == len(parts) and all(map(re.match, map(".*".join, parts), spoken))

    def _says_number(self, written: str, spoken: Sequence[str]) -> bool:
        """Whether the `spoken` words are a way of saying a number or a symbol.

        Any words pass in a language that lists no number words. The value is checked only for a
        whole number.
        """
        if not self._number_words:
            return True
        beside = [sign for sign in written if sign in _SIGNS]
        beside += re.findall(r"[^\W\d_]+", written.lower())
        forms = [form for part in beside for form in self._forms.get(part, ())]
        allowed = {*beside, *"".join(beside), *" ".join(forms).split()}
        numeric = [word for word in spoken if word not in allowed or word in self._values]
        if not (_DIGITS.search(written) or _ROMAN.fullmatch(written)):
            return not numeric
        numerals = [word for word in numeric if word not in self._inside_numbers]
        if not (numerals and self._number_words.issuperset(numeric)):
            return False
        if (whole := _WHOLE_NUMBER.fullmatch(written)) and self._values.keys() >= set(numerals):
            values, digits = [self._values[numeral] for numeral in numerals], letters(whole[1])
            return _value_of(values) == int(digits) or _digits_of_groups(values) == digits
        return True


def _value_of(values: Sequence[int]) -> int | None:
    """Return the number that a row of numerals names, such as 203 for 2, 100, 3.

    The result is None if the numerals make several numbers, as 2, 3 do.
    """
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


def _digits_of_groups(values: Sequence[int]) -> str:
    """Return the digits of numerals that are read in groups, as *nineteen eighty-four* is."""
    digits, after_tens = "", False
    for value in values:
        digits = (digits[:-1] if after_tens and 0 < value < 10 else digits) + str(value)
        after_tens = 20 <= value < 100
    return digits


#: Returns the `SpokenForms` of a language, which are built only once.
spoken_forms = cache(SpokenForms)
