"""Cuts short clips from a recording and compresses them, so that a web page can carry them."""

import io

from prosody_tree.base.errors import import_extra
from prosody_tree.sound.audio import RATE, Sound

_BITS_A_SECOND = 32_000
#: A clip has this many seconds before its first word and after its last.
_MARGIN = 0.15


def mp3_clip(sound: Sound, start: float, end: float) -> bytes:
    """Return the sound between two times as an MP3 file, which every browser can play."""
    av, file = import_extra("av", "sound"), io.BytesIO()
    samples = sound.between(start - _MARGIN, end + _MARGIN).clip(-1, 1)
    frame = av.AudioFrame.from_ndarray(samples[None], "fltp", "mono")
    frame.sample_rate = RATE
    with av.open(file, "w", format="mp3") as container:
        stream = container.add_stream("libmp3lame", RATE, layout="mono", bit_rate=_BITS_A_SECOND)
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()
