"""The command `prosody-tree typology`, which lists the languages that constraints predict."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.library.documents import dumps
from prosody_tree.library.learning import WORDS, find_typology


@click.command("typology")
@arguments.learner()
@arguments.sheet
@arguments.declared(WORDS)
def command(
    file: str, words: int | None, output: str | None, to: str | None, **options: Any
) -> None:
    """List the languages that some constraints predict.

    \b
    Try:  prosody-tree typology --words 3 --constraints "match-xp, bin-min, strong-start"
    The input has a tree a line, or is listed tableaux.
    """
    arguments.protect([file], output)
    if words is not None and file != "-":
        raise click.UsageError("give --words or -i FILE, not both")
    trees = arguments.input_file(file) if words is None else None
    typology = find_typology(trees, words, options, progress)
    write_out([dumps(typology, to or arguments.table_format(output))], output)
