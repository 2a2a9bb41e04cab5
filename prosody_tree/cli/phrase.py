"""`prosody-tree phrase`."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import write_all
from prosody_tree.formats.writers import WRITERS, writer
from prosody_tree.text.marks import STRENGTHS

_BY_EXTENSION = {".jsonl": "json", ".tex": "forest", ".mrg": "ptb", ".ptb": "ptb"} | {
    f".{name}": name
    for name in ("json", "ssml", "textgrid", "conllu", "csv", "svg", "png", "pdf", "dot")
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
@arguments.jobs
@click.option(
    "--weakest",
    type=click.Choice(list(STRENGTHS)),
    help="SSML: the weakest boundary to write.  [default: secondary]",
)
@click.option("--voice", metavar="NAME", help="SSML: the voice, which Azure requires.")
@arguments.models()
def command(
    output: str | None,
    to: str | None,
    jobs: int | None,
    weakest: str | None,
    voice: str | None,
    **given: Any,
) -> None:
    """Mark the prosodic boundaries of text or parses.

    Reads TEXT, the files given with -i, or standard input.
    """
    form = to or arguments.format_of(output, _BY_EXTENSION, "marked")
    if form not in WRITERS:
        raise click.BadParameter("for a picture, use 'prosody-tree draw'", param_hint="-o")
    write_all(arguments.task(**given), writer(form, weakest, voice), output, jobs)
