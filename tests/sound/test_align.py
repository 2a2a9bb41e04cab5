import shutil
import warnings

import numpy as np
import parselmouth
import pytest
from recordings import EXAMPLES, TEXTS, labels, save, silence, speech, tiers

from prosody_tree import ProsodyError, ProsodyWarning, align
from prosody_tree.sound.audio import RATE

pytestmark = pytest.mark.filterwarnings("error::prosody_tree.ProsodyWarning")
TEXT, SPEECH = TEXTS["1_early"], speech("1_early")


def aligned(tmp_path, *parts, text=TEXT, **options):
    """Align some sound, and return its tiers with all the warnings."""
    path = save(tmp_path / "a.wav", *parts, text=text)
    with warnings.catch_warnings(record=True, action="always") as caught:
        (result,) = align(path, overwrite=True, **options)
    return tiers(result.textgrid), " ".join(str(warning.message) for warning in caught)


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    """The first and the last sample of each word in `SPEECH`."""
    found, _ = aligned(tmp_path_factory.mktemp("words"), SPEECH)
    return [(round(word.start * RATE), round(word.end * RATE)) for word in found["words"]]


def test_the_textgrid_has_the_users_words_and_their_phones_and_opens_in_praat(tmp_path):
    found, messages = aligned(tmp_path, SPEECH)
    assert (list(found), labels(found["words"]), messages) == (
        ["words", "phones", "sentences"],
        TEXT,
        "",
    )
    crew = found["words"][2]
    assert labels(p for p in found["phones"] if crew.start <= p.start < crew.end) == "K R UW"
    grid = parselmouth.read(str(tmp_path / "a.TextGrid"))
    assert parselmouth.praat.call(grid, "Get end time") == pytest.approx(len(SPEECH) / RATE)


def test_silences_of_known_lengths_are_found_where_they_were_put(tmp_path, words):
    cut = words[5][1]  # after "hull"
    found, _ = aligned(tmp_path, silence(40), SPEECH[:cut], silence(0.5), SPEECH[cut:], silence(9))
    hull, dried = found["words"][5:7]
    assert hull.end == pytest.approx(40 + cut / RATE, abs=0.05)
    assert dried.start - hull.end == pytest.approx(0.5, abs=0.08)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (TEXT.replace("hull", "chimney"), "'chimney'"),
        (TEXT.replace("hull", "wooden hull"), "'wooden' was not heard"),
        (TEXT.replace(" dried", ""), "something else was said after 'hull'"),
        (TEXT.replace("sun.", "sun before Wednesday morning."), "Wednesday morning.' was not"),
    ],
)
def test_a_misreading_is_named_and_marked(tmp_path, text, note):
    found, messages = aligned(tmp_path, SPEECH, text=text)
    assert "a.wav: this seems to differ from its text" in messages
    assert note in messages
    assert note in labels(found["misreadings"])


def test_a_repeated_word_is_a_misreading(tmp_path, words):
    start, end = words[3]
    _, messages = aligned(tmp_path, SPEECH[:end], silence(0.2), SPEECH[start:])
    assert "something else was said after" in messages


