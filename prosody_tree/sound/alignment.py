"""Aligns recordings with their texts, in as many processes as are asked for."""

import math
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, import_extra, list_a_few, warn
from prosody_tree.base.language import Language
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.grid import Grid
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.sound.audio import FRAMES_A_SECOND, Sound, open_sound
from prosody_tree.sound.ctc_aligner import CtcAligner
from prosody_tree.sound.interface import Aligner, Segment
from prosody_tree.sound.lexicon import Dictionary, read_dictionary
from prosody_tree.sound.options import AlignerOptions
from prosody_tree.sound.rivals import Text, rivals_of, sounds_more_like
from prosody_tree.sound.sphinx_aligner import SphinxAligner
from prosody_tree.sound.tiers import grid_of
from prosody_tree.sound.transcript import ItemFinder, WrittenWord, texts_of, words_of
from prosody_tree.sound.windows import segments_of

_MOST_WORDS_LISTED = 200
_NOTHING_HEARD = "none of the words of the text was heard"


class _Job(NamedTuple):
    """The work of aligning one recording: its sound file, and the texts that may be spoken in it.

    There are several texts if the file's name gives the item but not the condition.
    """

    path: str
    texts: Sequence[Text]
    #: For each of the texts, the other items that differ from it by only a word or two.
    rivals: Sequence[Sequence[Text]]


class _Aligned(NamedTuple):
    """The result of aligning one recording.

    `grid` has the times of its words and phones, as TextGrid tiers. `guessed` lists the words that
    the dictionary lacks, whose pronunciations the aligner had to guess.
    """

    grid: Grid
    guessed: list[str]


class _Setup(NamedTuple):
    """The settings from which each worker process builds its own aligner."""

    language: Language
    model: str | None
    dictionary: Dictionary

    def aligner(self) -> Aligner:
        """Build the aligner, which may take some seconds."""
        if self.model:
            return CtcAligner(self.model, self.language)
        return SphinxAligner(self.dictionary)


def align_files(
    paths: Sequence[Path],
    source: Source,
    options: AlignerOptions,
    finder: ItemFinder | None = None,
    progress: Progress = no_progress,
) -> Iterator[Grid | ProsodyError]:
    """Find the times of the words in each sound file, and yield its `Grid` or its error, in order.

    `source` gives the language and the encoding of their texts. A fault in the options is raised
    instead. The words whose pronunciations were guessed are listed once, at the end.
    """
    setup = _checked_setup(options, source.language)
    items = [words_of([item], source.language) for item in finder.items] if finder else []
    find_rivals = cache(partial(rivals_of, others=items))
    prepared = [_job(path, source, finder, find_rivals) for path in paths]
    jobs = [job for job in prepared if isinstance(job, _Job)]
    results, guessed = _results(jobs, setup, options.jobs, progress), set[str]()
    for job in prepared:
        result = next(results) if isinstance(job, _Job) else job
        if isinstance(result, _Aligned):
            guessed.update(result.guessed)
        yield result.grid if isinstance(result, _Aligned) else result
    list(results)  # this ends the progress bar and the processes
    words = list_a_few(sorted(guessed), _MOST_WORDS_LISTED)
    if guessed and options.aligner:
        warn(f"the aligner cannot spell these words, so their times are rough: {words}")
    elif guessed:
        cause = "the dictionary lacks these words, so their pronunciations were guessed"
        warn(f"{cause} (you can give your own with --dictionary): {words}")


def align_sentence(sound: Sound, written_words: Sequence[str]) -> Grid:
    """Find the times of an English sentence's words and phones in a sound, as a `Grid`."""
    words = [WrittenWord(text, sentence=0) for text in written_words]
    segments = _segments(sound, words, SphinxAligner({}), no_progress)
    if all(segment.word is None for segment in segments):
        raise ProsodyError(_NOTHING_HEARD)
    return grid_of(segments, words, sound.seconds)


def _checked_setup(options: AlignerOptions, language: Language) -> _Setup:
    """Check the aligner's options, and return what a process needs in order to build the aligner.

    Options that cannot work raise an error here, before any recording is opened.
    """
    for module in "av", "num2words", "pocketsphinx":
        import_extra(module, "sound")
    if not options.aligner and language.code != "en":
        raise ProsodyError(
            f"the bundled aligner knows only English; for {language.name}, name a wav2vec2 "
            "model with --aligner"
        )
    dictionary = read_dictionary(options.dictionary) if options.dictionary else {}
    return _Setup(language, options.aligner, dictionary)


