"""Says a phrasing aloud: `speak`, the `Speech` that it returns, and the writing of sound files."""

import base64
import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from prosody_tree.base.errors import Place, ProsodyError, check_known, or_raise
from prosody_tree.base.files import StrPath, atomic_write
from prosody_tree.base.language import Language, load_language
from prosody_tree.formats import readers
from prosody_tree.formats.registry import GOLD_NAMES, NAMES
from prosody_tree.formats.source import Record
from prosody_tree.formats.timings.sound_files import SOUND_EXTENSIONS, TEXTGRID, beside
from prosody_tree.formats.timings.textgrid import long_form
from prosody_tree.formats.trees.json_reader import as_sentences
from prosody_tree.library.arguments import source_of
from prosody_tree.library.phrasing import Phrasings, phrase
from prosody_tree.library.tasks import InputFile
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.sound.speaking.script import Script as Script
from prosody_tree.sound.speaking.script import script_as_marked
from prosody_tree.sound.speaking.script import script_of as script_of
from prosody_tree.text.characters import letters
from prosody_tree.text.decoding import split_lines

if TYPE_CHECKING:  # NumPy is slow to load
    from prosody_tree.sound.audio import Samples
    from prosody_tree.sound.speaking.narrator import Narrator

_LONGEST_PAUSE = 60  # seconds
_LONGEST_NAME = 60  # characters of an id, in the name of a file


@dataclass(frozen=True, eq=False)
class Speech:
    """The sound that `speak` made. In Jupyter it shows itself as a player."""

    #: One channel, as a NumPy array of floats between -1 and 1.
    samples: "Samples" = field(repr=False)
    #: The number of samples in a second.
    rate: int
    #: The text of a TextGrid, with the times of the sentences, the words and the breaks.
    textgrid: str = field(repr=False)

    def encode(self, format: str = "wav") -> bytes:
        """Return the sound as the bytes of a file: wav, flac, mp3, m4a, ogg, opus or webm."""
        from prosody_tree.sound.encoding import write_sound

        file = io.BytesIO()
        write_sound(file, [self.samples], self.rate, checked_format(format))
        return file.getvalue()

    def save(self, path: StrPath) -> None:
        """Write the sound to a file, in the format that its extension names."""
        content = self.encode(Path(path).suffix)
        with atomic_write(path) as file:
            file.write(content)

    def _repr_html_(self) -> str:
        """Show a player in Jupyter."""
        data = base64.b64encode(self.encode("mp3")).decode()
        return f'<audio controls src="data:audio/mpeg;base64,{data}"></audio>'


def speak(
    text: Any,
    output: StrPath | None = None,
    *,
    as_marked: bool = False,
    voice: StrPath | None = None,
    pauses: tuple[float, float] | None = None,
    sentence_pause: float | None = None,
    seed: int = 0,
    format: str | None = None,
    **options: Any,
) -> Speech:
    """Say a string or an `nltk.Tree` with a model's phrasing, or say a result of `phrase`.

    With `as_marked`, the phrasing is that of the marks in the string. The sound is also written to
    `output`, if that names a file. The other arguments are the command line's, and the other
    options those of `Phraser`. This needs the extra `sound`.

    >>> speak("While the crew painted || the hull dried.", as_marked=True)  # doctest: +SKIP
    """
    import numpy as np

    from prosody_tree.sound.speaking.narrator import SpeechLog

    if output is not None:
        checked_format(Path(output).suffix)
    if not (scripts := list(with_words(_scripts(text, as_marked, format, options)))):
        raise ProsodyError("there is no word to say")
    narrator = narrator_for(scripts[0].language, voice, pauses, sentence_pause, seed)
    log = SpeechLog()
    samples = np.concatenate(list(narrator.sound_of(scripts, log)))
    speech = Speech(samples, narrator.voice.rate, "".join(long_form(log.grid())))
    if output is not None:
        speech.save(output)
    return speech


def _scripts(text: Any, as_marked: bool, form: str | None, options: Any) -> Iterable[Script]:
    """Return each sentence given to `speak` as a `Script`: its words, grouped by its breaks."""
    if isinstance(text, Phrasing | Phrasings):
        if as_marked or form or options:
            raise ProsodyError("this is phrased already, so it takes only the options of the voice")
        return map(script_of, [text] if isinstance(text, Phrasing) else text)
    if not as_marked:
        return map(script_of, phrase(text, format=form, **options))
    if not isinstance(text, str):
        raise ProsodyError("as_marked takes a string with marks, such as 'We left || at noon.'")
    _check_has_marks(form)
    source = replace(source_of("", marked_language(options)), gold=True)
    return or_raise(_as_marked(readers.read(split_lines(text), source, form), source.language))


def marked_language(options: dict[str, Any]) -> Language:
    """Return the language of a marked text, and refuse any option that would choose a phrasing."""
    if given := [x for x, value in options.items() if x != "lang" and value not in (None, ())]:
        flag = "--" + given[0].replace("_", "-")
        raise ProsodyError(f"--as-marked says your own boundaries, so {flag} does not apply")
    return load_language(options.get("lang") or "en")


