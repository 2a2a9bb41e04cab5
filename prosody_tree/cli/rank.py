"""The command `prosody-tree rank`, which ranks constraints by attested forms."""

from typing import Any

import click

from prosody_tree.base.files import atomic_write
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.library import catalogue
from prosody_tree.library.documents import dumps
from prosody_tree.library.drawing import draw
from prosody_tree.library.learning import find_hierarchy


@click.command("rank")
@arguments.learner()
@arguments.sheet
def command(file: str, output: str | None, to: str | None, **options: Any) -> None:
    """Find the rankings that give attested forms.

    A line of the input has a tree, a tab, and the attested structure or the words with | at each
    break. Listed tableaux are read too. With -o FILE.svg, .png, .pdf or .dot, it draws the Hasse
    diagram.
    """
    arguments.protect([file], output)
    hierarchy = find_hierarchy(arguments.input_file(file), options, progress)
    diagrams = {f".{form}": form for form in catalogue.pictures().diagram_formats}
    if output and not to and (picture := arguments.format_of(output, diagrams, "")):
        with atomic_write(output) as written:
            written.write(draw(hierarchy, picture))
    else:
        write_out([dumps(hierarchy, to or arguments.table_format(output))], output)
