"""`prosody-tree compare`."""

import os
import shutil
import sys
from dataclasses import replace
from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.formats.source import Source
from prosody_tree.models import OPTIONS
from prosody_tree.pipeline.options import Options, spread

_REPORTS = ("text", "json", "csv", "figures", "latex", "html")
_BY_EXTENSION = {".json": "json", ".csv": "csv", ".tex": "latex", ".html": "html"}


@click.command("compare")
@click.argument("gold")
@click.option(
    "--system",
    "system_files",
    metavar="FILE",
    multiple=True,
    help="Another tool's phrasing. Repeatable.",
)
@arguments.gold_format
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
    "--sentence-ends", is_flag=True, help="Count each end of sentence as a matched break."
)
@click.option("--ablate", is_flag=True, help="Add a row for each salience rule left out.")
@click.option("--sweep", is_flag=True, help="Add a row for each value of the threshold.")
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="Seed of the resampling."
)
@arguments.models(several=True)
def command(
    gold: str,
    source_format: str | None,
    pauses: tuple[float, float] | None,
    tiers: tuple[str, ...],
    output: str | None,
    to: str | None,
    summary: bool,
    model: tuple[str, ...],
    parser: tuple[str, ...],
    **rest: Any,
) -> None:
    """Set systems against people's phrasing.

    GOLD is marked text, the paper's H:/S: layout, CoNLL-U, Mandarin #1-#4 text, a CSV or TSV file,
    a TextGrid, or a folder of TextGrids. A repeated id is another reference for the same sentence.
    """
    from prosody_tree.evaluation.bench import Bench
    from prosody_tree.evaluation.reports import data, html, latex, text

    setup = ("system_files", "encoding", "ablate", "sweep", "sentence_ends", "seed")
    settings = {name: rest.pop(name) for name in setup}
    systems = {n: rest.pop(n) for n, option in OPTIONS.items() if option.names_system and n in rest}
    named = [value for values in systems.values() for value in values]
    arguments.protect([gold, *settings["system_files"], *named], output)
    shared = Options.of(parser=next(iter(parser), None), **rest)
    if not (model or named):
        model = ("salience",) * settings["ablate"] + ("threshold",) * settings["sweep"]
        if not (model or settings["system_files"]):
            model = (shared.language.default_model,)
    models = spread(shared, model, systems)
    if models:
        shared = replace(shared, lang=models[0].lang)
    if len(set(parser)) > 1:
        models = [options.with_parser(name) for options in models for name in dict.fromkeys(parser)]
    source = Source(gold, shared.language, pauses=pauses, tiers=tiers)
    bench = Bench(source, source_format, analysis=shared, models=models, **settings)
    comparison = bench.run(progress)

    report = to or arguments.format_of(output, _BY_EXTENSION, "text")
    if report == "text":
        terminal = output is None and sys.stdout.isatty()
        width = shutil.get_terminal_size().columns if terminal else 120
        colour = terminal and not os.environ.get("NO_COLOR")
        write_out(text.write(comparison, not summary, width, colour), output)
        return
    writers = {"json": data.write_json, "csv": data.write_junctures, "figures": data.write_figures}
    writers |= {"latex": latex.write, "html": html.write}
    write_out(writers[report](comparison, not summary), output)