def test_a_cough_and_a_remark_around_the_sentence_are_no_misreading(tmp_path, words):
    cough = np.random.default_rng(0).normal(0, 0.1, RATE // 4) * np.hanning(RATE // 4)
    remark = speech("2_late")[-RATE:]
    found, messages = aligned(tmp_path, cough, silence(0.5), SPEECH, silence(0.5), remark)
    assert (labels(found["words"]), messages) == (TEXT, "")
    assert found["asides"][-1].start > found["words"][-1].end
    assert found["words"][2].start == pytest.approx(0.75 + words[2][0] / RATE, abs=0.05)


def test_a_chapter_is_aligned_across_windows_and_past_a_sentence_that_was_skipped(tmp_path):
    order = [(item, speaker) for speaker in ("s1", "s2", "s3") for item in TEXTS]
    parts = [np.concatenate([speech(*clip), silence(0.4)]) for clip in order]
    texts = [TEXTS[item] for item, _ in order]
    skipped = "Nobody mentioned the missing cargo."
    found, messages = aligned(tmp_path, *parts, text=" ".join([*texts[:7], skipped, *texts[7:]]))
    assert [sentence.label for sentence in found["sentences"]] == texts
    starts = np.cumsum([0, *map(len, parts[:-1])]) / RATE
    assert starts[-1] > 30
    assert [sentence.start for sentence in found["sentences"]] == pytest.approx(starts, abs=0.35)
    assert messages.endswith(f"'{skipped}' was skipped")


def test_unknown_words_are_listed_once_until_a_dictionary_has_them(cli, tmp_path, file):
    for name in "ab":
        save(tmp_path / f"in/{name}.wav", SPEECH, text=TEXT.replace("crew", "crooh"))
    stderr = cli("align", "in", "-o", "out", "--jobs", 1).stderr
    assert stderr.count("crooh") == 1
    assert "a.wav" not in stderr
    own = file("own.dict", "crooh K R UW\n")
    assert cli("align", "in", "-o", "again", "--dictionary", own).stderr == ""


def test_bad_files_are_named_and_the_others_go_on(cli, tmp_path):
    save(tmp_path / "in/good.wav", SPEECH, text=TEXT)
    save(tmp_path / "in/textless.wav", SPEECH)
    save(tmp_path / "in/quiet.wav", silence(1), text=TEXT)
    save(tmp_path / "in/wordless.wav", SPEECH, text="...")
    before = {path: path.read_bytes() for path in (tmp_path / "in").iterdir()}
    result = cli("align", "in", "-o", "out", "--jobs", 2, status=1)
    assert "quiet.wav: this recording is silent" in result.stderr
    assert "textless.wav: this recording has no text; put it in textless.txt" in result.stderr
    assert "wordless.wav: the text of this recording has no words" in result.stderr
    assert "3 files could not be aligned" in result.stderr
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["good.TextGrid"]
    assert {path: path.read_bytes() for path in (tmp_path / "in").iterdir()} == before


def test_a_textgrid_that_is_already_there_is_kept(cli, tmp_path):
    grid = save(tmp_path / "a.wav", SPEECH, text=TEXT).with_suffix(".TextGrid")
    grid.write_text("corrected")
    assert "Kept 1 earlier TextGrid" in cli("align", "a.wav").stdout
    assert grid.read_text() == "corrected"
    cli("align", "a.wav", "--overwrite")
    assert labels(tiers(grid)["words"]) == TEXT


def test_items_supply_the_texts_and_processes_do_not_change_the_result(tmp_path):
    for speaker in "s1", "s2":
        (tmp_path / "in" / speaker).mkdir(parents=True)
        copy = tmp_path / f"in/{speaker}/2_late.ogg"
        shutil.copy(EXAMPLES / f"recordings/{speaker}_2_late.ogg", copy)
    for jobs in 1, 2:
        align(tmp_path / "in", tmp_path / str(jobs), items=EXAMPLES / "items.csv", jobs=jobs)
    first, second = (tiers(tmp_path / f"{jobs}/s2/2_late.TextGrid") for jobs in (1, 2))
    assert first == second
    assert labels(first["words"]) == TEXTS["2_late"]


def test_the_sound_chooses_among_conditions_that_the_name_leaves_open(tmp_path):
    path = save(tmp_path / "s1_2.wav", speech("2_late"))
    (result,) = align(path, items=EXAMPLES / "items.csv", naming="{speaker}_{item}")
    assert labels(tiers(result.textgrid)["words"]) == TEXTS["2_late"]


@pytest.mark.parametrize(("said", "named"), [("1_early", "1_late"), ("2_late", "2_early")])
def test_a_reading_of_another_condition_is_noticed(tmp_path, said, named):
    with pytest.warns(ProsodyWarning, match=f"more like another item, '{TEXTS[said]}'"):
        align(save(tmp_path / f"s1_{named}.wav", speech(said)), items=EXAMPLES / "items.csv")


def test_a_second_copy_of_a_recording_is_passed_over(tmp_path):
    shutil.copy(save(tmp_path / "a.wav", SPEECH, text=TEXT), tmp_path / "a.mp3")
    with pytest.warns(ProsodyWarning, match="same name: a.mp3"):
        (result,) = align(tmp_path)
    assert result.sound.endswith("a.wav")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lang": "de"}, "knows only English; for German, name a wav2vec2 model"),
        ({"aligner": "a/b", "dictionary": "own.dict"}, "does not apply to --aligner"),
        ({"naming": "{item}"}, "only with --items"),
        ({"output": "a.TextGrid"}, "must be a folder"),
        ({"jobs": 0}, "1 or more"),
    ],
)
def test_options_that_cannot_work_are_refused(tmp_path, options, cause):
    with pytest.raises(ProsodyError, match=cause):
        align(save(tmp_path / "a.wav", SPEECH, text=TEXT), **options)
