"""Finds sound files, and the files that stand beside one: its text and its timed words.

A file is *beside* another if only their extensions differ, as with `s1.wav` and `s1.TextGrid`. The
extension only says that a file is worth opening. `sound/audio.py` goes by the content.
"""

import os
from collections.abc import Iterable
from pathlib import Path, PurePath

from prosody_tree.base.errors import Place, list_a_few, warn

TEXTGRID = ".TextGrid"
#: The extensions of a file that has the text of a recording.
TEXT_EXTENSIONS = (".txt", ".lab")
#: In the order of preference, which puts the formats that lose nothing first.
SOUND_EXTENSIONS = (
    *(".wav", ".flac", ".aiff", ".aif", ".aifc", ".w64", ".caf", ".au", ".sph", ".wv"),
    *(".m4a", ".mp3", ".ogg", ".oga", ".opus", ".webm", ".weba", ".aac", ".wma", ".amr"),
    *(".mp4", ".mov", ".mkv", ".3gp"),
)


def is_sound(path: str | PurePath) -> bool:
    """Return whether a path has the extension of a sound file."""
    return PurePath(path).suffix.lower() in SOUND_EXTENSIONS


def beside(path: str | PurePath, extensions: Iterable[str]) -> Path | None:
    """Return the existing file that differs from `path` only by having one of the `extensions`.

    For example, `s1.wav` gives `s1.TextGrid`. The extensions are tried in order, each as given, in
    lower case and in upper case. The result is None if there is no such file.
    """
    if not Path(path).name:
        return None
    for extension in extensions:
        for spelling in extension, extension.lower(), extension.upper(), extension.title():
            other = Path(path).with_suffix(spelling)
            if os.path.isfile(other):  # noqa: PTH113 (Path.is_file raises on a long name)
                return other
    return None


def sound_of(timings: str, recording: str, is_alone: bool) -> str:
    """Return the path of a recording's sound file, or the empty string if it has none.

    `timings` is the path of the file with its timed words. If the recording `is_alone` in that
    file, the sound may stand beside it. If the file gives the recording a name, the sound may be in
    the same folder under that name.
    """
    places = [Path(timings)] if is_alone else []
    if recording and PurePath(recording).name == recording:
        places.append(Path(timings).parent / f"{recording}.wav")
    return next((str(sound) for path in places if (sound := beside(path, SOUND_EXTENSIONS))), "")


def sounds_among(paths: Iterable[Path], place: Place) -> list[Path]:
    """Return the sound files among some paths, in order, with only one copy of each recording.

    For example, `s1.mp3` is passed over with a warning if there is also `s1.wav`.
    """
    sounds = sorted(filter(is_sound, paths), key=lambda p: SOUND_EXTENSIONS.index(p.suffix.lower()))
    kept: dict[Path, Path] = {}
    copies = [path.name for path in sounds if kept.setdefault(path.with_suffix(""), path) != path]
    if copies:
        cause = "these are skipped, because another sound file has the same name"
        warn(f"{cause}: {list_a_few(copies)}", place)
    return sorted(kept.values())
