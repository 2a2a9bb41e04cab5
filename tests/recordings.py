"""Sound for the tests: the manual's synthesised recordings, and ways to change and save them."""

import io
from functools import cache
from pathlib import Path

import av
import numpy as np
from praatio import textgrid

from prosody_tree.sound.audio import RATE, open_sound

EXAMPLES = Path(__file__).parents[1] / "docs/examples/spoken"
TEXTS = {
    "1_early": "While the crew painted, the hull dried in the sun.",
    "1_late": "While the crew painted the hull, it dried in the sun.",
    "2_early": "After the pilot left, the harbour froze for a week.",
    "2_late": "After the pilot left the harbour, it froze for a week.",
}


@cache
def speech(item, speaker="s1"):
    with open_sound(str(EXAMPLES / f"recordings/{speaker}_{item}.ogg")) as sound:
        return sound.between(0, sound.seconds)


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


def tone(hertz, seconds, level=0.3):
    times = np.arange(round(seconds * RATE)) / RATE
    return (level * np.sin(2 * np.pi * hertz * times)).astype(np.float32)


def encoded(samples, container="wav", codec="pcm_s16le", rate=RATE):
    """Return the bytes of a sound file. `samples` is one channel, or a row for each of two."""
    channels = np.atleast_2d(samples).astype(np.float32)
    layout = "mono" if len(channels) == 1 else "stereo"
    frame = av.AudioFrame.from_ndarray(channels, "fltp", layout)
    frame.sample_rate, frame.pts = RATE, 0
    file = io.BytesIO()
    with av.open(file, "w", format=container) as output:
        stream = output.add_stream(codec, rate, layout=layout)
        output.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()


def save(path, *parts, text=None):
    """Save some stretches of sound as one WAV file, with any text beside it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(encoded(np.concatenate(parts)))
    if text is not None:
        path.with_suffix(".txt").write_text(text, "utf-8")
    return path


def tiers(path):
    """Read a TextGrid with praatio, which shares no code with us."""
    opened = textgrid.openTextgrid(str(path), includeEmptyIntervals=False)
    return {tier.name: list(tier.entries) for tier in opened.tiers}


def labels(entries):
    return " ".join(entry.label for entry in entries)
