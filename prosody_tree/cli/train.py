"""`prosody-tree train`."""

from typing import Any

import click

from prosody_tree.base.language import load_language
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress
from prosody_tree.formats.reading import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.models import TRAININGS
from prosody_tree.pipeline import training


@click.command("train")
@click.argument("model", type=click.Choice(list(TRAININGS)), metavar="MODEL")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", required=True, help="The model file to write.")
@arguments.lang
@arguments.gold_format
@arguments.training
def command(
    model: str,
    corpora: tuple[str, ...],
    output: str,
    lang: str | None,
    source_format: str | None,
    encoding: str | None,
    pauses: tuple[float, float] | None,
    tiers: tuple[str, ...],
    **chosen: Any,
) -> None:
    """Train a model on people's phrasing.

    MODEL is template, cart or boosted. A CORPUS is in any format that 'compare' takes as gold.
    """
    settings = training.checked_settings(model, chosen)
    arguments.protect(corpora, output)
    language = load_language(lang or "en")
    files = [
        GoldFile(Source(name, language, pauses=pauses, tiers=tiers), source_format, encoding)
        for name in corpora
    ]
    for file in files:
        file.check_pauses()
    examples = training.examples_of(files, language, progress)
    trained, report = training.train(model, examples, corpora, progress, **settings)
    trained.save(output)
    click.echo(f"{report}\nWrote {output}, from {len(examples):,} sentences of {language.name}.")
