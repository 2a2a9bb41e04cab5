"""The command `prosody-tree phrase`, which marks the boundaries of each sentence."""

import sys
from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import write_results
from prosody_tree.library import catalogue
from prosody_tree.library.tasks import PhrasingWriter

_PICTURES = dict.fromkeys((".svg", ".png", ".pdf", ".dot"), "picture")


@click.command("phrase")
@arguments.inputs
@arguments.output
@arguments.output_format(catalogue.OUTPUT_FORMATS, "marked")
@arguments.jobs
@click.option(
    "--weakest",
    type=click.Choice(catalogue.STRENGTHS),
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
    **options: Any,
) -> None:
    """Mark the prosodic boundaries of text or parses.

    Reads TEXT, the files given with -i, or standard input.
    """
    form = to or arguments.format_of(output, catalogue.OUTPUT_EXTENSIONS | _PICTURES, "marked")
    if form == "picture":
        raise click.BadParameter("for a picture, use 'prosody-tree draw'", param_hint="-o")
    task, writer = arguments.task(**options), PhrasingWriter(form, weakest, voice)
    is_on_screen = not output and sys.stdout.isatty()
    write_results(writer.pieces(task, jobs), writer.document, output, not is_on_screen)
