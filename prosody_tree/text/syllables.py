"""Counts syllables from spelling, by the `[syllables]` section of a language file."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import CITATION, has_letter, plain_letters
from prosody_tree.text.silent_marks import without_marks

_PART = regex(r"\d{1,3}(?:[,. ]\d{3})+(?!\d)|\d+|[^\W\d_]+(?:'[^\W\d_]+)*|(?<=\d)[.,](?=\d)|\S")
_ACCENTS = regex("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_LONGEST_NUMBER = 12  # digits; a longer one is read out digit by digit


class SyllableCounter:
    """Counts the syllables of written words, by the spelling rules of one language.

    `count(word)` counts the word as it would be read aloud, so `21` has three syllables in English.
    """

    def __init__(self, language: Language) -> None:
        self._language, section = language, language.sections["syllables"]
        self._nucleus = re.compile(section["nucleus"])
        self._corrections = [
            (re.compile(pattern), change)
            for kind, change in (("add", 1), ("subtract", -1))
            for pattern in section.get(kind, ())
        ]
        self._initialism = re.compile(section.get("initialisms", "(?!)"))
        self._spoken: dict[str, str] = section.get("spoken", {})
        self._letters: dict[str, str] = section.get("letters", {})
        self._numbers = {int(value): name for value, name in section["numbers"].items()}
        self._tens_link: str = section.get("tens_link", "")
        self._decimal_point: str = section["decimal_point"]
        self._years_in_pairs = bool(section.get("years_in_pairs"))
        self._suffixes = language.names("syllables", "number_suffixes")
        self._unsyllabic = language.names("syllables", "unsyllabic")
        self._strip_accents = bool(section.get("strip_accents"))
        self._count_plain: Callable[[str], int] = lru_cache(30_000)(self._count_nuclei)
        self.count = lru_cache(30_000)(self._count)

    def _count(self, written: str) -> int:
        """Count the syllables of a written word, with any numbers, symbols and punctuation."""
        if written.isascii() and written.isalpha():
            return self._count_word(written, alone=True)
        total, after_number = 0, False
        parts = _PART.findall(_spoken_part(written, self._language).replace("’", "'"))
        for i, part in enumerate(parts):
            if part[0].isdecimal():
                if i > 1 and parts[i - 1] in ".," and parts[i - 2][0].isdecimal():
                    total += self._count_plain(self._decimal_point) + self._count_digits(part)
                else:
                    total += self._count_number(part)
            elif not (after_number and part in self._suffixes):
                total += self._count_word(part, alone=len(parts) == 1 or parts[-1] != ".")
            after_number = part[0].isdecimal()
        return total

    def _count_word(self, word: str, alone: bool) -> int:
        """Count the syllables of one run of letters, or of one symbol.

        An initialism, or a word with no nucleus, is spelled out. A word that the language lists as
        unsyllabic, such as Czech *v*, has no syllable if it is `alone`, and not part of something
        that ends in a full stop.
        """
        lower = word.lower()
        if lower in self._spoken:
            return self._count_plain(self._spoken[lower])
        if not word[0].isalpha() or (alone and lower in self._unsyllabic):
            return 0
        spelled_out = len(word) == 1 or (word.isupper() and self._initialism.fullmatch(word))
        if self._nucleus.search(self._without_accents(lower)) and not spelled_out:
            return self._count_plain(lower)
        return sum(self._count_plain(self._letters.get(c, "a")) for c in lower.partition("'")[0])

    def _without_accents(self, word: str) -> str:
        """Return a word without its accents, if the language asks for that. `é` becomes `ay`."""
        if not self._strip_accents or word.isascii():
            return word
        letters = unicodedata.normalize("NFD", word.replace("é", "ay"))
        return "".join(c for c in letters if not unicodedata.combining(c))

    def _count_nuclei(self, words: str) -> int:
        """Count the syllable nuclei in some lower-case words. Each word has at least one."""
        total = 0
        for word in self._without_accents(words).split():
            count = len(self._nucleus.findall(word))
            for pattern, change in self._corrections:
                count += change * len(pattern.findall(word))
            total += max(count, 1)
        return total

    def _count_digits(self, number: str) -> int:
        """Count the syllables of a number that is read out digit by digit."""
        return sum(self._count_cardinal(int(digit)) for digit in number if digit.isdecimal())

    def _count_number(self, number: str) -> int:
        """Count the syllables of a number in figures, read as a year, a cardinal or digits."""
        digits = re.sub(r"\D", "", number)
        if len(digits) > _LONGEST_NUMBER or digits[0] == "0":
            return self._count_digits(digits)
        value = int(digits)
        if self._years_in_pairs and digits == number and 1100 <= value < 2000:
            century, year = divmod(value, 100)
            second = self._count_cardinal(year) if year else self._count_plain(self._numbers[100])
            return self._count_cardinal(century) + second
        return self._count_cardinal(value)

    def _count_cardinal(self, value: int) -> int:
        """Count the syllables in the name of a cardinal number, such as *forty-two* for 42."""
        base = max(known for known in self._numbers if known <= value)
        count = self._count_plain(self._numbers[base])
        if base == value and base < 100:
            return count
        times, rest = divmod(value, base)
        if base >= 100 or times > 1:
            count += self._count_cardinal(times)
        elif rest:
            count += self._count_plain(self._tens_link)
        return count + (self._count_cardinal(rest) if rest else 0)


class ScriptCounter:
    """Estimates the syllables of a word in any language, from its script alone.

    Call `count(word)` for the estimate.
    """

    def __init__(self, language: Language) -> None:
        self._language = language
        self._patterns = list(map(re.compile, language.sections["syllables"]["by_script"]))
        self.count = lru_cache(30_000)(self._count)

    def _count(self, written: str) -> int:
        """Estimate a word's syllables. A word that has a letter or a digit has at least one."""
        word = _spoken_part(written, self._language).lower()
        word = word.replace("й", "")  # which would decompose to a vowel
        bare = _ACCENTS.sub("", unicodedata.normalize("NFD", word))
        return max(sum(len(p.findall(bare)) for p in self._patterns), int(has_letter(word)))


def _spoken_part(written: str, language: Language) -> str:
    """Return the part of a written word that is pronounced: `*boat*[1]` gives `boat`."""
    return CITATION.sub("", plain_letters(without_marks(written, language)))


@cache
def syllable_counter(language: Language) -> SyllableCounter | ScriptCounter:
    """Return the syllable counter for a language, which is built only once."""
    return ScriptCounter(language) if language.is_neutral else SyllableCounter(language)
