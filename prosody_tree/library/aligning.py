"""Aligns sound files with their texts and writes TextGrids: the public function `align`."""

from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.files import StrPath, atomic_write
from prosody_tree.base.language import load_language
from prosody_tree.formats.folders import visible_files
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.formats.timings.sound_files import TEXTGRID, beside, sounds_among
from prosody_tree.formats.timings.textgrid import long_form
from prosody_tree.library.arguments import source_of
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.sound.options import AlignerOptions
from prosody_tree.sound.transcript import ItemFinder


class Alignment(NamedTuple):
    """What `align` did with one sound file. A list of these is ready for `pandas.DataFrame`."""

    sound: str
    #: The path of its TextGrid, or None if it could not be aligned.
    textgrid: str | None
    #: One of `aligned`, `misread`, `failed`, and `kept` for a TextGrid that was already there.
    status: str
    #: How the speech differs from the text, or why the file could not be aligned.
    problem: str = ""


def align(
    recordings: StrPath,
    output: StrPath | None = None,
    *,
    items: StrPath | None = None,
    naming: str | None = None,
    manifest: StrPath | None = None,
    lang: str | None = None,
    encoding: str | None = None,
    column: str | int | None = None,
    sheet: str | int | None = None,
    aligner: StrPath | None = None,
    dictionary: StrPath | None = None,
    overwrite: bool = False,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Alignment]:
    """Find the times of the words and phones in a sound file or a folder, and write TextGrids.

    The text of `ID.wav` is `ID.txt` or `ID.lab` beside it, or else its item. `ID.TextGrid` goes
    into the folder `output`, or else beside the sound. A recording that cannot be aligned or seems
    misread gets a warning, and the others go on. The other arguments are the command line's.

    >>> for result in align("recordings", items="items.xlsx"):  # doctest: +SKIP
    ...     print(result.textgrid, result.status)
    """
    from prosody_tree.sound.alignment import align_files

    options = AlignerOptions.checked(aligner, dictionary, jobs)
    source = source_of(recordings, load_language(lang or "en"), encoding)
    targets = _targets(Path(recordings), output)
    finder = None
    if items is not None:
        item_source = source_of(items, source.language, encoding, column=column, sheet=sheet)
        finder = _item_finder(source, item_source, naming, manifest)
    elif any(value is not None for value in (naming, manifest, column, sheet)):
        raise ProsodyError("--naming, --manifest, --column and --sheet apply only with --items")
    results = {
        sound: Alignment(str(sound), str(target), "kept")
        for sound, target in targets.items()
        if target.is_file() and not overwrite
    }
    waiting = [sound for sound in targets if sound not in results]
    grids = align_files(waiting, source, options, finder, progress)
    for grid, sound in zip(grids, waiting, strict=True):
        results[sound] = _save(grid, sound, targets[sound])
    return [results[sound] for sound in targets]


def _item_finder(
    recordings: Source, items: Source, naming: str | None, manifest: StrPath | None
) -> ItemFinder:
    """Read an experiment's items, and return a function from a sound file's path to its items.

    That function lists the sentences that the recording may be a reading of.
    """
    from prosody_tree.evaluation.experiment.items import read_items
    from prosody_tree.evaluation.experiment.manifest import Manifest
    from prosody_tree.evaluation.experiment.study import Study

    rows = Manifest(source_of(manifest, items.language, items.encoding)) if manifest else None
    study, given = Study(read_items(items), naming, rows), Path(recordings.name)
    home = given if given.is_dir() else given.parent
    return ItemFinder(study.items.values(), lambda x: study.possible_items(x.relative_to(home)))


def _targets(recordings: Path, output: StrPath | None) -> dict[Path, Path]:
    """Return the path of the TextGrid for each sound file. Subfolders keep their names."""
    place = Place(str(recordings))
    if not recordings.exists():
        raise ProsodyError("there is no such file or folder", place)
    home, sounds = recordings.parent, [recordings]
    if recordings.is_dir():
        home, sounds = recordings, sounds_among(visible_files(recordings), place)
    if not sounds:
        raise ProsodyError("this folder has no sound file", place)
    folder = home if output is None else Path(output)
    if folder.suffix.lower() == TEXTGRID.lower() or folder.is_file():
        raise ProsodyError("the output must be a folder, for the TextGrids", Place(str(folder)))
    targets = {sound: folder / sound.relative_to(home).with_suffix(TEXTGRID) for sound in sounds}
    return {sound: beside(target, [TEXTGRID]) or target for sound, target in targets.items()}


def _save(grid: Grid | ProsodyError, sound: Path, target: Path) -> Alignment:
    """Write one recording's TextGrid to `target`, and return an `Alignment` that says how it went.

    If `grid` is an error, nothing is written. That gives a warning, and so does a misreading.
    """
    from prosody_tree.sound.tiers import warn_of_misreadings

    if isinstance(grid, ProsodyError):
        warn(grid.cause, grid.place)
        return Alignment(str(sound), None, "failed", grid.cause)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make the folder: {error.strerror}"
        raise ProsodyError(cause, Place(str(target.parent))) from None
    with atomic_write(target) as file:
        file.writelines(text.encode() for text in long_form(grid))
    problem = warn_of_misreadings(grid)
    return Alignment(str(sound), str(target), "misread" if problem else "aligned", problem)
