"""`prosody-tree tableau`."""

from itertools import chain
from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import Faults, progress, write_out
from prosody_tree.formats.tableaux import WRITERS, write
from prosody_tree.models.optimality import RANKING
from prosody_tree.pipeline.tableaux import TOP, tableaux

_BY_EXTENSION = {".json": "json", ".jsonl": "json", ".csv": "csv", ".tex": "latex", ".html": "html"}


@click.command("tableau")
@arguments.inputs
@arguments.declared(RANKING)
@click.option(
    "--candidate",
    "candidates",
    metavar="'{(a b) c}'",
    multiple=True,
    help="List just these candidates. Repeatable.",
)
@arguments.declared(TOP)
@arguments.output
@click.option(
    "--to",
    type=click.Choice(list(WRITERS)),
    metavar="FORMAT",
    help=f"{', '.join(WRITERS)}.  [default: by the extension of -o, else text]",
)
@arguments.lang
@arguments.parsers()
@arguments.conventions
def command(
    candidates: tuple[str, ...], top: int | None, output: str | None, to: str | None, **given: Any
) -> None:
    """Set prosodic structures against ranked constraints.

    \b
    Try:  prosody-tree tableau "Gulls followed the boat." --ranking "bin-min >> match-xp"
    The constraints are match-xp, match-phi, match-clause, match-iota, align-left, align-right,
    align-punctuation, wrap, bin-min, bin-max, bin-min-words, bin-max-words, strong-start,
    equal-sisters, non-recursivity, exhaustivity and star-phi.
    """
    stream, records = arguments.job(model="optimality", **given)
    faults = Faults()
    found = faults.skip(tableaux(stream, records, top, candidates))
    if (first := next(found, None)) is not None:
        form = to or arguments.format_of(output, _BY_EXTENSION, "text")
        write_out(write(progress(chain([first], found), "Sentences"), form), output)
    elif not faults.count:
        write_out([], output)
    faults.exit()
