"""These tests download Piper's default voice from Hugging Face, once."""

from itertools import pairwise

import numpy as np
import pytest
from recordings import labels, tiers

from prosody_tree import ProsodyError, align, compare, phrase, speak
from prosody_tree.base.language import load_language
from prosody_tree.formats.prose.marked_text import marked_sentence
from prosody_tree.sound.audio import open_sound
from prosody_tree.sound.speaking import synthesis
from prosody_tree.sound.speaking.script import script_as_marked
from prosody_tree.sound.speaking.voice import DEFAULT_VOICE, load_voice

MARKED = "While the crew painted || the hull dried | in the morning sun."
PLAIN = "While the crew painted the hull dried in the morning sun."


def pauses_in(words):
    """The pause after each word that has one."""
    gaps = ((a.label, b.start - a.end) for a, b in pairwise(words))
    return {label: gap for label, gap in gaps if gap >= 0.1}


def heard(tmp_path, text, plain=PLAIN, **options):
    """Say a text, and return the words that the aligner finds in it."""
    speak(text, tmp_path / "a.wav", **options)
    (tmp_path / "a.txt").write_text(plain, "utf-8")
    (result,) = align(tmp_path / "a.wav", overwrite=True)
    assert result.status == "aligned"
    return tiers(result.textgrid)["words"]


def test_each_break_is_heard_with_the_pause_that_was_set(tmp_path):
    words = heard(tmp_path, MARKED, as_marked=True, pauses=(0.3, 0.7))
    assert pauses_in(words) == pytest.approx({"painted": 0.7, "dried": 0.3}, abs=0.1)


def test_a_comma_at_no_break_is_not_heard_and_a_break_lengthens_its_word(tmp_path):
    with_break = heard(tmp_path, MARKED, as_marked=True)
    other = heard(
        tmp_path, "While the crew painted, the hull || dried in the morning sun.", as_marked=True
    )
    assert list(pauses_in(other)) == ["hull"]
    assert other[5].end - other[5].start > 1.2 * (with_break[5].end - with_break[5].start)


def test_a_candidate_is_said_with_its_own_breaks(tmp_path):
    text, candidate = "Gulls followed small boats.", "{(Gulls followed) (small boats)}"
    assert list(pauses_in(heard(tmp_path, text, text, candidate=candidate))) == ["followed"]


def test_the_seed_settles_the_sound():
    first, again, other = (speak(MARKED, as_marked=True, seed=seed) for seed in (0, 0, 1))
    assert first.encode("ogg") == again.encode("ogg")
    assert not np.array_equal(first.samples, other.samples)


def test_the_textgrid_has_the_times_of_the_words_and_reads_back(tmp_path, file):
    own = tiers(file("own.TextGrid", speak(MARKED, as_marked=True).textgrid))
    assert (labels(own["words"]), labels(own["breaks"])) == (PLAIN, "4 3")
    found = heard(tmp_path, MARKED, as_marked=True)
    assert [w.start for w in own["words"]] == pytest.approx([w.start for w in found], abs=0.1)
    strengths = [row["human_strength"] for row in compare(tmp_path / "own.TextGrid").junctures()]
    assert strengths == [0, 0, 0, 3, 0, 0, 2, 0, 0, 0]


@pytest.mark.parametrize("form", ["wav", "flac", "mp3", "m4a", "ogg", "opus", "webm"])
def test_each_format_holds_the_whole_sound(tmp_path, form):
    speech = speak(phrase("The ferry sank."), tmp_path / f"a.{form}")
    with open_sound(str(tmp_path / f"a.{form}")) as sound:
        assert sound.seconds == pytest.approx(len(speech.samples) / speech.rate, abs=0.1)


def test_in_jupyter_the_result_is_a_player():
    assert speak("The ferry sank.")._repr_html_().startswith("<audio controls")


