"""The flags that several commands share, and the code that reads their values."""

import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

import click

from prosody_tree.base.cores import usable_cores
from prosody_tree.base.errors import warn
from prosody_tree.base.files import is_among
from prosody_tree.base.language import language_codes
from prosody_tree.base.messages import Flag
from prosody_tree.base.options import Option
from prosody_tree.library import catalogue
from prosody_tree.library.tasks import InputFile, Task, build_stream

_Decorator = Callable[[Any], Any]


def _all_of(*decorators: _Decorator) -> _Decorator:
    """Combine several decorators into one, which applies them as if they were stacked in order."""

    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


lang = click.option(
    "--lang",
    metavar="CODE",
    help=f"The language: {', '.join(language_codes())}. A tree or CoNLL-U may have any language's "
    "code, or und for an unnamed language.  [default: en]",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    help="The encoding of the input, such as cp1252.  [default: detected]",
)
tier = click.option(
    "--tier",
    metavar="NAME",
    multiple=True,
    help="In a TextGrid or other timed words, read only this tier or speaker. Repeatable.",
)
column = click.option(
    "--column",
    metavar="NAME|N",
    help="In a table, the heading or number of the column of sentences.  [default: detected]",
)
sheet = click.option(
    "--sheet",
    metavar="NAME|N",
    help="In a workbook, the name or number of the sheet to read. You can also write FILE#SHEET.  "
    "[default: the first]",
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Work in N processes.  [default: every core, for a large file]",
)
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")


def format_option(flag: str, name: str, formats: Sequence[str], default: str) -> _Decorator:
    """Return a flag that chooses among formats. `default` describes the one taken otherwise."""
    side = "input" if flag == "--from" else "output"
    text = f"The format of the {side}: {', '.join(formats)}.  [default: {default}]"
    return click.option(flag, name, type=click.Choice(formats), metavar="FORMAT", help=text)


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
    format_option("--from", "format", catalogue.INPUT_FORMATS, "detected"),
    encoding,
    sheet,
    column,
    tier,
)
gold_format = _all_of(
    format_option("--from", "format", catalogue.GOLD_FORMATS, "detected"),
    encoding,
    column,
    tier,
    click.option(
        "--pauses",
        type=click.FloatRange(0, min_open=True),
        nargs=2,
        metavar="SEC SEC",
        help="In recordings, the shortest pauses that count as a secondary and as a primary "
        "boundary.  [default: 0.1 0.3]",
    ),
    click.option(
        "--keep-misread",
        is_flag=True,
        help="Use a recording even if the aligner finds that the speaker misread the text.",
    ),
)
study = _all_of(
    click.option(
        "--items",
        metavar="FILE",
        help="The sentences or trees that the speakers read in an experiment, each with an id.",
    ),
    click.option(
        "--naming",
        metavar="PATTERN",
        help="How the recordings are named, as in '{item}_{condition}/{speaker}'.  "
        "[default: detected]",
    ),
    click.option(
        "--manifest",
        metavar="FILE",
        help="A table of each recording's file, speaker, item and condition.",
    ),
)
aligner = _all_of(
    click.option(
        "--aligner",
        metavar="MODEL",
        help="Align sound with this wav2vec2 CTC model. Give its name on Hugging Face, or a "
        "folder.  "
        "[default: PocketSphinx, for English]",
    ),
    click.option(
        "--dictionary",
        metavar="FILE",
        help="Your own pronunciations for the aligner, in lines such as 'quay K IY'.",
    ),
    click.option(
        "--jobs",
        type=click.IntRange(1, 256),
        default=usable_cores,
        metavar="N",
        help="Align sound in N processes.  [default: every core]",
    ),
)


