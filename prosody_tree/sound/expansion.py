"""Spells out a written word in each of the ways that a reader is likely to say it.

The aligner is offered all of them, and the sound decides.

>>> from prosody_tree.base.language import load_language
>>> [" ".join(way) for way in ways_to_say("1905,", load_language("en"))][:2]
['one thousand nine hundred and five', 'nineteen oh five']
"""

import re
from collections.abc import Iterator
from itertools import islice, product

from prosody_tree.base.errors import import_extra
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.spoken_forms import spoken_forms

#: One way to say a written word: some words in lower case. A letter's name is written `b.`.
Way = tuple[str, ...]
_MOST_WAYS = 24
_MOST_DIGITS = 15  # a longer number is only read digit by digit
_NUMBER = r"\d{1,3}(?:,\d{3})+(?!\d)|\d+"
#: The parts of a written word that are said by rules of their own.
_PART = regex(
    rf"""(?P<currency> [$£€] ) \s? (?P<amount> (?:{_NUMBER}) (?:\.\d+)? )
       | (?P<hour> \d\d? ) : (?P<minute> \d\d ) (?!\d)
       | (?P<numerator> \d ) / (?P<denominator> \d\d? ) (?![\d/])
       | (?P<whole> {_NUMBER} )
         (?: \. (?P<decimals> \d+ ) | (?P<ending> (?i:st|nd|rd|th|'?s) ) \b )?
       | (?P<dotted> (?:[^\W\d_]\.)+ [^\W\d_] \b )
       | (?P<word> [^\W\d_]+ (?:'[^\W\d_]+)* )
       | (?P<range> (?<=\d) [-–] (?=\d) ) | (?P<minus> ^ [-−] (?=\d) )
       | (?P<sign> [&+=@%$£€°§×\#] )""",
    re.VERBOSE,
)
_ROMAN = regex(r"(?=..|[VX])(X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
_FRACTIONS = {2: "half", 4: "quarter"}


def ways_to_say(written: str, language: Language) -> list[Way]:
    """Return the likely ways to say a written word aloud, with the most usual first.

    Each way is a tuple of words in lower case. For `21`, one is `("twenty", "one")`.
    """
    parts = _PART.finditer(written.replace("’", "'"))
    choices = [list(dict.fromkeys(_ways_of_part(part, language))) for part in parts]
    phrases = (" ".join(choice) for choice in islice(product(*choices), _MOST_WAYS))
    ways = (tuple(re.findall(r"[^\s,-]+", phrase.lower())) for phrase in phrases)
    return [way for way in dict.fromkeys(ways) if way]


def _ways_of_part(part: re.Match[str], language: Language) -> Iterator[str]:
    """Yield the ways to say aloud one part of a written word, such as a number, a time or a sign.

    `part` is a match of `_PART`. Each way is a string of words.
    """
    listed = spoken_forms(language).listed
    if part["word"]:
        yield part["word"]
        yield from listed(part["word"].lower())
        if language.code == "en":
            yield from _capitals(part["word"])
    elif part["sign"]:
        yield from listed(part["sign"]) or [""]
    elif language.code != "en":
        yield re.sub(r"\d+", lambda digits: f" {_cardinal(digits[0], language.code)} ", part[0])
    elif part["dotted"]:
        letters = part["dotted"].replace(".", "").lower()
        yield from (_letter_by_letter(letters), *listed(letters))
    elif part["currency"]:
        yield from _amount(part["amount"], listed(part["currency"]))
    elif part["hour"]:
        yield from _time(int(part["hour"]), int(part["minute"]))
    elif part["numerator"]:
        yield from _fraction(int(part["numerator"]), int(part["denominator"]))
    elif part["whole"]:
        yield from _number(part["whole"], part["decimals"] or "", (part["ending"] or "").lower())
    else:
        yield from ("to", "") if part["range"] else ("minus", "negative", "")


def _cardinal(digits: str | int, lang: str = "en", kind: str = "cardinal") -> str:
    """Return a number in words. In a language that num2words lacks, it stays in digits."""
    if len(str(digits)) > _MOST_DIGITS:
        return " ".join(_cardinal(digit, lang) for digit in str(digits))
    try:
        return str(import_extra("num2words", "sound").num2words(int(digits), lang=lang, to=kind))
    except NotImplementedError:
        return str(digits)


def _ordinal(number: int) -> str:
    return _cardinal(number, kind="ordinal")


def _letter_by_letter(letters: str) -> str:
    return " ".join(f"{letter}." for letter in letters)


def _digit_by_digit(digits: str) -> list[str]:
    """Return two ways to read digits one by one: `105` gives "one zero five" and "one oh five"."""
    names = " ".join(map(_cardinal, digits))
    return [names, names.replace("zero", "oh")]


def _capitals(word: str) -> Iterator[str]:
    """Yield the other ways to say a word in capitals: as a Roman numeral, or as its letters."""
    if roman := _ROMAN.fullmatch(word):
        number = 10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2])
        yield from (_cardinal(number), f"the {_ordinal(number)}")
    if acronym := re.fullmatch(r"([A-Z]{2,5})('?s)?", word):
        yield _letter_by_letter(acronym[1]) + ("'s" if acronym[2] else "")


