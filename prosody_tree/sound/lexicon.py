"""English pronunciations: from the user's dictionary, the CMU dictionary, or else the spelling."""

import re
import unicodedata
from functools import cache, cached_property
from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, import_extra
from prosody_tree.base.language import load_language
from prosody_tree.sound.letter_to_sound import LetterToSound
from prosody_tree.text.decoding import read_lines

#: Each word's pronunciations, as phones with spaces between them.
Dictionary = dict[str, list[str]]
PHONES = """AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH
    UH UW V W Y Z ZH""".split()  # noqa: SIM905
#: The phone of the aligner's model that stands for any speech at all.
ANY_SPEECH = "+SPN+"
_LONGEST_GUESSED = 40  # letters
_SIBILANTS, _VOICELESS = {"S", "Z", "SH", "ZH", "CH", "JH"}, {"P", "T", "K", "F", "TH"}


def read_dictionary(path: str) -> Dictionary:
    """Read a user's dictionary, with a word and its ARPAbet phones on each line.

    Digits for stress are dropped, as are the probabilities in an MFA dictionary.
    """
    dictionary: Dictionary = {}
    for number, line in enumerate(read_lines(path, "cp1252"), 1):
        fields = re.findall(r'[^\s,;"]+', line.partition("#")[0])
        if not fields or line.startswith(";;;") or fields[0][0] in "<[":
            continue
        phones = [x.upper().rstrip("012") for x in fields[1:] if not re.fullmatch(r"[\d.]+", x)]
        if strange := [phone for phone in phones if phone not in PHONES]:
            cause = f"{strange[0]!r} is not an ARPAbet phone; the phones are {' '.join(PHONES)}"
            raise ProsodyError(cause, Place(path, number))
        if not phones:
            cause = f"{fields[0]!r} has no phones; a line is like 'quay K IY'"
            raise ProsodyError(cause, Place(path, number))
        dictionary.setdefault(_key(re.sub(r"\(\d+\)$", "", fields[0])), []).append(" ".join(phones))
    return dictionary


@cache
def cmu_dictionary() -> Dictionary:
    """Return the dictionary that comes with PocketSphinx."""
    path = import_extra("pocketsphinx", "sound").get_model_path("en-us/cmudict-en-us.dict")
    dictionary: Dictionary = {}
    for line in Path(path).read_text("utf-8").splitlines():
        word, _, phones = line.partition(" ")
        dictionary.setdefault(word.partition("(")[0], []).append(phones)
    return dictionary


def _key(word: str) -> str:
    """Return a word as the dictionary spells it: in lower case, and without accents."""
    decomposed = unicodedata.normalize("NFKD", word.casefold().replace("’", "'"))
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


class Lexicon:
    """Gives any word a pronunciation. The user's dictionary takes the place of the bundled one."""

    def __init__(self, users_dictionary: Dictionary) -> None:
        self._users = users_dictionary
        self._guessed: Dictionary = {}

    def of_user(self, written: str) -> list[str]:
        """Return the user's pronunciations of a whole written word, such as `R2-D2,`."""
        return self._users.get(_key(re.sub(r"^\W+|\W+$", "", written)), [])

    def listed(self, word: str) -> list[str]:
        """Return the pronunciations that a dictionary gives for a word, or for its stem and 's."""
        key = _key(word)
        for dictionary in self._users, cmu_dictionary():
            if key in dictionary:
                return dictionary[key]
            if key.endswith("'s") and key[:-2] in dictionary:
                return list(map(_with_s, dictionary[key[:-2]]))
        return []

    def pronunciations(self, word: str) -> list[str]:
        """Return a word's listed pronunciations, or else guesses from its spelling."""
        if phones := self.listed(word):
            return phones
        if (key := _key(word)) not in self._guessed:
            is_english = re.fullmatch(f"[a-z']{{1,{_LONGEST_GUESSED}}}", key)
            guesses = self._letter_to_sound.guesses(key) if is_english else []
            self._guessed[key] = guesses or [ANY_SPEECH]
        return self._guessed[key]

    @cached_property
    def _letter_to_sound(self) -> LetterToSound:
        return LetterToSound(cmu_dictionary(), load_language("en"))


def _with_s(phones: str) -> str:
    """Add the ending of a possessive or a plural, in the form that the last phone asks for."""
    last = phones.split()[-1]
    if last in _SIBILANTS:
        return f"{phones} IH Z"
    return f"{phones} S" if last in _VOICELESS else f"{phones} Z"
