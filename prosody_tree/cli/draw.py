"""`prosody-tree draw`."""

import sys
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from prosody_tree.base.errors import warn
from prosody_tree.base.files import replacing
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import Faults, progress
from prosody_tree.render.drawing import PICTURE_FORMATS, draw
from prosody_tree.render.layout import VIEWS


@click.command("draw")
@arguments.inputs
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help="A .svg, .png, .pdf or .dot file.",
)
@click.option(
    "--view",
    type=click.Choice(VIEWS),
    default="prosody",
    help="The indexed tree, the parse, or both.  [default: prosody]",
)
@arguments.models()
def command(output: Path, view: str, **given: Any) -> None:
    """Draw the prosodic tree, the parse, or the mapping between them.

    Several sentences give numbered files: tree-1.svg, tree-2.svg and so on.
    """
    picture_format = output.suffix.lower().removeprefix(".")
    if picture_format not in PICTURE_FORMATS:
        raise click.BadParameter("the name must end in .svg, .png, .pdf or .dot", param_hint="-o")
    stream, records = arguments.job(**given)
    results = stream.run(records)
    first = list(islice(results, 2))
    if not first:
        warn("the input has no sentence, so nothing was drawn")
    faults = Faults()
    for number, phrasing in enumerate(faults.skip(progress(chain(first, results), "Trees")), 1):
        path = output.with_stem(f"{output.stem}-{number + faults.count}") if first[1:] else output
        with replacing(path) as file:
            file.write(draw(phrasing, picture_format, view=view))
        if first[1:] and sys.stdout.isatty():
            click.echo(path)
    faults.exit()
