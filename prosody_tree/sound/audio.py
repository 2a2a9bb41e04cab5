"""Decodes a sound file of any common kind to one channel at 16 kHz, at a standard loudness.

PyAV recognises a file by its content, so WebM from a browser may well be named `.wav`. The samples
are kept in a temporary file, so that an hour of sound takes no more memory than a minute does.
"""

import io
import struct
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.errors import NOWHERE, Place, ProsodyError, counted, import_extra

Samples = NDArray[np.float32]
RATE = 16_000
#: Times are counted in frames of 10 ms.
FRAMES_A_SECOND = 100
FRAME = RATE // FRAMES_A_SECOND
LONGEST_HOURS = 3
_SHORTEST_SECONDS = 0.1
#: The containers that hold recordings. FFmpeg knows others, such as playlists, that would make it
#: open further files or addresses.
_CONTAINERS = "wav,w64,aiff,au,caf,flac,mp3,mov,ogg,matroska,aac,asf,nistsphere,amr,wv"
_BLOCK = 1000 * FRAME  # samples
#: Levels are in dB below full scale. Speech is brought to the first, and nothing that stays under
#: the second is speech.
_STANDARD_LEVEL, _SILENT_LEVEL = -20, -75
#: So many of the loudest frames are passed over in finding the level, since they may be a click.
_CLICK_FRAMES = 8
#: A file is cut off if it holds this many seconds less than its header promises.
_LONGEST_SHORTFALL = 0.25


class Sound:
    """A decoded recording, from which any stretch can be read. `open_sound` makes one."""

    def __init__(self, store: IO[bytes], channels: int, place: Place) -> None:
        self._store, self._channels = store, channels
        self._length = store.tell() // (4 * channels)
        if self.seconds < _SHORTEST_SECONDS:
            raise ProsodyError("this recording is empty, or shorter than a word", place)
        self._offsets, self._mix = self._channel_mix()
        blocks = (self.samples(k, k + _BLOCK) for k in range(0, self._length, _BLOCK))
        levels = np.concatenate([frame_levels(block) for block in blocks])
        loud = float(np.sort(levels)[-_CLICK_FRAMES])
        if loud < _SILENT_LEVEL:
            raise ProsodyError("this recording is silent", place)
        self._mix *= 10 ** ((_STANDARD_LEVEL - loud) / 20)
        #: The level of each frame, in dB relative to the loudest speech.
        self.levels: Samples = levels - np.float32(loud)

    @property
    def seconds(self) -> float:
        """The length of the recording."""
        return self._length / RATE

    def samples(self, start: int, end: int) -> Samples:
        """Return the samples from `start` up to `end`, with the channels mixed into one."""
        return (self._read(start, end) - self._offsets) @ self._mix

    def between(self, start: float, end: float) -> Samples:
        """Return the samples between two times, in seconds."""
        return self.samples(max(round(start * RATE), 0), round(end * RATE))

    def _read(self, start: int, end: int) -> Samples:
        """Read the samples from `start` up to `end`, as an array with a column for each channel."""
        self._store.seek(4 * self._channels * start)
        data = self._store.read(4 * self._channels * max(end - start, 0))
        return np.frombuffer(data, np.float32).reshape(-1, self._channels)

    def _channel_mix(self) -> tuple[Samples, Samples]:
        """Return each channel's DC offset, and its share of the mix.

        A channel that runs against the loudest one is inverted. Otherwise two channels that are out
        of phase would cancel.
        """
        sums, products = np.zeros(self._channels), np.zeros((self._channels, self._channels))
        for start in range(0, self._length, _BLOCK):
            block = self._read(start, start + _BLOCK).astype(float)
            sums += block.sum(axis=0)
            products += block.T @ block
        means = sums / self._length
        covariance = products / self._length - np.outer(means, means)
        signs = np.where(covariance[covariance.diagonal().argmax()] < 0, -1, 1)
        return means.astype(np.float32), (signs / self._channels).astype(np.float32)


