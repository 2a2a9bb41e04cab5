"""The command `prosody-tree explain`, which is `phrase --to explanation`."""

from typing import Any

import click

from prosody_tree.cli import arguments, phrase


@click.command("explain")
@arguments.inputs
@arguments.output
@arguments.jobs
@arguments.models()
@click.pass_context
def command(context: click.Context, /, **options: Any) -> None:
    """Show the steps that lead to each boundary.

    The input is TEXT, the files given with -i, or standard input. For each sentence, this prints
    the tags, the parse as the rules see it, the phonological words and the phi-phrases. It then
    lists each rule that applied, with its arithmetic.
    """
    context.invoke(phrase.command, to="explanation", **options)
