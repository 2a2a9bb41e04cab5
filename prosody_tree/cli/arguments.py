"""The options that several commands share."""

import io
import os
import stat
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any, NamedTuple, TypeVar

import click

from prosody_tree.base.errors import warn
from prosody_tree.base.files import is_among, size_of
from prosody_tree.base.language import language_codes, load_language
from prosody_tree.base.messages import Flag
from prosody_tree.base.options import Option
from prosody_tree.formats import readers, registry
from prosody_tree.formats.inputs import open_file, open_stream
from prosody_tree.formats.source import Record, Source
from prosody_tree.models import DECLARATIONS, OPTIONS, TRAINABLE
from prosody_tree.pipeline.options import Options
from prosody_tree.pipeline.stream import Stream
from prosody_tree.syntax.parsers import PARSERS

_STDIN = "standard input"
_F = TypeVar("_F", bound=Callable[..., Any])


def _all_of(*decorators: Callable[[Any], Any]) -> Callable[[_F], _F]:
    def apply(function: _F) -> _F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


lang = click.option(
    "--lang",
    metavar="CODE",
    help=f"{', '.join(language_codes())}; for a tree or CoNLL-U, any code or und.  [default: en]",
)
encoding = click.option("--encoding", metavar="NAME", help="Input encoding.  [default: detected]")
tier = click.option(
    "--tier",
    "tiers",
    metavar="NAME",
    multiple=True,
    help="Timed words: read only this tier or speaker. Repeatable.",
)
column = click.option(
    "--column",
    metavar="NAME|N",
    help="Table: the column of sentences, by heading or number.  [default: detected]",
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Work in N processes.  [default: every core, for a large file]",
)
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")


def _source_format(readers: Collection[str]) -> Callable[[Any], Any]:
    names = f"{', '.join(readers)}.  [default: detected]"
    return click.option(
        "--from", "source_format", type=click.Choice(list(readers)), metavar="FORMAT", help=names
    )


inputs = _all_of(
    click.argument("text", required=False),
    click.option(
        "-i",
        "--input",
        "files",
        metavar="FILE",
        multiple=True,
        help="Read this file or folder. Repeatable.",
    ),
    _source_format(registry.NAMES),
    encoding,
    column,
    tier,
)
gold_format = _all_of(
    _source_format(registry.GOLD_NAMES),
    encoding,
    column,
    tier,
    click.option(
        "--pauses",
        type=click.FloatRange(0, min_open=True),
        nargs=2,
        metavar="SEC SEC",
        help="Timed words: the shortest secondary and primary pause.  [default: 0.1 0.3]",
    ),
)


def declared(
    option: Option, takers: Sequence[str] = (), several: bool = False
) -> Callable[[Any], Any]:
    """Return the flag for an option that some models declare."""
    multiple = option.repeatable or (several and option.names_system)
    summary, bracket, default = option.help.partition("  [")
    if len(takers) == 1:
        summary = f"{takers[0]}: {summary[0].lower()}{summary[1:]}"
    text = summary + " Repeatable." * multiple + bracket + default
    if option.switch:
        return click.option(
            f"{Flag(option.name)}/{Flag('no_' + option.name)}", default=None, help=text
        )
    kind: click.ParamType[Any] | None = click.Choice(option.choices) if option.choices else None
    if numbers := option.numbers:
        ranged: Any = click.IntRange if numbers.whole else click.FloatRange
        kind = ranged(numbers.lowest, numbers.highest, numbers.ends_excluded, numbers.ends_excluded)
    return click.option(
        str(Flag(option.name)),
        type=kind,
        nargs=option.count,
        multiple=multiple,
        metavar=option.metavar,
        help=text,
    )


def _flags(
    by_model: Mapping[str, Sequence[Option]], several: bool = False
) -> Iterator[Callable[[Any], Any]]:
    """Yield one flag for each option, given the options of each model."""
    takers: dict[Option, list[str]] = {}
    for model, options in by_model.items():
        for option in options:
            takers.setdefault(option, []).append(model)
    return (declared(option, names, several) for option, names in takers.items() if option.help)


training = _all_of(*_flags(TRAINABLE))


conventions = _all_of(
    click.option(
        "--leaning/--no-leaning",
        default=None,
        help="Whether function words lean on a host; if not, every word is a phonological word.",
    ),
    click.option(
        "--clauses",
        metavar="LABELS",
        help="The labels that are clauses and no XP, as in 'CP,S'.  [default: S, SBAR, CP, TP...]",
    ),
)


def parsers(several: bool = False) -> Callable[[_F], _F]:
    """The options that choose a parser."""
    again = " Repeatable." * several
    return _all_of(
        click.option(
            "--parser",
            type=click.Choice(list(PARSERS)),
            multiple=several,
            help=f"For unparsed input.{again}  [default: the one that the model asks for]",
        ),
        click.option("--parser-model", metavar="NAME|FOLDER", help="benepar: the model to load."),
    )