def test_the_users_text_stays_text():
    symbols = load_voice(DEFAULT_VOICE).symbols
    assert symbols("the [[hull]] dried\x01") == symbols("the hull dried")
    plain, marked = (speak(x, as_marked=True) for x in ("It was not late.", "It was *not* late.2"))
    assert np.array_equal(plain.samples, marked.samples)


def test_a_full_stop_inside_a_marked_line_is_a_primary_boundary():
    sentence = marked_sentence("Dr. Lee left. We ! stayed | on.", "", None, False)
    stretches = script_as_marked(sentence, load_language("en")).stretches
    assert stretches == [(["Dr.", "Lee", "left."], 3), (["We", "stayed"], 2), (["on."], 0)]


def test_a_long_sentence_is_divided_and_loses_no_word(tmp_path, monkeypatch):
    monkeypatch.setattr(synthesis, "_MOST_WORDS", 6)
    words = heard(tmp_path, MARKED.replace(" | ", " "), as_marked=True)
    assert (labels(words), list(pauses_in(words))) == (PLAIN, ["painted"])


def test_items_give_a_file_each_and_running_text_one(cli, file, tmp_path):
    file("items.txt", "a/1\tThe crew || rowed home.\na/1\tThe crew rowed || home.\n")
    cli("speak", "-i", "items.txt", "--as-marked", "-o", "stimuli", "--textgrid")
    names = sorted(path.name for path in (tmp_path / "stimuli").iterdir())
    assert names == ["a_1-2.TextGrid", "a_1-2.wav", "a_1.TextGrid", "a_1.wav"]
    assert "x-a_1.mp3" in cli("speak", "-i", "items.txt", "--as-marked", "-o", "x.mp3").stdout
    cli("speak", "It rained. We rowed home.", "-o", "book.flac", "--textgrid")
    first, second = tiers(tmp_path / "book.TextGrid")["sentences"]
    assert second.start - first.end == pytest.approx(0.8, abs=0.1)


def test_a_blank_line_in_marked_text_gives_a_paragraph_its_longer_pause(file):
    speech = speak("It rained || all day.\nWe rowed home.\n\nThe sun rose.", as_marked=True)
    first, second, third = tiers(file("own.TextGrid", speech.textgrid))["sentences"]
    pauses = second.start - first.end, third.start - second.end
    assert pauses == pytest.approx((0.8, 1.2), abs=0.1)


def test_stimuli_are_named_by_condition_and_take_no_other_sounds_textgrid(cli, file, tmp_path):
    file(
        "items.csv", "item,condition,sentence\n7,a,The crew rowed home.\n7,b,The crew swam home.\n"
    )
    cli("speak", "-i", "items.csv", "-o", "out")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["7_a.wav", "7_b.wav"]
    refused = cli("speak", "We left.", "--textgrid", "-o", "out/7_a.mp3", status=1)
    assert "would be taken for that of 7_a.wav" in refused.stderr


def test_an_input_with_no_word_writes_nothing(cli, tmp_path):
    assert "nothing was written" in cli("speak", "...", "-o", "a.wav").stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"output": "a.txt"}, "unknown format of sound 'txt'"),
        ({"as_marked": True, "rules": "bf1990"}, "--rules does not apply"),
        ({"as_marked": True, "format": "text"}, "text has no marks for --as-marked"),
        ({"pauses": (0.5, 0.2)}, "the shorter pause first"),
        ({"sentence_pause": float("nan")}, "between 0 and 60"),
        ({"as_marked": True, "lang": "de"}, "name a Piper voice"),
        ({"voice": "Amy"}, "neither an .onnx file nor the name of a voice"),
        ({"voice": "missing.onnx"}, "missing.onnx.json: cannot read"),
    ],
)
def test_options_that_cannot_work_are_refused(options, cause):
    with pytest.raises(ProsodyError, match=cause):
        speak("The ferry sank.", **options)


def test_a_file_that_is_no_voice_is_refused(file):
    file("v.onnx.json", "{}")
    with pytest.raises(ProsodyError, match="not a Piper voice"):
        speak("The ferry sank.", voice=file("v.onnx", "text"))
