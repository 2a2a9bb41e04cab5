"""The command `prosody-tree compare`, which scores systems against people's phrasing."""

import os
import shutil
import sys
from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.library.catalogue import OPTIONS
from prosody_tree.library.comparing import compare, report_parts

_REPORTS = ("text", "json", "csv", "figures", "latex", "html")
_BY_EXTENSION = {".json": "json", ".csv": "csv", ".tex": "latex", ".html": "html"}


@click.command("compare")
@click.argument("gold")
@click.option(
    "--system", metavar="FILE", multiple=True, help="Another tool's phrasing. Repeatable."
)
@arguments.study
@arguments.gold_format
@arguments.sheet
@arguments.aligner
@arguments.output
@click.option(
    "--to",
    type=click.Choice(_REPORTS),
    metavar="FORMAT",
    help="text, json, latex, html, csv (a row a juncture) or figures (CSV, a row a system).  "
    "[default: by the extension of -o, else text]",
)
@click.option("--summary", is_flag=True, help="Leave out the sentences.")
@click.option(
    "--nearest",
    is_flag=True,
    help="Score against only the nearest reading, where they are alternative good phrasings.",
)
@click.option(
    "--sentence-ends", is_flag=True, help="Count each end of sentence as a matched break."
)
@click.option("--ablate", is_flag=True, help="Add a row for each salience rule left out.")
@click.option("--sweep", is_flag=True, help="Add a row for each value of the threshold.")
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Has no effect: nothing is random.",
)
@arguments.models(several=True)
def command(gold: str, output: str | None, to: str | None, summary: bool, **options: Any) -> None:
    """Set systems against people's phrasing.

    GOLD is marked text, the paper's H:/S: layout, CoNLL-U, Mandarin #1-#4 text, a CSV or TSV file,
    or recordings. A recording is a sound file, or timed words such as a TextGrid, and GOLD can be a
    folder of them. A repeated id is another reading of the same sentence.
    """
    repeated = ["system", *(name for name, option in OPTIONS.items() if option.names_system)]
    files = [file for name in repeated for file in options.get(name, ())]
    files += [options[name] for name in ("items", "manifest", "dictionary") if options[name]]
    arguments.protect([gold, *files], output)
    scores = compare(gold, progress=progress, **options)

    report = to or arguments.format_of(output, _BY_EXTENSION, "text")
    terminal = output is None and sys.stdout.isatty()
    width = shutil.get_terminal_size().columns if terminal else 120
    colour = terminal and not os.environ.get("NO_COLOR")
    write_out(report_parts(scores, report, summary, width, colour), output)
