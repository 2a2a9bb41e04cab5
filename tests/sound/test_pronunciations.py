import pytest

from prosody_tree import ProsodyError
from prosody_tree.base.language import load_language
from prosody_tree.sound.expansion import ways_to_say
from prosody_tree.sound.letter_to_sound import LetterToSound
from prosody_tree.sound.lexicon import Lexicon, cmu_dictionary, read_dictionary


@pytest.mark.parametrize(
    ("written", "some_ways"),
    [
        ("1905", ["nineteen oh five", "one thousand nine hundred and five"]),
        ("1,200", ["twelve hundred", "a thousand two hundred"]),
        ("21st", ["twenty first", "the twenty first"]),
        ("3.14", ["three point one four"]),
        ("$5.20", ["five dollars and twenty cents", "five twenty"]),
        ("9:05", ["nine oh five", "five past nine"]),
        ("3/4", ["three quarter's", "three out of four"]),
        ("10-12", ["ten to twelve"]),
        ("40%", ["forty percent"]),
        ("Dr.", ["doctor", "drive"]),
        ("VIII", ["eight", "the eighth"]),
        ("NATO", ["nato", "n. a. t. o."]),
        ("“well-known,”", ["well known"]),
    ],
)
def test_a_written_word_is_offered_in_each_of_its_likely_ways(written, some_ways):
    ways = [" ".join(way) for way in ways_to_say(written, load_language("en"))]
    assert set(some_ways) <= set(ways)


def test_numbers_are_said_in_the_language_of_the_text():
    assert ways_to_say("21", load_language("de")) == [("einundzwanzig",)]


def test_most_held_out_words_get_their_pronunciation_among_the_guesses():
    known = dict(cmu_dictionary())
    held_out = {word: known.pop(word) for word in sorted(filter(str.isalpha, known))[500::2000]}
    guesser = LetterToSound(known, load_language("en"))
    right = [word for word, phones in held_out.items() if {*phones} & {*guesser.guesses(word)}]
    assert len(right) > 0.6 * len(held_out) > 30


def test_the_users_dictionary_takes_the_place_of_the_bundled_one(file):
    lines = ";;; a comment\nQUAY K IY1\nquay(2) K W EY\nR2-D2\t0.99\tAA R T UW D IY T UW\n"
    lexicon = Lexicon(read_dictionary(str(file("own.dict", lines))))
    assert lexicon.pronunciations("Quay") == ["K IY", "K W EY"]
    assert lexicon.pronunciations("quay's") == ["K IY Z", "K W EY Z"]
    assert lexicon.of_user("R2-D2,") == ["AA R T UW D IY T UW"]


@pytest.mark.parametrize(
    ("line", "cause"), [("quay k iː", "not an ARPAbet"), ("quay", "no phones")]
)
def test_a_fault_in_a_dictionary_is_named_with_its_line(file, line, cause):
    with pytest.raises(ProsodyError, match=f"own.dict, line 2: .*{cause}"):
        read_dictionary(str(file("own.dict", f"hull HH AH L\n{line}\n")))
