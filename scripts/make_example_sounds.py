"""Synthesise the recordings in docs/examples/spoken: python scripts/make_example_sounds.py

Three Piper voices stand in for speakers. This needs `piper-tts`, `huggingface-hub` and `av`. Piper
adds random noise, so each run gives slightly different sound.
"""

import csv
from pathlib import Path

import av
from huggingface_hub import hf_hub_download
from piper import PiperVoice

FOLDER = Path(__file__).parents[1] / "docs/examples/spoken"
#: Each speaker's voice in `rhasspy/piper-voices`.
VOICES = {
    "s1": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "s2": "en/en_US/john/medium/en_US-john-medium.onnx",
    "s3": "en/en_GB/cori/high/en_GB-cori-high.onnx",
}


def say(voice: PiperVoice, sentence: str, path: Path) -> None:
    """Write one sentence as a small Opus file."""
    (speech,) = voice.synthesize(sentence)
    frame = av.AudioFrame.from_ndarray(speech.audio_float_array[None], "flt", "mono")
    frame.sample_rate = speech.sample_rate
    with av.open(str(path), "w") as container:
        stream = container.add_stream("libopus", 24_000, layout="mono", bit_rate=24_000)
        container.mux([*stream.encode(frame), *stream.encode(None)])


if __name__ == "__main__":
    items = list(csv.DictReader((FOLDER / "items.csv").read_text("utf-8").splitlines()))
    (FOLDER / "recordings").mkdir(exist_ok=True)
    for speaker, name in VOICES.items():
        hf_hub_download("rhasspy/piper-voices", f"{name}.json")
        voice = PiperVoice.load(hf_hub_download("rhasspy/piper-voices", name))
        for item in items:
            file = FOLDER / f"recordings/{speaker}_{item['item']}_{item['condition']}.ogg"
            say(voice, item["sentence"], file)
