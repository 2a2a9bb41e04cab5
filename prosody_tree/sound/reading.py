"""Reads the sentences of a sound file, so that `phrase` and `draw` take one as their input."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from prosody_tree.base.errors import or_raise
from prosody_tree.formats.readers import read_file
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.timings.sentences import sentences_in
from prosody_tree.formats.timings.sound_files import TEXTGRID, beside
from prosody_tree.sound.alignment import align_files
from prosody_tree.sound.options import AlignerOptions
from prosody_tree.sound.tiers import warn_of_misreadings


def read_sound(source: Source, format_name: str | None) -> Iterator[Record]:
    """Yield the timed sentences of a sound file.

    They come from the TextGrid beside it. If it has none, it is aligned with the text beside it.
    """
    if textgrid := beside(source.name, [TEXTGRID]):
        yield from read_file(replace(source, name=str(textgrid)), format_name)
        return
    for grid in or_raise(align_files([Path(source.name)], source, AlignerOptions())):
        warn_of_misreadings(grid)
        yield from sentences_in(grid, source)