def models(several: bool = False) -> Callable[[_F], _F]:
    """The options that choose a model; `compare` takes several models at once."""
    again = " Repeatable." * several
    return _all_of(
        lang,
        click.option(
            "--model",
            type=click.Choice(list(DECLARATIONS)),
            multiple=several,
            metavar="NAME",
            help=f"{', '.join(DECLARATIONS)}.{again}  [default: salience for en, else threshold]",
        ),
        *_flags({name: model.options for name, model in DECLARATIONS.items()}, several),
        parsers(several),
        conventions,
    )


def table_formats(formats: Collection[str]) -> Callable[[Any], Any]:
    """The flag that chooses how tableaux and their like are written."""
    text = f"{', '.join(formats)}.  [default: by the extension of -o, else text]"
    return click.option("--to", type=click.Choice(list(formats)), metavar="FORMAT", help=text)


def table_format(output: str | None) -> str:
    """Return the one of those that an output file's name asks for."""
    known = {".json": "json", ".jsonl": "json", ".csv": "csv", ".tex": "latex", ".html": "html"}
    if PurePath(output or "").suffix.lower() in (".png", ".svg", ".pdf"):
        warn(f"{output} will hold plain text, since this has no picture; try .tex or .html")
    return format_of(output, known, "text")


def learner(formats: Collection[str]) -> Callable[[_F], _F]:
    """The options of a command that reasons from data to a grammar."""
    return _all_of(
        click.option(
            "-i",
            "--input",
            "file",
            metavar="FILE",
            default="-",
            help="Read this file.  [default: standard input]",
        ),
        encoding,
        click.option(
            "--constraints",
            "ranking",
            metavar="TEXT|NAME|FILE",
            help="Names with commas between them, or a ranking in any order.  [default: match]",
        ),
        declared(OPTIONS["gen"]),
        output,
        table_formats(formats),
        lang,
        parsers(),
        conventions,
    )


def lines_of(file: str, encoding: str | None, lang: str | None) -> tuple[list[str], str]:
    """Return the lines of a file or of standard input, and its name."""
    source = Source(_STDIN if file == "-" else file, load_language(lang or "en"), encoding)
    opened = open_stream(_standard_input(), source) if file == "-" else open_file(source)
    return list(opened.lines), source.name


def _standard_input() -> Any:
    if sys.stdin.isatty():
        click.echo("Reading standard input; end it with Ctrl-D.", err=True)
    return sys.stdin.buffer


def format_of(output: str | None, by_extension: Mapping[str, str], default: str) -> str:
    """Return the format that the extension of an output file asks for, or else the default."""
    return by_extension.get(PurePath(output or "").suffix.lower(), default)


def protect(inputs: Iterable[str], output: str | None) -> None:
    """Refuse to write over people's phrasing."""
    if output and is_among(output, inputs):
        raise click.BadParameter("this is also an input, and would be lost", param_hint="-o")


class Task(NamedTuple):
    """A stream and the records for it, with the bytes of input; None if any comes from a pipe."""

    stream: Stream
    records: Iterable[Record]
    size: int | None

    @property
    def is_live(self) -> bool:
        """Whether the input may wait for the answer to each record."""
        return self.size is None


def task(
    text: str | None,
    files: Sequence[str],
    source_format: str | None,
    encoding: str | None,
    column: str | None,
    tiers: tuple[str, ...],
    **choices: Any,
) -> Task:
    """Turn the values of `inputs` and `models` into a stream, and the records for it."""
    stream = Stream(Options.of(**choices))
    source = Source("", stream.language, encoding, column=column or "", tiers=tiers)
    records = stream.watched(_records(text, files, source_format, source))
    sizes = [len(text)] if text is not None else list(map(_size, files or ["-"]))
    return Task(stream, records, None if None in sizes else sum(filter(None, sizes)))


def _size(file: str) -> int | None:
    if file != "-":
        return size_of(file)
    try:
        status = os.fstat(sys.stdin.fileno())
    except (OSError, AttributeError, ValueError):  # it is closed, or is no real file
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _records(
    text: str | None,
    files: Sequence[str],
    form: str | None,
    source: Source,
) -> Iterator[Record]:
    """Read TEXT, or the files, or standard input."""

    def from_stream(file: Any, name: str) -> Iterator[Record]:
        return readers.read(*open_stream(file, replace(source, name=name)), form)

    if text is not None:
        if files:
            raise click.UsageError("give TEXT or -i FILE, not both")
        if source.encoding:
            raise click.UsageError("--encoding applies to files and standard input, not to TEXT")
        if os.path.isfile(text):  # noqa: PTH113 (Path.is_file raises on a long text)
            warn(f"phrasing the words {text!r}; to read the file of that name, use -i")
        yield from from_stream(io.BytesIO(os.fsencode(text)), "TEXT")
        return
    for file in files or ["-"]:
        if file != "-":
            yield from readers.read_file(replace(source, name=file), form)
            continue
        yield from from_stream(_standard_input(), _STDIN)
