"""`prosody-tree tableau`."""

from itertools import chain
from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import Faults, progress, write_out
from prosody_tree.formats.tableaux.tableau_writers import WRITERS, write
from prosody_tree.models import OPTIONS
from prosody_tree.pipeline.tableaux import TOP, tableaux


@click.command("tableau")
@arguments.inputs
@arguments.declared(OPTIONS["ranking"])
@click.option(
    "--candidate",
    "candidates",
    metavar="'{(a b) c}'",
    multiple=True,
    help="List just these candidates. Repeatable.",
)
@arguments.declared(TOP)
@click.option(
    "--contenders", is_flag=True, help="List every candidate that some ranking makes optimal."
)
@click.option("--phrasings", is_flag=True, help="With weights, list the likeliest sets of breaks.")
@arguments.declared(OPTIONS["gen"])
@arguments.output
@arguments.table_formats(WRITERS)
@arguments.lang
@arguments.parsers()
@arguments.conventions
def command(
    candidates: tuple[str, ...],
    top: int | None,
    contenders: bool,
    phrasings: bool,
    output: str | None,
    to: str | None,
    **given: Any,
) -> None:
    """Set prosodic structures against ranked constraints.

    \b
    Try:  prosody-tree tableau "Gulls followed the boat." --ranking "bin-min >> match-xp"
    The constraints are match-xp, match-phi, match-max, match-clause, match-iota, align-left,
    align-right, align-phi-left, align-phi-right, align-punctuation, wrap, bin-min, bin-max,
    bin-min-words, bin-max-words, strong-start, equal-sisters, non-recursivity, exhaustivity and
    star-phi. A ranking file can define others.
    """
    task = arguments.task(model="optimality", **given)
    faults = Faults()
    chosen = top, candidates, contenders, phrasings
    found = faults.skip(tableaux(task.stream, task.records, *chosen, live=task.is_live))
    if (first := next(found, None)) is not None:
        form = to or arguments.table_format(output)
        write_out(write(progress(chain([first], found), "Sentences"), form), output)
    elif not faults.count:
        write_out([], output)
    faults.exit()
