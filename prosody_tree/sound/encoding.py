"""Writes sound in the usual file formats, with PyAV."""

import io
from collections.abc import Iterable
from fractions import Fraction
from typing import BinaryIO, NamedTuple

from prosody_tree.base.errors import import_extra
from prosody_tree.sound.audio import RATE, Samples, Sound


class _Encoding(NamedTuple):
    """FFmpeg's names for the container and the codec of a file format."""

    container: str
    codec: str
    #: The only sample rate that the codec is used at; None if it keeps that of the sound.
    rate: int | None = None


_OPUS_RATE = 48_000
#: How each format is written, by its extension.
ENCODINGS = {
    "wav": _Encoding("wav", "pcm_s16le"),
    "flac": _Encoding("flac", "flac"),
    "mp3": _Encoding("mp3", "libmp3lame"),
    "m4a": _Encoding("ipod", "aac"),
    "ogg": _Encoding("ogg", "libopus", _OPUS_RATE),
    "opus": _Encoding("opus", "libopus", _OPUS_RATE),
    "webm": _Encoding("webm", "libopus", _OPUS_RATE),
}
_CLIP_BITS_A_SECOND = 32_000
#: A clip has this many seconds before its first word and after its last.
_CLIP_MARGIN = 0.15


def write_sound(
    file: BinaryIO, pieces: Iterable[Samples], rate: int, form: str, bits_a_second: int = 64_000
) -> None:
    """Write one channel of sound to an open file, a piece at a time, in one of the `ENCODINGS`."""
    av, encoding = import_extra("av", "sound"), ENCODINGS[form]
    # With bitexact, a file has no random serial number, so the same sound gives the same bytes.
    options = {"fflags": "bitexact", "rf64": "auto"} if form == "wav" else {"fflags": "bitexact"}
    with av.open(file, "w", format=encoding.container, options=options) as container:
        stream = container.add_stream(encoding.codec, encoding.rate or rate, layout="mono")
        stream.bit_rate, written = bits_a_second, 0
        for samples in pieces:
            frame = av.AudioFrame.from_ndarray(samples.clip(-1, 1)[None], "fltp", "mono")
            frame.sample_rate, frame.time_base, frame.pts = rate, Fraction(1, rate), written
            container.mux(stream.encode(frame))
            written += len(samples)
        container.mux(stream.encode(None))


def mp3_clip(sound: Sound, start: float, end: float) -> bytes:
    """Return a recording's sound between two times as a small MP3 file, for a web page."""
    file, samples = io.BytesIO(), sound.between(start - _CLIP_MARGIN, end + _CLIP_MARGIN)
    write_sound(file, [samples], RATE, "mp3", _CLIP_BITS_A_SECOND)
    return file.getvalue()
