"""Gives the HTML report the sound of each reading, for the play button on its H line."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.evaluation.readings import Reading

#: A report holds at most this much sound, which makes a page of about 20 MB.
MOST_MINUTES = 60
#: The page's only script. It plays one clip at a time, and a second click stops it.
SCRIPT = """
const player = new Audio();
let playing = null;
function show(button) {
  playing?.setAttribute("aria-pressed", "false");
  playing = button;
  playing?.setAttribute("aria-pressed", "true");
}
player.onended = () => show(null);
document.addEventListener("click", event => {
  const button = event.target.closest("button.play");
  if (!button) return;
  event.preventDefault();
  player.pause();
  show(button === playing ? null : button);
  if (!playing) return;
  player.src = "data:audio/mpeg;base64," + button.dataset.sound;
  player.play().catch(() => {});
});
"""
#: The page's Content-Security-Policy allows only the script that has this hash.
SCRIPT_HASH = base64.b64encode(hashlib.sha256(SCRIPT.encode()).digest()).decode()


class Clips(NamedTuple):
    """The MP3 clips of people's readings that are embedded in an HTML report."""

    #: An MP3 file in base64, by the path of the sound file and the span of the reading in it.
    encoded: dict[tuple[str, tuple[float, float]], str]
    #: The number of readings that have sound, but were past `MOST_MINUTES`.
    left_out: int

    def of(self, reading: Reading) -> str:
        """Return a reading's sound as an MP3 file in base64, or the empty string if it has none."""
        return self.encoded.get((reading.sound, reading.span), "")


def clips_of(readings: Iterable[Reading]) -> Clips:
    """Cut each reading out of its sound file, and return them all as MP3 `Clips`.

    Readings are taken in order until they add up to `MOST_MINUTES`. The rest are only counted.
    """
    spans, seconds, left_out = defaultdict(list), 0.0, 0
    for reading in (reading for reading in readings if reading.sound):
        seconds += reading.span[1] - reading.span[0]
        if seconds <= 60 * MOST_MINUTES:
            spans[reading.sound].append(reading.span)
        else:
            left_out += 1
    encoded = {}
    for path in spans:
        from prosody_tree.sound.acoustics import check_length
        from prosody_tree.sound.audio import open_sound
        from prosody_tree.sound.encoding import mp3_clip

        # The user has already been warned of a file that cannot be used, when cues were measured.
        with suppress(ProsodyError), open_sound(path) as sound:
            check_length(sound, max(end for _, end in spans[path]), path)
            for span in spans[path]:
                encoded[path, span] = base64.b64encode(mp3_clip(sound, *span)).decode()
    return Clips(encoded, left_out)
