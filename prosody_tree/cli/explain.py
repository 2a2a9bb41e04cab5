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
    """Show how a phrasing is derived, stage by stage.

    Prints the tags, the pruned tree, the phonological words and the phi-phrases, then each rule
    application with its arithmetic.
    """
    context.invoke(phrase.command, to="explanation", **options)
