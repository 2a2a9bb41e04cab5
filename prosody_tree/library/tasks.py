"""Joins a model to its input, and writes the phrasings.

The public functions, the command line and the explorer all read and phrase through a `Task`.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Self

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import StrPath, size_of
from prosody_tree.base.language import load_language
from prosody_tree.formats import readers
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.spoken_language import transcribed_language
from prosody_tree.formats.timings.sound_files import is_sound
from prosody_tree.formats.unreadable import check_praat_object
from prosody_tree.formats.writers import writer_for
from prosody_tree.library.arguments import source_of
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline import writing
from prosody_tree.pipeline.batches import FIRST_BATCH, batched
from prosody_tree.pipeline.options import Options
from prosody_tree.pipeline.read_ahead import ReadAhead
from prosody_tree.pipeline.stream import Stream


@dataclass(frozen=True)
class InputFile:
    """Something to read: a file, a folder, or a stream of bytes such as standard input."""

    #: The path, or what messages call the stream.
    name: str
    #: The size in bytes. It is None for a pipe, which may keep us waiting.
    size: int | None = None
    #: Returns the stream, when its turn comes to be read. It is None for a file or a folder.
    stream: Callable[[], BufferedIOBase] | None = None

    @classmethod
    def at(cls, path: StrPath) -> Self:
        """Return an `InputFile` for the file or folder at a path, with its size."""
        return cls(os.fspath(path), size_of(path))

    def lines(
        self, lang: str | None, encoding: str | None, sheet: str | int | None = None
    ) -> list[str]:
        """Read and decode all the lines of the input, or all the rows of a workbook's `sheet`."""
        source = source_of(self.name, load_language(lang or "en"), encoding, sheet=sheet)
        lines = list(open_file(source, self.stream() if self.stream else None)[0])
        check_praat_object(lines, source)
        return lines

    def records(self, settings: Source, format: str | None) -> Iterator[Record]:
        """Read the input, and yield a `Sentence`, a saved `Phrasing` or an error for each sentence.

        `settings` gives the language and the other settings for reading.
        """
        source = replace(settings, name=self.name)
        if self.stream:
            yield from readers.read(*open_file(source, self.stream()), format)
        elif is_sound(self.name) and not Path(self.name).is_dir():
            from prosody_tree.sound.reading import read_sound

            yield from read_sound(source, format)
        else:
            yield from readers.read_file(source, format)


def build_stream(**options: Any) -> Stream:
    """Return a `Stream`, which is a model with its parser, for the keyword options of `Phraser`."""
    return Stream(Options.of(**options))


def source_for(stream: Stream, **reading: Any) -> Source:
    """Return the settings for reading an input in a stream's language, as a `Source` with no name.

    `reading` has further keywords for `source_of`, such as `encoding`.
    """
    return source_of("", stream.language, assumes_language=not stream.options.lang, **reading)


class Task(NamedTuple):
    """A job of phrasing: a model with its parser, and the input sentences that it is to work on.

    The sentences, `records`, can be iterated only once.
    """

    stream: Stream
    records: Iterable[Record]
    #: The bytes of input, where they have been counted. It is None if a pipe is among files.
    size: int | None = 0

    @classmethod
    def of_files(
        cls, stream: Stream, files: Sequence[InputFile], format: str | None, **reading: Any
    ) -> Self:
        """Return the task of reading some files in turn, with the settings of `source_of`.

        If the user named no language and the files are Whisper's, their language is followed.
        """
        options = stream.options
        if options.assumes_language and (lang := transcribed_language(f.name for f in files)):
            stream = Stream(replace(options, lang=lang))
        settings = source_for(stream, **reading)
        records = chain.from_iterable(file.records(settings, format) for file in files)
        sizes = [file.size for file in files if file.size is not None]
        size = sum(sizes) if len(sizes) == len(files) else None
        if size is None and len(files) == 1:
            return cls(stream, ReadAhead(stream.watched(records), writing.size_for_every_core()))
        return cls(stream, stream.watched(records), size)

    def is_ready(self) -> bool:
        """Whether the next sentence can be had without waiting for a pipe.

        Only a pipe that is the sole input is read ahead. Among other inputs, it is never ready.
        """
        if isinstance(self.records, ReadAhead):
            return self.records.is_ready()
        return self.size is not None

    def phrasings(self) -> Iterator[Phrasing | ProsodyError]:
        """Yield the phrasing of each input sentence, or the error that kept it from having one."""
        return self.stream.run(self.records, self.is_ready)


class PhrasingWriter:
    """Writes phrasings in one output format, in two steps.

    Each sentence is first formatted alone, as a *piece*. `document` then joins the pieces. SSML
    takes the `weakest` strength to write, and a `voice`.
    """

    def __init__(self, format: str, weakest: str | None, voice: str | None) -> None:
        self._writer = writer_for(format, weakest, voice)

    def piece(self, phrasing: Phrasing) -> writing.Piece:
        """Format one phrasing, and return it as a `Piece` for `document` to join with others."""
        return writing.piece_of(phrasing, self._writer)

    def pieces(self, task: Task, jobs: int | None) -> Iterator[writing.Piece | ProsodyError]:
        """Phrase a task's sentences in `jobs` processes, and yield each one's output or error.

        By default, the number of processes goes by the size of the input.
        """
        if not jobs and isinstance(task.records, ReadAhead):
            return self._pieces_from_pipe(task, task.records)
        jobs = jobs or writing.jobs_for(task.size or 0, task.stream)
        if jobs == 1:
            return writing.pieces(task.stream, task.records, self._writer, task.is_ready)
        from prosody_tree.pipeline.workers import pieces_from_workers  # slow to load

        return pieces_from_workers(task.stream, task.records, self._writer, task.is_ready, jobs)

    def _pieces_from_pipe(
        self, task: Task, pipe: ReadAhead
    ) -> Iterator[writing.Piece | ProsodyError]:
        """Phrase a pipe's sentences in this process, until enough are waiting to repay workers."""
        for batch in batched(pipe, pipe.is_ready, FIRST_BATCH):
            yield from writing.pieces(task.stream, batch, self._writer)
            if pipe.is_resting() and (jobs := writing.jobs_for(pipe.waiting_size, task.stream)) > 1:
                yield from self.pieces(task, jobs)
                return

    def document(self, pieces: Iterator[writing.Piece]) -> Iterator[str]:
        """Join the formatted sentences into a whole document, and yield its text in parts.

        A format that states a language takes that of the first sentence.
        """
        if (first := next(pieces, None)) is None:
            return self._writer.document([], load_language("en"))
        contents = (piece.content for piece in chain([first], pieces))
        return self._writer.document(contents, first.language)
