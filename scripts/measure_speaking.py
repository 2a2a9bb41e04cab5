"""Benchmark: whether `speak` makes its breaks heard, keeps every word, and keeps up with Piper."""

import json
import re
import time
from collections.abc import Callable, Sequence

import numpy as np
import torch
from huggingface_hub import hf_hub_download
from nltk import edit_distance
from piper import PiperVoice
from scipy.signal import resample_poly
from shared_data import data_file, print_table, score
from transformers import WhisperForConditionalGeneration, WhisperProcessor

from prosody_tree import Phraser, speak
from prosody_tree.sound.audio import RATE, Samples

_WHISPER = "openai/whisper-base"
_VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
_VOICE_RATE = 22_050
_SENTENCES, _WORDS = 50, range(10, 26)


def _word_error_rate(sounds: Sequence[Samples], texts: Sequence[str]) -> float:
    """Return the percentage of words that Whisper gets wrong, after its own normalising."""
    processor = WhisperProcessor.from_pretrained(_WHISPER)
    model = WhisperForConditionalGeneration.from_pretrained(_WHISPER)
    errors = words = 0
    for sound, text in zip(sounds, texts, strict=True):
        samples = resample_poly(sound, RATE, _VOICE_RATE)
        features = processor(samples, sampling_rate=RATE, return_tensors="pt").input_features
        with torch.inference_mode():
            (tokens,) = model.generate(features, language="en", task="transcribe")
        heard = processor.decode(tokens, skip_special_tokens=True)
        right, found = (processor.tokenizer.normalize(x).split() for x in (text, heard))
        errors, words = errors + edit_distance(right, found), words + len(right)
    return 100 * errors / words


def speaking() -> None:
    marked = data_file("corpora/bf1990/appendix-a.txt")
    breaks = json.loads(score("voice", marked, tool="check-speech"))
    headings = "Breaks heard, %", "Other pauses", "Primary pause, s", "Secondary pause, s"
    print_table(headings, [list(map(str, breaks.values()))])

    lines = score("text", data_file("corpora/libritts/dev.txt")).splitlines()
    plain = (x for x in lines if len(x.split()) in _WORDS and re.fullmatch(r"[A-Z][\w ,']+\.", x))
    texts, phraser = list(plain)[:_SENTENCES], Phraser()
    hf_hub_download("rhasspy/piper-voices", f"{_VOICE}.json")
    piper = PiperVoice.load(hf_hub_download("rhasspy/piper-voices", _VOICE))
    voices: dict[str, Callable[[str], Samples]] = {
        "Piper alone": lambda x: np.concatenate([c.audio_float_array for c in piper.synthesize(x)]),
        "`speak`": lambda x: speak(phraser.phrase(x, format="lines")).samples,
    }
    sounds, seconds = {name: list[Samples]() for name in voices}, dict.fromkeys(voices, 0.0)
    for say in voices.values():
        say(texts[0])  # loading is not timed
    for text in texts:  # in turn, since the speed of a shared machine drifts
        for name, say in voices.items():
            began = time.process_time()
            sounds[name].append(say(text))
            seconds[name] += time.process_time() - began
    rows = [[name, _word_error_rate(sounds[name], texts), seconds[name]] for name in voices]
    print_table([f"{len(texts)} sentences", "Word error rate", "Processor seconds"], rows)
