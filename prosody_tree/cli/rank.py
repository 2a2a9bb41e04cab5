"""The command `prosody-tree rank`, which ranks constraints by attested forms."""

from typing import Any

import click

from prosody_tree.base.files import atomic_write
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress, write_out
from prosody_tree.library import catalogue
from prosody_tree.library.documents import dumps
from prosody_tree.library.drawing import draw
from prosody_tree.library.learning import find_hierarchy, typed_data


@click.command("rank")
@click.argument("texts", nargs=-1, metavar="[TREE FORM]...")
@arguments.learner(catalogue.hierarchy_formats())
@arguments.sheet
def command(
    texts: tuple[str, ...], file: str | None, output: str | None, to: str | None, **options: Any
) -> None:
    """Find the rankings that give attested forms.

    \b
    Try:  prosody-tree rank "[S [NP cats] [VP purr]]" "{(cats purr)}" --ranking "match-xp, bin-min"

    Give each tree, followed by the form that speakers use. A form is a structure, as above, or the
    words with | at each break, as in "cats | purr".

    In a file, each line has a tree, a tab and a form. The file can also be a spreadsheet with the
    columns tree and form, or tableaux in OTSoft's layout.

    To draw the ranking as a Hasse diagram, give -o a name that ends in .svg, .png, .pdf, .dot or
    .tikz.
    """
    data = arguments.learner_input(texts, file, output, options["encoding"])
    hierarchy = find_hierarchy(data or typed_data(texts, attested=True), options, progress)
    # A .tex file gets the comparative tableau, unless --to asks for the diagram.
    diagrams = {f".{form}": form for form in catalogue.pictures().diagram_formats if form != "tex"}
    if (
        output
        and not to
        and (picture := arguments.format_of(output, diagrams | {".tikz": "tex"}, ""))
    ):
        with atomic_write(output) as written:
            written.write(draw(hierarchy, picture))
    else:
        write_out([dumps(hierarchy, to or arguments.table_format(output))], output)