def _job(
    path: Path, source: Source, finder: ItemFinder | None, find_rivals: Callable[[Text], list[Text]]
) -> _Job | ProsodyError:
    """Find the texts that may be spoken in one sound file, and return them as a `_Job` to align.

    If no text is found, the error is returned and not raised, so that the other files can go on.
    `find_rivals` gives the items that differ from a text by only a word or two.
    """
    try:
        texts = texts_of(path, source, finder)
    except ProsodyError as error:
        return error
    return _Job(str(path), texts, [find_rivals(tuple(text)) for text in texts])


def _results(
    jobs: Sequence[_Job], setup: _Setup, processes: int, progress: Progress
) -> Iterator[_Aligned | ProsodyError]:
    """Align each job's sound file, and yield the alignment or the error for each, in order.

    Up to `processes` workers are used. A wav2vec2 model needs only one, since it uses every core.
    """
    if len(jobs) <= 1:
        yield from (_align(job, setup.aligner(), progress) for job in jobs)
    elif processes == 1 or setup.model:
        aligner = setup.aligner()
        yield from (_align(job, aligner) for job in progress(jobs, "Aligning"))
    else:
        pool = ProcessPoolExecutor(min(processes, len(jobs)), None, _start_worker, (setup,))
        try:
            futures = [pool.submit(_align_in_worker, job) for job in jobs]
            yield from (future.result() for future in progress(futures, "Aligning"))
        except BrokenProcessPool:
            raise ProsodyError("a worker process was killed; try fewer --jobs") from None
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


#: In a worker process, its one aligner.
_workers_aligner: list[Aligner] = []


def _start_worker(setup: _Setup) -> None:
    """Build a worker process's aligner, and let Ctrl-C end the process without a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _workers_aligner.append(setup.aligner())


def _align_in_worker(job: _Job) -> _Aligned | ProsodyError:
    """Do one job with the aligner of this worker process."""
    return _align(job, _workers_aligner[0])


def _align(
    job: _Job, aligner: Aligner, progress: Progress = no_progress
) -> _Aligned | ProsodyError:
    """Align a recording with each text that it may have, and keep the one that fits best."""
    try:
        with open_sound(job.path) as sound:
            tries = [_segments(sound, words, aligner, progress) for words in job.texts]
            best = min(range(len(tries)), key=lambda k: _departures(tries[k], job.texts[k]))
            words, rivals = job.texts[best], job.rivals[best]
            rival = next((x for x in rivals if sounds_more_like(x, words, sound, aligner)), None)
    except ProsodyError as error:
        return error
    if rival and rival in job.texts:  # the recording's name allows that text too
        best, rival = job.texts.index(rival), None
    segments, words = tries[best], job.texts[best]
    if all(segment.word is None for segment in segments):
        return ProsodyError(_NOTHING_HEARD, Place(job.path))
    guessed = [part for text in {word.text for word in words} for part in aligner.guessed(text)]
    return _Aligned(
        grid_of(segments, words, sound.seconds, rival)._replace(sound=job.path), guessed
    )


def _segments(
    sound: Sound, words: Sequence[WrittenWord], aligner: Aligner, progress: Progress
) -> list[Segment]:
    """Align a whole recording with its words, and return a timed `Segment` for all that is said.

    `progress` advances once for each minute of sound.
    """
    remaining = segments_of(sound, [word.text for word in words], aligner)
    segments: list[Segment] = []
    for minute in progress(range(1, math.ceil(sound.seconds / 60) + 1), "Minutes aligned"):
        for segment in remaining:
            segments.append(segment)
            if segment.start > minute * 60 * FRAMES_A_SECOND:
                break
    return [*segments, *remaining]


def _departures(segments: Sequence[Segment], words: Sequence[WrittenWord]) -> int:
    """Measure how badly a recording fits a text, so that the best of several can be chosen.

    The result counts the text's words that were not heard, and the stretches of other speech.
    """
    found = sum(segment.word is not None for segment in segments)
    return len(words) - found + sum(segment.is_other_speech for segment in segments)
