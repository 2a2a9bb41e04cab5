"""The command `prosody-tree draw`, which writes a picture of each sentence."""

import re
import sys
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from prosody_tree.base.errors import warn
from prosody_tree.base.files import atomic_write
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import Faults, progress
from prosody_tree.library import catalogue
from prosody_tree.library.drawing import draw

_PICTURES = catalogue.pictures()


@click.command("draw")
@arguments.inputs
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help="The picture to write: a .svg, .png, .pdf, .dot or .tex (TikZ) file.",
)
@click.option(
    "--view",
    type=click.Choice(_PICTURES.views),
    default="prosody",
    help="What to draw: the prosodic tree, the parse, both of them (mapping), or the prosodic "
    "tree over a recording (sound).  [default: prosody]",
)
@click.option(
    "--page",
    type=click.Choice(_PICTURES.pages),
    help="Fit the picture to a landscape page of this size. A long tree may be turned sideways.",
)
@click.option(
    "--font",
    metavar="FAMILY",
    help="The font, which must be installed on your system.  [default: Times]",
)
@click.option(
    "--marks/--no-marks", default=True, help="Show ||, | and ! between the words.  [default: marks]"
)
@arguments.models()
def command(
    output: Path, view: str, page: str | None, font: str | None, marks: bool, **options: Any
) -> None:
    """Draw the prosodic tree, the parse, or both.

    The input is TEXT, the files given with -i, or standard input. In the prosodic tree, each
    circle stands above a boundary. Black is primary, grey is secondary and white is tertiary.

    Several sentences give numbered files: tree-1.svg, tree-2.svg and so on.
    """
    picture_format = output.suffix.lower().removeprefix(".")
    if picture_format not in _PICTURES.formats:
        cause = "the name must end in .svg, .png, .pdf, .dot or .tex"
        raise click.BadParameter(cause, param_hint="-o")
    results = arguments.task(**options).phrasings()
    first = list(islice(results, 2))
    if not first:
        warn("the input has no sentence, so nothing was drawn")
    faults, written, is_numbered = Faults(), set(), len(first) > 1
    for number, phrasing in enumerate(faults.skip(progress(chain(first, results), "Trees")), 1):
        path = output.with_stem(f"{output.stem}-{number + faults.count}") if is_numbered else output
        with atomic_write(path) as file:
            file.write(draw(phrasing, picture_format, view=view, page=page, font=font, marks=marks))
        written.add(path.name)
        if is_numbered and sys.stdout.isatty():
            click.echo(path)
    if written:
        _warn_of_old_pictures(output, written)
    faults.exit()


def _warn_of_old_pictures(output: Path, written: set[str]) -> None:
    """Warn of pictures from an earlier run whose names could be taken for this run's."""
    same_series = re.compile(rf"{re.escape(output.stem)}(-[0-9]+)?{re.escape(output.suffix)}")
    names = {path.name for path in output.parent.iterdir() if same_series.fullmatch(path.name)}
    if left := sorted(names - written, key=lambda name: (len(name), name)):
        listed = ", ".join(left if len(left) < 5 else [*left[:2], "…", left[-1]])
        warn(f"{listed} {'are' if len(left) > 1 else 'is'} from an earlier run, and not redrawn")
