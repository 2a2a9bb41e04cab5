import pytest
from helpers import grid
from recordings import save, silence, tone

from prosody_tree import ProsodyWarning, compare
from prosody_tree.sound.lengthening import PhoneDurations, rhyme_of


def column(path, name, **options):
    return [row[name] for row in compare(path, **options).junctures()]


def test_pitch_reset_and_intensity_change_are_those_of_known_tones(tmp_path, file):
    fifth = 100 * 2 ** (7 / 12)
    tones = tone(100, 0.4, 0.1), silence(0.2), tone(fifth, 0.4, 0.2), silence(0.2), tone(120, 0.4)
    save(tmp_path / "a.wav", *tones, silence(0.5))
    path = file("a.TextGrid", grid({"words": "Ann:.4 :.2 rowed:.4 :.2 home:.4 :.1 fast:.3"}))
    up, down, unvoiced = column(path, "pitch_reset")
    assert (up, down, unvoiced) == (pytest.approx(7, abs=0.1), pytest.approx(-3.84, abs=0.1), None)
    louder, _, unvoiced = column(path, "intensity_change")
    assert (louder, unvoiced) == (pytest.approx(6, abs=0.5), None)


def test_sound_that_is_shorter_than_its_textgrid_is_not_measured(tmp_path, file):
    save(tmp_path / "a.wav", tone(100, 0.6))
    path = file("a.TextGrid", grid({"words": "Ann:.4 :.2 rowed:.4"}))
    with pytest.warns(ProsodyWarning, match="ends at 0.6 s, but its words go on to 1.0 s"):
        assert column(path, "pitch_reset") == [None]


@pytest.mark.parametrize("phones", ["B IY1 T", "b iː t"])
def test_lengthening_comes_from_an_aligners_tier_of_phones_with_no_sound(file, phones):
    onset, vowel, coda = phones.split()
    row = " ".join(f"{onset}:.06 {vowel}:{time} {coda}:.08" for time in (0.12, 0.3, 0.06, 0.12))
    words = "beat:.26 beat:.44 beat:.2 beat:.26"
    path = file("a.TextGrid", grid({"s1 - words": words, "s1 - phones": row}))
    with pytest.warns(ProsodyWarning, match="no break"):
        usual, long, short = column(path, "lengthening")
    assert short < usual < 0.1 < 1.5 < long


def test_lengthening_is_measured_against_each_speakers_own_durations(study):
    def reading(pace):
        phones = " ".join(f"M:{0.06 * pace} AA:{0.12 * pace}" for _ in range(40))
        return {"words": f"ma:{0.18 * pace} " * 39 + f":.2 ma:{0.18 * pace}", "phones": phones}

    rows = study({"s1/a": reading(1), "s2/a": reading(2)}, "a\t" + "ma " * 40).junctures()
    assert {row["speaker"] for row in rows} == {"s1", "s2"}
    assert all(abs(row["lengthening"]) < 0.3 for row in rows)


def test_a_word_whose_end_was_moved_without_its_phones_has_no_lengthening(file):
    path = file("a.TextGrid", grid({"words": "ma:.35 :.15 ma:.2", "phones": "M:.1 AA:.1 :.3 M:.2"}))
    with pytest.warns(ProsodyWarning, match="ends at 0.35 s has no lengthening"):
        assert column(path, "lengthening") == [None]


def test_a_speaker_with_little_data_is_judged_by_general_values():
    long = [("AA", 0.3)]
    assert PhoneDurations(long).lengthening(long) > 1.5
    assert PhoneDurations(long * 200).lengthening(long) < 0.3


@pytest.mark.parametrize("word", [["spn"], ["S", "T"], ["AA", "spn"]])
def test_a_word_with_no_known_rhyme_has_no_lengthening(word):
    assert rhyme_of([(phone, 0.1) for phone in word]) == []
