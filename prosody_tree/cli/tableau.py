"""The command `prosody-tree tableau`, which writes a tableau for each sentence."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_results
from prosody_tree.library import catalogue
from prosody_tree.library.documents import tableaux_document
from prosody_tree.library.tableaux import TOP, either, tableaux_of


@click.command("tableau")
@arguments.inputs
@arguments.declared(catalogue.OPTIONS["ranking"])
@click.option("--constraints", metavar="TEXT|NAME|FILE", help="The same as --ranking.")
@click.option(
    "--candidate",
    "candidates",
    metavar="'{(a b) c}'",
    multiple=True,
    help="List this candidate instead of the best ones. Repeatable.",
)
@arguments.declared(TOP)
@click.option(
    "--contenders", is_flag=True, help="List every candidate that some ranking makes optimal."
)
@click.option("--phrasings", is_flag=True, help="With weights, list the likeliest sets of breaks.")
@arguments.declared(catalogue.OPTIONS["gen"])
@arguments.output
@arguments.output_format(catalogue.tableau_formats())
@arguments.lang
@arguments.parsers()
@arguments.conventions
def command(
    ranking: str | None,
    constraints: str | None,
    candidates: tuple[str, ...],
    top: int | None,
    contenders: bool,
    phrasings: bool,
    output: str | None,
    to: str | None,
    **options: Any,
) -> None:
    """Show how prosodic structures fare under ranked constraints.

    \b
    Try:  prosody-tree tableau "Gulls followed the boat." --ranking "bin-min >> match-xp"

    TEXT is a sentence or a tree. In each candidate, { } is an intonational phrase and ( ) is a
    phonological phrase. A hand marks the winner, * a violation, and ! the violation that rules a
    candidate out.

    \b
    These constraints are bundled, and a ranking file can define others:
      match-xp, match-phi, match-max, match-clause, match-iota, wrap,
      align-left, align-right, align-phi-left, align-phi-right,
      align-punctuation, bin-min, bin-max, bin-min-words, bin-max-words,
      strong-start, equal-sisters, non-recursivity, exhaustivity, star-phi
    These are for function words:
      match-word, match-omega, align-word-left, align-word-right,
      align-omega-left, align-omega-right, non-recursivity:omega,
      parse-word, no-shift
    """
    task = arguments.task(model="optimality", ranking=either(ranking, constraints), **options)
    write_results(
        tableaux_of(task, top, candidates, contenders, phrasings, progress),
        lambda tableaux: tableaux_document(tableaux, to or arguments.table_format(output)),
        output,
    )
