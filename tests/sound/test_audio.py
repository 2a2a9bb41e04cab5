import numpy as np
import pytest
from recordings import encoded, silence, speech, tone

from prosody_tree import ProsodyError
from prosody_tree.sound import audio
from prosody_tree.sound.audio import RATE, frame_levels, open_sound

SPEECH = speech("1_early")


def decoded(path):
    with open_sound(str(path)) as sound:
        return sound.between(0, sound.seconds)


@pytest.mark.parametrize(
    ("samples", "container", "codec", "rate"),
    [
        (SPEECH, "wav", "pcm_s24le", 48_000),
        (SPEECH, "wav", "pcm_f32le", 44_100),
        (SPEECH, "wav", "pcm_mulaw", 8_000),
        (SPEECH, "aiff", "pcm_s16be", 22_050),
        (SPEECH, "flac", "flac", 96_000),
        (SPEECH, "mp3", "libmp3lame", 44_100),
        (SPEECH, "ipod", "aac", 44_100),
        (SPEECH, "webm", "libopus", 48_000),
        ([0 * SPEECH, SPEECH], "wav", "pcm_s16le", RATE),
        ([SPEECH, -SPEECH], "wav", "pcm_s16le", RATE),
        (SPEECH / 100, "wav", "pcm_s24le", RATE),
        (SPEECH + 0.2, "wav", "pcm_s16le", RATE),
    ],
    ids=lambda value: value if isinstance(value, str | int) else "",
)
def test_any_kind_of_file_named_wav_gives_the_same_speech(file, samples, container, codec, rate):
    levels = frame_levels(decoded(file("a.wav", encoded(samples, container, codec, rate))))
    expected = frame_levels(SPEECH)
    loud = np.flatnonzero(expected > -40)
    assert np.median(np.abs(levels[loud] - expected[loud])) < 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "this file is empty"),
        (b"While the crew painted\n" * 50, "not a sound file"),
        (b"#EXTM3U\n#EXTINF:3,\nother.wav\n", "not a sound file"),
        (encoded(silence(1)), "this recording is silent"),
        (encoded(tone(200, 0.02)), "shorter than a word"),
        (encoded(SPEECH)[:30_000], r"cut off: it holds 0.9 s of \d.\d s"),
        (encoded(SPEECH, "ipod", "aac")[:3_000], "damaged or cut off"),
    ],
    ids=["empty", "text", "playlist", "silent", "tiny", "cut wav", "cut m4a"],
)
def test_a_file_that_is_no_recording_is_named_with_the_cause(file, content, cause):
    with pytest.raises(ProsodyError, match=f"a.wav: .*{cause}"):
        decoded(file("a.wav", content))


def test_a_recording_past_the_limit_is_refused(file, monkeypatch):
    monkeypatch.setattr(audio, "LONGEST_HOURS", 1 / 3600)
    with pytest.raises(ProsodyError, match="longer than the limit"):
        decoded(file("a.wav", encoded(SPEECH)))