def marked_scripts(
    files: Sequence[InputFile], language: Language, format: str | None, **reading: Any
) -> Iterator[Script | ProsodyError]:
    """Read some files of marked text, and yield a `Script` or an error for each sentence.

    A script has the sentence's words, grouped by the boundaries that the user marked.
    """
    _check_has_marks(format)
    source = replace(source_of("", language, **reading), gold=True)
    for file in files:
        yield from _as_marked(file.records(source, format), language)


def _check_has_marks(form: str | None) -> None:
    """Refuse an input format such as `text`, in which `|` would not be read as a boundary."""
    if form in NAMES and form not in GOLD_NAMES:
        raise ProsodyError(f"the format {form} has no marks for --as-marked; use --from marked")


def _as_marked(records: Iterable[Record], language: Language) -> Iterator[Script | ProsodyError]:
    """Yield a `Script` for each sentence, with the breaks that the user marked in it.

    An error among the `records` is yielded in its place.
    """
    for sentence in as_sentences(records, language):
        yield (
            sentence if isinstance(sentence, ProsodyError) else script_as_marked(sentence, language)
        )


def with_words(scripts: Iterable[Script]) -> Iterator[Script]:
    """Yield only the sentences to be spoken that have a letter or a digit, so not `...`."""
    return (script for script in scripts if letters(script.sentence.text))


def checked_format(extension: str) -> str:
    """Return the name of the sound format for a file extension: `.WAV` gives `wav`.

    An extension that we cannot write is an error.
    """
    from prosody_tree.sound.encoding import ENCODINGS

    form = extension.lower().removeprefix(".")
    check_known("format of sound", form, ENCODINGS)
    return form


def narrator_for(
    language: Language,
    voice: StrPath | None,
    pauses: tuple[float, float] | None,
    sentence_pause: float | None,
    seed: int,
) -> "Narrator":
    """Load a voice, and return a `Narrator` that speaks with it and with these pause lengths.

    `pauses` has the seconds for a secondary and a primary break. A bad length or seed is an error.
    """
    from prosody_tree.sound.speaking.narrator import Narrator, voice_for
    from prosody_tree.sound.speaking.synthesis import Pauses

    if not isinstance(seed, int) or seed < 0:
        raise ProsodyError(f"the seed must be a whole number, 0 or more, not {seed!r}")
    if pauses is not None and not (isinstance(pauses, tuple | list) and len(pauses) == 2):
        raise ProsodyError(f"pauses takes two lengths in seconds, not {pauses!r}")
    lengths = Pauses(*(pauses or ()))
    if sentence_pause is not None:
        lengths = lengths._replace(sentence=sentence_pause)
    if not all(isinstance(x, int | float) and 0 <= x <= _LONGEST_PAUSE for x in lengths):
        raise ProsodyError(f"a pause must be between 0 and {_LONGEST_PAUSE} seconds")
    if lengths.secondary > lengths.primary:
        raise ProsodyError("--pauses takes the shorter pause first")
    return Narrator(voice_for(language, os.fspath(voice) if voice else None), lengths, seed)


def write_speech(
    narrator: "Narrator", scripts: Iterable[Script], path: Path, textgrid: bool
) -> None:
    """Say some sentences into one file as they come, with a TextGrid beside it if asked."""
    from prosody_tree.sound.encoding import write_sound
    from prosody_tree.sound.speaking.narrator import SpeechLog

    form, log = checked_format(path.suffix), SpeechLog() if textgrid else None
    other = beside(path, [x for x in SOUND_EXTENSIONS if x != path.suffix.lower()])
    if textgrid and other:
        cause = f"its TextGrid would be taken for that of {other.name}; choose another name"
        raise ProsodyError(cause, Place(str(path)))
    with atomic_write(path) as file:
        write_sound(file, narrator.sound_of(scripts, log), narrator.voice.rate, form)
    if log:
        with atomic_write(path.with_suffix(TEXTGRID)) as file:
            file.writelines(text.encode() for text in long_form(log.grid()))


def named_by_id(scripts: Iterable[Script]) -> Iterator[tuple[str, Script]]:
    """Yield (file name, script) for each sentence to be spoken. The name is its id or its number.

    An item with a condition is named after both, as in `7_early`.
    A character that a file's name cannot have becomes `_`. A repeated id gets `-2`, `-3` and so on.
    """
    taken: set[str] = set()
    for number, script in enumerate(scripts, 1):
        design = script.sentence.design
        label = "_".join(filter(None, design)) if design.condition else script.sentence.id
        stem = re.sub(r"[^\w.+-]|^\.", "_", label)[:_LONGEST_NAME] or str(number)
        name, copies = stem, 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem}-{copies}"
        taken.add(name.casefold())
        yield name, script