def declared(option: Option, takers: Sequence[str] = (), several: bool = False) -> _Decorator:
    """Return the command-line flag for an `Option`, as a decorator.

    `takers` are the models that take it; if there is just one, the help names it. With `several`,
    an option that names a system can be repeated.
    """
    multiple = option.repeatable or (several and option.names_system)
    summary, bracket, default = option.help.partition("  [")
    if len(takers) == 1:
        summary = f"{takers[0]}: {summary[0].lower()}{summary[1:]}"
    if multiple:
        summary += " Repeatable."
    flag, text = str(Flag(option.name)), summary + bracket + default
    if option.switch:
        return click.option(f"{flag}/{Flag('no_' + option.name)}", default=None, help=text)
    kind: click.ParamType[Any] | None = click.Choice(option.choices) if option.choices else None
    if numbers := option.numbers:
        ranged: Any = click.IntRange if numbers.whole else click.FloatRange
        kind = ranged(numbers.lowest, numbers.highest, numbers.ends_excluded, numbers.ends_excluded)
    return click.option(
        flag, type=kind, nargs=option.count, multiple=multiple, metavar=option.metavar, help=text
    )


def _model_flags(by_model: Mapping[str, Sequence[Option]], several: bool = False) -> _Decorator:
    """Return one flag for each distinct option, given the options of each model."""
    takers: dict[Option, list[str]] = {}
    for model, options in by_model.items():
        for option in options:
            takers.setdefault(option, []).append(model)
    return _all_of(*(declared(option, takers[option], several) for option in takers if option.help))


training = _model_flags(catalogue.TRAINABLE)


conventions = _all_of(
    click.option(
        "--leaning/--no-leaning",
        default=None,
        help="Join each function word to a neighbour, as in 'the+ferry'. With --no-leaning, every "
        "word is a phonological word of its own.",
    ),
    click.option(
        "--clauses",
        metavar="LABELS",
        help="The labels in a tree that count as clauses and not as XPs, such as 'CP,S'.  "
        "[default: S, SBAR, CP, TP...]",
    ),
)


def parsers(several: bool = False) -> _Decorator:
    """Return the flags that choose a parser. With `several`, `--parser` can be repeated."""
    model_help = f"{catalogue.PARSERS_WITH_MODELS}: the model to load."
    again = " Repeatable." if several else ""
    return _all_of(
        click.option(
            "--parser",
            type=click.Choice(catalogue.PARSERS),
            multiple=several,
            help=f"The parser for input that has no parse.{again}  "
            "[default: the one that the model asks for]",
        ),
        click.option("--parser-model", metavar="NAME|FOLDER", help=model_help),
    )


def models(several: bool = False) -> _Decorator:
    """Return the flags that choose a language, a model with its options, and a parser.

    With `several`, as in `compare`, those that name a system can be repeated.
    """
    again = " Repeatable." if several else ""
    names = ", ".join(catalogue.MODELS)
    return _all_of(
        lang,
        click.option(
            "--model",
            type=click.Choice(list(catalogue.MODELS)),
            multiple=several,
            metavar="NAME",
            help=f"The model that predicts the phrasing: {names}.{again}  "
            "[default: salience for en, boosted for zh, else threshold]",
        ),
        _model_flags(catalogue.MODELS, several),
        parsers(several),
        conventions,
    )


def output_format(formats: Sequence[str], default: str = "text") -> _Decorator:
    """Return the flag `--to`, which chooses among output formats."""
    return format_option("--to", "to", formats, f"by the extension of -o, else {default}")


def table_format(output: str | None) -> str:
    """Return the format for tableaux or a grammar that an output file's extension asks for."""
    known = {".json": "json", ".jsonl": "json", ".csv": "csv", ".tex": "latex", ".html": "html"}
    if PurePath(output or "").suffix.lower() in (".png", ".svg", ".pdf"):
        warn(
            f"{output} will hold plain text, since this command draws no picture; try .tex or .html"
        )
    return format_of(output, known, "text")


