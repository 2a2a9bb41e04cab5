"""The command `prosody-tree align`, which writes a TextGrid for each sound file."""

from collections import Counter
from typing import Any

import click

from prosody_tree.base.errors import counted
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress
from prosody_tree.library.aligning import align


@click.command("align")
@click.argument("recordings")
@click.option(
    "-o",
    "--output",
    metavar="FOLDER",
    help="The folder for the TextGrids.  [default: beside each sound file]",
)
@click.option("--overwrite", is_flag=True, help="Replace TextGrids that are already there.")
@arguments.study
@arguments.lang
@arguments.encoding
@arguments.column
@arguments.sheet
@arguments.aligner
def command(recordings: str, **options: Any) -> None:
    """Find the words and phones in recordings, and write TextGrids.

    RECORDINGS is a sound file or a folder of them. Give their sentences with --items, or put the
    text of each file NAME.wav beside it, in NAME.txt or NAME.lab.

    A warning names each recording that cannot be read, or that seems to differ from its text. This
    command needs the extra 'sound'.
    """
    counts = Counter(result.status for result in align(recordings, progress=progress, **options))
    click.echo(f"Wrote {counted(counts['aligned'] + counts['misread'], 'TextGrid')}.")
    if counts["misread"]:
        click.echo(f"The tier 'misreadings' marks what to check in {counts['misread']} of them.")
    if counts["kept"]:
        click.echo(
            f"Kept {counted(counts['kept'], 'earlier TextGrid')}; add --overwrite to align again."
        )
    if counts["failed"]:
        raise click.ClickException(f"{counted(counts['failed'], 'file')} could not be aligned")
