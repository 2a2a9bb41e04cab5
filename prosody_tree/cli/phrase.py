"""`prosody-tree phrase`."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import stream
from prosody_tree.formats.writing import WRITERS
from prosody_tree.runner import Runner

_BY_EXTENSION = {".jsonl": "json", ".tex": "forest"} | {
    f".{name}": name for name in ("json", "ssml", "textgrid", "conllu", "csv")
}


@click.command("phrase")
@arguments.inputs
@arguments.output
@click.option(
    "--to",
    type=click.Choice(list(WRITERS)),
    metavar="FORMAT",
    help=f"{', '.join(WRITERS)}.  [default: by the extension of -o, else marked]",
)
@click.option(
    "--jobs", type=click.IntRange(1, 256), default=1, metavar="N", help="Work in N processes."
)
@arguments.models()
def command(
    text: str | None,
    files: tuple[str, ...],
    source_format: str | None,
    encoding: str | None,
    output: str | None,
    to: str | None,
    jobs: int,
    **choices: Any,
) -> None:
    """Mark the prosodic boundaries of text or parses.

    Reads TEXT, the files given with -i, or standard input.
    """
    runner = Runner(arguments.options_from(**choices))
    records = arguments.records_from(text, files, source_format, encoding, runner.language)
    stream(
        runner, records, to or arguments.format_of(output, _BY_EXTENSION, "marked"), output, jobs
    )
