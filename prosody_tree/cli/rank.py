"""`prosody-tree rank`."""

from typing import Any

import click

from prosody_tree.base.files import atomic_write
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.formats.tableaux.grammar_writers import FORMATS, write
from prosody_tree.pipeline.grammars import hierarchy
from prosody_tree.render.hasse import DIAGRAM_FORMATS, hasse


@click.command("rank")
@arguments.learner(FORMATS)
def command(
    file: str, encoding: str | None, output: str | None, to: str | None, **options: Any
) -> None:
    """Find the rankings that give attested forms.

    A line of the input has a tree, a tab, and the attested structure or the words with | at each
    break. Listed tableaux are read too. With -o FILE.svg, .png, .pdf or .dot, it draws the Hasse
    diagram.
    """
    arguments.protect([file], output)
    found = hierarchy(*arguments.lines_of(file, encoding, options["lang"]), options, progress)
    picture = arguments.format_of(output, {f".{form}": form for form in DIAGRAM_FORMATS}, "")
    if output and picture and not to:
        with atomic_write(output) as written:
            written.write(hasse(found, picture))
    else:
        write_out([write(found, to or arguments.table_format(output))], output)
