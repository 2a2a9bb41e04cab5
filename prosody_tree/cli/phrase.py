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
    help="SSML: the weakest boundary that becomes a <break>.  [default: secondary]",
)
@click.option("--voice", metavar="NAME", help="SSML: the name of the voice. Azure requires one.")
@arguments.models()
def command(
    output: str | None,
    to: str | None,
    jobs: int | None,
    weakest: str | None,
    voice: str | None,
    **options: Any,
) -> None:
    """Mark the boundaries between the phrases of each sentence.

    The input is TEXT, the files given with -i, or standard input. It may be plain text or trees.
    In the output, || is a primary boundary (the strongest), | is secondary and ! is tertiary.

    An option whose help starts with a model's name, such as 'salience:', is only for that model.
    """
    form = to or arguments.format_of(output, catalogue.OUTPUT_EXTENSIONS | _PICTURES, "marked")
    if form == "picture":
        raise click.BadParameter("for a picture, use 'prosody-tree draw'", param_hint="-o")
    task, writer = arguments.task(**options), PhrasingWriter(form, weakest, voice)
    is_on_screen = not output and sys.stdout.isatty()
    write_results(writer.pieces(task, jobs), writer.document, output, not is_on_screen)
