"""What the explorer does with sound: it says a phrasing, and it analyses the user's own reading."""

from collections.abc import Mapping
from importlib.util import find_spec

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.sentences import sentences_in
from prosody_tree.formats.timings.tiers import misreadings_in
from prosody_tree.library.speaking import speak
from prosody_tree.models.examples import no_progress
from prosody_tree.phonology.juncture_marks import word_junctures
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.render import drawing

#: The limits on a recording, and on a sentence that is said or heard.
MOST_BYTES, MOST_SECONDS, MOST_WORDS = 15_000_000, 60, 200
_EXTRA = "av", "huggingface_hub", "num2words", "onnx", "parselmouth", "piper", "pocketsphinx"


def sound_choices() -> dict[str, object] | None:
    """Return the explorer's sound settings as a dictionary, or None without the extra `sound`.

    They are the most bytes and seconds that a recording may have, and whether the default voice has
    been downloaded.
    """
    if not all(map(find_spec, _EXTRA)):
        return None
    from prosody_tree.sound.speaking.voice import has_default_voice

    return {"bytes": MOST_BYTES, "seconds": MOST_SECONDS, "has_voice": has_default_voice()}


def said_aloud(phrasing: Phrasing, own_marks: Mapping[int, int] | None) -> bytes:
    """Synthesise a phrased sentence, and return the bytes of a WAV file.

    If `own_marks` maps positions to strengths, those boundaries replace the phrasing's.
    """
    _checked_language(phrasing)
    if own_marks is None:
        return speak(phrasing).encode()
    return speak(phrasing.marked(own_marks), as_marked=True, format="marked").encode()


def heard_reading(phrasing: Phrasing, recording: bytes) -> dict[str, object]:
    """Align a recording of a phrasing's sentence, and return what the page shows of it.

    That is a picture, any misreadings, and the measures after each word but the last. Nothing is
    written to disk.
    """
    from prosody_tree.evaluation.cues import measure_cues
    from prosody_tree.evaluation.readings import Reading
    from prosody_tree.sound.acoustics import signal_in
    from prosody_tree.sound.alignment import align_sentence
    from prosody_tree.sound.audio import sound_in_memory

    source = Source("", _checked_language(phrasing), undivided=True)
    sound = sound_in_memory(recording, MOST_SECONDS)
    grid = align_sentence(sound, phrasing.words)
    words, notes = grid.tiers[0].entries, [note.label for note in misreadings_in(grid)]
    if len(words) < len(phrasing.words):
        raise ProsodyError(f"this seems to differ from the sentence: {'; '.join(notes)}")
    reading = Reading.of(sentences_in(grid, source)[0])
    measure_cues([reading], no_progress)
    junctures = word_junctures(analysis_of(phrasing))[1:-1]
    signal = signal_in(sound, [(word.start, word.end) for word in words])
    return {
        "svg": drawing.draw(phrasing, "svg", "sound", None, None, signal=signal).decode(),
        "misreadings": notes,
        "strengths": [reading.marks.get(juncture, 0) for juncture in junctures],
        "pauses": [reading.cue_at(juncture, "pause") for juncture in junctures],
        "lengthening": [reading.cue_at(juncture, "lengthening") for juncture in junctures],
    }


def _checked_language(phrasing: Phrasing) -> Language:
    """Return the language of a phrasing, or refuse one that the explorer cannot say or hear."""
    language = analysis_of(phrasing).language
    if language.code != "en":
        raise ProsodyError("the explorer can say and hear only English")
    if len(phrasing.words) > MOST_WORDS:
        raise ProsodyError(f"the explorer can say and hear a sentence of up to {MOST_WORDS} words")
    return language
