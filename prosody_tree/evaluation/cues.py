"""Measures the cues to a boundary other than the pause: lengthening, pitch reset and intensity."""

from collections import defaultdict
from collections.abc import Sequence
from importlib.util import find_spec

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.evaluation.readings import Reading
from prosody_tree.models.examples import Progress
from prosody_tree.sound.lengthening import PhoneDurations

#: A word and its last phone must end within this many seconds of each other. They do not if a user
#: has moved the boundary in only one of the two tiers.
_LONGEST_MISMATCH = 0.02


def measure_cues(readings: Sequence[Reading], progress: Progress) -> None:
    """Measure lengthening, pitch reset and intensity change between the words of some readings.

    The values are stored in each reading's `timings`. Lengthening needs the times of phones. Pitch
    and intensity need the sound file and the extra `sound`. What cannot be measured stays None.
    """
    by_speaker, by_sound = defaultdict(list), defaultdict(list)
    for reading in readings:
        by_speaker[reading.speaker].append(reading)
        if reading.sound:
            by_sound[reading.sound].append(reading)
    for own in by_speaker.values():
        _measure_lengthening(own)
    if by_sound and find_spec("parselmouth") and find_spec("av"):
        for path in progress(list(by_sound), "Measuring pitch"):
            try:
                _measure_changes(path, by_sound[path])
            except ProsodyError as error:
                warn(f"its pitch and intensity are not measured: {error.cause}", error.place)


def _measure_lengthening(readings: Sequence[Reading]) -> None:
    """Fill in the lengthening before each juncture, given all the readings of one speaker."""
    said = ((label, end - start) for reading in readings for start, end, label in reading.phones)
    durations = PhoneDurations(said)
    for reading in readings:
        for juncture, timing in reading.timings.items() if reading.phones else ():
            first, last = timing.word
            phones = [(a, b, x) for a, b, x in reading.phones if first <= (a + b) / 2 < last]
            if phones and abs(phones[-1][1] - last) > _LONGEST_MISMATCH:
                cause = f"the word that ends at {last:g} s has no lengthening, since its last phone"
                warn(f"{cause} ends at {phones[-1][1]:g} s", Place(reading.file))
                continue
            lengthening = durations.lengthening([(x, end - start) for start, end, x in phones])
            reading.timings[juncture] = timing._replace(lengthening=lengthening)


def _measure_changes(path: str, readings: Sequence[Reading]) -> None:
    """Measure how pitch and intensity change from word to word in the sound file at `path`.

    `readings` are the sentences spoken in that file. The values are stored in their `timings`.
    """
    from prosody_tree.sound.acoustics import changes, check_length
    from prosody_tree.sound.audio import open_sound

    with open_sound(path) as sound:
        check_length(sound, max(reading.span[1] for reading in readings), path)
        for reading in readings:
            # Across another speaker's turn there is no juncture to measure.
            timings = {j: t for j, t in sorted(reading.timings.items()) if t.pause is not None}
            measured = changes(sound, [(t.word, t.next_word) for t in timings.values()])
            for (juncture, timing), (pitch, intensity) in zip(
                timings.items(), measured, strict=True
            ):
                reading.timings[juncture] = timing._replace(
                    pitch_reset=pitch, intensity_change=intensity
                )
