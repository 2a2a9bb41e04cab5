"""Finds the times of the words in a study's sound files, where no TextGrid or the like has them."""

from pathlib import Path

from prosody_tree.base.errors import ProsodyError, counted, list_a_few, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.evaluation.experiment.study import Study
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.timings.sound_files import TEXT_EXTENSIONS, beside
from prosody_tree.models.examples import Progress
from prosody_tree.sound.options import AlignerOptions
from prosody_tree.sound.transcript import ItemFinder


def align_sounds(
    file: GoldFile, study: Study | None, options: AlignerOptions, progress: Progress
) -> None:
    """Align each recording that has no word times yet, and keep the times in memory.

    `file` is the opened folder of recordings, and receives the times. A recording's text is the
    text file beside it, or else its item in `study`.

    Nothing is saved. A warning names each file that cannot be aligned, and the others go on.
    """
    place, waiting = file.source.at(0), file.unaligned_sounds()
    if not waiting:
        if options.aligner or options.dictionary:
            flag = Flag("aligner" if options.aligner else "dictionary")
            warn(Message(flag, " has no effect, since no sound file here needs aligning"), place)
        return
    items = {path: study.possible_items(file.name_of(path)) if study else [] for path in waiting}
    with_text = [path for path in waiting if items[path] or beside(path, TEXT_EXTENSIONS)]
    if names := [file.name_of(path).as_posix() for path in sorted({*waiting} - {*with_text})]:
        if not (with_text or file.recordings):
            raise ProsodyError(_no_text_message(names, study), place)
        warn(
            Message("some sound files are skipped, because ", _no_text_message(names, study)), place
        )
    has_timings = bool(file.recordings)
    finder = ItemFinder(study.items.values() if study else (), items.__getitem__)
    try:
        _add_grids(file, with_text, finder, options, progress)
    except ProsodyError as error:
        if not has_timings or options.aligner or options.dictionary:
            raise
        warn(f"{counted(len(with_text), 'sound file')} cannot be aligned: {error.cause}", place)
    if not file.recordings:
        raise ProsodyError("no recording could be aligned", place)
    if has_timings and file.aligned:
        names = [recording.path.as_posix() for recording in file.aligned]
        cause = "these sound files had no word times beside them, so they were aligned"
        warn(f"{cause}: {list_a_few(names, 6)}", place)


def _add_grids(
    file: GoldFile,
    paths: list[Path],
    finder: ItemFinder,
    options: AlignerOptions,
    progress: Progress,
) -> None:
    """Align some sound files of a gold, and add each to it, or else warn that it is left out."""
    from prosody_tree.sound.alignment import align_files

    for grid in align_files(paths, file.source, options, finder, progress) if paths else ():
        if isinstance(grid, ProsodyError):
            warn(f"left out, since {grid.cause}", grid.place)
        else:
            file.add_aligned(grid)


def _no_text_message(names: list[str], study: Study | None) -> Message:
    """Say that the text of some sound files is not known, and how it can be given."""
    start = f"we have no text for {list_a_few(names, 6)}; "
    if study is None:
        advice = f"put it in {Path(names[0]).stem}.txt and so on, or give "
        return Message(start, advice, Flag("items"))
    advice = f"name each after one of the items ({list_a_few(study.items, 6)}), or give "
    return Message(start, advice, Flag("naming"), " or ", Flag("manifest"))