def _number(whole: str, decimals: str = "", ending: str = "") -> Iterator[str]:
    """Yield the ways to say a number, such as 250, 1,200, 3.14, 21st or 1960s."""
    digits = whole.replace(",", "")
    if len(digits) > _MOST_DIGITS:
        yield from _digit_by_digit(digits)
    elif decimals:
        wholes = ["zero", "nought", "oh", ""] if int(digits) == 0 else _whole_number(digits)
        for before, after in product(wholes, [*_digit_by_digit(decimals), _cardinal(decimals)]):
            yield f"{before} point {after}"
    elif ending in ("s", "'s"):
        yield from (f"{way}'s" for way in _whole_number(digits))
    elif ending:
        yield from (_ordinal(int(digits)), f"the {_ordinal(int(digits))}")
    else:
        yield from _whole_number(digits)
        if 0 < int(digits) <= 31:  # it may be the day in a date
            yield from _number(digits, ending="th")


def _whole_number(digits: str) -> Iterator[str]:
    """Yield the ways to say a whole number: in full, as a year, in hundreds, or by its digits."""
    full = _cardinal(digits)
    yield full
    if len(digits) in (3, 4):
        hundreds, rest = divmod(int(digits), 100)
        in_hundreds = f"{_cardinal(hundreds)} hundred"
        if rest:
            yield f"{_cardinal(hundreds)} {'oh ' if rest < 10 else ''}{_cardinal(rest)}"
        yield f"{in_hundreds} and {_cardinal(rest)}" if rest else in_hundreds
    yield full.replace(" and ", " ")
    yield re.sub(r"^one ", "a ", full)
    if len(digits) > 2 or digits.startswith("0"):
        yield from _digit_by_digit(digits)


def _amount(amount: str, units: list[str]) -> Iterator[str]:
    """Yield the ways to say a sum of money, whose unit is said after its number or not at all."""
    whole, _, cents = amount.partition(".")
    if len(cents) != 2:
        yield from map(" ".join, product(_number(whole, cents), [*units, ""]))
        return
    hundredths = _cardinal(cents)
    endings = [hundredths, *(f"and {hundredths} {unit}" for unit in ("cents", "pence"))]
    numbers = islice(dict.fromkeys(_whole_number(whole.replace(",", ""))), 3)
    yield from map(" ".join, product(numbers, [*units, ""], endings if int(cents) else [""]))


def _time(hour: int, minute: int) -> Iterator[str]:
    """Yield the ways to say a time of day, such as 9:05 or 14:30."""
    for said_hour in map(_cardinal, (hour, hour % 12 or 12)):
        if not minute:
            yield from (said_hour, f"{said_hour} o'clock", f"{said_hour} hundred")
            continue
        yield f"{said_hour} {'oh ' if minute < 10 else ''}{_cardinal(minute)}"
        past = {15: "quarter", 30: "half"}.get(minute) or _cardinal(minute)
        yield f"{past} past {said_hour}"


def _fraction(numerator: int, denominator: int) -> Iterator[str]:
    """Yield the ways to say a fraction, such as 3/4."""
    name = _FRACTIONS.get(denominator) or _ordinal(denominator)
    if numerator == 1:
        yield from (f"a {name}", f"one {name}", f"and a {name}", name)
    else:
        yield from (f"{_cardinal(numerator)} {x}'s" for x in (name, _ordinal(denominator)))
    for link in "over", "out of", "":
        yield f"{_cardinal(numerator)} {link} {_cardinal(denominator)}"
