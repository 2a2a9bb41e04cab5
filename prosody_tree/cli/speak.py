"""The command `prosody-tree speak`, which says text aloud with a phrasing."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from prosody_tree.base.errors import ProsodyError, counted, warn
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import Faults, progress
from prosody_tree.library import speaking
from prosody_tree.library.speaking import Script

_SECONDS = click.FloatRange(0)


@click.command("speak")
@arguments.inputs
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE|FOLDER",
    help="A .wav, .flac, .mp3, .m4a, .ogg, .opus or .webm file, or a folder for WAV files.",
)
@click.option(
    "--as-marked",
    is_flag=True,
    help="Pause at the || and | in the input, instead of using a model.",
)
@click.option(
    "--voice",
    metavar="NAME|FILE",
    help="A Piper voice, by name or as an .onnx file.  [default: en_US-ljspeech-medium]",
)
@click.option(
    "--pauses",
    type=_SECONDS,
    nargs=2,
    metavar="SEC SEC",
    help="The seconds of silence at | and at ||.  [default: 0.2 0.45]",
)
@click.option(
    "--sentence-pause",
    type=_SECONDS,
    metavar="SEC",
    help="The seconds of silence between sentences. A new paragraph gets 1.5 times as much.  "
    "[default: 0.8]",
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="The random seed. Change it to get a slightly different take.",
)
@click.option(
    "--textgrid",
    is_flag=True,
    help="Save the times of the words in a TextGrid beside each sound file.",
)
@click.option("--one-file", is_flag=True, help="Write one file, even if the sentences have ids.")
@arguments.models()
def command(output: str, as_marked: bool, textgrid: bool, one_file: bool, **options: Any) -> None:
    """Say text aloud, with a model's phrasing or your own.

    Ordinary text gives one sound file. If the sentences have ids, each gets its own file, which is
    NAME-ID.wav for -o NAME.wav. With -o FOLDER, each sentence is written to FOLDER/ID.wav, and a
    sentence with no id is named by its number.

    This command needs the extra 'sound'. Its first run downloads the voice.
    """
    settings = {name: options.pop(name) for name in ("voice", "pauses", "sentence_pause", "seed")}
    path = Path(output)
    is_folder = path.is_dir() or not path.suffix or output.endswith(("/", "\\"))
    if is_folder and one_file:
        raise click.UsageError("with --one-file, -o must name a file, such as book.mp3")
    if not is_folder:
        speaking.checked_format(path.suffix)
    faults, inputs = Faults(), options["files"]
    arguments.protect(inputs, output)
    scripts = speaking.with_words(faults.skip(_scripts(as_marked, **options)))
    if not (first := list(islice(scripts, 2))):
        warn("the input has no word, so nothing was written")
        return faults.exit()
    narrator = speaking.narrator_for(first[0].language, **settings)
    scripts = progress(chain(first, scripts), "Sentences")
    are_items = len(first) > 1 and all(script.sentence.id for script in first) and not one_file
    if not (is_folder or are_items):
        _protect(inputs, path, textgrid)
        speaking.write_speech(narrator, scripts, path, textgrid)
        return faults.exit()
    if is_folder:
        path.mkdir(parents=True, exist_ok=True)
    written = []
    for name, script in speaking.named_by_id(scripts):
        written.append(path / f"{name}.wav" if is_folder else path.with_stem(f"{path.stem}-{name}"))
        _protect(inputs, written[-1], textgrid)
        speaking.write_speech(narrator, [script], written[-1], textgrid)
    click.echo(f"Wrote {counted(len(written), 'sound file')}, starting with {written[0]}.")
    return faults.exit()


def _protect(inputs: tuple[str, ...], sound: Path, textgrid: bool) -> None:
    """Refuse to write a sound file, or its TextGrid, over one of the inputs."""
    arguments.protect(inputs, str(sound))
    arguments.protect(inputs, str(sound.with_suffix(".TextGrid")) if textgrid else None)


def _scripts(as_marked: bool, **options: Any) -> Iterator[Script | ProsodyError]:
    """Yield each input sentence as a `Script` for the synthesiser, or else its error.

    Its breaks are the model's, or with `as_marked` those that the user marked in the text.
    """
    if not as_marked:
        results = arguments.task(**options).phrasings()
        return (x if isinstance(x, ProsodyError) else speaking.script_of(x) for x in results)
    text, files = options.pop("text"), options.pop("files")
    reading = {x: options.pop(x) for x in ("format", "encoding", "sheet", "column", "tier")}
    sources = arguments.input_files(text, files, reading["encoding"])
    return speaking.marked_scripts(sources, speaking.marked_language(options), **reading)