def learner(formats: Sequence[str]) -> _Decorator:
    """Return the flags that the commands `rank` and `typology` share, given the output formats."""
    return _all_of(
        click.option(
            "-i",
            "--input",
            "file",
            metavar="FILE",
            help="Read this file.  [default: standard input]",
        ),
        encoding,
        click.option(
            "--constraints",
            metavar="TEXT|NAME|FILE",
            help="The constraints, as names with commas between them. A ranking's name or file "
            "will also do, and its order is ignored.  [default: match]",
        ),
        click.option("--ranking", metavar="TEXT|NAME|FILE", help="The same as --constraints."),
        declared(catalogue.OPTIONS["gen"]),
        output,
        output_format(formats),
        lang,
        parsers(),
        conventions,
    )


def learner_input(
    texts: Sequence[str], file: str | None, output: str | None, encoding: str | None
) -> InputFile | None:
    """Return the file that `rank` or `typology` is to read, or None if the trees are arguments."""
    if not texts:
        protect([file or "-"], output)
        return input_file(file or "-")
    if file:
        raise click.UsageError("give TREE or -i FILE, not both")
    if encoding:
        raise click.UsageError("--encoding applies to files and standard input, not to TREE")
    if name := next(filter(os.path.isfile, texts), None):
        raise click.UsageError(f"to read the file {name}, use -i")
    return None


def input_file(name: str) -> InputFile:
    """Return the file of this name, or standard input for `-`."""
    if name == "-":
        return InputFile("standard input", _standard_input_size(), _standard_input)
    return InputFile.at(name)


def _standard_input_size() -> int | None:
    """Return the bytes in standard input if it is redirected from a file, and otherwise None."""
    try:
        status = os.fstat(sys.stdin.fileno())
    except (OSError, AttributeError, ValueError):  # it is closed, or is no real file
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _standard_input() -> Any:
    """Return standard input as a stream of bytes. On a terminal, first say how to end it."""
    if sys.stdin.isatty():
        click.echo("Reading standard input; end it with Ctrl-D.", err=True)
    try:
        # A thread may still be reading when the program ends. If it were reading `sys.stdin`,
        # Python would abort on closing that.
        return open(sys.stdin.fileno(), "rb", closefd=False)
    except (OSError, ValueError):  # it is no real file
        return sys.stdin.buffer


def format_of(output: str | None, by_extension: Mapping[str, str], default: str) -> str:
    """Return the format that the extension of an output file asks for, or else the default."""
    return by_extension.get(PurePath(output or "").suffix.lower(), default)


def protect(inputs: Iterable[str], output: str | None) -> None:
    """Raise a usage error if the output file is also one of the inputs."""
    if output and is_among(output, inputs):
        raise click.BadParameter("this is also an input, and would be lost", param_hint="-o")


def input_files(text: str | None, files: Sequence[str], encoding: str | None) -> list[InputFile]:
    """Return what there is to read: TEXT, or else the files, or else standard input."""
    if text is None:
        return [input_file(name) for name in files or ["-"]]
    if files:
        raise click.UsageError("give TEXT or -i FILE, not both")
    if encoding:
        raise click.UsageError("--encoding applies to files and standard input, not to TEXT")
    if os.path.isfile(text):  # noqa: PTH113 (Path.is_file raises on a long text)
        warn(f"phrasing the words {text!r}; to read the file of that name, use -i")
    return [InputFile("TEXT", len(text), lambda: io.BytesIO(os.fsencode(text)))]


def task(
    text: str | None,
    files: Sequence[str],
    format: str | None,
    encoding: str | None,
    sheet: str | None,
    column: str | None,
    tier: tuple[str, ...],
    **options: Any,
) -> Task:
    """Return the task that the flags of `inputs` and `models` describe."""
    stream = build_stream(**options)
    sources = input_files(text, files, encoding)
    settings = {"encoding": encoding, "sheet": sheet, "column": column, "tier": tier}
    return Task.of_files(stream, sources, format, **settings)