def frame_levels(samples: Samples) -> Samples:
    """Return the level of each whole frame, in dB below full scale."""
    frames = samples[: len(samples) // FRAME * FRAME].reshape(-1, FRAME)
    levels: Samples = 10 * np.log10(np.square(frames).mean(axis=1) + 1e-14)
    return levels


@contextmanager
def open_sound(path: str) -> Iterator[Sound]:
    """Decode a file, or raise an error that says why it is no usable recording."""
    with tempfile.TemporaryFile() as store:
        try:
            with Path(path).open("rb") as file:
                sound = _decoded(file, store, 3600 * LONGEST_HOURS, Place(path))
        except OSError as error:
            raise ProsodyError(f"cannot read the file: {error.strerror}", Place(path)) from None
        yield sound


def sound_in_memory(content: bytes, most_seconds: float) -> Sound:
    """Decode the bytes of a short sound file, without writing anything to disk."""
    return _decoded(io.BytesIO(content), io.BytesIO(), most_seconds, NOWHERE)


def _decoded(file: IO[bytes], store: IO[bytes], most_seconds: float, place: Place) -> Sound:
    """Decode an open sound file, write its samples to the file `store`, and return the `Sound`.

    It is an error if the file is empty, damaged, cut off, or longer than `most_seconds`.
    """
    av, head = import_extra("av", "sound"), file.read(1 << 16)
    if not head:
        raise ProsodyError("this file is empty", place)
    file.seek(0)
    options = {"format_whitelist": _CONTAINERS}
    try:
        # Given an open file and no name, FFmpeg cannot be misled by the extension.
        with av.open(_Nameless(file), options=options, metadata_errors="ignore") as container:
            channels, seconds = _store_samples(av, container, store, most_seconds, place)
            promised = _seconds_in_wav_header(head) or _seconds_in_header(container)
    except (av.FFmpegError, ValueError):  # the second is for a change of format within the file
        cause = "this is not a sound file that we can read, or it is damaged or cut off"
        raise ProsodyError(cause, place) from None
    if promised - seconds > _LONGEST_SHORTFALL:
        cause = f"this file is cut off: it holds {seconds:.1f} s of {promised:.1f} s"
        raise ProsodyError(cause, place)
    return Sound(store, channels, place)


class _Nameless:
    """A wrapper that hides an open file's name, so that FFmpeg judges it by its content."""

    def __init__(self, file: IO[bytes]) -> None:
        self.read, self.seek, self.tell = file.read, file.seek, file.tell


def _store_samples(
    av: Any, container: Any, store: IO[bytes], most_seconds: float, place: Place
) -> tuple[int, float]:
    """Store the first audio stream as floats at 16 kHz, and return its channels and its seconds."""
    if not container.streams.audio:
        raise ProsodyError("this file has no sound in it", place)
    resampler, channels, length = av.AudioResampler("flt", rate=RATE), 1, 0
    for decoded in chain(container.decode(audio=0), [None]):  # None flushes the resampler
        for frame in resampler.resample(decoded):
            channels, length = frame.layout.nb_channels, length + frame.samples
            store.write(np.nan_to_num(frame.to_ndarray(), posinf=0, neginf=0).tobytes())
        if length > most_seconds * RATE:
            limit = counted(round(most_seconds / 60), "minute")
            raise ProsodyError(f"this recording is longer than the limit of {limit}", place)
    return channels, length / RATE


def _seconds_in_header(container: Any) -> float:
    """Return the length that a container states for its sound, or 0 if it states none."""
    stream = container.streams.audio[0]
    # Without a header, the length of MP3 and AAC is only an estimate from the bit rate.
    if stream.duration and container.format.name not in ("mp3", "aac", "wav"):
        return float(stream.duration * stream.time_base)
    return 0


def _seconds_in_wav_header(head: bytes) -> float:
    """Return the length that the first bytes of a WAV file promise, which FFmpeg does not check.

    It is 0 for any other file, and for a WAV file that was streamed with no length in its header.
    """
    at, bytes_a_second = 12, 0
    while head.startswith(b"RIFF") and at + 20 <= len(head):
        name, size = struct.unpack_from("<4sI", head, at)
        if name == b"fmt ":
            (bytes_a_second,) = struct.unpack_from("<I", head, at + 16)
        if name == b"data" and bytes_a_second and size < 0x7FFF0000:
            return float(size / bytes_a_second)
        at += 8 + size + size % 2
    return 0
