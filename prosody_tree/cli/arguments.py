"""The options that several commands share."""

import io
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path, PurePath
from typing import Any, TypeVar

import click

from prosody_tree.base.errors import warn
from prosody_tree.base.language import Language, language_codes
from prosody_tree.base.model_file import ModelFile
from prosody_tree.formats import reading
from prosody_tree.formats.source import Record, Source
from prosody_tree.models import RATES
from prosody_tree.pipeline.options import FUNCTOR_SETS, MODEL_OPTIONS, PARSERS, Options
from prosody_tree.pipeline.stream import Stream
from prosody_tree.text.decoding import decode_lines

_F = TypeVar("_F", bound=Callable[..., Any])


def _all_of(*decorators: Callable[[Any], Any]) -> Callable[[_F], _F]:
    def apply(function: _F) -> _F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


lang = click.option("--lang", type=click.Choice(language_codes()), help="Language.  [default: en]")
encoding = click.option("--encoding", metavar="NAME", help="Input encoding.  [default: detected]")
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
word_limits = click.option(
    "--word-limits",
    type=click.IntRange(1),
    nargs=3,
    metavar="N N N",
    help="template: the shortest clause to divide, the longest sentence to keep as one clause, and "
    "the shortest clause before a comma.  [default: 5 9 4]",
)


def _source_format(readers: Collection[str]) -> Callable[[Any], Any]:
    names = f"{', '.join(readers)}.  [default: detected]"
    return click.option(
        "--from", "source_format", type=click.Choice(list(readers)), metavar="FORMAT", help=names
    )


inputs = _all_of(
    click.argument("text", required=False),
    click.option(
        "-i", "--input", "files", metavar="FILE", multiple=True, help="Read this file. Repeatable."
    ),
    _source_format(reading.READERS),
    encoding,
)
gold_format = _all_of(
    _source_format(reading.GOLD_READERS),
    encoding,
    click.option(
        "--pauses",
        type=click.FloatRange(0, min_open=True),
        nargs=2,
        metavar="SEC SEC",
        help="TextGrid: the shortest secondary and primary pause.  [default: 0.1 0.3]",
    ),
)


def models(several: bool = False) -> Callable[[_F], _F]:
    """The options that choose a model; `compare` takes several models at once."""
    again = " Repeatable." * several
    return _all_of(
        lang,
        click.option(
            "--model",
            type=click.Choice(list(MODEL_OPTIONS)),
            multiple=several,
            metavar="NAME",
            help=f"{', '.join(MODEL_OPTIONS)}.{again}  [default: salience for en, else threshold]",
        ),
        click.option(
            "--model-file",
            metavar="FILE",
            multiple=several,
            help=f"A model made by 'train'.{again}",
        ),
        click.option(
            "--rules",
            metavar="NAME|FILE",
            multiple=several,
            help=f"salience: refined, bf1990 or your own rule file.{again}  [default: refined]",
        ),
        click.option(
            "--without", metavar="RULE", multiple=True, help="salience: drop a rule. Repeatable."
        ),
        click.option("--rate", type=click.Choice(RATES), help="Faster speech has fewer breaks."),
        click.option(
            "--threshold",
            type=click.IntRange(1),
            metavar="N",
            help="threshold: the longest phrase, in syllables.  [default: 7]",
        ),
        click.option(
            "--functors",
            type=click.Choice(FUNCTOR_SETS),
            help="template: functors in context, or from a lexicon.  [default: afun]",
        ),
        word_limits,
        click.option(
            "--parser", type=click.Choice(PARSERS), help="For unparsed input.  [default: speech]"
        ),
        click.option("--parser-model", metavar="NAME|FOLDER", help="benepar: the model to load."),
    )


def format_of(output: str | None, by_extension: Mapping[str, str], default: str) -> str:
    return by_extension.get(PurePath(output or "").suffix.lower(), default)


def protect(inputs: Iterable[str], output: str | None) -> None:
    """Refuse to write over people's phrasing."""
    if output and any(Path(name).resolve() == Path(output).resolve() for name in inputs):
        raise click.BadParameter("this is also an input, and would be lost", param_hint="-o")


def job(
    text: str | None,
    files: Sequence[str],
    source_format: str | None,
    encoding: str | None,
    model_file: str | None,
    **choices: Any,
) -> tuple[Stream, Iterator[Record]]:
    """Turn the values of `inputs` and `models` into a stream, and the records for it."""
    stream = Stream(
        Options(model_file=ModelFile.load(model_file) if model_file else None, **choices)
    )
    return stream, _records(text, files, source_format, encoding, stream.language)


def _records(
    text: str | None,
    files: Sequence[str],
    form: str | None,
    encoding: str | None,
    language: Language,
) -> Iterator[Record]:
    """Read TEXT, or the files, or standard input."""

    def from_stream(file: Any, name: str) -> Iterator[Record]:
        lines = decode_lines(file, name, language.code_page, encoding)
        return reading.read(lines, Source(name, language), form)

    if text is not None:
        if files:
            raise click.UsageError("give TEXT or -i FILE, not both")
        if encoding:
            raise click.UsageError("--encoding applies to files and standard input, not to TEXT")
        if os.path.isfile(text):  # noqa: PTH113 (Path.is_file raises on a long text)
            warn(f"phrasing the words {text!r}; to read the file of that name, use -i")
        yield from from_stream(io.BytesIO(os.fsencode(text)), "TEXT")
        return
    for file in files or ["-"]:
        if file != "-":
            yield from reading.read_file(file, language, form, encoding)
            continue
        if sys.stdin.isatty():
            click.echo("Reading standard input; end it with Ctrl-D.", err=True)
        yield from from_stream(sys.stdin.buffer, "standard input")
