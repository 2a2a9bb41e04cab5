"""The command `prosody-tree train`, which trains a model on people's phrasing."""

from typing import Any

import click

from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress
from prosody_tree.library.catalogue import TRAINABLE
from prosody_tree.library.training import train


@click.command("train")
@click.argument("model", type=click.Choice(list(TRAINABLE)), metavar="MODEL")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", required=True, help="The model file to write.")
@arguments.lang
@arguments.study
@arguments.gold_format
@arguments.sheet
@arguments.aligner
@arguments.training
def command(model: str, corpora: tuple[str, ...], output: str, **options: Any) -> None:
    """Train a model on people's phrasing.

    MODEL is template, cart, boosted, roberta or optimality. A CORPUS holds people's phrasing, as
    marked text, recordings or anything else that 'compare' accepts. To use the result, give it to
    another command with --model-file.

    Training optimality fits the weights of constraints, and writes a file for --ranking. Its CORPUS
    can also be trees with attested forms, as for 'rank'.
    """
    arguments.protect(corpora, output)
    click.echo(train(model, corpora, output, progress=progress, **options))
