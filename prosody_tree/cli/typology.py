"""The command `prosody-tree typology`, which lists the languages that constraints predict."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.library import catalogue
from prosody_tree.library.documents import dumps
from prosody_tree.library.learning import WORDS, find_typology, typed_data


@click.command("typology")
@click.argument("texts", nargs=-1, metavar="[TREE]...")
@arguments.learner(catalogue.typology_formats())
@arguments.sheet
@arguments.declared(WORDS)
def command(
    texts: tuple[str, ...],
    file: str | None,
    words: int | None,
    output: str | None,
    to: str | None,
    **options: Any,
) -> None:
    """List the languages that some constraints predict.

    \b
    Try:  prosody-tree typology --words 3 --constraints "match-xp, bin-min, strong-start"

    Every ranking of the constraints is considered. Rankings that give the same winners for all the
    trees make one language.

    Give the trees as arguments, or in a file with one on each line, or let --words make them. The
    file can also hold tableaux in OTSoft's layout.
    """
    trees = None
    if words is None:
        trees = arguments.learner_input(texts, file, output, options["encoding"])
        trees = trees or typed_data(texts, attested=False)
    elif texts or file not in (None, "-"):
        raise click.UsageError(f"give --words or {'TREE' if texts else '-i FILE'}, not both")
    typology = find_typology(trees, words, options, progress)
    write_out([dumps(typology, to or arguments.table_format(output))], output)
