"""`prosody-tree typology`."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.formats.tableaux.grammar_writers import FORMATS, write
from prosody_tree.pipeline.grammars import WORDS, typology, typology_of_shapes


@click.command("typology")
@arguments.learner(FORMATS)
@arguments.declared(WORDS)
def command(
    file: str,
    encoding: str | None,
    words: int | None,
    output: str | None,
    to: str | None,
    **options: Any,
) -> None:
    """List the languages that some constraints predict.

    \b
    Try:  prosody-tree typology --words 3 --constraints "match-xp, bin-min, strong-start"
    The input has a tree a line, or is listed tableaux.
    """
    arguments.protect([file], output)
    if words is None:
        found = typology(*arguments.lines_of(file, encoding, options["lang"]), options, progress)
    elif file != "-":
        raise click.UsageError("give --words or -i FILE, not both")
    else:
        found = typology_of_shapes(words, options, progress)
    write_out([write(found, to or arguments.table_format(output))], output)
