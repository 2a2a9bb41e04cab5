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
    "--system",
    metavar="FILE",
    multiple=True,
    help="Also score another tool's phrasing of the same sentences. Repeatable.",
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
    help="The kind of report: text, json, latex, html, csv (one row for each gap between words) "
    "or figures (CSV with one row for each system).  "
    "[default: by the extension of -o, else text]",
)
@click.option(
    "--summary", is_flag=True, help="Report only the figures, without the sentences or their sound."
)
@click.option(
    "--nearest",
    is_flag=True,
    help="Score each sentence against only its closest reading. Use this if the gold lists "
    "alternative good phrasings, and not if it records different speakers.",
)
@click.option(
    "--sentence-ends",
    is_flag=True,
    help="Count the end of each sentence as a correctly predicted break.",
)
@click.option(
    "--ablate",
    is_flag=True,
    help="Also score the salience model with each of its rules left out in turn.",
)
@click.option(
    "--sweep", is_flag=True, help="Also score the threshold model at each value of its threshold."
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Has no effect, since nothing is random. It is accepted for older scripts.",
)
@arguments.models(several=True)
def command(gold: str, output: str | None, to: str | None, summary: bool, **options: Any) -> None:
    """Score predictions against people's phrasing.

    GOLD holds people's phrasing. It can be text marked with || and |, a table, CoNLL-U, Mandarin
    text marked with #1 to #4, or H: and S: lines as in Bachenko & Fitzpatrick's appendices.
    Sentences with the same id are different readings of one sentence.

    GOLD can also be a recording, or a folder of recordings. A recording is a sound file, or a file
    of word times such as a TextGrid. For a reading experiment, give the sentences with --items.

    Each --model, --rules, --ranking, --model-file or --system adds one system to be scored.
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
